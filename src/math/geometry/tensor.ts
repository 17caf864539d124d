/** A symmetric 2x2 tensor is three consecutive numbers: xx, xy, yy. */
export type Tensor = Float64Array;

const cosines = new Float64Array(4);

/** The largest eigenvalue. */
function largestEigenvalue(xx: number, xy: number, yy: number): number {
  const halfGap = (xx - yy) / 2;
  return (xx + yy) / 2 + Math.sqrt(halfGap * halfGap + xy * xy);
}

/** The smallest eigenvalue of a positive definite tensor, from the determinant, which cancels less. */
export function smallestEigenvalue(xx: number, xy: number, yy: number): number {
  return (xx * yy - xy * xy) / largestEigenvalue(xx, xy, yy);
}

/**
 * The cosine of a triangle's angle at `corner`, measured in the metric of the inverse of `tensor` (eq:alpha).
 * `edges` holds the three edge vectors, edge i running counter-clockwise opposite corner i.
 */
export function metricCosine(edges: Float64Array, corner: number, tensor: Tensor): number {
  // Angles ignore the metric's scale, so the adjugate over the trace stands in for the inverse.
  const scale = 1 / (tensor[0] + tensor[2]);
  const xx = tensor[2] * scale;
  const xy = -tensor[1] * scale;
  const yy = tensor[0] * scale;
  const incoming = corner === 2 ? 0 : 2 * corner + 2;
  const outgoing = corner === 0 ? 4 : 2 * corner - 2;
  const ux = edges[incoming];
  const uy = edges[incoming + 1];
  const vx = edges[outgoing];
  const vy = edges[outgoing + 1];
  const mux = xx * ux + xy * uy;
  const muy = xy * ux + yy * uy;
  const squaredV = xx * vx * vx + 2 * xy * vx * vy + yy * vy * vy;
  return -(mux * vx + muy * vy) / Math.sqrt((mux * ux + muy * uy) * squaredV);
}

/** Writes the three values of `metricCosine`, and then the smallest of them. */
export function metricCosines(edges: Float64Array, tensor: Tensor, out: Float64Array): void {
  const scale = 1 / (tensor[0] + tensor[2]);
  const xx = tensor[2] * scale;
  const xy = -tensor[1] * scale;
  const yy = tensor[0] * scale;
  // The metric times each edge.
  const x0 = xx * edges[0] + xy * edges[1];
  const y0 = xy * edges[0] + yy * edges[1];
  const x1 = xx * edges[2] + xy * edges[3];
  const y1 = xy * edges[2] + yy * edges[3];
  const x2 = xx * edges[4] + xy * edges[5];
  const y2 = xy * edges[4] + yy * edges[5];
  const squared0 = x0 * edges[0] + y0 * edges[1];
  const squared1 = x1 * edges[2] + y1 * edges[3];
  const squared2 = x2 * edges[4] + y2 * edges[5];
  const first = -(x1 * edges[4] + y1 * edges[5]) / Math.sqrt(squared1 * squared2);
  const second = -(x2 * edges[0] + y2 * edges[1]) / Math.sqrt(squared2 * squared0);
  const third = -(x0 * edges[2] + y0 * edges[3]) / Math.sqrt(squared0 * squared1);
  out[0] = first;
  out[1] = second;
  out[2] = third;
  out[3] = Math.min(first, second, third);
}

/** The cosine of a triangle's largest angle in the metric of the inverse of `tensor`. */
export function smallestMetricCosine(edges: Float64Array, tensor: Tensor): number {
  metricCosines(edges, tensor, cosines);
  return cosines[3];
}

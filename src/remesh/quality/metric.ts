// Remeshing measures lengths in M = sqrt(det A) A^-1. Its determinant is 1, so it sets shapes and leaves sizes alone.

import type { Tensor } from "../../math/geometry/tensor.ts";
import type { Mesh } from "../../mesh/mesh.ts";

/** Writes sqrt(det A) A^-1 to `out` from index `at`. */
export function writeMetric(tensor: Tensor, out: Float64Array, at: number): void {
  const trace = tensor[0] + tensor[2];
  const xx = tensor[0] / trace;
  const xy = tensor[1] / trace;
  const yy = tensor[2] / trace;
  const scale = 1 / Math.sqrt(Math.max(xx * yy - xy * xy, Number.EPSILON));
  out[at] = yy * scale;
  out[at + 1] = -xy * scale;
  out[at + 2] = xx * scale;
}

/** How far from vertex `from` to `to`, between 0 and 1, the point lies that is nearest to x, y in `metric[at...]`. */
export function nearestFraction(
  coords: Float64Array,
  metric: Float64Array,
  at: number,
  from: number,
  to: number,
  x: number,
  y: number,
): number {
  const dx = coords[2 * to] - coords[2 * from];
  const dy = coords[2 * to + 1] - coords[2 * from + 1];
  const metricX = metric[at] * dx + metric[at + 1] * dy;
  const metricY = metric[at + 1] * dx + metric[at + 2] * dy;
  const along =
    ((x - coords[2 * from]) * metricX + (y - coords[2 * from + 1]) * metricY) / (dx * metricX + dy * metricY);
  return along > 0 ? Math.min(1, along) : 0;
}

export type Triangles = Pick<Mesh, "coords" | "triangles">;

/** The x (axis 0) or y (axis 1) of a triangle's centroid. */
export function centroidCoordinate({ coords, triangles }: Triangles, triangle: number, axis: number): number {
  const first = 3 * triangle;
  const sum = coords[2 * triangles[first] + axis] + coords[2 * triangles[first + 1] + axis];
  return (sum + coords[2 * triangles[first + 2] + axis]) / 3;
}

/**
 * Writes the corners of a triangle round x, y that is equilateral in `metric[at...]`, with its base along x.
 * `stretch` lengthens the base and keeps the area.
 */
export function placeEquilateral(
  metric: Float64Array,
  at: number,
  x: number,
  y: number,
  edge: number,
  out: Float64Array,
  stretch: number = 1,
): void {
  const unitX = 1 / Math.sqrt(metric[at]);
  const height = ((Math.sqrt(3) / 2) * edge) / stretch;
  const acrossX = -metric[at + 1] * unitX * height;
  const acrossY = height / unitX;
  const baseX = x - acrossX / 3;
  const baseY = y - acrossY / 3;
  out[0] = baseX - (stretch * edge * unitX) / 2;
  out[1] = baseY;
  out[2] = baseX + (stretch * edge * unitX) / 2;
  out[3] = baseY;
  out[4] = baseX + acrossX;
  out[5] = baseY + acrossY;
}

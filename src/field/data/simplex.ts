// A triangle or a tetrahedron, given by its interleaved corners.

/** Twice the signed area, or six times the signed volume. */
export function cellDeterminant(corners: Float64Array, dimension: number): number {
  const ux = corners[dimension] - corners[0];
  const uy = corners[dimension + 1] - corners[1];
  const vx = corners[2 * dimension] - corners[0];
  const vy = corners[2 * dimension + 1] - corners[1];
  if (dimension === 2) return ux * vy - uy * vx;
  const uz = corners[5] - corners[2];
  const vz = corners[8] - corners[2];
  return (
    (corners[9] - corners[0]) * (uy * vz - uz * vy) +
    (corners[10] - corners[1]) * (uz * vx - ux * vz) +
    (corners[11] - corners[2]) * (ux * vy - uy * vx)
  );
}

export function centroidInto(corners: Float64Array, dimension: number, out: Float64Array): void {
  for (let axis = 0; axis < dimension; axis++) {
    let sum = corners[axis];
    for (let corner = 1; corner <= dimension; corner++) sum += corners[dimension * corner + axis];
    out[axis] = sum / (dimension + 1);
  }
}

/** Copies one of interleaved points to the start of `out`. */
export function pointInto(points: Float64Array, point: number, dimension: number, out: Float64Array): void {
  for (let axis = 0; axis < dimension; axis++) out[axis] = points[dimension * point + axis];
}

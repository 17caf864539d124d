// The matrix of linear elements on one tetrahedron is K_ij = |T| g_i' A g_j, where g_i is the gradient of the
// barycentric coordinate of corner i. Here A is scaled to determinant 1.

/** A cell's tensor takes this many numbers: xx, yy, zz, xy, yz and xz at determinant 1, then its strength cbrt(det A). */
export const TENSOR_SIZE = 7;
export const STRENGTH = 6;

/** A determinant below this share of its terms has too few digits left to tell a cell from a flat one. */
const FLAT_SHARE = 1e-12;

/** Stores a tensor as `TENSOR_SIZE` describes. Dividing by the trace first keeps the determinant within range. */
export function storeTensor(tensor: Float64Array, out: Float64Array, at: number): void {
  const trace = tensor[0] + tensor[1] + tensor[2];
  const xx = tensor[0] / trace;
  const yy = tensor[1] / trace;
  const zz = tensor[2] / trace;
  const xy = tensor[3] / trace;
  const yz = tensor[4] / trace;
  const xz = tensor[5] / trace;
  const strength = trace * Math.cbrt(xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz));
  for (let entry = 0; entry < 6; entry++) out[at + entry] = tensor[entry] / strength;
  out[at + STRENGTH] = strength;
}

/** The squared distance of two vertices in the metric of a stored tensor's inverse, which is its adjugate. */
export function squaredDistance(
  coords: Float64Array,
  from: number,
  to: number,
  tensors: Float64Array,
  at: number,
): number {
  const x = coords[3 * to] - coords[3 * from];
  const y = coords[3 * to + 1] - coords[3 * from + 1];
  return squaredLength(x, y, coords[3 * to + 2] - coords[3 * from + 2], tensors, at);
}

export function squaredLength(x: number, y: number, z: number, tensors: Float64Array, at: number): number {
  const xx = tensors[at];
  const yy = tensors[at + 1];
  const zz = tensors[at + 2];
  const xy = tensors[at + 3];
  const yz = tensors[at + 4];
  const xz = tensors[at + 5];
  const pure = (yy * zz - yz * yz) * x * x + (xx * zz - xz * xz) * y * y + (xx * yy - xy * xy) * z * z;
  return pure + 2 * ((yz * xz - xy * zz) * x * y + (xy * xz - yz * xx) * y * z + (xy * yz - xz * yy) * x * z);
}

/** The element matrix of one tetrahedron after another. */
export class Stiffness {
  /** g_0 to g_3. */
  readonly gradients: Float64Array = new Float64Array(12);
  /** K_ij for the six edges: 01, 02, 03, 12, 13, 23. */
  readonly couplings: Float64Array = new Float64Array(6);
  volume = 0;
  trace = 0;
  /** trace(K)^3 / (3 |T|): 1 for a tetrahedron that is regular in the metric, and without bound as it flattens. */
  distortion = 0;

  /** False if the cell is flat or inverted. The figures are then those of one that is just not. */
  load(coords: Float64Array, a: number, b: number, c: number, d: number, tensors: Float64Array, at: number): boolean {
    const ux = coords[3 * b] - coords[3 * a];
    const uy = coords[3 * b + 1] - coords[3 * a + 1];
    const uz = coords[3 * b + 2] - coords[3 * a + 2];
    const vx = coords[3 * c] - coords[3 * a];
    const vy = coords[3 * c + 1] - coords[3 * a + 1];
    const vz = coords[3 * c + 2] - coords[3 * a + 2];
    const wx = coords[3 * d] - coords[3 * a];
    const wy = coords[3 * d + 1] - coords[3 * a + 1];
    const wz = coords[3 * d + 2] - coords[3 * a + 2];
    const normalX = vy * wz - vz * wy;
    const normalY = vz * wx - vx * wz;
    const normalZ = vx * wy - vy * wx;
    const determinant = ux * normalX + uy * normalY + uz * normalZ;
    const least = FLAT_SHARE * (Math.abs(ux * normalX) + Math.abs(uy * normalY) + Math.abs(uz * normalZ));
    const isSolid = determinant > least;
    const inverse = 1 / (isSolid ? determinant : least);
    const x1 = normalX * inverse;
    const y1 = normalY * inverse;
    const z1 = normalZ * inverse;
    const x2 = (wy * uz - wz * uy) * inverse;
    const y2 = (wz * ux - wx * uz) * inverse;
    const z2 = (wx * uy - wy * ux) * inverse;
    const x3 = (uy * vz - uz * vy) * inverse;
    const y3 = (uz * vx - ux * vz) * inverse;
    const z3 = (ux * vy - uy * vx) * inverse;
    const { gradients, couplings } = this;
    const x0 = -(x1 + x2 + x3);
    const y0 = -(y1 + y2 + y3);
    const z0 = -(z1 + z2 + z3);
    gradients[0] = x0;
    gradients[1] = y0;
    gradients[2] = z0;
    gradients[3] = x1;
    gradients[4] = y1;
    gradients[5] = z1;
    gradients[6] = x2;
    gradients[7] = y2;
    gradients[8] = z2;
    gradients[9] = x3;
    gradients[10] = y3;
    gradients[11] = z3;

    const volume = (isSolid ? determinant : least) / 6;
    const xx = volume * tensors[at];
    const yy = volume * tensors[at + 1];
    const zz = volume * tensors[at + 2];
    const xy = volume * tensors[at + 3];
    const yz = volume * tensors[at + 4];
    const xz = volume * tensors[at + 5];
    let fluxX = xx * x0 + xy * y0 + xz * z0;
    let fluxY = xy * x0 + yy * y0 + yz * z0;
    let fluxZ = xz * x0 + yz * y0 + zz * z0;
    couplings[0] = fluxX * x1 + fluxY * y1 + fluxZ * z1;
    couplings[1] = fluxX * x2 + fluxY * y2 + fluxZ * z2;
    couplings[2] = fluxX * x3 + fluxY * y3 + fluxZ * z3;
    fluxX = xx * x1 + xy * y1 + xz * z1;
    fluxY = xy * x1 + yy * y1 + yz * z1;
    fluxZ = xz * x1 + yz * y1 + zz * z1;
    couplings[3] = fluxX * x2 + fluxY * y2 + fluxZ * z2;
    couplings[4] = fluxX * x3 + fluxY * y3 + fluxZ * z3;
    couplings[5] =
      (xx * x2 + xy * y2 + xz * z2) * x3 + (xy * x2 + yy * y2 + yz * z2) * y3 + (xz * x2 + yz * y2 + zz * z2) * z3;
    // The rows sum to zero.
    const trace = -2 * (couplings[0] + couplings[1] + couplings[2] + couplings[3] + couplings[4] + couplings[5]);
    this.volume = volume;
    this.trace = trace;
    this.distortion = 2 * trace * trace * trace * inverse;
    return isSolid;
  }
}

// A symmetric 3x3 tensor is six consecutive numbers from `at` on: xx, yy, zz, xy, yz, xz.

/** Rotating a singular tensor can leave it definite by a few roundings, which must not count. */
const LEAST_PIVOT = 16 * Number.EPSILON;
/** Jacobi's method converges quadratically, and needs about four. */
const MOST_SWEEPS = 12;
/** At a double root, the cubic's closed form keeps only half of the digits. */
const CUBIC_ERROR = 1e-7;

/** v' A v. */
export function quadraticForm(tensor: Float64Array, at: number, x: number, y: number, z: number): number {
  const diagonal = tensor[at] * x * x + tensor[at + 1] * y * y + tensor[at + 2] * z * z;
  return diagonal + 2 * (tensor[at + 3] * x * y + tensor[at + 4] * y * z + tensor[at + 5] * x * z);
}

/** By the pivots of elimination, which neither overflow nor underflow. Also false if an entry is not finite. */
export function isVolumeTensorDefinite(tensor: Float64Array, at: number): boolean {
  const xx = tensor[at];
  const yy = tensor[at + 1];
  const zz = tensor[at + 2];
  const xy = tensor[at + 3];
  const xz = tensor[at + 5];
  const second = yy - (xy / xx) * xy;
  const coupling = tensor[at + 4] - (xy / xx) * xz;
  const third = zz - (xz / xx) * xz - (coupling / second) * coupling;
  return xx > 0 && xx + yy + zz < Infinity && second > LEAST_PIVOT * Math.abs(yy) && third > LEAST_PIVOT * Math.abs(zz);
}

const rotated = new Float64Array(6);

/** By Jacobi's rotations, which stay accurate at the double eigenvalue that fibres and bedding have. */
export function smallestVolumeEigenvalue(tensor: Float64Array, at: number): number {
  for (let entry = 0; entry < 6; entry++) rotated[entry] = tensor[at + entry];
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    const rest = Math.abs(rotated[3]) + Math.abs(rotated[4]) + Math.abs(rotated[5]);
    const least = Math.min(rotated[0], rotated[1], rotated[2]);
    if (!(rest > Number.EPSILON * Math.abs(least))) return least - rest;
    annul(0, 1, 2);
    annul(1, 2, 0);
    annul(2, 0, 1);
  }
  return Math.min(rotated[0], rotated[1], rotated[2]);
}

/** Rotates two axes so that their coupling vanishes. Entry 3 + i couples axis i with the next. */
function annul(first: number, second: number, third: number): void {
  const coupling = rotated[3 + first];
  if (coupling === 0) return;
  const cotangent = (rotated[second] - rotated[first]) / (2 * coupling);
  const tangent = (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.sqrt(cotangent * cotangent + 1));
  const cosine = 1 / Math.sqrt(tangent * tangent + 1);
  const withFirst = rotated[3 + third];
  const withSecond = rotated[3 + second];
  rotated[first] -= tangent * coupling;
  rotated[second] += tangent * coupling;
  rotated[3 + first] = 0;
  rotated[3 + third] = cosine * (withFirst - tangent * withSecond);
  rotated[3 + second] = cosine * (withSecond + tangent * withFirst);
}

/** The largest absolute eigenvalue, from just above. The entries' cubes must be within the range of a double. */
export function spectralNorm(tensor: Float64Array): number {
  const mean = (tensor[0] + tensor[1] + tensor[2]) / 3;
  const xx = tensor[0] - mean;
  const yy = tensor[1] - mean;
  const zz = tensor[2] - mean;
  const xy = tensor[3];
  const yz = tensor[4];
  const xz = tensor[5];
  const radius = Math.sqrt((xx * xx + yy * yy + zz * zz + 2 * (xy * xy + yz * yz + xz * xz)) / 6);
  const determinant = xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz);
  // The eigenvalues are mean + 2 radius cos(angle + 2 pi k / 3).
  const angle = Math.acos(Math.max(-1, Math.min(1, determinant / (2 * radius * radius * radius) || 0))) / 3;
  const reach = 2 * radius * (1 + CUBIC_ERROR);
  return Math.max(mean + reach * Math.cos(angle), reach * Math.cos(Math.PI / 3 - angle) - mean);
}

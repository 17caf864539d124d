// A gradient is 18 numbers: d/dx of xx, yy, zz, xy, yz, xz, then d/dy and d/dz of them. Its norm is the largest spectral
// norm of the derivative G(u) in any direction u.
import { spectralNorm } from "../../../math/geometry/volume-tensor.ts";

/** `sharpGradientNorm` is at most this many times the norm. A tenth of the excess would about double the work. */
const SHARPNESS = 1.01;
/** Bisection reaches that sharpness everywhere by about the eighth level. */
const DEEPEST = 12;

const scaled = new Float64Array(18);
const tensor = new Float64Array(6);
/** Unit vectors, each followed by the norm of G along it: x, y, z, -x, -y, and one for each level of bisection. */
const directions = new Float64Array(4 * (5 + DEEPEST));
const [X, Y, Z, MINUS_X, MINUS_Y, FIRST_MIDDLE] = [0, 4, 8, 12, 16, 20];
/** The largest norm along any direction tried, and the bound that takes no search. */
const bracket = new Float64Array(2);

/**
 * From above: |G(u) v|^2 <= v' (G_x^2 + G_y^2 + G_z^2) v. That is exact for an isotropic tensor and for one that
 * varies along one direction only, and never more than sqrt(3) times the norm.
 */
export function volumeGradientNorm(gradient: Float64Array): number {
  const size = rescale(gradient);
  return isScalable(size) ? size * boundBySquares() : size;
}

/** From above, and within `SHARPNESS` of the norm, by branch and bound on the half sphere of directions. */
export function sharpGradientNorm(gradient: Float64Array): number {
  const size = rescale(gradient);
  if (!isScalable(size)) return size;
  bracket[0] = 0;
  bracket[1] = boundBySquares();
  tryDirection(X, 1, 0, 0);
  tryDirection(Y, 0, 1, 0);
  tryDirection(Z, 0, 0, 1);
  tryDirection(MINUS_X, -1, 0, 0);
  tryDirection(MINUS_Y, 0, -1, 0);
  const front = Math.max(boundOn(X, Y, Z, 0), boundOn(Y, MINUS_X, Z, 0));
  return size * Math.max(front, boundOn(MINUS_X, MINUS_Y, Z, 0), boundOn(MINUS_Y, X, Z, 0));
}

/** Fills `scaled`, and returns the divisor: the sum of the absolute values, which is a bound too. */
function rescale(gradient: Float64Array): number {
  let size = 0;
  for (let at = 0; at < 18; at++) size += Math.abs(gradient[at]);
  const scale = 1 / size;
  for (let at = 0; at < 18; at++) scaled[at] = gradient[at] * scale;
  return Number.isNaN(size) ? Infinity : size;
}

function isScalable(size: number): boolean {
  return size < Infinity && 1 / size < Infinity;
}

function boundBySquares(): number {
  for (let entry = 0; entry < 6; entry++) tensor[entry] = 0;
  for (let at = 0; at < 18; at += 6) {
    const xx = scaled[at];
    const yy = scaled[at + 1];
    const zz = scaled[at + 2];
    const xy = scaled[at + 3];
    const yz = scaled[at + 4];
    const xz = scaled[at + 5];
    tensor[0] += xx * xx + xy * xy + xz * xz;
    tensor[1] += xy * xy + yy * yy + yz * yz;
    tensor[2] += xz * xz + yz * yz + zz * zz;
    tensor[3] += (xx + yy) * xy + xz * yz;
    tensor[4] += (yy + zz) * yz + xy * xz;
    tensor[5] += (xx + zz) * xz + xy * yz;
  }
  return Math.sqrt(spectralNorm(tensor));
}

function tryDirection(to: number, x: number, y: number, z: number): void {
  const scale = 1 / Math.sqrt(x * x + y * y + z * z);
  directions[to] = x * scale;
  directions[to + 1] = y * scale;
  directions[to + 2] = z * scale;
  for (let entry = 0; entry < 6; entry++)
    tensor[entry] = scale * (x * scaled[entry] + y * scaled[6 + entry] + z * scaled[12 + entry]);
  directions[to + 3] = spectralNorm(tensor);
  bracket[0] = Math.max(bracket[0], directions[to + 3]);
}

function cosineBetween(a: number, b: number): number {
  return directions[a] * directions[b] + directions[a + 1] * directions[b + 1] + directions[a + 2] * directions[b + 2];
}

/**
 * On the spherical triangle a, b, c, which is halved at ab if need be. The norm of G(u) is convex, so on the flat
 * triangle it is largest at a corner, and no point of that is nearer the origin than sqrt((1 + 2 cos(longest side)) / 3).
 */
function boundOn(a: number, b: number, c: number, depth: number): number {
  const nearest = Math.sqrt((1 + 2 * Math.min(cosineBetween(a, b), cosineBetween(b, c), cosineBetween(c, a))) / 3);
  const bound = Math.min(bracket[1], Math.max(directions[a + 3], directions[b + 3], directions[c + 3]) / nearest);
  if (bound <= SHARPNESS * bracket[0] || depth === DEEPEST) return bound;
  const middle = FIRST_MIDDLE + 4 * depth;
  tryDirection(
    middle,
    directions[a] + directions[b],
    directions[a + 1] + directions[b + 1],
    directions[a + 2] + directions[b + 2],
  );
  if (directions[a + 3] > directions[b + 3])
    return Math.max(boundOn(c, a, middle, depth + 1), boundOn(b, c, middle, depth + 1));
  return Math.max(boundOn(b, c, middle, depth + 1), boundOn(c, a, middle, depth + 1));
}

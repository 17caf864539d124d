import { incircle, orient2d, orient3d } from "robust-predicates";

// Convention everywhere: y points up, and triangles are counter-clockwise. robust-predicates has y down.

/** Twice the signed area of a, b, c: positive if counter-clockwise. The sign is exact. */
export function orientation(ax: number, ay: number, bx: number, by: number, cx: number, cy: number): number {
  return -orient2d(ax, ay, bx, by, cx, cy);
}

/** `orientation` of three vertices of an interleaved coordinate array. */
export function orientationOf(coords: Float64Array, a: number, b: number, c: number): number {
  return -orient2d(
    coords[2 * a],
    coords[2 * a + 1],
    coords[2 * b],
    coords[2 * b + 1],
    coords[2 * c],
    coords[2 * c + 1],
  );
}

/** Positive if vertex d is inside the circle through the counter-clockwise a, b, c, and 0 on it. The sign is exact. */
export function inCircleOf(coords: Float64Array, a: number, b: number, c: number, d: number): number {
  // Unlike `orient2d`, `incircle` already has this sign with y up.
  return incircle(
    coords[2 * a],
    coords[2 * a + 1],
    coords[2 * b],
    coords[2 * b + 1],
    coords[2 * c],
    coords[2 * c + 1],
    coords[2 * d],
    coords[2 * d + 1],
  );
}

/** (b - a) x (c - a) . (d - a), six times the signed volume, for vertices with x, y and z. The sign is exact. */
export function volumeOrientationOf(coords: Float64Array, a: number, b: number, c: number, d: number): number {
  return -orient3d(
    coords[3 * a],
    coords[3 * a + 1],
    coords[3 * a + 2],
    coords[3 * b],
    coords[3 * b + 1],
    coords[3 * b + 2],
    coords[3 * c],
    coords[3 * c + 1],
    coords[3 * c + 2],
    coords[3 * d],
    coords[3 * d + 1],
    coords[3 * d + 2],
  );
}

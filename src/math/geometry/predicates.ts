import { incircle, orient2d } from "robust-predicates";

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

import { selectRows } from "../base/collections.ts";
import { describePoint } from "../base/errors.ts";
import { orientationOf } from "../math/geometry/predicates.ts";

// Geometry on the vertices of an interleaved coordinate array, with allowance for rounding.

/** Below this ratio of height to longest edge, the sign of a triangle's area is noise of the tool that wrote it. */
const FLAT_ASPECT = 1e-10;

export function vertexDistance(coords: Float64Array, a: number, b: number, dimension = 2): number {
  const dx = coords[dimension * b] - coords[dimension * a];
  const dy = coords[dimension * b + 1] - coords[dimension * a + 1];
  const dz = dimension === 2 ? 0 : coords[3 * b + 2] - coords[3 * a + 2];
  return Math.sqrt(dx * dx + dy * dy + dz * dz);
}

export function describeVertex(coords: ArrayLike<number>, vertex: number, dimension = 2): string {
  return describePoint(...selectRows(coords, dimension, [vertex]));
}

/** How far a few roundings may have moved a vertex. */
export function roundingAt(coords: Float64Array, vertex: number, dimension = 2): number {
  const first = dimension * vertex;
  const height = dimension === 2 ? 0 : Math.abs(coords[first + 2]);
  return 4 * Number.EPSILON * Math.max(Math.abs(coords[first]), Math.abs(coords[first + 1]), height);
}

/** 1 for a counter-clockwise triangle, -1 for a clockwise one, and 0 for one whose area is zero up to rounding. */
export function windingOf(coords: Float64Array, a: number, b: number, c: number): number {
  const ux = coords[2 * b] - coords[2 * a];
  const uy = coords[2 * b + 1] - coords[2 * a + 1];
  const vx = coords[2 * c] - coords[2 * a];
  const vy = coords[2 * c + 1] - coords[2 * a + 1];
  const longest = Math.sqrt(Math.max(ux * ux + uy * uy, vx * vx + vy * vy, (ux - vx) ** 2 + (uy - vy) ** 2));
  // The error of this product is far below the bound, so beyond the bound its sign is exact.
  const twiceArea = ux * vy - uy * vx;
  if (Math.abs(twiceArea) <= longest * (FLAT_ASPECT * longest + 2 * roundingAt(coords, a))) return 0;
  return twiceArea > 0 ? 1 : -1;
}

/** Whether a triangle has zero area, up to rounding. */
export function isFlat(coords: Float64Array, a: number, b: number, c: number): boolean {
  return windingOf(coords, a, b, c) === 0;
}

/** The position of a vertex's projection on a segment: 0 at `from`, 1 at `to`. */
export function fractionAlong(coords: Float64Array, from: number, to: number, vertex: number): number {
  const dx = coords[2 * to] - coords[2 * from];
  const dy = coords[2 * to + 1] - coords[2 * from + 1];
  const along = (coords[2 * vertex] - coords[2 * from]) * dx + (coords[2 * vertex + 1] - coords[2 * from + 1]) * dy;
  return along / (dx * dx + dy * dy);
}

/** Whether a vertex is within `tolerance` of the line through two others. */
export function liesOnLine(coords: Float64Array, from: number, to: number, vertex: number, tolerance: number): boolean {
  return Math.abs(orientationOf(coords, from, to, vertex)) <= tolerance * vertexDistance(coords, from, to);
}

/** Whether a vertex is within `tolerance` of a segment, and strictly between its ends. */
export function liesWithin(coords: Float64Array, from: number, to: number, vertex: number, tolerance: number): boolean {
  if (vertex === from || vertex === to) return false;
  const x = coords[2 * vertex];
  const y = coords[2 * vertex + 1];
  const dx = coords[2 * to] - coords[2 * from];
  const dy = coords[2 * to + 1] - coords[2 * from + 1];
  // Each end is measured from itself, which stays accurate on a very long segment.
  if ((x - coords[2 * from]) * dx + (y - coords[2 * from + 1]) * dy <= 0) return false;
  if ((x - coords[2 * to]) * dx + (y - coords[2 * to + 1]) * dy >= 0) return false;
  return liesOnLine(coords, from, to, vertex, tolerance);
}

/** Whether segments ab and cd meet in one point that is an end of neither. Exact. */
export function segmentsCross(coords: Float64Array, a: number, b: number, c: number, d: number): boolean {
  if (a === c || a === d || b === c || b === d) return false;
  return (
    Math.sign(orientationOf(coords, a, b, c)) * Math.sign(orientationOf(coords, a, b, d)) < 0 &&
    Math.sign(orientationOf(coords, c, d, a)) * Math.sign(orientationOf(coords, c, d, b)) < 0
  );
}

/** Where two crossing segments meet. On a horizontal or vertical one, that coordinate is exact. */
export function crossingPoint(coords: Float64Array, a: number, b: number, c: number, d: number): [number, number] {
  // Interpolating along the shorter one gives the smaller error.
  if (vertexDistance(coords, a, b) > vertexDistance(coords, c, d)) return crossingPoint(coords, c, d, a, b);
  const sideOfA = orientationOf(coords, c, d, a);
  const fraction = sideOfA / (sideOfA - orientationOf(coords, c, d, b));
  const coordinate = (axis: number): number =>
    coords[2 * c + axis] === coords[2 * d + axis]
      ? coords[2 * c + axis]
      : coords[2 * a + axis] + fraction * (coords[2 * b + axis] - coords[2 * a + axis]);
  return [coordinate(0), coordinate(1)];
}

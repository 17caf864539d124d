import { describePoint } from "../base/errors.ts";
import type { AnyDiscretisation } from "../contract/scheme.ts";
import { type AnyPosition, TETRAHEDRON_EDGES } from "../mesh/mesh.ts";

/** How a discretisation lays out the numbers of one element. */
export interface Simplex {
  /** The coordinates of a position. */
  readonly dimension: number;
  /** The unknowns of an element. */
  readonly corners: number;
  /** The couplings of an element. */
  readonly pairs: number;
  /** The two local unknowns of each coupling. */
  readonly ends: Int32Array;
}

const TRIANGLE: Simplex = { dimension: 2, corners: 3, pairs: 3, ends: Int32Array.of(1, 2, 2, 0, 0, 1) };
const TETRAHEDRON: Simplex = { dimension: 3, corners: 4, pairs: 6, ends: TETRAHEDRON_EDGES };

export function simplexOf({ dimension }: AnyDiscretisation): Simplex {
  return dimension === 3 ? TETRAHEDRON : TRIANGLE;
}

/** The mean of some of the points that `coords` lists. */
export function meanPosition(coords: Float64Array, dimension: number, points: ArrayLike<number>): AnyPosition {
  const along = (axis: number): number => {
    let sum = 0;
    for (let at = 0; at < points.length; at++) sum += coords[dimension * points[at] + axis];
    return sum / points.length;
  };
  return dimension === 3 ? [along(0), along(1), along(2)] : [along(0), along(1)];
}

export function describeUnknown(system: AnyDiscretisation, unknown: number): string {
  return describePoint(...meanPosition(system.positions, simplexOf(system).dimension, [unknown]));
}

import { indicesWhere } from "../base/collections.ts";
import type { Discretisation } from "../contract/scheme.ts";
import { NONE } from "../mesh/half-edges.ts";
import type { Position } from "../mesh/mesh.ts";
import { NEGLIGIBLE_SHARE } from "./noise.ts";

/** A value that the maximum principle speaks of, as a weighted sum of unknowns: one of them, or an element's u_0. */
export interface Observation {
  readonly unknowns: ArrayLike<number>;
  readonly weights: ArrayLike<number>;
}

export function observeUnknown(unknown: number): Observation {
  return { unknowns: [unknown], weights: [1] };
}

/** The values inside elements that are no average of the unknowns round them, the furthest from one first. */
export function observeExtrapolations({ unknownsOf, interiorWeights }: Discretisation): Observation[] {
  if (interiorWeights === undefined) return [];
  const lowest = (element: number): number =>
    Math.min(interiorWeights[3 * element], interiorWeights[3 * element + 1], interiorWeights[3 * element + 2]);
  const observationOf = (element: number): Observation => ({
    unknowns: unknownsOf.subarray(3 * element, 3 * element + 3),
    weights: interiorWeights.subarray(3 * element, 3 * element + 3),
  });
  const found = indicesWhere(
    interiorWeights.length / 3,
    (element: number): boolean => lowest(element) < -NEGLIGIBLE_SHARE,
  );
  return found.sort((one: number, other: number): number => lowest(one) - lowest(other)).map(observationOf);
}

/** The observed value, given those of the free unknowns by row, when `fixed` is 1 and all other data 0. */
export function observe(
  { unknowns, weights }: Observation,
  rowOf: Int32Array,
  byRow: Float64Array,
  fixed: number,
): number {
  let value = 0;
  for (let at = 0; at < unknowns.length; at++) {
    const row = rowOf[unknowns[at]];
    value += weights[at] * (row === NONE ? Number(unknowns[at] === fixed) : byRow[row]);
  }
  return value;
}

/** The observed value, given those of all unknowns. */
export function valueIn({ unknowns, weights }: Observation, values: Float64Array): number {
  let value = 0;
  for (let at = 0; at < unknowns.length; at++) value += weights[at] * values[unknowns[at]];
  return value;
}

/** The mean of the unknowns' positions, which for an element is its centroid. */
export function positionOf({ positions }: Discretisation, { unknowns }: Observation): Position {
  let [x, y] = [0, 0];
  for (let at = 0; at < unknowns.length; at++) {
    x += positions[2 * unknowns[at]];
    y += positions[2 * unknowns[at] + 1];
  }
  return [x / unknowns.length, y / unknowns.length];
}

import { indicesWhere } from "../base/collections.ts";
import type { AnyDiscretisation } from "../contract/scheme.ts";
import { NONE } from "../mesh/half-edges.ts";
import type { AnyPosition } from "../mesh/mesh.ts";
import { NEGLIGIBLE_SHARE } from "./noise.ts";
import { meanPosition, simplexOf } from "./simplex.ts";

/** A value that the maximum principle speaks of, as a weighted sum of unknowns: one of them, or an element's u_0. */
export interface Observation {
  readonly unknowns: ArrayLike<number>;
  readonly weights: ArrayLike<number>;
}

export function observeUnknown(unknown: number): Observation {
  return { unknowns: [unknown], weights: [1] };
}

/** The values inside elements that are no average of the unknowns round them, the furthest from one first. */
export function observeExtrapolations(system: AnyDiscretisation): Observation[] {
  const { unknownsOf, interiorWeights } = system;
  if (interiorWeights === undefined) return [];
  const { corners } = simplexOf(system);
  const lowest = (element: number): number => {
    let weight = interiorWeights[corners * element];
    for (let corner = 1; corner < corners; corner++)
      weight = Math.min(weight, interiorWeights[corners * element + corner]);
    return weight;
  };
  const observationOf = (element: number): Observation => ({
    unknowns: unknownsOf.subarray(corners * element, corners * (element + 1)),
    weights: interiorWeights.subarray(corners * element, corners * (element + 1)),
  });
  const found = indicesWhere(
    interiorWeights.length / corners,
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
export function positionOf(system: AnyDiscretisation, { unknowns }: Observation): AnyPosition {
  return meanPosition(system.positions, simplexOf(system).dimension, unknowns);
}

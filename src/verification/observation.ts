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
  /** In a time step, the value's own old one, as an index into the stored values, and its weight in the sum. */
  readonly own?: { readonly index: number; readonly weight: number };
}

export function observeUnknown({ step }: AnyDiscretisation, unknown: number): Observation {
  if (step === undefined || step.interiorShares) return { unknowns: [unknown], weights: [1] };
  return { unknowns: [unknown], weights: [1 / step.theta], own: { index: unknown, weight: 1 - 1 / step.theta } };
}

/** The values inside elements that are no average of the unknowns round them and their old value, the furthest from one first. */
export function observeExtrapolations(system: AnyDiscretisation): Observation[] {
  const { unknownsOf, interiorWeights, step } = system;
  if (interiorWeights === undefined) return [];
  const { corners } = simplexOf(system);
  const theta = step?.theta ?? 1;
  const ownWeight = (element: number): number => ((step?.interiorShares?.[element] ?? 0) - (1 - theta)) / theta;
  const lowest = (element: number): number => {
    let weight = ownWeight(element);
    for (let corner = 0; corner < corners; corner++)
      weight = Math.min(weight, interiorWeights[corners * element + corner] / theta);
    return weight;
  };
  const observationOf = (element: number): Observation => ({
    unknowns: unknownsOf.subarray(corners * element, corners * (element + 1)),
    weights: interiorWeights
      .subarray(corners * element, corners * (element + 1))
      .map((weight: number): number => weight / theta),
    own: step && { index: element, weight: ownWeight(element) },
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

/** The observed value, given those of all unknowns as the system gave them, and any old ones. */
export function valueIn({ unknowns, weights, own }: Observation, values: Float64Array, old?: Float64Array): number {
  let value = own && old ? own.weight * old[own.index] : 0;
  for (let at = 0; at < unknowns.length; at++) value += weights[at] * values[unknowns[at]];
  return value;
}

/** The mean of the unknowns' positions, which for an element is its centroid. */
export function positionOf(system: AnyDiscretisation, { unknowns }: Observation): AnyPosition {
  return meanPosition(system.positions, simplexOf(system).dimension, unknowns);
}

// What the values before a time step do to it. With m = M / (theta dt), the system gives v = theta u_new +
// (1 - theta) u_old from (L + m) v = m u_old + f, so that the theta method needs no product with L.

import type { AnyDiscretisation, StepTerms } from "../../contract/scheme.ts";
import { NONE } from "../../mesh/half-edges.ts";
import type { FreeMatrix } from "../assembly.ts";
import { simplexOf } from "../simplex.ts";

/** Adds m u_old to loads by unknown. */
export function addOldLoads(system: AnyDiscretisation, step: StepTerms, old: Float64Array, loads: Float64Array): void {
  const { unknownsOf, interiorWeights } = system;
  const { corners, ends } = simplexOf(system);
  const { masses, couplings, interiorShares } = step;
  if (interiorShares && interiorWeights) {
    for (let element = 0, slot = 0; element < old.length; element++) {
      const load = masses[element] * old[element];
      for (const end = slot + corners; slot < end; slot++) loads[unknownsOf[slot]] += interiorWeights[slot] * load;
    }
    return;
  }
  for (let unknown = 0; unknown < old.length; unknown++) loads[unknown] += masses[unknown] * old[unknown];
  if (couplings === undefined) return;
  for (let slot = 0, cell = 0; slot < couplings.length; cell += corners) {
    for (let end = 0; end < ends.length; end += 2, slot++) {
      const from = unknownsOf[cell + ends[end]];
      const to = unknownsOf[cell + ends[end + 1]];
      const flow = couplings[slot] * (old[to] - old[from]);
      loads[from] += flow;
      loads[to] -= flow;
    }
  }
}

/** The transpose of `addOldLoads`: the weight of each old value in a sum of loads, given the weights of the rows. */
export function weighOldValues(
  system: AnyDiscretisation,
  step: StepTerms,
  { unknownOf }: FreeMatrix,
  byRow: Float64Array,
): Float64Array {
  const { unknownsOf, interiorWeights, isFixed } = system;
  const { corners } = simplexOf(system);
  const byUnknown = new Float64Array(isFixed.length);
  for (let row = 0; row < byRow.length; row++) byUnknown[unknownOf[row]] = byRow[row];
  const weights = new Float64Array(step.masses.length);
  if (!(step.interiorShares && interiorWeights)) {
    addOldLoads(system, step, byUnknown, weights);
    return weights;
  }
  for (let slot = 0; slot < unknownsOf.length; slot++) {
    const element = Math.floor(slot / corners);
    weights[element] += step.masses[element] * interiorWeights[slot] * byUnknown[unknownsOf[slot]];
  }
  return weights;
}

/** Old values, with the Dirichlet data at the fixed unknowns. */
export function withFixedValues(
  { isFixed }: AnyDiscretisation,
  step: StepTerms,
  old: Float64Array,
  fixedValues: Float64Array,
): Float64Array {
  if (step.interiorShares) return old;
  return old.map((value: number, unknown: number): number => (isFixed[unknown] ? fixedValues[unknown] : value));
}

/** Turns the stored values that the system gave, in place, into those at the end of the step. */
export function completeStep({ theta, interiorShares }: StepTerms, old: Float64Array, values: Float64Array): void {
  for (let at = 0; at < old.length; at++) {
    if (interiorShares) values[at] += interiorShares[at] * old[at];
    if (theta < 1) values[at] = old[at] + (values[at] - old[at]) / theta;
  }
}

/** By row, (1 - theta) - m_ii / (L + m)_ii. It is positive where a step is so long that an old value counts against itself. */
export function findOvershootingRows(system: AnyDiscretisation, step: StepTerms, matrix: FreeMatrix): Float64Array {
  const { unknownsOf } = system;
  const { corners, ends } = simplexOf(system);
  const { masses, couplings, theta } = step;
  const { rowOf, unknownOf, diagonal } = matrix;
  const own = Float64Array.from(unknownOf, (unknown: number): number => masses[unknown]);
  for (let slot = 0, cell = 0; couplings && slot < couplings.length; cell += corners, slot += ends.length / 2) {
    for (let end = 0; end < ends.length; end++) {
      const row = rowOf[unknownsOf[cell + ends[end]]];
      if (row !== NONE) own[row] -= couplings[slot + (end >> 1)];
    }
  }
  return own.map((mass: number, row: number): number => 1 - theta - mass / Math.abs(diagonal[row]));
}

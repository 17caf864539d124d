// With no source, the free unknowns are W times the Dirichlet data, where W = -inverse(A) A_fixed. The rows of W sum
// to 1, so data in [0, 1] overshoots most where it is 0 at a row's negative weights and 1 elsewhere. A value inside
// an element is a weighted sum of unknowns, and so has such a row too.
//
// In a time step the old values are more data. With a reaction so is the 0 towards which it pulls, with the weight that
// is left of 1. That datum cannot be raised: unless its weight is negative, the worst is an undershoot, for the opposite data.

import { indicesWhere } from "../../base/collections.ts";
import type { AnyDiscretisation } from "../../contract/scheme.ts";
import { rangeOf } from "../../math/range.ts";
import { NONE } from "../../mesh/half-edges.ts";
import type { AnyPosition } from "../../mesh/mesh.ts";
import type { WorstCase } from "../../result/verification.ts";
import type { FixedColumn } from "../assembly.ts";
import { NEGLIGIBLE_SHARE, noiseOf } from "../noise.ts";
import {
  type Observation,
  observe,
  observeExtrapolations,
  observeUnknown,
  positionOf,
  valueIn,
} from "../observation.ts";
import { findPositiveEntries } from "../positive-entries.ts";
import type { Inverse, Solver } from "../solver.ts";
import { addOldLoads, weighOldValues, withFixedValues } from "./old-values.ts";

/** The most matrix entries that the solves of an exact answer may read. */
const EXACT_WORK_LIMIT = 2.5e8;
/** A lower bound spends this share of that on each of its two lists of suspects, and tries 1 to 16 from each. */
const LIST_WORK_SHARE = 0.1;
const LONGEST_LIST = 16;
/** Even the shortest search for a lower bound takes this many solves. */
const SEARCH_SOLVES = 4;

export interface FoundWorstCase extends WorstCase<AnyPosition> {
  /** By unknown, the Dirichlet data that provokes it, unless it is 0 or takes old values too. */
  readonly fixedValues?: Float64Array;
}

/** The fixed unknowns with a negative weight in one row, and the sum of those weights' sizes. */
interface NegativeWeights {
  readonly lowered: readonly number[];
  /** The same for old values. */
  readonly loweredOld?: readonly number[];
  /** Whether the worst data is the opposite: 1 at those, and 0 elsewhere. */
  readonly isUndershoot?: boolean;
  readonly overshoot: number;
  readonly observation?: Observation;
}

export function findWorstCase(solver: Solver, workLimit: number = EXACT_WORK_LIMIT): FoundWorstCase {
  const { system, matrix } = solver;
  const { suspects, suspicion, areNegligible } = findPositiveEntries(system, matrix);
  const rows = areNegligible ? [] : suspects;
  const interior = observeExtrapolations(system);
  const candidates = rows.length + interior.length;
  if (candidates === 0) return { worstCase: 0, worstCaseMethod: "no-positive-entry" };
  const ofRows = (chosen: Iterable<number>): Observation[] =>
    Array.from(chosen, (row: number): Observation => observeUnknown(system, matrix.unknownOf[row]));
  const affordable = workLimit / solver.work;
  const columns = system.step ? Number.POSITIVE_INFINITY : matrix.fixedColumns.size;
  if (Math.min(candidates, columns) <= Math.max(affordable, SEARCH_SOLVES)) {
    const observations =
      candidates <= columns ? [...ofRows(rows), ...interior] : worstByColumns(system, solver.inverse, interior);
    return confirm(solver, worstOf(system, solver.inverse, observations), "exact");
  }
  const count = Math.min(Math.max(Math.floor(LIST_WORK_SHARE * affordable), 1), LONGEST_LIST);
  const rough = solver.roughInverse ?? solver.inverse;
  const likely = new Set([...highest(rows, suspicion, count), ...highest(rows, respondToNoise(rough), count)]);
  const found = worstOf(system, rough, [...ofRows(likely), ...interior.slice(0, count)]);
  const best = system.step ? found : climb(system, rough, found);
  // A rough solve gets the signs of the smallest weights wrong.
  const sharp = solver.roughInverse && best.observation ? worstOf(system, solver.inverse, [best.observation]) : best;
  return confirm(solver, sharp, "lower-bound");
}

function highest(rows: readonly number[], scores: Float64Array, count: number): number[] {
  const best: number[] = [];
  for (const row of rows) {
    if (best.length === count && scores[row] <= scores[best[count - 1]]) continue;
    best.push(row);
    best.sort((first: number, second: number): number => scores[second] - scores[first]).splice(count);
  }
  return best;
}

/** Data of scattered signs cancels in a row that averages, and stays large in one with large weights of both signs. */
function respondToNoise(inverse: Inverse): Float64Array {
  const response = new Float64Array(inverse.matrix.diagonal.length);
  // A Lehmer sequence, so that equal input gives equal output.
  let state = 1;
  for (const column of inverse.matrix.fixedColumns.values()) {
    state = (state * 48_271) % 2_147_483_647;
    for (const [row, entry] of column) response[row] += state % 2 === 0 ? entry : -entry;
  }
  inverse.solve(response);
  return response.map(Math.abs);
}

/** One solve for each fixed unknown gives all of W, and so the worst unknown and the worst of `interior`. */
function worstByColumns(system: AnyDiscretisation, inverse: Inverse, interior: readonly Observation[]): Observation[] {
  const { diagonal, fixedColumns, rowOf, unknownOf } = inverse.matrix;
  const overshoots = new Float64Array(diagonal.length);
  const inside = new Float64Array(interior.length);
  const weights = new Float64Array(diagonal.length);
  const tally = (fixed: number, shares?: (observation: Observation) => number): void => {
    inverse.solve(weights);
    for (let row = 0; row < weights.length; row++) if (weights[row] < 0) overshoots[row] -= weights[row];
    for (let at = 0; at < inside.length; at++) {
      inside[at] -= Math.min(0, observe(interior[at], rowOf, weights, fixed) + (shares?.(interior[at]) ?? 0));
    }
  };
  const { rowSums } = system;
  if (rowSums) {
    for (let row = 0; row < weights.length; row++) weights[row] = rowSums[unknownOf[row]];
    tally(NONE, (observation: Observation): number => 1 - sumOf(observation.weights));
  }
  for (const [fixed, column] of fixedColumns) {
    subtractColumn(weights.fill(0), column);
    tally(fixed);
  }
  const worstRow = overshoots.indexOf(rangeOf(overshoots).max);
  const worstInside = inside.indexOf(rangeOf(inside).max);
  // An element with only fixed unknowns may have one that is in no column.
  const isCutOff = ({ unknowns }: Observation): boolean =>
    Array.from(unknowns).every((unknown: number): boolean => rowOf[unknown] === NONE);
  return [
    ...(worstRow < 0 ? [] : [observeUnknown(system, unknownOf[worstRow])]),
    ...interior.filter((observation: Observation, at: number): boolean => at === worstInside || isCutOff(observation)),
  ];
}

function sumOf(terms: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < terms.length; at++) sum += terms[at];
  return sum;
}

function subtractColumn(vector: Float64Array, column: FixedColumn = new Map()): void {
  for (const [row, entry] of column) vector[row] -= entry;
}

/** One solve with the transpose gives the weight of each Dirichlet value in an observation. */
function worstOf(system: AnyDiscretisation, inverse: Inverse, observations: readonly Observation[]): NegativeWeights {
  const { diagonal, fixedColumns, rowOf } = inverse.matrix;
  const adjoint = new Float64Array(diagonal.length);
  let worst: NegativeWeights = { lowered: [], overshoot: 0 };
  for (const observation of observations) {
    const { unknowns, weights } = observation;
    const byFixed = new Map<number, number>();
    adjoint.fill(0);
    for (let at = 0; at < unknowns.length; at++) {
      if (rowOf[unknowns[at]] === NONE) byFixed.set(unknowns[at], weights[at]);
      else adjoint[rowOf[unknowns[at]]] = weights[at];
    }
    inverse.solveTransposed(adjoint);
    for (const [unknown, column] of fixedColumns) {
      let weight = byFixed.get(unknown) ?? 0;
      for (const [row, entry] of column) weight -= adjoint[row] * entry;
      byFixed.set(unknown, weight);
    }
    const byOld = system.step ? weighOldValues(system, system.step, inverse.matrix, adjoint) : new Float64Array(0);
    if (observation.own) byOld[observation.own.index] += observation.own.weight;
    const found = sumNegativeWeights(system, byFixed, byOld);
    if (found.overshoot > worst.overshoot) worst = { ...found, observation };
  }
  return worst;
}

function sumNegativeWeights(
  { step, reacts }: AnyDiscretisation,
  byFixed: ReadonlyMap<number, number>,
  byOld: Float64Array,
): NegativeWeights {
  const lowered: number[] = [];
  let overshoot = 0;
  let total = 0;
  for (const [unknown, newWeight] of byFixed) {
    let weight = newWeight;
    // The old value of a fixed unknown is its Dirichlet value.
    if (step && !step.interiorShares) {
      weight += byOld[unknown];
      byOld[unknown] = 0;
    }
    total += weight;
    if (weight >= 0) continue;
    lowered.push(unknown);
    overshoot -= weight;
  }
  const loweredOld = indicesWhere(byOld.length, (index: number): boolean => byOld[index] < 0);
  for (const index of loweredOld) overshoot -= byOld[index];
  const weightOfZero = reacts ? 1 - total - sumOf(byOld) : 0;
  return { lowered, loweredOld, overshoot: overshoot - Math.min(0, weightOfZero), isUndershoot: weightOfZero > 0 };
}

/** The data that is worst for one row may be worse still for another, whose own worst data is then taken. */
function climb(system: AnyDiscretisation, inverse: Inverse, start: NegativeWeights): NegativeWeights {
  if (start.lowered.length === 0) return start;
  const drop = new Float64Array(inverse.matrix.diagonal.length);
  for (const unknown of start.lowered) subtractColumn(drop, inverse.matrix.fixedColumns.get(unknown));
  inverse.solve(drop);
  const { min } = rangeOf(drop);
  if (!(-min > start.overshoot + NEGLIGIBLE_SHARE)) return start;
  return worstOf(system, inverse, [observeUnknown(system, inverse.matrix.unknownOf[drop.indexOf(min)])]);
}

/** The figure comes from a refined solve with the data itself, so rounding in the search raises no false alarm. */
function confirm(
  solver: Solver,
  found: NegativeWeights,
  worstCaseMethod: WorstCase["worstCaseMethod"],
): FoundWorstCase {
  let worst: FoundWorstCase = { worstCase: 0, worstCaseMethod };
  if (found.observation === undefined) return worst;
  const { system } = solver;
  const { isFixed, step } = system;
  const dataOf = (length: number, lowered: readonly number[] = []): Float64Array => {
    const data = new Float64Array(length).fill(found.isUndershoot ? 0 : 1);
    for (const index of lowered) data[index] = found.isUndershoot ? 1 : 0;
    return data;
  };
  const fixedValues = dataOf(isFixed.length, found.lowered);
  const old = step && withFixedValues(system, step, dataOf(step.masses.length, found.loweredOld), fixedValues);
  const loads = new Float64Array(isFixed.length);
  if (step && old) addOldLoads(system, step, old, loads);
  const { values, errors } = solver.solve({ fixedValues, loads });
  const noise = noiseOf(rangeOf(errors).max / (step?.theta ?? 1), 0, 1);
  const { min, max } = rangeOf(values);
  const extreme = observeUnknown(system, values.indexOf(found.isUndershoot ? min : max));
  for (const observation of [extreme, ...observeExtrapolations(system), found.observation]) {
    const value = valueIn(observation, values, old);
    const worstCase = found.isUndershoot ? -value : value - 1;
    if (worstCase <= worst.worstCase + noise) continue;
    worst = { worstCase, worstCaseMethod, worstCaseAt: positionOf(system, observation), ...(!step && { fixedValues }) };
  }
  return worst;
}

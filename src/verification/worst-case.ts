// With no source, the free unknowns are W times the Dirichlet data, where W = -inverse(A) A_fixed. The rows of W sum
// to 1, so data in [0, 1] overshoots most where it is 0 at a row's negative weights and 1 elsewhere.

import type { FixedColumn } from "./assembly.ts";
import { NEGLIGIBLE_SHARE, noiseOf } from "./noise.ts";
import { findPositiveEntries } from "./positive-entries.ts";
import { rangeOf } from "./range.ts";
import type { Solver } from "./solver.ts";
import type { WorstCase } from "./verification.ts";

/** The most matrix entries that the solves of an exact answer may read. */
const EXACT_WORK_LIMIT = 2.5e8;
/** A lower bound spends this share of that on each of its two lists of suspects, and tries 1 to 16 from each. */
const LIST_WORK_SHARE = 0.1;
const LONGEST_LIST = 16;
/** Even the shortest search for a lower bound takes this many solves. */
const SEARCH_SOLVES = 4;

export interface FoundWorstCase extends WorstCase {
  /** By unknown, the Dirichlet data that provokes it, unless it is 0. */
  readonly fixedValues?: Float64Array;
}

/** The fixed unknowns with a negative weight in one row, and the sum of those weights' sizes. */
interface Provocation {
  readonly lowered: readonly number[];
  readonly overshoot: number;
}

export function findWorstCase(solver: Solver, workLimit: number = EXACT_WORK_LIMIT): FoundWorstCase {
  const { suspects, suspicion, influence } = findPositiveEntries(solver.system, solver.matrix);
  if (influence <= NEGLIGIBLE_SHARE) return { worstCase: 0, worstCaseMethod: "no-positive-entry" };
  const affordable = workLimit / solver.work;
  const columns = solver.matrix.fixedColumns.size;
  if (Math.min(suspects.length, columns) <= Math.max(affordable, SEARCH_SOLVES)) {
    const rows = suspects.length <= columns ? suspects : [worstRowByColumns(solver)];
    return confirm(solver, worstOfRows(solver, rows), "exact");
  }
  const count = Math.min(Math.max(Math.floor(LIST_WORK_SHARE * affordable), 1), LONGEST_LIST);
  const rows = new Set([...highest(suspects, suspicion, count), ...highest(suspects, respondToNoise(solver), count)]);
  return confirm(solver, climb(solver, worstOfRows(solver, rows)), "lower-bound");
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
function respondToNoise(solver: Solver): Float64Array {
  const response = new Float64Array(solver.matrix.diagonal.length);
  // A Lehmer sequence, so that equal input gives equal output.
  let state = 1;
  for (const column of solver.matrix.fixedColumns.values()) {
    state = (state * 48_271) % 2_147_483_647;
    for (const [row, entry] of column) response[row] += state % 2 === 0 ? entry : -entry;
  }
  solver.applyInverse(response);
  return response.map(Math.abs);
}

/** One solve for each fixed unknown gives all of W. */
function worstRowByColumns(solver: Solver): number {
  const { diagonal, fixedColumns } = solver.matrix;
  const overshoots = new Float64Array(diagonal.length);
  const weights = new Float64Array(diagonal.length);
  for (const column of fixedColumns.values()) {
    subtractColumn(weights.fill(0), column);
    solver.applyInverse(weights);
    for (let row = 0; row < weights.length; row++) if (weights[row] < 0) overshoots[row] -= weights[row];
  }
  return overshoots.indexOf(rangeOf(overshoots).max);
}

function subtractColumn(vector: Float64Array, column: FixedColumn = new Map()): void {
  for (const [row, entry] of column) vector[row] -= entry;
}

/** A is symmetric, so one solve gives a row of its inverse, and with that a row of W. */
function worstOfRows(solver: Solver, rows: Iterable<number>): Provocation {
  const inverseRow = new Float64Array(solver.matrix.diagonal.length);
  let worst: Provocation = { lowered: [], overshoot: 0 };
  for (const row of rows) {
    inverseRow.fill(0)[row] = 1;
    solver.applyInverse(inverseRow);
    const lowered: number[] = [];
    let overshoot = 0;
    for (const [unknown, column] of solver.matrix.fixedColumns) {
      let weight = 0;
      for (const [other, entry] of column) weight -= inverseRow[other] * entry;
      if (weight >= 0) continue;
      lowered.push(unknown);
      overshoot -= weight;
    }
    if (overshoot > worst.overshoot) worst = { lowered, overshoot };
  }
  return worst;
}

/** The data that is worst for one row may be worse still for another, whose own worst data is then taken. */
function climb(solver: Solver, start: Provocation): Provocation {
  if (start.lowered.length === 0) return start;
  const drop = new Float64Array(solver.matrix.diagonal.length);
  for (const unknown of start.lowered) subtractColumn(drop, solver.matrix.fixedColumns.get(unknown));
  solver.applyInverse(drop);
  const { min } = rangeOf(drop);
  return -min > start.overshoot + NEGLIGIBLE_SHARE ? worstOfRows(solver, [drop.indexOf(min)]) : start;
}

/** The figure comes from a refined solve with the data itself, so rounding in the search raises no false alarm. */
function confirm(
  solver: Solver,
  { lowered }: Provocation,
  worstCaseMethod: WorstCase["worstCaseMethod"],
): FoundWorstCase {
  if (lowered.length === 0) return { worstCase: 0, worstCaseMethod };
  const { isFixed, positions } = solver.system;
  const fixedValues = new Float64Array(isFixed.length).fill(1);
  for (const unknown of lowered) fixedValues[unknown] = 0;
  const { values, errors } = solver.solve({ fixedValues, loads: new Float64Array(isFixed.length) });
  const { max } = rangeOf(values);
  if (max - 1 <= noiseOf(rangeOf(errors).max, 0, 1)) return { worstCase: 0, worstCaseMethod };
  const at = values.indexOf(max);
  return { worstCase: max - 1, worstCaseMethod, worstCaseAt: [positions[2 * at], positions[2 * at + 1]], fixedValues };
}

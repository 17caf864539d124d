import { indicesWhere } from "../base/collections.ts";
import type { AnyDiscretisation } from "../contract/scheme.ts";
import { rowScale } from "../math/sparse/matrix.ts";
import { NONE } from "../mesh/half-edges.ts";
import type { FreeMatrix } from "./assembly.ts";
import { NEGLIGIBLE_SHARE, VALUE_ROUNDING } from "./noise.ts";
import { simplexOf } from "./simplex.ts";
import { findOvershootingRows } from "./worst-case/old-values.ts";

export interface PositiveEntries {
  /**
   * The rows with a positive off-diagonal entry, or for which a time step is too long. Any other row is an average of its
   * neighbours and of old values, so the largest overshoot is taken at one of these.
   */
  readonly suspects: readonly number[];
  /** By row: large where those entries are large and near the Dirichlet data. */
  readonly suspicion: Float64Array;
  /** Whether, to first order, all those entries together can cause no overshoot beyond rounding. */
  readonly areNegligible: boolean;
}

/**
 * Read the other entries as a network of conductances. A positive entry e between two unknowns then drives a current of
 * at most e from one to the other, which moves no value by more than e times the resistance between them. Any way
 * round the element bounds that resistance, so the bound holds at any contrast. With flow there is no such network,
 * and every positive entry counts.
 */
export function findPositiveEntries(system: AnyDiscretisation, matrix: FreeMatrix): PositiveEntries {
  const { unknownsOf, couplings, reverseCouplings, step } = system;
  const { corners, pairs, ends } = simplexOf(system);
  const { rowOf, diagonal } = matrix;
  let depth: Int32Array | undefined;
  const suspicion = new Float64Array(diagonal.length);
  const suspect = (row: number, other: number, entry: number): void => {
    if (row === NONE || entry <= 0) return;
    // Negative weights fade with the distance from the data, which for a time step is everywhere.
    depth ??= step ? new Int32Array(diagonal.length) : findDepths(matrix);
    const distance = Math.max(1, depth[row] + (other === NONE ? 0 : depth[other]));
    suspicion[row] += entry / rowScale(matrix, row) / distance ** 2;
  };
  let influence = 0;
  for (let slot = 0; slot < couplings.length; slot++) {
    if (couplings[slot] <= 0 && !(reverseCouplings && reverseCouplings[slot] > 0)) continue;
    const cell = corners * Math.floor(slot / pairs);
    const first = unknownsOf[cell + ends[2 * (slot % pairs)]];
    const second = unknownsOf[cell + ends[2 * (slot % pairs) + 1]];
    const entry = entryBetween(matrix, first, second);
    const reverse = reverseCouplings ? entryBetween(matrix, second, first) : entry;
    if (entry <= 0 && reverse <= 0) continue;
    if (reverseCouplings) influence = Number.POSITIVE_INFINITY;
    else if (influence <= NEGLIGIBLE_SHARE) {
      const detour = leastResistance(matrix, unknownsOf.subarray(cell, cell + corners), first, second);
      influence += (entry * detour) / (step?.theta ?? 1);
    }
    suspect(rowOf[first], rowOf[second], entry);
    suspect(rowOf[second], rowOf[first], reverse);
  }
  if (step && step.theta < 1 && !step.interiorShares) {
    findOvershootingRows(system, step, matrix).forEach((excess: number, row: number): void => {
      if (excess <= VALUE_ROUNDING) return;
      suspicion[row] += excess;
      influence = Number.POSITIVE_INFINITY;
    });
  }
  return {
    suspects: indicesWhere(suspicion.length, (row: number): boolean => suspicion[row] > 0),
    suspicion,
    areNegligible: influence <= NEGLIGIBLE_SHARE,
  };
}

/** How many couplings lead from each row to the nearest Dirichlet data. */
function findDepths({ start, neighbours, diagonal, fixedColumns }: FreeMatrix): Int32Array {
  const depth = new Int32Array(diagonal.length);
  for (const column of fixedColumns.values()) for (const row of column.keys()) depth[row] = 1;
  const queue = new Int32Array(depth.length);
  let tail = 0;
  for (let row = 0; row < depth.length; row++) if (depth[row]) queue[tail++] = row;
  for (let head = 0; head < tail; head++) {
    for (let at = start[queue[head]]; at < start[queue[head] + 1]; at++) {
      if (depth[neighbours[at]]) continue;
      depth[neighbours[at]] = depth[queue[head]] + 1;
      queue[tail++] = neighbours[at];
    }
  }
  return depth;
}

/** The assembled entry. A fixed unknown has no row, so its column stands in. Two fixed unknowns have none. */
function entryBetween(matrix: FreeMatrix, first: number, second: number): number {
  const { rowOf, start, neighbours, offDiagonal, fixedColumns } = matrix;
  const row = rowOf[first];
  const column = rowOf[second];
  if (row === NONE) return fixedColumns.get(first)?.get(column) ?? 0;
  if (column === NONE) return fixedColumns.get(second)?.get(row) ?? 0;
  let sum = 0;
  for (let at = start[row]; at < start[row + 1]; at++) if (neighbours[at] === column) sum += offDiagonal[at];
  return sum;
}

/** Over the ways by one or two other unknowns of an element. In a Kuhn grid, only the longer ones cross a cube. */
function leastResistance(matrix: FreeMatrix, unknowns: Int32Array, first: number, second: number): number {
  let least = Number.POSITIVE_INFINITY;
  for (const via of unknowns) {
    if (via === first || via === second) continue;
    const outward = resistance(matrix, first, via);
    for (const last of unknowns) {
      if (last === first || last === second) continue;
      const across = via === last ? 0 : resistance(matrix, via, last);
      least = Math.min(least, outward + across + resistance(matrix, last, second));
    }
  }
  return least;
}

function resistance(matrix: FreeMatrix, first: number, second: number): number {
  if (matrix.rowOf[first] === NONE && matrix.rowOf[second] === NONE) return 0;
  const entry = entryBetween(matrix, first, second);
  return entry < 0 ? -1 / entry : Number.POSITIVE_INFINITY;
}

import { type DiffusionMatrix, mergeRepeats } from "../matrix.ts";

/** A smaller matrix, each of whose rows stands for an aggregate of rows that take one value. */
export interface Coarsening {
  readonly aggregateOf: Int32Array;
  readonly coarse: DiffusionMatrix;
}

const UNPAIRED = -1;
/** Joining an aggregate counts for this share of its strength, so that aggregates stay small. */
const JOINING_WORTH = 0.5;

/**
 * Pairs rows, and then pairs the pairs (Napov & Notay). The strength of a pair is -a_ij (1 / d_i + 1 / d_j), where d
 * sums the diagonal entries of `matrix`. Refusing weak pairs keeps apart two good conductors that a poor one joins.
 */
export function coarsen(matrix: DiffusionMatrix, leastStrength: number): Coarsening {
  const first = pairRows(matrix, matrix.diagonal, leastStrength);
  const diagonals = sumByAggregate(matrix.diagonal, first.aggregateOf, new Float64Array(first.coarse.diagonal.length));
  const { aggregateOf, coarse } = pairRows(first.coarse, diagonals, leastStrength);
  return { aggregateOf: first.aggregateOf.map((pair: number): number => aggregateOf[pair]), coarse };
}

/** Each row takes its strongest neighbour as a partner, or joins its aggregate. With none strong enough it stays alone. */
function pairRows(matrix: DiffusionMatrix, diagonals: Float64Array, leastStrength: number): Coarsening {
  const { start, neighbours, offDiagonal } = matrix;
  const aggregateOf = new Int32Array(diagonals.length).fill(UNPAIRED);
  let count = 0;
  for (let row = 0; row < diagonals.length; row++) {
    if (aggregateOf[row] !== UNPAIRED) continue;
    let partner = row;
    let best = leastStrength;
    for (let at = start[row]; at < start[row + 1]; at++) {
      const other = neighbours[at];
      const strength = -offDiagonal[at] / diagonals[row] - offDiagonal[at] / diagonals[other];
      const worth = aggregateOf[other] === UNPAIRED ? strength : JOINING_WORTH * strength;
      if (worth <= best) continue;
      best = worth;
      partner = other;
    }
    if (aggregateOf[partner] === UNPAIRED) aggregateOf[partner] = count++;
    aggregateOf[row] = aggregateOf[partner];
  }
  return { aggregateOf, coarse: contract(matrix, aggregateOf, count) };
}

export function sumByAggregate(values: Float64Array, aggregateOf: Int32Array, sums: Float64Array): Float64Array {
  sums.fill(0);
  for (let row = 0; row < values.length; row++) sums[aggregateOf[row]] += values[row];
  return sums;
}

/**
 * P' A P, where P copies each aggregate's value to its rows. The diagonal comes from the row sums, so the strong
 * couplings within an aggregate never have to cancel.
 */
export function contract(matrix: DiffusionMatrix, aggregateOf: Int32Array, count: number): DiffusionMatrix {
  const start = new Int32Array(count + 1);
  for (let row = 0; row < aggregateOf.length; row++) {
    for (let at = matrix.start[row]; at < matrix.start[row + 1]; at++) {
      if (aggregateOf[matrix.neighbours[at]] !== aggregateOf[row]) start[aggregateOf[row] + 1]++;
    }
  }
  for (let aggregate = 0; aggregate < count; aggregate++) start[aggregate + 1] += start[aggregate];

  const neighbours = new Int32Array(start[count]);
  const offDiagonal = new Float64Array(start[count]);
  const rowSums = sumByAggregate(matrix.rowSums, aggregateOf, new Float64Array(count));
  const diagonal = rowSums.slice();
  const cursor = start.slice();
  for (let row = 0; row < aggregateOf.length; row++) {
    const aggregate = aggregateOf[row];
    for (let at = matrix.start[row]; at < matrix.start[row + 1]; at++) {
      const other = aggregateOf[matrix.neighbours[at]];
      if (other === aggregate) continue;
      neighbours[cursor[aggregate]] = other;
      offDiagonal[cursor[aggregate]++] = matrix.offDiagonal[at];
      diagonal[aggregate] -= matrix.offDiagonal[at];
    }
  }
  return { ...mergeRepeats({ start, neighbours, offDiagonal, diagonal }), rowSums };
}

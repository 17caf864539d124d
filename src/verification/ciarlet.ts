import { CholeskyDecomposition, Matrix } from "ml-matrix";
import type { CiarletTest } from "../result/verification.ts";
import type { FreeMatrix } from "./assembly.ts";
import { NEGLIGIBLE_SHARE } from "./noise.ts";

/** The error of a single entry may exceed that of a row's sum by a little. */
const DRIFT_SAFETY = 4;

/**
 * Ciarlet's condition (a) of eq:dmp-2, on a dense inverse that owes nothing to the sparse solver. His condition (b)
 * holds with equality, as the rows sum to zero; how far it is missed measures the rounding. Undefined if the dense
 * factorisation breaks down.
 */
export function testCiarlet(matrix: FreeMatrix): CiarletTest | undefined {
  const size = matrix.diagonal.length;
  if (size === 0) return { holds: true, inverseNonNegative: true, weightsNonNegative: true };
  const factor = new CholeskyDecomposition(denseOf(matrix));
  if (!factor.isPositiveDefinite()) return undefined;
  const inverse = factor.solve(Matrix.eye(size));

  let drift = 0;
  let negativeEntry = 0;
  let negativeWeights = 0;
  const scales = inverse.diag().map(Math.sqrt);
  for (let row = 0; row < size; row++) {
    let sum = 0;
    let negativeSum = 0;
    for (const column of matrix.fixedColumns.values()) {
      let weight = 0;
      for (const [other, entry] of column) weight -= inverse.get(row, other) * entry;
      sum += weight;
      negativeSum -= Math.min(0, weight);
    }
    drift = Math.max(drift, Math.abs(sum - 1));
    negativeWeights = Math.max(negativeWeights, negativeSum);
    for (let other = 0; other < row; other++) {
      negativeEntry = Math.max(negativeEntry, -inverse.get(row, other) / scales[row] / scales[other]);
    }
  }
  const noise = NEGLIGIBLE_SHARE + DRIFT_SAFETY * drift;
  const inverseNonNegative = negativeEntry <= noise;
  const weightsNonNegative = negativeWeights <= noise;
  return { holds: inverseNonNegative && weightsNonNegative, inverseNonNegative, weightsNonNegative };
}

function denseOf({ start, neighbours, offDiagonal, diagonal }: FreeMatrix): Matrix {
  const dense = Matrix.diag(Array.from(diagonal));
  for (let row = 0; row < diagonal.length; row++) {
    for (let at = start[row]; at < start[row + 1]; at++) {
      dense.set(row, neighbours[at], dense.get(row, neighbours[at]) + offDiagonal[at]);
    }
  }
  return dense;
}

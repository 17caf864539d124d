import { CholeskyDecomposition, LuDecomposition, Matrix } from "ml-matrix";
import type { CiarletTest } from "../result/verification.ts";
import type { FreeMatrix } from "./assembly.ts";
import { NEGLIGIBLE_SHARE } from "./noise.ts";

/** The error of a single entry may exceed that of a row's sum by a little. */
const DRIFT_SAFETY = 4;

/**
 * Ciarlet's condition (a) of eq:dmp-2, on a dense inverse that owes nothing to the sparse solver. His condition (b)
 * follows from it, as no row's sum is negative. The weights of the data, and of those sums, add up to 1; how far that is
 * missed measures the rounding. Undefined if the dense factorisation breaks down.
 */
export function testCiarlet(matrix: FreeMatrix, rowSums?: Float64Array): CiarletTest | undefined {
  const size = matrix.diagonal.length;
  if (size === 0) return { holds: true, inverseNonNegative: true, weightsNonNegative: true };
  const inverse = invert(matrix);
  if (inverse === undefined) return undefined;

  let drift = 0;
  let negativeEntry = 0;
  let negativeWeights = 0;
  const scales = inverse.diag().map((entry: number): number => Math.sqrt(Math.abs(entry)));
  for (let row = 0; row < size; row++) {
    let sum = 0;
    for (let other = 0; rowSums && other < size; other++)
      sum += inverse.get(row, other) * rowSums[matrix.unknownOf[other]];
    let negativeSum = 0;
    for (const column of matrix.fixedColumns.values()) {
      let weight = 0;
      for (const [other, entry] of column) weight -= inverse.get(row, other) * entry;
      sum += weight;
      negativeSum -= Math.min(0, weight);
    }
    drift = Math.max(drift, Math.abs(sum - 1));
    negativeWeights = Math.max(negativeWeights, negativeSum);
    for (let other = 0; other < (matrix.mirrored ? size : row); other++) {
      negativeEntry = Math.max(negativeEntry, -inverse.get(row, other) / scales[row] / scales[other]);
    }
  }
  const noise = NEGLIGIBLE_SHARE + DRIFT_SAFETY * drift;
  const inverseNonNegative = negativeEntry <= noise;
  const weightsNonNegative = negativeWeights <= noise;
  return { holds: inverseNonNegative && weightsNonNegative, inverseNonNegative, weightsNonNegative };
}

function invert(matrix: FreeMatrix): Matrix | undefined {
  const dense = denseOf(matrix);
  if (matrix.mirrored) {
    const factors = new LuDecomposition(dense);
    return factors.isSingular() ? undefined : factors.solve(Matrix.eye(dense.rows));
  }
  const factor = new CholeskyDecomposition(dense);
  return factor.isPositiveDefinite() ? factor.solve(Matrix.eye(dense.rows)) : undefined;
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

import { dissect } from "./dissection.ts";
import type { SymmetricMatrix } from "./matrix.ts";
import { computeFactor, type RowDescriber } from "./multifrontal.ts";
import { findStructure, type Structure } from "./structure.ts";

/** The factor L of a sparse positive definite matrix, P A P' = L L'. It serves any number of right-hand sides. */
export class Cholesky {
  private readonly structure: Structure;
  private readonly factor: Float64Array;
  /** The vector being solved for, by elimination step. */
  private readonly work: Float64Array;

  /** Throws an "ill-conditioned" error if the matrix is not positive definite to working precision. */
  constructor(matrix: SymmetricMatrix, describeRow: RowDescriber = (row: number): string => `row ${row + 1}`) {
    this.structure = findStructure(matrix, dissect(matrix));
    this.factor = computeFactor(matrix, this.structure, describeRow);
    this.work = new Float64Array(matrix.diagonal.length);
  }

  /** The number of entries in the factor, to which the time of a solve is proportional. */
  get size(): number {
    return this.factor.length;
  }

  /** Overwrites a right-hand side with the solution. */
  solve(vector: Float64Array): void {
    const { work } = this;
    const { order } = this.structure;
    for (let step = 0; step < order.length; step++) work[step] = vector[order[step]];
    this.substituteForward();
    this.substituteBackward();
    for (let step = 0; step < order.length; step++) vector[order[step]] = work[step];
  }

  private substituteForward(): void {
    const { factor, work } = this;
    const { blockStart, borderStart, border, childCount } = this.structure;
    let entry = 0;
    for (let block = 0; block < childCount.length; block++) {
      const first = blockStart[block];
      const end = blockStart[block + 1];
      for (let row = first; row < end; row++) {
        let value = work[row];
        for (let column = first; column < row; column++) value -= factor[entry++] * work[column];
        work[row] = value / factor[entry++];
      }
      for (let at = borderStart[block]; at < borderStart[block + 1]; at++) {
        let sum = 0;
        for (let column = first; column < end; column++) sum += factor[entry++] * work[column];
        work[border[at]] -= sum;
      }
    }
  }

  /** Reads the factor from its last entry to its first. */
  private substituteBackward(): void {
    const { factor, work } = this;
    const { blockStart, borderStart, border, childCount } = this.structure;
    let entry = factor.length;
    for (let block = childCount.length - 1; block >= 0; block--) {
      const first = blockStart[block];
      const last = blockStart[block + 1] - 1;
      for (let at = borderStart[block + 1] - 1; at >= borderStart[block]; at--) {
        const value = work[border[at]];
        for (let column = last; column >= first; column--) work[column] -= factor[--entry] * value;
      }
      for (let row = last; row >= first; row--) {
        const value = work[row] / factor[--entry];
        work[row] = value;
        for (let column = row - 1; column >= first; column--) work[column] -= factor[--entry] * value;
      }
    }
  }
}

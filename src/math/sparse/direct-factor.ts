import { dissect } from "./dissection.ts";
import type { Factor, SparseMatrix } from "./matrix.ts";
import { computeFactor, type RowDescriber, type Triangles } from "./multifrontal.ts";
import { substituteBackward, substituteForward } from "./panel.ts";
import { panelSize, wholeStrips } from "./strips.ts";
import { findStructure, type Structure } from "./structure.ts";

/**
 * The factors of a sparse matrix, P A P' = L U, for any number of right-hand sides. A symmetric matrix must be positive
 * definite, and gets Cholesky's U = L'. No rows are exchanged, so the solutions of an unsymmetric one need checking.
 */
export class DirectFactor implements Factor {
  readonly error = 0;
  private readonly structure: Structure;
  private readonly triangles: Triangles;
  /** The vector being solved for, by elimination step. */
  private readonly byStep: Float64Array;
  /** Its values on the rows of the current block's front. */
  private readonly frontValues: Float64Array;

  /** Throws an "ill-conditioned" error at a pivot that is lost in rounding, or negative in a symmetric matrix. */
  constructor(
    matrix: SparseMatrix,
    describeRow: RowDescriber = (row: number): string => `row ${row + 1}`,
    structure: Structure = findStructure(matrix, dissect(matrix)),
  ) {
    this.structure = structure;
    this.triangles = computeFactor(matrix, this.structure, describeRow);
    this.byStep = new Float64Array(matrix.diagonal.length);
    this.frontValues = new Float64Array(this.structure.largestFront);
  }

  get work(): number {
    return this.triangles.lower.length;
  }

  solve(vector: Float64Array): void {
    this.substitute(vector, this.triangles.lower, this.triangles.upper);
  }

  solveTransposed(vector: Float64Array): void {
    this.substitute(vector, this.triangles.upper, this.triangles.lower);
  }

  private substitute(vector: Float64Array, forward: Float64Array, backward: Float64Array): void {
    const { order } = this.structure;
    gather(vector, order, 0, order.length, this.byStep, 0);
    this.sweepForward(forward);
    this.sweepBackward(backward);
    scatter(vector, order, 0, order.length, this.byStep, 0);
  }

  private sweepForward(factor: Float64Array): void {
    const { byStep, frontValues } = this;
    const { blockStart, borderStart, border, childCount } = this.structure;
    for (let block = 0, panel = 0; block < childCount.length; block++) {
      const pivots = blockStart[block + 1] - blockStart[block];
      // Boundary data and single loads leave most blocks at zero.
      if (!isZero(byStep, blockStart[block], blockStart[block + 1])) {
        substituteForward(factor, panel, pivots, frontValues, this.loadFront(block));
        this.storePivots(block);
        scatter(byStep, border, borderStart[block], borderStart[block + 1], frontValues, wholeStrips(pivots));
      }
      panel += panelSize(pivots, borderStart[block + 1] - borderStart[block]);
    }
  }

  private sweepBackward(factor: Float64Array): void {
    const { frontValues } = this;
    const { blockStart, borderStart, childCount } = this.structure;
    for (let block = childCount.length - 1, panel = factor.length; block >= 0; block--) {
      const pivots = blockStart[block + 1] - blockStart[block];
      panel -= panelSize(pivots, borderStart[block + 1] - borderStart[block]);
      substituteBackward(factor, panel, pivots, frontValues, this.loadFront(block));
      this.storePivots(block);
    }
  }

  /** Returns the number of rows, with the zeros that fill up strips. */
  private loadFront(block: number): number {
    const { byStep, frontValues } = this;
    const { blockStart, borderStart, border } = this.structure;
    let row = 0;
    for (let step = blockStart[block], end = blockStart[block + 1]; step < end; step++)
      frontValues[row++] = byStep[step];
    for (const end = wholeStrips(row); row < end; row++) frontValues[row] = 0;
    gather(byStep, border, borderStart[block], borderStart[block + 1], frontValues, row);
    row += borderStart[block + 1] - borderStart[block];
    for (const end = wholeStrips(row); row < end; row++) frontValues[row] = 0;
    return row;
  }

  private storePivots(block: number): void {
    const { byStep, frontValues } = this;
    const { blockStart } = this.structure;
    for (let step = blockStart[block], end = blockStart[block + 1], row = 0; step < end; step++) {
      byStep[step] = frontValues[row++];
    }
  }
}

function isZero(values: Float64Array, from: number, to: number): boolean {
  for (let at = from; at < to; at++) if (values[at] !== 0) return false;
  return true;
}

/** Copies the values at `indices[from]` up to `indices[to]` into `packed`, from `first` on. */
function gather(
  values: Float64Array,
  indices: Int32Array,
  from: number,
  to: number,
  packed: Float64Array,
  first: number,
): void {
  for (let at = from, place = first; at < to; at++) packed[place++] = values[indices[at]];
}

/** The way back from `gather`. */
function scatter(
  values: Float64Array,
  indices: Int32Array,
  from: number,
  to: number,
  packed: Float64Array,
  first: number,
): void {
  for (let at = from, place = first; at < to; at++) values[indices[at]] = packed[place++];
}

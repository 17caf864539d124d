import { MonomeshError } from "../errors.ts";
import { clearFront, eliminate, paddedSize } from "./dense.ts";
import type { SymmetricMatrix } from "./matrix.ts";
import { type Structure, triangleSize } from "./structure.ts";

/** Names a row for an error message. */
export type RowDescriber = (row: number) => string;

/** A pivot that has shrunk to this share of its diagonal entry is nothing but rounding. */
const SMALLEST_PIVOT = 8 * Number.EPSILON;

export function illConditioned(place: string): MonomeshError {
  return new MonomeshError(
    "ill-conditioned",
    `The linear system is too close to singular for double precision at ${place}. ` +
      "Look there for a nearly flat element, or an extreme contrast or anisotropy of the tensor.",
  );
}

/**
 * The entries of the Cholesky factor, block after block and row after row: a lower triangle for the block's own rows,
 * then a full row for each step of its border.
 */
export function computeFactor(matrix: SymmetricMatrix, structure: Structure, describeRow: RowDescriber): Float64Array {
  const elimination = new Elimination(matrix, structure, describeRow);
  for (let block = 0; block < structure.childCount.length; block++) elimination.eliminateBlock(block);
  return elimination.factor;
}

/** The multifrontal method (Duff & Reid): each block is eliminated in a dense front that sums its children's updates. */
class Elimination {
  readonly factor: Float64Array;
  private factorEnd = 0;
  private readonly matrix: SymmetricMatrix;
  private readonly structure: Structure;
  private readonly describeRow: RowDescriber;
  private readonly front: Float64Array;
  /** The row of the current front that each of its steps has. */
  private readonly frontRowOf: Int32Array;
  private readonly childRows: Int32Array;
  /** The blocks whose parent is still to come, and the lower triangles of their updates. */
  private readonly waiting: Int32Array;
  private waitingCount = 0;
  private readonly updates: Float64Array;
  private updatesEnd = 0;

  constructor(matrix: SymmetricMatrix, structure: Structure, describeRow: RowDescriber) {
    this.matrix = matrix;
    this.structure = structure;
    this.describeRow = describeRow;
    this.factor = new Float64Array(structure.entries);
    this.front = new Float64Array(paddedSize(structure.largestFront) ** 2);
    this.frontRowOf = new Int32Array(structure.order.length);
    this.childRows = new Int32Array(structure.largestFront);
    this.waiting = new Int32Array(structure.childCount.length);
    this.updates = new Float64Array(structure.largestStack);
  }

  eliminateBlock(block: number): void {
    const { blockStart, borderStart, border, childCount } = this.structure;
    const { front, frontRowOf } = this;
    const first = blockStart[block];
    const pivots = blockStart[block + 1] - first;
    let rows = 0;
    for (; rows < pivots; rows++) frontRowOf[first + rows] = rows;
    for (let at = borderStart[block]; at < borderStart[block + 1]; at++) frontRowOf[border[at]] = rows++;

    const size = paddedSize(rows);
    clearFront(front, size);
    this.addMatrixColumns(first, pivots, size);
    for (let left = childCount[block]; left > 0; left--) this.addUpdate(this.waiting[--this.waitingCount], size);
    eliminate(front, size, pivots);
    this.checkPivots(first, pivots, size);
    this.store(rows, pivots, size);
    this.waiting[this.waitingCount++] = block;
  }

  private addMatrixColumns(first: number, pivots: number, size: number): void {
    const { start, neighbours, diagonal, offDiagonal } = this.matrix;
    const { order, stepOf } = this.structure;
    const { front, frontRowOf } = this;
    for (let column = 0; column < pivots; column++) {
      const vertex = order[first + column];
      front[column * size + column] = diagonal[vertex];
      for (let at = start[vertex]; at < start[vertex + 1]; at++) {
        const step = stepOf[neighbours[at]];
        if (step > first + column) front[frontRowOf[step] * size + column] += offDiagonal[at];
      }
    }
  }

  private addUpdate(child: number, size: number): void {
    const { borderStart, border } = this.structure;
    const { front, frontRowOf, childRows, updates } = this;
    const rows = borderStart[child + 1] - borderStart[child];
    this.updatesEnd -= triangleSize(rows);
    let at = this.updatesEnd;
    for (let row = 0; row < rows; row++) {
      childRows[row] = frontRowOf[border[borderStart[child] + row]];
      const rowStart = childRows[row] * size;
      for (let column = 0; column <= row; column++) front[rowStart + childRows[column]] += updates[at++];
    }
  }

  private checkPivots(first: number, pivots: number, size: number): void {
    for (let column = 0; column < pivots; column++) {
      const row = this.structure.order[first + column];
      const root = this.front[column * size + column];
      if (root > 0 && root * root > SMALLEST_PIVOT * this.matrix.diagonal[row]) continue;
      throw illConditioned(this.describeRow(row));
    }
  }

  /** Moves the finished columns to the factor, and the Schur complement to the stack of updates. */
  private store(rows: number, pivots: number, size: number): void {
    const { front, factor, updates } = this;
    let { factorEnd, updatesEnd } = this;
    for (let row = 0; row < rows; row++) {
      let at = row * size;
      for (const end = at + Math.min(row + 1, pivots); at < end; at++) factor[factorEnd++] = front[at];
      for (const diagonal = row * size + row; at <= diagonal; at++) updates[updatesEnd++] = front[at];
    }
    this.factorEnd = factorEnd;
    this.updatesEnd = updatesEnd;
  }
}

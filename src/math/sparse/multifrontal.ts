import { MonomeshError } from "../../base/errors.ts";
import { Front } from "./front.ts";
import type { SymmetricMatrix } from "./matrix.ts";
import { STRIP, triangleSize, wholeStrips } from "./strips.ts";
import type { Structure } from "./structure.ts";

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

/** The entries of the Cholesky factor, as a panel of strips for each block, with reciprocals on the diagonal. */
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
  private readonly front: Front;
  /** The row of the current front that each of its steps has. */
  private readonly frontRowOf: Int32Array;
  private readonly childRows: Int32Array;
  /** The blocks whose parent is still to come. */
  private readonly waiting: Int32Array;
  private waitingCount = 0;

  constructor(matrix: SymmetricMatrix, structure: Structure, describeRow: RowDescriber) {
    this.matrix = matrix;
    this.structure = structure;
    this.describeRow = describeRow;
    this.factor = new Float64Array(structure.entries);
    this.front = new Front(structure.largestFront, structure.largestPanel, structure.largestStack);
    this.frontRowOf = new Int32Array(structure.order.length);
    this.childRows = new Int32Array(structure.largestFront);
    this.waiting = new Int32Array(structure.childCount.length);
  }

  eliminateBlock(block: number): void {
    const { blockStart, borderStart, border, childCount } = this.structure;
    const { frontRowOf } = this;
    const first = blockStart[block];
    const pivots = blockStart[block + 1] - first;
    for (let row = 0; row < pivots; row++) frontRowOf[first + row] = row;
    for (let at = borderStart[block], row = wholeStrips(pivots); at < borderStart[block + 1]; at++) {
      frontRowOf[border[at]] = row++;
    }

    this.addMatrixColumns(first, pivots);
    for (let left = childCount[block]; left > 0; left--) this.addUpdate(this.waiting[--this.waitingCount]);
    const panel = this.front.eliminate(pivots, borderStart[block + 1] - borderStart[block]);
    this.checkPivots(panel, first, pivots);
    this.factor.set(panel, this.factorEnd);
    this.factorEnd += panel.length;
    this.waiting[this.waitingCount++] = block;
  }

  private addMatrixColumns(first: number, pivots: number): void {
    const { start, neighbours, diagonal, offDiagonal } = this.matrix;
    const { order, stepOf } = this.structure;
    const { front, frontRowOf } = this;
    for (let column = 0; column < pivots; column++) {
      const vertex = order[first + column];
      front.add(column, column, diagonal[vertex]);
      for (let at = start[vertex], end = start[vertex + 1]; at < end; at++) {
        const step = stepOf[neighbours[at]];
        if (step > first + column) front.add(frontRowOf[step], column, offDiagonal[at]);
      }
    }
  }

  private addUpdate(child: number): void {
    const { borderStart, border } = this.structure;
    const { frontRowOf, childRows } = this;
    const rows = borderStart[child + 1] - borderStart[child];
    for (let row = 0; row < rows; row++) childRows[row] = frontRowOf[border[borderStart[child] + row]];
    // The rows that fill up the last strip are zeros, which may be added anywhere.
    for (let row = rows; row < wholeStrips(rows); row++) childRows[row] = 0;
    this.front.addUpdate(childRows, rows);
  }

  private checkPivots(panel: Float64Array, first: number, pivots: number): void {
    for (let column = 0; column < pivots; column++) {
      const row = this.structure.order[first + column];
      const within = column % STRIP;
      const root = 1 / panel[triangleSize(column - within) + STRIP * column + within];
      if (root > 0 && root * root > SMALLEST_PIVOT * this.matrix.diagonal[row]) continue;
      throw illConditioned(this.describeRow(row));
    }
  }
}

import { MonomeshError } from "../../base/errors.ts";
import { createFronts, eliminate, type Front } from "./front.ts";
import { rowScale, type SparseMatrix } from "./matrix.ts";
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
      "Look there for a nearly flat element, an extreme contrast or anisotropy of the tensor, or flow that swamps diffusion.",
  );
}

/** L and U', each as a panel of strips for each block, with reciprocals on the diagonal. One array if they are equal. */
export interface Triangles {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

export function computeFactor(matrix: SparseMatrix, structure: Structure, describeRow: RowDescriber): Triangles {
  const elimination = new Elimination(matrix, structure, describeRow);
  for (let block = 0; block < structure.childCount.length; block++) elimination.eliminateBlock(block);
  return { lower: elimination.lower, upper: elimination.upper };
}

/** The multifrontal method (Duff & Reid): each block is eliminated in a dense front that sums its children's updates. */
class Elimination {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  private factorEnd = 0;
  private readonly matrix: SparseMatrix;
  private readonly structure: Structure;
  private readonly describeRow: RowDescriber;
  private readonly lowerFront: Front;
  private readonly upperFront: Front;
  /** The row of the current front that each of its steps has. */
  private readonly frontRowOf: Int32Array;
  private readonly childRows: Int32Array;
  /** The blocks whose parent is still to come. */
  private readonly waiting: Int32Array;
  private waitingCount = 0;

  constructor(matrix: SparseMatrix, structure: Structure, describeRow: RowDescriber) {
    this.matrix = matrix;
    this.structure = structure;
    this.describeRow = describeRow;
    this.lower = new Float64Array(structure.entries);
    this.upper = matrix.mirrored ? new Float64Array(structure.entries) : this.lower;
    const [lowerFront, upperFront = lowerFront] = createFronts(structure, matrix.mirrored ? 2 : 1);
    this.lowerFront = lowerFront;
    this.upperFront = upperFront;
    this.frontRowOf = new Int32Array(structure.order.length);
    this.childRows = new Int32Array(structure.largestFront);
    this.waiting = new Int32Array(structure.childCount.length);
  }

  eliminateBlock(block: number): void {
    const { blockStart, borderStart, border, childCount } = this.structure;
    const { frontRowOf, lowerFront, upperFront } = this;
    const { offDiagonal, mirrored } = this.matrix;
    const first = blockStart[block];
    const pivots = blockStart[block + 1] - first;
    for (let row = 0; row < pivots; row++) frontRowOf[first + row] = row;
    for (let at = borderStart[block], row = wholeStrips(pivots); at < borderStart[block + 1]; at++) {
      frontRowOf[border[at]] = row++;
    }

    this.addMatrixColumns(lowerFront, mirrored ?? offDiagonal, first, pivots);
    if (mirrored) this.addMatrixColumns(upperFront, offDiagonal, first, pivots);
    for (let left = childCount[block]; left > 0; left--) this.addUpdate(this.waiting[--this.waitingCount]);
    const borderRows = borderStart[block + 1] - borderStart[block];
    eliminate(lowerFront, upperFront, pivots, borderRows);
    const panel = lowerFront.panel(pivots, borderRows);
    this.checkPivots(panel, first, pivots);
    this.lower.set(panel, this.factorEnd);
    if (mirrored) this.upper.set(upperFront.panel(pivots, borderRows), this.factorEnd);
    this.factorEnd += panel.length;
    this.waiting[this.waitingCount++] = block;
  }

  private addMatrixColumns(front: Front, offDiagonal: Float64Array, first: number, pivots: number): void {
    const { start, neighbours, diagonal } = this.matrix;
    const { order, stepOf } = this.structure;
    const { frontRowOf } = this;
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
    this.lowerFront.addUpdate(childRows, rows);
    if (this.matrix.mirrored) this.upperFront.addUpdate(childRows, rows);
  }

  private checkPivots(panel: Float64Array, first: number, pivots: number): void {
    for (let column = 0; column < pivots; column++) {
      const row = this.structure.order[first + column];
      const within = column % STRIP;
      const root = 1 / panel[triangleSize(column - within) + STRIP * column + within];
      if (root > 0 && root * root > SMALLEST_PIVOT * rowScale(this.matrix, row)) continue;
      throw illConditioned(this.describeRow(row));
    }
  }
}

import { createKernels } from "./kernels.ts";
import { type Kernels, panelSize, STRIP, triangleSize, wholeStrips } from "./strips.ts";

const TILE_SIZE = STRIP * STRIP;

/**
 * The dense symmetric matrix in which a block is eliminated, and a stack for the updates that earlier blocks left.
 * The block's own rows come first, and those of its border start a new strip. What lands above the diagonal is ignored.
 */
export class Front {
  /** The panel, the front and the stack, in this order. */
  private readonly memory: Float64Array;
  private readonly kernels: Kernels;
  private readonly frontStart: number;
  private readonly width: number;
  private stackEnd: number;

  constructor(mostRows: number, largestPanel: number, largestStack: number) {
    this.width = mostRows;
    // The last strip of a panel is written in whole tiles.
    this.frontStart = largestPanel + TILE_SIZE;
    this.stackEnd = this.frontStart + mostRows * mostRows;
    this.kernels = createKernels(this.stackEnd + largestStack);
    this.memory = this.kernels.memory;
  }

  add(row: number, column: number, value: number): void {
    this.memory[this.rowStart(row) + STRIP * column] += value;
  }

  /** Takes the last update off the stack and adds it. `places` gives a row of the front for each row of its strips. */
  addUpdate(places: Int32Array, rows: number): void {
    const { memory } = this;
    this.stackEnd -= triangleSize(rows);
    let at = this.stackEnd;
    for (let row = 0; row < rows; row += STRIP) {
      const row0 = this.rowStart(places[row]);
      const row1 = this.rowStart(places[row + 1]);
      const row2 = this.rowStart(places[row + 2]);
      const row3 = this.rowStart(places[row + 3]);
      for (let column = 0, end = Math.min(row + STRIP, rows); column < end; column++) {
        // "| 0" spares the overflow checks on the indices.
        const offset = Math.imul(STRIP, places[column]);
        memory[(row0 + offset) | 0] += memory[at];
        memory[(row1 + offset) | 0] += memory[(at + 1) | 0];
        memory[(row2 + offset) | 0] += memory[(at + 2) | 0];
        memory[(row3 + offset) | 0] += memory[(at + 3) | 0];
        at = (at + STRIP) | 0;
      }
    }
  }

  /**
   * Empties the front. Returns the block's columns of the Cholesky factor, with reciprocals on the diagonal, and puts
   * the Schur complement on the stack. A pivot that is not positive leaves Infinity or NaN on the diagonal.
   */
  eliminate(pivots: number, borderRows: number): Float64Array {
    this.factorTriangle(pivots);
    this.eliminateBorder(pivots, borderRows);
    return this.memory.subarray(0, panelSize(pivots, borderRows));
  }

  private factorTriangle(pivots: number): void {
    const { solve, update } = this.kernels;
    for (let row = 0; row < pivots; row += STRIP) {
      const source = this.rowStart(row);
      const strip = triangleSize(row);
      const length = STRIP * row;
      const tile = strip + length;
      solve(source, strip, tile, 0);
      update(source + length, tile, tile + TILE_SIZE, strip, strip, tile);
      this.factorTile(tile, Math.min(pivots - row, STRIP));
    }
  }

  private factorTile(tile: number, pivots: number): void {
    const { memory } = this;
    for (let pivot = 0; pivot < pivots; pivot++) {
      const pivotColumn = tile + STRIP * pivot;
      const reciprocal = 1 / Math.sqrt(memory[pivotColumn + pivot]);
      memory[pivotColumn + pivot] = reciprocal;
      for (let row = pivot + 1; row < pivots; row++) {
        const value = memory[pivotColumn + row] * reciprocal;
        memory[pivotColumn + row] = value;
        for (let column = pivot + 1; column <= row; column++) {
          memory[tile + STRIP * column + row] -= value * memory[pivotColumn + column];
        }
      }
    }
  }

  private eliminateBorder(pivots: number, borderRows: number): void {
    const { solve, update } = this.kernels;
    const firstRow = wholeStrips(pivots);
    const firstStrip = triangleSize(pivots);
    const length = STRIP * pivots;
    for (let row = 0, strip = firstStrip; row < borderRows; row += STRIP, strip += length) {
      const source = this.rowStart(firstRow + row);
      const target = this.stackEnd;
      this.stackEnd += STRIP * (row + STRIP);
      solve(source, strip, strip + length, 0);
      update(source + STRIP * firstRow, target, this.stackEnd, firstStrip, strip, strip + length);
    }
  }

  /** Entry (i, j) is at `rowStart(i) + STRIP * j`. */
  private rowStart(row: number): number {
    return this.frontStart + (row & -STRIP) * this.width + (row & (STRIP - 1));
  }
}

import { createKernels } from "./kernels.ts";
import { type Kernels, panelSize, STRIP, triangleSize, wholeStrips } from "./strips.ts";
import type { Structure } from "./structure.ts";

const TILE_SIZE = STRIP * STRIP;

/** The last strip of a panel is written in whole tiles. */
function frontSize({ largestFront, largestPanel, largestStack }: Structure): number {
  return largestPanel + TILE_SIZE + largestFront ** 2 + largestStack;
}

/** One front for a symmetric matrix; for another, one for it and one for its transpose, in one memory. */
export function createFronts(structure: Structure, count: number): Front[] {
  const size = wholeStrips(frontSize(structure));
  const kernels = createKernels(count * size);
  return Array.from({ length: count }, (_: unknown, side: number): Front => new Front(kernels, side * size, structure));
}

/**
 * Empties the fronts into their panels, and puts the Schur complement on their stacks. The panels then have the block's
 * columns of L and of U', where A = L U, with reciprocals on the diagonal. If the two fronts are one, that is Cholesky's
 * method. A pivot that fails leaves Infinity or NaN on the diagonal.
 */
export function eliminate(lower: Front, upper: Front, pivots: number, borderRows: number): void {
  const isPair = lower !== upper;
  for (let row = 0; row < pivots; row += STRIP) {
    lower.solvePivotStrip(row, upper);
    if (isPair) upper.solvePivotStrip(row, lower);
    lower.updateTile(row, upper);
    if (isPair) upper.updateTile(row, lower);
    lower.factorTile(row, Math.min(pivots - row, STRIP), upper);
  }
  for (let row = 0; row < borderRows; row += STRIP) {
    lower.solveBorderStrip(row, pivots, upper);
    if (isPair) upper.solveBorderStrip(row, pivots, lower);
    lower.pushUpdate(row, pivots, upper);
    if (isPair) upper.pushUpdate(row, pivots, lower);
  }
}

/**
 * The lower triangle of the dense matrix in which a block is eliminated, and a stack for the updates that earlier blocks left.
 * The block's own rows come first, and those of its border start a new strip. What lands above the diagonal is ignored.
 * `other` is always the front of the transpose.
 */
export class Front {
  /** The panel, the front and the stack, in this order. */
  private readonly memory: Float64Array;
  private readonly kernels: Kernels;
  private readonly panelStart: number;
  private readonly frontStart: number;
  private readonly width: number;
  private stackEnd: number;

  constructor(kernels: Kernels, start: number, { largestFront, largestPanel }: Structure) {
    this.width = largestFront;
    this.panelStart = start;
    this.frontStart = start + largestPanel + TILE_SIZE;
    this.stackEnd = this.frontStart + largestFront * largestFront;
    this.kernels = kernels;
    this.memory = kernels.memory;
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

  panel(pivots: number, borderRows: number): Float64Array {
    return this.memory.subarray(this.panelStart, this.panelStart + panelSize(pivots, borderRows));
  }

  solvePivotStrip(row: number, other: Front): void {
    const strip = this.pivotStrip(row);
    this.kernels.solve(this.rowStart(row), strip, strip + STRIP * row, other.panelStart);
  }

  updateTile(row: number, other: Front): void {
    const strip = this.pivotStrip(row);
    const tile = strip + STRIP * row;
    this.kernels.update(this.rowStart(row) + STRIP * row, tile, tile + TILE_SIZE, other.pivotStrip(row), strip, tile);
  }

  /** Factors the tiles of both fronts. Each takes the root of a pivot's size, and U its sign. */
  factorTile(firstRow: number, pivots: number, other: Front): void {
    const { memory } = this;
    const isPair = other !== this;
    const tile = this.pivotStrip(firstRow) + STRIP * firstRow;
    const across = other.panelStart - this.panelStart;
    for (let pivot = 0; pivot < pivots; pivot++) {
      const lower = tile + STRIP * pivot;
      const upper = lower + across;
      const sign = isPair ? Math.sign(memory[lower + pivot]) : 1;
      const reciprocal = 1 / Math.sqrt(sign * memory[lower + pivot]);
      memory[lower + pivot] = reciprocal;
      memory[upper + pivot] = sign * reciprocal;
      for (let row = pivot + 1; row < pivots; row++) {
        memory[lower + row] *= sign * reciprocal;
        if (isPair) memory[upper + row] *= reciprocal;
        for (let column = pivot + 1; column <= row; column++) {
          const at = tile + STRIP * column + row;
          memory[at] -= memory[lower + row] * memory[upper + column];
          if (isPair) memory[at + across] -= memory[upper + row] * memory[lower + column];
        }
      }
    }
  }

  solveBorderStrip(row: number, pivots: number, other: Front): void {
    const strip = this.pivotStrip(pivots) + row * pivots;
    this.kernels.solve(this.rowStart(wholeStrips(pivots) + row), strip, strip + STRIP * pivots, other.panelStart);
  }

  pushUpdate(row: number, pivots: number, other: Front): void {
    const firstRow = wholeStrips(pivots);
    const source = this.rowStart(firstRow + row) + STRIP * firstRow;
    const strip = this.pivotStrip(pivots) + row * pivots;
    const target = this.stackEnd;
    this.stackEnd += STRIP * (row + STRIP);
    this.kernels.update(source, target, this.stackEnd, other.pivotStrip(pivots), strip, strip + STRIP * pivots);
  }

  /** Where the panel's strip starts that follows this many of the block's own rows. */
  private pivotStrip(rows: number): number {
    return this.panelStart + triangleSize(rows);
  }

  /** Entry (i, j) is at `rowStart(i) + STRIP * j`. */
  private rowStart(row: number): number {
    return this.frontStart + (row & -STRIP) * this.width + (row & (STRIP - 1));
  }
}

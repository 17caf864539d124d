import type { DiffusionMatrix } from "../matrix.ts";

/** Gauss-Seidel sweeps. The sweep back is the transpose of the sweep forward, so a cycle between them is symmetric. */
export class Smoother {
  private readonly matrix: DiffusionMatrix;
  /** By row, where its entries right of the diagonal begin. */
  private readonly upperStart: Int32Array;

  /** Moves the entries left of the diagonal to the front of each row of `matrix`. */
  constructor(matrix: DiffusionMatrix) {
    const { start, neighbours, offDiagonal } = matrix;
    this.matrix = matrix;
    this.upperStart = start.slice(0, -1);
    for (let row = 0; row < this.upperStart.length; row++) {
      for (let at = start[row]; at < start[row + 1]; at++) {
        const column = neighbours[at];
        if (column > row) continue;
        const entry = offDiagonal[at];
        const place = this.upperStart[row]++;
        neighbours[at] = neighbours[place];
        offDiagonal[at] = offDiagonal[place];
        neighbours[place] = column;
        offDiagonal[place] = entry;
      }
    }
  }

  /** Starts from zero, and writes the residuals that the sweep leaves. */
  sweepForward(loads: Float64Array, values: Float64Array, residuals: Float64Array): void {
    const { start, neighbours, offDiagonal, diagonal } = this.matrix;
    const { upperStart } = this;
    for (let row = 0; row < loads.length; row++) {
      let rest = loads[row];
      for (let at = start[row], end = upperStart[row]; at < end; at++) rest -= offDiagonal[at] * values[neighbours[at]];
      const value = rest / diagonal[row];
      values[row] = value;
      residuals[row] = 0;
      for (let at = start[row], end = upperStart[row]; at < end; at++)
        residuals[neighbours[at]] -= offDiagonal[at] * value;
    }
  }

  sweepBack(loads: Float64Array, values: Float64Array): void {
    const { start, neighbours, offDiagonal, diagonal } = this.matrix;
    for (let row = loads.length - 1; row >= 0; row--) {
      let rest = loads[row];
      for (let at = start[row], end = start[row + 1]; at < end; at++) rest -= offDiagonal[at] * values[neighbours[at]];
      values[row] = rest / diagonal[row];
    }
  }
}

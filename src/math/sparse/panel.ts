// Substitution with one block's columns of the factor. `values` has the block's own rows and then those of its border,
// each filled up to whole strips with zeros. In the loops, "| 0" spares the overflow checks on the indices.

import { STRIP, triangleSize, wholeStrips } from "./strips.ts";

/** Solves for the block's own rows, and takes their effect from the border. */
export function substituteForward(
  factor: Float64Array,
  panel: number,
  pivots: number,
  values: Float64Array,
  rows: number,
): void {
  let strip = panel;
  for (let row = 0; row < rows; row += STRIP) {
    const columns = Math.min(row, pivots);
    subtractProduct(factor, strip, columns, values, row);
    strip += STRIP * columns;
    if (row >= pivots) continue;
    solveTile(factor, strip, values, row);
    strip += STRIP * STRIP;
  }
}

/** Solves for the block's own rows with the transposed factor, given the solution on the border. */
export function substituteBackward(
  factor: Float64Array,
  panel: number,
  pivots: number,
  values: Float64Array,
  rows: number,
): void {
  let strip = panel + triangleSize(pivots) + pivots * (rows - wholeStrips(pivots));
  for (let row = rows - STRIP; row >= 0; row -= STRIP) {
    if (row < pivots) {
      strip -= STRIP * STRIP;
      solveTransposedTile(factor, strip, values, row);
    }
    const columns = Math.min(row, pivots);
    strip -= STRIP * columns;
    subtractTransposedProduct(factor, strip, columns, values, row);
  }
}

function subtractProduct(
  factor: Float64Array,
  strip: number,
  columns: number,
  values: Float64Array,
  row: number,
): void {
  let value0 = values[row];
  let value1 = values[row + 1];
  let value2 = values[row + 2];
  let value3 = values[row + 3];
  for (let column = 0, at = strip | 0; column < columns; column++, at = (at + 4) | 0) {
    const known = values[column];
    value0 -= factor[at] * known;
    value1 -= factor[(at + 1) | 0] * known;
    value2 -= factor[(at + 2) | 0] * known;
    value3 -= factor[(at + 3) | 0] * known;
  }
  values[row] = value0;
  values[row + 1] = value1;
  values[row + 2] = value2;
  values[row + 3] = value3;
}

function subtractTransposedProduct(
  factor: Float64Array,
  strip: number,
  columns: number,
  values: Float64Array,
  row: number,
): void {
  const known0 = values[row];
  const known1 = values[row + 1];
  const known2 = values[row + 2];
  const known3 = values[row + 3];
  // The strips come last to first. So do the columns, as memory is read faster in one direction.
  for (let column = columns - 1, at = (strip + STRIP * column) | 0; column >= 0; column--, at = (at - 4) | 0) {
    const upper = factor[at] * known0 + factor[(at + 1) | 0] * known1;
    values[column] -= upper + (factor[(at + 2) | 0] * known2 + factor[(at + 3) | 0] * known3);
  }
}

// Entry (i, j) of a tile is at 4 j + i, and its diagonal holds reciprocals.

function solveTile(factor: Float64Array, tile: number, values: Float64Array, row: number): void {
  const x0 = values[row] * factor[tile];
  const x1 = (values[row + 1] - factor[tile + 1] * x0) * factor[tile + 5];
  const x2 = (values[row + 2] - factor[tile + 2] * x0 - factor[tile + 6] * x1) * factor[tile + 10];
  const x3 = values[row + 3] - factor[tile + 3] * x0 - factor[tile + 7] * x1 - factor[tile + 11] * x2;
  values[row] = x0;
  values[row + 1] = x1;
  values[row + 2] = x2;
  values[row + 3] = x3 * factor[tile + 15];
}

function solveTransposedTile(factor: Float64Array, tile: number, values: Float64Array, row: number): void {
  const x3 = values[row + 3] * factor[tile + 15];
  const x2 = (values[row + 2] - factor[tile + 11] * x3) * factor[tile + 10];
  const x1 = (values[row + 1] - factor[tile + 7] * x3 - factor[tile + 6] * x2) * factor[tile + 5];
  const x0 = values[row] - factor[tile + 3] * x3 - factor[tile + 2] * x2 - factor[tile + 1] * x1;
  values[row] = x0 * factor[tile];
  values[row + 1] = x1;
  values[row + 2] = x2;
  values[row + 3] = x3;
}

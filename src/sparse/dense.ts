// Dense work on a front: a square matrix stored by rows, of which only the lower triangle counts. Its size is padded
// with zeros to whole tiles, so that the kernel needs no code for remainders.

const TILE = 4;

export function paddedSize(rows: number): number {
  return (rows + TILE - 1) & -TILE;
}

/** Zeroes the tiles on and below the diagonal. */
export function clearFront(front: Float64Array, size: number): void {
  for (let row = 0; row < size; row++) {
    for (let at = row * size, end = at + paddedSize(row + 1); at < end; at++) front[at] = 0;
  }
}

/**
 * Turns the first `pivots` columns into those of the Cholesky factor, and the rest into the Schur complement.
 * A pivot that is not positive leaves a zero or NaN on the diagonal.
 */
export function eliminate(front: Float64Array, size: number, pivots: number): void {
  for (let row = 0; row < size; row += TILE) {
    for (let column = 0; column <= row; column += TILE) {
      if (column > 0) subtractProducts(front, size, row, column, Math.min(column, pivots));
      if (column >= pivots) continue;
      if (column < row && column + TILE <= pivots) solveTile(front, size, row, column);
      else finishTile(front, size, row, column, pivots);
    }
  }
}

/** Eliminates a tile's own pivot columns within the tile. */
function finishTile(front: Float64Array, size: number, firstRow: number, firstColumn: number, pivots: number): void {
  for (let row = firstRow; row < firstRow + TILE; row++) {
    const lastColumn = Math.min(row, firstColumn + TILE - 1);
    for (let column = firstColumn; column <= lastColumn; column++) {
      let value = front[row * size + column];
      for (let inner = firstColumn, end = Math.min(column, pivots); inner < end; inner++) {
        value -= front[row * size + inner] * front[column * size + inner];
      }
      if (column < pivots) value = column === row ? Math.sqrt(value) : value / front[column * size + column];
      front[row * size + column] = value;
    }
  }
}

/** `finishTile` unrolled for its usual case: below the diagonal, with four pivot columns. */
function solveTile(front: Float64Array, size: number, firstRow: number, firstColumn: number): void {
  const pivot0 = firstColumn * size + firstColumn;
  const pivot1 = pivot0 + size;
  const pivot2 = pivot1 + size;
  const pivot3 = pivot2 + size;
  for (let at = firstRow * size + firstColumn, end = at + TILE * size; at < end; at += size) {
    const x0 = front[at] / front[pivot0];
    const x1 = (front[at + 1] - x0 * front[pivot1]) / front[pivot1 + 1];
    const x2 = (front[at + 2] - x0 * front[pivot2] - x1 * front[pivot2 + 1]) / front[pivot2 + 2];
    const x3 = front[at + 3] - x0 * front[pivot3] - x1 * front[pivot3 + 1] - x2 * front[pivot3 + 2];
    front[at] = x0;
    front[at + 1] = x1;
    front[at + 2] = x2;
    front[at + 3] = x3 / front[pivot3 + 3];
  }
}

/**
 * Takes from each entry (i, j) of a tile the dot product of the first `depth` entries of rows i and j. Nearly all the
 * arithmetic happens here: sixteen running sums give sixteen products for eight loads.
 */
function subtractProducts(front: Float64Array, size: number, row: number, column: number, depth: number): void {
  const left = row * size;
  const right = column * size;
  // biome-ignore format: laid out like the tile
  let sum00 = 0, sum01 = 0, sum02 = 0, sum03 = 0,
      sum10 = 0, sum11 = 0, sum12 = 0, sum13 = 0,
      sum20 = 0, sum21 = 0, sum22 = 0, sum23 = 0,
      sum30 = 0, sum31 = 0, sum32 = 0, sum33 = 0;
  for (let inner = 0; inner < depth; inner++) {
    // "| 0" spares the overflow checks on the indices.
    let at = (right + inner) | 0;
    const right0 = front[at];
    at = (at + size) | 0;
    const right1 = front[at];
    at = (at + size) | 0;
    const right2 = front[at];
    const right3 = front[(at + size) | 0];
    at = (left + inner) | 0;
    const left0 = front[at];
    sum00 += left0 * right0;
    sum01 += left0 * right1;
    sum02 += left0 * right2;
    sum03 += left0 * right3;
    at = (at + size) | 0;
    const left1 = front[at];
    sum10 += left1 * right0;
    sum11 += left1 * right1;
    sum12 += left1 * right2;
    sum13 += left1 * right3;
    at = (at + size) | 0;
    const left2 = front[at];
    sum20 += left2 * right0;
    sum21 += left2 * right1;
    sum22 += left2 * right2;
    sum23 += left2 * right3;
    const left3 = front[(at + size) | 0];
    sum30 += left3 * right0;
    sum31 += left3 * right1;
    sum32 += left3 * right2;
    sum33 += left3 * right3;
  }
  subtractFour(front, left + column, sum00, sum01, sum02, sum03);
  subtractFour(front, left + column + size, sum10, sum11, sum12, sum13);
  subtractFour(front, left + column + 2 * size, sum20, sum21, sum22, sum23);
  subtractFour(front, left + column + 3 * size, sum30, sum31, sum32, sum33);
}

function subtractFour(front: Float64Array, at: number, a: number, b: number, c: number, d: number): void {
  front[at] -= a;
  front[at + 1] -= b;
  front[at + 2] -= c;
  front[at + 3] -= d;
}

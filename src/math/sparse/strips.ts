// Dense matrices are stored in strips of four rows, each strip by columns, so that all work on them reads memory in
// order. Rows of zeros fill up the last strip, so that it needs no code for remainders.

/** The rows of a strip. As many of its columns make a tile. */
export const STRIP = 4;

export function wholeStrips(rows: number): number {
  return (rows + STRIP - 1) & -STRIP;
}

/** The entries of a lower triangle, each strip of which ends with the tile on the diagonal. */
export function triangleSize(rows: number): number {
  const padded = wholeStrips(rows);
  return (padded >> 1) * (padded + STRIP);
}

/** The entries of a block's columns in the factor: a triangle for its own rows, then strips for those of its border. */
export function panelSize(pivots: number, borderRows: number): number {
  return triangleSize(pivots) + pivots * wholeStrips(borderRows);
}

/**
 * Nearly all the arithmetic of a factorisation. Both kernels move tiles of one strip from `source` to `target`, until
 * they reach `targetEnd`, and leave zeros behind. All parameters are places in `memory`.
 */
export interface Kernels {
  readonly memory: Float64Array;
  /** Solves X L' = S, where S is the source and L the triangle at `right`, with reciprocals on its diagonal. */
  readonly solve: (source: number, target: number, targetEnd: number, right: number) => void;
  /** Subtracts A B', where A is the strip from `left` to `leftEnd`, and B the strips of that length from `right` on. */
  readonly update: (
    source: number,
    target: number,
    targetEnd: number,
    right: number,
    left: number,
    leftEnd: number,
  ) => void;
}

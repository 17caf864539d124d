/** An undirected graph. The neighbours of v are `neighbours[start[v]]` up to `neighbours[start[v + 1]]`. */
export interface Graph {
  readonly start: Int32Array;
  readonly neighbours: Int32Array;
}

/** A sparse symmetric matrix. Both triangles are stored, and entries that are listed twice add up. */
export interface SymmetricMatrix extends Graph {
  readonly diagonal: Float64Array;
  /** One for each of `neighbours`. */
  readonly offDiagonal: Float64Array;
}

/** An undirected graph. The neighbours of v are `neighbours[start[v]]` up to `neighbours[start[v + 1]]`. */
export interface Adjacency {
  readonly start: Int32Array;
  readonly neighbours: Int32Array;
}

/** A sparse symmetric matrix. Both triangles are stored, and entries that are listed twice add up. */
export interface SymmetricMatrix extends Adjacency {
  readonly diagonal: Float64Array;
  /** One for each of `neighbours`. */
  readonly offDiagonal: Float64Array;
}

/** A matrix whose pattern is symmetric, though its entries need not be. */
export interface SparseMatrix extends SymmetricMatrix {
  /** For each entry (i, j) of `offDiagonal`, the entry (j, i). Absent if the two are equal. */
  readonly mirrored?: Float64Array;
}

/** A matrix whose rows nearly sum to zero. At a high contrast, the diagonal is too coarse to hold those sums. */
export interface DiffusionMatrix extends SparseMatrix {
  readonly rowSums: Float64Array;
}

/** Solves with one matrix, for any number of right-hand sides. */
export interface Factor {
  /** The numbers that a solve reads, to which its time is proportional. */
  readonly work: number;
  /** What a solve leaves beyond rounding, as a share of the solution. */
  readonly error: number;
  /** Overwrites a right-hand side with the solution. */
  solve(vector: Float64Array): void;
  /** The same with the transpose of the matrix. */
  solveTransposed(vector: Float64Array): void;
}

/** Sums differences of neighbouring values, so that nothing large has to cancel. */
export function multiply(matrix: DiffusionMatrix, values: Float64Array, out: Float64Array): void {
  const { start, neighbours, offDiagonal, rowSums } = matrix;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    let outflow = rowSums[row] * value;
    for (let at = start[row], end = start[row + 1]; at < end; at++)
      outflow += offDiagonal[at] * (values[neighbours[at]] - value);
    out[row] = outflow;
  }
}

export function transposeOf(matrix: DiffusionMatrix): DiffusionMatrix {
  const { start, neighbours, diagonal, offDiagonal, mirrored } = matrix;
  if (mirrored === undefined) return matrix;
  const rowSums = matrix.rowSums.slice();
  for (let row = 0; row < rowSums.length; row++) {
    for (let at = start[row]; at < start[row + 1]; at++) rowSums[row] += mirrored[at] - offDiagonal[at];
  }
  return { start, neighbours, diagonal, offDiagonal: mirrored, mirrored: offDiagonal, rowSums };
}

/** The size of a row: its diagonal entry or, as flow can cancel that, its largest entry if the matrix is unsymmetric. */
export function rowScale({ start, diagonal, offDiagonal, mirrored }: SparseMatrix, row: number): number {
  let scale = Math.abs(diagonal[row]);
  if (mirrored) for (let at = start[row]; at < start[row + 1]; at++) scale = Math.max(scale, Math.abs(offDiagonal[at]));
  return scale;
}

/** The same matrix with each entry listed once. It reuses the arrays of `matrix`, which is spoilt. */
export function mergeRepeats({ start, neighbours, offDiagonal, diagonal, mirrored }: SparseMatrix): SparseMatrix {
  const placeOf = new Int32Array(diagonal.length).fill(-1);
  let tail = 0;
  for (let row = 0, at = 0; row < diagonal.length; row++) {
    for (const end = start[row + 1]; at < end; at++) {
      const column = neighbours[at];
      if (placeOf[column] >= start[row]) {
        offDiagonal[placeOf[column]] += offDiagonal[at];
        if (mirrored) mirrored[placeOf[column]] += mirrored[at];
      } else {
        if (mirrored) mirrored[tail] = mirrored[at];
        placeOf[column] = tail;
        neighbours[tail] = column;
        offDiagonal[tail++] = offDiagonal[at];
      }
    }
    start[row + 1] = tail;
  }
  const merged = { start, diagonal, neighbours: neighbours.slice(0, tail), offDiagonal: offDiagonal.slice(0, tail) };
  return mirrored ? { ...merged, mirrored: mirrored.slice(0, tail) } : merged;
}

export function inverseOf(permutation: Int32Array): Int32Array {
  const inverse = new Int32Array(permutation.length);
  for (let index = 0; index < permutation.length; index++) inverse[permutation[index]] = index;
  return inverse;
}

/** The graph on some of the vertices. `indexOf` gives their places in `vertices`, and is negative for those left out. */
export function subgraph(graph: Adjacency, vertices: Int32Array, indexOf: Int32Array): Adjacency {
  let capacity = 0;
  for (let index = 0; index < vertices.length; index++) {
    capacity += graph.start[vertices[index] + 1] - graph.start[vertices[index]];
  }
  const start = new Int32Array(vertices.length + 1);
  const neighbours = new Int32Array(capacity);
  let tail = 0;
  for (let index = 0; index < vertices.length; index++) {
    for (let at = graph.start[vertices[index]]; at < graph.start[vertices[index] + 1]; at++) {
      const neighbour = indexOf[graph.neighbours[at]];
      if (neighbour >= 0) neighbours[tail++] = neighbour;
    }
    start[index + 1] = tail;
  }
  return { start, neighbours };
}

/** By vertex, its connected component. They are numbered in the order of their first vertices. */
export function findComponents({ start, neighbours }: Adjacency): Int32Array {
  // A union-find forest whose links lead to lower vertices. Unlike a search, it reads the graph in order.
  const links = new Int32Array(start.length - 1);
  for (let vertex = 0; vertex < links.length; vertex++) {
    let root = vertex;
    links[vertex] = vertex;
    for (let at = start[vertex], end = start[vertex + 1]; at < end; at++) {
      if (neighbours[at] > vertex) continue;
      const other = findRoot(links, neighbours[at]);
      const lower = Math.min(root, other);
      links[Math.max(root, other)] = lower;
      root = lower;
    }
  }
  for (let vertex = 0, count = 0; vertex < links.length; vertex++) {
    links[vertex] = links[vertex] === vertex ? count++ : links[links[vertex]];
  }
  return links;
}

/** The root of a vertex in a union-find forest. Halves the way for later calls. */
export function findRoot(links: Int32Array, vertex: number): number {
  let root = vertex;
  while (links[root] !== root) {
    links[root] = links[links[root]];
    root = links[root];
  }
  return root;
}

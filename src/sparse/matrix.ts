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

/** The graph on some of the vertices. `indexOf` gives their places in `vertices`, and is negative for those left out. */
export function subgraph(graph: Graph, vertices: Int32Array, indexOf: Int32Array): Graph {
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

import { type Mesh, NONE, nextHalfEdge } from "monomesh/core";

/** The edges of a mesh, each once. */
export interface Edges {
  /** The three edges of each triangle, edge i opposite corner i. */
  readonly edgesOf: Int32Array;
  readonly midpoints: Float64Array;
}

/** Numbers the edges in the order in which the triangles first reach them. */
export function numberEdges({ coords, triangles }: Mesh, twins: Int32Array): Edges {
  let boundaryEdges = 0;
  for (let halfEdge = 0; halfEdge < twins.length; halfEdge++) if (twins[halfEdge] === NONE) boundaryEdges++;
  const edgesOf = new Int32Array(triangles.length);
  const midpoints = new Float64Array(triangles.length + boundaryEdges);
  for (let halfEdge = 0, edge = 0; halfEdge < triangles.length; halfEdge++) {
    const twin = twins[halfEdge];
    if (twin !== NONE && twin < halfEdge) continue;
    const from = triangles[halfEdge];
    const to = triangles[nextHalfEdge(halfEdge)];
    midpoints[2 * edge] = (coords[2 * from] + coords[2 * to]) / 2;
    midpoints[2 * edge + 1] = (coords[2 * from + 1] + coords[2 * to + 1]) / 2;
    edgesOf[oppositeCorner(halfEdge)] = edge;
    if (twin !== NONE) edgesOf[oppositeCorner(twin)] = edge;
    edge++;
  }
  return { edgesOf, midpoints };
}

function oppositeCorner(halfEdge: number): number {
  return nextHalfEdge(nextHalfEdge(halfEdge));
}

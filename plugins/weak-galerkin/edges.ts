import { type BoundaryCondition, HalfEdgeIndex, type Mesh, type Model, NONE, nextHalfEdge } from "monomesh/core";

/** The edges of a mesh, each once. */
export interface Edges {
  /** The three edges of each triangle, edge i opposite corner i. */
  readonly edgesOf: Int32Array;
  readonly midpoints: Float64Array;
  /** The condition on each edge of the boundary. An edge inside the domain has none, even if it is labelled. */
  readonly boundary: ReadonlyMap<number, BoundaryCondition>;
}

/** Numbers the edges in the order in which the triangles first reach them. */
export function numberEdges({ coords, triangles, lines }: Mesh, model: Model): Edges {
  const index = new HalfEdgeIndex(triangles, coords.length / 2);
  const twins = index.twins();
  const edgesOf = new Int32Array(triangles.length);
  const boundary = new Map<number, BoundaryCondition>();
  const oppositeCorner = (halfEdge: number): number => nextHalfEdge(nextHalfEdge(halfEdge));

  let count = 0;
  for (let halfEdge = 0; halfEdge < triangles.length; halfEdge++) {
    const twin = twins[halfEdge];
    if (twin === NONE) boundary.set(count, model.defaultBoundary);
    edgesOf[oppositeCorner(halfEdge)] = twin === NONE || twin > halfEdge ? count++ : edgesOf[oppositeCorner(twin)];
  }

  const midpoints = new Float64Array(2 * count);
  for (let halfEdge = 0; halfEdge < triangles.length; halfEdge++) {
    const edge = edgesOf[oppositeCorner(halfEdge)];
    const from = triangles[halfEdge];
    const to = triangles[nextHalfEdge(halfEdge)];
    midpoints[2 * edge] = (coords[2 * from] + coords[2 * to]) / 2;
    midpoints[2 * edge + 1] = (coords[2 * from + 1] + coords[2 * to + 1]) / 2;
  }

  for (let line = 0; line < lines.labelOf.length; line++) {
    const halfEdge = index.findEdge(lines.vertices[2 * line], lines.vertices[2 * line + 1]);
    if (halfEdge === NONE || twins[halfEdge] !== NONE) continue;
    boundary.set(edgesOf[oppositeCorner(halfEdge)], model.boundary[lines.labelOf[line]]);
  }
  return { edgesOf, midpoints, boundary };
}

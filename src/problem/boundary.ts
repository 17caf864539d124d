import { HalfEdgeIndex, NONE, previousHalfEdge } from "../mesh/half-edges.ts";
import { type Mesh, vertexCount } from "../mesh/mesh.ts";
import type { BoundaryCondition, Model } from "./model.ts";

export interface Boundary {
  /** For each half-edge, the one that runs the other way, or `NONE` on the boundary. */
  readonly twins: Int32Array;
  /** At 3 t + i, the condition on edge i of triangle t. An edge inside the domain has none, even if it is labelled. */
  readonly conditions: ReadonlyMap<number, BoundaryCondition>;
}

/** Finds the edges of the boundary and the model's condition on each. */
export function findBoundary(mesh: Mesh, model: Model): Boundary {
  const { triangles, lines } = mesh;
  const index = new HalfEdgeIndex(triangles, vertexCount(mesh));
  const twins = index.twins();
  const conditions = new Map<number, BoundaryCondition>();
  for (let halfEdge = 0; halfEdge < twins.length; halfEdge++) {
    if (twins[halfEdge] === NONE) conditions.set(previousHalfEdge(halfEdge), model.defaultBoundary);
  }
  for (let line = 0; line < lines.labelOf.length; line++) {
    const halfEdge = index.findEdge(lines.vertices[2 * line], lines.vertices[2 * line + 1]);
    if (halfEdge === NONE || twins[halfEdge] !== NONE) continue;
    conditions.set(previousHalfEdge(halfEdge), model.boundary[lines.labelOf[line]]);
  }
  return { twins, conditions };
}

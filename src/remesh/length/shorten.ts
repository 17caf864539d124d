import { LENGTH_ROUNDING, squaredSpan } from "../../mesh/edge-lengths.ts";
import { NONE, nextHalfEdge, previousHalfEdge, triangleOf } from "../../mesh/half-edges.ts";
import type { EditableMesh } from "../editable/editable-mesh.ts";
import { splitEdge } from "../editable/edits.ts";
import type { Workspace } from "../workspace.ts";

function squaredLength(mesh: EditableMesh, halfEdge: number): number {
  return squaredSpan(mesh.coords, 2, mesh.triangles[halfEdge], mesh.destination(halfEdge));
}

function isLongestSide(mesh: EditableMesh, halfEdge: number): boolean {
  if (halfEdge === NONE) return true;
  const others = Math.max(squaredLength(mesh, nextHalfEdge(halfEdge)), squaredLength(mesh, previousHalfEdge(halfEdge)));
  return squaredLength(mesh, halfEdge) >= others;
}

/**
 * Halves the edges over `maxEdge`, and keeps later edits from making any. An edge waits until it is the longest of both
 * its triangles: then all new ones are shorter, and the halving ends even next to an edge that cannot be split.
 */
export function shortenEdges({ mesh, settings: { maxEdge, maxElements } }: Workspace): void {
  if (maxEdge === undefined) return;
  const allowed = (LENGTH_ROUNDING * maxEdge) ** 2;
  mesh.squaredMaxEdge = Number.POSITIVE_INFINITY;
  for (let before = NONE; mesh.elements > before; ) {
    before = mesh.elements;
    for (let halfEdge = 0; halfEdge < 3 * mesh.triangleSlots && mesh.elements + 2 <= maxElements; halfEdge++) {
      if (!mesh.isAlive(triangleOf(halfEdge)) || squaredLength(mesh, halfEdge) <= allowed) continue;
      if (isLongestSide(mesh, halfEdge) && isLongestSide(mesh, mesh.twins[halfEdge])) splitEdge(mesh, halfEdge, 0.5);
    }
  }
  mesh.squaredMaxEdge = maxEdge * maxEdge;
}

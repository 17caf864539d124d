import { IntList, IntSet } from "../../base/lists.ts";
import { NONE, previousHalfEdge } from "../../mesh/half-edges.ts";
import { compact } from "../editable/compact.ts";
import { type EditableMesh, FIXED } from "../editable/editable-mesh.ts";
import { collapse } from "../editable/edits.ts";
import type { Workspace } from "../workspace.ts";
import { legaliseRing, legaliseTriangle } from "./delaunay.ts";

/** Removes a vertex by the first collapse that is allowed, and returns the one it was merged into, or `NONE`. */
function remove(mesh: EditableMesh, vertex: number, spokes: IntList): number {
  mesh.ring(vertex, spokes);
  for (let index = 0; index < spokes.length; index++) {
    const kept = collapse(mesh, spokes.items[index], false);
    if (kept !== NONE) return kept;
  }
  return collapse(mesh, previousHalfEdge(spokes.items[spokes.length - 1]), true);
}

function measureAndLegalise({ mesh, assessor }: Workspace): void {
  for (let triangle = 0; triangle < mesh.triangleSlots; triangle++) assessor.measure(triangle);
  for (let triangle = 0; triangle < mesh.triangleSlots; triangle++) legaliseTriangle(mesh, triangle);
}

/** Leaves the metric Delaunay triangulation of the fixed vertices, which gives sharp corners the most room. */
export async function strip(workspace: Workspace): Promise<void> {
  const { mesh, watch } = workspace;
  const spokes = new IntList();
  const grown = new IntSet();
  measureAndLegalise(workspace);
  for (let before = Number.POSITIVE_INFINITY; mesh.elements < before; compact(mesh)) {
    if (!(await watch.proceed({ phase: "adapt", elements: mesh.elements }))) return;
    before = mesh.elements;
    grown.clear();
    for (let vertex = 0; vertex < mesh.vertexSlots; vertex++) {
      // Sparing a vertex that has just grown keeps one from swallowing the mesh, at quadratic cost.
      if (mesh.constraint[vertex] === FIXED || mesh.leaving[vertex] === NONE || grown.has(vertex)) continue;
      const kept = remove(mesh, vertex, spokes);
      if (kept === NONE) continue;
      mesh.rings(kept, spokes);
      for (let index = 0; index < spokes.length; index++) grown.add(mesh.destination(spokes.items[index]));
      grown.add(kept);
      legaliseRing(mesh, spokes, false);
    }
  }
  measureAndLegalise(workspace);
  measureAndLegalise(workspace);
}

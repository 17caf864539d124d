import { LENGTH_ROUNDING, squaredSpan } from "../../mesh/edge-lengths.ts";
import type { EditableVolume } from "./editable/editable-volume.ts";
import type { VolumeWorkspace } from "./workspace.ts";

function squaredLength({ coords, edges }: EditableVolume, edge: number): number {
  return squaredSpan(coords, 3, edges.ends[2 * edge], edges.ends[2 * edge + 1]);
}

function isLongestOfOpenCells({ mesh, cavity }: VolumeWorkspace, squared: number): boolean {
  for (const cell of cavity.cells.values()) {
    for (let at = 6 * cell; at < 6 * cell + 6; at++) if (squaredLength(mesh, mesh.edgesOf[at]) > squared) return false;
  }
  return true;
}

/** Halves the edges over `maxEdge`, the longest first as in the plane, and keeps later edits from making any. */
export function shortenEdges(workspace: VolumeWorkspace): void {
  const { mesh, cavity, edits, settings } = workspace;
  const { maxEdge, maxElements } = settings;
  if (maxEdge === undefined) return;
  const { edges } = mesh;
  const allowed = (LENGTH_ROUNDING * maxEdge) ** 2;
  mesh.squaredMaxEdge = Number.POSITIVE_INFINITY;
  for (let before = -1; edits.splits > before; ) {
    before = edits.splits;
    for (let edge = 0; edge < edges.slots; edge++) {
      const squared = edges.uses[edge] > 0 ? squaredLength(mesh, edge) : 0;
      if (squared <= allowed || !cavity.open(edges.ends[2 * edge], edges.ends[2 * edge + 1])) continue;
      if (mesh.elements + cavity.cells.length > maxElements || !isLongestOfOpenCells(workspace, squared)) continue;
      const middle = cavity.addMiddle();
      cavity.limit = Number.MAX_VALUE;
      if (cavity.fits(middle)) {
        cavity.fill(middle);
        mesh.commit();
        edits.splits++;
      } else mesh.undo();
    }
  }
  mesh.squaredMaxEdge = maxEdge * maxEdge;
}

/** The longest edge that lies on a surface or a line, all of which `lockBoundary` keeps. */
export function longestKeptEdge({ mesh, cavity }: VolumeWorkspace): number {
  const { edges } = mesh;
  let longest = 0;
  for (let edge = 0; edge < edges.slots; edge++) {
    const squared = edges.uses[edge] > 0 ? squaredLength(mesh, edge) : 0;
    if (squared > longest && !cavity.open(edges.ends[2 * edge], edges.ends[2 * edge + 1])) longest = squared;
  }
  return Math.sqrt(longest);
}

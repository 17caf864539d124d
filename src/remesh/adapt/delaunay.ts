import { IntList } from "../../base/lists.ts";
import { NONE, nextHalfEdge, previousHalfEdge, triangleOf } from "../../mesh/half-edges.ts";
import type { EditableMesh } from "../editable/editable-mesh.ts";
import { flip } from "../editable/edits.ts";

/** The sum of the two cotangents must be this far below zero, so that cocircular points do not flip for ever. */
const HYSTERESIS = 1e-3;
/** Under a varying metric flips can go round in circles, so each queued edge pays for a limited number. */
const FLIPS_PER_EDGE = 64;

const pending = new IntList();

/** Flips the pending edges, and those that this disturbs, toward the Delaunay triangulation in the metric. */
function legalisePending(mesh: EditableMesh): void {
  let allowance = FLIPS_PER_EDGE * pending.length;
  while (pending.length > 0 && allowance > 0) {
    const halfEdge = pending.pop();
    if (mesh.segmentOf[halfEdge] !== NONE || mesh.isRigid(halfEdge)) continue;
    const twin = mesh.twins[halfEdge];
    if (!isIllegal(mesh, halfEdge, twin) || !flip(mesh, halfEdge)) continue;
    allowance--;
    pending.push(halfEdge);
    pending.push(nextHalfEdge(halfEdge));
    pending.push(twin);
    pending.push(nextHalfEdge(twin));
  }
  pending.clear();
}

export function legaliseTriangle(mesh: EditableMesh, triangle: number): void {
  pending.pushThree(3 * triangle, 3 * triangle + 1, 3 * triangle + 2);
  legalisePending(mesh);
}

/** Legalises the edges in a vertex's ring of `spokes`, and with `withRim` those opposite the vertex too. */
export function legaliseRing(mesh: EditableMesh, spokes: IntList, withRim: boolean): void {
  for (let index = 0; index < spokes.length; index++) {
    pending.push(spokes.items[index]);
    if (withRim) pending.push(nextHalfEdge(spokes.items[index]));
  }
  legalisePending(mesh);
}

/** Whether the two angles opposite the edge sum to over 180 degrees, in the mean of the two metrics. */
function isIllegal(mesh: EditableMesh, halfEdge: number, twin: number): boolean {
  const { coords, triangles, metric } = mesh;
  const near = 3 * triangleOf(halfEdge);
  const far = 3 * triangleOf(twin);
  const xx = (metric[near] + metric[far]) / 2;
  const xy = (metric[near + 1] + metric[far + 1]) / 2;
  const yy = (metric[near + 2] + metric[far + 2]) / 2;
  const a = 2 * triangles[halfEdge];
  const b = 2 * triangles[twin];
  const c = 2 * triangles[previousHalfEdge(halfEdge)];
  const d = 2 * triangles[previousHalfEdge(twin)];
  const cax = coords[a] - coords[c];
  const cay = coords[a + 1] - coords[c + 1];
  const cbx = coords[b] - coords[c];
  const cby = coords[b + 1] - coords[c + 1];
  const dax = coords[a] - coords[d];
  const day = coords[a + 1] - coords[d + 1];
  const dbx = coords[b] - coords[d];
  const dby = coords[b + 1] - coords[d + 1];
  const dotAtC = xx * cax * cbx + xy * (cax * cby + cay * cbx) + yy * cay * cby;
  const dotAtD = xx * dax * dbx + xy * (dax * dby + day * dbx) + yy * day * dby;
  const crossAtC = cax * cby - cay * cbx;
  const crossAtD = dbx * day - dby * dax;
  return dotAtC * crossAtD + dotAtD * crossAtC < -HYSTERESIS * crossAtC * crossAtD;
}

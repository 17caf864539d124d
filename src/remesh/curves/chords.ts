// An edge on a curve is a chord of it. These keep chords close to their curves as the mesh is edited.

import type { IntList } from "../../base/lists.ts";
import { NONE, previousHalfEdge } from "../../mesh/half-edges.ts";
import type { EditableMesh } from "../editable/editable-mesh.ts";
import type { Curve } from "./curve.ts";

/** As a share of its length, how far a chord strays from an arc of 30 degrees. It keeps small circles round. */
const LARGEST_BULGE = Math.tan(Math.PI / 24) / 2;

export function curveOf(mesh: EditableMesh, segment: number): Curve | undefined {
  return segment < 0 ? undefined : mesh.segments[segment].curve;
}

export function isOnCurve(mesh: EditableMesh, vertex: number): boolean {
  const isCurved = (halfEdge: number): boolean => curveOf(mesh, mesh.segmentOf[halfEdge]) !== undefined;
  return mesh.spokesOf(vertex).some((spoke: number): boolean => isCurved(spoke) || isCurved(previousHalfEdge(spoke)));
}

function strayTo({ coords }: EditableMesh, curve: Curve, vertex: number, x: number, y: number): number {
  return curve.strayOf(coords[2 * vertex], coords[2 * vertex + 1], x, y);
}

/** A half-edge's length over that at which it would just keep the tolerance; 0 if it is on no curve. */
export function lengthOverChordLimit(mesh: EditableMesh, halfEdge: number): number {
  const curve = curveOf(mesh, mesh.segmentOf[halfEdge]);
  if (curve === undefined) return 0;
  const to = 2 * mesh.destination(halfEdge);
  const stray = strayTo(mesh, curve, mesh.triangles[halfEdge], mesh.coords[to], mesh.coords[to + 1]);
  return Math.sqrt(stray / mesh.curveTolerance);
}

/** Whether the chord from `neighbour` would stray too far, and farther than now, if its end at `vertex` went to x, y. */
function strays(mesh: EditableMesh, curve: Curve, neighbour: number, vertex: number, x: number, y: number): boolean {
  const { coords } = mesh;
  const length = Math.hypot(coords[2 * neighbour] - x, coords[2 * neighbour + 1] - y);
  if (length === 0) return false;
  const stray = strayTo(mesh, curve, neighbour, x, y);
  if (stray <= Math.min(mesh.curveTolerance, LARGEST_BULGE * length)) return false;
  return stray > strayTo(mesh, curve, neighbour, coords[2 * vertex], coords[2 * vertex + 1]);
}

/** Whether a vertex, whose `mesh.ring` is `spokes`, would take an edge too far off its curve by going to x, y. */
export function leavesCurve(mesh: EditableMesh, spokes: IntList, x: number, y: number): boolean {
  const vertex = mesh.triangles[spokes.items[0]];
  const curve = curveOf(mesh, mesh.constraint[vertex]);
  if (curve === undefined) return false;
  for (let index = 0; index < spokes.length; index++) {
    const spoke = spokes.items[index];
    if (mesh.segmentOf[spoke] !== NONE && strays(mesh, curve, mesh.destination(spoke), vertex, x, y)) return true;
  }
  const last = spokes.items[spokes.length - 1];
  return mesh.twins[previousHalfEdge(last)] === NONE && strays(mesh, curve, mesh.apex(last), vertex, x, y);
}

// A channel is the space between two segments that are almost parallel in the metric: a thin layer or a sharp wedge.

import { IntList } from "../../base/lists.ts";
import { NONE, nextHalfEdge, previousHalfEdge, triangleOf } from "../../mesh/half-edges.ts";
import { curveOf } from "../curves/chords.ts";
import { type EditableMesh, FREE, IN_LADDER } from "../editable/editable-mesh.ts";
import type { Workspace } from "../workspace.ts";

/** The sides of a channel differ in direction by less than this. */
export const WIDEST_TAPER: number = (33 * Math.PI) / 180;
const STEEPEST_SLOPE = Math.tan(WIDEST_TAPER);

const spokes = new IntList();

/** Long cells have almost right angles, which leave nothing for flow, reaction or a limit on the size. */
export function hasLadders({ settings, assessor }: Workspace): boolean {
  if (settings.lockBoundary || settings.withoutLadders) return false;
  return !assessor.hasTerms && assessor.sizeParts.length === 0 && assessor.shapeWeight === 1;
}

/** The product of two vectors in the metric of a triangle. */
export function product(mesh: EditableMesh, triangle: number, ux: number, uy: number, vx: number, vy: number): number {
  const { metric } = mesh;
  const at = 3 * triangle;
  return metric[at] * ux * vx + metric[at + 1] * (ux * vy + uy * vx) + metric[at + 2] * uy * vy;
}

/** The tangent of the metric angle, counter-clockwise, from the line of a half-edge to that of a segment. */
function slopeOf(mesh: EditableMesh, halfEdge: number, segment: number): number {
  const { coords } = mesh;
  const { from, to } = mesh.segments[segment];
  const start = 2 * mesh.triangles[halfEdge];
  const end = 2 * mesh.destination(halfEdge);
  const ux = coords[end] - coords[start];
  const uy = coords[end + 1] - coords[start + 1];
  const vx = coords[2 * to] - coords[2 * from];
  const vy = coords[2 * to + 1] - coords[2 * from + 1];
  return (ux * vy - uy * vx) / product(mesh, triangleOf(halfEdge), ux, uy, vx, vy);
}

/** The cells of a ladder need straight sides. */
export function runsAlong(mesh: EditableMesh, halfEdge: number, segment: number): boolean {
  if (curveOf(mesh, segment) ?? curveOf(mesh, mesh.segmentOf[halfEdge])) return false;
  return Math.abs(slopeOf(mesh, halfEdge, segment)) < STEEPEST_SLOPE;
}

/** The largest slope against a half-edge among the segments at a vertex that run along it; minus infinity if none does. */
export function taperAt(mesh: EditableMesh, halfEdge: number, vertex: number): number {
  let taper = Number.NEGATIVE_INFINITY;
  if (mesh.constraint[vertex] === FREE) return taper;
  mesh.ring(vertex, spokes);
  for (let index = 0; index <= spokes.length; index++) {
    const edge = index < spokes.length ? spokes.items[index] : previousHalfEdge(spokes.items[index - 1]);
    const segment = mesh.segmentOf[edge];
    if (segment !== NONE && runsAlong(mesh, halfEdge, segment))
      taper = Math.max(taper, slopeOf(mesh, halfEdge, segment));
  }
  return taper;
}

/** A triangle's height over one of its half-edges, as a share of that edge's length. */
export function relativeHeight(mesh: EditableMesh, halfEdge: number): number {
  return (2 * mesh.area(triangleOf(halfEdge))) / mesh.length(halfEdge) ** 2;
}

/** Whether a half-edge is the shortest side of a triangle that is marked as part of a ladder. */
export function isRung(mesh: EditableMesh, halfEdge: number): boolean {
  if (halfEdge === NONE || (mesh.triangleFlags[triangleOf(halfEdge)] & IN_LADDER) === 0) return false;
  return mesh.length(halfEdge) < Math.min(mesh.length(nextHalfEdge(halfEdge)), mesh.length(previousHalfEdge(halfEdge)));
}

/** Whether a half-edge is a whole segment that closes a channel, whose sides go on from its two ends. */
export function closesChannel(mesh: EditableMesh, halfEdge: number): boolean {
  let onward = nextHalfEdge(halfEdge);
  while (mesh.segmentOf[onward] === NONE) onward = nextHalfEdge(mesh.twins[onward]);
  let back = previousHalfEdge(halfEdge);
  while (mesh.segmentOf[back] === NONE) back = previousHalfEdge(mesh.twins[back]);
  const { coords, triangles } = mesh;
  const extent = (edge: number, axis: number): number =>
    coords[2 * mesh.destination(edge) + axis] - coords[2 * triangles[edge] + axis];
  const turnsLeft = (first: number, second: number): boolean =>
    extent(first, 0) * extent(second, 1) > extent(first, 1) * extent(second, 0);
  const [own, side] = [mesh.segmentOf[halfEdge], mesh.segmentOf[back]];
  if (side === own || mesh.segmentOf[onward] === own || runsAlong(mesh, halfEdge, side)) return false;
  return turnsLeft(back, halfEdge) && turnsLeft(halfEdge, onward) && runsAlong(mesh, onward, side);
}

/** Another side of the half-edge's triangle, on a segment, over which the height is under `reach`; or `NONE`. */
function sideWithin(mesh: EditableMesh, halfEdge: number, reach: number): number {
  for (let side = nextHalfEdge(halfEdge); side !== halfEdge; side = nextHalfEdge(side)) {
    if (mesh.segmentOf[side] !== NONE && 2 * mesh.area(triangleOf(side)) < reach * mesh.length(side)) return side;
  }
  return NONE;
}

/** Whether an inner edge runs from side to side of a channel narrower than `width`. */
export function crossesChannel(mesh: EditableMesh, halfEdge: number, width: number): boolean {
  if (mesh.constraint[mesh.triangles[halfEdge]] === FREE || mesh.constraint[mesh.destination(halfEdge)] === FREE)
    return false;
  return sideWithin(mesh, halfEdge, width) !== NONE && sideWithin(mesh, mesh.twins[halfEdge], width) !== NONE;
}

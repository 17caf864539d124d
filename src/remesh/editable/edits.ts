// The four edits. Each checks first, with exact predicates, and refuses without changing anything. Changed
// triangles inherit a metric and a size; their energy and status are stale until the assessor has seen them.
// An edit on a periodic side is made on its images too, or not at all.

import { IntList } from "../../base/lists.ts";
import { orientation, orientationOf } from "../../math/geometry/predicates.ts";
import { NONE, nextHalfEdge, previousHalfEdge, triangleOf } from "../../mesh/half-edges.ts";
import { curveOf, leavesCurve } from "../curves/chords.ts";
import { type EditableMesh, FIXED, FREE, MOVED } from "./editable-mesh.ts";
import { type EdgeImage, edgeImages, imagePoint, joinImages, sideOf } from "./images.ts";

const ring = new IntList();
const point = new Float64Array(2);

/** Makes two half-edges twins on `segment`. The first one's triangle is already in the journal. */
function link(mesh: EditableMesh, halfEdge: number, twin: number, segment: number): void {
  mesh.twins[halfEdge] = twin;
  mesh.segmentOf[halfEdge] = segment;
  if (twin === NONE) return;
  mesh.journal.saveTriangle(triangleOf(twin));
  mesh.twins[twin] = halfEdge;
  mesh.segmentOf[twin] = segment;
}

/** Gives `halfEdge` the twin and segment that `former` has. */
function takeOver(mesh: EditableMesh, halfEdge: number, former: number): void {
  link(mesh, halfEdge, mesh.twins[former], mesh.segmentOf[former]);
}

/** Makes a half-edge the one by which its origin is found. */
function anchor(mesh: EditableMesh, halfEdge: number): void {
  const vertex = mesh.triangles[halfEdge];
  mesh.journal.saveVertex(vertex);
  mesh.leaving[vertex] = halfEdge;
}

/** Whether a point lies strictly to the left of a half-edge. */
export function isLeftOf(mesh: EditableMesh, halfEdge: number, x: number, y: number): boolean {
  const { coords } = mesh;
  const from = 2 * mesh.triangles[halfEdge];
  const to = 2 * mesh.destination(halfEdge);
  return orientation(coords[from], coords[from + 1], coords[to], coords[to + 1], x, y) > 0;
}

/** Writes the point of a segment nearest to x, y. Going back to its ends keeps rounding from adding up. */
export function projectOnSegment(mesh: EditableMesh, segment: number, x: number, y: number, out: Float64Array): void {
  const { coords } = mesh;
  const { from, to, curve } = mesh.segments[segment];
  if (curve !== undefined) {
    curve.project(x, y, out);
    return;
  }
  const dx = coords[2 * to] - coords[2 * from];
  const dy = coords[2 * to + 1] - coords[2 * from + 1];
  const along = ((x - coords[2 * from]) * dx + (y - coords[2 * from + 1]) * dy) / (dx * dx + dy * dy);
  out[0] = coords[2 * from] + along * dx;
  out[1] = coords[2 * from + 1] + along * dy;
}

/** Whether an edge from a vertex to x, y would be over the limit on length. */
function isTooFar({ coords, squaredMaxEdge }: EditableMesh, vertex: number, x: number, y: number): boolean {
  const dx = coords[2 * vertex] - x;
  const dy = coords[2 * vertex + 1] - y;
  return dx * dx + dy * dy > squaredMaxEdge;
}

/** The same for either of the other corners of a spoke's triangle, if its origin went to x, y. */
function overstretches(mesh: EditableMesh, spoke: number, x: number, y: number): boolean {
  if (mesh.squaredMaxEdge === Number.POSITIVE_INFINITY) return false;
  return isTooFar(mesh, mesh.destination(spoke), x, y) || isTooFar(mesh, mesh.apex(spoke), x, y);
}

function canFlip(mesh: EditableMesh, halfEdge: number): boolean {
  if (mesh.segmentOf[halfEdge] !== NONE) return false;
  const twin = mesh.twins[halfEdge];
  const c = mesh.apex(halfEdge);
  const d = mesh.apex(twin);
  if (isTooFar(mesh, c, mesh.coords[2 * d], mesh.coords[2 * d + 1])) return false;
  return (
    orientationOf(mesh.coords, d, mesh.triangles[twin], c) > 0 &&
    orientationOf(mesh.coords, c, mesh.triangles[halfEdge], d) > 0
  );
}

/**
 * Turns an edge within its two triangles, which keep their indices. The new edge is `previousHalfEdge(halfEdge)`.
 *
 *         c                   c
 *       /   \               / | \
 *      / half \            /  |  \
 *     a ------ b    =>    a   |   b
 *      \ twin /       twin \  |  / half
 *       \   /               \ | /
 *         d                   d
 */
export function flip(mesh: EditableMesh, halfEdge: number): boolean {
  if (!canFlip(mesh, halfEdge)) return false;
  const twin = mesh.twins[halfEdge];
  const fromC = previousHalfEdge(halfEdge);
  const fromD = previousHalfEdge(twin);
  mesh.reshape(triangleOf(halfEdge));
  mesh.reshape(triangleOf(twin));
  mesh.triangles[halfEdge] = mesh.triangles[fromD];
  mesh.triangles[twin] = mesh.triangles[fromC];
  takeOver(mesh, halfEdge, fromD);
  takeOver(mesh, twin, fromC);
  link(mesh, fromC, fromD, NONE);
  anchor(mesh, nextHalfEdge(halfEdge));
  anchor(mesh, nextHalfEdge(twin));
  anchor(mesh, fromC);
  anchor(mesh, fromD);
  mesh.flips++;
  return true;
}

/** Whether a point on `halfEdge` would leave two proper triangles on its side. */
function dividesProperly(mesh: EditableMesh, halfEdge: number, x: number, y: number): boolean {
  return isLeftOf(mesh, nextHalfEdge(halfEdge), x, y) && isLeftOf(mesh, previousHalfEdge(halfEdge), x, y);
}

/** Makes `halfEdge` end at `middle`, and returns the half-edge of a new triangle that goes on from there. */
function divide(mesh: EditableMesh, halfEdge: number, middle: number): number {
  const next = nextHalfEdge(halfEdge);
  const parent = triangleOf(halfEdge);
  mesh.reshape(parent);
  const onward = 3 * mesh.addTriangle(parent, middle, mesh.triangles[next], mesh.apex(halfEdge));
  mesh.triangles[next] = middle;
  takeOver(mesh, onward + 1, next);
  link(mesh, onward + 2, next, NONE);
  anchor(mesh, onward);
  anchor(mesh, onward + 1);
  return onward;
}

/** Puts a vertex at `fraction` of the way along a half-edge, which then ends there. Returns it, or `NONE`. */
export function splitEdge(mesh: EditableMesh, halfEdge: number, fraction: number): number {
  if (sideOf(mesh, halfEdge) === undefined) return splitAlone(mesh, halfEdge, fraction);
  const middle = mesh.vertexSlots;
  const isDone = editWithImages(mesh, halfEdge, (edge: number, isReversed: boolean): boolean => {
    const vertex = splitAlone(mesh, edge, isReversed ? 1 - fraction : fraction);
    if (vertex === NONE) return false;
    if (vertex === middle) return true;
    joinImages(mesh, middle, vertex);
    // The ends of the two edges may match only roughly, as a file gave them.
    return followImage(mesh, middle, vertex);
  });
  return isDone ? middle : NONE;
}

/** Edits an edge and then its images. These are found by their ends, as one edit can renumber the edge of the next. */
function editWithImages(
  mesh: EditableMesh,
  own: number,
  edit: (edge: number, isReversed: boolean) => boolean,
): boolean {
  const edits = edgeImages(mesh, own).map(({ halfEdge, isReversed }: EdgeImage): (() => boolean) => {
    const [from, to] = [mesh.triangles[halfEdge], mesh.destination(halfEdge)];
    return (): boolean => {
      if (mesh.leaving[from] === NONE) return false;
      const edge = mesh.spokesOf(from).find((spoke: number): boolean => mesh.destination(spoke) === to);
      return edge !== undefined && edit(edge, isReversed);
    };
  });
  return mesh.journal.allOrNone(
    (): boolean => edit(own, false) && edits.every((next: () => boolean): boolean => next()),
  );
}

/** Moves the image of a sliding vertex to where it matches that vertex. */
function followImage(mesh: EditableMesh, vertex: number, image: number): boolean {
  const { constraint, coords } = mesh;
  if (constraint[image] === FIXED) return false;
  imagePoint(mesh, constraint[vertex], constraint[image], coords[2 * vertex], coords[2 * vertex + 1], point);
  mesh.ring(image, ring);
  return moveAlone(mesh, ring, point[0], point[1]);
}

function splitAlone(mesh: EditableMesh, halfEdge: number, fraction: number): number {
  const { coords } = mesh;
  const segment = mesh.segmentOf[halfEdge];
  if (segment !== NONE && mesh.segmentsLocked) return NONE;
  const twin = mesh.twins[halfEdge];
  const from = mesh.triangles[halfEdge];
  const to = mesh.destination(halfEdge);
  point[0] = coords[2 * from] + fraction * (coords[2 * to] - coords[2 * from]);
  point[1] = coords[2 * from + 1] + fraction * (coords[2 * to + 1] - coords[2 * from + 1]);
  if (segment !== NONE) projectOnSegment(mesh, segment, point[0], point[1], point);
  if (!dividesProperly(mesh, halfEdge, point[0], point[1])) return NONE;
  if (twin !== NONE && !dividesProperly(mesh, twin, point[0], point[1])) return NONE;
  // Only a point off the edge can be farther from a corner than both of the edge's ends are.
  if (curveOf(mesh, segment) !== undefined) {
    if (isTooFar(mesh, mesh.apex(halfEdge), point[0], point[1])) return NONE;
    if (twin !== NONE && isTooFar(mesh, mesh.apex(twin), point[0], point[1])) return NONE;
  }

  const middle = mesh.addVertex(point[0], point[1], segment === NONE ? FREE : segment);
  mesh.weight[middle] = Math.max(mesh.weight[from], mesh.weight[to]);
  mesh.shrink[middle] = (mesh.shrink[from] + mesh.shrink[to]) / 2;
  const onward = divide(mesh, halfEdge, middle);
  link(mesh, halfEdge, twin === NONE ? NONE : divide(mesh, twin, middle), segment);
  link(mesh, onward, twin, segment);
  mesh.splits++;
  return middle;
}

/** Puts a vertex strictly inside a triangle. Returns it, or `NONE`. */
export function splitTriangle(mesh: EditableMesh, triangle: number, x: number, y: number): number {
  const first = 3 * triangle;
  if (!isLeftOf(mesh, first, x, y) || !dividesProperly(mesh, first, x, y)) return NONE;
  const a = mesh.triangles[first];
  const b = mesh.triangles[first + 1];
  const c = mesh.triangles[first + 2];
  const middle = mesh.addVertex(x, y, FREE);
  mesh.weight[middle] = Math.max(mesh.weight[a], mesh.weight[b], mesh.weight[c]);
  mesh.shrink[middle] = (mesh.shrink[a] + mesh.shrink[b] + mesh.shrink[c]) / 3;
  const onward = divide(mesh, first, middle);
  const base = 3 * mesh.addTriangle(triangle, a, b, middle);
  takeOver(mesh, base, first);
  link(mesh, base + 1, onward, NONE);
  link(mesh, base + 2, first, NONE);
  mesh.splits++;
  return middle;
}

/** Whether `collapse` would succeed, images apart. In the plane, positive areas also rule out a pinched topology. */
export function canCollapse(mesh: EditableMesh, halfEdge: number, backward: boolean): boolean {
  const removed = backward ? mesh.destination(halfEdge) : mesh.triangles[halfEdge];
  const kept = backward ? mesh.triangles[halfEdge] : mesh.destination(halfEdge);
  const constraint = mesh.constraint[removed];
  if (constraint === FIXED || (constraint !== FREE && constraint !== mesh.segmentOf[halfEdge])) return false;
  mesh.ring(removed, ring);
  for (let index = 0; index < ring.length; index++) {
    const spoke = ring.items[index];
    const second = mesh.destination(spoke);
    const third = mesh.apex(spoke);
    if (second === kept) {
      if (mesh.segmentOf[previousHalfEdge(spoke)] !== NONE) return false;
    } else if (third === kept) {
      if (mesh.segmentOf[spoke] !== NONE) return false;
    } else if (orientationOf(mesh.coords, kept, second, third) <= 0) return false;
    if (overstretches(mesh, spoke, mesh.coords[2 * kept], mesh.coords[2 * kept + 1])) return false;
  }
  return !leavesCurve(mesh, ring, mesh.coords[2 * kept], mesh.coords[2 * kept + 1]);
}

/** The longer squared edge that a spoke's triangle would have at `kept` if its origin went there; 0 if it vanishes. */
export function squaredEdgeAfterCollapse(mesh: EditableMesh, spoke: number, kept: number): number {
  const second = mesh.destination(spoke);
  const third = mesh.apex(spoke);
  if (second === kept || third === kept) return 0;
  const triangle = triangleOf(spoke);
  return Math.max(mesh.squaredDistance(triangle, kept, second), mesh.squaredDistance(triangle, kept, third));
}

/** Removes the triangle of a collapsing half-edge, and joins the neighbours on its other two sides. */
function closeGap(mesh: EditableMesh, halfEdge: number, removed: number): void {
  const startsAtRemoved = mesh.triangles[halfEdge] === removed;
  const vanishing = startsAtRemoved ? previousHalfEdge(halfEdge) : nextHalfEdge(halfEdge);
  const staying = startsAtRemoved ? nextHalfEdge(halfEdge) : previousHalfEdge(halfEdge);
  const neighbour = mesh.twins[vanishing];
  takeOver(mesh, neighbour, staying);
  anchor(mesh, neighbour);
  anchor(mesh, nextHalfEdge(neighbour));
  mesh.removeTriangle(triangleOf(halfEdge));
}

/** Merges the origin of a half-edge into its destination, or the reverse. Returns the kept vertex, or `NONE`. */
export function collapse(mesh: EditableMesh, halfEdge: number, backward: boolean): number {
  if (sideOf(mesh, halfEdge) === undefined) return collapseAlone(mesh, halfEdge, backward);
  const kept = backward ? mesh.triangles[halfEdge] : mesh.destination(halfEdge);
  const collapses = (edge: number, isReversed: boolean): boolean =>
    collapseAlone(mesh, edge, backward !== isReversed) !== NONE;
  return editWithImages(mesh, halfEdge, collapses) ? kept : NONE;
}

function collapseAlone(mesh: EditableMesh, halfEdge: number, backward: boolean): number {
  if (!canCollapse(mesh, halfEdge, backward)) return NONE;
  const removed = backward ? mesh.destination(halfEdge) : mesh.triangles[halfEdge];
  const kept = backward ? mesh.triangles[halfEdge] : mesh.destination(halfEdge);
  const twin = mesh.twins[halfEdge];
  for (let index = 0; index < ring.length; index++) {
    const spoke = ring.items[index];
    mesh.reshape(triangleOf(spoke));
    if (mesh.destination(spoke) !== kept && mesh.apex(spoke) !== kept) mesh.triangles[spoke] = kept;
  }
  closeGap(mesh, halfEdge, removed);
  if (twin !== NONE) closeGap(mesh, twin, removed);
  mesh.journal.saveVertex(removed);
  mesh.leaving[removed] = NONE;
  mesh.weight[kept] = Math.max(mesh.weight[kept], mesh.weight[removed]);
  mesh.collapses++;
  return kept;
}

/** Moves a vertex, whose `mesh.ring` or `mesh.rings` is `spokes`. The point must be on its segment, if it has one. */
export function move(mesh: EditableMesh, spokes: IntList, x: number, y: number): boolean {
  const vertex = mesh.triangles[spokes.items[0]];
  return mesh.nextImage[vertex] === vertex ? moveAlone(mesh, spokes, x, y) : moveWithImages(mesh, vertex, x, y);
}

function moveWithImages(mesh: EditableMesh, vertex: number, x: number, y: number): boolean {
  return mesh.journal.allOrNone((): boolean => {
    mesh.ring(vertex, ring);
    let isDone = moveAlone(mesh, ring, x, y);
    for (let image = mesh.nextImage[vertex]; isDone && image !== vertex; image = mesh.nextImage[image]) {
      isDone = followImage(mesh, vertex, image);
    }
    return isDone;
  });
}

function moveAlone(mesh: EditableMesh, spokes: IntList, x: number, y: number): boolean {
  const vertex = mesh.triangles[spokes.items[0]];
  if (mesh.constraint[vertex] === FIXED) return false;
  for (let index = 0; index < spokes.length; index++) {
    if (!isLeftOf(mesh, nextHalfEdge(spokes.items[index]), x, y)) return false;
    if (overstretches(mesh, spokes.items[index], x, y)) return false;
  }
  if (leavesCurve(mesh, spokes, x, y)) return false;
  for (let index = 0; index < spokes.length; index++) mesh.reshape(triangleOf(spokes.items[index]));
  mesh.journal.saveVertex(vertex);
  mesh.coords[2 * vertex] = x;
  mesh.coords[2 * vertex + 1] = y;
  mesh.vertexFlags[vertex] |= MOVED;
  return true;
}

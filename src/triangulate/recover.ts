import { orientationOf } from "../math/geometry/predicates.ts";
import { nextHalfEdge, previousHalfEdge } from "../mesh/half-edges.ts";
import { segmentsCross } from "../mesh/vertices.ts";
import type { Triangulation } from "./triangulation.ts";

/**
 * Makes a fixed edge between two vertices inside the frame by flips (Sloan, 1993) and returns it. No vertex may lie on
 * it and no fixed edge cross it. A constrained Delaunay triangulation stays one.
 */
export function recoverEdge(triangulation: Triangulation, from: number, to: number): number {
  const { triangles, edgeOf, fixed } = triangulation;
  let facing = halfEdgeFacing(triangulation, from, to);
  let crossed: number[] = [];
  if (triangles[nextHalfEdge(facing)] !== to) {
    crossed = crossedEdges(triangulation, nextHalfEdge(facing), from, to);
    flipAway(triangulation, crossed, from, to);
    facing = halfEdgeFacing(triangulation, from, to);
  }
  const edge = edgeOf[facing];
  fixed[edge] = 1;
  for (const flipped of crossed.slice()) triangulation.pushNeighbours(flipped, crossed);
  triangulation.legalize(crossed);
  return edge;
}

/** The half-edge that leaves `from` for `to`, or else whose triangle the way to `to` enters. */
function halfEdgeFacing(triangulation: Triangulation, from: number, to: number): number {
  const { coords, triangles, twins } = triangulation;
  const first = triangulation.leaving[from];
  let halfEdge = first;
  do {
    const right = triangles[nextHalfEdge(halfEdge)];
    if (right === to) return halfEdge;
    if (
      orientationOf(coords, from, right, to) > 0 &&
      orientationOf(coords, from, triangulation.apex(halfEdge), to) < 0
    ) {
      return halfEdge;
    }
    halfEdge = twins[previousHalfEdge(halfEdge)];
  } while (halfEdge !== first);
  throw new Error("a vertex lies on an edge that was to be recovered");
}

/** Walks from the half-edge `first`, which runs from the right of the way to its left. */
function crossedEdges(triangulation: Triangulation, first: number, from: number, to: number): number[] {
  const { coords, twins, edgeOf, fixed } = triangulation;
  const crossed: number[] = [];
  for (let halfEdge = first; ; ) {
    crossed.push(edgeOf[halfEdge]);
    const entry = twins[halfEdge];
    const apex = triangulation.apex(entry);
    const side = orientationOf(coords, from, to, apex);
    if (fixed[edgeOf[halfEdge]] || (side === 0 && apex !== to)) throw new Error("the edges to recover were not noded");
    if (apex === to) return crossed;
    halfEdge = side > 0 ? nextHalfEdge(entry) : previousHalfEdge(entry);
  }
}

/** Some crossed edge is always the diagonal of a convex quadrilateral; the others wait their turn. */
function flipAway(triangulation: Triangulation, crossed: readonly number[], from: number, to: number): void {
  const { coords, triangles, twins, halfEdgeOf } = triangulation;
  for (let pending = crossed; pending.length > 0; ) {
    pending = pending.filter((edge: number): boolean => {
      const halfEdge = halfEdgeOf[edge];
      const twin = twins[halfEdge];
      const c = triangulation.apex(halfEdge);
      const d = triangulation.apex(twin);
      if (!segmentsCross(coords, triangles[halfEdge], triangles[twin], c, d)) return true;
      triangulation.flip(edge);
      return segmentsCross(coords, from, to, c, d);
    });
  }
}

import { append } from "../../base/lists.ts";
import { NONE } from "../../mesh/half-edges.ts";
import type { Curve } from "../curves/curve.ts";
import { type EditableMesh, FIXED, FREE } from "./editable-mesh.ts";

/** An edge that remeshing must follow. It runs from `from` to `to` as the user's line does, if it is one. */
export interface KeptEdge {
  readonly halfEdge: number;
  readonly from: number;
  readonly to: number;
  readonly label: number;
}

/** Bends below this share of a segment's length change area and perimeter by less than users can measure. */
const STRAIGHTNESS = 1e-11;
const ROUNDING = 4 * Number.EPSILON;

/** How far a vertex is off the straight piece between two others, in units of what counts as straight. */
function bend(coords: Float64Array, from: number, vertex: number, to: number): number {
  const x = coords[2 * vertex];
  const y = coords[2 * vertex + 1];
  const backX = coords[2 * from] - x;
  const backY = coords[2 * from + 1] - y;
  const onX = coords[2 * to] - x;
  const onY = coords[2 * to + 1] - y;
  if (backX * onX + backY * onY >= 0) return Number.POSITIVE_INFINITY;
  const length = Math.hypot(onX - backX, onY - backY);
  const allowed = STRAIGHTNESS * length + ROUNDING * (Math.abs(x) + Math.abs(y));
  return Math.abs(backX * onY - backY * onX) / (length * allowed);
}

export function otherEnd(edge: KeptEdge, vertex: number): number {
  return edge.from === vertex ? edge.to : edge.from;
}

export function edgesByVertex(kept: readonly KeptEdge[]): Map<number, KeptEdge[]> {
  const edgesAt = new Map<number, KeptEdge[]>();
  for (const edge of kept) for (const end of [edge.from, edge.to]) append(edgesAt, end, edge);
  return edgesAt;
}

/** Makes one segment of edges in a row, along which the vertices between them slide. */
export function addSegment(
  mesh: EditableMesh,
  vertices: readonly number[],
  edges: readonly KeptEdge[],
  curve?: Curve,
): void {
  const segment = mesh.segments.length;
  const [from, to] = [vertices[0], vertices[edges.length]];
  const { label } = edges[0];
  mesh.segments.push(edges[0].from === from ? { from, to, label, curve } : { from: to, to: from, label, curve });
  for (const vertex of vertices.slice(1, -1)) mesh.constraint[vertex] = segment;
  for (const { halfEdge } of edges) {
    mesh.segmentOf[halfEdge] = segment;
    if (mesh.twins[halfEdge] !== NONE) mesh.segmentOf[mesh.twins[halfEdge]] = segment;
  }
}

/** Makes segments of a chain. Small bends can add up, so it is divided until each piece is straight as a whole. */
function addChain(mesh: EditableMesh, vertices: readonly number[], edges: readonly KeptEdge[]): void {
  const pieces: [number, number][] = [[0, edges.length]];
  for (let piece = pieces.pop(); piece !== undefined; piece = pieces.pop()) {
    const [first, last] = piece;
    const [from, to] = [vertices[first], vertices[last]];
    const inner = vertices.slice(first + 1, last);
    if (inner.some((vertex: number): boolean => bend(mesh.coords, from, vertex, to) > 1)) {
      const middle = (first + last) >> 1;
      mesh.constraint[vertices[middle]] = FIXED;
      pieces.push([middle, last], [first, middle]);
      continue;
    }
    addSegment(mesh, vertices.slice(first, last + 1), edges.slice(first, last));
  }
}

/** Joins kept edges into straight segments. Corners, junctions and changes of label become fixed; the rest slides. */
export function findSegments(mesh: EditableMesh, kept: readonly KeptEdge[]): void {
  const edgesAt = edgesByVertex(kept);
  for (const [vertex, edges] of edgesAt) {
    const slides =
      !mesh.segmentsLocked &&
      edges.length === 2 &&
      edges[0].label === edges[1].label &&
      bend(mesh.coords, otherEnd(edges[0], vertex), vertex, otherEnd(edges[1], vertex)) <= 1;
    if (!slides) mesh.constraint[vertex] = FIXED;
  }
  const follow = (start: number, first: KeptEdge): void => {
    const vertices = [start, otherEnd(first, start)];
    const edges = [first];
    for (let end = vertices[1]; mesh.constraint[end] === FREE; end = vertices[edges.length]) {
      const pair = edgesAt.get(end) ?? [];
      const onward = pair[pair[0] === edges[edges.length - 1] ? 1 : 0];
      edges.push(onward);
      vertices.push(otherEnd(onward, end));
    }
    addChain(mesh, vertices, edges);
  };
  for (const [vertex, edges] of edgesAt) {
    if (mesh.constraint[vertex] !== FIXED) continue;
    for (const edge of edges) if (mesh.segmentOf[edge.halfEdge] === NONE) follow(vertex, edge);
  }
  // What is left are loops so finely drawn that no vertex of theirs is a corner.
  for (const edge of kept) {
    if (mesh.segmentOf[edge.halfEdge] !== NONE) continue;
    mesh.constraint[edge.from] = FIXED;
    follow(edge.from, edge);
  }
}

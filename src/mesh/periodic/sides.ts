// A periodic link lists nodes. What outlasts remeshing is the straight stretches between them, which are found here.

import { append } from "../../base/collections.ts";
import { orientationOf } from "../../math/geometry/predicates.ts";
import { HalfEdgeIndex, NONE, nextHalfEdge, triangleOf } from "../half-edges.ts";
import { type Mesh, type PeriodicLink, vertexCount } from "../mesh.ts";
import { roundingAt, vertexDistance } from "../vertices.ts";

/** A copy and its master. */
export type Pair = readonly [number, number];
/** The pairs along a side and its master, in order. */
export type Stretch = readonly Pair[];
/** By vertex, its neighbours along the boundary, the interfaces and the lines. */
export type KeptGraph = ReadonlyMap<number, readonly number[]>;

/** A stretch bends by less than this share of its length, which is more than remeshing takes for straight. */
export const STRAIGHT = 1e-9;

export function keptGraph(mesh: Mesh): KeptGraph {
  const { triangles, regions, lines } = mesh;
  const graph = new Map<number, number[]>();
  const join = (first: number, second: number): void => {
    if (graph.get(first)?.includes(second)) return;
    append(graph, first, second);
    append(graph, second, first);
  };
  new HalfEdgeIndex(triangles, vertexCount(mesh)).twins().forEach((twin: number, halfEdge: number): void => {
    if (twin === NONE || regions.labelOf[triangleOf(twin)] !== regions.labelOf[triangleOf(halfEdge)])
      join(triangles[halfEdge], triangles[nextHalfEdge(halfEdge)]);
  });
  for (let end = 0; end < lines.vertices.length; end += 2) join(lines.vertices[end], lines.vertices[end + 1]);
  return graph;
}

export function pairsOf({ pairs }: PeriodicLink): Pair[] {
  return Array.from({ length: pairs.length / 2 }, (_: unknown, at: number): Pair => [pairs[2 * at], pairs[2 * at + 1]]);
}

/** A file may list only the inner nodes of a curve, and leave its ends to the links between points. */
function withEnds({ coords, periodic = [] }: Mesh, pairs: readonly Pair[], graph: KeptGraph): readonly Pair[] {
  const corners = new Set(
    periodic.flatMap((link: PeriodicLink): number[] => (link.dimension === 0 ? [...link.pairs] : [])),
  );
  const listed = new Set(pairs.flat());
  if (corners.size === 0 || [...listed].some((vertex: number): boolean => corners.has(vertex))) return pairs;
  const beyond = (vertex: number): number[] =>
    (graph.get(vertex) ?? []).filter((other: number): boolean => !listed.has(other));
  const ends = pairs.flatMap(([copy, master]: Pair): Pair[] => {
    const [copies, masters] = [beyond(copy), beyond(master)];
    if (copies.length !== masters.length || copies.length > 2) return [];
    // Round a single inner node, the ends are joined so that the joins do not cross.
    const gap = (first: number, second: number): number => vertexDistance(coords, copies[first], masters[second]);
    if (copies.length === 2 && gap(0, 1) + gap(1, 0) < gap(0, 0) + gap(1, 1)) masters.reverse();
    return copies.map((end: number, at: number): Pair => [end, masters[at]]);
  });
  return [...pairs, ...ends];
}

/** The runs of pairs whose copies, and whose masters, are joined by kept edges. A pair on no such edge is one alone. */
function chainsOf(pairs: readonly Pair[], graph: KeptGraph): Stretch[] {
  const byCopy = new Map<number, Pair[]>();
  for (const pair of pairs) {
    if (!byCopy.get(pair[0])?.some((other: Pair): boolean => other[1] === pair[1])) append(byCopy, pair[0], pair);
  }
  const distinct = [...byCopy.values()].flat();
  const neighboursOf = ([copy, master]: Pair): Pair[] =>
    (graph.get(copy) ?? [])
      .flatMap((next: number): Pair[] => byCopy.get(next) ?? [])
      .filter((next: Pair): boolean => graph.get(master)?.includes(next[1]) === true);
  const unwalked = new Map(distinct.map((pair: Pair): [Pair, Set<Pair>] => [pair, new Set(neighboursOf(pair))]));
  const isInner = (pair: Pair): boolean => neighboursOf(pair).length === 2;
  const chains: Stretch[] = distinct.flatMap((pair: Pair): Stretch[] => (unwalked.get(pair)?.size ? [] : [[pair]]));
  // Closed curves have no ends, and come last.
  for (const start of [...distinct.filter((pair: Pair): boolean => !isInner(pair)), ...distinct.filter(isInner)]) {
    for (const second of unwalked.get(start) ?? []) {
      const chain = [start];
      for (let next: Pair | undefined = second; next !== undefined; ) {
        const last = chain[chain.length - 1];
        unwalked.get(last)?.delete(next);
        unwalked.get(next)?.delete(last);
        chain.push(next);
        [next] = isInner(next) ? (unwalked.get(next) ?? []) : [];
      }
      chains.push(chain);
    }
  }
  return chains;
}

/** How far a vertex is off the line through two others, in units of what counts as straight. */
export function offLine(coords: Float64Array, from: number, to: number, vertex: number): number {
  const length = vertexDistance(coords, from, to);
  if (length === 0) return Number.POSITIVE_INFINITY;
  const allowed = STRAIGHT * length + 4 * roundingAt(coords, vertex);
  return Math.abs(orientationOf(coords, from, to, vertex)) / (length * allowed);
}

/** Divides a chain at its farthest vertex until each part is straight on both sides. */
function straightParts(coords: Float64Array, chain: Stretch): Stretch[] {
  const straight: Stretch[] = [];
  const open = [chain];
  for (let part = open.pop(); part !== undefined; part = open.pop()) {
    const [first, last] = [part[0], part[part.length - 1]];
    let [corner, farthest] = [NONE, 1];
    for (let at = 1; at < part.length - 1; at++) {
      for (const side of [0, 1]) {
        const distance = offLine(coords, first[side], last[side], part[at][side]);
        if (distance > farthest) [corner, farthest] = [at, distance];
      }
    }
    if (corner === NONE) straight.push(part);
    else open.push(part.slice(corner), part.slice(0, corner + 1));
  }
  return straight;
}

/** The straight stretches of a link between points or curves. Each of its pairs is in one at least. */
export function stretchesOf(mesh: Mesh, link: PeriodicLink, graph: KeptGraph): Stretch[] {
  if (link.dimension === 0) return pairsOf(link).map((pair: Pair): Stretch => [pair]);
  const chains = chainsOf(withEnds(mesh, pairsOf(link), graph), graph);
  return chains.flatMap((chain: Stretch): Stretch[] => straightParts(mesh.coords, chain));
}

import type { Warn } from "../../base/errors.ts";
import { HalfEdgeIndex, NONE, nextHalfEdge } from "../half-edges.ts";
import { type Mesh, type PeriodicLink, vertexCount } from "../mesh.ts";
import { renumberLinks } from "./listing.ts";

const COPY = 1;
const MASTER = 2;

/** A changed mesh with the plane of the one before it, and with its periodic pairs if they still hold. */
export function keepPlacement(before: Mesh, after: Mesh, warn: Warn): Mesh {
  const { periodic: _, ...placed } = { ...after, ...(before.plane && { plane: before.plane }) };
  const links = before.periodic;
  if (links === undefined) return placed;
  const newIndex = unmovedVertices(before, after, links);
  if (newIndex !== undefined && keepsPairedEdges(before, after, links, newIndex)) {
    return { ...placed, periodic: renumberLinks(links, newIndex) };
  }
  warn(
    "the mesh declares periodic pairs, but nodes were moved, added or removed on their sides, so the pairs are " +
      "left out; --lock-boundary keeps a boundary as it is",
  );
  return placed;
}

/** The new index of each paired vertex, if all of them are still in their places. */
function unmovedVertices(before: Mesh, after: Mesh, links: readonly PeriodicLink[]): Int32Array | undefined {
  const paired = links.flatMap(({ pairs }: PeriodicLink): number[] => [...pairs]);
  const abscissas = new Set(paired.map((vertex: number): number => before.coords[2 * vertex]));
  const placeOf = ({ coords }: Mesh, vertex: number): string => `${coords[2 * vertex]} ${coords[2 * vertex + 1]}`;
  const byPlace = new Map<string, number>();
  for (let vertex = 0; vertex < vertexCount(after); vertex++) {
    if (abscissas.has(after.coords[2 * vertex])) byPlace.set(placeOf(after, vertex), vertex);
  }
  const newIndex = new Int32Array(vertexCount(before)).fill(NONE);
  for (const vertex of paired) {
    newIndex[vertex] = byPlace.get(placeOf(before, vertex)) ?? NONE;
    if (newIndex[vertex] === NONE) return undefined;
  }
  return newIndex;
}

/** A node that is added on a periodic side has no partner. It shows in that an edge between paired nodes is gone. */
function keepsPairedEdges(before: Mesh, after: Mesh, links: readonly PeriodicLink[], newIndex: Int32Array): boolean {
  const roles = new Uint8Array(newIndex.length);
  for (const { pairs } of links) {
    for (let end = 0; end < pairs.length; end++) roles[pairs[end]] |= end % 2 === 0 ? COPY : MASTER;
  }
  const edges = new HalfEdgeIndex(after.triangles, vertexCount(after));
  const isLost = (from: number, to: number): boolean =>
    (roles[from] & roles[to]) !== 0 && edges.findEdge(newIndex[from], newIndex[to]) === NONE;
  const { triangles, lines } = before;
  const pairsSurfaces = links.some(({ dimension }: PeriodicLink): boolean => dimension === 2);
  const twins = new HalfEdgeIndex(triangles, newIndex.length).twins();
  for (let halfEdge = 0; halfEdge < triangles.length; halfEdge++) {
    const counts = pairsSurfaces || twins[halfEdge] === NONE;
    if (counts && isLost(triangles[halfEdge], triangles[nextHalfEdge(halfEdge)])) return false;
  }
  for (let end = 0; end < lines.vertices.length; end += 2) {
    if (isLost(lines.vertices[end], lines.vertices[end + 1])) return false;
  }
  return true;
}

import { dropUnusedVertices } from "../../mesh/build/build.ts";
import { HalfEdgeIndex, NONE, nextHalfEdge, previousHalfEdge } from "../../mesh/half-edges.ts";
import { type Markers, type Mesh, vertexCount } from "../../mesh/mesh.ts";
import { vertexDistance } from "../../mesh/vertices.ts";
import type { Copy, Sewn } from "./sew.ts";

/** A line of the parted mesh, by the half-edge that it lies on. */
interface PlacedLine {
  readonly halfEdge: number;
  readonly label: number;
  readonly isForward: boolean;
}

/** Cuts `twins` along the seams, and returns the lines with those of both sides in place of each seam. */
function cutSeams(
  { lines, triangles }: Mesh,
  sewn: Sewn,
  index: HalfEdgeIndex,
  twins: Int32Array,
  onSeam: Set<number>,
): PlacedLine[] {
  const placed: PlacedLine[] = [];
  const firstSeam = sewn.cracked.lines.labels.length;
  lines.labelOf.forEach((label: number, line: number): void => {
    const [from, to] = lines.vertices.subarray(2 * line, 2 * line + 2);
    const halfEdge = index.findEdge(from, to);
    if (label < firstSeam) {
      placed.push({ halfEdge, label, isForward: triangles[halfEdge] === from });
      return;
    }
    const [left, right] = sewn.seams[label - firstSeam];
    const twin = twins[halfEdge];
    placed.push({ halfEdge, ...left }, { halfEdge: twin, ...right });
    twins[halfEdge] = NONE;
    twins[twin] = NONE;
    onSeam.add(from).add(to);
  });
  return placed.filter(({ label }: PlacedLine): boolean => label !== NONE);
}

/** The copy whose boundary edge left it in the direction of `halfEdge`. */
function copyAlong({ coords, triangles }: Mesh, halfEdge: number, cracked: Mesh, copies: readonly Copy[]): number {
  const [from, to] = [triangles[halfEdge], triangles[nextHalfEdge(halfEdge)]];
  const agreement = ({ vertex, toward }: Copy): number => {
    const along = (axis: number): number =>
      (coords[2 * to + axis] - coords[2 * from + axis]) *
      (cracked.coords[2 * toward + axis] - cracked.coords[2 * vertex + axis]);
    return (along(0) + along(1)) / vertexDistance(cracked.coords, vertex, toward);
  };
  return copies.reduce((best: Copy, copy: Copy): Copy => (agreement(copy) > agreement(best) ? copy : best)).vertex;
}

/** Opens the seams of `mesh`, a remeshing of `sewn.mesh`: each side gets its own vertices, lines and points back. */
export function partSeams(mesh: Mesh, sewn: Sewn): Mesh {
  const { cracked } = sewn;
  const index = new HalfEdgeIndex(mesh.triangles, vertexCount(mesh));
  const twins = index.twins();
  const onSeam = new Set<number>();
  const placed = cutSeams(mesh, sewn, index, twins, onSeam);
  const ownPoints = cracked.points.vertices.length;
  const copiesAt = new Map<number, readonly Copy[]>();
  sewn.anchors.forEach((copies: readonly Copy[], anchor: number): void => {
    copiesAt.set(mesh.points.vertices[ownPoints + anchor], copies);
  });

  // Each fan of triangles at a seam gets a new vertex, unless it shared one with another fan from the start.
  const corners = mesh.triangles.slice();
  const addedCoords: number[] = [];
  const newOfCopy = new Map<number, number>();
  for (let halfEdge = 0; halfEdge < twins.length; halfEdge++) {
    const vertex = mesh.triangles[halfEdge];
    if (twins[halfEdge] !== NONE || !onSeam.has(vertex)) continue;
    const copies = copiesAt.get(vertex);
    const copy = copies === undefined ? NONE : copyAlong(mesh, halfEdge, cracked, copies);
    let own = newOfCopy.get(copy);
    own ??= vertexCount(mesh) + addedCoords.push(mesh.coords[2 * vertex], mesh.coords[2 * vertex + 1]) / 2 - 1;
    if (copy !== NONE) newOfCopy.set(copy, own);
    for (let spoke = halfEdge; spoke !== NONE; spoke = twins[previousHalfEdge(spoke)]) corners[spoke] = own;
  }
  const allCoords = new Float64Array(mesh.coords.length + addedCoords.length);
  allCoords.set(mesh.coords);
  allCoords.set(addedCoords, mesh.coords.length);
  const { coords, newIndex } = dropUnusedVertices(allCoords, corners);

  const endsOf = ({ halfEdge, isForward }: PlacedLine): number[] => {
    const ends = [corners[halfEdge], corners[nextHalfEdge(halfEdge)]];
    return isForward ? ends : ends.reverse();
  };
  const lines: Markers = {
    labels: cracked.lines.labels,
    vertices: Int32Array.from(placed.flatMap(endsOf)),
    labelOf: Int32Array.from(placed, ({ label }: PlacedLine): number => label),
  };
  const vertices = cracked.points.vertices.map(
    (vertex: number, point: number): number => newIndex[newOfCopy.get(vertex) ?? mesh.points.vertices[point]],
  );
  return { coords, triangles: corners, regions: mesh.regions, lines, points: { ...cracked.points, vertices } };
}

import { NONE, nextHalfEdge } from "../half-edges.ts";
import { type Mesh, vertexCount } from "../mesh.ts";
import { weldVertices } from "../search/proximity.ts";
import { roundingAt, vertexDistance } from "../vertices.ts";

/** The two sides of a crack may differ by this share of an edge, as when a mesher computed them separately. */
export const CRACK_MISMATCH = 1e-9;

/** Both arrays follow the list of boundary half-edges that they were made from. */
export interface CrackSides {
  /** Two vertices an edge, with one vertex for all that coincide. */
  readonly welded: Int32Array;
  /** The place in the list of the edge that faces each one across a crack, or `NONE`. */
  readonly facing: Int32Array;
}

/** Pairs the boundary half-edges that run between the same two places in opposite directions. */
export function matchCrackSides(mesh: Mesh, halfEdges: readonly number[], mismatch: number): CrackSides {
  const { coords, triangles } = mesh;
  const corners = new Int32Array(2 * halfEdges.length);
  const shortest = new Float64Array(vertexCount(mesh)).fill(Infinity);
  halfEdges.forEach((halfEdge: number, edge: number): void => {
    const from = triangles[halfEdge];
    const to = triangles[nextHalfEdge(halfEdge)];
    corners[2 * edge] = from;
    corners[2 * edge + 1] = to;
    shortest[from] = Math.min(shortest[from], vertexDistance(coords, from, to));
    shortest[to] = Math.min(shortest[to], vertexDistance(coords, from, to));
  });
  const welded = weldVertices(
    coords,
    corners,
    (vertex: number): number => roundingAt(coords, vertex) + mismatch * shortest[vertex],
  );

  const facing = new Int32Array(halfEdges.length).fill(NONE);
  // Without a weld, two edges that face each other would be twins, and so not on the boundary.
  if (welded.every((vertex: number, end: number): boolean => vertex === corners[end])) return { welded, facing };
  const unpaired = new Map<number, number>();
  for (let edge = 0; edge < halfEdges.length; edge++) {
    const from = welded[2 * edge];
    const to = welded[2 * edge + 1];
    if (from === to) continue;
    const facingKey = to * shortest.length + from;
    const other = unpaired.get(facingKey);
    if (other === undefined) unpaired.set(from * shortest.length + to, edge);
    else {
      facing[edge] = other;
      facing[other] = edge;
      unpaired.delete(facingKey);
    }
  }
  return { welded, facing };
}

import { append, indicesWhere } from "../../base/collections.ts";
import { orientationOf, volumeOrientationOf } from "../../math/geometry/predicates.ts";
import { nextHalfEdge, triangleOf } from "../half-edges.ts";
import { windingOf } from "../vertices.ts";

/**
 * Turns triangles counter-clockwise, in place. A flat one has no winding of its own and takes that of its neighbours,
 * so its area may be negative by a rounding error. Returns the number of flat triangles.
 */
export function orientTriangles(coords: Float64Array, triangles: Int32Array): number {
  const flat = reverseClockwise(coords, triangles);
  if (flat.length > 0) followNeighbours(triangles, coords.length / 2, new Set(flat));
  return flat.length;
}

/** Makes tetrahedra right-handed, in place. One that is inverted then overlaps its neighbours, and is known by that. */
export function orientTetrahedra(coords: Float64Array, tetrahedra: Int32Array): void {
  for (let first = 0; first < tetrahedra.length; first += 4) {
    const c = tetrahedra[first + 2];
    const d = tetrahedra[first + 3];
    if (volumeOrientationOf(coords, tetrahedra[first], tetrahedra[first + 1], c, d) >= 0) continue;
    tetrahedra[first + 2] = d;
    tetrahedra[first + 3] = c;
  }
}

/** Returns the flat triangles. */
function reverseClockwise(coords: Float64Array, triangles: Int32Array): number[] {
  const flat: number[] = [];
  for (let triangle = 0; 3 * triangle < triangles.length; triangle++) {
    const a = triangles[3 * triangle];
    const b = triangles[3 * triangle + 1];
    const c = triangles[3 * triangle + 2];
    const winding = windingOf(coords, a, b, c);
    if (winding === 0) flat.push(triangle);
    if (winding < 0 || (winding === 0 && orientationOf(coords, a, b, c) < 0)) reverse(triangles, triangle);
  }
  return flat;
}

function reverse(triangles: Int32Array, triangle: number): void {
  const second = triangles[3 * triangle + 1];
  triangles[3 * triangle + 1] = triangles[3 * triangle + 2];
  triangles[3 * triangle + 2] = second;
}

/** Spreads the winding of the sound triangles through the `undecided` ones, which leave that set. */
function followNeighbours(triangles: Int32Array, vertices: number, undecided: Set<number>): void {
  const edgeKey = (halfEdge: number): number => {
    const from = triangles[halfEdge];
    const to = triangles[nextHalfEdge(halfEdge)];
    return Math.min(from, to) * vertices + Math.max(from, to);
  };
  const runs = (triangle: number, from: number, to: number): boolean => {
    const corner = triangles.indexOf(from, 3 * triangle);
    return triangles[nextHalfEdge(corner)] === to;
  };

  const flatOnEdge = new Map<number, number[]>();
  const touched = new Uint8Array(vertices);
  for (const triangle of undecided) {
    for (let halfEdge = 3 * triangle; halfEdge < 3 * triangle + 3; halfEdge++) {
      touched[triangles[halfEdge]] = 1;
      append(flatOnEdge, edgeKey(halfEdge), triangle);
    }
  }

  const isSeed = (halfEdge: number): boolean =>
    touched[triangles[halfEdge]] === 1 && !undecided.has(triangleOf(halfEdge));
  const pending = indicesWhere(triangles.length, isSeed);
  for (let halfEdge = pending.pop(); halfEdge !== undefined; halfEdge = pending.pop()) {
    for (const neighbour of flatOnEdge.get(edgeKey(halfEdge)) ?? []) {
      if (!undecided.delete(neighbour)) continue;
      if (runs(neighbour, triangles[halfEdge], triangles[nextHalfEdge(halfEdge)])) reverse(triangles, neighbour);
      pending.push(3 * neighbour, 3 * neighbour + 1, 3 * neighbour + 2);
    }
  }
}

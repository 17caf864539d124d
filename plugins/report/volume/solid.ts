import { FaceNeighbours, faceVertices } from "monomesh/core";
import { centroid, gather } from "../../shared/arrays.ts";
import { dot, type Vector, vectorOf } from "./camera.ts";

/** The surface has a crease where it bends by more than about 37 degrees; a coarse cylinder bends by less. */
const CREASE_COSINE = 0.8;

/** What is drawn of a volume. Its items are its tetrahedra, and after them the triangles of its skin. */
export interface Solid {
  readonly coords: Float64Array;
  readonly tetrahedra: Int32Array;
  /** For face i of tetrahedron t, at 4 t + i, the same face of its neighbour, or NONE. */
  readonly twins: Int32Array;
  /** The surface, where the tetrahedra are only some of the mesh's. Otherwise it is empty. */
  readonly skin: Int32Array;
  /** The triangles of the surface, counter-clockwise from outside. */
  readonly hull: Int32Array;
  /** The two ends of each sharp edge of the surface. */
  readonly creases: Int32Array;
}

/** The plane beyond which nothing is drawn. Items go whole, by their centroids. */
export interface Cut {
  readonly point: Vector;
  /** Points into what is taken away. */
  readonly normal: Vector;
}

function unitNormal(coords: Float64Array, triangles: Int32Array, first: number): Vector {
  const side = (corner: number): Vector =>
    vectorOf(
      (axis: number): number => coords[3 * triangles[first + corner] + axis] - coords[3 * triangles[first] + axis],
    );
  const [u, v] = [side(1), side(2)];
  const normal: Vector = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
  const length = Math.hypot(...normal);
  return vectorOf((axis: number): number => normal[axis] / length);
}

function creasesOf(coords: Float64Array, hull: Int32Array): Int32Array {
  const unmatched = new Map<number, Vector>();
  const ends: number[] = [];
  for (let first = 0; first < hull.length; first += 3) {
    const normal = unitNormal(coords, hull, first);
    for (let corner = 0; corner < 3; corner++) {
      const [from, to] = [hull[first + corner], hull[first + ((corner + 1) % 3)]];
      const key = Math.min(from, to) * coords.length + Math.max(from, to);
      const other = unmatched.get(key);
      if (other === undefined) unmatched.set(key, normal);
      else if (unmatched.delete(key) && dot(normal, other) < CREASE_COSINE) ends.push(from, to);
    }
  }
  return Int32Array.from(ends);
}

export function solidOf(coords: Float64Array, tetrahedra: Int32Array, skin: Int32Array = new Int32Array(0)): Solid {
  const neighbours = new FaceNeighbours(tetrahedra, coords.length / 3);
  const hull = skin.length > 0 ? skin : faceVertices(tetrahedra, neighbours.boundary());
  return { coords, tetrahedra, twins: neighbours.twins, skin, hull, creases: creasesOf(coords, hull) };
}

function itemCount({ tetrahedra, skin }: Solid): number {
  return tetrahedra.length / 4 + skin.length / 3;
}

function verticesOf({ tetrahedra, skin }: Solid, item: number): Int32Array {
  const inSkin = 3 * (item - tetrahedra.length / 4);
  return inSkin < 0 ? tetrahedra.subarray(4 * item, 4 * item + 4) : skin.subarray(inSkin, inSkin + 3);
}

export function cornersOf(solid: Solid, item: number): Float64Array {
  return gather(solid.coords, verticesOf(solid, item), 3);
}

/** x, y and z of each item's centroid. */
export function centroidsOf(solid: Solid): Float64Array {
  const centroids = new Float64Array(3 * itemCount(solid));
  let at = 0;
  for (const [cells, corners] of [[solid.tetrahedra, 4] as const, [solid.skin, 3] as const]) {
    for (let cell = 0; cell < cells.length / corners; cell++) {
      for (let axis = 0; axis < 3; axis++) centroids[at++] = centroid(solid.coords, cells, cell, axis, 3, corners);
    }
  }
  return centroids;
}

export function isCutAway(points: Float64Array, index: number, { point, normal }: Cut): boolean {
  let height = 0;
  for (let axis = 0; axis < 3; axis++) height += (points[3 * index + axis] - point[axis]) * normal[axis];
  return height > 0;
}

import { CompensatedSum } from "../math/geometry/sum.ts";
import { type AnyMesh, elementCount, isVolume, type Mesh, type VolumeMesh } from "./mesh.ts";

/** The signed area, from differences of coordinates, so that distance from the origin costs no digits. */
export function triangleArea({ coords, triangles }: Mesh, element: number): number {
  const a = 2 * triangles[3 * element];
  const b = 2 * triangles[3 * element + 1];
  const c = 2 * triangles[3 * element + 2];
  const cross =
    (coords[b] - coords[a]) * (coords[c + 1] - coords[a + 1]) -
    (coords[c] - coords[a]) * (coords[b + 1] - coords[a + 1]);
  return cross / 2;
}

/** The signed volume, likewise. */
export function tetrahedronVolume({ coords, tetrahedra }: VolumeMesh, element: number): number {
  const a = 3 * tetrahedra[4 * element];
  const b = 3 * tetrahedra[4 * element + 1];
  const c = 3 * tetrahedra[4 * element + 2];
  const d = 3 * tetrahedra[4 * element + 3];
  const ux = coords[b] - coords[a];
  const uy = coords[b + 1] - coords[a + 1];
  const uz = coords[b + 2] - coords[a + 2];
  const vx = coords[c] - coords[a];
  const vy = coords[c + 1] - coords[a + 1];
  const vz = coords[c + 2] - coords[a + 2];
  const wx = coords[d] - coords[a];
  const wy = coords[d + 1] - coords[a + 1];
  const wz = coords[d + 2] - coords[a + 2];
  return ((uy * vz - uz * vy) * wx + (uz * vx - ux * vz) * wy + (ux * vy - uy * vx) * wz) / 6;
}

/** The signed area or volume. */
export function cellMeasure(mesh: AnyMesh, element: number): number {
  return isVolume(mesh) ? tetrahedronVolume(mesh, element) : triangleArea(mesh, element);
}

/** Writes the measures of the elements from `first` on. So tight a loop fetches scattered vertices many at a time. */
export function measureCells(mesh: AnyMesh, first: number, out: Float64Array): void {
  if (isVolume(mesh))
    for (let index = 0; index < out.length; index++) out[index] = tetrahedronVolume(mesh, first + index);
  else for (let index = 0; index < out.length; index++) out[index] = triangleArea(mesh, first + index);
}

/** The area or volume of the whole mesh. */
export function meshMeasure(mesh: AnyMesh): number {
  const measures = new Float64Array(elementCount(mesh));
  measureCells(mesh, 0, measures);
  const total = new CompensatedSum();
  for (let element = 0; element < measures.length; element++) total.add(measures[element]);
  return total.value;
}

/** Writes the coordinates of an element's corners, 6 or 12 numbers, to `out`, and returns that. */
export function loadCorners(mesh: AnyMesh, element: number, out: Float64Array): Float64Array {
  const { coords } = mesh;
  if (isVolume(mesh)) {
    for (let at = 0; at < 12; at++) out[at] = coords[3 * mesh.tetrahedra[4 * element + ((at / 3) | 0)] + (at % 3)];
  } else {
    for (let at = 0; at < 6; at++) out[at] = coords[2 * mesh.triangles[3 * element + (at >> 1)] + (at & 1)];
  }
  return out;
}

/** One coordinate of the centroid of the three interleaved points that `corners` starts with. */
export function centroidAlong(corners: Float64Array, axis: number): number {
  return (corners[axis] + corners[2 + axis] + corners[4 + axis]) / 3;
}

export function centroidOf(mesh: Mesh, element: number): [number, number];
export function centroidOf(mesh: VolumeMesh, element: number): [number, number, number];
export function centroidOf(mesh: AnyMesh, element: number): [number, number] | [number, number, number];
export function centroidOf(mesh: AnyMesh, element: number): [number, number] | [number, number, number] {
  const corners = loadCorners(mesh, element, new Float64Array(isVolume(mesh) ? 12 : 6));
  if (!isVolume(mesh)) return [centroidAlong(corners, 0), centroidAlong(corners, 1)];
  const along = (axis: number): number =>
    (corners[axis] + corners[3 + axis] + corners[6 + axis] + corners[9 + axis]) / 4;
  return [along(0), along(1), along(2)];
}

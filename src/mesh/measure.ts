import { CompensatedSum } from "../math/geometry/sum.ts";
import { elementCount, type Mesh } from "./mesh.ts";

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

/** Writes the areas of the elements from `first` on. So tight a loop fetches scattered vertices many at a time. */
export function measureAreas(mesh: Mesh, first: number, out: Float64Array): void {
  for (let index = 0; index < out.length; index++) out[index] = triangleArea(mesh, first + index);
}

export function meshArea(mesh: Mesh): number {
  const areas = new Float64Array(elementCount(mesh));
  measureAreas(mesh, 0, areas);
  const area = new CompensatedSum();
  for (let element = 0; element < areas.length; element++) area.add(areas[element]);
  return area.value;
}

/** Writes x and y of an element's three corners to `out`, and returns that. */
export function loadCorners({ coords, triangles }: Mesh, element: number, out: Float64Array): Float64Array {
  for (let at = 0; at < 6; at++) out[at] = coords[2 * triangles[3 * element + (at >> 1)] + (at & 1)];
  return out;
}

/** One coordinate of the centroid of the three interleaved points that `corners` starts with. */
export function centroidAlong(corners: Float64Array, axis: number): number {
  return (corners[axis] + corners[2 + axis] + corners[4 + axis]) / 3;
}

export function centroidOf(mesh: Mesh, element: number): [number, number] {
  const corners = loadCorners(mesh, element, new Float64Array(6));
  return [centroidAlong(corners, 0), centroidAlong(corners, 1)];
}

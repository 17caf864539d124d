import { CompensatedSum } from "../geometry/sum.ts";
import { HalfEdgeIndex, NONE, nextHalfEdge } from "./half-edges.ts";
import { elementCount, type Mesh, vertexCount } from "./mesh.ts";
import { vertexDistance } from "./vertices.ts";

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

export function meshArea(mesh: Mesh): number {
  const area = new CompensatedSum();
  for (let element = 0; element < elementCount(mesh); element++) area.add(triangleArea(mesh, element));
  return area.value;
}

/** The area of each entry of `mesh.regions.labels`. */
export function regionAreas(mesh: Mesh): Float64Array {
  const { labels, labelOf } = mesh.regions;
  const areas = labels.map((): CompensatedSum => new CompensatedSum());
  for (let element = 0; element < labelOf.length; element++) areas[labelOf[element]].add(triangleArea(mesh, element));
  return Float64Array.from(areas, (area: CompensatedSum): number => area.value);
}

/** The length of the boundary, with holes and both sides of cracks. */
export function meshPerimeter(mesh: Mesh): number {
  const { coords, triangles } = mesh;
  const index = new HalfEdgeIndex(triangles, vertexCount(mesh));
  const perimeter = new CompensatedSum();
  for (let halfEdge = 0; halfEdge < triangles.length; halfEdge++) {
    const from = triangles[halfEdge];
    const to = triangles[nextHalfEdge(halfEdge)];
    if (index.find(to, from) === NONE) perimeter.add(vertexDistance(coords, from, to));
  }
  return perimeter.value;
}

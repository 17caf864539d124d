import { CompensatedSum } from "../../src/math/geometry/sum.ts";
import { HalfEdgeIndex, nextHalfEdge } from "../../src/mesh/half-edges.ts";
import { triangleArea } from "../../src/mesh/measure.ts";
import { type Mesh, vertexCount } from "../../src/mesh/mesh.ts";
import { vertexDistance } from "../../src/mesh/vertices.ts";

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
  const perimeter = new CompensatedSum();
  for (const halfEdge of new HalfEdgeIndex(triangles, vertexCount(mesh)).boundary()) {
    perimeter.add(vertexDistance(coords, triangles[halfEdge], triangles[nextHalfEdge(halfEdge)]));
  }
  return perimeter.value;
}

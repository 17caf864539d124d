import { IntSet } from "../../base/lists.ts";
import { orientationOf } from "../../math/geometry/predicates.ts";
import { triangleOf } from "../../mesh/half-edges.ts";
import { elementCount, type Mesh } from "../../mesh/mesh.ts";
import { toEditable } from "../editable/convert.ts";
import { curveOf } from "./chords.ts";
import type { Curves } from "./curve.ts";

/**
 * Bends the pieces of each subdivided triangle that has a side on a curve, so that the new vertices of that side lie on
 * the curve. The shift fades toward the opposite corner. Gives nothing if a piece would turn over.
 */
export function bendToCurves(coarse: Mesh, fine: Mesh, divisions: number, curves?: Curves): Mesh | undefined {
  if (curves === undefined) return fine;
  const mesh = toEditable(coarse, false, curves);
  const straight = fine.coords;
  const coords = straight.slice();
  const corners = 3 * divisions * divisions;
  const vertices = new IntSet();
  const target = new Float64Array(2);
  for (let halfEdge = 0; halfEdge < 3 * mesh.elements; halfEdge++) {
    const curve = curveOf(mesh, mesh.segmentOf[halfEdge]);
    if (curve === undefined) continue;
    const triangle = triangleOf(halfEdge);
    const pointOf = (vertex: number): Float64Array => mesh.coords.subarray(2 * vertex, 2 * vertex + 2);
    const [[ax, ay], [bx, by], [cx, cy]] = [
      mesh.triangles[halfEdge],
      mesh.destination(halfEdge),
      mesh.apex(halfEdge),
    ].map(pointOf);
    const scale = divisions / (2 * mesh.area(triangle));
    vertices.clear();
    for (const vertex of fine.triangles.subarray(corners * triangle, corners * (triangle + 1))) vertices.add(vertex);
    for (const vertex of vertices.values()) {
      // Barycentric coordinates, in whole divisions.
      const [x, y] = [straight[2 * vertex] - cx, straight[2 * vertex + 1] - cy];
      const towardA = Math.round(scale * (x * (by - cy) - y * (bx - cx)));
      const towardB = Math.round(scale * (y * (ax - cx) - x * (ay - cy)));
      if (towardA === 0 || towardB === 0) continue;
      const fraction = towardB / (towardA + towardB);
      const [chordX, chordY] = [ax + fraction * (bx - ax), ay + fraction * (by - ay)];
      curve.project(chordX, chordY, target);
      const share = ((towardA + towardB) / divisions) ** 2;
      coords[2 * vertex] = share === 1 ? target[0] : coords[2 * vertex] + share * (target[0] - chordX);
      coords[2 * vertex + 1] = share === 1 ? target[1] : coords[2 * vertex + 1] + share * (target[1] - chordY);
    }
  }
  const { triangles } = fine;
  for (let first = 0; first < 3 * elementCount(fine); first += 3) {
    if (orientationOf(coords, triangles[first], triangles[first + 1], triangles[first + 2]) <= 0) return undefined;
  }
  return { ...fine, coords };
}

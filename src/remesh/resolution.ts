import type { ScalarField } from "../field/fields.ts";
import { compositeRule } from "../geometry/quadrature.ts";
import { meshArea, triangleArea } from "../mesh/measure.ts";
import { elementCount, type Mesh } from "../mesh/mesh.ts";
import type { Resolution } from "./settings.ts";
import { UNIT_AREA } from "./shape.ts";

const SAMPLED_PIECES = 1000;

/** The size that a resolution asks for on the domain of a mesh. */
export function requestOf(domain: Mesh, resolution: Resolution): ScalarField {
  if ("size" in resolution) return resolution.size;
  const size = Math.sqrt(meshArea(domain) / (UNIT_AREA * resolution.elements));
  return (): number => size;
}

/** About how many elements a resolution means there. */
export function countOf(domain: Mesh, resolution: Resolution): number {
  if ("elements" in resolution) return resolution.elements;
  const { coords, triangles, regions } = domain;
  const { weights, points } = compositeRule(Math.ceil(Math.sqrt(SAMPLED_PIECES / elementCount(domain))));
  let count = 0;
  for (let element = 0; element < elementCount(domain); element++) {
    const units = triangleArea(domain, element) / UNIT_AREA;
    for (let point = 0; point < weights.length; point++) {
      let x = 0;
      let y = 0;
      for (let corner = 0; corner < 3; corner++) {
        x += points[3 * point + corner] * coords[2 * triangles[3 * element + corner]];
        y += points[3 * point + corner] * coords[2 * triangles[3 * element + corner] + 1];
      }
      count += (weights[point] * units) / resolution.size(x, y, regions.labelOf[element]) ** 2;
    }
  }
  return count;
}

import { MonomeshError } from "../../base/errors.ts";
import { ELEMENT_LIMIT } from "../../base/limits.ts";
import type { ScalarField } from "../../field/fields.ts";
import { compositeRule } from "../../math/geometry/quadrature.ts";
import { meshMeasure, triangleArea } from "../../mesh/measure.ts";
import { elementCount, type Mesh } from "../../mesh/mesh.ts";
import type { Resolution } from "../../problem/model.ts";
import { roughly } from "../obstacles.ts";
import { UNIT_AREA } from "../quality/shape.ts";

/** Enough for the two digits to which a count is reported. */
const SAMPLED_PIECES = 1000;
/** Pieces a third as wide share no sample with the first ones. */
const SECOND_FINENESS = 3;
/** Numbers have words up to trillions. */
const MOST_IN_WORDS = 1e15;

/** The size that a resolution asks for on the domain of a mesh. */
export function requestOf(domain: Mesh, resolution: Resolution): ScalarField {
  if ("size" in resolution) return resolution.size;
  const size = Math.sqrt(meshMeasure(domain) / (UNIT_AREA * resolution.elements));
  return (): number => size;
}

/** About how many elements a resolution means there. `fineness` divides the spacing of the samples. */
export function countOf(domain: Mesh, resolution: Resolution, fineness: number = 1): number {
  if ("elements" in resolution) return resolution.elements;
  const { coords, triangles, regions } = domain;
  const { weights, points } = compositeRule(fineness * Math.ceil(Math.sqrt(SAMPLED_PIECES / elementCount(domain))));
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

/** Refuses a request for `count` elements if no mesh may have so many. A lower `maxElements` asks for coarsening. */
export function checkRequest(domain: Mesh, resolution: Resolution, count: number, maxElements: number): void {
  if (count <= ELEMENT_LIMIT || maxElements < ELEMENT_LIMIT) return;
  // One sample at the very tip of a graded size would overstate the count.
  const confirmed = countOf(domain, resolution, SECOND_FINENESS);
  if (confirmed <= ELEMENT_LIMIT) return;
  const limit = `the limit of ${ELEMENT_LIMIT.toLocaleString("en-US")} triangles`;
  const estimate = confirmed < MOST_IN_WORDS ? `about ${roughly(confirmed)} elements, which is` : "far";
  const reason =
    "elements" in resolution
      ? `elements: ${count.toLocaleString("en-US")} is more than ${limit}. Ask for fewer`
      : `size: it asks for ${estimate} more than ${limit}. Give a larger size, in the units of the coordinates`;
  throw new MonomeshError("limit-exceeded", `${reason}, or a lower --max-elements to have the mesh coarsened to fit.`);
}

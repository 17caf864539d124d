import { TETRAHEDRON_RULE, TRIANGLE_RULE, type TriangleRule } from "../math/geometry/quadrature.ts";
import { TETRAHEDRON_FACES } from "../mesh/mesh.ts";
import type { Element } from "./element.ts";
import type { ScalarField } from "./fields.ts";
import type { VolumeElement } from "./volume-element.ts";

// The 5-point Gauss rule on [-1/2, 1/2], less its middle point.
const INNER = Math.sqrt(5 - 2 * Math.sqrt(10 / 7)) / 6;
const OUTER = Math.sqrt(5 + 2 * Math.sqrt(10 / 7)) / 6;
const INNER_WEIGHT = (322 + 13 * Math.sqrt(70)) / 1800;
const OUTER_WEIGHT = (322 - 13 * Math.sqrt(70)) / 1800;
const GAUSS_OFFSETS = [-OUTER, -INNER, INNER, OUTER];
const GAUSS_WEIGHTS = [OUTER_WEIGHT, INNER_WEIGHT, INNER_WEIGHT, OUTER_WEIGHT];

/**
 * The average over one edge of an element. It sums differences from the midpoint, so that a constant stays exact.
 * `byCorner` gets the averages of the field times the linear function that is 1 at each corner and 0 at the others.
 */
export function edgeAverage(field: ScalarField, element: Element, edge: number, byCorner?: Float64Array): number {
  const { corners, edges, region } = element;
  const start = (edge + 1) % 3;
  const alongX = edges[2 * edge];
  const alongY = edges[2 * edge + 1];
  const middleX = corners[2 * start] + alongX / 2;
  const middleY = corners[2 * start + 1] + alongY / 2;
  const middle = field(middleX, middleY, region);
  let difference = 0;
  let moment = 0;
  for (let point = 0; point < GAUSS_OFFSETS.length; point++) {
    const offset = GAUSS_OFFSETS[point];
    const term = GAUSS_WEIGHTS[point] * (field(middleX + offset * alongX, middleY + offset * alongY, region) - middle);
    difference += term;
    moment += offset * term;
  }
  const average = middle + difference;
  if (byCorner !== undefined) {
    byCorner[edge] = 0;
    byCorner[start] = average / 2 - moment;
    byCorner[(edge + 2) % 3] = average / 2 + moment;
  }
  return average;
}

/** The average over an element, with `byCorner` as for `edgeAverage`. */
export function elementAverage(field: ScalarField, element: Element | VolumeElement, byCorner?: Float64Array): number {
  if ("volume" in element) return simplexAverage(field, element, ALL_CORNERS, 0, TETRAHEDRON_RULE, byCorner);
  const { corners, edges, region } = element;
  const { weights, points } = TRIANGLE_RULE;
  let sum = 0;
  byCorner?.fill(0);
  for (let point = 0; point < weights.length; point++) {
    const towardSecond = points[3 * point + 1];
    const towardThird = points[3 * point + 2];
    const x = corners[0] + (towardSecond * edges[4] - towardThird * edges[2]);
    const y = corners[1] + (towardSecond * edges[5] - towardThird * edges[3]);
    const term = weights[point] * field(x, y, region);
    sum += term;
    if (byCorner === undefined) continue;
    for (let corner = 0; corner < 3; corner++) byCorner[corner] += points[3 * point + corner] * term;
  }
  return sum;
}

/** The average over the face opposite a corner of a tetrahedron, with `byCorner` (4 numbers) as for `edgeAverage`. */
export function faceAverage(field: ScalarField, element: VolumeElement, face: number, byCorner?: Float64Array): number {
  return simplexAverage(field, element, TETRAHEDRON_FACES, 3 * face, TRIANGLE_RULE, byCorner);
}

const SEGMENT_RULE: TriangleRule = {
  weights: Float64Array.of(64 / 225, ...GAUSS_WEIGHTS),
  points: Float64Array.from([0, ...GAUSS_OFFSETS].flatMap((offset: number): number[] => [0.5 - offset, 0.5 + offset])),
};

/** The average between two points in space, with `byEnd` as `byCorner` for `edgeAverage`. */
export function segmentAverage(field: ScalarField, ends: Float64Array, region: number, byEnd?: Float64Array): number {
  return simplexAverage(field, { corners: ends, region }, ALL_CORNERS, 0, SEGMENT_RULE, byEnd);
}

const ALL_CORNERS = Int32Array.of(0, 1, 2, 3);

/** Over the corners that `table` lists from `start` on. It sums differences from the first sample, so that a constant stays exact. */
function simplexAverage(
  field: ScalarField,
  { corners, region }: Pick<VolumeElement, "corners" | "region">,
  table: Int32Array,
  start: number,
  { weights, points }: TriangleRule,
  byCorner?: Float64Array,
): number {
  const count = points.length / weights.length;
  const origin = 3 * table[start];
  let first = 0;
  let difference = 0;
  byCorner?.fill(0);
  for (let point = 0; point < weights.length; point++) {
    let dx = 0;
    let dy = 0;
    let dz = 0;
    for (let corner = 1; corner < count; corner++) {
      const share = points[count * point + corner];
      const at = 3 * table[start + corner];
      dx += share * (corners[at] - corners[origin]);
      dy += share * (corners[at + 1] - corners[origin + 1]);
      dz += share * (corners[at + 2] - corners[origin + 2]);
    }
    const value = field(corners[origin] + dx, corners[origin + 1] + dy, region, corners[origin + 2] + dz);
    if (point === 0) first = value;
    difference += weights[point] * (value - first);
    if (byCorner === undefined) continue;
    for (let corner = 0; corner < count; corner++)
      byCorner[table[start + corner]] += points[count * point + corner] * weights[point] * value;
  }
  return first + difference;
}

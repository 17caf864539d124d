import { type Element, type ScalarField, TRIANGLE_RULE } from "monomesh/core";

// The 5-point Gauss rule on [-1/2, 1/2], less its middle point.
const INNER = Math.sqrt(5 - 2 * Math.sqrt(10 / 7)) / 6;
const OUTER = Math.sqrt(5 + 2 * Math.sqrt(10 / 7)) / 6;
const INNER_WEIGHT = (322 + 13 * Math.sqrt(70)) / 1800;
const OUTER_WEIGHT = (322 - 13 * Math.sqrt(70)) / 1800;
const GAUSS_OFFSETS = [-OUTER, -INNER, INNER, OUTER];
const GAUSS_WEIGHTS = [OUTER_WEIGHT, INNER_WEIGHT, INNER_WEIGHT, OUTER_WEIGHT];

/** The average over one edge of an element. It sums differences from the midpoint, so that a constant stays exact. */
export function edgeAverage(field: ScalarField, { corners, edges, region }: Element, edge: number): number {
  const start = 2 * ((edge + 1) % 3);
  const alongX = edges[2 * edge];
  const alongY = edges[2 * edge + 1];
  const middleX = corners[start] + alongX / 2;
  const middleY = corners[start + 1] + alongY / 2;
  const middle = field(middleX, middleY, region);
  let difference = 0;
  for (let point = 0; point < GAUSS_OFFSETS.length; point++) {
    const offset = GAUSS_OFFSETS[point];
    difference += GAUSS_WEIGHTS[point] * (field(middleX + offset * alongX, middleY + offset * alongY, region) - middle);
  }
  return middle + difference;
}

/** The average over an element. */
export function elementAverage(field: ScalarField, { corners, edges, region }: Element): number {
  const { weights, points } = TRIANGLE_RULE;
  let sum = 0;
  for (let point = 0; point < weights.length; point++) {
    const towardSecond = points[3 * point + 1];
    const towardThird = points[3 * point + 2];
    const x = corners[0] + (towardSecond * edges[4] - towardThird * edges[2]);
    const y = corners[1] + (towardSecond * edges[5] - towardThird * edges[3]);
    sum += weights[point] * field(x, y, region);
  }
  return sum;
}

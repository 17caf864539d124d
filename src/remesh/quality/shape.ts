// A triangle's shape is scored by p_i = cot_j cot_k, the product of the cotangents at the two other corners.
// The three sum to 1, and (1 - p_i) / 2 is the circumcentre's barycentric coordinate. So p_i is 1/3 on an equilateral
// triangle, 1 at a right angle and more at an obtuse one, and only 1/2 at the base of an isosceles needle, however
// sharp. A threshold on the angle itself would pull for ever on the needles that sharp corners force.
// Cotangents need no square root, and grow without bound as a triangle flattens.

import type { EditableMesh } from "../editable/editable-mesh.ts";

/** Thresholds on p: adaptation pulls every triangle toward equilateral, the search only those over 76 degrees. */
export const EQUILATERAL = 1 / 3;
export const COMFORTABLE = 0.6;

/** The area of an equilateral triangle with unit edges. */
export const UNIT_AREA: number = Math.sqrt(3) / 4;

/** Angles below 16 degrees cost a little: enough to avoid needles, too little to fight those that corners force. */
const NEEDLE_COTANGENT = 3.5;
const NEEDLE_WEIGHT = 0.005;
/** Keeps the energy of a flat triangle finite. */
const FLATTEST = 1e-15;

const slopes = new Float64Array(6);

/** Quadratic near zero and linear far off, so that one bad triangle does not drown its neighbours. */
export function penalty(excess: number): number {
  return excess > 0 ? (excess * excess) / (1 + excess) : 0;
}

/** The normal equations H step = -g of a Gauss-Newton step for one vertex. */
export class NormalEquations {
  gradientX = 0;
  gradientY = 0;
  xx = 0;
  xy = 0;
  yy = 0;

  clear(): void {
    this.gradientX = 0;
    this.gradientY = 0;
    this.xx = 0;
    this.xy = 0;
    this.yy = 0;
  }

  curvatureAlong(dx: number, dy: number): number {
    return this.xx * dx * dx + 2 * this.xy * dx * dy + this.yy * dy * dy;
  }

  /** Adds the term weight * penalty(excess), where the excess has the given slope. */
  add(weight: number, excess: number, slopeX: number, slopeY: number): void {
    if (excess <= 0) return;
    const stiffness = (weight * (2 + excess)) / ((1 + excess) * (1 + excess));
    this.gradientX += stiffness * excess * slopeX;
    this.gradientY += stiffness * excess * slopeY;
    this.xx += stiffness * slopeX * slopeX;
    this.xy += stiffness * slopeX * slopeY;
    this.yy += stiffness * slopeY * slopeY;
  }
}

/** The cotangents of one triangle's angles in a metric of determinant 1. Reused from triangle to triangle. */
export class Shape {
  first = 0;
  second = 0;
  third = 0;
  private inverseDoubleArea = 0;
  /** The edge opposite the first corner, and M times it and times the sum of the two edges from that corner. */
  private oppositeX = 0;
  private oppositeY = 0;
  private metricOppositeX = 0;
  private metricOppositeY = 0;
  private metricSumX = 0;
  private metricSumY = 0;

  /** Loads the corners (x, y), `second` and `third` under the metric of `triangle`. */
  load(
    mesh: Pick<EditableMesh, "coords" | "metric">,
    triangle: number,
    x: number,
    y: number,
    second: number,
    third: number,
  ): this {
    const { coords, metric } = mesh;
    const xx = metric[3 * triangle];
    const xy = metric[3 * triangle + 1];
    const yy = metric[3 * triangle + 2];
    const ux = coords[2 * second] - x;
    const uy = coords[2 * second + 1] - y;
    const vx = coords[2 * third] - x;
    const vy = coords[2 * third + 1] - y;
    const metricUx = xx * ux + xy * uy;
    const metricUy = xy * ux + yy * uy;
    const metricVx = xx * vx + xy * vy;
    const metricVy = xy * vx + yy * vy;
    const squaredU = ux * metricUx + uy * metricUy;
    const squaredV = vx * metricVx + vy * metricVy;
    const dot = vx * metricUx + vy * metricUy;
    const doubleArea = ux * vy - uy * vx;
    const least = FLATTEST * (squaredU + squaredV);
    this.inverseDoubleArea = 1 / Math.max(doubleArea, least);
    this.first = dot * this.inverseDoubleArea;
    this.second = (squaredU - dot) * this.inverseDoubleArea;
    this.third = (squaredV - dot) * this.inverseDoubleArea;
    this.oppositeX = vx - ux;
    this.oppositeY = vy - uy;
    this.metricOppositeX = metricVx - metricUx;
    this.metricOppositeY = metricVy - metricUy;
    this.metricSumX = metricUx + metricVx;
    this.metricSumY = metricUy + metricVy;
    return this;
  }

  /** Loads three vertices under the metric of `triangle`. */
  loadVertices(mesh: EditableMesh, triangle: number, first: number, second: number, third: number): this {
    return this.load(mesh, triangle, mesh.coords[2 * first], mesh.coords[2 * first + 1], second, third);
  }

  loadTriangle(mesh: EditableMesh, triangle: number): this {
    const { triangles } = mesh;
    const at = 3 * triangle;
    return this.loadVertices(mesh, triangle, triangles[at], triangles[at + 1], triangles[at + 2]);
  }

  largestProduct(): number {
    return Math.max(this.second * this.third, this.first * this.third, this.first * this.second);
  }

  energy(threshold: number): number {
    const { first, second, third } = this;
    const blunt = penalty(second * third - threshold) + penalty(first * third - threshold);
    const sharp = penalty(first - NEEDLE_COTANGENT) + penalty(second - NEEDLE_COTANGENT);
    return blunt + penalty(first * second - threshold) + NEEDLE_WEIGHT * (sharp + penalty(third - NEEDLE_COTANGENT));
  }

  /** Adds the terms of `energy`, as functions of the first corner's position. */
  linearise(threshold: number, weight: number, equations: NormalEquations): void {
    const { first, second, third, inverseDoubleArea: scale } = this;
    // cot = dot / (2 area), so its slope is (slope of dot - cot * slope of (2 area)) / (2 area).
    const areaX = -this.oppositeY;
    const areaY = this.oppositeX;
    slopes[0] = (-this.metricSumX - first * areaX) * scale;
    slopes[1] = (-this.metricSumY - first * areaY) * scale;
    slopes[2] = (this.metricOppositeX - second * areaX) * scale;
    slopes[3] = (this.metricOppositeY - second * areaY) * scale;
    slopes[4] = (-this.metricOppositeX - third * areaX) * scale;
    slopes[5] = (-this.metricOppositeY - third * areaY) * scale;
    this.addTerms(threshold, weight, slopes, equations);
  }

  /** Adds the terms of `energy`, given the slopes in x and y of the three cotangents. */
  addTerms(threshold: number, weight: number, cotangentSlopes: Float64Array, equations: NormalEquations): void {
    const { first, second, third } = this;
    const firstX = cotangentSlopes[0];
    const firstY = cotangentSlopes[1];
    const secondX = cotangentSlopes[2];
    const secondY = cotangentSlopes[3];
    const thirdX = cotangentSlopes[4];
    const thirdY = cotangentSlopes[5];
    const excessAtFirst = second * third - threshold;
    const excessAtSecond = first * third - threshold;
    const excessAtThird = first * second - threshold;
    equations.add(weight, excessAtFirst, secondX * third + second * thirdX, secondY * third + second * thirdY);
    equations.add(weight, excessAtSecond, firstX * third + first * thirdX, firstY * third + first * thirdY);
    equations.add(weight, excessAtThird, firstX * second + first * secondX, firstY * second + first * secondY);
    equations.add(weight * NEEDLE_WEIGHT, first - NEEDLE_COTANGENT, firstX, firstY);
    equations.add(weight * NEEDLE_WEIGHT, second - NEEDLE_COTANGENT, secondX, secondY);
    equations.add(weight * NEEDLE_WEIGHT, third - NEEDLE_COTANGENT, thirdX, thirdY);
  }
}

import { TRIANGLE_RULE, type TriangleRule } from "../math/geometry/quadrature.ts";
import { metricCosines, type Tensor } from "../math/geometry/tensor.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { isFromData, type TensorField, type Variation } from "./fields.ts";
import { linearVariation } from "./variation/linear.ts";

/**
 * One triangle K with the averages of A over it; d = x - centroid. The object is reused for the next triangle,
 * so copy what you want to keep.
 */
export interface Element {
  /** The corners' x and y, counter-clockwise. */
  readonly corners: Float64Array;
  /** The edges' x and y. Edge i lies opposite corner i and runs counter-clockwise, so |e_i| n_i = (y, -x). */
  readonly edges: Float64Array;
  readonly region: number;
  readonly area: number;
  /** A_K = avg(A). */
  readonly mean: Tensor;
  /** m = avg(A d): exactly zero where A is constant on K. */
  readonly momentX: number;
  readonly momentY: number;
  /** q = avg(d' A d). */
  readonly weightedSpread: number;
  /** s = avg(d' d). */
  readonly spread: number;
  /** h, the longest edge. */
  diameter(): number;
  /** The cosine at each corner in the metric of the inverse of A_K, and then the smallest. Computed on first use. */
  cosines(): Float64Array;
  /** L and lambda_min, computed on first use. */
  variation(): Readonly<Variation>;
}

/** Loads one triangle after another into the same `Element`, without allocating. */
export class ElementProbe implements Element {
  readonly corners: Float64Array = new Float64Array(6);
  readonly edges: Float64Array = new Float64Array(6);
  readonly mean: Tensor = new Float64Array(3);
  region = 0;
  area = 0;
  momentX = 0;
  momentY = 0;
  weightedSpread = 0;
  spread = 0;

  private readonly field: TensorField;
  private readonly rule: TriangleRule;
  private readonly offsets: Float64Array;
  private readonly points: Float64Array;
  private readonly values: Float64Array;
  /** For a tensor from data: xx, xy, yy at each corner. */
  private readonly cornerValues: Float64Array = new Float64Array(9);
  private readonly bounds: Variation = { lipschitz: 0, smallestEigenvalue: 0 };
  private boundsAreCurrent = false;
  private readonly meanCosines: Float64Array = new Float64Array(4);
  private cosinesAreCurrent = false;

  constructor(field: TensorField, rule: TriangleRule = TRIANGLE_RULE) {
    this.field = field;
    this.rule = rule;
    this.offsets = new Float64Array(2 * rule.weights.length);
    this.points = new Float64Array(2 * rule.weights.length);
    this.values = new Float64Array(3 * rule.weights.length);
  }

  /** Loads a triangle of a mesh. */
  load(mesh: Mesh, element: number): Element {
    const { coords, triangles, regions } = mesh;
    const first = 3 * element;
    this.place(coords, triangles[first], triangles[first + 1], triangles[first + 2], regions.labelOf[element]);
    const tensor = this.field[this.region];
    if (isFromData(tensor) && !tensor.storedOn(mesh, element, this.cornerValues)) {
      tensor.sampledOn(this.corners, this.cornerValues);
    }
    return this.average();
  }

  /** Loads the triangle with the counter-clockwise vertices a, b, c. */
  loadCorners(coords: Float64Array, a: number, b: number, c: number, region: number): Element {
    this.place(coords, a, b, c, region);
    const tensor = this.field[region];
    if (isFromData(tensor)) tensor.sampledOn(this.corners, this.cornerValues);
    return this.average();
  }

  private place(coords: Float64Array, a: number, b: number, c: number, region: number): void {
    const { corners, edges } = this;
    const ax = coords[2 * a];
    const ay = coords[2 * a + 1];
    const bx = coords[2 * b];
    const by = coords[2 * b + 1];
    const cx = coords[2 * c];
    const cy = coords[2 * c + 1];
    corners[0] = ax;
    corners[1] = ay;
    corners[2] = bx;
    corners[3] = by;
    corners[4] = cx;
    corners[5] = cy;
    edges[0] = cx - bx;
    edges[1] = cy - by;
    edges[2] = ax - cx;
    edges[3] = ay - cy;
    edges[4] = bx - ax;
    edges[5] = by - ay;
    this.region = region;
    this.area = (edges[2] * edges[5] - edges[3] * edges[4]) / 2;
    this.boundsAreCurrent = false;
    this.cosinesAreCurrent = false;
  }

  private average(): Element {
    const { points, values, mean, cornerValues } = this;
    const tensor = this.field[this.region];
    if (tensor.kind === "constant" || tensor.kind === "cell") {
      if (tensor.kind === "constant") tensor.sample(this.corners, 1, mean);
      else for (let entry = 0; entry < 3; entry++) mean[entry] = cornerValues[entry];
      this.averageConstant();
      return this;
    }
    this.placePoints();
    if (tensor.kind === "nodal") this.interpolateCorners();
    else tensor.sample(points, this.rule.weights.length, values);
    this.averageByQuadrature();
    return this;
  }

  diameter(): number {
    const { edges } = this;
    let longest = 0;
    for (let at = 0; at < 6; at += 2)
      longest = Math.max(longest, edges[at] * edges[at] + edges[at + 1] * edges[at + 1]);
    return Math.sqrt(longest);
  }

  cosines(): Float64Array {
    if (!this.cosinesAreCurrent) metricCosines(this.edges, this.mean, this.meanCosines);
    this.cosinesAreCurrent = true;
    return this.meanCosines;
  }

  variation(): Readonly<Variation> {
    if (this.boundsAreCurrent) return this.bounds;
    const tensor = this.field[this.region];
    if (isFromData(tensor)) linearVariation(this.corners, this.cornerValues, this.bounds);
    else tensor.variation(this.corners, this.bounds);
    this.boundsAreCurrent = true;
    return this.bounds;
  }

  /** Uses avg(d d') = the sum over the edges of e e' / 36. */
  private averageConstant(): void {
    const { edges, mean } = this;
    const xx = (edges[0] * edges[0] + edges[2] * edges[2] + edges[4] * edges[4]) / 36;
    const xy = (edges[0] * edges[1] + edges[2] * edges[3] + edges[4] * edges[5]) / 36;
    const yy = (edges[1] * edges[1] + edges[3] * edges[3] + edges[5] * edges[5]) / 36;
    this.momentX = 0;
    this.momentY = 0;
    this.spread = xx + yy;
    this.weightedSpread = mean[0] * xx + 2 * mean[1] * xy + mean[2] * yy;
  }

  /** Offsets come from the edge vectors, so they keep their digits far from the origin. */
  private placePoints(): void {
    const { corners, edges, offsets, points } = this;
    const barycentric = this.rule.points;
    const secondX = edges[4];
    const secondY = edges[5];
    const thirdX = -edges[2];
    const thirdY = -edges[3];
    const centroidX = corners[0] + (secondX + thirdX) / 3;
    const centroidY = corners[1] + (secondY + thirdY) / 3;
    for (let at = 0, from = 1; at < points.length; at += 2, from += 3) {
      const towardSecond = barycentric[from] - 1 / 3;
      const towardThird = barycentric[from + 1] - 1 / 3;
      const dx = towardSecond * secondX + towardThird * thirdX;
      const dy = towardSecond * secondY + towardThird * thirdY;
      offsets[at] = dx;
      offsets[at + 1] = dy;
      points[at] = centroidX + dx;
      points[at + 1] = centroidY + dy;
    }
  }

  private interpolateCorners(): void {
    const { cornerValues, values, rule } = this;
    for (let at = 0; at < values.length; at += 3) {
      for (let entry = 0; entry < 3; entry++) {
        const first = cornerValues[entry];
        const second = rule.points[at + 1] * (cornerValues[3 + entry] - first);
        values[at + entry] = first + second + rule.points[at + 2] * (cornerValues[6 + entry] - first);
      }
    }
  }

  private averageByQuadrature(): void {
    const { offsets, values, mean } = this;
    const { weights } = this.rule;
    const firstXx = values[0];
    const firstXy = values[1];
    const firstYy = values[2];
    let sumXx = 0;
    let sumXy = 0;
    let sumYy = 0;
    let momentX = 0;
    let momentY = 0;
    let weightedSpread = 0;
    let spread = 0;
    for (let point = 0; point < weights.length; point++) {
      const weight = weights[point];
      const dx = offsets[2 * point];
      const dy = offsets[2 * point + 1];
      const valueXx = values[3 * point];
      const valueXy = values[3 * point + 1];
      const valueYy = values[3 * point + 2];
      // avg(d) = 0, so subtracting the first sample changes no sum but keeps m exact where A is constant.
      const xx = weight * (valueXx - firstXx);
      const xy = weight * (valueXy - firstXy);
      const yy = weight * (valueYy - firstYy);
      sumXx += xx;
      sumXy += xy;
      sumYy += yy;
      momentX += xx * dx + xy * dy;
      momentY += xy * dx + yy * dy;
      weightedSpread += weight * (valueXx * dx * dx + 2 * valueXy * dx * dy + valueYy * dy * dy);
      spread += weight * (dx * dx + dy * dy);
    }
    mean[0] = firstXx + sumXx;
    mean[1] = firstXy + sumXy;
    mean[2] = firstYy + sumYy;
    this.momentX = momentX;
    this.momentY = momentY;
    this.weightedSpread = weightedSpread;
    this.spread = spread;
  }
}

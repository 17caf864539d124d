import { LARGEST_SQUARE, SMALLEST_SQUARE } from "../math/formula/operations.ts";
import { smallestEigenvalue } from "../math/geometry/tensor.ts";
import type { Certainty, PointTensor, Variation } from "./fields.ts";
import { VariationBounder } from "./variation/bounded.ts";
import type { TensorTerms } from "./variation/piece-bounds.ts";
import { VariationSampler } from "./variation/sampled.ts";

/** Gives xx, xy, yy at a batch of points, unchecked. */
export interface TensorSource {
  evaluate(points: Float64Array, count: number, out: Float64Array): void;
}

/** Raises the "invalid-tensor" error for the value xx, xy, yy at a point. */
export type RejectTensor = (x: number, y: number, value: Float64Array) => never;

/** Rotating a singular tensor can leave it definite by a few roundings, which must not count. */
const LARGEST_SQUARED_CORRELATION = 1 - 16 * Number.EPSILON;

/** Also false if an entry is not finite. Ratios are slower, but hold where a product would overflow or underflow. */
export function isPositiveDefinite(xx: number, xy: number, yy: number): boolean {
  const product = xx * yy;
  if (product > SMALLEST_SQUARE && product < LARGEST_SQUARE)
    return xx > 0 && xy * xy < LARGEST_SQUARED_CORRELATION * product;
  return xx > 0 && yy > 0 && xx + yy < Infinity && (xy / xx) * (xy / yy) < LARGEST_SQUARED_CORRELATION;
}

/** A positive definite tensor that is the same everywhere. */
export class ConstantTensor implements PointTensor {
  readonly kind = "constant";
  readonly certainty = "exact";
  private readonly value: Float64Array;
  private readonly smallestEigenvalue: number;

  constructor(xx: number, xy: number, yy: number) {
    const trace = xx + yy;
    this.value = Float64Array.of(xx, xy, yy);
    this.smallestEigenvalue = trace * smallestEigenvalue(xx / trace, xy / trace, yy / trace);
  }

  sample(_points: Float64Array, count: number, out: Float64Array): void {
    const { value } = this;
    for (let at = 0; at < 3 * count; at += 3) {
      out[at] = value[0];
      out[at + 1] = value[1];
      out[at + 2] = value[2];
    }
  }

  variation(_corners: Float64Array, out: Variation): void {
    out.lipschitz = 0;
    out.smallestEigenvalue = this.smallestEigenvalue;
  }
}

/** A tensor whose every value is checked. Its variation is bounded if its `terms` are known, and otherwise sampled. */
export class VaryingTensor implements PointTensor {
  readonly kind = "varying";
  readonly certainty: Certainty;
  readonly terms: TensorTerms | undefined;
  private readonly source: TensorSource;
  private readonly reject: RejectTensor;
  private readonly gauge: VariationBounder | VariationSampler;

  constructor(source: TensorSource, reject: RejectTensor, terms?: TensorTerms) {
    this.terms = terms;
    this.source = source;
    this.reject = reject;
    this.certainty = terms === undefined ? "estimate" : "bound";
    this.gauge = terms === undefined ? new VariationSampler(this) : new VariationBounder(terms);
  }

  sample(points: Float64Array, count: number, out: Float64Array): void {
    this.source.evaluate(points, count, out);
    for (let point = 0, at = 0; point < count; point++, at += 3) {
      if (!isPositiveDefinite(out[at], out[at + 1], out[at + 2])) {
        this.reject(points[2 * point], points[2 * point + 1], out.slice(at, at + 3));
      }
    }
  }

  variation(corners: Float64Array, out: Variation): void {
    this.gauge.measure(corners, out);
  }
}

import { LARGEST_SQUARE, SMALLEST_SQUARE } from "../math/formula/operations.ts";
import { smallestEigenvalue } from "../math/geometry/tensor.ts";
import { isVolumeTensorDefinite, smallestVolumeEigenvalue } from "../math/geometry/volume-tensor.ts";
import type { Certainty, PointTensor, Variation } from "./fields.ts";
import { VariationBounder } from "./variation/bounded.ts";
import type { TensorTerms } from "./variation/piece-bounds.ts";
import { VariationSampler } from "./variation/sampled.ts";
import { VolumeBounder } from "./variation/volume/bounded.ts";
import { VolumeSampler } from "./variation/volume/sampled.ts";

/** Gives the components at a batch of points, unchecked. */
export interface TensorSource {
  evaluate(points: Float64Array, count: number, out: Float64Array): void;
}

/** Raises the "invalid-tensor" error for the value at a point. */
export type RejectTensor = (point: Float64Array, value: Float64Array) => never;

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

/** As `ConstantTensor`, from xx, yy, zz, xy, yz, xz. */
export class ConstantVolumeTensor implements PointTensor {
  readonly kind = "constant";
  readonly certainty = "exact";
  private readonly value: Float64Array;
  private readonly smallestEigenvalue: number;

  constructor(value: ArrayLike<number>) {
    this.value = Float64Array.from(value);
    this.smallestEigenvalue = smallestVolumeEigenvalue(this.value, 0);
  }

  sample(_points: Float64Array, count: number, out: Float64Array): void {
    for (let at = 0; at < 6 * count; at++) out[at] = this.value[at % 6];
  }

  variation(_corners: Float64Array, out: Variation): void {
    out.lipschitz = 0;
    out.smallestEigenvalue = this.smallestEigenvalue;
  }
}

interface Gauge {
  measure(corners: Float64Array, out: Variation): void;
}

/** A tensor whose every value is checked. Its variation is bounded if its `terms` are known, and otherwise sampled. */
export class VaryingTensor implements PointTensor {
  readonly kind = "varying";
  readonly certainty: Certainty;
  readonly terms: TensorTerms | undefined;
  protected readonly source: TensorSource;
  protected readonly reject: RejectTensor;
  private gauge: Gauge | undefined;

  constructor(source: TensorSource, reject: RejectTensor, terms?: TensorTerms) {
    this.terms = terms;
    this.source = source;
    this.reject = reject;
    this.certainty = terms === undefined ? "estimate" : "bound";
  }

  sample(points: Float64Array, count: number, out: Float64Array): void {
    this.source.evaluate(points, count, out);
    for (let point = 0, at = 0; point < count; point++, at += 3) {
      if (!isPositiveDefinite(out[at], out[at + 1], out[at + 2])) {
        this.reject(points.slice(2 * point, 2 * point + 2), out.slice(at, at + 3));
      }
    }
  }

  variation(corners: Float64Array, out: Variation): void {
    this.gauge ??= this.createGauge();
    this.gauge.measure(corners, out);
  }

  protected createGauge(): Gauge {
    return this.terms === undefined ? new VariationSampler(this) : new VariationBounder(this.terms);
  }
}

export class VaryingVolumeTensor extends VaryingTensor {
  override sample(points: Float64Array, count: number, out: Float64Array): void {
    this.source.evaluate(points, count, out);
    for (let point = 0, at = 0; point < count; point++, at += 6) {
      if (!isVolumeTensorDefinite(out, at)) this.reject(points.slice(3 * point, 3 * point + 3), out.slice(at, at + 6));
    }
  }

  protected override createGauge(): Gauge {
    return this.terms === undefined ? new VolumeSampler(this) : new VolumeBounder(this.terms);
  }
}

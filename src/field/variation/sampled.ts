import { hypot } from "../../math/formula/operations.ts";
import { smallestEigenvalue } from "../../math/geometry/tensor.ts";
import type { RegionTensor, Variation } from "../fields.ts";
import { gradientNorm } from "./gradient-norm.ts";
import {
  LATTICE_DERIVATIVES,
  LATTICE_POINTS,
  LATTICE_SIZE,
  largestFourthDifference,
  riseBetweenPoints,
} from "./lattice.ts";

/**
 * The lattice is shrunk by this share towards the centroid. A formula that jumps along a mesh edge, or is singular
 * on the boundary, is then seen from inside the element only.
 */
export const INSET = 1e-4;

/** Estimates L and lambda_min on a triangle from the quartic through 15 samples, erring on the safe side. */
export class VariationSampler {
  private readonly tensor: Pick<RegionTensor, "sample">;
  private readonly points = new Float64Array(2 * LATTICE_SIZE);
  private readonly samples = new Float64Array(3 * LATTICE_SIZE);
  private readonly scalars = new Float64Array(LATTICE_SIZE);
  /** The sides from corner 0 to corners 1 and 2 of the shrunk triangle. */
  private readonly sides = new Float64Array(4);
  private readonly gradient = new Float64Array(6);

  constructor(tensor: Pick<RegionTensor, "sample">) {
    this.tensor = tensor;
  }

  measure(corners: Float64Array, out: Variation): void {
    this.placePoints(corners);
    this.tensor.sample(this.points, LATTICE_SIZE, this.samples);
    out.smallestEigenvalue = this.leastEigenvalue();
    out.lipschitz = this.steepestSlope();
  }

  private placePoints(corners: Float64Array): void {
    const { points, sides } = this;
    for (let axis = 0; axis < 2; axis++) {
      const first = corners[2 + axis] - corners[axis];
      const second = corners[4 + axis] - corners[axis];
      const shift = (INSET * (first + second)) / 3;
      sides[axis] = (1 - INSET) * first;
      sides[2 + axis] = (1 - INSET) * second;
      for (let at = 0; at < 2 * LATTICE_SIZE; at += 2) {
        const offset = shift + LATTICE_POINTS[at] * sides[axis] + LATTICE_POINTS[at + 1] * sides[2 + axis];
        points[at + axis] = corners[axis] + offset;
      }
    }
  }

  private leastEigenvalue(): number {
    const { samples, scalars } = this;
    let least = Infinity;
    for (let point = 0, at = 0; point < LATTICE_SIZE; point++, at += 3) {
      const trace = samples[at] + samples[at + 2];
      const scale = 1 / trace;
      const value = trace * smallestEigenvalue(samples[at] * scale, samples[at + 1] * scale, samples[at + 2] * scale);
      scalars[point] = -value;
      least = Math.min(least, value);
    }
    return lowered(least, unseenRise(scalars));
  }

  private steepestSlope(): number {
    const { samples, scalars } = this;
    // Differences from one sample give exactly zero where the tensor is locally constant.
    for (let at = 3 * LATTICE_SIZE - 1; at >= 0; at--) samples[at] -= samples[at % 3];
    let steepest = 0;
    for (let point = 0; point < LATTICE_SIZE; point++) {
      this.differentiateAt(point);
      scalars[point] = gradientNorm(this.gradient);
      steepest = Math.max(steepest, scalars[point]);
    }
    return steepest + unseenRise(scalars) + this.slopeError();
  }

  /**
   * An allowance for the quartic's own error: its highest term over the least height. It matters on slivers, where
   * a small misfit along the triangle shows as a large slope across it.
   */
  private slopeError(): number {
    const { samples, sides } = this;
    const longest = Math.max(
      hypot(sides[0], sides[1]),
      hypot(sides[2], sides[3]),
      hypot(sides[2] - sides[0], sides[3] - sides[1]),
    );
    return (largestFourthDifference(samples) * longest) / Math.abs(sides[0] * sides[3] - sides[1] * sides[2]);
  }

  private differentiateAt(point: number): void {
    const { samples, sides, gradient } = this;
    let xxByS = 0;
    let xyByS = 0;
    let yyByS = 0;
    let xxByT = 0;
    let xyByT = 0;
    let yyByT = 0;
    for (let at = 0, weight = 2 * LATTICE_SIZE * point; at < 3 * LATTICE_SIZE; at += 3, weight += 2) {
      const byS = LATTICE_DERIVATIVES[weight];
      const byT = LATTICE_DERIVATIVES[weight + 1];
      xxByS += byS * samples[at];
      xyByS += byS * samples[at + 1];
      yyByS += byS * samples[at + 2];
      xxByT += byT * samples[at];
      xyByT += byT * samples[at + 1];
      yyByT += byT * samples[at + 2];
    }
    const scale = 1 / (sides[0] * sides[3] - sides[1] * sides[2]);
    gradient[0] = (xxByS * sides[3] - xxByT * sides[1]) * scale;
    gradient[1] = (xyByS * sides[3] - xyByT * sides[1]) * scale;
    gradient[2] = (yyByS * sides[3] - yyByT * sides[1]) * scale;
    gradient[3] = (xxByT * sides[0] - xxByS * sides[2]) * scale;
    gradient[4] = (xyByT * sides[0] - xyByS * sides[2]) * scale;
    gradient[5] = (yyByT * sides[0] - yyByS * sides[2]) * scale;
  }
}

/** How far a function may exceed its largest sample: between the points, or in the rim that the inset leaves out. */
function unseenRise(values: Float64Array): number {
  let least = Infinity;
  let most = -Infinity;
  for (let point = 0; point < LATTICE_SIZE; point++) {
    least = Math.min(least, values[point]);
    most = Math.max(most, values[point]);
  }
  return riseBetweenPoints(values) + 4 * INSET * (most - least);
}

/** least - dip, continued smoothly so that it stays positive. */
export function lowered(least: number, dip: number): number {
  return dip < least / 2 ? least - dip : least * (least / (4 * dip));
}

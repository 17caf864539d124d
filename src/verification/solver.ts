import { MonomeshError } from "../base/errors.ts";
import type { AnyDiscretisation } from "../contract/scheme.ts";
import { rangeOf } from "../math/range.ts";
import { DirectFactor } from "../math/sparse/direct-factor.ts";
import { factoriseOrIterate, factoriseUnsymmetric } from "../math/sparse/factorise.ts";
import { type DiffusionMatrix, type Factor, multiply, rowScale, transposeOf } from "../math/sparse/matrix.ts";
import { illConditioned, type RowDescriber } from "../math/sparse/multifrontal.ts";
import { assemble, type FreeMatrix } from "./assembly.ts";
import { VALUE_ROUNDING } from "./noise.ts";
import { findParts, fixedRangesByPart, type PartRanges, type Parts, rangesByPart } from "./parts.ts";
import { describeUnknown, simplexOf } from "./simplex.ts";

export interface Solved {
  /** By unknown, the fixed ones included. */
  readonly values: Float64Array;
  /** By part, the last correction, in the units of the solution. Corrections at least halve, so it exceeds the error left. */
  readonly errors: Float64Array;
  /** The largest residual over its diagonal entry, as a share of the solution's range. */
  readonly residual: number;
}

/** Refinement stops at a correction of this share of the solution's range. */
const WANTED_ACCURACY = 1e-10;
/** If it stalls above this share, the solution is no witness. */
const LEAST_ACCURACY = 1e-7;
/** Values that have decayed below this lose digits to underflow. */
const VANISHED = 1e-280;

export interface Inverse extends Pick<Factor, "solve" | "solveTransposed"> {
  readonly matrix: FreeMatrix;
}

export type Factoriser = (matrix: FreeMatrix, describeRow: RowDescriber) => Factor;

/** In the plane, the factor grows little faster than the matrix. */
export const byCholesky: Factoriser = (matrix: FreeMatrix, describeRow: RowDescriber): Factor =>
  new DirectFactor(matrix, describeRow);

function usualFactoriser({ dimension, reverseCouplings }: AnyDiscretisation): Factoriser {
  if (reverseCouplings) return factoriseUnsymmetric;
  return dimension === 3 ? factoriseOrIterate : byCholesky;
}

/**
 * One factorisation, or iteration, for any number of solves. They are refined with residuals that are summed from differences of
 * neighbouring values, without the diagonal: that wins back the digits that the factor loses at a high contrast.
 */
export class Solver {
  readonly system: AnyDiscretisation;
  readonly matrix: FreeMatrix;
  readonly parts: Parts;
  private readonly factor: Factor;
  /** How many passes through the factor give the wanted accuracy. */
  private readonly passes: number;

  constructor(system: AnyDiscretisation, factorise: Factoriser = usualFactoriser(system)) {
    this.system = system;
    this.matrix = assemble(system);
    this.parts = findParts(system, this.matrix);
    this.factor = factorise(this.matrix, (row: number): string => this.describeRow(row));
    const error = Math.max(this.measureDrift(), this.factor.error);
    this.passes = Math.max(1, Math.ceil(Math.log(WANTED_ACCURACY) / Math.log(error)));
  }

  /** The numbers that one solve of `inverse` reads. */
  get work(): number {
    return this.passes * (this.factor.work + this.matrix.neighbours.length);
  }

  /** Solves by row, to the wanted accuracy. Unlike `solve`, it measures no error. */
  get inverse(): Inverse {
    const { matrix, factor } = this;
    const transposed = transposeOf(matrix);
    return {
      matrix,
      solve: (vector: Float64Array): void => this.refine(matrix, vector, factor.solve.bind(factor)),
      solveTransposed: (vector: Float64Array): void =>
        this.refine(transposed, vector, factor.solveTransposed.bind(factor)),
    };
  }

  /** One pass of an iteration, whose passes are dear, for a search whose find is checked. A factor has none. */
  get roughInverse(): Inverse | undefined {
    const { matrix, factor } = this;
    if (factor.error === 0) return undefined;
    return { matrix, solve: factor.solve.bind(factor), solveTransposed: factor.solveTransposed.bind(factor) };
  }

  /** Refines until every part of the mesh is accurate against its own range. */
  solve({ fixedValues, loads }: Pick<AnyDiscretisation, "fixedValues" | "loads">): Solved {
    const { system, matrix, parts } = this;
    const { isFixed } = system;
    const { unknownOf } = matrix;
    // Where constants solve the equation, an offset that all the data share (300 K, say) can be left out of the sums.
    const data = rangeOf(fixedValues, isFixed);
    const offset = system.rowSums ? 0 : nearestToZero(data.min, data.max);
    const values = this.firstGuess(fixedValues, offset);

    const residuals = new Float64Array(values.length);
    const correction = new Float64Array(unknownOf.length);
    const errors = new Float64Array(parts.count);
    let worst = { part: 0, share: Number.POSITIVE_INFINITY };
    let isImproving = true;
    findResiduals(system, loads, values, residuals);
    while (isImproving && worst.share > WANTED_ACCURACY) {
      for (let row = 0; row < unknownOf.length; row++) correction[row] = residuals[unknownOf[row]];
      this.factor.solve(correction);
      this.addCorrection(values, correction, errors);
      findResiduals(system, loads, values, residuals);
      const previous = worst.share;
      worst = leastAccuratePart(errors, this.rangesOf(values));
      isImproving = worst.share < previous / 2;
    }
    const { min, max } = rangeOf(values);
    const span = system.rowSums ? Math.max(max, 0) - Math.min(min, 0) : max - min;
    if (!Number.isFinite(max - min)) {
      throw new MonomeshError("ill-conditioned", "The solution is too large for double precision. Choose other units.");
    }
    if (worst.share > LEAST_ACCURACY) {
      const row = correction.findIndex((change: number): boolean => Math.abs(change) === errors[worst.part]);
      throw illConditioned(this.describeRow(row));
    }

    for (let unknown = 0; unknown < values.length; unknown++) {
      values[unknown] = isFixed[unknown] ? fixedValues[unknown] : values[unknown] + offset;
    }
    return { values, errors, residual: span === 0 ? 0 : largestScaledResidual(matrix, residuals) / span };
  }

  /** Reaction and storage act on the values themselves, not on differences, so their rounding is that of a range from 0. */
  private rangesOf(values: Float64Array): PartRanges {
    const { min, max } = rangesByPart(this.system, this.parts, values);
    if (this.system.rowSums === undefined) return { min, max };
    return {
      min: min.map((value: number): number => Math.min(value, -VANISHED)),
      max: max.map((value: number): number => Math.max(value, VANISHED)),
    };
  }

  private refine(matrix: DiffusionMatrix, vector: Float64Array, solve: (loads: Float64Array) => void): void {
    const loads = this.passes > 1 ? vector.slice() : vector;
    solve(vector);
    for (let pass = 1; pass < this.passes; pass++) {
      const correction = rowResiduals(matrix, loads, vector);
      solve(correction);
      for (let row = 0; row < vector.length; row++) vector[row] += correction[row];
    }
  }

  /** A constant on each part, so that one with constant data is exact from the start; 0 where constants solve nothing. */
  private firstGuess(fixedValues: Float64Array, offset: number): Float64Array {
    const { system, parts } = this;
    const { min, max } = fixedRangesByPart(system, parts, fixedValues);
    const values = new Float64Array(fixedValues.length);
    for (let unknown = 0; unknown < values.length; unknown++) {
      const part = parts.ofUnknown[unknown];
      if (system.isFixed[unknown]) values[unknown] = fixedValues[unknown] - offset;
      else if (!system.rowSums) values[unknown] = nearestToZero(min[part], max[part]) - offset;
    }
    return values;
  }

  /** Notes the largest change in each part. */
  private addCorrection(values: Float64Array, correction: Float64Array, changes: Float64Array): void {
    const { unknownOf } = this.matrix;
    changes.fill(0);
    for (let row = 0; row < unknownOf.length; row++) {
      const part = this.parts.ofUnknown[unknownOf[row]];
      values[unknownOf[row]] += correction[row];
      changes[part] = Math.max(changes[part], Math.abs(correction[row]));
    }
  }

  /**
   * Data of 1 must give 1 everywhere, which measures the error of one pass. Where it does not come close, rounding has
   * cut a region off from its boundary data, and corrections there would be too small to show it.
   */
  private measureDrift(): number {
    const ones = this.matrix.rowSums.slice();
    this.factor.solve(ones);
    let drift = 0;
    for (let row = 0; row < ones.length; row++) {
      drift = Math.max(drift, Math.abs(ones[row] - 1));
      if (!(drift < 0.5)) throw illConditioned(this.describeRow(row));
    }
    return drift;
  }

  private describeRow(row: number): string {
    return describeUnknown(this.system, this.matrix.unknownOf[row]);
  }
}

function nearestToZero(min: number, max: number): number {
  return Math.min(Math.max(0, min), max);
}

/** The part whose error, beyond the rounding of its values, is the largest share of its range. */
function leastAccuratePart(errors: Float64Array, { min, max }: PartRanges): { part: number; share: number } {
  let worst = { part: 0, share: 0 };
  for (let part = 0; part < errors.length; part++) {
    const share = (errors[part] - VALUE_ROUNDING * Math.max(-min[part], max[part])) / (max[part] - min[part]);
    if (share > worst.share) worst = { part, share };
  }
  return worst;
}

/** By row, for Dirichlet data of zero. */
function rowResiduals(matrix: DiffusionMatrix, loads: Float64Array, values: Float64Array): Float64Array {
  const residuals = new Float64Array(loads.length);
  multiply(matrix, values, residuals);
  for (let row = 0; row < loads.length; row++) residuals[row] = loads[row] - residuals[row];
  return residuals;
}

function findResiduals(system: AnyDiscretisation, loads: Float64Array, values: Float64Array, out: Float64Array): void {
  out.set(loads);
  const { rowSums } = system;
  if (rowSums)
    for (let unknown = 0; unknown < out.length; unknown++) out[unknown] -= rowSums[unknown] * values[unknown];
  if (system.dimension === 3 || system.reverseCouplings) addFlows(system, values, out);
  else addTriangleFlows(system, values, out);
}

function addFlows(system: AnyDiscretisation, values: Float64Array, out: Float64Array): void {
  const { unknownsOf, couplings, reverseCouplings = couplings } = system;
  const { corners, ends } = simplexOf(system);
  for (let slot = 0, cell = 0; slot < couplings.length; cell += corners) {
    for (let end = 0; end < ends.length; end += 2, slot++) {
      const from = unknownsOf[cell + ends[end]];
      const to = unknownsOf[cell + ends[end + 1]];
      const rise = values[to] - values[from];
      out[from] -= couplings[slot] * rise;
      out[to] += reverseCouplings[slot] * rise;
    }
  }
}

function addTriangleFlows({ unknownsOf, couplings }: AnyDiscretisation, values: Float64Array, out: Float64Array): void {
  for (let first = 0; first < unknownsOf.length; first += 3) {
    const a = unknownsOf[first];
    const b = unknownsOf[first + 1];
    const c = unknownsOf[first + 2];
    const fromBToC = couplings[first] * (values[c] - values[b]);
    const fromCToA = couplings[first + 1] * (values[a] - values[c]);
    const fromAToB = couplings[first + 2] * (values[b] - values[a]);
    out[a] += fromCToA - fromAToB;
    out[b] += fromAToB - fromBToC;
    out[c] += fromBToC - fromCToA;
  }
}

function largestScaledResidual(matrix: FreeMatrix, residuals: Float64Array): number {
  const { unknownOf } = matrix;
  let largest = 0;
  for (let row = 0; row < unknownOf.length; row++) {
    largest = Math.max(largest, Math.abs(residuals[unknownOf[row]]) / rowScale(matrix, row));
  }
  return largest;
}

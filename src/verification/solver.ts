import { MonomeshError } from "../errors.ts";
import type { Discretisation } from "../plugin/scheme.ts";
import { Cholesky } from "../sparse/cholesky.ts";
import { illConditioned } from "../sparse/multifrontal.ts";
import { assemble, describeUnknown, type FreeMatrix } from "./assembly.ts";
import { rangeOf } from "./range.ts";

export interface Solved {
  /** By unknown, the fixed ones included. */
  readonly values: Float64Array;
  /** The last correction, in the units of the solution. Corrections at least halve, so it exceeds the error left. */
  readonly error: number;
  /** The largest residual over its diagonal entry, as a share of the solution's range. */
  readonly residual: number;
  readonly unknowns: number;
}

/** Refinement stops at a correction of this share of the solution's range. */
const WANTED_ACCURACY = 1e-10;
/** If it stalls above this share, the solution is no witness. */
const LEAST_ACCURACY = 1e-7;

/**
 * Solves by Cholesky and iterative refinement. Residuals are summed from differences of neighbouring values, without
 * the diagonal: that is what wins back the digits that the factor loses at a high contrast of coefficients.
 */
export function solveSystem(system: Discretisation): Solved {
  const { isFixed, fixedValues } = system;
  const matrix = assemble(system);
  const { unknownOf } = matrix;
  const describeRow = (row: number): string => describeUnknown(system, unknownOf[row]);
  const cholesky = new Cholesky(matrix, describeRow);
  const lostRow = findLostRow(matrix, cholesky);
  if (lostRow >= 0) throw illConditioned(describeRow(lostRow));

  // Constants solve the equation, so an offset that all the data share (300 K, say) can be left out of the sums.
  const data = rangeOf(fixedValues, isFixed);
  const offset = Math.min(Math.max(0, data.min), data.max);
  const values = new Float64Array(isFixed.length);
  for (let unknown = 0; unknown < values.length; unknown++) {
    if (isFixed[unknown]) values[unknown] = fixedValues[unknown] - offset;
  }

  const residuals = new Float64Array(values.length);
  const correction = new Float64Array(unknownOf.length);
  let error = Number.POSITIVE_INFINITY;
  let span = 0;
  let isImproving = true;
  findResiduals(system, values, residuals);
  while (isImproving && error > WANTED_ACCURACY * span) {
    for (let row = 0; row < unknownOf.length; row++) correction[row] = residuals[unknownOf[row]];
    cholesky.solve(correction);
    const change = addCorrection(values, correction, unknownOf);
    findResiduals(system, values, residuals);
    const { min, max } = rangeOf(values);
    span = max - min;
    isImproving = change < error / 2;
    error = change;
  }
  if (!Number.isFinite(span)) {
    throw new MonomeshError("ill-conditioned", "The solution is too large for double precision. Choose other units.");
  }
  if (error > LEAST_ACCURACY * span) {
    const worst = correction.findIndex((change: number): boolean => Math.abs(change) === error);
    throw illConditioned(describeRow(worst));
  }

  for (let unknown = 0; unknown < values.length; unknown++) {
    values[unknown] = isFixed[unknown] ? fixedValues[unknown] : values[unknown] + offset;
  }
  const residual = span === 0 ? 0 : largestScaledResidual(matrix, residuals) / span;
  return { values, error, residual, unknowns: unknownOf.length };
}

/**
 * Data of 1 must give 1 everywhere. Where it does not come close, rounding has cut a region off from its boundary data,
 * and corrections there would be too small to show it. Returns -1 if there is no such row.
 */
function findLostRow({ rowSums }: FreeMatrix, cholesky: Cholesky): number {
  const ones = rowSums.slice();
  cholesky.solve(ones);
  return ones.findIndex((value: number): boolean => !(Math.abs(value - 1) < 0.5));
}

function findResiduals(
  { unknownsOf, couplings, loads }: Discretisation,
  values: Float64Array,
  out: Float64Array,
): void {
  out.set(loads);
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

/** Returns the largest change. */
function addCorrection(values: Float64Array, correction: Float64Array, unknownOf: Int32Array): number {
  let largest = 0;
  for (let row = 0; row < unknownOf.length; row++) {
    values[unknownOf[row]] += correction[row];
    largest = Math.max(largest, Math.abs(correction[row]));
  }
  return largest;
}

function largestScaledResidual({ unknownOf, diagonal }: FreeMatrix, residuals: Float64Array): number {
  let largest = 0;
  for (let row = 0; row < unknownOf.length; row++) {
    largest = Math.max(largest, Math.abs(residuals[unknownOf[row]]) / diagonal[row]);
  }
  return largest;
}

import type { Range } from "../math/range.ts";
import type { AnyPosition, Position } from "../mesh/mesh.ts";

/** What a solve with one set of data showed. It has a range for each of the scheme's sets of values. */
export interface SolveCheck<At extends AnyPosition = Position> extends Partial<Record<ValueSet["name"], Range>> {
  /** Whether the solution keeps the bounds that apply; null if none does, as source and inflow take both signs. */
  readonly holds: boolean | null;
  /**
   * The extremes of the discrete Dirichlet data, of the initial values of time steps and, with a reaction, of 0.
   * Null for one that the signs of source and inflow do not imply.
   */
  readonly bounds: { readonly lower: number | null; readonly upper: number | null };
  /** How far the solution falls below the lower bound of its part of the mesh: 0 if none applies, or within noise. */
  readonly undershoot: number;
  /** How far it rises above the upper bound, likewise. */
  readonly overshoot: number;
  /** As shares of the range of that part's data or, under a source or an inflow, of its solution. */
  readonly undershootShare: number;
  readonly overshootShare: number;
  /** Where, if there is one. */
  readonly undershootAt?: At;
  readonly overshootAt?: At;
  /** The bound that is passed there. It differs from `bounds` in a part of the mesh with narrower data. */
  readonly undershootBound?: number;
  readonly overshootBound?: number;
  /** The time steps taken. The ranges are those of the last; the breaches are the worst of all. */
  readonly steps?: number;
  /** The step with that breach, from 1. */
  readonly undershootStep?: number;
  readonly overshootStep?: number;
  /** The largest excess, in the units of the solution, that is put down to rounding in any part of the mesh. */
  readonly noise: number;
  /** The solve's backward error: the largest residual over its diagonal entry, as a share of the solution's range. */
  readonly residual: number;
  /** The size of the system that was solved. */
  readonly unknowns: number;
}

export interface WorstCase<At extends AnyPosition = Position> {
  /** The largest overshoot of any value over all Dirichlet data and old values in [0, 1], with no source; 0 if rounding. */
  readonly worstCase: number;
  readonly worstCaseMethod: "no-positive-entry" | "exact" | "lower-bound";
  /** Where, unless it is 0. */
  readonly worstCaseAt?: At;
}

/** Ciarlet's necessary and sufficient condition: the inverse of the whole matrix has no negative entry. */
export interface CiarletTest {
  readonly holds: boolean;
  /** No load on a free unknown lowers another. */
  readonly inverseNonNegative: boolean;
  /** No Dirichlet value lowers a free unknown. */
  readonly weightsNonNegative: boolean;
}

/** What a source of 1 on one element does, with Dirichlet data of 0, for the worst element. */
export interface SourceTest<At extends AnyPosition = Position> {
  /** Whether no value is negative. */
  readonly holds: boolean;
  /** The most negative value, as a share of that solution's range. */
  readonly undershootShare: number;
  readonly undershootAt?: At;
  /** The centroid of the element with the source. */
  readonly sourceAt?: At;
}

/** The problem's own data, the worst boundary data and, on a small mesh, any source. */
export interface Verification<At extends AnyPosition = Position> extends SolveCheck<At>, WorstCase<At> {
  readonly ciarlet?: CiarletTest;
  readonly sourceTest?: SourceTest<At>;
}

/** A value for each unknown that Dirichlet data fixes. */
export interface BoundaryValues {
  /** x0, y0, x1, y1, ..., with z too in a volume: the centres of edges or faces, or the nodes. */
  readonly coords: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

export interface CheckedSolution<At extends AnyPosition = Position> {
  readonly verification: SolveCheck<At>;
  readonly solution: readonly ValueSet<At>[];
}

export interface VerifiedSolution<At extends AnyPosition = Position> extends CheckedSolution<At> {
  readonly verification: Verification<At>;
  readonly worstCaseData?: BoundaryValues;
}

/** Whether any data, the problem's own or other, was found to breach the maximum principle. */
export function showsBreach({ holds, worstCase, ciarlet, sourceTest }: Verification<AnyPosition>): boolean {
  return holds === false || worstCase !== 0 || ciarlet?.holds === false || sourceTest?.holds === false;
}

/** The solution at one kind of place. */
export interface ValueSet<At extends AnyPosition = Position> {
  /** Its key in the result. */
  readonly name: "edges" | "faces" | "elements" | "nodes";
  readonly values: Float64Array;
  /** Where a value lives. */
  locate(index: number): At;
}

import type { ValueSet } from "../plugin/scheme.ts";
import type { Range } from "./range.ts";

/** What a solve with the problem's own data showed. It has a range for each of the scheme's sets of values. */
export interface Verification extends Partial<Record<ValueSet["name"], Range>> {
  /** Whether the solution keeps the bounds that apply; null if none does, as source and inflow take both signs. */
  readonly holds: boolean | null;
  /** The extremes of the discrete Dirichlet data; null for one that the signs of source and inflow do not imply. */
  readonly bounds: { readonly lower: number | null; readonly upper: number | null };
  /** How far the solution falls below the lower bound: 0 if that does not apply, or within `noise`. */
  readonly undershoot: number;
  /** How far it rises above the upper bound, likewise. */
  readonly overshoot: number;
  /** Where, if there is one. */
  readonly undershootAt?: readonly [number, number];
  readonly overshootAt?: readonly [number, number];
  /** The largest excess, in the units of the solution, that is put down to rounding. */
  readonly noise: number;
  /** The solve's backward error: the largest residual over its diagonal entry, as a share of the solution's range. */
  readonly residual: number;
  /** The size of the system that was solved. */
  readonly unknowns: number;
}

export interface VerifiedSolution {
  readonly verification: Verification;
  readonly solution: readonly ValueSet[];
}

import type { Op } from "./operations.ts";

/** In a volume it is given z too. As a rest parameter, z needs no test for `undefined`, and callers may omit it. */
export type PointFunction<Value = number> = (x: number, y: number, ...z: number[]) => Value;

/** A node of a `FormulaGraph`. Its operands have lower ids, so ascending id is an order of evaluation. */
export interface Term {
  readonly id: number;
  readonly op: Op;
  /** How many coordinates its graph has, and so each point at which it is evaluated. */
  readonly dimension: 2 | 3;
  readonly operands: readonly Term[];
  /** Whether it is a + b x + c y + d z by its form. */
  readonly isAffine: boolean;
  /** Set exactly for `Op.constant`. */
  readonly value?: number;
  /** Set exactly for `Op.external`. */
  readonly external?: PointFunction;
}

/** What rewriting a term needs of its graph. */
export interface TermBuilder {
  constant(value: number): Term;
  apply(op: Op, ...operands: Term[]): Term;
}

/** The number of coordinates of a point for these terms, which are of one graph. */
export function dimensionOfTerms(terms: readonly Term[]): 2 | 3 {
  return terms[0]?.dimension ?? 2;
}

import type { Op } from "./operations.ts";

export type PointFunction = (x: number, y: number) => number;

/** A node of a `FormulaGraph`. Its operands have lower ids, so ascending id is an order of evaluation. */
export interface Term {
  readonly id: number;
  readonly op: Op;
  readonly operands: readonly Term[];
  /** Whether it is a + b x + c y by its form. */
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

import { MonomeshError } from "../../base/errors.ts";
import { Cholesky } from "./cholesky.ts";
import { dissect } from "./dissection.ts";
import { Iteration } from "./iteration/iteration.ts";
import type { DiffusionMatrix, Factor } from "./matrix.ts";
import type { RowDescriber } from "./multifrontal.ts";
import { findStructure } from "./structure.ts";

/** The doubles that a factorisation may hold at one time: 2 GiB. */
const MOST_DOUBLES = 2 ** 28;
/** With this many multiplications for each entry of the matrix, it takes longer than all the iterative solves of a verification. */
const MOST_PRODUCTS_PER_ENTRY = 20_000;

/** A Cholesky factor, unless its structure shows that it would outgrow memory or take far longer than an iteration. */
export function factoriseOrIterate(matrix: DiffusionMatrix, describeRow: RowDescriber): Factor {
  const structure = findStructure(matrix, dissect(matrix));
  const { entries, largestFront, largestPanel, largestStack, products } = structure;
  if (entries + largestFront ** 2 + largestPanel + largestStack > MOST_DOUBLES)
    return new Iteration(matrix, describeRow);
  const factorise = (): Factor => new Cholesky(matrix, describeRow, structure);
  if (products <= MOST_PRODUCTS_PER_ENTRY * matrix.neighbours.length) return factorise();
  return new WithReserve(new Iteration(matrix, describeRow), factorise);
}

/** Changes to a slower factor for good when the quick one fails. */
export class WithReserve implements Factor {
  private factor: Factor;
  private reserve?: () => Factor;

  constructor(quick: Factor, reserve: () => Factor) {
    this.factor = quick;
    this.reserve = reserve;
  }

  get work(): number {
    return this.factor.work;
  }

  get error(): number {
    return this.factor.error;
  }

  solve(vector: Float64Array): void {
    this.attempt((): void => this.factor.solve(vector));
  }

  solveTransposed(vector: Float64Array): void {
    this.attempt((): void => this.factor.solveTransposed(vector));
  }

  private attempt(solve: () => void): void {
    try {
      solve();
    } catch (error) {
      if (!(error instanceof MonomeshError && this.reserve)) throw error;
      this.factor = this.reserve();
      this.reserve = undefined;
      solve();
    }
  }
}

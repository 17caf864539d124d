import { MonomeshError } from "../../base/errors.ts";
import { DirectFactor } from "./direct-factor.ts";
import { dissect } from "./dissection.ts";
import { Iteration } from "./iteration/iteration.ts";
import type { DiffusionMatrix, Factor } from "./matrix.ts";
import type { RowDescriber } from "./multifrontal.ts";
import { findStructure, type Structure } from "./structure.ts";

/** The doubles that a factorisation may hold at one time: 2 GiB. */
const MOST_DOUBLES = 2 ** 28;
/** With this many multiplications for each entry of the matrix, it takes longer than all the iterative solves of a verification. */
const MOST_PRODUCTS_PER_ENTRY = 20_000;

function doublesOf({ entries, largestFront, largestPanel, largestStack }: Structure): number {
  return entries + largestFront ** 2 + largestPanel + largestStack;
}

/** An LU factorisation. No iteration stands in for it, so one that would outgrow memory is refused before it starts. */
export function factoriseUnsymmetric(
  matrix: DiffusionMatrix,
  describeRow: RowDescriber,
  mostDoubles: number = MOST_DOUBLES,
): Factor {
  const structure = findStructure(matrix, dissect(matrix));
  const doubles = 2 * doublesOf(structure);
  if (doubles <= mostDoubles) return new DirectFactor(matrix, describeRow, structure);
  const gibibytes = (count: number): number => Number((count / 2 ** 27).toPrecision(3));
  throw new MonomeshError(
    "limit-exceeded",
    `Solving with a velocity needs ${gibibytes(doubles)} GiB for the LU factors of this mesh, and the limit is ` +
      `${gibibytes(mostDoubles)} GiB. Use a coarser mesh, or analyze this one, which needs no solve.`,
  );
}

/** A Cholesky factor, unless its structure shows that it would outgrow memory or take far longer than an iteration. */
export function factoriseOrIterate(matrix: DiffusionMatrix, describeRow: RowDescriber): Factor {
  const structure = findStructure(matrix, dissect(matrix));
  if (doublesOf(structure) > MOST_DOUBLES) return new Iteration(matrix, describeRow);
  const factorise = (): Factor => new DirectFactor(matrix, describeRow, structure);
  if (structure.products <= MOST_PRODUCTS_PER_ENTRY * matrix.neighbours.length) return factorise();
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

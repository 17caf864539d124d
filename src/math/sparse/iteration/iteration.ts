import { MonomeshError } from "../../../base/errors.ts";
import { rangeOf } from "../../range.ts";
import { type DiffusionMatrix, type Factor, findComponents, inverseOf } from "../matrix.ts";
import type { RowDescriber } from "../multifrontal.ts";
import { patchOrder } from "../patches.ts";
import { contract } from "./aggregation.ts";
import { Level } from "./multigrid.ts";

/** A solve ends when the cycle's estimate of the error is this share of the largest value. */
const LAST_ESTIMATE = 1e-6;
/** A cycle sees only part of a smooth error, so the true one is taken to be this much larger. */
const UNSEEN_ERROR = 9;
/** Even cells need 10 to 20 steps, a ratio of 100 up to some 200, and one of 10,000 over 1,000. */
const MOST_STEPS = 2000;

/** Stands in for a factor, in memory proportional to the matrix. Equal input gives equal bits. */
export class Iteration implements Factor {
  readonly error = UNSEEN_ERROR * LAST_ESTIMATE;
  /** The given row at each place. In this order, a sweep finds most neighbours in the cache. */
  private readonly order: Int32Array;
  private readonly diagonal: Float64Array;
  private readonly componentOf: Int32Array;
  private readonly components: number;
  private readonly level: Level;
  private readonly describePlace: RowDescriber;
  private longestSolve = 1;

  constructor(matrix: DiffusionMatrix, describeRow: RowDescriber) {
    this.order = patchOrder(matrix);
    const ordered = contract(matrix, inverseOf(this.order), this.order.length);
    this.diagonal = ordered.diagonal;
    this.componentOf = findComponents(ordered);
    this.components = this.componentOf.reduce((count: number, one: number): number => Math.max(count, one + 1), 0);
    this.describePlace = (place: number): string => describeRow(this.order[place]);
    this.level = new Level(ordered, this.describePlace);
  }

  /** That of the longest solve so far. */
  get work(): number {
    return this.longestSolve * this.level.work;
  }

  /** Throws an "ill-conditioned" error, and leaves the vector as it was, if the steps do not converge. */
  solve(vector: Float64Array): void {
    const { order, diagonal, componentOf, level } = this;
    const loads = new Float64Array(order.length);
    for (let place = 0; place < order.length; place++) loads[place] = vector[order[place]] / Math.sqrt(diagonal[place]);
    // Separate parts share each step's length, so they are scaled to a like energy. That also rules out overflow.
    const scales = this.largestByComponent(loads);
    for (let place = 0; place < order.length; place++) {
      loads[place] = vector[order[place]] / (scales[componentOf[place]] || 1);
    }
    level.start(loads);
    this.converge();
    for (let place = 0; place < order.length; place++) {
      vector[order[place]] = level.solution[place] * scales[componentOf[place]];
    }
  }

  solveTransposed(vector: Float64Array): void {
    this.solve(vector);
  }

  private converge(): void {
    for (let steps = 1, hasMoved = true; hasMoved && steps <= MOST_STEPS; steps++) {
      hasMoved = this.level.step();
      this.longestSolve = Math.max(this.longestSolve, steps);
      if (this.isAccurate()) return;
    }
    const sizes = this.level.estimate.map(Math.abs);
    const place = this.describePlace(Math.max(0, sizes.indexOf(rangeOf(sizes).max)));
    throw new MonomeshError(
      "ill-conditioned",
      `The linear system is too large to factorise, and the iteration does not converge at ${place}. ` +
        "Look there for nearly flat elements, or an extreme contrast or anisotropy of the tensor.",
    );
  }

  /** By the largest values, as the energy would overlook a poor conductor beside a good one. */
  private isAccurate(): boolean {
    const errors = this.largestByComponent(this.level.estimate);
    const values = this.largestByComponent(this.level.solution);
    return errors.every((error: number, component: number): boolean => error <= LAST_ESTIMATE * values[component]);
  }

  /** Of the absolute values; NaN if one of them is. */
  private largestByComponent(values: Float64Array): Float64Array {
    const { componentOf } = this;
    const largest = new Float64Array(this.components);
    for (let place = 0; place < values.length; place++) {
      const size = Math.abs(values[place]);
      if (size > largest[componentOf[place]] || Number.isNaN(size)) largest[componentOf[place]] = size;
    }
    return largest;
  }
}

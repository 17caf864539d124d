import { DirectFactor } from "../direct-factor.ts";
import { type DiffusionMatrix, multiply } from "../matrix.ts";
import type { RowDescriber } from "../multifrontal.ts";
import { type Coarsening, coarsen, sumByAggregate } from "./aggregation.ts";
import { Smoother } from "./smoother.ts";

/** A matrix of this many rows is factorised: a solve with it costs less than the levels that it would have. */
const COARSEST_ROWS = 500;
/** In a mesh of even cells, a row's best pair has a strength of about 0.4. */
const LEAST_STRENGTH = 0.04;
/** A coarser level has at most this share of the rows, or else weak pairs are taken too. */
const SLOWEST_COARSENING = 0.75;
/** Up to this share it gets two steps for each one above it, and the work still falls from level to level. */
const TWO_STEP_SHARE = 0.4;
/** How often a step reads its matrix (two sweeps and a product), and a vector. */
const MATRIX_READS = 3;
const VECTOR_READS = 16;

/** An approximate inverse. */
interface Approximation {
  /** The numbers that `solve` reads. */
  readonly work: number;
  solve(vector: Float64Array): void;
}

/**
 * Flexible conjugate gradients, preconditioned by a cycle of aggregation multigrid that takes such steps on the coarser
 * levels too (Notay's K-cycle). Its matrix is reordered within the rows.
 */
export class Level {
  readonly solution: Float64Array;
  /** The last cycle's estimate of the error that the solution had before the step. */
  readonly estimate: Float64Array;
  /** The numbers that a step reads, on all levels. */
  readonly work: number;
  private readonly matrix: DiffusionMatrix;
  private readonly smoother: Smoother;
  private readonly aggregateOf: Int32Array;
  private readonly coarser: Approximation;
  private readonly coarseValues: Float64Array;
  private readonly residuals: Float64Array;
  private readonly smoothedResiduals: Float64Array;
  private readonly direction: Float64Array;
  /** The matrix times the direction, and the direction times that. */
  private readonly image: Float64Array;
  private energy = 0;

  constructor(matrix: DiffusionMatrix, describeRow: RowDescriber) {
    const rows = matrix.diagonal.length;
    const { aggregateOf, coarse } = coarsenEnough(matrix);
    this.matrix = matrix;
    this.smoother = new Smoother(matrix);
    this.aggregateOf = aggregateOf;
    this.coarser = approximate(coarse, rows, (aggregate: number): string =>
      describeRow(aggregateOf.indexOf(aggregate)),
    );
    this.work = MATRIX_READS * matrix.neighbours.length + VECTOR_READS * rows + this.coarser.work;
    this.coarseValues = new Float64Array(coarse.diagonal.length);
    this.solution = new Float64Array(rows);
    this.estimate = new Float64Array(rows);
    this.residuals = new Float64Array(rows);
    this.smoothedResiduals = new Float64Array(rows);
    this.direction = new Float64Array(rows);
    this.image = new Float64Array(rows);
  }

  start(loads: Float64Array): void {
    this.residuals.set(loads);
    this.solution.fill(0);
    this.direction.fill(0);
    this.energy = 0;
  }

  /** False, with the solution unchanged, if no direction lowers the energy: it is exact, or rounding has taken over. */
  step(): boolean {
    const { solution, estimate, residuals, direction, image } = this;
    this.cycle();
    const overlap = this.energy > 0 ? dot(estimate, image) / this.energy : 0;
    for (let row = 0; row < direction.length; row++) direction[row] = estimate[row] - overlap * direction[row];
    multiply(this.matrix, direction, image);
    this.energy = dot(direction, image);
    if (!(this.energy > 0)) return false;
    const length = dot(direction, residuals) / this.energy;
    for (let row = 0; row < direction.length; row++) {
      solution[row] += length * direction[row];
      residuals[row] -= length * image[row];
    }
    return true;
  }

  private cycle(): void {
    const { estimate, residuals, smoothedResiduals, aggregateOf, coarseValues } = this;
    this.smoother.sweepForward(residuals, estimate, smoothedResiduals);
    this.coarser.solve(sumByAggregate(smoothedResiduals, aggregateOf, coarseValues));
    for (let row = 0; row < estimate.length; row++) estimate[row] += coarseValues[aggregateOf[row]];
    this.smoother.sweepBack(residuals, estimate);
  }
}

function coarsenEnough(matrix: DiffusionMatrix): Coarsening {
  const strong = coarsen(matrix, LEAST_STRENGTH);
  return strong.coarse.diagonal.length <= SLOWEST_COARSENING * matrix.diagonal.length ? strong : coarsen(matrix, 0);
}

function approximate(matrix: DiffusionMatrix, finerRows: number, describeRow: RowDescriber): Approximation {
  const rows = matrix.diagonal.length;
  // What even weak pairs do not shrink is mostly rows without neighbours, which a factor takes at no cost.
  if (rows <= COARSEST_ROWS || rows > SLOWEST_COARSENING * finerRows) return new DirectFactor(matrix, describeRow);
  const level = new Level(matrix, describeRow);
  const steps = rows <= TWO_STEP_SHARE * finerRows ? 2 : 1;
  const solve = (vector: Float64Array): void => {
    level.start(vector);
    for (let step = 0; step < steps; step++) level.step();
    vector.set(level.solution);
  };
  return { work: steps * level.work, solve };
}

function dot(first: Float64Array, second: Float64Array): number {
  let sum = 0;
  for (let row = 0; row < first.length; row++) sum += first[row] * second[row];
  return sum;
}

import { differentiate } from "../../math/formula/derivative.ts";
import type { FormulaGraph } from "../../math/formula/graph.ts";
import { IntervalTape } from "../../math/formula/interval-tape.ts";
import { hypot } from "../../math/formula/operations.ts";
import { Tape } from "../../math/formula/tape.ts";
import type { Term } from "../../math/formula/term.ts";
import { CellEnclosures, ENCLOSURE_LENGTH } from "./cell-enclosures.ts";
import { normOfParts } from "./gradient-norm.ts";

/** A tensor [[mean + split, shear], [shear, mean - split]] as formulas. Its norm is |mean| + hypot(split, shear). */
export interface TensorTerms {
  readonly graph: FormulaGraph;
  /** mean, split and shear. */
  readonly parts: readonly Term[];
  /** The least eigenvalue, in a form that cancels as little as possible. */
  readonly least: Term;
}

/** What rounding in a formula may amount to, as a share of a coordinate or of the tensor. */
const ROUNDING = 8 * Number.EPSILON;

/** Enclosed derivatives, as middles and radii. */
class Derivatives {
  readonly middles: Float64Array;
  readonly radii: Float64Array;
  /** Their largest absolute values. */
  readonly largest: Float64Array;
  isBounded = false;
  leastEigenvalue = 0;

  constructor(count: number) {
    this.middles = new Float64Array(count);
    this.radii = new Float64Array(count);
    this.largest = new Float64Array(count);
  }

  /** `ranges` encloses the least eigenvalue, and then the derivatives. */
  load(ranges: Float64Array): void {
    const { middles, radii, largest } = this;
    this.leastEigenvalue = ranges[0];
    this.isBounded = true;
    for (let entry = 0; entry < middles.length; entry++) {
      middles[entry] = (ranges[2 * entry + 3] + ranges[2 * entry + 2]) / 2;
      radii[entry] = (ranges[2 * entry + 3] - ranges[2 * entry + 2]) / 2;
      largest[entry] = Math.abs(middles[entry]) + radii[entry];
      if (radii[entry] === Infinity) this.isBounded = false;
    }
  }
}

/**
 * Bounds on one triangular piece of an element. A piece is six interleaved points: its corners drawn slightly into the
 * element, and then its true corners. Each method overwrites the public fields.
 */
export class PieceBounds {
  /** From above, and not finite if there is no bound. */
  lipschitz = 0;
  /** From below. */
  smallestEigenvalue = 0;
  /** About what the two would be without the overestimate of interval arithmetic. */
  likelyLipschitz = 0;
  likelyEigenvalue = 0;

  /** The parts, their derivatives by x, and those by y. */
  private readonly jet: Tape;
  private readonly jetValues = new Float64Array(9);
  /** The least eigenvalue, then the parts' derivatives by x and by y. */
  private readonly slopes: IntervalTape;
  /** The least eigenvalue, then the parts' derivatives by xx, xy and yy. */
  private readonly curvatures: CellEnclosures;
  private readonly ranges = new Float64Array(ENCLOSURE_LENGTH);
  private readonly first = new Derivatives(6);
  private readonly second = new Derivatives(9);
  private readonly centre = new Float64Array(2);
  private readonly gradient = new Float64Array(6);
  private readonly errors = new Float64Array(6);

  constructor({ graph, parts, least }: TensorTerms) {
    const byX = differentiate(graph, parts, graph.x);
    const byY = differentiate(graph, parts, graph.y);
    const second = [...differentiate(graph, byX, graph.x), ...differentiate(graph, [...byX, ...byY], graph.y)];
    this.jet = new Tape([...parts, ...byX, ...byY]);
    this.slopes = new IntervalTape([least, ...byX, ...byY]);
    this.curvatures = new CellEnclosures(new IntervalTape([least, ...second]));
  }

  /** Evaluates the tensor and its derivatives at the centroid, for `byTaylor`. */
  expandAbout(piece: Float64Array): void {
    const { centre } = this;
    centre[0] = (piece[6] + piece[8] + piece[10]) / 3;
    centre[1] = (piece[7] + piece[9] + piece[11]) / 3;
    this.jet.evaluate(centre, 1, this.jetValues);
  }

  /**
   * By Taylor's theorem, with second derivatives enclosed on the cells of this side that the piece's box meets.
   * The norm is convex and the least eigenvalue concave, so the linear parts are extreme at a corner.
   */
  byTaylor(piece: Float64Array, box: Float64Array, side: number): void {
    const { centre, jetValues: jet, curvatures, second, gradient, errors } = this;
    if (curvatures.cover(box, side)) second.load(curvatures.ranges);
    if (!second.isBounded) {
      this.giveUp();
      return;
    }
    const { middles, radii, largest } = second;
    let steepest = 0;
    let least = Infinity;
    let reachX = 0;
    let reachY = 0;
    for (let at = 6; at < 12; at += 2) {
      const dx = piece[at] - centre[0];
      const dy = piece[at + 1] - centre[1];
      for (let entry = 0; entry < 6; entry++) {
        gradient[entry] = jet[3 + entry] + middles[entry] * dx + middles[3 + entry] * dy;
      }
      steepest = Math.max(steepest, normOfParts(gradient, 0));
      const gap = hypot(jet[1] + jet[4] * dx + jet[7] * dy, jet[2] + jet[5] * dx + jet[8] * dy);
      least = Math.min(least, jet[0] + jet[3] * dx + jet[6] * dy - gap);
      reachX = Math.max(reachX, Math.abs(dx));
      reachY = Math.max(reachY, Math.abs(dy));
    }
    const blur = ROUNDING * (Math.abs(centre[0]) + Math.abs(centre[1]));
    for (let entry = 0; entry < 6; entry++) {
      errors[entry] = radii[entry] * reachX + radii[3 + entry] * reachY + blur * (largest[entry] + largest[3 + entry]);
    }
    this.likelyLipschitz = steepest;
    this.lipschitz = steepest + normOfRadii(errors);

    const bend =
      bendOf(largest, 0, reachX, reachY) +
      hypot(bendOf(largest, 1, reachX, reachY), bendOf(largest, 2, reachX, reachY));
    this.boundEigenvalue(least - bend - ROUNDING * jet[0] - blur * this.lipschitz, second);
    this.likelyEigenvalue = least;
  }

  /** From enclosures of the first derivatives, which also exist at kinks. Steps are decided on the inner corners. */
  bySlopes(piece: Float64Array): void {
    const { slopes, ranges, first, centre, jetValues: jet } = this;
    slopes.enclose(piece, slopes.hasSteps ? 3 : 6, ranges);
    first.load(ranges);
    if (first.isBounded && slopes.hasSteps) {
      slopes.enclose(piece, 6, ranges, true);
      first.load(ranges);
    }
    if (!first.isBounded) {
      this.giveUp();
      return;
    }
    this.lipschitz = Math.min(normOfParts(first.middles, 0) + normOfRadii(first.radii), normOfRadii(first.largest));
    this.likelyLipschitz = normOfParts(jet, 3);

    let reach = 0;
    for (let at = 6; at < 12; at += 2) reach = Math.max(reach, hypot(piece[at] - centre[0], piece[at + 1] - centre[1]));
    this.likelyEigenvalue = jet[0] - hypot(jet[1], jet[2]);
    this.boundEigenvalue(this.likelyEigenvalue - reach * this.lipschitz - ROUNDING * jet[0], first);
  }

  private boundEigenvalue(expanded: number, { leastEigenvalue }: Derivatives): void {
    this.smallestEigenvalue = Number.isNaN(expanded) ? leastEigenvalue : Math.max(expanded, leastEigenvalue);
  }

  private giveUp(): void {
    this.lipschitz = Infinity;
    this.smallestEigenvalue = 0;
  }
}

/** How far a part can leave its tangent plane. */
function bendOf(largest: Float64Array, part: number, reachX: number, reachY: number): number {
  const pure = largest[part] * reachX * reachX + largest[6 + part] * reachY * reachY;
  return pure / 2 + largest[3 + part] * reachX * reachY;
}

/** At least the norm of every gradient whose entries are no larger than these. */
function normOfRadii(radii: Float64Array): number {
  return hypot(radii[0], radii[3]) + hypot(hypot(radii[1], radii[2]), hypot(radii[4], radii[5]));
}

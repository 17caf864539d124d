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
  /** mean, split and shear; in a volume, the six components. */
  readonly parts: readonly Term[];
  /** The least eigenvalue, in a form that cancels as little as possible. In a volume it may be less, but has its sign. */
  readonly least: Term;
}

/** What rounding in a formula may amount to, as a share of a coordinate or of the tensor. */
export const ROUNDING = 8 * Number.EPSILON;
const [MEAN, SPLIT, SHEAR] = [0, 1, 2];
/** Where they start in a piece. */
const TRUE_CORNERS = 6;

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
  /** How far the corners lie from the centre along each axis. */
  private readonly reach = new Float64Array(2);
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
    const { centre, jetValues: jet, curvatures, second } = this;
    if (curvatures.cover(box, side)) second.load(curvatures.ranges);
    if (!second.isBounded) {
      this.giveUp();
      return;
    }
    this.extrapolateToCorners(piece);
    const coordinateError = ROUNDING * (Math.abs(centre[0]) + Math.abs(centre[1]));
    this.lipschitz = this.likelyLipschitz + this.gradientRemainder(coordinateError);
    const remainder = this.valueRemainder(MEAN) + hypot(this.valueRemainder(SPLIT), this.valueRemainder(SHEAR));
    this.boundEigenvalue(
      this.likelyEigenvalue - remainder - ROUNDING * jet[MEAN] - coordinateError * this.lipschitz,
      second,
    );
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

    let radius = 0;
    for (let at = TRUE_CORNERS; at < piece.length; at += 2) {
      radius = Math.max(radius, hypot(piece[at] - centre[0], piece[at + 1] - centre[1]));
    }
    this.likelyEigenvalue = jet[MEAN] - hypot(jet[SPLIT], jet[SHEAR]);
    this.boundEigenvalue(this.likelyEigenvalue - radius * this.lipschitz - ROUNDING * jet[MEAN], first);
  }

  /** Sets the likely values from the linear Taylor terms at the corners, and the reach. */
  private extrapolateToCorners(piece: Float64Array): void {
    const { centre, jetValues: jet, gradient, reach } = this;
    const { middles } = this.second;
    this.likelyLipschitz = reach[0] = reach[1] = 0;
    this.likelyEigenvalue = Infinity;
    for (let at = TRUE_CORNERS; at < piece.length; at += 2) {
      const dx = piece[at] - centre[0];
      const dy = piece[at + 1] - centre[1];
      for (let entry = 0; entry < 6; entry++) {
        gradient[entry] = jet[3 + entry] + middles[entry] * dx + middles[3 + entry] * dy;
      }
      this.likelyLipschitz = Math.max(this.likelyLipschitz, normOfParts(gradient, 0));
      const halfGap = hypot(tangentAt(jet, SPLIT, dx, dy), tangentAt(jet, SHEAR, dx, dy));
      this.likelyEigenvalue = Math.min(this.likelyEigenvalue, tangentAt(jet, MEAN, dx, dy) - halfGap);
      reach[0] = Math.max(reach[0], Math.abs(dx));
      reach[1] = Math.max(reach[1], Math.abs(dy));
    }
  }

  /** How far the gradient can leave its linear extrapolation, in norm. */
  private gradientRemainder(coordinateError: number): number {
    const { errors, reach } = this;
    const { radii, largest } = this.second;
    for (let entry = 0; entry < 6; entry++) {
      const rounding = coordinateError * (largest[entry] + largest[3 + entry]);
      errors[entry] = radii[entry] * reach[0] + radii[3 + entry] * reach[1] + rounding;
    }
    return normOfRadii(errors);
  }

  /** How far a part can leave its tangent plane. */
  private valueRemainder(part: number): number {
    const { reach } = this;
    const { largest } = this.second;
    const pure = largest[part] * reach[0] * reach[0] + largest[6 + part] * reach[1] * reach[1];
    return pure / 2 + largest[3 + part] * reach[0] * reach[1];
  }

  private boundEigenvalue(expanded: number, { leastEigenvalue }: Derivatives): void {
    this.smallestEigenvalue = Number.isNaN(expanded) ? leastEigenvalue : Math.max(expanded, leastEigenvalue);
  }

  private giveUp(): void {
    this.lipschitz = Infinity;
    this.smallestEigenvalue = 0;
  }
}

function tangentAt(jet: Float64Array, part: number, dx: number, dy: number): number {
  return jet[part] + jet[3 + part] * dx + jet[6 + part] * dy;
}

/** At least the norm of every gradient whose entries are no larger than these. */
function normOfRadii(radii: Float64Array): number {
  return hypot(radii[0], radii[3]) + hypot(hypot(radii[1], radii[2]), hypot(radii[4], radii[5]));
}

/** Enclosed derivatives, as middles and radii. */
export class Derivatives {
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

import { nearestFraction } from "../quality/metric.ts";

const EUCLIDEAN = Float64Array.of(1, 0, 1);

/**
 * A chain of circular arcs, one on each edge of a polyline. It turns so little that it is a graph over its chord, so
 * the distance along that chord orders its points.
 */
export class Curve {
  /** x0, y0, x1, y1, ... */
  readonly knots: Float64Array;
  /** The direction at the point that was last projected. */
  readonly tangent: Float64Array = new Float64Array(2);
  /** By edge; positive where it turns left. */
  private readonly curvatures: Float64Array;
  private readonly foot: Float64Array = new Float64Array(2);

  constructor(knots: Float64Array, curvatures: Float64Array) {
    this.knots = knots;
    this.curvatures = curvatures;
  }

  /** Grows from the first knot to the last. */
  along(x: number, y: number): number {
    const { knots } = this;
    const last = knots.length - 2;
    return (x - knots[0]) * (knots[last] - knots[0]) + (y - knots[1]) * (knots[last + 1] - knots[1]);
  }

  /** Writes the point of the curve that lies across from x, y. */
  project(x: number, y: number, out: Float64Array): void {
    const { knots, tangent } = this;
    const edge = this.edgeNear(x, y);
    const dx = knots[2 * edge + 2] - knots[2 * edge];
    const dy = knots[2 * edge + 3] - knots[2 * edge + 1];
    const fraction = this.fractionOn(edge, x, y);
    // In units of the edge, the arc is at the height k (1/4 - s^2) / (sqrt(1 - k^2 s^2) + sqrt(1 - k^2 / 4)).
    const curvature = this.curvatures[edge] * Math.sqrt(dx * dx + dy * dy);
    const sine = curvature * (fraction - 0.5);
    const cosine = Math.sqrt(1 - sine * sine);
    const height = (curvature * fraction * (1 - fraction)) / (cosine + Math.sqrt(1 - (curvature * curvature) / 4));
    out[0] = knots[2 * edge] + (fraction * dx + height * dy);
    out[1] = knots[2 * edge + 1] + (fraction * dy - height * dx);
    tangent[0] = cosine * dx - sine * dy;
    tangent[1] = cosine * dy + sine * dx;
  }

  distanceTo(x: number, y: number): number {
    const { foot } = this;
    this.project(x, y, foot);
    return Math.hypot(foot[0] - x, foot[1] - y);
  }

  /** How far the chord between two of its points strays from it, as seen at the chord's middle and at the knots. */
  strayOf(fromX: number, fromY: number, toX: number, toY: number): number {
    return Math.max(this.distanceTo((fromX + toX) / 2, (fromY + toY) / 2), this.strayOfKnots(fromX, fromY, toX, toY));
  }

  /** The same for the polyline of the knots, and at the chord's start too. */
  departureOf(fromX: number, fromY: number, toX: number, toY: number): number {
    const atMiddle = this.distanceToPolyline((fromX + toX) / 2, (fromY + toY) / 2);
    const atEnds = Math.max(this.distanceToPolyline(fromX, fromY), this.distanceToPolyline(toX, toY));
    return Math.max(atMiddle, atEnds, this.strayOfKnots(fromX, fromY, toX, toY));
  }

  private strayOfKnots(fromX: number, fromY: number, toX: number, toY: number): number {
    const { knots } = this;
    const first = this.edgeAlong(fromX, fromY);
    const last = this.edgeAlong(toX, toY);
    let cross = 0;
    for (let knot = Math.min(first, last) + 1; knot <= Math.max(first, last); knot++) {
      const twiceArea = (toX - fromX) * (knots[2 * knot + 1] - fromY) - (toY - fromY) * (knots[2 * knot] - fromX);
      cross = Math.max(cross, Math.abs(twiceArea));
    }
    return cross / Math.hypot(toX - fromX, toY - fromY);
  }

  private distanceToPolyline(x: number, y: number): number {
    const { knots } = this;
    const edge = this.edgeNear(x, y);
    const fraction = this.fractionOn(edge, x, y);
    const at = 2 * edge;
    const dx = knots[at] - x + fraction * (knots[at + 2] - knots[at]);
    return Math.hypot(dx, knots[at + 1] - y + fraction * (knots[at + 3] - knots[at + 1]));
  }

  private fractionOn(edge: number, x: number, y: number): number {
    return nearestFraction(this.knots, EUCLIDEAN, 0, edge, edge + 1, x, y);
  }

  /** The edge at the same distance along the chord. */
  private edgeAlong(x: number, y: number): number {
    const { knots } = this;
    const along = this.along(x, y);
    let low = 0;
    for (let high = this.curvatures.length - 1; low < high; ) {
      const middle = (low + high + 1) >> 1;
      if (this.along(knots[2 * middle], knots[2 * middle + 1]) <= along) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** The edge that a point lies across from. */
  private edgeNear(x: number, y: number): number {
    let edge = this.edgeAlong(x, y);
    while (edge > 0 && this.fractionOn(edge, x, y) === 0) edge--;
    while (edge < this.curvatures.length - 1 && this.fractionOn(edge, x, y) === 1) edge++;
    return edge;
  }
}

/** The curves of a domain, which stay the same for every mesh that is made of it. Their ends are fixed vertices. */
export interface Curves {
  readonly pieces: readonly Curve[];
  /** How far a new edge may stray from its curve. */
  readonly tolerance: number;
}

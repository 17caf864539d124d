import type { Variation } from "../fields.ts";
import { PieceBounds, type TensorTerms } from "./piece-bounds.ts";

/** Both bounds move outward by this share, for the rounding outside the interval arithmetic. */
export const INFLATION = 1e-9;
/** A jump within this share of the way from an edge to the centroid counts as on the edge. */
const INSET = 1e-9;
/** Far from the origin the inset is as wide as the rounding of a coordinate, but stays clear of quadrature points. */
const INSET_ROUNDINGS = 16 * Number.EPSILON;
const WIDEST_INSET = 1e-4;

/** A piece is quartered, this many times at most, until its bounds are within `EXCESS` of their likely values. */
const DEEPEST = 3;
const EXCESS = 0.15;
/** Where L h / lambda_min is above one, a rough value says enough. An excess below `NEGLIGIBLE` in it never matters. */
const ROUGH_EXCESS = 1;
const NEGLIGIBLE = 0.005;
/** The first try uses cells this much larger than the element, which many elements share. */
const COARSE_CELLS = 4;

/** How far an element's corners are drawn towards its centroid, given its distance from the origin and 1 / its least height. */
export function insetShare(distance: number, thinness: number): number {
  return Math.min(WIDEST_INSET, INSET + INSET_ROUNDINGS * distance * thinness);
}

/** Bounds L from above and lambda_min from below on a triangle, for a tensor given by formulas. */
export class VariationBounder {
  private readonly terms: TensorTerms;
  private builtBounds: PieceBounds | undefined;
  /** One piece for each depth. */
  private readonly pieces = Array.from({ length: DEEPEST + 1 }, (): Float64Array => new Float64Array(12));
  private readonly box = new Float64Array(4);
  private extent = 0;
  /** The side of the finest cells that are wider than the element. */
  private side = 1;
  private lipschitz = 0;
  private smallestEigenvalue = 0;

  constructor(terms: TensorTerms) {
    this.terms = terms;
  }

  /** Without a bound, L is infinite. */
  measure(corners: Float64Array, out: Variation): void {
    this.builtBounds ??= new PieceBounds(this.terms);
    this.placeElement(corners);
    this.lipschitz = 0;
    this.smallestEigenvalue = Infinity;
    const hasSize = this.extent > 0 && this.extent < Number.MAX_VALUE / 2;
    // Neighbouring elements are alike, so the last side is seldom far off.
    while (hasSize && this.side / 2 > this.extent) this.side /= 2;
    while (hasSize && this.side <= this.extent) this.side *= 2;
    const isBounded = hasSize && this.include(this.builtBounds, 0);
    out.lipschitz = isBounded ? this.lipschitz * (1 + INFLATION) : Infinity;
    out.smallestEigenvalue = isBounded ? this.smallestEigenvalue * (1 - INFLATION) : 0;
  }

  private placeElement(corners: Float64Array): void {
    const piece = this.pieces[0];
    const ux = corners[2] - corners[0];
    const uy = corners[3] - corners[1];
    const vx = corners[4] - corners[0];
    const vy = corners[5] - corners[1];
    this.extent = Math.max(
      Math.abs(ux),
      Math.abs(uy),
      Math.abs(vx),
      Math.abs(vy),
      Math.abs(vx - ux),
      Math.abs(vy - uy),
    );

    const inset = insetShare(
      Math.abs(corners[0]) + Math.abs(corners[1]),
      this.extent / (Math.abs(ux * vy - uy * vx) || 1),
    );
    const centroidX = corners[0] + (ux + vx) / 3;
    const centroidY = corners[1] + (uy + vy) / 3;
    for (let at = 0; at < 6; at++) {
      piece[at] = corners[at] + inset * ((at % 2 === 0 ? centroidX : centroidY) - corners[at]);
      piece[6 + at] = corners[at];
    }
  }

  /** Takes the piece at this depth into the element's bounds. False if it has none. */
  private include(bounds: PieceBounds, depth: number): boolean {
    this.boundPiece(bounds, depth);
    if (depth < DEEPEST && !this.isTight(bounds)) {
      for (let quarter = 0; quarter < 4; quarter++) {
        placeQuarter(this.pieces[depth], quarter, this.pieces[depth + 1]);
        if (!this.include(bounds, depth + 1)) return false;
      }
      return true;
    }
    this.lipschitz = Math.max(this.lipschitz, bounds.lipschitz);
    this.smallestEigenvalue = Math.min(this.smallestEigenvalue, bounds.smallestEigenvalue);
    return bounds.lipschitz < Infinity && bounds.smallestEigenvalue > 0;
  }

  private boundPiece(bounds: PieceBounds, depth: number): void {
    const { box } = this;
    const piece = this.pieces[depth];
    for (let axis = 0; axis < 2; axis++) {
      box[axis] = Infinity;
      box[2 + axis] = -Infinity;
      for (let at = axis; at < 12; at += 2) {
        if (piece[at] < box[axis]) box[axis] = piece[at];
        if (piece[at] > box[2 + axis]) box[2 + axis] = piece[at];
      }
    }
    const side = this.side / (1 << depth);
    bounds.expandAbout(piece);
    if (depth === 0) {
      bounds.byTaylor(piece, box, COARSE_CELLS * side);
      if (this.isTight(bounds)) return;
    }
    bounds.byTaylor(piece, box, side);
    if (this.isTight(bounds)) return;
    const { lipschitz, smallestEigenvalue } = bounds;
    bounds.bySlopes(piece);
    if (!(lipschitz < Infinity)) return;
    if (!(bounds.lipschitz < lipschitz)) bounds.lipschitz = lipschitz;
    bounds.smallestEigenvalue = Math.max(bounds.smallestEigenvalue, smallestEigenvalue);
  }

  /** Whether L / lambda_min is near its likely value, or near what other pieces have already made it. */
  private isTight(bounds: PieceBounds): boolean {
    const { lipschitz, smallestEigenvalue, likelyLipschitz, likelyEigenvalue } = bounds;
    if (!(smallestEigenvalue > 0 && lipschitz < Infinity)) return false;
    const likelyLeast = Math.min(this.smallestEigenvalue, Math.max(likelyEigenvalue, smallestEigenvalue));
    const likely = (likelyLipschitz / likelyLeast) * this.extent;
    const claimed = (lipschitz / Math.min(smallestEigenvalue, likelyLeast)) * this.extent;
    const settled = (this.lipschitz / this.smallestEigenvalue) * this.extent;
    return claimed <= settled || claimed <= likely * (1 + (likely > 1 ? ROUGH_EXCESS : EXCESS)) + NEGLIGIBLE;
  }
}

/** Quarters 0 to 2 lie at the corners, and quarter 3 in the middle. */
function placeQuarter(piece: Float64Array, quarter: number, out: Float64Array): void {
  for (let corner = 0; corner < 3; corner++) {
    const partner = quarter === 3 ? (corner + 1) % 3 : quarter;
    for (let start = 0; start < 12; start += 6) {
      for (let at = start; at < start + 2; at++) {
        out[at + 2 * corner] = (piece[at + 2 * corner] + piece[at + 2 * partner]) / 2;
      }
    }
  }
}

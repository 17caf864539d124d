// Bounds on the integral of how far a formula lies outside a band, by interval arithmetic on ever smaller pieces.

import { bisect } from "../geometry/bisect.ts";
import { IntervalTape } from "./interval-tape.ts";
import type { Term } from "./term.ts";

/** Only so many pieces, the least certain, are halved at each level, which caps the work. */
const MOST_PIECES = 256;
/** The last pieces are about 2^-22 as wide as the first: much smaller ones would show only rounding. */
const LEVELS_PER_DIMENSION = 22;
/** Bounds that are within this share of each other are close enough to quote. */
const CLOSE = 0.1;

/** A simplex, with the band of values that counts as no excess there. */
export interface Piece {
  readonly corners: Float64Array;
  /** The volume, area or length. */
  readonly measure: number;
  readonly low: number;
  readonly high: number;
  /** Bounds on the excess at all of its points. */
  readonly least: number;
  readonly most: number;
}

export interface ExcessBounds {
  /** Bounds on the integral. */
  readonly least: number;
  readonly most: number;
  /** The piece where the excess is surely greatest, if it is sure anywhere. */
  readonly peak?: Piece;
}

function uncertainty({ measure, least, most }: Piece): number {
  return measure * (most - least);
}

function integral(pieces: readonly Piece[], bound: "least" | "most"): number {
  return pieces.reduce((sum: number, piece: Piece): number => sum + piece.measure * piece[bound], 0);
}

/** The excess of one formula over the pieces that it is given. */
export class ExcessIntegral {
  private readonly tape: IntervalTape;
  private readonly dimension: number;
  private readonly range: Float64Array = new Float64Array(2);
  private open: Piece[] = [];
  /** What the pieces that are no longer halved add to the bounds. */
  private settledLeast = 0;
  private settledMost = 0;
  private peak: Piece | undefined;

  constructor(term: Term) {
    this.tape = new IntervalTape([term]);
    this.dimension = term.dimension;
  }

  /** The corners are copied if they are needed. */
  add(corners: Float64Array, measure: number, low: number, high: number): void {
    const { range } = this;
    this.tape.enclose(corners, corners.length / this.dimension, range);
    const most = Math.max(range[1] - high, low - range[0]);
    if (!(most > 0 && measure > 0)) return;
    const least = Math.max(0, range[0] - high, low - range[1]);
    const piece = { corners: corners.slice(), measure, low, high, least, most };
    if (least > (this.peak?.least ?? 0)) this.peak = piece;
    if (this.open.push(piece) > 4 * MOST_PIECES) this.settle();
  }

  /** Halves pieces until the bounds are close, or put the integral at or below `floor`, or at or above `ceiling`. */
  narrow(floor: number, ceiling: number): ExcessBounds {
    for (let level = 0; ; level++) {
      this.settle();
      const { open, peak } = this;
      const least = this.settledLeast + integral(open, "least");
      const most = this.settledMost + integral(open, "most");
      const isLast = open.length === 0 || level >= LEVELS_PER_DIMENSION * (open[0].corners.length / this.dimension - 1);
      if (isLast || most <= floor || least >= Math.min(ceiling, (1 - CLOSE) * most)) return { least, most, peak };
      this.open = [];
      for (const { corners, measure, low, high } of open) {
        for (const half of bisect(corners, this.dimension)) this.add(half, measure / 2, low, high);
      }
    }
  }

  private settle(): void {
    const rest = this.open
      .sort((a: Piece, b: Piece): number => uncertainty(b) - uncertainty(a) || 0)
      .splice(MOST_PIECES);
    this.settledLeast += integral(rest, "least");
    this.settledMost += integral(rest, "most");
  }
}

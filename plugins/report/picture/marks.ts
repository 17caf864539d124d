import type { AnyPosition, Excess } from "monomesh/core";
import { INK, OVERSHOOT, PAPER, UNDERSHOOT, VIOLATION } from "../colours.ts";
import type { Box, Surface } from "./surface.ts";

export type Mark = "ring" | Excess["kind"];

export const MARK_MEANINGS: Readonly<Record<Mark, string>> = {
  ring: "small violating elements",
  overshoot: "overshoot",
  undershoot: "undershoot",
};

const EXCESS_SPACING = 5.5;

/** A ring, a plus or a minus. Each has a rim, so that it shows on any colour. */
export function drawMark(surface: Surface, mark: Mark, x: number, y: number): void {
  if (mark === "ring") {
    surface.ring(x, y, 6, 2.6, PAPER);
    surface.ring(x, y, 6, 1.4, VIOLATION);
    return;
  }
  const arm = 1.8;
  const ends = [x - arm, y, x + arm, y, ...(mark === "overshoot" ? [x, y - arm, x, y + arm] : [])];
  surface.lines(ends, 2.7, INK);
  surface.lines(ends, 1.5, mark === "overshoot" ? OVERSHOOT : UNDERSHOOT);
}

/** Marks those that keep their distance. Returns their kinds. */
export function drawExcesses<At extends AnyPosition>(
  surface: Surface,
  excesses: Iterable<Excess<At>>,
  box: Box,
  place: (at: At) => ArrayLike<number>,
): Set<Mark> {
  const marks = new Set<Mark>();
  const taken = { overshoot: new Spacing(box, EXCESS_SPACING), undershoot: new Spacing(box, EXCESS_SPACING) };
  for (const { at, kind } of excesses) {
    const [x, y] = Array.from(place(at));
    if (taken[kind].claim(x, y)) drawMark(surface, kind, x, y);
    marks.add(kind);
  }
  return marks;
}

/** Sums over the squares of a grid on a box, to tell crowded places from empty ones. */
export class Spacing {
  private readonly box: Box;
  private readonly side: number;
  private readonly columns: number;
  private readonly sums: Float32Array;

  constructor(box: Box, side: number) {
    this.box = box;
    this.side = side;
    // With a border, so that every square in the box has eight neighbours.
    this.columns = Math.ceil(box.width / side) + 3;
    this.sums = new Float32Array(this.columns * (Math.ceil(box.height / side) + 3));
  }

  add(x: number, y: number, amount: number): void {
    this.sums[this.squareAt(x, y)] += amount;
  }

  /** The sum over the point's square and its neighbours. */
  around(x: number, y: number): number {
    const middle = this.squareAt(x, y);
    let sum = 0;
    for (let row = middle - this.columns; row <= middle + this.columns; row += this.columns) {
      sum += this.sums[row - 1] + this.sums[row] + this.sums[row + 1];
    }
    return sum;
  }

  /** Takes the point's square, unless that or one next to it is taken. */
  claim(x: number, y: number): boolean {
    if (this.around(x, y) > 0) return false;
    this.add(x, y, 1);
    return true;
  }

  private squareAt(x: number, y: number): number {
    const column = Math.max(Math.floor((x - this.box.left) / this.side), 0);
    const row = Math.max(Math.floor((y - this.box.top) / this.side), 0);
    return (row + 1) * this.columns + column + 1;
  }
}

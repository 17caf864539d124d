import { describePoint } from "../../base/errors.ts";
import type { Obstacle } from "../../result/repair.ts";
import { roughly } from "../obstacles.ts";
import type { Pole } from "./find.ts";

/** Following the field round a pole may take this many elements, or this many times the request if that is more. */
const MOST_ELEMENTS = 80_000;
const MOST_GROWTH = 20;

/** The count beyond which the field is not followed. It grows as the ratio to the power 1.5, soon into the millions. */
export function affordableWith(poles: readonly Pole[], requested: number): number {
  return poles.length === 0 ? Number.POSITIVE_INFINITY : Math.max(MOST_ELEMENTS, MOST_GROWTH * requested);
}

/** Blames an O-point if there is one, as those cost the most. `needed` comes from a coarse mesh, and errs low. */
export function unaffordable(poles: readonly Pole[], elements: number, needed: number): Obstacle {
  const { x, y, ratio, isOPoint } = poles.find((pole: Pole): boolean => pole.isOPoint) ?? poles[0];
  const kind = isOPoint ? "O-point" : "singular point";
  return {
    cause: "singular-point",
    at: [x, y],
    elements,
    message: `The field turns round the ${kind} at ${describePoint(x, y)} with a ratio of ${roughly(ratio)}. Following it takes at least ${roughly(needed)} elements, so that was not tried.`,
    advice: `Lower the ratio (a tenth of it takes about a thirtieth of the elements)${isOPoint ? ", or let the outline follow a closed field line" : ""}.`,
  };
}

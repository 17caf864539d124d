// What the analysis says of flow, reaction and time steps.

import { ROUNDING_MARGIN } from "../field/right-angle.ts";
import type { AnyPosition, Position } from "../mesh/mesh.ts";

/** Both are null if the steady operator rules every step out. None is safe either if `smallest` is over `largest`. */
export interface StepRange {
  readonly smallest: number | null;
  /** null if there is no upper limit. */
  readonly largest: number | null;
}

export interface TimeStep extends StepRange {
  /** The problem's own, if it has one. */
  readonly step?: number;
}

/** One term that keeps the operator from passing. */
export interface Finding<At extends AnyPosition = Position> {
  readonly term: "diffusion" | "velocity" | "reaction" | "time";
  /** The violating elements that pass until this term is added to those before it. 0 for a step that is too long. */
  readonly elements: number;
  /** Where it is worst. */
  readonly at?: At;
  /** The largest Peclet number of these elements for the velocity, and Damkohler number for the reaction. */
  readonly figure?: number;
  readonly message: string;
  /** The cheapest cure comes first. */
  readonly advice: string;
}

export function isTooShort(step: number, { smallest }: StepRange): boolean {
  return smallest === null || step < smallest * (1 - ROUNDING_MARGIN);
}

export function isTooLong(step: number, { largest }: StepRange): boolean {
  return largest !== null && step > largest * (1 + ROUNDING_MARGIN);
}

/** Such as "of at least 0.0215", rounded inward so that the figures are safe as printed. Nothing if no step is safe. */
export function safeSteps({ smallest, largest }: StepRange): string | undefined {
  if (smallest === null || (largest !== null && smallest > largest)) return undefined;
  for (let digits = 3; ; digits++) {
    const low = roundedToward(smallest, digits, 1);
    if (largest === null) return low === 0 ? "of any length" : `of at least ${low}`;
    const high = roundedToward(largest, digits, -1);
    if (low <= high) return low === 0 ? `of at most ${high}` : `from ${low} to ${high}`;
  }
}

/** The safe step that is nearest to the problem's own, in few digits. */
export function nearestSafeStep(range: TimeStep): number | undefined {
  const { smallest, largest, step } = range;
  if (smallest === null || step === undefined || safeSteps(range) === undefined) return undefined;
  for (let digits = 3; digits <= 17; digits++) {
    const near =
      largest !== null && step > largest ? roundedToward(largest, digits, -1) : roundedToward(smallest, digits, 1);
    if (near > 0 && !isTooShort(near, range) && !isTooLong(near, range)) return near;
  }
  return undefined;
}

export function roundedToward(value: number, digits: number, direction: 1 | -1): number {
  const nearest = Number(value.toPrecision(digits));
  if (direction * (nearest - value) >= 0) return nearest;
  return Number((nearest + direction * 10 ** (Math.floor(Math.log10(value)) + 1 - digits)).toPrecision(digits));
}

export function describeStepRange(range: StepRange): string {
  const { smallest, largest } = range;
  const safe = safeSteps(range);
  if (safe !== undefined) return `Time steps ${safe} are safe on this mesh.`;
  if (smallest === null || largest === null)
    return "No time step is safe on this mesh: the steady operator leaves no room for one.";
  const [low, high] = [roundedToward(smallest, 3, 1), roundedToward(largest, 3, -1)];
  return `No time step is safe on this mesh: it would have to be at least ${low} and at most ${high}.`;
}

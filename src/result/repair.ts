import type { AnyPosition, Position } from "../mesh/mesh.ts";
import type { Analysis } from "./analysis.ts";
import { isTooLong, roundedToward, type TimeStep } from "./terms.ts";

/** The scheme for which tetrahedra can be repaired, and so the default on a volume. */
export const VOLUME_SCHEME = "p1";

/** A surface that bends by less than this many degrees at an edge may be a facetted smooth one. */
export const GENTLE_DEGREES = 30;

export type ObstacleCause =
  | "junction"
  | "locked-edge"
  | "tensor-jump"
  | "singular-point"
  | "max-elements"
  | "time-limit"
  | "cancelled"
  | "unreachable"
  | "stalled"
  | "time-step"
  | "curved-surface";

/** Why elements still violate. */
export interface Obstacle<At extends AnyPosition = Position> {
  readonly cause: ObstacleCause;
  /** Where, unless it concerns the whole mesh. */
  readonly at?: At;
  /** How many of the violating elements it accounts for. */
  readonly elements: number;
  /** What is wrong, as a sentence that includes the place. */
  readonly message: string;
  /** What would help, as a sentence. */
  readonly advice: string;
}

/** How far the boundary and the interfaces went from those of the input, as they were taken for smooth. */
export interface Smoothing {
  /** The change of the area or the volume, as a share of the input's. */
  readonly measureChange: number;
  /** The farthest that they lie from the input's. */
  readonly largestDistance: number;
}

/** What repair found and did. */
export interface RepairRecord<At extends AnyPosition = Position> {
  readonly before: { readonly elements: number; readonly violations: number };
  readonly flips: number;
  readonly splits: number;
  readonly collapses: number;
  readonly moves: number;
  /** Vertices of the mesh before repair that are still there, unmoved. */
  readonly unmovedVertices: number;
  /** Whether the whole mesh was adapted to the metric first. */
  readonly readapted: boolean;
  /** The number of violating elements at the start of each round, and at the end. */
  readonly rounds: readonly number[];
  /** Empty if no element violates. */
  readonly obstacles: readonly Obstacle<At>[];
  /** Only under a smoothing angle. */
  readonly smoothing?: Smoothing;
}

const ADVICE = "Repair the mesh that was written, without any step that replaces or follows the repair.";

/**
 * Makes the obstacles add up to the violations of the final mesh. They can differ where a plugin's step follows the
 * repair or stands in for it. No cause is made up: the difference is stated as such.
 */
export function reconcileObstacles<At extends AnyPosition>(
  repair: RepairRecord<At>,
  { violations }: Pick<Analysis, "violations">,
): RepairRecord<At> {
  const counted = repair.obstacles.filter(
    ({ elements }: Obstacle<At>): boolean => Number.isInteger(elements) && elements > 0,
  );
  const explained = counted.reduce((sum: number, { elements }: Obstacle<At>): number => sum + elements, 0);
  if (violations === 0) return { ...repair, obstacles: [] };
  if (explained === violations) return { ...repair, obstacles: counted };
  const mismatch = `The repair accounted for ${explained} violating elements, but the final mesh has ${violations}.`;
  if (explained < violations) {
    const message = `${mismatch} No cause is known for the difference; a later step may have changed the mesh.`;
    const rest: Obstacle<At> = { cause: "stalled", elements: violations - explained, message, advice: ADVICE };
    return { ...repair, obstacles: [...counted, rest] };
  }
  // Which of the obstacles still hold is not known, so none keeps a count of its own.
  const findings = counted.map(({ message }: Obstacle<At>): string => message).join(" ");
  const message = `${mismatch} Some of what it found may no longer hold: ${findings}`;
  return { ...repair, obstacles: [{ cause: "stalled", elements: violations, message, advice: ADVICE }] };
}

/** Above the largest safe step no cure would give a pass, and the smaller elements that a stall calls for do harm. */
export function blameLongStep<At extends AnyPosition>(repair: RepairRecord<At>, timeStep?: TimeStep): RepairRecord<At> {
  const isStall = ({ cause }: Obstacle<At>): boolean => cause === "stalled";
  const stalls = repair.obstacles.filter(isStall);
  if (stalls.length === 0 || timeStep?.step === undefined || !isTooLong(timeStep.step, timeStep)) return repair;
  const largest = roundedToward(timeStep.largest ?? timeStep.step, 3, -1);
  const obstacle: Obstacle<At> = {
    cause: "time-step",
    elements: stalls.reduce((sum: number, { elements }: Obstacle<At>): number => sum + elements, 0),
    message: `The step of ${timeStep.step} is above the largest safe one, ${largest}. The mass matrix needs smaller elements, and those would shorten it further.`,
    advice: 'Use implicit Euler, "theta: 1", which has no largest step.',
  };
  return {
    ...repair,
    obstacles: [obstacle, ...repair.obstacles.filter((other: Obstacle<At>): boolean => !isStall(other))],
  };
}

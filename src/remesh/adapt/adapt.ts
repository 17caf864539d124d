import { compact } from "../editable/compact.ts";
import { hasLadders } from "../ladders/channel.ts";
import { Ladders } from "../ladders/ladders.ts";
import { affordableWith } from "../poles/account.ts";
import type { Workspace } from "../workspace.ts";
import { Passes } from "./passes.ts";
import { type SizeGoal, Sizing } from "./sizing.ts";

/** Only a guard against sizes that never settle. */
const MOST_ROUNDS = 80;
/** The mesh is still being refined while edges of this many sizes are split. */
const STILL_COARSE = 2.2;
/** Rounds that follow the refinement, and then rounds without splits and collapses. */
const SETTLING_ROUNDS = 4;
const POLISHING_ROUNDS = 2;
/** New rungs prolong the settling at most so often. */
const MOST_LADDER_ROUNDS = 8;
/** From this many elements on, a mesh sees enough of the field to estimate what it needs. */
const ENOUGH_TO_ESTIMATE = 2000;
/** The count lags behind the sizes, so only this power of its error is corrected in a round. */
const COUNT_DAMPING = 0.35;
/** Steering changes sizes by at most this factor either way, so that it cannot undo the grading. */
const LARGEST_SCALE = 1.25;

/** Element counts, as the sizes on the last mesh foresee them. */
export interface Estimate {
  /** For the request alone. */
  readonly requested: number;
  /** For the request, and flow, reaction and the time step. */
  readonly withTerms: number;
  /** For those, the field and the condition. */
  readonly needed: number;
  /** For those and the geometry. */
  readonly expected: number;
}

/** Whether the sizes call for more than the limit, or the field round a pole for more than is worth trying. */
export function isOverBudget(
  { settings, poles }: Workspace,
  { withTerms, needed }: Omit<Estimate, "expected">,
): boolean {
  return needed > Math.min(settings.maxElements, affordableWith(poles, withTerms));
}

/**
 * Splits, collapses, flips and smooths until the active triangles are near equilateral in the metric and of the
 * wanted size. Gives up at once if that is over budget.
 */
export async function adapt(workspace: Workspace, goal: SizeGoal): Promise<Estimate> {
  const { mesh, settings, watch } = workspace;
  const sizing = new Sizing(workspace, goal);
  const passes = new Passes(mesh);
  const ladders = hasLadders(workspace) ? new Ladders(workspace) : undefined;
  // On its way to the sizes, the mesh needs flips and moves that a limit on length would refuse.
  mesh.squaredMaxEdge = Number.POSITIVE_INFINITY;
  let untouchable = 0;
  for (let triangle = 0; triangle < mesh.triangleSlots; triangle++) {
    if (mesh.isAlive(triangle) && !mesh.isActive(triangle)) untouchable++;
  }
  let expected = 0;
  let settled = 0;
  let ladderRounds = 0;
  for (let round = 0; round < MOST_ROUNDS && settled < SETTLING_ROUNDS + POLISHING_ROUNDS; round++) {
    if (!(await watch.proceed({ phase: "adapt", elements: mesh.elements }))) break;
    expected = sizing.update();
    const active = mesh.elements - untouchable;
    if (goal.followsField && active >= ENOUGH_TO_ESTIMATE && isOverBudget(workspace, sizing)) break;
    if (settled < SETTLING_ROUNDS) {
      const steered = passes.scale * (active / expected) ** COUNT_DAMPING;
      if (settled > 0) passes.scale = Math.min(LARGEST_SCALE, Math.max(1 / LARGEST_SCALE, steered));
      passes.split(settings.maxElements);
      passes.collapse();
    }
    if (passes.longestSplit < STILL_COARSE || (settled > 0 && passes.longestSplit < 2 * STILL_COARSE)) settled++;
    // Rungs cannot be taken back, so they wait until the sizes are known. The mesh round them then has to settle again.
    if (settled === SETTLING_ROUNDS && ladders?.build() && ladderRounds++ < MOST_LADDER_ROUNDS) {
      settled -= ladderRounds === 1 ? 2 : 1;
    }
    for (let sweep = 0; sweep < (settled > 0 ? 2 : 1); sweep++) {
      passes.flip();
      passes.smooth();
    }
  }
  if (watch.stopped === undefined) ladders?.finish();
  compact(mesh);
  return { requested: sizing.requested, withTerms: sizing.withTerms, needed: sizing.needed, expected };
}

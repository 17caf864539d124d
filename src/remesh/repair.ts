import { elementCount, type Mesh, vertexCount } from "../mesh/mesh.ts";
import { type ElementCondition, partsOf } from "../plugin/condition.ts";
import { converge, type Outcome } from "./converge.ts";
import { Density } from "./density.ts";
import { interrupted, overLimit } from "./obstacles.ts";
import { type Rebuilt, rebuild } from "./rebuild.ts";
import type { Obstacle, ObstacleCause, RemeshResult, RemeshSettings } from "./settings.ts";
import { countViolations } from "./violations.ts";
import { Watch } from "./watch.ts";
import { openWorkspace } from "./workspace.ts";

/** A mesh is adapted as a whole if these shares of its elements have the wrong shape, or are too large. */
const MOST_MISSHAPEN = 0.5;
const MOST_OVERSIZED = 0.05;

/** Repairs a rebuilt mesh, and accounts for it by the condition in `settings`, even if it aimed lower. */
export async function finishRebuilt({ workspace, goal, refused }: Rebuilt, settings: RemeshSettings): Promise<Outcome> {
  const outcome = await converge(workspace, goal);
  if (refused === undefined) return outcome;
  const violations = countViolations(outcome.mesh, partsOf(settings.condition), settings);
  const obstacles = violations === 0 ? [] : [overLimit(settings, violations, refused)];
  const aim = workspace.settings.condition;
  const notes = aim === settings.condition ? [] : [`The mesh was made for "${aim.id}" instead.`];
  return { ...outcome, violations, record: { ...outcome.record, obstacles }, notes: [...notes, ...outcome.notes] };
}

function untouched(mesh: Mesh, violations: number, obstacles: readonly Obstacle[]): Outcome {
  const edits = { flips: 0, splits: 0, collapses: 0, moves: 0 };
  const record = { ...edits, unmovedVertices: vertexCount(mesh), rounds: [violations], obstacles };
  return { mesh, violations, record, notes: [] };
}

function hasObstacle({ record }: Outcome, cause: ObstacleCause): boolean {
  return record.obstacles.some((obstacle: Obstacle): boolean => obstacle.cause === cause);
}

function repairLocally(mesh: Mesh, density: Density, settings: RemeshSettings, watch: Watch): Promise<Outcome> {
  const workspace = openWorkspace(mesh, settings, watch);
  for (let element = 0; element < elementCount(mesh); element++) {
    workspace.mesh.size[element] = density.sizeOfElement(element);
  }
  return converge(workspace, { request: density.sizeAt, followsField: true });
}

function needsRebuilding(mesh: Mesh, violations: number, settings: RemeshSettings): boolean {
  const parts = partsOf(settings.condition);
  const sizeParts = parts.filter((part: ElementCondition): boolean => part.allowedScale !== undefined);
  if (countViolations(mesh, sizeParts, settings) > MOST_OVERSIZED * elementCount(mesh)) return true;
  return violations > MOST_MISSHAPEN * elementCount(mesh);
}

/** Changes a mesh as little as will make it pass. One that passes already is returned as it is. */
export async function repairMesh(mesh: Mesh, settings: RemeshSettings): Promise<RemeshResult> {
  const violations = countViolations(mesh, partsOf(settings.condition), settings);
  const before = { elements: elementCount(mesh), violations };
  const resultOf = ({ mesh: repaired, record, notes }: Outcome, readapted: boolean): RemeshResult => ({
    mesh: repaired,
    repair: { before, ...record, readapted },
    notes,
  });
  if (violations === 0) return resultOf(untouched(mesh, 0, []), false);

  const watch = new Watch(settings);
  const density = new Density(mesh);
  let local: Outcome | undefined;
  if (!needsRebuilding(mesh, violations, settings)) {
    local = await repairLocally(mesh, density, settings, watch);
    if (!hasObstacle(local, "stalled")) return resultOf(local, false);
  }
  const global = await finishRebuilt(await rebuild(mesh, density.sizeAt, settings, watch), settings);
  if (global.violations > MOST_MISSHAPEN * elementCount(global.mesh) && hasObstacle(global, "unreachable")) {
    return resultOf(untouched(mesh, violations, [{ ...global.record.obstacles[0], elements: violations }]), false);
  }
  if (watch.stopped !== undefined && global.violations > 0) {
    // A rebuild that was cut short may not have the user's grading yet, however few of its elements violate.
    const isWhole = elementCount(global.mesh) >= 0.75 * before.elements;
    if (!isWhole || global.violations > violations) {
      return resultOf(local ?? untouched(mesh, violations, [interrupted(watch.stopped, violations)]), false);
    }
  }
  return local !== undefined && local.violations <= global.violations ? resultOf(local, false) : resultOf(global, true);
}

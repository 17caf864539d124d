import { type ElementCondition, isEdgeCondition, partsOf } from "../contract/condition.ts";
import type { RemeshResult, RemeshSettings } from "../contract/remeshing.ts";
import { elementCount, type Mesh } from "../mesh/mesh.ts";
import type { Obstacle, ObstacleCause } from "../result/repair.ts";
import { Density } from "./adapt/density.ts";
import { blameInterruption, converge, type Outcome } from "./converge.ts";
import { rebuildInLevels } from "./levels.ts";
import { coarsenedNote, interrupted, overLimit } from "./obstacles.ts";
import { countUnmoved, finishRebuilt, notesWithJump, outgrows, untouched, violationsOf } from "./outcomes.ts";
import { prepare } from "./prepare/prepare.ts";
import { countViolations } from "./quality/violations.ts";
import { Watch } from "./watch.ts";
import { openWorkspace } from "./workspace.ts";

/** A mesh is adapted as a whole if these shares of its elements have the wrong shape, or are too large. */
const MOST_MISSHAPEN = 0.5;
const MOST_OVERSIZED = 0.05;
const MOST_GROWTH = 1.5;
/** With less than this share of the elements, a rebuilt mesh has lost the user's grading. */
const WHOLE_SHARE = 0.75;

interface Repaired extends Outcome {
  readonly readapted?: boolean;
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
  if (isEdgeCondition(settings.condition)) return false;
  const parts = partsOf(settings.condition);
  const sizeParts = parts.filter((part: ElementCondition): boolean => part.allowedScale !== undefined);
  if (countViolations(mesh, sizeParts, settings) > MOST_OVERSIZED * elementCount(mesh)) return true;
  return violations > MOST_MISSHAPEN * elementCount(mesh);
}

/** Meshes the domain anew at the input's density. Gives nothing if that is of less use than the input. */
async function repairGlobally(
  mesh: Mesh,
  density: Density,
  settings: RemeshSettings,
  watch: Watch,
): Promise<Repaired | undefined> {
  const rebuilt = await rebuildInLevels(
    { input: mesh, request: density.sizeAt, elements: elementCount(mesh), repair: true },
    settings,
    watch,
  );
  const isCutShort = watch.stopped !== undefined && rebuilt.workspace.mesh.elements < WHOLE_SHARE * elementCount(mesh);
  if (isCutShort) return undefined;
  const outcome = await finishRebuilt(rebuilt, settings);
  const elements = elementCount(outcome.mesh);
  // Between locked edges, adaptation can lower the count of violations by just leaving few elements.
  const isHollow = elements < WHOLE_SHARE * elementCount(mesh) && outcome.violations > MOST_MISSHAPEN * elements;
  if (elements > settings.maxElements || (isHollow && hasObstacle(outcome, "locked-edge"))) return undefined;
  const coarser = elementCount(mesh) > settings.maxElements ? [coarsenedNote(settings)] : [];
  return { ...outcome, notes: [...coarser, ...outcome.notes], readapted: true };
}

/** Takes the gentlest way that cures a prepared mesh, or else the one that leaves the fewest violations. */
async function repairPrepared(mesh: Mesh, violations: number, settings: RemeshSettings): Promise<Repaired> {
  if (violations === 0) return untouched(mesh, 0);
  const watch = new Watch(settings);
  const density = new Density(mesh);
  const tryLocally = async (): Promise<Outcome> => {
    await watch.proceed({ phase: "repair", elements: elementCount(mesh), violations });
    if (watch.stopped !== undefined) return untouched(mesh, violations, interrupted(watch.stopped, violations));
    const outcome = await repairLocally(mesh, density, settings, watch);
    return outgrows(outcome.mesh, mesh, settings)
      ? untouched(mesh, violations, overLimit(settings, violations))
      : outcome;
  };
  const mayRebuild = await watch.proceed({ phase: "repair", elements: elementCount(mesh), violations });
  const local = mayRebuild && needsRebuilding(mesh, violations, settings) ? undefined : await tryLocally();
  // Under an edge condition flips get their chance even on a mesh that fits badly, which can leave the search much to do.
  const isMisfit = violations > MOST_MISSHAPEN * elementCount(mesh);
  const isBloated = isMisfit && local !== undefined && elementCount(local.mesh) > MOST_GROWTH * elementCount(mesh);
  if (local !== undefined && !hasObstacle(local, "stalled") && !isBloated) return local;

  const global = await repairGlobally(mesh, density, settings, watch);
  if (global === undefined) return local === undefined ? tryLocally() : blameInterruption(local, watch);
  if (global.violations > MOST_MISSHAPEN * elementCount(global.mesh) && hasObstacle(global, "unreachable")) {
    return untouched(mesh, violations, global.record.obstacles[0]);
  }
  if (local !== undefined) {
    const isSmaller = isBloated && watch.stopped === undefined && elementCount(global.mesh) < elementCount(local.mesh);
    const isBetter = global.violations < local.violations || (global.violations === local.violations && isSmaller);
    return isBetter ? global : blameInterruption(local, watch);
  }
  // A mesh made for the fallback is of use even if it does no better under the condition that was given up.
  const isFallback = settings.fallback !== undefined && !settings.lockBoundary && hasObstacle(global, "max-elements");
  return global.violations < violations || isFallback ? global : tryLocally();
}

/** Changes a mesh as little as will make it pass. One that passes already is returned as it is. */
export async function repairMesh(input: Mesh, settings: RemeshSettings): Promise<RemeshResult> {
  const before = { elements: elementCount(input), violations: violationsOf(input, settings) };
  const asGiven = (obstacle?: Obstacle): RemeshResult => {
    const outcome = untouched(input, before.violations, obstacle);
    const notes = notesWithJump(outcome, settings);
    return { mesh: input, repair: { before, ...outcome.record, readapted: false }, notes };
  };
  if (before.violations === 0) return asGiven();
  const prepared = prepare(input, settings.lockBoundary);
  const isAsGiven = prepared.mesh === input;
  const violations = isAsGiven ? before.violations : violationsOf(prepared.mesh, settings);
  const outcome = await repairPrepared(prepared.mesh, violations, settings);
  const { record, readapted = false } = outcome;
  // Removing a flat triangle can leave two that violate, where locked edges allow no cure.
  if (settings.lockBoundary && outcome.violations > before.violations) return asGiven(record.obstacles[0]);
  const mesh = prepared.restore(outcome.mesh);
  const repair = {
    before,
    ...record,
    flips: record.flips + prepared.flips,
    collapses: record.collapses + prepared.collapses,
    moves: record.moves + prepared.moves,
    unmovedVertices: isAsGiven && !readapted ? record.unmovedVertices : countUnmoved(input, mesh),
    readapted,
  };
  return { mesh, repair, notes: notesWithJump(outcome, settings) };
}

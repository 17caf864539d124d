import { isEdgeCondition } from "../contract/condition.ts";
import type { RemeshResult, RemeshSettings } from "../contract/remeshing.ts";
import { hasLongEdge } from "../mesh/edge-lengths.ts";
import { elementCount, type Mesh, vertexCount } from "../mesh/mesh.ts";
import type { Obstacle, ObstacleCause } from "../result/repair.ts";
import { Density } from "./adapt/density.ts";
import { TermBound } from "./adapt/term-bound.ts";
import { attributeToInterruption, converge, type Outcome } from "./converge.ts";
import { countNotes, NOTABLE_EXCESS } from "./count-note.ts";
import { smoothingOf, withCurves } from "./curves/follow.ts";
import { checkMaxEdge, countWithinMaxEdge, withinMaxEdge } from "./length/limit.ts";
import { rebuildInLevels } from "./levels.ts";
import { coarsenedNote, interrupted, overLimit } from "./obstacles.ts";
import {
  countUnmoved,
  countViolations,
  finishRebuilt,
  notesWithJump,
  outgrows,
  untouched,
  violationsOf,
} from "./outcomes.ts";
import { prepare } from "./prepare/prepare.ts";
import { sizePartsOf } from "./quality/assessor.ts";
import { overLimitOn } from "./term-advice.ts";
import { Watch } from "./watch.ts";
import { openWorkspace } from "./workspace.ts";

/** A mesh is adapted as a whole if these shares of its elements have the wrong shape, or are too large. */
const MOST_MISSHAPEN = 0.5;
const MOST_OVERSIZED = 0.05;
/** Local repair of a misshapen mesh is compared with a rebuild if it leaves less than this share of its vertices alone. */
const LEAST_UNMOVED = 0.9;
/** With less than this share of the elements, a rebuilt mesh has lost the user's grading. */
const WHOLE_SHARE = 0.75;

/** Long edges are halved in place if `maxEdge` calls for at most this many times the elements. */
const LOCAL_GROWTH = 1.5;

/** A prepared mesh that violates, and what both ways of repair need. */
interface Task extends Pick<Outcome, "mesh" | "violations"> {
  readonly density: Density;
  readonly settings: RemeshSettings;
  readonly watch: Watch;
}

interface Repaired extends Outcome {
  readonly readapted?: boolean;
}

function hasObstacle({ record }: Outcome, cause: ObstacleCause): boolean {
  return record.obstacles.some((obstacle: Obstacle): boolean => obstacle.cause === cause);
}

function isMisshapen({ mesh, violations }: Task | Outcome): boolean {
  return violations > MOST_MISSHAPEN * elementCount(mesh);
}

/** Whether the condition asks for what no mesh gives, so that the input is best left as it is. */
function isUnreachable(rebuilt: Outcome): boolean {
  return isMisshapen(rebuilt) && hasObstacle(rebuilt, "unreachable");
}

/** Edits the mesh round its violations. */
async function repairLocally({ mesh, violations, density, settings, watch }: Task): Promise<Outcome> {
  await watch.proceed({ phase: "repair", elements: elementCount(mesh), violations });
  if (watch.stopped !== undefined) return untouched(mesh, violations, interrupted(watch.stopped, violations));
  const workspace = openWorkspace(mesh, settings, watch);
  for (let element = 0; element < elementCount(mesh); element++) {
    workspace.mesh.size[element] = density.sizeOfElement(element);
  }
  const outcome = await converge(workspace, { request: withinMaxEdge(density.sizeAt, settings), followsField: true });
  return outgrows(outcome.mesh, mesh, settings)
    ? untouched(mesh, violations, overLimit(settings, violations))
    : outcome;
}

/** Meshes the domain anew at the input's density. Gives nothing if that is of less use than the input. */
async function repairGlobally({ mesh, density, settings, watch }: Task): Promise<Repaired | undefined> {
  checkMaxEdge(mesh, settings);
  const wanted = countWithinMaxEdge(mesh, density.sizeAt, elementCount(mesh), settings);
  const order = { input: mesh, request: withinMaxEdge(density.sizeAt, settings), elements: wanted, repair: true };
  const fewest = WHOLE_SHARE * elementCount(mesh);
  const rebuilt = await rebuildInLevels(order, settings, watch);
  if (watch.stopped !== undefined && rebuilt.workspace.mesh.elements < fewest) return undefined;
  const outcome = await finishRebuilt(rebuilt, settings);
  const elements = elementCount(outcome.mesh);
  // Between locked edges, adaptation can lower the count of violations by just leaving few elements.
  const isOverCoarsened = elements < fewest && isMisshapen(outcome) && hasObstacle(outcome, "locked-edge");
  if (elements > settings.maxElements || isOverCoarsened) return undefined;
  const count =
    order.elements > settings.maxElements
      ? [coarsenedNote(settings)]
      : countNotes(
          rebuilt,
          outcome.mesh,
          wanted,
          wanted > elementCount(mesh) ? "that --max-edge calls for" : "of the input",
        );
  return { ...outcome, notes: [...count, ...outcome.notes], readapted: true };
}

/** For a mesh that mostly fits: edits it, and rebuilds only if that stalls or reworks much of it. */
async function repairLocallyFirst(task: Task): Promise<Repaired> {
  const { mesh, violations, watch } = task;
  const local = await repairLocally(task);
  // Flips get their chance even on a mesh that fits badly. If many vertices must change as well, the result passes
  // but is ill shaped, and far less accurate than a rebuilt mesh of the same count.
  const isReworked =
    isMisshapen(task) &&
    local.record.unmovedVertices < LEAST_UNMOVED * Math.max(vertexCount(mesh), vertexCount(local.mesh));
  if (!hasObstacle(local, "stalled") && !isReworked) return local;
  const global = await repairGlobally(task);
  if (global === undefined) return attributeToInterruption(local, watch);
  if (isUnreachable(global)) return untouched(mesh, violations, global.record.obstacles[0]);
  const isPreferred =
    isReworked && watch.stopped === undefined && elementCount(global.mesh) <= NOTABLE_EXCESS * elementCount(local.mesh);
  const isBetter = global.violations < local.violations || (global.violations === local.violations && isPreferred);
  return isBetter ? global : attributeToInterruption(local, watch);
}

/** For a mesh that fits badly: rebuilds it, and edits it only if that does not help. */
async function repairGloballyFirst(task: Task): Promise<Repaired> {
  const { mesh, violations, settings } = task;
  const global = await repairGlobally(task);
  if (global === undefined) return repairLocally(task);
  if (isUnreachable(global)) return untouched(mesh, violations, global.record.obstacles[0]);
  // A mesh made for the fallback is of use even if it does no better under the condition that was given up.
  const isFallback = settings.fallback !== undefined && !settings.lockBoundary && hasObstacle(global, "max-elements");
  return global.violations < violations || isFallback ? global : repairLocally(task);
}

/** For a mesh with edges over `maxEdge`: halves them if they are few and that leaves no fault, or else rebuilds it. */
async function repairLength(task: Task): Promise<Repaired> {
  const { mesh, density, settings } = task;
  const faultsOf = (outcome: Outcome): number =>
    hasLongEdge(outcome.mesh, settings.maxEdge) ? Number.POSITIVE_INFINITY : outcome.violations;
  const wanted = countWithinMaxEdge(mesh, density.sizeAt, elementCount(mesh), settings);
  const isNear = !isMisshapen(task) && wanted <= LOCAL_GROWTH * elementCount(mesh);
  const local = isNear ? await repairLocally(task) : undefined;
  if (local !== undefined && faultsOf(local) === 0 && elementCount(local.mesh) <= NOTABLE_EXCESS * wanted) return local;
  const global = await repairGlobally(task);
  if (global === undefined) return local ?? repairLocally(task);
  return local !== undefined && faultsOf(local) < faultsOf(global) ? local : global;
}

/** Takes the gentlest way that cures a prepared mesh, or else the one that leaves the fewest violations. */
async function repairPrepared(mesh: Mesh, violations: number, settings: RemeshSettings): Promise<Repaired> {
  const isTooCoarse = hasLongEdge(mesh, settings.maxEdge);
  if (violations === 0 && !isTooCoarse) return untouched(mesh, 0);
  if (isTooCoarse) checkMaxEdge(mesh, settings);
  const task = { mesh, violations, settings, watch: new Watch(settings), density: new Density(mesh) };
  const hasTime = await task.watch.proceed({ phase: "repair", elements: elementCount(mesh), violations });
  const terms = hasTime ? TermBound.of(settings)?.survey(mesh) : undefined;
  if (terms !== undefined && terms.oversized > MOST_OVERSIZED * elementCount(mesh)) {
    if (terms.needed > settings.maxElements)
      return untouched(mesh, violations, overLimitOn(mesh, settings, violations, terms.needed));
    if (!isTooCoarse) return repairGloballyFirst(task);
  }
  if (isTooCoarse) return repairLength(task);
  if (!hasTime || isEdgeCondition(settings.condition)) return repairLocallyFirst(task);
  const oversized = countViolations(mesh, sizePartsOf(settings.condition), settings);
  const fitsBadly = oversized > MOST_OVERSIZED * elementCount(mesh) || isMisshapen(task);
  return fitsBadly ? repairGloballyFirst(task) : repairLocallyFirst(task);
}

/** Changes a mesh as little as will make it pass. One that passes already is returned as it is. */
export async function repairMesh(input: Mesh, settings: RemeshSettings): Promise<RemeshResult> {
  const before = { elements: elementCount(input), violations: violationsOf(input, settings) };
  const asGiven = (obstacle?: Obstacle): RemeshResult => {
    const outcome = untouched(input, before.violations, obstacle);
    const notes = notesWithJump(outcome, settings);
    return { mesh: input, repair: { before, ...outcome.record, readapted: false }, notes };
  };
  const isTooCoarse = hasLongEdge(input, settings.maxEdge);
  if (before.violations === 0 && !isTooCoarse) return asGiven();
  const prepared = prepare(input, settings.lockBoundary);
  const isAsGiven = prepared.mesh === input;
  const violations = isAsGiven ? before.violations : violationsOf(prepared.mesh, settings);
  const aim = withCurves(prepared.mesh, before.elements, settings);
  const outcome = await repairPrepared(prepared.mesh, violations, aim);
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
    ...smoothingOf(prepared.mesh, outcome.mesh, aim),
  };
  return { mesh, repair, moves: readapted ? undefined : outcome.moves, notes: notesWithJump(outcome, settings) };
}

// What repair and generation share in bringing their work to an end and accounting for it.

import { conditionMargins } from "../analysis/assess.ts";
import { edgeConditionMargins } from "../analysis/edge-margins.ts";
import { type EdgeCondition, type ElementCondition, isEdgeCondition, partsOf, passes } from "../contract/condition.ts";
import type { RemeshSettings } from "../contract/remeshing.ts";
import { ElementProbe } from "../field/element.ts";
import { elementCount, type Mesh, vertexCount } from "../mesh/mesh.ts";
import type { Obstacle } from "../result/repair.ts";
import { coarsen } from "./coarsen.ts";
import { converge, type Outcome, outcomeOf } from "./converge.ts";
import { NOTABLE_EXCESS } from "./count-note.ts";
import { toEditable } from "./editable/convert.ts";
import { PAIRED } from "./editable/editable-mesh.ts";
import { interrupted, JUMP_ADVICE, jumpNote } from "./obstacles.ts";
import { unaffordable } from "./poles/account.ts";
import { SEAM_LABEL } from "./prepare/sew.ts";
import { FRAGILE } from "./quality/assessor.ts";
import { EdgeAssessor } from "./quality/edge-assessor.ts";
import { findJumpIn } from "./quality/jumps.ts";
import { type Rebuilt, rebuild } from "./rebuild.ts";
import { overLimitOn } from "./term-advice.ts";

/** Small elements in place of ladders may multiply the count by this much. */
const MOST_WITHOUT_LADDERS = 30;

/** The margins that a sewn mesh will have once its cracks are open again. */
function sewnMargins(mesh: Mesh, condition: EdgeCondition, { field, model }: RemeshSettings): Float64Array {
  const edges = new EdgeAssessor(toEditable(mesh, false), condition, model);
  const probe = new ElementProbe(field);
  return new Float64Array(elementCount(mesh)).map((_: number, element: number): number =>
    edges.marginOfTriangle(element, probe),
  );
}

function edgeMargins(mesh: Mesh, condition: EdgeCondition, settings: RemeshSettings): Float64Array {
  const { field, model } = settings;
  if (mesh.lines.labels.includes(SEAM_LABEL)) return sewnMargins(mesh, condition, settings);
  if (condition.unexempted === undefined || model === undefined) return edgeConditionMargins(mesh, field, condition);
  return conditionMargins(mesh, { ...model, diffusion: field }, condition);
}

/** The number of elements that violate any of `parts`. As in the analysis, one without area does. */
export function countViolations(mesh: Mesh, parts: readonly ElementCondition[], settings: RemeshSettings): number {
  const probe = new ElementProbe(settings.field);
  let violations = 0;
  for (let element = 0; element < elementCount(mesh) && parts.length > 0; element++) {
    probe.load(mesh, element);
    let margin = Number.POSITIVE_INFINITY;
    for (const part of parts) margin = Math.min(margin, part.margin(probe));
    if (!(probe.area > 0 && passes(margin, settings.tolerance))) violations++;
  }
  return violations;
}

export function violationsOf(mesh: Mesh, settings: RemeshSettings): number {
  const { condition, tolerance } = settings;
  if (!isEdgeCondition(condition)) return countViolations(mesh, partsOf(condition), settings);
  const margins = edgeMargins(mesh, condition, settings);
  return margins.filter((margin: number): boolean => !passes(margin, tolerance)).length;
}

/** A mesh as it is, with one obstacle for all of its violations. */
export function untouched(mesh: Mesh, violations: number, obstacle?: Obstacle): Outcome {
  const edits = { flips: 0, splits: 0, collapses: 0, moves: 0 };
  const obstacles = violations === 0 || obstacle === undefined ? [] : [{ ...obstacle, elements: violations }];
  const record = { ...edits, unmovedVertices: vertexCount(mesh), rounds: [violations], obstacles };
  return { mesh, violations, record, notes: [] };
}

const UNFINISHED = "Coarsening ended at its limit on work, so a mesh with fewer elements may pass too.";

/** Coarsens the mesh of an outcome toward the request, if it is sound and far finer. */
async function coarsenOutcome({ workspace, goal, estimate }: Rebuilt, outcome: Outcome): Promise<Outcome> {
  const { mesh, assessor, watch } = workspace;
  const fewest = assessor.sizeParts.length > 0 ? estimate.needed : estimate.withTerms;
  if (outcome.violations > 0 || mesh.elements <= NOTABLE_EXCESS * fewest || watch.stopped !== undefined) return outcome;
  // With faults, the workspace may have gone on past the mesh of the outcome.
  const hasFaults = mesh.status
    .subarray(0, mesh.triangleSlots)
    .some((status: number, triangle: number): boolean => status >= FRAGILE && mesh.isAlive(triangle));
  if (hasFaults) return outcome;
  const isUnfinished = await coarsen(workspace, goal.request, fewest);
  const notes = isUnfinished && mesh.elements > NOTABLE_EXCESS * fewest ? [UNFINISHED] : [];
  return { ...outcomeOf(workspace, [0, 0, 0, 0], outcome.record.rounds.slice(0, -1)), notes };
}

/** Where the search stalls on a mesh with ladders, a mesh with small elements in their place, if that passes. */
async function withoutLadders({ workspace, goal }: Rebuilt, first: Outcome): Promise<Outcome | undefined> {
  const { input, mesh, settings, watch } = workspace;
  const isStalled = first.record.obstacles.some(({ cause }: Obstacle): boolean => cause === "stalled");
  if (!isStalled || !mesh.vertexFlags.some((flags: number): boolean => (flags & PAIRED) !== 0)) return undefined;
  const maxElements = Math.min(settings.maxElements, MOST_WITHOUT_LADDERS * elementCount(input));
  const aim = { ...settings, maxElements, withoutLadders: true };
  const plain = await rebuild(input, goal.request, aim, watch);
  if (plain.refused !== undefined || plain.estimate.expected > maxElements) return undefined;
  const second = await finishRebuilt(plain, settings);
  if (second.violations > 0) return undefined;
  const rounds = [...first.record.rounds, ...second.record.rounds];
  return { ...second, record: { ...second.record, rounds, unmovedVertices: countUnmoved(input, second.mesh) } };
}

/** Repairs a rebuilt mesh, and accounts for it by the condition in `settings`, even if it aimed lower. */
export async function finishRebuilt(rebuilt: Rebuilt, settings: RemeshSettings): Promise<Outcome> {
  const { workspace, goal, refused } = rebuilt;
  const adapted = workspace.input;
  await workspace.watch.proceed({ phase: "repair", elements: elementCount(adapted) });
  const { stopped } = workspace.watch;
  if (stopped !== undefined) return untouched(adapted, violationsOf(adapted, settings), interrupted(stopped, 0));
  const outcome = await converge(workspace, goal);
  if (refused === undefined) return (await withoutLadders(rebuilt, outcome)) ?? coarsenOutcome(rebuilt, outcome);
  const violations = violationsOf(outcome.mesh, settings);
  const isByPole = workspace.poles.length > 0 && (refused <= settings.maxElements || workspace.settings === settings);
  const obstacle = (): Obstacle =>
    isByPole
      ? unaffordable(workspace.poles, violations, refused)
      : overLimitOn(outcome.mesh, settings, violations, refused);
  const obstacles = violations === 0 ? [] : [obstacle()];
  const aim = workspace.settings.condition;
  const name = aim.id === settings.condition.id ? "diffusion alone" : `"${aim.id}"`;
  const notes = aim === settings.condition ? [] : [`The mesh was made for ${name} instead.`];
  return { ...outcome, violations, record: { ...outcome.record, obstacles }, notes: [...notes, ...outcome.notes] };
}

/** Whether remeshing has taken a mesh past the limit. One that came larger may stay so, but not grow. */
export function outgrows(remeshed: Mesh, input: Mesh, { maxElements }: RemeshSettings): boolean {
  return elementCount(remeshed) > Math.max(maxElements, elementCount(input));
}

/** An outcome's notes, with the advice to declare a region if the tensor jumps and nothing says so yet. */
export function notesWithJump({ mesh, notes, record }: Outcome, { field }: RemeshSettings): readonly string[] {
  const said = [...notes, ...record.obstacles.map(({ advice }: Obstacle): string => advice)];
  const jump = said.some((text: string): boolean => text.includes(JUMP_ADVICE)) ? undefined : findJumpIn(mesh, field);
  return jump === undefined ? notes : [...notes, jumpNote(jump)];
}

function sortedVertices({ coords }: Mesh): Int32Array {
  const vertices = new Int32Array(coords.length / 2).map((_: number, vertex: number): number => vertex);
  return vertices.sort(
    (a: number, b: number): number => coords[2 * a] - coords[2 * b] || coords[2 * a + 1] - coords[2 * b + 1],
  );
}

/** How many vertices of `before` have one of `after` at exactly their place. */
export function countUnmoved(before: Mesh, after: Mesh): number {
  const [olds, news] = [sortedVertices(before), sortedVertices(after)];
  let unmoved = 0;
  for (let oldRank = 0, newRank = 0; oldRank < olds.length && newRank < news.length; ) {
    const [old, fresh] = [2 * olds[oldRank], 2 * news[newRank]];
    const order = before.coords[old] - after.coords[fresh] || before.coords[old + 1] - after.coords[fresh + 1];
    if (order === 0) unmoved++;
    if (order <= 0) oldRank++;
    if (order >= 0) newRank++;
  }
  return unmoved;
}

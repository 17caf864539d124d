import { NONE } from "../mesh/half-edges.ts";
import { elementCount, type Mesh, vertexCount } from "../mesh/mesh.ts";
import { type Moves, movesOf } from "../mesh/vertex-map.ts";
import type { Obstacle, RepairRecord } from "../result/repair.ts";
import { adapt, isOverBudget } from "./adapt/adapt.ts";
import type { SizeGoal } from "./adapt/sizing.ts";
import { openZone } from "./adapt/zone.ts";
import { buildCornerFans, flagInfeasibleJunctions } from "./corners/fans.ts";
import { toMesh } from "./editable/convert.ts";
import { type EditableMesh, INFEASIBLE, MOVED } from "./editable/editable-mesh.ts";
import { findObstacles, interrupted, jumpAmong, jumpNote } from "./obstacles.ts";
import { FRAGILE, THIN, VIOLATING } from "./quality/assessor.ts";
import { isBetter, search, type Tally } from "./search/search.ts";
import { overLimitOn } from "./term-advice.ts";
import type { Watch } from "./watch.ts";
import type { Workspace } from "./workspace.ts";

/** By then the sizes in a zone have shrunk some seventy times. */
const MOST_RETRIES = 10;
/** Retries in a row that may bring no better mesh. Smaller sizes seldom help next to locked edges, so there it is one. */
const MOST_FRUITLESS = 3;
/** The zone round a fault is wide enough to grade its smaller sizes back to those outside. */
const ZONE_RINGS = 4;
const SHRINK_PER_RETRY = 0.65;
/** With more faults than this share, refining round them would only multiply them. */
const LARGEST_LOCAL_SHARE = 0.2;
/** So few faults are cheap to retry, whatever share of a small mesh they are. */
const ALWAYS_LOCAL = 50;
/** Retries that have multiplied both the elements and the violations by this much are diverging. */
const DIVERGING_GROWTH = 1.5;

/** A mesh, and how repair came to it. */
export interface Outcome {
  readonly mesh: Mesh;
  readonly violations: number;
  readonly record: Omit<RepairRecord, "before" | "readapted">;
  readonly notes: readonly string[];
  /** Of the vertices of the mesh that was edited. */
  readonly moves?: Moves;
}

/** The triangles that violate or are fragile, and can be helped. */
function curableFaults(mesh: EditableMesh): number[] {
  const faults: number[] = [];
  for (let triangle = 0; triangle < mesh.triangleSlots; triangle++) {
    if (mesh.status[triangle] >= FRAGILE && (mesh.cornerFlags(triangle) & INFEASIBLE) === 0) faults.push(triangle);
  }
  return faults;
}

function fragilityNotes(workspace: Workspace, count: number): string[] {
  if (count === 0) return [];
  const jump = jumpAmong(workspace, curableFaults(workspace.mesh));
  const cause = jump === undefined ? "The tensor varies faster there than the elements resolve." : jumpNote(jump);
  return [`${count} elements pass under the solver's 7-point rule, but might not under another. ${cause}`];
}

export function outcomeOf(workspace: Workspace, tally: Tally, rounds: readonly number[]): Outcome {
  const { mesh, input } = workspace;
  const isUnmoved = new Uint8Array(vertexCount(input));
  const moved: number[] = [];
  for (let vertex = 0; vertex < mesh.vertexSlots; vertex++) {
    if (mesh.leaving[vertex] === NONE || mesh.source[vertex] === NONE) continue;
    if ((mesh.vertexFlags[vertex] & MOVED) === 0) isUnmoved[mesh.source[vertex]] = 1;
    else moved.push(vertex);
  }
  const moves = moved.length;
  const sources = moved.map((vertex: number): number => mesh.source[vertex]);
  const violations = tally[VIOLATING];
  const { flips, splits, collapses } = mesh;
  const unmovedVertices = isUnmoved.reduce((sum: number, one: number): number => sum + one, 0);
  const obstacles = findObstacles(workspace, violations);
  const isUnchanged = flips + splits + collapses + moves === 0 && elementCount(input) === mesh.elements;
  return {
    mesh: isUnchanged ? input : toMesh(mesh, input),
    violations,
    record: { flips, splits, collapses, moves, unmovedVertices, rounds: [...rounds, violations], obstacles },
    notes: fragilityNotes(workspace, tally[FRAGILE]),
    moves: movesOf(input, sources, mesh.coords, moved),
  };
}

/** A search that was cut short has not shown that it is stuck. */
export function attributeToInterruption<Found extends Outcome>(outcome: Found, { stopped }: Watch): Found {
  const { record } = outcome;
  const others = record.obstacles.filter(({ cause }: Obstacle): boolean => cause !== "stalled");
  if (stopped === undefined || others.length === record.obstacles.length) return outcome;
  const rest = others.reduce((left: number, { elements }: Obstacle): number => left - elements, outcome.violations);
  return { ...outcome, record: { ...record, obstacles: [...others, interrupted(stopped, rest)] } };
}

/** Searches; where that is stuck, adapts the neighbourhood to smaller sizes and searches again. Returns the best mesh. */
export async function converge(workspace: Workspace, goal: SizeGoal): Promise<Outcome> {
  const { mesh, settings, watch } = workspace;
  const rounds: number[] = [];
  flagInfeasibleJunctions(workspace);
  let bestTally = await search(workspace, rounds);
  let best = outcomeOf(workspace, bestTally, rounds);
  const mostFruitless = mesh.segmentsLocked ? 1 : MOST_FRUITLESS;
  for (let retry = 0, fruitless = 0; retry < MOST_RETRIES && fruitless < mostFruitless; retry++) {
    const faults = curableFaults(mesh).filter((triangle: number): boolean => !workspace.assessor.isUnbounded(triangle));
    const isLocal = faults.length <= Math.max(ALWAYS_LOCAL, LARGEST_LOCAL_SHARE * mesh.elements);
    if (faults.length === 0 || !isLocal || watch.stopped !== undefined) break;
    // However small the elements on a jump are, another quadrature rule gives them other averages.
    if (best.violations === 0 && jumpAmong(workspace, faults) !== undefined) break;
    openZone(mesh, faults, ZONE_RINGS + retry, SHRINK_PER_RETRY);
    buildCornerFans(workspace, goal.request);
    const estimate = await adapt(workspace, goal);
    const { needed } = estimate;
    if (needed > settings.maxElements && best.violations > 0) {
      return {
        ...best,
        record: { ...best.record, obstacles: [overLimitOn(best.mesh, settings, best.violations, needed)] },
      };
    }
    if (isOverBudget(workspace, estimate) && needed <= settings.maxElements) break;
    const tally = await search(workspace, rounds);
    fruitless++;
    const hasGrown = mesh.elements > DIVERGING_GROWTH * elementCount(best.mesh);
    if (hasGrown && tally[VIOLATING] > Math.max(ALWAYS_LOCAL, DIVERGING_GROWTH * best.violations)) break;
    if (!isBetter(tally.with(THIN, 0), bestTally.with(THIN, 0))) continue;
    fruitless = 0;
    bestTally = tally;
    best = outcomeOf(workspace, tally, rounds);
  }
  return attributeToInterruption(best, watch);
}

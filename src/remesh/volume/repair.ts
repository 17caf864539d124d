import { conditionMargins } from "../../analysis/assess.ts";
import { ELEMENT_LIMIT } from "../../base/limits.ts";
import { isEdgeCondition, passes } from "../../contract/condition.ts";
import type { FullRemeshSettings } from "../../contract/remeshing.ts";
import { hasLongEdge } from "../../mesh/edge-lengths.ts";
import { meshMeasure } from "../../mesh/measure.ts";
import { elementCount, type VolumeMesh, type VolumePosition, vertexCount } from "../../mesh/mesh.ts";
import type { Moves } from "../../mesh/vertex-map.ts";
import type { Obstacle, RepairRecord } from "../../result/repair.ts";
import { refuseLockedEdge, refuseOverLimit } from "../length/limit.ts";
import { coarsenedNote, interrupted, NEAR_LIMIT, overLimit, roughly } from "../obstacles.ts";
import { Watch } from "../watch.ts";
import { evenOut } from "./even-out.ts";
import { obstaclesOf } from "./obstacles.ts";
import { type Found, search } from "./search.ts";
import { longestKeptEdge } from "./shorten.ts";
import { inSpatialOrder } from "./spatial-order.ts";
import { openVolume, type VolumeWorkspace } from "./workspace.ts";

/** With more violating cells than this share, evening out first halves the search. */
const LOCAL_SHARE = 0.25;

const NOTABLE_GROWTH = 1.25;
/** Long edges are halved in place if `maxEdge` calls for at most this many times the cells. */
const LOCAL_GROWTH = 2;

interface Attempt {
  readonly workspace: VolumeWorkspace;
  readonly found: Found;
  readonly readapted: boolean;
}

export interface RepairedVolume {
  readonly mesh: VolumeMesh;
  readonly repair: RepairRecord<VolumePosition>;
  readonly moves?: Moves;
  readonly notes: readonly string[];
}

/** Changes a mesh until no edge has a positive entry. One that passes already is returned as it is. */
export async function repairVolume(input: VolumeMesh, settings: FullRemeshSettings): Promise<RepairedVolume> {
  const { condition, model, maxElements } = settings;
  const before = { elements: elementCount(input), violations: violationsOf(input, settings) };
  const asGiven = (obstacle?: Obstacle<VolumePosition>): RepairedVolume => {
    const edits = { flips: 0, splits: 0, collapses: 0, moves: 0, unmovedVertices: vertexCount(input) };
    const obstacles = obstacle ? [{ ...obstacle, elements: before.violations }] : [];
    return {
      mesh: input,
      repair: { before, ...edits, readapted: false, rounds: [before.violations], obstacles },
      notes: [],
    };
  };
  const isTooCoarse = hasLongEdge(input, settings.maxEdge);
  if (before.violations === 0 && !isTooCoarse) return asGiven();
  if (!isEdgeCondition(condition)) return asGiven(outOfReach(condition.id, before.violations));

  const watch = new Watch(settings);
  // A mesh that is to be changed only here and there keeps its order.
  const open = (isLocal: boolean): VolumeWorkspace =>
    openVolume(isLocal ? input : inSpatialOrder(input), settings, watch, condition.unexempted && model);
  const first = open(before.violations < LOCAL_SHARE * before.elements);
  const needed = first.sizes.elements;
  const isRefined = needed > NOTABLE_GROWTH * before.elements;
  const isByLength = isRefined && settings.maxEdge !== undefined && first.mesh.terms === undefined;
  if (isTooCoarse && settings.lockBoundary) refuseLockedEdge(longestKeptEdge(first), settings);
  if (isByLength || (isRefined && isTooCoarse)) refuseOverLimit(needed, settings);
  if (isRefined && needed > maxElements) return asGiven(tooFine(settings, needed));
  // A mesh that nearly passes is changed only near its faults, if that is enough.
  const isNearlyGood =
    before.violations < LOCAL_SHARE * before.elements &&
    before.elements <= maxElements &&
    !(isTooCoarse && needed > LOCAL_GROWTH * before.elements);
  let attempt = await attemptOn(first, !isNearlyGood);
  if (isNearlyGood && attempt.found.violations > 0 && watch.stopped === undefined) {
    const second = await attemptOn(open(false), true);
    if (second.found.violations < attempt.found.violations) attempt = second;
  }

  const { workspace, found, readapted } = attempt;
  const { mesh, edits, rounds } = found;
  const violations = violationsOf(mesh, settings);
  if (violations >= before.violations && !isTooCoarse) return asGiven(explain(workspace, found, violations)[0]);
  const smoothing = { measureChange: meshMeasure(mesh) / meshMeasure(input) - 1, largestDistance: found.departure };
  const obstacles = explain(workspace, found, violations);
  return {
    mesh,
    moves: found.moves,
    repair: {
      before,
      ...edits,
      readapted,
      rounds: [...rounds, violations],
      obstacles,
      ...(settings.smoothAngle > 0 && { smoothing }),
    },
    notes: [
      ...(input.periodic ? ["The periodic faces were held as they are."] : []),
      ...(before.elements > maxElements ? [coarsenedNote(settings)] : []),
      ...(isRefined && readapted && !isByLength
        ? [
            `The flow, reaction or time step${settings.maxEdge ? ", with --max-edge," : ""} calls for about ${roughly(needed)} elements.`,
          ]
        : []),
      ...(found.isRefined
        ? ["The mesh was refined where it was too coarse for its corners or layers in the metric."]
        : []),
    ],
  };
}

async function attemptOn(workspace: VolumeWorkspace, readapted: boolean): Promise<Attempt> {
  if (readapted) await evenOut(workspace);
  return { workspace, readapted, found: await search(workspace, readapted) };
}

function tooFine(settings: FullRemeshSettings, needed: number): Obstacle<VolumePosition> {
  const obstacle = overLimit(settings, 0, needed);
  const message = `${obstacle.message} It is the flow, reaction or time step that limits their size.`;
  const advice = 'Set "mass: lumped" or take a longer step; under flow, add diffusion or mesh a smaller body.';
  return { ...obstacle, message, advice: needed < ELEMENT_LIMIT ? `${advice} Or raise --max-elements.` : advice };
}

function violationsOf(mesh: VolumeMesh, { model, condition, tolerance }: FullRemeshSettings): number {
  return conditionMargins(mesh, model, condition).filter((margin: number): boolean => !passes(margin, tolerance))
    .length;
}

function outOfReach(id: string, elements: number): Obstacle<VolumePosition> {
  return {
    cause: "unreachable",
    elements,
    message: `Repair cannot reach "${id}" on tetrahedra: it mends the entries of linear elements, and leaves most cells obtuse.`,
    advice:
      "Use --scheme p1 with its default condition, m-matrix. Weak Galerkin needs every tetrahedron to be non-obtuse.",
  };
}

function explain(
  workspace: VolumeWorkspace,
  { mesh, findings }: Found,
  violations: number,
): Obstacle<VolumePosition>[] {
  const { watch, settings } = workspace;
  if (violations === 0) return [];
  if (watch.stopped !== undefined) return [interrupted(watch.stopped, violations)];
  if (elementCount(mesh) > NEAR_LIMIT * settings.maxElements) return [overLimit(settings, violations)];
  return obstaclesOf(workspace, findings);
}

import { isEdgeCondition } from "../contract/condition.ts";
import type { RemeshResult, RemeshSettings } from "../contract/remeshing.ts";
import { elementCount, type Mesh } from "../mesh/mesh.ts";
import type { Resolution } from "../problem/model.ts";
import type { Obstacle } from "../result/repair.ts";
import { checkRequest, countOf, requestOf } from "./adapt/resolution.ts";
import type { Outcome } from "./converge.ts";
import { countNotes } from "./count-note.ts";
import { smoothingOf, withCurves } from "./curves/follow.ts";
import { checkMaxEdge, countWithinMaxEdge, withinMaxEdge } from "./length/limit.ts";
import { rebuildInLevels } from "./levels.ts";
import { coarsenedNote, overLimit } from "./obstacles.ts";
import { countUnmoved, finishRebuilt, notesWithJump, outgrows, untouched, violationsOf } from "./outcomes.ts";
import { prepare } from "./prepare/prepare.ts";
import { Watch } from "./watch.ts";

/** A request for fewer elements than this takes a second or so, and is not what uses up the time. */
const SLOW_REQUEST = 5000;

/** Advises a lower request against the time limit, if the request accounts for at least half of the elements. */
function withLowerRequest(obstacles: readonly Obstacle[], requested: number, foreseen: number): Obstacle[] {
  const isCause = requested >= SLOW_REQUEST && foreseen <= 2 * requested;
  return obstacles.map(
    (obstacle: Obstacle): Obstacle =>
      isCause && obstacle.cause === "time-limit"
        ? { ...obstacle, advice: `${obstacle.advice} Or ask for fewer elements.` }
        : obstacle,
  );
}

/** A function of its own, so that the closure does not keep the mesher's workspace alive. */
function restoring(restore: (mesh: Mesh) => Mesh, mesh: Mesh): () => Mesh {
  return (): Mesh => restore(mesh);
}

/** Meshes the domain of `input`, keeping its outline, interfaces, lines and points, and repairs the result if asked. */
export async function generateMesh(
  input: Mesh,
  resolution: Resolution,
  given: RemeshSettings,
  repair: boolean,
): Promise<RemeshResult> {
  const { mesh: coarse, restore } = prepare(input, given.lockBoundary);
  const [size, count] = [requestOf(coarse, resolution), countOf(coarse, resolution)];
  checkRequest(coarse, resolution, count, given.maxElements);
  checkMaxEdge(coarse, given);
  const request = withinMaxEdge(size, given);
  const elements = countWithinMaxEdge(coarse, size, count, given);
  const settings = withCurves(coarse, elements, given);
  const rebuilt = await rebuildInLevels({ input: coarse, request, elements, repair }, settings, new Watch(settings));
  const adapted = rebuilt.workspace.input;
  const requested = "elements" in resolution ? elements : Math.ceil(rebuilt.estimate.requested || elements);
  const source = elements > count ? "that --max-edge calls for" : "asked for";
  const explain = ({ mesh, notes }: Outcome): string[] => {
    if (elementCount(mesh) > settings.maxElements) return [...notes];
    const isCoarsened = rebuilt.goal.request !== request && rebuilt.refused === undefined;
    return [...(isCoarsened ? [coarsenedNote(settings)] : countNotes(rebuilt, mesh, requested, source)), ...notes];
  };
  const asItIs = (mesh: Mesh): Outcome => untouched(mesh, violationsOf(mesh, settings), overLimit(settings, 0));
  // The fans at sharp corners can by themselves pass a very low limit.
  const start = outgrows(adapted, coarse, settings) ? coarse : adapted;
  if (!repair) {
    const plain = untouched(start, 0);
    return { mesh: restore(start), notes: notesWithJump({ ...plain, notes: explain(plain) }, settings) };
  }
  let outcome = start === adapted ? await finishRebuilt(rebuilt, settings) : asItIs(start);
  if (outgrows(outcome.mesh, coarse, settings)) outcome = asItIs(start);
  // The search has counted them, unless it aimed at a fallback or flipped edges first.
  const isCounted = rebuilt.refused === undefined && !isEdgeCondition(settings.condition);
  const violations = isCounted ? outcome.record.rounds[0] : violationsOf(start, settings);
  const mesh = restore(outcome.mesh);
  // Parting a crack doubles its vertices.
  const unmovedVertices = mesh === outcome.mesh ? outcome.record.unmovedVertices : countUnmoved(restore(start), mesh);
  const foreseen = Math.max(rebuilt.estimate.expected, rebuilt.workspace.mesh.elements);
  const obstacles = withLowerRequest(outcome.record.obstacles, elements, foreseen);
  const before = { elements: elementCount(start), violations };
  return {
    mesh,
    repair: {
      before,
      ...outcome.record,
      obstacles,
      unmovedVertices,
      readapted: false,
      ...smoothingOf(coarse, outcome.mesh, settings),
    },
    unrepaired: restoring(restore, start),
    notes: notesWithJump({ ...outcome, notes: explain(outcome) }, settings),
  };
}

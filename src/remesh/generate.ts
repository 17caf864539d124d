import { isEdgeCondition } from "../contract/condition.ts";
import type { RemeshResult, RemeshSettings } from "../contract/remeshing.ts";
import { elementCount, type Mesh } from "../mesh/mesh.ts";
import type { Resolution } from "../problem/model.ts";
import { checkRequest, countOf, requestOf } from "./adapt/resolution.ts";
import { testedTerms } from "./adapt/term-bound.ts";
import type { Outcome } from "./converge.ts";
import { rebuildInLevels } from "./levels.ts";
import { coarsenedNote, overLimit, roughly } from "./obstacles.ts";
import { countUnmoved, finishRebuilt, notesWithJump, outgrows, untouched, violationsOf } from "./outcomes.ts";
import { prepare } from "./prepare/prepare.ts";
import type { Rebuilt } from "./rebuild.ts";
import { leadingTerm } from "./term-advice.ts";
import { Watch } from "./watch.ts";

/** A count this far above the request is explained. */
const NOTABLE_EXCESS = 1.25;
/** A cause of less than this share of the excess is not worth naming. */
const NOTABLE_SHARE = 0.1;

function explainCount({ estimate, workspace }: Rebuilt, resolution: Resolution, elements: number): string[] {
  const requested = "elements" in resolution ? resolution.elements : Math.ceil(estimate.requested);
  const needed = requested + Math.round(estimate.needed - estimate.requested);
  if (workspace.watch.stopped !== undefined) {
    const isShort = NOTABLE_EXCESS * elements < requested;
    return isShort ? [`Meshing was stopped short of the ${roughly(requested)} elements asked for.`] : [];
  }
  if (elements <= NOTABLE_EXCESS * requested) return [];
  const reasons: string[] = [];
  const excess = elements - requested;
  const byTerms = Math.round(estimate.withTerms - estimate.requested);
  const transport = testedTerms(workspace.settings);
  if (transport && byTerms > NOTABLE_SHARE * excess) {
    const term = leadingTerm(workspace.input, workspace.settings, transport);
    reasons.push(`about ${roughly(byTerms)} more where ${term} limits the size`);
  }
  if (needed - requested - byTerms > NOTABLE_SHARE * excess) {
    const limitsSize = workspace.assessor.sizeParts.length > 0;
    const where = limitsSize ? "the condition or the tensor limits the size" : "the tensor varies quickly";
    reasons.push(`about ${roughly(needed - requested - byTerms)} more where ${where}`);
  }
  if (elements - needed > NOTABLE_SHARE * excess) {
    const where = "at sharp corners, narrow places, short edges and interfaces";
    reasons.push(`about ${roughly(elements - needed)} more ${where}`);
  }
  return [`There are more elements than the ${roughly(requested)} asked for: it takes ${reasons.join(", and ")}.`];
}

/** A function of its own, so that the closure does not keep the mesher's workspace alive. */
function restoring(restore: (mesh: Mesh) => Mesh, mesh: Mesh): () => Mesh {
  return (): Mesh => restore(mesh);
}

/** Meshes the domain of `input`, keeping its outline, interfaces, lines and points, and repairs the result if asked. */
export async function generateMesh(
  input: Mesh,
  resolution: Resolution,
  settings: RemeshSettings,
  repair: boolean,
): Promise<RemeshResult> {
  const { mesh: coarse, restore } = prepare(input, settings.lockBoundary);
  const request = requestOf(coarse, resolution);
  const elements = countOf(coarse, resolution);
  checkRequest(coarse, resolution, elements, settings.maxElements);
  const rebuilt = await rebuildInLevels({ input: coarse, request, elements, repair }, settings, new Watch(settings));
  const adapted = rebuilt.workspace.input;
  const explain = ({ mesh, notes }: Outcome): string[] => {
    if (elementCount(mesh) > settings.maxElements) return [...notes];
    const isCoarsened = rebuilt.goal.request !== request && rebuilt.refused === undefined;
    const count = isCoarsened ? [coarsenedNote(settings)] : explainCount(rebuilt, resolution, elementCount(mesh));
    return [...count, ...notes];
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
  const before = { elements: elementCount(start), violations };
  return {
    mesh,
    repair: { before, ...outcome.record, unmovedVertices, readapted: false },
    unrepaired: restoring(restore, start),
    notes: notesWithJump({ ...outcome, notes: explain(outcome) }, settings),
  };
}

import type { RemeshSettings } from "../contract/remeshing.ts";
import type { ScalarField } from "../field/fields.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { adapt, type Estimate, isOverBudget } from "./adapt/adapt.ts";
import type { SizeGoal } from "./adapt/sizing.ts";
import { strip } from "./adapt/strip.ts";
import { type Aim, testedTerms, withTransport } from "./adapt/term-bound.ts";
import { buildCornerFans } from "./corners/fans.ts";
import { placePoles } from "./poles/place.ts";
import type { Watch } from "./watch.ts";
import { openWorkspace, restartRecord, type Workspace } from "./workspace.ts";

/** A mesh that has been adapted to the metric as a whole. */
export interface Rebuilt {
  /** Its `input` is the adapted mesh. */
  readonly workspace: Workspace;
  readonly goal: SizeGoal;
  readonly estimate: Estimate;
  /** The element count that the condition called for, if that was over the limit and so was not pursued. */
  readonly refused?: number;
}

/** A request over the limit is lowered to this share of it, which leaves room for corners and for repair. */
export const SHARE_OF_LIMIT = 0.8;
/** A need within this factor of the request is due to the request, and not to the field. */
const NEGLIGIBLE_EXCESS = 1.01;

/** The sizes that give `factor` times fewer elements. */
export function coarsened(request: ScalarField, factor: number): ScalarField {
  const scale = Math.sqrt(factor);
  return (x: number, y: number, region: number): number => scale * request(x, y, region);
}

async function adaptAfresh(input: Mesh, goal: SizeGoal, settings: RemeshSettings, watch: Watch): Promise<Rebuilt> {
  const workspace = openWorkspace(input, settings, watch);
  await strip(workspace);
  placePoles(workspace, goal.request);
  buildCornerFans(workspace, goal.request);
  const estimate = await adapt(workspace, goal);
  return { workspace: restartRecord(workspace), goal, estimate };
}

/**
 * Meshes the domain of `input` anew. Where that needs too many elements it aims lower: at diffusion alone, at the
 * condition's fallback, and then at the request alone.
 */
export async function rebuild(input: Mesh, request: ScalarField, settings: Aim, watch: Watch): Promise<Rebuilt> {
  const rebuilt = await adaptAfresh(input, { request, followsField: true }, settings, watch);
  const { requested, withTerms, needed } = rebuilt.estimate;
  if (!isOverBudget(rebuilt.workspace, rebuilt.estimate) || watch.stopped !== undefined) return rebuilt;
  if (testedTerms(settings) && withTerms > NEGLIGIBLE_EXCESS * requested) {
    return { ...(await rebuild(input, request, withTransport(settings), watch)), refused: needed };
  }
  const { fallback, ...others } = settings;
  if (fallback !== undefined) {
    return { ...(await rebuild(input, request, { ...others, condition: fallback }, watch)), refused: needed };
  }
  const affordable = coarsened(request, Math.max(1, requested / (SHARE_OF_LIMIT * settings.maxElements)));
  if (needed < NEGLIGIBLE_EXCESS * requested) return rebuild(input, affordable, settings, watch);
  const plain = await adaptAfresh(input, { request: affordable, followsField: false }, settings, watch);
  return { ...plain, refused: needed };
}

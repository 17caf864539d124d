import type { RemeshSettings } from "../contract/remeshing.ts";
import type { ScalarField } from "../field/fields.ts";
import { elementCount, type Mesh } from "../mesh/mesh.ts";
import { Density } from "./adapt/density.ts";
import { subdivide } from "./adapt/subdivide.ts";
import { converge } from "./converge.ts";
import { STALE } from "./editable/editable-mesh.ts";
import { coarsened, type Rebuilt, rebuild, SHARE_OF_LIMIT } from "./rebuild.ts";
import type { Watch } from "./watch.ts";
import { openWorkspace } from "./workspace.ts";

/** A coarse mesh has at least this many elements: a coarser one misses the field, and too many of its pieces turn. */
const LEAST_COARSE = 7000;
/** Subdividing multiplies the extra elements at corners and where the field turns, so they may be only this many. */
const LARGEST_EXCESS = 1.12;
/** The pieces are far smaller than the field needs, so the finer quadrature rule matters only close to failing. */
const TRUSTED_MARGIN = 0.04;
/** Repair adds some elements to the estimated excess. */
const REPAIR_GROWTH = 1.1;
/** After a failure, this factor on the divisions gives a coarse mesh with twice the elements. */
const FEWER_DIVISIONS = 0.7;

/** What to mesh. */
export interface Order {
  readonly input: Mesh;
  readonly request: ScalarField;
  /** Roughly how many elements `request` means. */
  readonly elements: number;
  /** Whether the mesh will be repaired. */
  readonly repair: boolean;
}

/** Meshes at `divisions` times the size and subdivides. Gives nothing if the coarse mesh is not fit for that. */
async function subdivided(
  order: Order,
  divisions: number,
  settings: RemeshSettings,
  watch: Watch,
): Promise<Rebuilt | undefined> {
  const pieces = divisions * divisions;
  const request = coarsened(order.request, pieces);
  const maxElements = Math.floor(settings.maxElements / pieces);
  const coarse = await rebuild(order.input, request, { ...settings, maxElements }, watch);
  const { requested, withTerms, needed, expected } = coarse.estimate;
  const goal = { ...coarse.goal, request: order.request };
  if (watch.stopped !== undefined) return { ...coarse, goal };
  // A size limit that the coarse mesh cannot afford says little about the fine one, unless that cannot either.
  const isRefusalFinal = coarse.refused === undefined || coarse.refused > settings.maxElements;
  if (expected > LARGEST_EXCESS * requested || coarse.goal.request !== request || !isRefusalFinal) return undefined;
  let mesh = coarse.workspace.input;
  if (order.repair) {
    coarse.workspace.assessor.trustedMargin = TRUSTED_MARGIN;
    const outcome = await converge(coarse.workspace, coarse.goal);
    // Each piece of a violating triangle would violate too.
    if (outcome.violations > 0 && watch.stopped === undefined) return undefined;
    mesh = outcome.mesh;
  }
  if (elementCount(mesh) > Math.min(maxElements, REPAIR_GROWTH * LARGEST_EXCESS * requested)) return undefined;

  const fineSettings = { ...coarse.workspace.settings, maxElements: settings.maxElements };
  const workspace = openWorkspace(subdivide(mesh, divisions), fineSettings, watch);
  // The pieces are not the user's, so they need the same reserve as any new triangle.
  workspace.mesh.triangleFlags.fill(STALE);
  const density = new Density(mesh);
  for (let element = 0; element < elementCount(mesh); element++) {
    workspace.mesh.size.fill(density.sizeOfElement(element) / divisions, pieces * element, pieces * (element + 1));
  }
  workspace.assessor.trustedMargin = TRUSTED_MARGIN;
  const estimate = {
    requested: pieces * requested,
    withTerms: pieces * withTerms,
    needed: pieces * needed,
    expected: pieces * expected,
  };
  return { ...coarse, workspace, goal, estimate };
}

/** As `rebuild`, but a large mesh comes from subdividing a repaired coarse one, which keeps nearly all of it acute. */
export async function rebuildInLevels(order: Order, settings: RemeshSettings, watch: Watch): Promise<Rebuilt> {
  if (order.elements > settings.maxElements) {
    const elements = SHARE_OF_LIMIT * settings.maxElements;
    const request = coarsened(order.request, order.elements / elements);
    return rebuildInLevels({ ...order, elements, request }, settings, watch);
  }
  let divisions = settings.lockBoundary ? 1 : Math.floor(Math.sqrt(order.elements / LEAST_COARSE));
  for (; divisions > 1; divisions = Math.floor(FEWER_DIVISIONS * divisions)) {
    const rebuilt = await subdivided(order, divisions, settings, watch);
    if (rebuilt !== undefined) return rebuilt;
  }
  return rebuild(order.input, order.request, settings, watch);
}

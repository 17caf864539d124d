import type { RemeshSettings } from "../contract/remeshing.ts";
import type { ScalarField } from "../field/fields.ts";
import { elementCount, type Mesh } from "../mesh/mesh.ts";
import { Density } from "./adapt/density.ts";
import { subdivide } from "./adapt/subdivide.ts";
import { type Aim, TermBound, testedTerms, weakened, withTransport } from "./adapt/term-bound.ts";
import { converge } from "./converge.ts";
import { bendToCurves } from "./curves/bend.ts";
import { STALE } from "./editable/editable-mesh.ts";
import { findPoles } from "./poles/find.ts";
import { coarsened, type Rebuilt, rebuild, SHARE_OF_LIMIT } from "./rebuild.ts";
import type { Watch } from "./watch.ts";
import { openWorkspace } from "./workspace.ts";

/** A coarse mesh has at least this many elements: a coarser one misses the field, and too many of its pieces turn. */
const LEAST_COARSE = 7000;
/** Where the terms set the size, the search costs more for each element. */
const LEAST_COARSE_FOR_TERMS = 4000;
/** Samples for the count that the terms call for, which only chooses the divisions. */
const TERM_SAMPLES = 1000;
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
async function subdivided(order: Order, divisions: number, settings: Aim, watch: Watch): Promise<Rebuilt | undefined> {
  const pieces = divisions * divisions;
  const request = coarsened(order.request, pieces);
  const maxElements = Math.floor(settings.maxElements / pieces);
  const terms = testedTerms(settings);
  const aim = terms ? { ...withTransport(settings, weakened(terms, divisions)), eachAlone: true } : settings;
  const curves = settings.curves && { ...settings.curves, tolerance: pieces * settings.curves.tolerance };
  const maxEdge = settings.maxEdge && divisions * settings.maxEdge;
  const coarse = await rebuild(order.input, request, { ...aim, maxElements, maxEdge, curves }, watch);
  const { requested, withTerms, needed, expected } = coarse.estimate;
  const goal = { ...coarse.goal, request: order.request };
  if (watch.stopped !== undefined) return { ...coarse, goal };
  // Without subdivision the terms need fewer elements, and may still fit.
  if (terms && coarse.refused !== undefined) return undefined;
  // A size limit that the coarse mesh cannot afford says little about the fine one, unless that cannot either.
  const isRefusalFinal = coarse.refused === undefined || coarse.refused > settings.maxElements;
  if (expected > LARGEST_EXCESS * withTerms || coarse.goal.request !== request || !isRefusalFinal) return undefined;
  let mesh = coarse.workspace.input;
  if (order.repair) {
    coarse.workspace.assessor.trustedMargin = TRUSTED_MARGIN;
    const outcome = await converge(coarse.workspace, coarse.goal);
    // Each piece of a violating triangle would violate too.
    if (outcome.violations > 0 && watch.stopped === undefined) return undefined;
    mesh = outcome.mesh;
  }
  if (elementCount(mesh) > Math.min(maxElements, REPAIR_GROWTH * LARGEST_EXCESS * withTerms)) return undefined;

  const fineSettings = terms
    ? settings
    : {
        ...coarse.workspace.settings,
        maxElements: settings.maxElements,
        maxEdge: settings.maxEdge,
        curves: settings.curves,
      };
  const fine = bendToCurves(mesh, subdivide(mesh, divisions), divisions, curves);
  if (fine === undefined) return undefined;
  const workspace = openWorkspace(fine, fineSettings, watch);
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

function elementsForTerms(domain: Mesh, settings: RemeshSettings): number {
  const divisions = Math.ceil(Math.sqrt(TERM_SAMPLES / elementCount(domain)));
  return TermBound.of(settings)?.survey(divisions > 1 ? subdivide(domain, divisions) : domain).needed ?? 0;
}

/** As `rebuild`, but a large mesh comes from subdividing a repaired coarse one, which keeps nearly all of it acute. */
export async function rebuildInLevels(order: Order, settings: RemeshSettings, watch: Watch): Promise<Rebuilt> {
  if (order.elements > settings.maxElements) {
    const elements = SHARE_OF_LIMIT * settings.maxElements;
    const request = coarsened(order.request, order.elements / elements);
    return rebuildInLevels({ ...order, elements, request }, settings, watch);
  }
  const byTerms = elementsForTerms(order.input, settings);
  // The pieces of an element at a pole are not similar to it in their own metrics.
  const hasPoles = findPoles(order.input, settings.field).length > 0;
  const isDirect = settings.lockBoundary || hasPoles || byTerms > settings.maxElements;
  const coarsest = byTerms > order.elements ? LEAST_COARSE_FOR_TERMS : LEAST_COARSE;
  let divisions = isDirect ? 1 : Math.floor(Math.sqrt(Math.max(order.elements, byTerms) / coarsest));
  for (; divisions > 1; divisions = Math.floor(FEWER_DIVISIONS * divisions)) {
    const rebuilt = await subdivided(order, divisions, settings, watch);
    if (rebuilt !== undefined) return rebuilt;
  }
  return rebuild(order.input, order.request, settings, watch);
}

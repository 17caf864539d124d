import { measureElements } from "../analysis/margins.ts";
import { countTo } from "../base/collections.ts";
import { MonomeshError } from "../base/errors.ts";
import type { Condition } from "../contract/condition.ts";
import type { Scheme } from "../contract/scheme.ts";
import { lostAnisotropyWarning } from "../field/lost-anisotropy.ts";
import { screenTensors } from "../field/screen.ts";
import { type AnyMesh, type AnyPosition, dimensionOf, elementCount, isVolume, vertexCount } from "../mesh/mesh.ts";
import type { Problem } from "../problem/problem.ts";
import { circlesOf } from "../problem/rings.ts";
import type { AssessedMesh } from "../result/analysis.ts";
import { ASSUMED_TENSOR, recordInput } from "../result/input.ts";
import { measureLongestEdge } from "../result/longest-edge.ts";
import { type AnyResult, concludeFrom } from "../result/result.ts";
import { doubtsOf } from "../result/theorem.ts";
import type { VerifiedSolution } from "../result/verification.ts";
import { assemble } from "../verification/assembly.ts";
import { discretise } from "../verification/discretise.ts";
import { verifyMesh } from "../verification/verify-mesh.ts";
import { asOriginal, assess } from "./assessed.ts";
import { bindWithData } from "./carry.ts";
import type { Host } from "./host.ts";
import { warnOfIdleData } from "./idle-data.ts";
import { loadBoundaryValues } from "./input/boundary-values.ts";
import { chooseCriteria } from "./input/criteria.ts";
import { type FirstMesh, loadDomain, loadMesh, notGenerated } from "./input/first-mesh.ts";
import { type AnyInput, blaming, openInput } from "./input/open.ts";
import { loadTensorData } from "./input/tensor-data.ts";
import { withAttributes } from "./layers/attributes.ts";
import { warnOfMissedLoads } from "./missed-loads.ts";
import { checkOptions, type Options } from "./options.ts";
import { accountForPeriodicSides, NOT_JOINED } from "./periodic-sides.ts";
import { runSteps, type State } from "./runner.ts";
import { planSteps } from "./steps.ts";
import { UnsolvedError } from "./unsolved.ts";

/** What a command does besides the analysis, which all of them end with. */
export interface Plan {
  /** "unless-given": only if the problem has no mesh. */
  readonly generate: boolean | "unless-given";
  readonly repair: boolean;
  readonly verify: boolean;
  /** Called before the long work if the mesh is a volume, to refuse outputs that cannot hold one. */
  readonly acceptVolume?: () => void;
}

export const PLANS = {
  run: { generate: "unless-given", repair: true, verify: true },
  generate: { generate: true, repair: true, verify: false },
  analyze: { generate: false, repair: false, verify: false },
  repair: { generate: false, repair: true, verify: false },
  verify: { generate: false, repair: false, verify: true },
} as const satisfies Record<string, Plan>;

/** So many elements are solved within a second or two, which a time limit can bear. */
const QUICKLY_SOLVED = 20_000;

const REPLACED_DATA = "The solve uses the given boundary values, with no source and no inflow.";

/** Problem, first mesh, steps, analysis, solve, verdict. */
export async function runPipeline(host: Host, plan: Plan, input: AnyInput, options: Options): Promise<AnyResult> {
  const patient: Host = { ...host, postponed: [] };
  try {
    return await runStages(patient, plan, input, options);
  } catch (error) {
    // A fault of the mesh may be the cause, and goes first.
    await finishChecks(patient);
    throw error;
  }
}

async function finishChecks({ postponed = [] }: Host): Promise<void> {
  for (const finish of postponed.splice(0)) await finish();
}

async function runStages(host: Host, plan: Plan, input: AnyInput, options: Options): Promise<AnyResult> {
  const { overrides, signal, onProgress } = options;
  const limits = checkOptions(options);
  const opened = await openInput(host, input, overrides);
  const generate = plan.generate === "unless-given" ? opened.problem.data.mesh === undefined : plan.generate;
  const isFromDomain = generate && overrides?.mesh === undefined;
  const first: FirstMesh = isFromDomain
    ? await loadDomain({ ...host, postponed: undefined }, opened)
    : { mesh: await loadMesh(host, opened) };
  const source = await withAttributes(host, opened, first.mesh, first.layers);
  const { problem } = source;
  if (isVolume(first.mesh)) {
    if (generate) throw notGenerated(problem.locate(["mesh"]));
    plan.acceptVolume?.();
  }
  const { scheme, fallback, ...chosen } = chooseCriteria(host, problem, dimensionOf(first.mesh));
  const criteria = { ...chosen, tolerance: limits.tolerance };
  const { mesh, sources, notes: dataNotes } = await loadTensorData(host, source, first);
  const boundaryValues = await loadBoundaryValues(host, options.boundaryValues, plan.verify);
  if (signal?.aborted) throw new MonomeshError("cancelled", "cancelled before the work began");
  if (!generate && overrides?.elements !== undefined) {
    host.warn(
      `--elements has no effect on a mesh that is given${isVolume(mesh) ? "" : '; "generate" makes a new one'}`,
    );
  }

  const analyze = (state: State): AssessedMesh<AnyMesh> => {
    onProgress?.({ phase: "analyze", elements: elementCount(state.mesh) });
    return assess(state, criteria);
  };
  const solve = ({ mesh, model }: State): Promise<VerifiedSolution<AnyPosition>> => {
    onProgress?.({ phase: "verify", elements: elementCount(mesh) });
    warnOfIdleData(host, mesh, model);
    if (mesh.periodic) host.note(NOT_JOINED);
    if (boundaryValues === undefined) warnOfMissedLoads(host, problem, mesh, model);
    return verifyMesh(mesh, model, scheme, boundaryValues).catch((error: unknown): never => {
      throw error instanceof MonomeshError ? error.at(problem.locate(["boundary"])) : error;
    });
  };

  const start: State = {
    ...bindWithData(host, problem, mesh, sources),
    isRepaired: false,
    notes: [...assumptions(problem.data), ...dataNotes, ...(boundaryValues ? [REPLACED_DATA] : [])],
  };
  screenTensors(start.mesh, start.model.diffusion);
  if (generate) tryCondition(start, criteria.condition);
  const given = plan.repair && !generate ? analyze(start) : undefined;
  const circles = isFromDomain ? circlesOf(problem.data.domain) : [];
  const settings = { ...limits, circles, condition: criteria.condition, fallback, signal, onProgress };
  const steps = planSteps({ generate, repair: plan.repair }, host.registry.steps);
  if (steps.length > 0) await finishChecks(host);
  if (plan.verify && steps.length > 0) blaming(problem.locate(["boundary"]), (): void => checkSolvable(start, scheme));
  const end = await runSteps(steps, start, {
    host,
    problem,
    sources,
    settings,
    onProgress,
    mapsVertices: given !== undefined,
  });

  const final = end.mesh === given?.mesh ? given : analyze(end);
  await finishChecks(host);
  for (const doubt of doubtsOf(final.analysis, scheme, criteria.condition)) host.warn(doubt);
  accountForPeriodicSides(host, end, final.analysis);
  const lost = isVolume(end.mesh) ? undefined : lostAnisotropyWarning(end.mesh, end.model.diffusion);
  if (lost !== undefined) host.warn(lost);
  const cancelled = signal?.aborted ?? false;
  const { repair, notes, unrepaired, vertexMap } = end;
  const original = given
    ? asOriginal(true, (): AssessedMesh<AnyMesh> => given)
    : unrepaired && asOriginal(false, (): AssessedMesh<AnyMesh> => assess(unrepaired(), criteria));
  const { sameWhereConstant, sameInVolumes = sameWhereConstant } = criteria.terms ?? scheme;
  const alike = isVolume(end.mesh) ? sameInVolumes : sameWhereConstant;
  const conclude = (solved?: VerifiedSolution<AnyPosition>): AnyResult =>
    concludeFrom({
      final,
      original,
      vertexMap: given && (vertexMap ?? countTo(vertexCount(end.mesh))),
      solved,
      repair,
      longestEdge: steps.length > 0 ? measureLongestEdge(end.mesh, given?.mesh, limits.maxEdge) : undefined,
      notes: [...host.notes, ...notes],
      cancelled,
      input: recordInput(typeof input === "string" ? input : undefined, opened.problem.data, overrides?.diffusion),
      scheme: scheme.id,
      alsoCovers: (final.analysis.piecewiseConstant && alike) || [],
      warnings: host.warnings,
    });
  if (!plan.verify || cancelled) return conclude();
  const isCutShort = final.analysis.violations > 0 && steps.length > 0 && performance.now() >= limits.deadline;
  if (isCutShort && elementCount(end.mesh) > QUICKLY_SOLVED) {
    host.warn(
      'the solve was left out, as the time was up and the mesh fails already; "verify" solves on the written mesh',
    );
    return conclude();
  }
  try {
    return conclude(await solve(end));
  } catch (error) {
    throw error instanceof MonomeshError && steps.length > 0 ? new UnsolvedError(error, conclude()) : error;
  }
}

/** A condition that gives no number shows on any element, before the long work. */
function tryCondition({ mesh, model }: State, condition: Condition): void {
  if (!isVolume(mesh)) measureElements({ ...mesh, triangles: mesh.triangles.subarray(0, 3) }, model, [condition]);
}

/** Missing Dirichlet data, or data that the scheme cannot take, shows on the first mesh, before the long work. Other faults may go with remeshing. */
function checkSolvable({ mesh, model }: State, scheme: Scheme): void {
  try {
    assemble(discretise(mesh, model, scheme));
  } catch (error) {
    if (!(error instanceof MonomeshError) || ["no-dirichlet-boundary", "unsupported"].includes(error.code)) throw error;
  }
}

function assumptions({ diffusion }: Problem): string[] {
  return diffusion === undefined ? [ASSUMED_TENSOR] : [];
}

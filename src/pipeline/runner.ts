import { MonomeshError } from "../base/errors.ts";
import { boundTo } from "../contract/condition.ts";
import type { FullRemeshSettings } from "../contract/remeshing.ts";
import type { Step, StepOutput, VolumeStepOutput } from "../contract/step.ts";
import { copyOf, isAlike } from "../mesh/build/copy.ts";
import { keepPlacement } from "../mesh/build/placement.ts";
import type { AnyRawMesh, RawField } from "../mesh/build/raw.ts";
import { NONE } from "../mesh/half-edges.ts";
import { meshMeasure } from "../mesh/measure.ts";
import { type AnyMesh, type AnyPosition, dimensionOf, elementCount, isVolume } from "../mesh/mesh.ts";
import { mapVertices } from "../mesh/vertex-map.ts";
import { resolutionOf } from "../problem/binding/bind.ts";
import type { DataSources } from "../problem/data.ts";
import type { CheckedProblem } from "../problem/problem.ts";
import type { RepairRecord } from "../result/repair.ts";
import type { BoundMesh } from "./assessed.ts";
import { bindWithData, carryFields } from "./carry.ts";
import type { Host } from "./host.ts";
import { adoptMesh } from "./input/given-mesh.ts";
import type { Progress } from "./options.ts";
import { lacksVolumes } from "./registry.ts";
import { withoutFindings } from "./result-fields.ts";

/** What passes from one step to the next. */
export interface State extends BoundMesh {
  readonly isRepaired: boolean;
  /** Of the latest repair. */
  readonly repair?: RepairRecord<AnyPosition>;
  /** Gives the mesh that the latest repair began with, if that is known. */
  readonly unrepaired?: () => BoundMesh;
  /** For each vertex of the first mesh its index in this one, or `NONE`. Absent while the mesh is unchanged. */
  readonly vertexMap?: Int32Array;
  readonly notes: readonly string[];
}

/** What stays the same for all steps. */
export interface RunContext {
  readonly host: Host;
  readonly problem: CheckedProblem;
  readonly sources: DataSources;
  readonly settings: Omit<FullRemeshSettings, "field" | "model">;
  readonly onProgress?: (progress: Progress) => void;
  /** Whether to follow the vertices of the first mesh. */
  readonly mapsVertices?: boolean;
}

type AnyStepOutput = StepOutput | (VolumeStepOutput & { readonly unrepaired?: undefined });

/** A relative change of area or volume above this is more than rounding. */
const MEASURE_CHANGE = 1e-6;

export async function runSteps(steps: readonly Step[], start: State, context: RunContext): Promise<State> {
  let state = start;
  for (const step of steps) {
    const { mesh } = state;
    context.onProgress?.({ phase: step.id, elements: elementCount(mesh) });
    // A plugin's step may edit the arrays that it is given, so it gets its own.
    const lent = context.host.registry.steps.includes(step) ? copyOf(mesh) : mesh;
    const output = await runStep(step, { ...state, mesh: lent }, context);
    const isUntouched = output?.mesh === lent && isAlike(lent, mesh);
    state = advance(state, step, output, isUntouched, context);
  }
  return state;
}

async function runStep(step: Step, { mesh, model, isRepaired }: State, context: RunContext): Promise<AnyStepOutput> {
  const condition = boundTo(context.settings.condition, model);
  const input = { model, isRepaired, settings: { ...context.settings, condition, model, field: model.diffusion } };
  if (isVolume(mesh)) {
    if (step.runVolume === undefined) throw lacksVolumes("step", step.id, "runVolume");
    return step.runVolume({ ...input, mesh });
  }
  const resolution = resolutionOf(context.problem);
  try {
    return await step.run({ ...input, mesh, resolution });
  } catch (error) {
    // The generator refuses a request that is too large, but does not know where it stands.
    const isRefusal = error instanceof MonomeshError && error.code === "limit-exceeded" && step.id === "generate";
    throw isRefusal && !error.reason.startsWith("--")
      ? error.at(context.problem.locate(Object.keys(resolution)))
      : error;
  }
}

/** What a step copied from its input does not fit the new vertices. Fields of its own making stay. */
function withoutInherited({ fields, periodic: _periodic, ...rest }: AnyRawMesh, input: AnyMesh): AnyRawMesh {
  const inherited = new Set(input.fields?.map(({ name }: RawField): string => name));
  return { ...rest, fields: fields?.filter(({ name }: RawField): boolean => !inherited.has(name)) };
}

/** Every step's mesh is checked like a user's and given the data of the last, and the problem is bound to it. */
function adopt(
  raw: AnyRawMesh,
  input: AnyMesh,
  step: Step,
  { host, problem, sources, settings }: RunContext,
): BoundMesh {
  try {
    const built = adoptMesh(host, withoutInherited(raw, input));
    if (isVolume(built) !== isVolume(input)) {
      throw new MonomeshError("invalid-plugin", `it must be one of ${isVolume(input) ? "tetrahedra" : "triangles"}`);
    }
    const mesh = keepPlacement(input, built, host.warn);
    const [before, after] = [meshMeasure(input), meshMeasure(mesh)];
    const isSmoothed = settings.smoothAngle > 0 || Boolean(settings.circles?.length);
    if (!isSmoothed && Math.abs(after - before) > MEASURE_CHANGE * before) {
      host.warn(
        `the step "${step.id}" changed the ${isVolume(mesh) ? "volume" : "area"} of the domain from ${before} to ${after}`,
      );
    }
    return bindWithData(host, problem, carryFields(withoutFindings(input), mesh, sources), sources, input);
  } catch (error) {
    if (!(error instanceof MonomeshError)) throw error;
    throw new MonomeshError(error.code, `the mesh from the step "${step.id}" cannot be used: ${error.message}`);
  }
}

/** A generator's input is no more than the domain, so only the generator can say what its repair began with. */
function startOfRepair(
  input: BoundMesh,
  step: Step,
  { unrepaired }: AnyStepOutput,
  context: RunContext,
): State["unrepaired"] {
  if (unrepaired === undefined) return step.id === "generate" ? undefined : (): BoundMesh => input;
  // This runs after the result is given, and the repaired mesh has had the same warnings.
  const silent = { ...context, host: { ...context.host, warn: (): void => {}, note: (): void => {} } };
  return (): BoundMesh => adopt(unrepaired(), input.mesh, step, silent);
}

function mapOnward({ mesh, vertexMap }: State, after: AnyMesh, step: Step, { moves }: AnyStepOutput): Int32Array {
  if (
    moves !== undefined &&
    (moves?.from?.length % dimensionOf(mesh) !== 0 || moves.from.length !== moves.to?.length)
  ) {
    throw new MonomeshError(
      "invalid-plugin",
      `the step "${step.id}" must give "moves" as { from, to }, with as many places in each`,
    );
  }
  const onward = mapVertices(mesh, after, moves);
  return vertexMap?.map((vertex: number): number => (vertex === NONE ? NONE : onward[vertex])) ?? onward;
}

function advance(state: State, step: Step, output: AnyStepOutput, isUnchanged: boolean, context: RunContext): State {
  if (typeof output?.mesh !== "object") {
    throw new MonomeshError("invalid-plugin", `the step "${step.id}" must return an object with a "mesh"`);
  }
  const input = { mesh: state.mesh, model: state.model };
  const repaired = output.repair !== undefined;
  const bound = isUnchanged ? input : adopt(output.mesh, input.mesh, step, context);
  return {
    ...bound,
    vertexMap: context.mapsVertices && !isUnchanged ? mapOnward(state, bound.mesh, step, output) : state.vertexMap,
    notes: [...state.notes, ...(output.notes ?? [])],
    repair: output.repair ?? state.repair,
    unrepaired: repaired ? startOfRepair(input, step, output, context) : state.unrepaired,
    isRepaired: repaired || (isUnchanged && state.isRepaired),
  };
}

import { MonomeshError } from "../base/errors.ts";
import type { RemeshSettings } from "../contract/remeshing.ts";
import type { Step, StepInput, StepOutput } from "../contract/step.ts";
import { copyOf, isAlike } from "../mesh/build/copy.ts";
import { keepPlacement } from "../mesh/build/placement.ts";
import type { RawField, RawMesh } from "../mesh/build/raw.ts";
import { meshArea } from "../mesh/measure.ts";
import { elementCount, type Mesh } from "../mesh/mesh.ts";
import { resolutionOf } from "../problem/bind.ts";
import type { DataSources } from "../problem/data.ts";
import type { CheckedProblem } from "../problem/problem.ts";
import type { RepairRecord } from "../result/repair.ts";
import type { BoundMesh } from "./assessed.ts";
import { bindWithData, carryFields } from "./carry.ts";
import type { Host } from "./host.ts";
import { adoptMesh } from "./input/given-mesh.ts";
import type { Progress } from "./options.ts";
import { withoutFindings } from "./result-fields.ts";

/** What passes from one step to the next. */
export interface State extends BoundMesh {
  readonly isRepaired: boolean;
  /** Of the latest repair. */
  readonly repair?: RepairRecord;
  /** Gives the mesh that the latest repair began with, if that is known. */
  readonly unrepaired?: () => BoundMesh;
  readonly notes: readonly string[];
}

/** What stays the same for all steps. */
export interface RunContext {
  readonly host: Host;
  readonly problem: CheckedProblem;
  readonly sources: DataSources;
  readonly settings: Omit<RemeshSettings, "field">;
  readonly onProgress?: (progress: Progress) => void;
}

/** A relative change of area above this is more than rounding. */
const AREA_CHANGE = 1e-6;

export async function runSteps(steps: readonly Step[], start: State, context: RunContext): Promise<State> {
  const resolution = resolutionOf(context.problem);
  let state = start;
  for (const step of steps) {
    const { mesh, model, isRepaired } = state;
    const settings = { ...context.settings, field: model.diffusion };
    context.onProgress?.({ phase: step.id, elements: elementCount(mesh) });
    // A plugin's step may edit the arrays that it is given, so it gets its own.
    const lent = context.host.registry.steps.includes(step) ? copyOf(mesh) : mesh;
    const output = await runStep(step, { mesh: lent, model, resolution, settings, isRepaired }, context.problem);
    const isUntouched = output?.mesh === lent && isAlike(lent, mesh);
    state = advance(state, step, isUntouched ? { ...output, mesh } : output, context);
  }
  return state;
}

/** The generator refuses a request that is too large, but does not know where it stands. */
async function runStep(step: Step, input: StepInput, { locate }: CheckedProblem): Promise<StepOutput> {
  try {
    return await step.run(input);
  } catch (error) {
    const isRefusal = error instanceof MonomeshError && error.code === "limit-exceeded" && step.id === "generate";
    throw isRefusal ? error.at(locate(Object.keys(input.resolution))) : error;
  }
}

/** What a step copied from its input does not fit the new vertices. Fields of its own making stay. */
function withoutInherited({ fields, periodic: _periodic, ...rest }: RawMesh, input: Mesh): RawMesh {
  const inherited = new Set(input.fields?.map(({ name }: RawField): string => name));
  return { ...rest, fields: fields?.filter(({ name }: RawField): boolean => !inherited.has(name)) };
}

/** Every step's mesh is checked like a user's and given the data of the last, and the problem is bound to it. */
function adopt(raw: RawMesh, input: Mesh, step: Step, { host, problem, sources }: RunContext): BoundMesh {
  try {
    const mesh = keepPlacement(input, adoptMesh(host, withoutInherited(raw, input)), host.warn);
    const [before, after] = [meshArea(input), meshArea(mesh)];
    if (Math.abs(after - before) > AREA_CHANGE * before) {
      host.warn(`the step "${step.id}" changed the area of the domain from ${before} to ${after}`);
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
  { unrepaired }: StepOutput,
  context: RunContext,
): State["unrepaired"] {
  if (unrepaired === undefined) return step.id === "generate" ? undefined : (): BoundMesh => input;
  // This runs after the result is given, and the repaired mesh has had the same warnings.
  const silent = { ...context, host: { ...context.host, warn: (): void => {}, note: (): void => {} } };
  return (): BoundMesh => adopt(unrepaired(), input.mesh, step, silent);
}

function advance(state: State, step: Step, output: StepOutput, context: RunContext): State {
  if (typeof output?.mesh !== "object") {
    throw new MonomeshError("invalid-plugin", `the step "${step.id}" must return an object with a "mesh"`);
  }
  const input = { mesh: state.mesh, model: state.model };
  const isUnchanged = output.mesh === input.mesh;
  const repaired = output.repair !== undefined;
  return {
    ...(isUnchanged ? input : adopt(output.mesh, input.mesh, step, context)),
    notes: [...state.notes, ...(output.notes ?? [])],
    repair: output.repair ?? state.repair,
    unrepaired: repaired ? startOfRepair(input, step, output, context) : state.unrepaired,
    isRepaired: repaired || (isUnchanged && state.isRepaired),
  };
}

import { MonomeshError } from "../errors.ts";
import { keepPlacement } from "../io/placement.ts";
import { meshArea } from "../mesh/measure.ts";
import { elementCount, type Mesh } from "../mesh/mesh.ts";
import type { RawField, RawMesh } from "../mesh/raw.ts";
import type { Step, StepOutput } from "../plugin/step.ts";
import { resolutionOf } from "../problem/bind.ts";
import type { DataSources } from "../problem/data.ts";
import type { Model } from "../problem/model.ts";
import type { CheckedProblem } from "../problem/problem.ts";
import type { RemeshSettings, RepairRecord } from "../remesh/settings.ts";
import { bindWithData, carryFields } from "./carry.ts";
import { adoptMesh } from "./first-mesh.ts";
import type { Host } from "./host.ts";
import type { Progress } from "./options.ts";

/** What passes from one step to the next. */
export interface State {
  readonly mesh: Mesh;
  readonly model: Model;
  readonly isRepaired: boolean;
  /** Of the latest repair. */
  readonly repair?: RepairRecord;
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
    state = advance(state, step, await step.run({ mesh, model, resolution, settings, isRepaired }), context);
  }
  return state;
}

/** What a step copied from its input does not fit the new vertices. Fields of its own making stay. */
function withoutInherited({ fields, periodic: _periodic, ...rest }: RawMesh, input: Mesh): RawMesh {
  const inherited = new Set(input.fields?.map(({ name }: RawField): string => name));
  return { ...rest, fields: fields?.filter(({ name }: RawField): boolean => !inherited.has(name)) };
}

/** Every step's mesh is checked like a user's and given the data of the last, and the problem is bound to it. */
function advance(state: State, step: Step, output: StepOutput, { host, problem, sources }: RunContext): State {
  if (typeof output?.mesh !== "object") {
    throw new MonomeshError("invalid-plugin", `the step "${step.id}" must return an object with a "mesh"`);
  }
  const notes = [...state.notes, ...(output.notes ?? [])];
  const repair = output.repair ?? state.repair;
  const repaired = output.repair !== undefined;
  if (output.mesh === state.mesh) return { ...state, notes, repair, isRepaired: repaired || state.isRepaired };
  try {
    const mesh = keepPlacement(state.mesh, adoptMesh(host, withoutInherited(output.mesh, state.mesh)), host.warn);
    const [before, after] = [meshArea(state.mesh), meshArea(mesh)];
    if (Math.abs(after - before) > AREA_CHANGE * before) {
      host.warn(`the step "${step.id}" changed the area of the domain from ${before} to ${after}`);
    }
    return {
      ...bindWithData(host, problem, carryFields(state.mesh, mesh, sources), sources),
      notes,
      repair,
      isRepaired: repaired,
    };
  } catch (error) {
    if (!(error instanceof MonomeshError)) throw error;
    throw new MonomeshError(error.code, `the mesh from the step "${step.id}" cannot be used: ${error.message}`);
  }
}

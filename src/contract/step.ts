import type { RawMesh, RawVolumeMesh } from "../mesh/build/raw.ts";
import type { Mesh, VolumeMesh, VolumePosition } from "../mesh/mesh.ts";
import type { Moves } from "../mesh/vertex-map.ts";
import type { Model, Resolution } from "../problem/model.ts";
import type { RepairRecord } from "../result/repair.ts";
import type { FullRemeshSettings, RemeshSettings } from "./remeshing.ts";

export interface StepInput {
  /** For a generator, a coarse triangulation of the domain that carries all of its labels. */
  readonly mesh: Mesh;
  readonly model: Model;
  readonly resolution: Resolution;
  readonly settings: RemeshSettings;
  /** Whether `mesh` is just as a repair left it. */
  readonly isRepaired: boolean;
}

export interface StepOutput {
  /** A new mesh, or the input's if there was nothing to do. It must keep the labels that the problem refers to. */
  readonly mesh: RawMesh;
  /** If the step repaired the mesh. */
  readonly repair?: RepairRecord;
  /** For a generator that repairs: gives the mesh before repair. It is called only if a report shows that mesh. */
  readonly unrepaired?: () => RawMesh;
  /** For the result's `vertexMap`. A vertex that is not listed is known by its place, and is gone if none is there. */
  readonly moves?: Moves;
  /** Sentences for the user. */
  readonly notes?: readonly string[];
}

export interface VolumeStepInput extends Pick<StepInput, "model" | "isRepaired"> {
  readonly mesh: VolumeMesh;
  readonly settings: FullRemeshSettings;
}

export interface VolumeStepOutput extends Pick<StepOutput, "notes" | "moves"> {
  readonly mesh: RawVolumeMesh;
  readonly repair?: RepairRecord<VolumePosition>;
}

/**
 * Makes one mesh from another, and leaves its input unchanged. The analysis and the solve come after all steps and
 * are not steps themselves, so no step has a say in the verdict.
 */
export interface Step {
  /** "generate" or "repair" replaces the built-in step. Any other id adds one, and needs `before` or `after`. */
  readonly id: string;
  /** The id of a built-in step or of one registered earlier. An added step runs whenever that one does. */
  readonly before?: string;
  readonly after?: string;
  run(input: StepInput): StepOutput | Promise<StepOutput>;
  /** The same for a mesh of tetrahedra. Without it, a command that would run the step on one is refused. */
  runVolume?(input: VolumeStepInput): VolumeStepOutput | Promise<VolumeStepOutput>;
}

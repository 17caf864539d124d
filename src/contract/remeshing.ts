import type { TensorField } from "../field/fields.ts";
import type { Circle } from "../mesh/circles.ts";
import type { Mesh } from "../mesh/mesh.ts";
import type { Moves } from "../mesh/vertex-map.ts";
import type { Model } from "../problem/model.ts";
import type { RepairRecord } from "../result/repair.ts";
import type { Condition } from "./condition.ts";

export interface RemeshProgress {
  readonly phase: "adapt" | "repair";
  readonly elements: number;
  readonly violations?: number;
}

export interface RemeshSettings {
  readonly field: TensorField;
  /** The problem on the mesh that is given; its `diffusion` is `field`. The pipeline always sets it. */
  readonly model?: Model;
  readonly condition: Condition;
  /** The condition that `condition.fallback` names. */
  readonly fallback?: Condition;
  readonly tolerance: number;
  readonly lockBoundary: boolean;
  /** In degrees: a boundary or an interface that bends by less is smooth. 0, or none, keeps it exactly. */
  readonly smoothAngle?: number;
  /** The circles of the problem's domain, on which the given mesh has their polygons. */
  readonly circles?: readonly Circle[];
  /** No edge of the result may be longer, in the units of the coordinates. */
  readonly maxEdge?: number;
  readonly maxElements: number;
  /** The value of `performance.now()` at which to stop with the best mesh so far; may be infinite. */
  readonly deadline: number;
  /** Aborting also stops with the best mesh so far. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: RemeshProgress) => void;
}

/** The settings as the pipeline gives them. */
export type FullRemeshSettings = RemeshSettings & Required<Pick<RemeshSettings, "model" | "smoothAngle">>;

export interface RemeshResult {
  readonly mesh: Mesh;
  /** Absent if no repair was asked for. */
  readonly repair?: RepairRecord;
  /** Gives the generated mesh that the repair began with. */
  readonly unrepaired?: () => Mesh;
  readonly moves?: Moves;
  /** Sentences for the user, such as why there are more elements than were asked for. */
  readonly notes: readonly string[];
}

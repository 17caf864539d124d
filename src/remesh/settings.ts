import type { ScalarField, TensorField } from "../field/fields.ts";
import type { Mesh } from "../mesh/mesh.ts";
import type { Condition } from "../plugin/condition.ts";

/** How fine a generated mesh should be: about so many elements, or the edge of an equilateral one of the wanted area. */
export type Resolution = { readonly elements: number } | { readonly size: ScalarField };

export interface RemeshProgress {
  readonly phase: "adapt" | "repair";
  readonly elements: number;
  readonly violations?: number;
}

export interface RemeshSettings {
  readonly field: TensorField;
  readonly condition: Condition;
  /** The condition that `condition.fallback` names. */
  readonly fallback?: Condition;
  readonly tolerance: number;
  readonly lockBoundary: boolean;
  readonly maxElements: number;
  /** The value of `performance.now()` at which to stop with the best mesh so far; may be infinite. */
  readonly deadline: number;
  /** Aborting also stops with the best mesh so far. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: RemeshProgress) => void;
}

export type ObstacleCause =
  "junction" | "locked-edge" | "tensor-jump" | "max-elements" | "time-limit" | "cancelled" | "unreachable" | "stalled";

/** Why elements still violate. */
export interface Obstacle {
  readonly cause: ObstacleCause;
  /** Where, unless it concerns the whole mesh. */
  readonly at?: readonly [number, number];
  /** How many of the violating elements it accounts for. */
  readonly elements: number;
  /** What is wrong, as a sentence that includes the place. */
  readonly message: string;
  /** What would help, as a sentence. */
  readonly advice: string;
}

/** What repair found and did. */
export interface RepairRecord {
  readonly before: { readonly elements: number; readonly violations: number };
  readonly flips: number;
  readonly splits: number;
  readonly collapses: number;
  readonly moves: number;
  /** Vertices of the mesh before repair that are still there, unmoved. */
  readonly unmovedVertices: number;
  /** Whether the whole mesh was adapted to the metric first. */
  readonly readapted: boolean;
  /** The number of violating elements at the start of each round, and at the end. */
  readonly rounds: readonly number[];
  /** Empty if no element violates. */
  readonly obstacles: readonly Obstacle[];
}

export interface RemeshResult {
  readonly mesh: Mesh;
  /** Absent if no repair was asked for. */
  readonly repair?: RepairRecord;
  /** Gives the generated mesh that the repair began with. */
  readonly unrepaired?: () => Mesh;
  /** Sentences for the user, such as why there are more elements than were asked for. */
  readonly notes: readonly string[];
}

import type { ErrorCode } from "../base/errors.ts";
import type { AnyPosition } from "../mesh/mesh.ts";
import type { InputRecord } from "./input.ts";
import type { JsonResult, MeshSize, VolumeSize } from "./result.ts";

export type AnyJsonResult = JsonResult<AnyPosition, MeshSize | VolumeSize>;

/** An input that could not be analyzed. */
export interface FailedInput {
  readonly input: InputRecord;
  readonly error: { readonly code: ErrorCode; readonly message: string };
}

export type BatchEntry = AnyJsonResult | FailedInput;

export interface FailOver {
  /** The share of a mesh's elements that may violate, from 0 to 1. */
  readonly share: number;
  /** The number of meshes in which more do. */
  readonly exceeded: number;
}

/** The analyses of many meshes. It holds no mesh, so its size does not grow with theirs. */
export interface Batch {
  readonly formatVersion: 1;
  /** "pass" if every input was analyzed and passes. */
  readonly verdict: "pass" | "fail";
  /** In the order of the inputs. */
  readonly results: readonly BatchEntry[];
  readonly failOver?: FailOver;
  /** What was left out of the folders, as sentences. Absent if nothing. */
  readonly notes?: readonly string[];
}

export function isFailed(entry: BatchEntry): entry is FailedInput {
  return "error" in entry;
}

export function isAnalyzed(entry: BatchEntry): entry is AnyJsonResult {
  return !isFailed(entry);
}

export function failOverOf(results: readonly BatchEntry[], share: number): FailOver {
  const exceeds = ({ analysis, mesh }: AnyJsonResult): boolean => analysis.violations / mesh.elements > share;
  return { share, exceeded: results.filter(isAnalyzed).filter(exceeds).length };
}

export function batchOf(results: readonly BatchEntry[], notes: readonly string[] = [], share?: number): Batch {
  const passed = results.every((entry: BatchEntry): boolean => isAnalyzed(entry) && entry.verdict === "pass");
  return {
    formatVersion: 1,
    verdict: passed ? "pass" : "fail",
    results,
    ...(share !== undefined && { failOver: failOverOf(results, share) }),
    ...(notes.length > 0 && { notes }),
  };
}

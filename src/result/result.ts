import { meshArea } from "../mesh/measure.ts";
import {
  type AnyPosition,
  elementCount,
  isVolume,
  type Mesh,
  type Position,
  type VolumeMesh,
  type VolumePosition,
  vertexCount,
} from "../mesh/mesh.ts";
import type { Analysis, AssessedMesh, Margins, OriginalMesh } from "./analysis.ts";
import type { RepairRecord } from "./repair.ts";
import { reconcileObstacles } from "./repair.ts";
import type { ValueSet } from "./verification.ts";
import { type BoundaryValues, showsBreach, type Verification, type VerifiedSolution } from "./verification.ts";

export interface MeshSize {
  /** Absent only in results that were stored before there were volumes. */
  readonly dimension?: 2;
  readonly vertices: number;
  readonly elements: number;
  readonly area: number;
}

export interface VolumeSize extends Pick<MeshSize, "vertices" | "elements"> {
  readonly dimension: 3;
  readonly volume: number;
}

/** What `--json` prints. Within a format version keys may be added, but none goes or changes its meaning. */
export interface JsonResult<At extends AnyPosition = Position, Size = MeshSize> {
  readonly formatVersion: 1;
  /** "pass" if no element violates the condition, no data was found to breach the bounds, and the work was not cancelled. */
  readonly verdict: "pass" | "fail";
  readonly cancelled: boolean;
  readonly scheme: string;
  /** Other methods for which the verdict stands, as they have the same matrix under this tensor. */
  readonly alsoCovers: readonly string[];
  /** `mesh` and `analysis` describe the final mesh. */
  readonly mesh: Size;
  readonly analysis: Analysis;
  readonly repair?: RepairRecord<At>;
  readonly verification?: Verification;
  /** What was assumed or decided, as sentences. */
  readonly notes: readonly string[];
  /** What may be amiss in the input, as sentences. */
  readonly warnings: readonly string[];
}

/** The JSON result together with the bulk arrays, which `JSON.stringify` leaves out. */
export interface Result extends JsonResult {
  readonly mesh: Mesh & MeshSize;
  readonly margins: Margins;
  /** xx, xy and yy of the mean tensor on each element. */
  readonly tensors: Float64Array;
  readonly solution?: readonly ValueSet[];
  /** The Dirichlet data that provokes `verification.worstCase`, if that is not 0. */
  readonly worstCaseData?: BoundaryValues;
  /** The mesh before repair. */
  readonly original?: OriginalMesh;
  toJSON(): JsonResult;
}

export type VolumeJsonResult = JsonResult<VolumePosition, VolumeSize>;

/** What `Result` is for a mesh of triangles, this is for one of tetrahedra. */
export interface VolumeResult extends VolumeJsonResult, Pick<Result, "margins" | "worstCaseData"> {
  readonly mesh: VolumeMesh & VolumeSize;
  /** xx, yy, zz, xy, yz and xz of the mean tensor on each element. */
  readonly tensors: Float64Array;
  readonly solution?: readonly ValueSet[];
  /** The mesh before repair. */
  readonly original?: Omit<OriginalMesh, "mesh"> & { readonly mesh: VolumeMesh };
  toJSON(): VolumeJsonResult;
}

export type AnyResult = Result | VolumeResult;

/** Whether a result is that of a mesh of tetrahedra. */
export function isVolumeResult(result: AnyResult): result is VolumeResult {
  return isVolume(result.mesh);
}

/** What the pipeline has when it ends. */
export interface Findings
  extends Pick<Result, "cancelled" | "scheme" | "alsoCovers" | "repair" | "original" | "notes" | "warnings"> {
  readonly final: AssessedMesh;
  readonly solved?: VerifiedSolution;
}

/** The one place where the verdict is given. What a repair says of itself has no part in it. */
export function concludeFrom(findings: Findings): Result {
  const { cancelled, scheme, alsoCovers, repair, original, solved, notes, warnings } = findings;
  const { mesh, analysis, margins, tensors } = findings.final;
  const passed = analysis.violations === 0 && !(solved && showsBreach(solved.verification)) && !cancelled;
  const json: JsonResult = {
    formatVersion: 1,
    verdict: passed ? "pass" : "fail",
    cancelled,
    scheme,
    alsoCovers,
    mesh: { dimension: 2, vertices: vertexCount(mesh), elements: elementCount(mesh), area: meshArea(mesh) },
    analysis,
    ...(repair && { repair: reconcileObstacles(repair, analysis) }),
    ...(solved && { verification: solved.verification }),
    notes,
    warnings,
  };
  const result: Result = {
    ...json,
    mesh: { ...mesh, ...json.mesh },
    margins,
    tensors,
    ...(solved && { solution: solved.solution }),
    ...(solved?.worstCaseData && { worstCaseData: solved.worstCaseData }),
    ...(original && { original }),
    toJSON: (): JsonResult => json,
  };
  // Hidden, so that a result can be cloned and sent to another thread.
  return Object.defineProperty(result, "toJSON", { enumerable: false });
}

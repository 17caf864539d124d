import { meshMeasure } from "../mesh/measure.ts";
import {
  type AnyMesh,
  type AnyPosition,
  elementCount,
  isVolume,
  type Mesh,
  type Position,
  type VolumeMesh,
  type VolumePosition,
  vertexCount,
} from "../mesh/mesh.ts";
import type { Analysis, AssessedMesh, Margins, OriginalMesh, PositionIn } from "./analysis.ts";
import type { InputRecord } from "./input.ts";
import { isOverLimit, type LongestEdge } from "./longest-edge.ts";
import type { RepairRecord } from "./repair.ts";
import { blameLongStep, reconcileObstacles } from "./repair.ts";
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
  /** "pass" if no element violates the condition, no term is to blame, no data was found to breach the bounds, and the work was not cancelled. */
  readonly verdict: "pass" | "fail";
  readonly cancelled: boolean;
  /** Absent only in results that were stored by the first release. */
  readonly input?: InputRecord;
  readonly scheme: string;
  /** Other methods for which the verdict stands, as they have the same matrix under this tensor. */
  readonly alsoCovers: readonly string[];
  /** `mesh` and `analysis` describe the final mesh. */
  readonly mesh: Size;
  readonly analysis: Analysis<At>;
  readonly repair?: RepairRecord<At>;
  /** After generation or repair. A length over its limit fails the verdict. */
  readonly longestEdge?: LongestEdge;
  readonly verification?: Verification<At>;
  /** What was assumed or decided, as sentences. */
  readonly notes: readonly string[];
  /** What may be amiss in the input, as sentences. */
  readonly warnings: readonly string[];
}

/** The JSON result together with the bulk arrays, which `JSON.stringify` leaves out. */
interface ResultOn<Kind extends AnyMesh, Size> extends JsonResult<PositionIn<Kind>, Size> {
  readonly mesh: Kind & Size;
  readonly margins: Margins;
  /** The mean tensor on each element: xx, xy and yy, or in a volume xx, yy, zz, xy, yz and xz. */
  readonly tensors: Float64Array;
  readonly solution?: readonly ValueSet<PositionIn<Kind>>[];
  /** The Dirichlet data that provokes `verification.worstCase`, if that is not 0. */
  readonly worstCaseData?: BoundaryValues;
  /** The mesh before repair. */
  readonly original?: OriginalMesh<Kind>;
  /** After the repair of a given mesh: for each vertex of `original.mesh` its index in `mesh`, or -1 if it is gone. */
  readonly vertexMap?: Int32Array;
  toJSON(): JsonResult<PositionIn<Kind>, Size>;
}

export interface Result extends ResultOn<Mesh, MeshSize> {}
export interface VolumeResult extends ResultOn<VolumeMesh, VolumeSize> {}
export type VolumeJsonResult = JsonResult<VolumePosition, VolumeSize>;
export type AnyResult = Result | VolumeResult;

/** Whether a result is that of a mesh of tetrahedra. */
export function isVolumeResult(result: AnyResult): result is VolumeResult {
  return isVolume(result.mesh);
}

/** A result as the code that serves both kinds of mesh makes it. */
type Conclusion = ResultOn<AnyMesh, MeshSize | VolumeSize>;

/** What the pipeline has when it ends. */
export interface Findings
  extends Pick<
    Conclusion,
    "cancelled" | "input" | "scheme" | "alsoCovers" | "repair" | "original" | "vertexMap" | "notes" | "warnings"
  > {
  readonly final: AssessedMesh<AnyMesh>;
  readonly longestEdge?: LongestEdge;
  readonly solved?: VerifiedSolution<AnyPosition>;
}

function sizeOf(mesh: AnyMesh): MeshSize | VolumeSize {
  const counts = { vertices: vertexCount(mesh), elements: elementCount(mesh) };
  const measure = meshMeasure(mesh);
  return isVolume(mesh) ? { dimension: 3, ...counts, volume: measure } : { dimension: 2, ...counts, area: measure };
}

/** The one place where the verdict is given. What a repair says of itself has no part in it. */
export function concludeFrom(findings: Findings): AnyResult;
export function concludeFrom(findings: Findings): Conclusion {
  const { cancelled, input, scheme, alsoCovers, repair, original, solved, notes, warnings } = findings;
  const { mesh, analysis, margins, tensors } = findings.final;
  const passed =
    analysis.violations === 0 &&
    !analysis.diagnosis?.length &&
    !(solved && showsBreach(solved.verification)) &&
    !isOverLimit(findings.longestEdge) &&
    !cancelled;
  const json: JsonResult<AnyPosition, MeshSize | VolumeSize> = {
    formatVersion: 1,
    verdict: passed ? "pass" : "fail",
    cancelled,
    input,
    scheme,
    alsoCovers,
    mesh: sizeOf(mesh),
    analysis,
    ...(repair && { repair: reconcileObstacles(blameLongStep(repair, analysis.timeStep), analysis) }),
    ...(findings.longestEdge && { longestEdge: findings.longestEdge }),
    ...(solved && { verification: solved.verification }),
    notes,
    warnings,
  };
  const result: Conclusion = {
    ...json,
    mesh: { ...mesh, ...json.mesh },
    margins,
    tensors,
    ...(solved && { solution: solved.solution }),
    ...(solved?.worstCaseData && { worstCaseData: solved.worstCaseData }),
    ...(original && { original }),
    ...(findings.vertexMap && { vertexMap: findings.vertexMap }),
    toJSON: (): typeof json => json,
  };
  // Hidden, so that a result can be cloned and sent to another thread.
  return Object.defineProperty(result, "toJSON", { enumerable: false });
}

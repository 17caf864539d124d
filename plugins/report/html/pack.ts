import { zlibSync } from "fflate";
import {
  type AssessedMesh,
  type Excess,
  elementId,
  findExcesses,
  labelName,
  type Result,
  solutionByElement,
} from "monomesh/core";
import { gather } from "../../shared/arrays.ts";
import { base64 } from "../../shared/base64.ts";
import { type ElementValues, paintBackdrops } from "./backdrop.ts";
import { boxOf, type Packed, type PackedMesh, type PackedSolution, type PageData } from "./data.ts";
import { type StagedMesh, stagesOf } from "./stages.ts";

/** A mesh with more elements goes into the page as pictures, with its worst violations on top. */
export const VECTOR_LIMIT = 400_000;
export const VIOLATION_LIMIT = 50_000;
/** More overshoots, or undershoots, are thinned evenly. */
const EXCESS_LIMIT = 20_000;
/** Compressing fewer bytes would add a tenth to the time of a small run, and save nothing that matters. */
const LEAST_COMPRESSED = 100_000;

function pack(values: Float64Array | Float32Array | Int32Array): Packed {
  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  return base64(zlibSync(bytes, { level: bytes.length < LEAST_COMPRESSED ? 0 : 1 }));
}

/** Single precision halves the file, but must not round a margin across the tolerance. */
export function singleMargin(margin: number, tolerance: number): number {
  const single = Math.fround(margin);
  if (single >= -tolerance === margin >= -tolerance) return single;
  const step = Math.max(Math.abs(single) * 2 ** -23, 2 ** -149);
  return Math.fround(margin >= -tolerance ? single + step : single - step);
}

/** The worst violations, and the elements that the page lists even if they pass. */
function worstOf({ analysis, margins }: AssessedMesh): Int32Array {
  const ranks = margins[analysis.condition].map((margin: number): number =>
    Number.isNaN(margin) ? -Infinity : margin,
  );
  const count = Math.max(Math.min(analysis.violations, VIOLATION_LIMIT), analysis.worstElements.length);
  const last = ranks.toSorted()[count - 1];
  const chosen: number[] = [];
  for (let element = 0; element < ranks.length; element++) if (ranks[element] < last) chosen.push(element);
  for (let element = 0; chosen.length < count; element++) if (ranks[element] === last) chosen.push(element);
  return Int32Array.from(chosen);
}

function packMesh(
  { stage, assessed }: StagedMesh,
  conditions: readonly string[],
  limit: number,
  solution?: ElementValues,
): PackedMesh {
  const { mesh, margins, tensors, analysis } = assessed;
  const { labels, labelOf } = mesh.regions;
  const isHuge = labelOf.length > limit;
  const chosen = isHuge ? worstOf(assessed) : labelOf.map((_: number, element: number): number => element);
  const corners = Int32Array.from(gather(mesh.triangles, chosen, 3));
  // Labels without elements would take up colours and room in the legend.
  const used = [...new Set(labelOf)].sort((first: number, second: number): number => first - second);
  const regionOf = new Int32Array(labels.length);
  for (const [region, label] of used.entries()) regionOf[label] = region;
  const packMargins = (id: string): Packed =>
    pack(
      new Float32Array(
        gather(margins[id], chosen).map((margin: number): number => singleMargin(margin, analysis.tolerance)),
      ),
    );
  return {
    stage,
    box: boxOf(mesh.coords),
    regionNames: used.map((label: number): string => labelName(labels[label])),
    coords: pack(isHuge ? gather(mesh.coords, corners, 2) : mesh.coords),
    triangles: pack(isHuge ? corners.map((_: number, corner: number): number => corner) : corners),
    regions: pack(chosen.map((element: number): number => regionOf[labelOf[element]])),
    ids: pack(Float64Array.from(chosen, (element: number): number => elementId(mesh, element))),
    tensors: pack(gather(tensors, chosen, 3)),
    margins: conditions.map(packMargins),
    values: solution && pack(gather(solution.values, chosen)),
    backdrops: isHuge ? paintBackdrops(assessed, regionOf, solution) : undefined,
  };
}

function elementValuesOf(result: Result): ElementValues | undefined {
  const values = solutionByElement(result);
  if (values === undefined) return undefined;
  const min = values.reduce((least: number, value: number): number => Math.min(least, value), Infinity);
  const max = values.reduce((most: number, value: number): number => Math.max(most, value), -Infinity);
  // JSON has no word for the range of a solution that is not finite.
  return Number.isFinite(max - min) ? { values, min, max } : undefined;
}

function packSolution(result: Result, { min, max }: ElementValues): PackedSolution {
  const places: Record<Excess["kind"], number[]> = { overshoot: [], undershoot: [] };
  for (const { at, kind } of findExcesses(result)) places[kind].push(...at);
  const packThinned = (points: readonly number[]): Packed => {
    const stride = Math.ceil(points.length / 2 / EXCESS_LIMIT);
    return pack(Float64Array.from(points.filter((_: number, at: number): boolean => (at >> 1) % stride === 0)));
  };
  return { min, max, overshoots: packThinned(places.overshoot), undershoots: packThinned(places.undershoot) };
}

export function pageDataOf(result: Result, vectorLimit: number): PageData {
  const { condition, tolerance } = result.analysis;
  const conditions = Object.keys(result.analysis.conditions);
  const solution = elementValuesOf(result);
  const packStage = (staged: StagedMesh): PackedMesh =>
    packMesh(staged, conditions, vectorLimit, staged.stage === "after" ? solution : undefined);
  return {
    condition,
    conditions,
    tolerance,
    meshes: stagesOf(result).toReversed().map(packStage),
    solution: solution && packSolution(result, solution),
  };
}

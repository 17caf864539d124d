import { zlibSync } from "fflate";
import {
  type AnyMesh,
  type AnyPosition,
  type AnyResult,
  type AssessedMesh,
  dimensionOf,
  type Excess,
  elementId,
  findExcesses,
  isVolumeResult,
  labelName,
  type Mesh,
  solutionByElement,
  type VolumeMesh,
} from "monomesh/core";
import { gather } from "../../shared/arrays.ts";
import { base64 } from "../../shared/base64.ts";
import { type StagedMesh, stagesOf } from "../stages.ts";
import { extentOf } from "../volume/camera.ts";
import { excerptOf } from "../volume/excerpt.ts";
import { type ElementValues, paintBackdrops } from "./backdrop.ts";
import {
  boxOf,
  type Packed,
  type PackedCells,
  type PackedMesh,
  type PackedSolution,
  type PackedVolume,
  type PageData,
} from "./data.ts";

/** A mesh with more elements goes into the page as pictures, with its worst violations on top. */
export const VECTOR_LIMIT = 400_000;
export const VIOLATION_LIMIT = 50_000;
/** A volume with more elements keeps its worst violations and its surface, in so many triangles: about 2 MB a mesh. */
export const VOLUME_LIMITS = { elements: 40_000, violations: 10_000, skin: 30_000 };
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
function worstOf({ analysis, margins }: AssessedMesh<AnyMesh>, limit: number): Int32Array {
  const ranks = margins[analysis.condition].map((margin: number): number =>
    Number.isNaN(margin) ? -Infinity : margin,
  );
  const count = Math.max(Math.min(analysis.violations, limit), analysis.worstElements.length);
  const last = ranks.toSorted()[count - 1];
  const chosen: number[] = [];
  for (let element = 0; element < ranks.length; element++) if (ranks[element] < last) chosen.push(element);
  for (let element = 0; chosen.length < count; element++) if (ranks[element] === last) chosen.push(element);
  return Int32Array.from(chosen);
}

function everyElement({ regions }: AnyMesh): Int32Array {
  return regions.labelOf.map((_: number, element: number): number => element);
}

/** The labels that have elements, and each label's place among them. Others would take up colours and room in the legend. */
function regionsOf({ regions: { labels, labelOf } }: AnyMesh): { regionNames: string[]; regionOf: Int32Array } {
  const used = [...new Set(labelOf)].sort((first: number, second: number): number => first - second);
  const regionOf = new Int32Array(labels.length);
  for (const [region, label] of used.entries()) regionOf[label] = region;
  return { regionNames: used.map((label: number): string => labelName(labels[label])), regionOf };
}

/** A condition without margins gets an empty array. */
function packCells(
  { mesh, margins, analysis }: AssessedMesh<AnyMesh>,
  chosen: Int32Array,
  conditions: readonly string[],
  solution?: ElementValues,
): Omit<PackedCells, "stage" | "isPartial"> {
  const { regionNames, regionOf } = regionsOf(mesh);
  const single = (margin: number): number => singleMargin(margin, analysis.tolerance);
  const packMargins = (id: string): Packed =>
    pack(new Float32Array(id in margins ? gather(margins[id], chosen).map(single) : []));
  return {
    regionNames,
    regions: pack(chosen.map((element: number): number => regionOf[mesh.regions.labelOf[element]])),
    ids: pack(Float64Array.from(chosen, (element: number): number => elementId(mesh, element))),
    margins: conditions.map(packMargins),
    values: solution && pack(gather(solution.values, chosen)),
  };
}

function packMesh(
  { stage, assessed }: StagedMesh<Mesh>,
  conditions: readonly string[],
  limit: number,
  solution?: ElementValues,
): PackedMesh {
  const { mesh, tensors } = assessed;
  const isPartial = mesh.regions.labelOf.length > limit;
  const chosen = isPartial ? worstOf(assessed, VIOLATION_LIMIT) : everyElement(mesh);
  const corners = Int32Array.from(gather(mesh.triangles, chosen, 3));
  return {
    stage,
    isPartial,
    ...packCells(assessed, chosen, conditions, solution),
    box: boxOf(mesh.coords),
    coords: pack(isPartial ? gather(mesh.coords, corners, 2) : mesh.coords),
    triangles: pack(isPartial ? corners.map((_: number, corner: number): number => corner) : corners),
    tensors: pack(gather(tensors, chosen, 3)),
    backdrops: isPartial ? paintBackdrops(assessed, regionsOf(mesh).regionOf, solution) : undefined,
  };
}

function packVolume(
  { stage, assessed }: StagedMesh<VolumeMesh>,
  conditions: readonly string[],
  limit: number,
  solution?: ElementValues,
): PackedVolume {
  const { mesh, analysis } = assessed;
  const { condition, violations } = analysis;
  const isPartial = mesh.regions.labelOf.length > limit;
  const { coords, tetrahedra, skin, elements } = isPartial
    ? excerptOf(mesh, worstOf(assessed, VOLUME_LIMITS.violations), VOLUME_LIMITS.skin)
    : { ...mesh, skin: new Int32Array(0), elements: everyElement(mesh) };
  const margins = isPartial ? { [condition]: assessed.margins[condition] } : assessed.margins;
  return {
    stage,
    isPartial,
    ...packCells({ mesh, analysis, margins, tensors: assessed.tensors }, elements, conditions, solution),
    box: extentOf(mesh.coords),
    coords: pack(coords),
    tetrahedra: pack(tetrahedra),
    skin: pack(skin),
    violations,
  };
}

function elementValuesOf(result: AnyResult): ElementValues | undefined {
  const values = solutionByElement(result);
  if (values === undefined) return undefined;
  const min = values.reduce((least: number, value: number): number => Math.min(least, value), Infinity);
  const max = values.reduce((most: number, value: number): number => Math.max(most, value), -Infinity);
  // JSON has no word for the range of a solution that is not finite.
  return Number.isFinite(max - min) ? { values, min, max } : undefined;
}

function packSolution(result: AnyResult, { min, max }: ElementValues): PackedSolution {
  const dimension = dimensionOf(result.mesh);
  const places: Record<Excess["kind"], number[]> = { overshoot: [], undershoot: [] };
  for (const { at, kind } of findExcesses<AnyPosition>(result)) places[kind].push(...at);
  const packThinned = (points: readonly number[]): Packed => {
    const stride = Math.ceil(points.length / dimension / EXCESS_LIMIT);
    return pack(
      Float64Array.from(points.filter((_: number, at: number): boolean => Math.floor(at / dimension) % stride === 0)),
    );
  };
  return { min, max, overshoots: packThinned(places.overshoot), undershoots: packThinned(places.undershoot) };
}

export function pageDataOf(result: AnyResult, vectorLimit: number): PageData {
  const { condition, tolerance } = result.analysis;
  const conditions = Object.keys(result.analysis.conditions);
  const solution = elementValuesOf(result);
  const basics = { condition, conditions, tolerance, solution: solution && packSolution(result, solution) };
  const packStages = <Kind extends AnyMesh, Out>(
    stages: readonly StagedMesh<Kind>[],
    packStage: (
      staged: StagedMesh<Kind>,
      conditions: readonly string[],
      limit: number,
      solution?: ElementValues,
    ) => Out,
  ): Out[] =>
    stages
      .toReversed()
      .map(
        (staged: StagedMesh<Kind>): Out =>
          packStage(staged, conditions, vectorLimit, staged.stage === "after" ? solution : undefined),
      );
  return isVolumeResult(result)
    ? { ...basics, dimension: 3, meshes: packStages(stagesOf<VolumeMesh>(result), packVolume) }
    : { ...basics, dimension: 2, meshes: packStages(stagesOf<Mesh>(result), packMesh) };
}

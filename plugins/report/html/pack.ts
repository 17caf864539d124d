import { zlibSync } from "fflate";
import {
  type AnyMesh,
  type AnyPosition,
  type AnyResult,
  dimensionOf,
  type Excess,
  elementCount,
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
import { FAULT_COLOURS, type FaultColours } from "../colours.ts";
import { type StagedMesh, stagesOf } from "../stages.ts";
import { extentOf } from "../volume/camera.ts";
import { excerptOf } from "../volume/excerpt.ts";
import { type ElementValues, paintBackdrops } from "./backdrop.ts";
import {
  boxOf,
  LISTED_REGIONS,
  type Packed,
  type PackedCells,
  type PackedMesh,
  type PackedSolution,
  type PackedVolume,
  type PageData,
} from "./data.ts";
import { spreadWorst, worstOf } from "./selection.ts";

/** Characters for the meshes. With the marks, the script and the text, the page then stays under 5 MB. */
const MESH_BUDGET = 4_300_000;
/** Beyond these numbers of elements, by dimension, a whole mesh would not fit or would turn too slowly. */
export const WHOLE_LIMITS = { 2: 100_000, 3: 40_000 };
/** The most triangles on the surface of a volume that is not kept whole. */
const SKIN_LIMIT = 30_000;
const LEAST_DETAIL = 0.01;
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

function everyElement({ regions }: AnyMesh): Int32Array {
  return regions.labelOf.map((_: number, element: number): number => element);
}

interface Legend {
  readonly regionNames: string[];
  readonly regionOf: Int32Array;
}

/** Each label's place among those that have elements. Others would take up colours and room in the legend. */
function regionsOf({ regions: { labels, labelOf } }: AnyMesh, chosen: Int32Array): Legend {
  const ascending = (some: Int32Array): Int32Array => Int32Array.from(new Set(some)).sort();
  const used = ascending(labelOf);
  const ofChosen = ascending(chosen.map((element: number): number => labelOf[element]));
  // One more than is listed tells the legend that there are more.
  const named = new Set([...used.subarray(0, LISTED_REGIONS + 1), ...ofChosen]);
  const regionOf = new Int32Array(labels.length);
  for (const [region, label] of [...new Set([...named, ...used])].entries()) regionOf[label] = region;
  return { regionNames: Array.from(named, (label: number): string => labelName(labels[label])), regionOf };
}

/** How one mesh is packed. */
interface Packing {
  readonly conditions: readonly string[];
  readonly faults: FaultColours;
  readonly solution?: ElementValues;
  /** For a partial mesh: its worst elements, and the share of the pixels or of the surface's triangles to keep. */
  readonly part?: { readonly worst: Int32Array; readonly detail: number };
}

/** A condition without margins gets an empty array. */
function packCells(
  { stage, assessed: { mesh, margins, analysis } }: StagedMesh,
  chosen: Int32Array,
  { regionNames, regionOf }: Legend,
  { conditions, solution, part }: Packing,
): PackedCells {
  const single = (margin: number): number => singleMargin(margin, analysis.tolerance);
  const packed = conditions.map(
    (id: string): Packed => pack(new Float32Array(id in margins ? gather(margins[id], chosen).map(single) : [])),
  );
  const distinct = [...new Set(packed)];
  return {
    stage,
    isPartial: part !== undefined,
    violations: analysis.violations,
    regionNames,
    regions: pack(chosen.map((element: number): number => regionOf[mesh.regions.labelOf[element]])),
    ids: pack(Float64Array.from(chosen, (element: number): number => elementId(mesh, element))),
    margins: distinct,
    marginsOf: packed.map((one: Packed): number => distinct.indexOf(one)),
    values: solution && pack(gather(solution.values, chosen)),
  };
}

function packMesh(staged: StagedMesh<Mesh>, packing: Packing): PackedMesh {
  const { mesh, tensors } = staged.assessed;
  const { part } = packing;
  const chosen = part?.worst ?? everyElement(mesh);
  const corners = Int32Array.from(gather(mesh.triangles, chosen, 3));
  const legend = regionsOf(mesh, chosen);
  return {
    ...packCells(staged, chosen, legend, packing),
    box: boxOf(mesh.coords),
    coords: pack(part ? gather(mesh.coords, corners, 2) : mesh.coords),
    triangles: pack(part ? corners.map((_: number, corner: number): number => corner) : corners),
    tensors: pack(gather(tensors, chosen, 3)),
    backdrops: part && paintBackdrops(staged.assessed, legend.regionOf, { ...packing, detail: part.detail }),
  };
}

function packVolume(staged: StagedMesh<VolumeMesh>, packing: Packing): PackedVolume {
  const { mesh, analysis, margins: all, tensors } = staged.assessed;
  const { part } = packing;
  const { coords, tetrahedra, skin, elements } = part
    ? excerptOf(mesh, part.worst, part.detail * SKIN_LIMIT)
    : { ...mesh, skin: new Int32Array(0), elements: everyElement(mesh) };
  const margins = part ? { [analysis.condition]: all[analysis.condition] } : all;
  const assessed = { mesh, analysis, margins, tensors };
  return {
    ...packCells({ ...staged, assessed }, elements, regionsOf(mesh, elements), packing),
    box: extentOf(mesh.coords),
    coords: pack(coords),
    tetrahedra: pack(tetrahedra),
    skin: pack(skin),
  };
}

/** The final mesh first. Each is whole if that leaves the next a third of the budget, and otherwise as detailed as fits. */
function packStages<Kind extends AnyMesh, Out>(
  stages: readonly StagedMesh<Kind>[],
  packStage: (staged: StagedMesh<Kind>, packing: Packing) => Out,
  { solution, ...common }: Packing,
): Out[] {
  let left = MESH_BUDGET;
  return stages.toReversed().map((staged: StagedMesh<Kind>, place: number): Out => {
    const budget = left - (place < stages.length - 1 ? MESH_BUDGET / 3 : 0);
    const packing = { ...common, solution: staged.stage === "after" ? solution : undefined };
    const sized = (part?: Packing["part"]): { packed: Out; size: number } => {
      const packed = packStage(staged, { ...packing, part });
      return { packed, size: JSON.stringify(packed).length };
    };
    const { mesh } = staged.assessed;
    let best = elementCount(mesh) <= WHOLE_LIMITS[dimensionOf(mesh)] ? sized() : undefined;
    if (best === undefined || best.size > budget) {
      const worst = worstOf(staged.assessed);
      let detail = 1;
      best = sized({ worst, detail });
      while (best.size > budget && detail > LEAST_DETAIL) {
        // The size falls more slowly than the detail.
        detail = Math.max(0.8 * detail * (budget / best.size) ** 2, LEAST_DETAIL);
        best = sized({ worst, detail });
      }
    }
    left -= best.size;
    return best.packed;
  });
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
    const coordinateOf = (place: number, axis: number): number => points[dimension * place + axis];
    return pack(gather(points, spreadWorst(points.length / dimension, dimension, coordinateOf), dimension));
  };
  return { min, max, overshoots: packThinned(places.overshoot), undershoots: packThinned(places.undershoot) };
}

export function pageDataOf(result: AnyResult): PageData {
  const { verdict } = result;
  const { condition, tolerance } = result.analysis;
  const conditions = Object.keys(result.analysis.conditions);
  const solution = elementValuesOf(result);
  const basics = { verdict, condition, conditions, tolerance, solution: solution && packSolution(result, solution) };
  const packing = { conditions, faults: FAULT_COLOURS[verdict], solution };
  return isVolumeResult(result)
    ? { ...basics, dimension: 3, meshes: packStages(stagesOf<VolumeMesh>(result), packVolume, packing) }
    : { ...basics, dimension: 2, meshes: packStages(stagesOf<Mesh>(result), packMesh, packing) };
}

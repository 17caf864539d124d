import { centroid, gather } from "../../../shared/arrays.ts";
import { type Colour, type FaultColours, marginColour, regionColour, solutionColour } from "../../colours.ts";
import type { Stage } from "../../stages.ts";
import type { Bounds, Colouring, Packed, PackedCells, PackedMesh, PackedSolution, PageData } from "../data.ts";

/** What meshes of both dimensions have, unpacked. */
export interface Cells {
  readonly stage: Stage;
  readonly isPartial: boolean;
  /** How many of the entries of the arrays are whole elements. They come first. */
  readonly elements: number;
  /** In the whole mesh, under the verdict's condition. */
  readonly violations: number;
  readonly regionNames: readonly string[];
  readonly regions: Int32Array;
  readonly ids: Float64Array;
  readonly margins: readonly Float32Array[];
  readonly solution?: Solution;
}

/** A mesh in the plane. */
export interface Scene extends Cells {
  readonly box: Bounds;
  readonly coords: Float64Array;
  readonly triangles: Int32Array;
  readonly tensors: Float64Array;
  readonly backdrops?: ReadonlyMap<string, HTMLImageElement>;
}

export interface Solution {
  readonly values: Float64Array;
  readonly min: number;
  readonly max: number;
  readonly overshoots: Float64Array;
  readonly undershoots: Float64Array;
}

/** What is shown, and how. */
export interface Look<Shown extends Cells = Scene> {
  readonly scene: Shown;
  readonly colouring: Colouring;
  /** The position of the chosen condition. */
  readonly condition: number;
  readonly tolerance: number;
  readonly faults: FaultColours;
  readonly showsMarks: boolean;
  readonly showsTensor: boolean;
}

export const NO_ELEMENT = -1;

export function colourOf({ scene, colouring, condition, tolerance, faults }: Look<Cells>, element: number): Colour {
  const { solution, isPartial, elements } = scene;
  // The elements of a partial mesh are there for their violations, whatever the colouring.
  if (colouring === "margin" || (isPartial && element < elements))
    return marginColour(scene.margins[condition][element], tolerance, faults.ramp);
  if (colouring === "solution" && solution) return solutionColour(solution.values[element], solution.min, solution.max);
  return regionColour(scene.regions[element]);
}

export function unpack(packed: Packed): Promise<ArrayBuffer> {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).arrayBuffer();
}

async function unpackSolution(values: Packed, solution: PackedSolution): Promise<Solution> {
  return {
    ...solution,
    values: new Float64Array(await unpack(values)),
    overshoots: new Float64Array(await unpack(solution.overshoots)),
    undershoots: new Float64Array(await unpack(solution.undershoots)),
  };
}

async function loadBackdrop([colouring, url]: [string, string]): Promise<[string, HTMLImageElement]> {
  const image = new Image();
  image.src = url;
  await image.decode();
  return [colouring, image];
}

export async function unpackCells(mesh: PackedCells, { solution }: PageData): Promise<Cells> {
  const margins = await Promise.all(mesh.margins.map(unpack));
  const ids = new Float64Array(await unpack(mesh.ids));
  return {
    stage: mesh.stage,
    isPartial: mesh.isPartial,
    elements: ids.length,
    violations: mesh.violations,
    regionNames: mesh.regionNames,
    regions: new Int32Array(await unpack(mesh.regions)),
    ids,
    margins: mesh.marginsOf.map((place: number): Float32Array => new Float32Array(margins[place])),
    solution: solution && mesh.values ? await unpackSolution(mesh.values, solution) : undefined,
  };
}

export async function unpackScene(mesh: PackedMesh, data: PageData): Promise<Scene> {
  return {
    ...(await unpackCells(mesh, data)),
    box: mesh.box,
    coords: new Float64Array(await unpack(mesh.coords)),
    triangles: new Int32Array(await unpack(mesh.triangles)),
    tensors: new Float64Array(await unpack(mesh.tensors)),
    backdrops: mesh.backdrops && new Map(await Promise.all(Object.entries(mesh.backdrops).map(loadBackdrop))),
  };
}

/** x and y of an element's three corners. */
export function cornersOf({ coords, triangles }: Scene, element: number): number[] {
  return [...gather(coords, triangles.subarray(3 * element, 3 * element + 3), 2)];
}

/** The element with the nearest centroid. */
export function elementNear({ coords, triangles }: Scene, x: number, y: number): number {
  let nearest = NO_ELEMENT;
  let least = Number.POSITIVE_INFINITY;
  for (let element = 0; 3 * element < triangles.length; element++) {
    const dx = centroid(coords, triangles, element, 0) - x;
    const dy = centroid(coords, triangles, element, 1) - y;
    if (dx * dx + dy * dy >= least) continue;
    least = dx * dx + dy * dy;
    nearest = element;
  }
  return nearest;
}

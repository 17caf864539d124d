import { centroid, gather } from "../../../shared/arrays.ts";
import type { Bounds, Colouring, Packed, PackedMesh, PackedSolution, PageData, Stage } from "../data.ts";

/** One mesh, unpacked. */
export interface Scene {
  readonly stage: Stage;
  readonly box: Bounds;
  readonly regionNames: readonly string[];
  readonly coords: Float64Array;
  readonly triangles: Int32Array;
  readonly regions: Int32Array;
  readonly ids: Float64Array;
  readonly tensors: Float64Array;
  readonly margins: readonly Float32Array[];
  readonly solution?: Solution;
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
export interface Look {
  readonly scene: Scene;
  readonly colouring: Colouring;
  /** The position of the chosen condition. */
  readonly condition: number;
  readonly tolerance: number;
  readonly showsMarks: boolean;
  readonly showsTensor: boolean;
}

export const NO_ELEMENT = -1;

function unpack(packed: Packed): Promise<ArrayBuffer> {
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

export async function unpackScene(mesh: PackedMesh, { solution }: PageData): Promise<Scene> {
  const margins = await Promise.all(mesh.margins.map(unpack));
  return {
    stage: mesh.stage,
    box: mesh.box,
    regionNames: mesh.regionNames,
    coords: new Float64Array(await unpack(mesh.coords)),
    triangles: new Int32Array(await unpack(mesh.triangles)),
    regions: new Int32Array(await unpack(mesh.regions)),
    ids: new Float64Array(await unpack(mesh.ids)),
    tensors: new Float64Array(await unpack(mesh.tensors)),
    margins: margins.map((buffer: ArrayBuffer): Float32Array => new Float32Array(buffer)),
    solution: solution && mesh.values ? await unpackSolution(mesh.values, solution) : undefined,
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

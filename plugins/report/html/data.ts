// What the reporter hands to the page's script, as JSON.

import type { Stage } from "../stages.ts";
import type { Extent } from "../volume/camera.ts";

/** The bytes of a typed array, deflated in the zlib format, in base 64. */
export type Packed = string;

/** How many the legend names. */
export const LISTED_REGIONS = 21;

export type Colouring = "margin" | "region" | "solution";

export interface Bounds {
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
  readonly top: number;
}

/** What meshes of both dimensions have. */
export interface PackedCells {
  readonly stage: Stage;
  /** Whether the mesh is too large for the page, so that the arrays hold only some of its elements. */
  readonly isPartial: boolean;
  /** In the whole mesh, under the verdict's condition. */
  readonly violations: number;
  /** Those of the legend, and of the elements that the arrays hold. */
  readonly regionNames: readonly string[];
  /** Int32, into `regionNames`. */
  readonly regions: Packed;
  /** Float64. */
  readonly ids: Packed;
  /** Float32, each distinct array once. That of a condition which is left out is empty. */
  readonly margins: readonly Packed[];
  /** Into `margins`, in the order of `PageData.conditions`. */
  readonly marginsOf: readonly number[];
  /** Float64: the solution on each element. */
  readonly values?: Packed;
}

export interface PackedMesh extends PackedCells {
  readonly box: Bounds;
  /** Float64. */
  readonly coords: Packed;
  /** Int32. */
  readonly triangles: Packed;
  /** Float64: xx, xy, yy of each element's mean tensor. */
  readonly tensors: Packed;
  /** For a partial mesh, pictures of `box` as data URLs. */
  readonly backdrops?: Partial<Record<Colouring, string>>;
}

/** The arrays of `PackedCells` go by the tetrahedra, and then by the triangles of the skin. */
export interface PackedVolume extends PackedCells {
  readonly box: Extent;
  /** Float64. */
  readonly coords: Packed;
  /** Int32. */
  readonly tetrahedra: Packed;
  /** Int32: the surface of a partial mesh. */
  readonly skin: Packed;
}

export interface PackedSolution {
  readonly min: number;
  readonly max: number;
  /** Float64: the coordinates of the values above the upper bound, the worst first. */
  readonly overshoots: Packed;
  readonly undershoots: Packed;
}

export type PageData = PageBasics &
  (
    | { readonly dimension: 2; readonly meshes: readonly PackedMesh[] }
    | { readonly dimension: 3; readonly meshes: readonly PackedVolume[] }
  );

/** Among the meshes that go with it, the final one comes first. */
interface PageBasics {
  readonly verdict: "pass" | "fail";
  /** The one that the verdict goes by. */
  readonly condition: string;
  readonly conditions: readonly string[];
  readonly tolerance: number;
  readonly solution?: PackedSolution;
}

export function boxOf(coords: ArrayLike<number>): Bounds {
  let [left, bottom, right, top] = [coords[0], coords[1], coords[0], coords[1]];
  for (let index = 2; index < coords.length; index += 2) {
    left = Math.min(left, coords[index]);
    right = Math.max(right, coords[index]);
    bottom = Math.min(bottom, coords[index + 1]);
    top = Math.max(top, coords[index + 1]);
  }
  return { left, bottom, right, top };
}

// What the reporter hands to the page's script, as JSON.

/** The bytes of a typed array, deflated in the zlib format, in base 64. */
export type Packed = string;

export type Stage = "after" | "before";
export type Colouring = "margin" | "region" | "solution";

export interface Bounds {
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
  readonly top: number;
}

export interface PackedMesh {
  readonly stage: Stage;
  readonly box: Bounds;
  readonly regionNames: readonly string[];
  /** Float64. */
  readonly coords: Packed;
  /** Int32. */
  readonly triangles: Packed;
  /** Int32, into `regionNames`. */
  readonly regions: Packed;
  /** Float64. */
  readonly ids: Packed;
  /** Float64: xx, xy, yy of each element's mean tensor. */
  readonly tensors: Packed;
  /** Float32, in the order of `PageData.conditions`. */
  readonly margins: readonly Packed[];
  /** Float64: the solution on each element. */
  readonly values?: Packed;
  /** For a huge mesh, pictures of `box` as data URLs. The arrays then hold only its worst elements. */
  readonly backdrops?: Partial<Record<Colouring, string>>;
}

export interface PackedSolution {
  readonly min: number;
  readonly max: number;
  /** Float64: x and y of the values above the upper bound, the worst first. */
  readonly overshoots: Packed;
  readonly undershoots: Packed;
}

export interface PageData {
  /** The one that the verdict goes by. */
  readonly condition: string;
  readonly conditions: readonly string[];
  readonly tolerance: number;
  /** The final mesh comes first. */
  readonly meshes: readonly PackedMesh[];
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

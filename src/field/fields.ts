import type { AnyMesh } from "../mesh/mesh.ts";

/** A scalar function of position. `region` indexes the mesh's `regions.labels`, and `z` is given in a volume. */
export type ScalarField = (x: number, y: number, region: number, z?: number) => number;

/** How A varies on one element: the quantities in the paper's thm:general. */
export interface Variation {
  /** The Lipschitz constant L in the spectral norm. Infinite if there is no bound, as across a jump. */
  lipschitz: number;
  /** The least eigenvalue of A anywhere on the element. */
  smallestEigenvalue: number;
}

/** How far a `Variation` can be trusted: a "bound" errs only on the safe side, and an "estimate" comes from samples. */
export type Certainty = "exact" | "bound" | "estimate";

interface SampledTensor {
  readonly certainty: Certainty;
  /**
   * Writes xx, xy, yy to `out` for the first `count` of the interleaved `points`. Allocates nothing. Throws an
   * "invalid-tensor" error that names the point if A is not finite and positive definite there.
   */
  sample(points: Float64Array, count: number, out: Float64Array): void;
  /** Fills `out` for the triangle whose three interleaved `corners` are given. */
  variation(corners: Float64Array, out: Variation): void;
}

/** A tensor that is a function of position, whatever the mesh. */
export interface PointTensor extends SampledTensor {
  /** "constant": the same everywhere in the region. "varying": anything else. */
  readonly kind: "constant" | "varying";
}

/** A tensor from data, which each mesh holds in its own way. Its values are written as xx, xy, yy for each corner. */
export interface MeshTensor extends SampledTensor {
  /** "cell": one tensor a triangle, constant on it. "nodal": one a corner, and linear between them. */
  readonly kind: "cell" | "nodal";
  /** The values that an element holds. False if the data is not stored on this mesh. */
  storedOn(mesh: AnyMesh, element: number, out: Float64Array): boolean;
  /** The width of the data's own triangle at a point. Nothing finer is known there. */
  spacingAt(x: number, y: number, z?: number): number;
  /** The values that a triangle with these corners would be given. */
  sampledOn(corners: Float64Array, out: Float64Array): void;
}

/** The diffusion tensor A on one region. In a volume it takes 3 coordinates and 4 corners, and writes xx, yy, zz, xy, yz, xz. */
export type RegionTensor = PointTensor | MeshTensor;

export function isFromData(tensor: RegionTensor): tensor is MeshTensor {
  return tensor.kind === "cell" || tensor.kind === "nodal";
}

/** The diffusion tensor, by index into the mesh's `regions.labels`. */
export type TensorField = readonly RegionTensor[];

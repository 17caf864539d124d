/** A scalar function of position. `region` indexes the mesh's `regions.labels`. */
export type ScalarField = (x: number, y: number, region: number) => number;

/** How A varies on one element: the quantities in the paper's thm:general. */
export interface Variation {
  /** The Lipschitz constant L in the spectral norm. */
  lipschitz: number;
  /** The least eigenvalue of A anywhere on the element. */
  smallestEigenvalue: number;
}

/** The diffusion tensor A on one region. */
export interface RegionTensor {
  /** "constant": the same everywhere in the region. "varying": anything else. */
  readonly kind: "constant" | "varying";
  /** How far `variation` can be trusted. */
  readonly certainty: "exact" | "estimate";
  /**
   * Writes xx, xy, yy to `out` for the first `count` of the interleaved `points`. Allocates nothing. Throws an
   * "invalid-tensor" error that names the point if A is not finite and positive definite there.
   */
  sample(points: Float64Array, count: number, out: Float64Array): void;
  /** Fills `out` for the triangle whose three interleaved `corners` are given. */
  variation(corners: Float64Array, out: Variation): void;
}

/** The diffusion tensor, by index into the mesh's `regions.labels`. */
export type TensorField = readonly RegionTensor[];

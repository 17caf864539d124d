import type { Variation } from "./fields.ts";

/**
 * One tetrahedron K with the averages of A over it; d = x - centroid. A tensor is xx, yy, zz, xy, yz, xz. The object is
 * reused for the next tetrahedron, so copy what you want to keep.
 */
export interface VolumeElement {
  /** The corners' x, y and z. */
  readonly corners: Float64Array;
  /** |f_i| n_i: the area times the outward normal of the face opposite each corner. */
  readonly normals: Float64Array;
  readonly region: number;
  readonly volume: number;
  /** A_K = avg(A). */
  readonly mean: Float64Array;
  /** m = avg(A d): exactly zero where A is constant on K. */
  readonly moment: Float64Array;
  /** q = avg(d' A d). */
  readonly weightedSpread: number;
  /** s = avg(d' d). */
  readonly spread: number;
  /** h, the longest edge. */
  diameter(): number;
  /**
   * The cosine of the dihedral angle between the faces 01, 02, 03, 12, 13 and 23 in the metric of the inverse of A_K, and
   * then the smallest. Computed on first use.
   */
  cosines(): Float64Array;
  /** L and lambda_min, computed on first use. */
  variation(): Readonly<Variation>;
}

import type { Interpolant } from "./interpolant.ts";

/**
 * What repair must keep. A patch is a connected piece of the boundary, of an interface or of a labelled surface, with
 * one label and no edge in it. A ridge is a chain of edges between patches, or of a labelled line. Both are flat, unless
 * `--smooth-angle` joins flat ones into a curved one.
 */
export interface Feature {
  readonly isPatch: boolean;
  /** An index into the labels of the mesh's faces or lines, or `NONE`. */
  readonly label: number;
  /** Whether the problem declares Dirichlet data on it. */
  readonly isExempt: boolean;
  /** Whether it must stay exactly as it is. */
  readonly isLocked: boolean;
  /** The unit normal of a flat patch, or the unit tangent of a straight ridge. */
  readonly direction: Float64Array;
  /** For a curved one. */
  readonly interpolant?: Interpolant;
  /** For a patch, the regions on its two sides; the second is `NONE` on the boundary. */
  readonly sides?: readonly [number, number];
  /** For a ridge, whether the surface bends there so little that it may stand for a smooth one. */
  readonly isGentle?: boolean;
}

import type { ScalarField, TensorField } from "../field/fields.ts";

export interface BoundaryCondition {
  /** A flux is an inflow per unit length, or in a volume per unit area. */
  readonly kind: "dirichlet" | "flux";
  readonly value: ScalarField;
  /** Whether the problem says nothing of this boundary, so that the value 0 is only assumed. */
  readonly isImplied?: boolean;
}

/** The equation -div(A grad u) = f and its boundary data, bound to the label tables of one mesh and its remeshings. */
export interface Model {
  readonly diffusion: TensorField;
  readonly source: ScalarField;
  /** By index into the labels of the mesh's `lines`, or in a volume of its `faces`. */
  readonly boundary: readonly BoundaryCondition[];
  /** For boundary edges that are not among the mesh's `lines`. */
  readonly defaultBoundary: BoundaryCondition;
}

/** How fine a generated mesh should be: about so many elements, or the edge of an equilateral one of the wanted area. */
export type Resolution = { readonly elements: number } | { readonly size: ScalarField };

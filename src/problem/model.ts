import type { ScalarField, TensorField } from "../field/fields.ts";

export interface BoundaryCondition {
  /** A flux is an inflow per unit length, or in a volume per unit area. */
  readonly kind: "dirichlet" | "flux";
  readonly value: ScalarField;
  /** Whether the problem says nothing of this boundary, so that the value 0 is only assumed. */
  readonly isImplied?: boolean;
}

/** Writes the two or three components at a point to `out`. */
export type VectorField = (out: Float64Array, x: number, y: number, region: number, z?: number) => void;

/** The theta method: (M / step + theta L) u_new = (M / step - (1 - theta) L) u_old + f. */
export interface TimeStepping {
  /** Without it, only the range of safe steps is asked for, and the operator is the steady one. */
  readonly step?: number;
  readonly theta: number;
  readonly steps: number;
  readonly initial: ScalarField;
}

/** What s u_t - div(A grad u) + b . grad u + c u = f has beyond diffusion. */
export interface Transport {
  readonly velocity?: VectorField;
  readonly reaction?: ScalarField;
  readonly storage: ScalarField;
  /** Whether the matrices of storage and reaction are replaced by their row sums. */
  readonly isLumped: boolean;
  readonly time?: TimeStepping;
}

/** The equation -div(A grad u) = f and its boundary data, bound to the label tables of one mesh and its remeshings. */
export interface Model {
  readonly diffusion: TensorField;
  readonly source: ScalarField;
  /** Absent for steady diffusion alone. */
  readonly transport?: Transport;
  /** By index into the labels of the mesh's `lines`, or in a volume of its `faces`. */
  readonly boundary: readonly BoundaryCondition[];
  /** For boundary edges that are not among the mesh's `lines`. */
  readonly defaultBoundary: BoundaryCondition;
}

/** How fine a generated mesh should be: about so many elements, or the edge of an equilateral one of the wanted area. */
export type Resolution = { readonly elements: number } | { readonly size: ScalarField };

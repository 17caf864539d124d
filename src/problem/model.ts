import type { ScalarField, TensorField } from "../field/fields.ts";

export interface BoundaryCondition {
  /** A flux is an inflow per unit length, or in a volume per unit area. */
  readonly kind: "dirichlet" | "flux";
  readonly value: ScalarField;
  /** Whether the problem says nothing of this boundary, so that the value 0 is only assumed. */
  readonly isImplied?: boolean;
}

/** By index into a table of labels. */
export type ByLabel = readonly (BoundaryCondition | undefined)[];

/** Data that is not on edges or faces of the boundary. Where two fixed values meet, the thinner thing's holds. */
export interface InnerData {
  /** On the `lines` of a plane mesh or the `faces` of a volume. None of these labels is on the boundary. */
  readonly facets: ByLabel;
  /** On the `lines` of a volume. A flux is per unit length. */
  readonly lines: ByLabel;
  /** A flux is each point's total inflow. */
  readonly points: ByLabel;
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
  /** Absent if only the boundary has data. */
  readonly inner?: InnerData;
}

/** The model's conditions, on the boundary and inside, each changed in the same way. */
export function mapConditions(
  { boundary, defaultBoundary, inner }: Model,
  change: (condition: BoundaryCondition) => BoundaryCondition,
): Pick<Model, "boundary" | "defaultBoundary" | "inner"> {
  const changed = (conditions: ByLabel): ByLabel =>
    conditions.map((condition?: BoundaryCondition): BoundaryCondition | undefined => condition && change(condition));
  return {
    boundary: boundary.map(change),
    defaultBoundary: change(defaultBoundary),
    inner: inner && { facets: changed(inner.facets), lines: changed(inner.lines), points: changed(inner.points) },
  };
}

/** How fine a generated mesh should be: about so many elements, or the edge of an equilateral one of the wanted area. */
export type Resolution = { readonly elements: number } | { readonly size: ScalarField };

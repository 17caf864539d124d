import type { Place } from "../base/errors.ts";
import type { PointFunction } from "../math/formula/term.ts";
import type { RawField } from "../mesh/build/raw.ts";
import type { Mesh } from "../mesh/mesh.ts";

/** A number, an expression in x, y and (in a volume) z such as `"1 + x^2"`, or a function of them. */
export type Formula = number | string | PointFunction;

/** Gives A at a point: a number if it is isotropic, otherwise xx, xy, yy, or in a volume xx, yy, zz, xy, yz, xz. */
export type TensorFunction = PointFunction<number | ArrayLike<number> | TensorValue>;

type TensorValue =
  | { readonly xx: number; readonly xy: number; readonly yy: number }
  | (TensorComponents<number> & { readonly zz: number });

export interface TensorComponents<Value = Formula> {
  readonly xx: Value;
  /** Default 0. */
  readonly xy?: Value;
  readonly yy: Value;
  /** Only in a volume. Default 0. */
  readonly xz?: Value;
  /** Only in a volume. Default 0. */
  readonly yz?: Value;
  /** Required in a volume, and only there. */
  readonly zz?: Value;
}

export interface PrincipalValues {
  /** The diffusivity along `angle` or `direction`. */
  readonly k1: Formula;
  /** The diffusivity across it. */
  readonly k2: Formula;
  /** In radians, counter-clockwise from the x axis in the xy plane. Default 0. */
  readonly angle?: Formula;
  /** Instead of `angle`: a vector's components, or the name of a vector field. Its length and sign do not matter. */
  readonly direction?: readonly Formula[] | string;
}

/** Dispersivity times speed, plus `molecular`, along and across the flow. */
export interface Dispersion {
  /** Without any of the three, the flow is the problem's `velocity`. */
  readonly vx?: Formula;
  readonly vy?: Formula;
  /** Required in a volume, and only there. */
  readonly vz?: Formula;
  readonly longitudinal: Formula;
  readonly transverse: Formula;
  /** Default 0. */
  readonly molecular?: Formula;
}

/** Nodal or cell values. */
export interface TensorData {
  /** The field's name. It may be left out if there is only one field, or only one tensor. */
  readonly field?: string;
  /** Another mesh, values for the mesh's nodes or triangles, or scattered samples. Default: the mesh itself. */
  readonly file?: string;
  /** The values are those of the inverse of A; a single one is a size h, with A = h^2. */
  readonly metric?: boolean;
  /** The components as they are listed, such as "xx yy xy". */
  readonly order?: string;
}

export type Diffusion = number | string | TensorFunction | TensorComponents | PrincipalValues | Dispersion | TensorData;

/** A nodal or cell field of numbers or vectors. */
export type FieldData = Pick<TensorData, "field" | "file">;

export type Coefficient = Formula | FieldData;

export interface VelocityComponents {
  readonly vx: Formula;
  readonly vy: Formula;
  /** Required in a volume, and only there. */
  readonly vz?: Formula;
}

export type Velocity = VelocityComponents | FieldData;

/** Steps of the theta method. */
export interface Time {
  /** Without it, only the range of safe steps is reported. */
  readonly step?: number;
  /** Above 0 and at most 1. Default 1, implicit Euler; 0.5 is Crank-Nicolson. */
  readonly theta?: number;
  /** How many steps the solve takes. Default 1. */
  readonly steps?: number;
  /** Default 0. */
  readonly initial?: Coefficient | PerRegion<Coefficient>;
}

/** Values by region name, region tag or `default`. */
export interface PerRegion<Value> {
  readonly regions: Readonly<Record<string, Value>>;
}

/** A Dirichlet value, or an inflow per unit length, or on a face per unit area, or the total inflow at a point. */
export type BoundaryData = Formula | { readonly flux: Formula } | { readonly rate: Formula };

/** A list of [x, y]. */
export type Points = readonly (readonly number[])[];

/** A GeoJSON file or a shapefile among those of a domain. */
export interface DomainLayer {
  readonly file: string;
  /** Which shapefile of a zip archive. */
  readonly layer?: string;
  /** The property that names its features. */
  readonly name?: string;
  /** What its polygons are. Default: the domain for the first file that has any, and regions for later ones. */
  readonly as?: "domain" | "regions";
}

/** A polygon, or a circle as the x and y of its centre and its radius. */
export type Ring = Points | { readonly circle: readonly number[] };

/** Takes exactly one of `rectangle`, `polygon`, `circle` and `file`. */
export interface Domain {
  /** x0, y0, x1, y1 */
  readonly rectangle?: readonly number[];
  readonly polygon?: Points;
  /** x, y, radius */
  readonly circle?: readonly number[];
  readonly file?: string | readonly (string | DomainLayer)[];
  /** The property that names the features, in each layer that has it and no `name` of its own. */
  readonly name?: string;
  /** Projects the layers: "auto", "utm", the EPSG code of a UTM zone, or a PROJ string. */
  readonly project?: string;
  readonly holes?: readonly Ring[];
  readonly regions?: Readonly<Record<string, Ring>>;
  readonly lines?: readonly Points[];
  readonly points?: Points;
  /** Joins features that are this close. Default: the rounding error of the coordinates; 0 joins none. */
  readonly snap?: number;
}

/** One of the paper's grids, with `cells` by `cells` cells on `domain.rectangle`. */
export interface Grid {
  readonly grid: "mesh45" | "mesh135" | "mesh90";
  readonly cells: number;
}

/** Interleaved coordinates and three vertex indices a triangle, as in a Delaunator instance. */
export interface FlatMesh {
  readonly coords: ArrayLike<number>;
  readonly triangles: ArrayLike<number>;
  readonly fields?: readonly RawField[];
}

/** The equation s u_t - div(A grad u) + b . grad u + c u = f, its domain, and what is asked of the mesh. */
export interface Problem {
  /** Named formulas; each may use those before it. */
  readonly let?: Readonly<Record<string, Formula>>;
  readonly domain?: Domain;
  readonly mesh?: string | Grid | FlatMesh | Mesh;
  /** A. Default 1. */
  readonly diffusion?: Diffusion | PerRegion<Diffusion>;
  /** b. Default none. */
  readonly velocity?: Velocity | PerRegion<Velocity>;
  /** c, at least 0. Default 0. */
  readonly reaction?: Coefficient | PerRegion<Coefficient>;
  /** s, positive. Default 1. */
  readonly storage?: Coefficient | PerRegion<Coefficient>;
  /** The matrices of storage and reaction: "consistent" (default), or "lumped" to their row sums. */
  readonly mass?: "consistent" | "lumped";
  readonly time?: Time;
  /** f. Default 0. */
  readonly source?: Formula | PerRegion<Formula>;
  /** A Dirichlet value, or data by boundary name, tag or `default`. Default 0. */
  readonly boundary?: Formula | Readonly<Record<string, BoundaryData>>;
  readonly scheme?: string;
  readonly condition?: string;
  /** About how many elements to generate. */
  readonly elements?: number;
  /** Instead of `elements`: the edge of an equilateral element of the wanted area. */
  readonly size?: Formula;
}

/** The keys and list indices that lead to a value, such as `["diffusion", "k1"]`. */
export type KeyPath = readonly (string | number)[];

/** Where a key stands in the user's input or, given `offset`, that character of its value. */
export type Locate = (path: KeyPath, offset?: number) => Place;

/** A problem whose keys, values and formulas have been checked. */
export interface CheckedProblem {
  readonly data: Problem;
  readonly locate: Locate;
}

/** Command-line flags, as typed. They take precedence over the problem. */
export interface Overrides {
  /** `K`, `XX,XY,YY`, `XX,XY,XZ,YY,YZ,ZZ`, `k1=...,k2=...,angle=...`, the same with `direction=...`, or `field=...,file=...` */
  readonly diffusion?: string;
  /** Each is `NAME=VALUE`. */
  readonly set?: readonly string[];
  readonly elements?: number;
  readonly scheme?: string;
  readonly condition?: string;
  readonly mesh?: string;
  readonly mass?: string;
  /** Takes the place of `time.step`. */
  readonly timeStep?: number;
  /** Takes the place of `domain.snap`. */
  readonly snap?: number;
  /** Takes the place of `domain.name`. */
  readonly nameBy?: string;
  /** Takes the place of `domain.project`. */
  readonly project?: string;
}

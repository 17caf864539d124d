import type { Certainty } from "../field/fields.ts";
import type { AnyMesh, AnyPosition, Mesh, Position, VolumeMesh, VolumePosition } from "../mesh/mesh.ts";
import type { Finding, TimeStep } from "./terms.ts";

/** How a set of elements fares under one condition. */
export interface ConditionStatistics {
  /** The number of violating elements. */
  readonly violations: number;
  /** Their share of the elements and of the area or the volume, from 0 to 1. */
  readonly elementShare: number;
  readonly areaShare: number;
  /** NaN (null in JSON) if an element has no margin, as one without area has none. */
  readonly worstMargin: number;
  /** Only for a condition that exempts Dirichlet rows: the number of elements that pass by that alone. */
  readonly exempted?: number;
}

export interface RegionStatistics {
  readonly name: string;
  readonly elements: number;
  readonly area: number;
  readonly conditions: Readonly<Record<string, ConditionStatistics>>;
}

export interface VolumeRegionStatistics extends Omit<RegionStatistics, "area"> {
  readonly volume: number;
}

/** All corner or dihedral angles in degrees, each measured in the metric of the inverse of its element's mean tensor. */
export interface AngleHistogram {
  readonly min: number;
  readonly max: number;
  readonly binWidth: number;
  /** Bin i counts the angles above i and up to i + 1 bin widths, so that a right angle is not among the obtuse. */
  readonly counts: readonly number[];
}

export interface WorstElement<At extends AnyPosition = Position> {
  /** The element's number in the user's file, or else its position counted from 1. */
  readonly id: number;
  /** The centroid. */
  readonly at: At;
  readonly region: string;
  readonly margin: number;
}

/** What the conditions say of one mesh. */
export interface Analysis<At extends AnyPosition = Position> {
  /** The condition that the verdict goes by. */
  readonly condition: string;
  /** The number of elements that violate it. */
  readonly violations: number;
  /** A margin passes at minus this. */
  readonly tolerance: number;
  readonly conditions: Readonly<Record<string, ConditionStatistics>>;
  /** The regions that hold an element. */
  readonly regions: readonly (At extends VolumePosition ? VolumeRegionStatistics : RegionStatistics)[];
  readonly angles: AngleHistogram;
  /** The elements with the smallest margins under `condition`, worst first, whether they violate it or not. */
  readonly worstElements: readonly WorstElement<At>[];
  /** Whether the tensor is known to be constant on each element. */
  readonly piecewiseConstant: boolean;
  /** Whether L and lambda_min are "exact", a "bound" on the safe side, or only an "estimate" from samples. */
  readonly lipschitz: Certainty;
  /** What the problem has beyond steady diffusion. Absent if nothing, as is `diagnosis`. */
  readonly terms?: readonly ("velocity" | "reaction" | "time")[];
  /** The safe steps, for a problem with `time`. */
  readonly timeStep?: TimeStep;
  /** Why the whole operator fails, term by term. Any entry fails the verdict, whichever the condition. */
  readonly diagnosis?: readonly Finding<At>[];
}

/** One margin an element, by condition id. */
export type Margins = Readonly<Record<string, Float64Array>>;

/** A mesh's statistics, and the margins that they come from. */
export interface Assessment<At extends AnyPosition = Position> {
  readonly analysis: Analysis<At>;
  readonly margins: Margins;
  /** The mean tensor on each element: xx, xy and yy, or in a volume xx, yy, zz, xy, yz and xz. */
  readonly tensors: Float64Array;
}

/** The type of a position in a mesh. */
export type PositionIn<Kind extends AnyMesh> = Kind extends VolumeMesh ? VolumePosition : Position;

export interface AssessedMesh<Kind extends AnyMesh = Mesh> extends Assessment<PositionIn<Kind>> {
  readonly mesh: Kind;
}

/** The mesh before repair. All of a generated one is computed when first read. */
export interface OriginalMesh<Kind extends AnyMesh = Mesh> extends AssessedMesh<Kind> {
  /** Whether the user gave it, or it was generated. */
  readonly isGiven: boolean;
}

import type { Certainty } from "../field/fields.ts";
import type { Mesh } from "../mesh/mesh.ts";

/** How a set of elements fares under one condition. */
export interface ConditionStatistics {
  /** The number of violating elements. */
  readonly violations: number;
  /** Their share of the elements and of the area, from 0 to 1. */
  readonly elementShare: number;
  readonly areaShare: number;
  /** NaN (null in JSON) if an element has no margin, as one without area has none. */
  readonly worstMargin: number;
}

export interface RegionStatistics {
  readonly name: string;
  readonly elements: number;
  readonly area: number;
  readonly conditions: Readonly<Record<string, ConditionStatistics>>;
}

/** All corner angles in degrees, each measured in the metric of the inverse of its element's mean tensor. */
export interface AngleHistogram {
  readonly min: number;
  readonly max: number;
  readonly binWidth: number;
  /** Bin i counts the angles above i and up to i + 1 bin widths, so that a right angle is not among the obtuse. */
  readonly counts: readonly number[];
}

export interface WorstElement {
  /** The element's number in the user's file, or else its position counted from 1. */
  readonly id: number;
  /** The centroid. */
  readonly at: readonly [number, number];
  readonly region: string;
  readonly margin: number;
}

/** What the conditions say of one mesh. */
export interface Analysis {
  /** The condition that the verdict goes by. */
  readonly condition: string;
  /** The number of elements that violate it. */
  readonly violations: number;
  /** A margin passes at minus this. */
  readonly tolerance: number;
  readonly conditions: Readonly<Record<string, ConditionStatistics>>;
  /** The regions that hold an element. */
  readonly regions: readonly RegionStatistics[];
  readonly angles: AngleHistogram;
  /** The elements with the smallest margins under `condition`, worst first, whether they violate it or not. */
  readonly worstElements: readonly WorstElement[];
  /** Whether the tensor is known to be constant on each element. */
  readonly piecewiseConstant: boolean;
  /** Whether L and lambda_min are "exact", a "bound" on the safe side, or only an "estimate" from samples. */
  readonly lipschitz: Certainty;
}

/** One margin an element, by condition id. */
export type Margins = Readonly<Record<string, Float64Array>>;

/** A mesh's statistics, and the margins that they come from. */
export interface Assessment {
  readonly analysis: Analysis;
  readonly margins: Margins;
  /** xx, xy and yy of the mean tensor on each element. */
  readonly tensors: Float64Array;
}

export interface AssessedMesh extends Assessment {
  readonly mesh: Mesh;
}

/** The mesh before repair. All of a generated one is computed when first read. */
export interface OriginalMesh extends AssessedMesh {
  /** Whether the user gave it, or it was generated. */
  readonly isGiven: boolean;
}

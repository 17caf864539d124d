import { describePoint, MonomeshError } from "../base/errors.ts";
import type { Element } from "../field/element.ts";
import { isBarelyNegative } from "../field/right-angle.ts";
import type { VolumeElement } from "../field/volume-element.ts";
import type { Tensor } from "../math/geometry/tensor.ts";
import type { Model, Transport } from "../problem/model.ts";
import type { ConditionInfo } from "../result/theorem.ts";

const FLAT_COSINE = -1 + 1e-12;

interface TermAware extends ConditionInfo {
  /** The same test of the whole operator, which has `withTerms` too. Without it, only diffusion is tested. */
  withTerms?(transport: Transport): Condition;
}

/** A test of one element. */
export interface ElementCondition extends TermAware {
  /** Free of units, of the order of 1, and negative exactly where the condition is violated. */
  margin(element: Element): number;
  /** The same for a tetrahedron. Without it, the condition is for triangles alone. */
  volumeMargin?(element: VolumeElement): number;
  /**
   * What brings an element back. "acute": making it acute in the metric. "refine": making it smaller.
   * Without this, repair follows the gradient of `margin`.
   */
  readonly cure?: "acute" | "refine";
  /** For "acute": writes the tensor whose inverse measures the angles, if that is not `element.mean`. */
  angleTensor?(element: Element, out: Tensor): void;
  /** For "refine": the factor by which the element could be scaled and just pass, if that can be foreseen. */
  allowedScale?(element: Element): number;
}

/** Holds where all of its parts do; its margin is their smallest. */
export interface CombinedCondition extends TermAware {
  readonly allOf: readonly ElementCondition[];
}

/**
 * A test of each edge, whose margin is the weighted mean of those that the elements round it give it. An element's
 * margin is the smallest of its edges'. Repair flips violating edges, and makes elements acute where that is not enough.
 */
export interface EdgeCondition extends TermAware {
  /** Writes the element's margins for its three edges to `out`, and returns its weight, which is positive. */
  edgeMargins(element: Element, out: Float64Array): number;
  /** The same for a tetrahedron, whose six edges join the corners 01, 02, 03, 12, 13 and 23. */
  volumeEdgeMargins?(element: VolumeElement, out: Float64Array): number;
  /**
   * For an unsymmetric matrix, in place of those two, which then give the smaller margin of each edge. Writes the 3 or
   * 6 margins in the rows of the edges' first ends, then those in the rows of their second ends, and returns the
   * weight. Edge i of a triangle runs from corner i + 1 to corner i + 2. A margin is exempt if its row is.
   */
  directedMargins?(element: Element | VolumeElement, out: Float64Array): number;
  /**
   * Makes this condition that one, but for edges with declared Dirichlet data at both ends. They are exempt, as
   * neither end has a row in the system, and a negative margin of theirs counts as 0.
   */
  readonly unexempted?: EdgeCondition;
}

export type Condition = ElementCondition | CombinedCondition | EdgeCondition;

/** The condition as it applies to a model. */
export function boundTo(condition: Condition, { transport }: Model): Condition {
  return (transport && condition.withTerms?.(transport)) ?? condition;
}

export function isEdgeCondition(condition: Condition): condition is EdgeCondition {
  return "edgeMargins" in condition;
}

/** The element tests that make up a condition. An edge condition has none. */
export function partsOf(condition: Condition): readonly ElementCondition[] {
  if (isEdgeCondition(condition)) return [];
  return "allOf" in condition ? condition.allOf : [condition];
}

/** Whether a condition can be tested on tetrahedra. */
export function appliesToVolumes(condition: Condition): boolean {
  if (isEdgeCondition(condition)) return condition.volumeEdgeMargins !== undefined;
  return partsOf(condition).every((part: ElementCondition): boolean => part.volumeMargin !== undefined);
}

/** What one triangle gives an edge: its margin for it, the smaller of those for its other two edges, and its weight. */
export class EdgeSide {
  margin = 0;
  weakestOther = 0;
  weight = 0;

  /** The element's three margins start at `first`. */
  load(margins: Float64Array, first: number, edge: number, weight: number): this {
    this.margin = margins[first + edge];
    this.weakestOther = Math.min(margins[first + ((edge + 1) % 3)], margins[first + ((edge + 2) % 3)]);
    this.weight = weight;
    return this;
  }
}

/** The margin of an edge in the plane; on the boundary it has no far side. */
export function edgeMargin(near: EdgeSide, far: EdgeSide | undefined): number {
  const weight = near.weight + (far?.weight ?? 0);
  const margin = far ? (near.margin * near.weight + far.margin * far.weight) / weight : near.margin;
  if (!isBarelyNegative(margin)) return margin;
  const bypass = Math.max(near.weakestOther * near.weight, far ? far.weakestOther * far.weight : 0) / weight;
  return againstBypass(margin, bypass);
}

/** As in `angleMargin`, a barely negative margin is measured against that of the best way round its edge. */
export function againstBypass(margin: number, bypass: number): number {
  const relative = margin / Math.max(bypass, -margin);
  return isBarelyNegative(relative) ? margin : relative;
}

/** Plugins are often plain JavaScript, where `false` would count as 0 and so pass. */
export function checkedMargin(
  value: unknown,
  { id }: Condition,
  element: Element | VolumeElement,
  noun: string = "margin",
): number {
  if (typeof value === "number" && !Number.isNaN(value)) return value;
  const isTriangle = "area" in element;
  // Nothing can be asked of a condition on an element that is flat to within rounding. It violates.
  if (typeof value === "number" && !(element.cosines()[isTriangle ? 3 : 6] > FLAT_COSINE)) return value;
  const given = typeof value === "string" ? `"${value}"` : String(value);
  const place = describePoint(...element.corners.subarray(0, isTriangle ? 2 : 3));
  const reason = `the condition "${id}" gave ${given} as the ${noun} of an element at ${place}. It must give a number`;
  throw new MonomeshError("invalid-plugin", `${reason}, and a margin is negative where the condition is violated.`);
}

/** A margin that is not a number (a triangle without area, say) never passes. */
export function passes(margin: number, tolerance: number): boolean {
  return margin >= -tolerance;
}

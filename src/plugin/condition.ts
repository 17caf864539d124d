import type { Element } from "../field/element.ts";
import type { Tensor } from "../geometry/tensor.ts";

interface ConditionInfo {
  /** The name in `--condition` and in results. */
  readonly id: string;
  /** What it asks of an element, in a few words. */
  readonly description: string;
  /** What it means if every element passes: a sentence for the summary that names the theorem, if there is one. */
  readonly guarantee?: string;
  /** What to do when repair cannot reach it. */
  readonly advice?: string;
  /** The id of a weaker condition, which repair aims at instead when this one needs too many elements. */
  readonly fallback?: string;
}

/** A test of one element. */
export interface ElementCondition extends ConditionInfo {
  /** Free of units, of the order of 1, and negative exactly where the condition is violated. */
  margin(element: Element): number;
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
export interface CombinedCondition extends ConditionInfo {
  readonly allOf: readonly ElementCondition[];
}

/**
 * A test of each edge, whose margin is the weighted mean of those that its one or two elements give it. An element's
 * margin is the smallest of its edges'. Repair flips violating edges, and makes elements acute where that is not enough.
 */
export interface EdgeCondition extends ConditionInfo {
  /** Writes the element's margins for its three edges to `out`, and returns its weight, which is positive. */
  edgeMargins(element: Element, out: Float64Array): number;
}

export type Condition = ElementCondition | CombinedCondition | EdgeCondition;

export function isEdgeCondition(condition: Condition): condition is EdgeCondition {
  return "edgeMargins" in condition;
}

/** The element tests that make up a condition. An edge condition has none. */
export function partsOf(condition: Condition): readonly ElementCondition[] {
  if (isEdgeCondition(condition)) return [];
  return "allOf" in condition ? condition.allOf : [condition];
}

/** The margin of an edge between two elements. */
export function sharedMargin(margin: number, weight: number, otherMargin: number, otherWeight: number): number {
  return (margin * weight + otherMargin * otherWeight) / (weight + otherWeight);
}

/** A margin that is not a number (a triangle without area, say) never passes. */
export function passes(margin: number, tolerance: number): boolean {
  return margin >= -tolerance;
}

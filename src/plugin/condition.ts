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

export type Condition = ElementCondition | CombinedCondition;

/** The element tests that make up a condition. */
export function partsOf(condition: Condition): readonly ElementCondition[] {
  return "allOf" in condition ? condition.allOf : [condition];
}

/** A margin that is not a number (a triangle without area, say) never passes. */
export function passes(margin: number, tolerance: number): boolean {
  return margin >= -tolerance;
}

import { metricCosines, type Tensor } from "../math/geometry/tensor.ts";
import type { Element } from "./element.ts";

/** A margin down to minus this may be rounding. It is the default tolerance, and the most that a theorem can bear. */
export const ROUNDING_MARGIN = 1e-9;
/** The error of a coordinate that was computed in a few operations, as a share of its size. */
const COORDINATE_ERROR = 2 * Number.EPSILON;
/** A positive entry above this share of its neighbours violates, even if it comes from the coordinates' last digits. */
const LARGEST_EXCUSED_SHARE = 1e-6;

const cosines = new Float64Array(4);

/** Whether a margin is negative, but so little that only its neighbours can tell if that matters. */
export function isBarelyNegative(margin: number): boolean {
  return margin < 0 && margin >= -ROUNDING_MARGIN;
}

/**
 * The margin of "no obtuse angle in the metric of the inverse of `tensor`", given the smallest cosine there.
 *
 * A barely obtuse angle gives a tiny positive entry, which overshoots by its share of the element's other couplings.
 * In a needle one of those is as tiny, so the margin is then minus that share.
 */
export function angleMargin(element: Element, tensor: Tensor, cosine: number): number {
  if (!isBarelyNegative(cosine)) return cosine;
  metricCosines(element.edges, tensor, cosines);
  const largest = Math.max(cosines[0], cosines[1], cosines[2]);
  const middle = Math.max(Math.min(cosines[0], cosines[1]), Math.min(Math.max(cosines[0], cosines[1]), cosines[2]));
  // Couplings go with the cotangents.
  const share = (-cosine * largest) / Math.max(middle, -cosine);
  const isExcused = share <= LARGEST_EXCUSED_SHARE && -cosine <= cosineError(element, tensor);
  return share <= ROUNDING_MARGIN || isExcused ? cosine : -share;
}

/** How far, in the metric, the rounding of its ends can turn an edge: the sum over the three. */
function cosineError({ corners, edges }: Element, tensor: Tensor): number {
  // The adjugate over the trace stands in for the inverse.
  const trace = tensor[0] + tensor[2];
  const xx = tensor[2] / trace;
  const xy = -tensor[1] / trace;
  const yy = tensor[0] / trace;
  let turn = 0;
  for (let at = 0; at < 6; at += 2) {
    const dx = edges[at];
    const dy = edges[at + 1];
    const reachX = Math.abs(corners[(at + 2) % 6]) + Math.abs(dx);
    const reachY = Math.abs(corners[(at + 3) % 6]) + Math.abs(dy);
    turn +=
      (reachX * Math.sqrt(xx) + reachY * Math.sqrt(yy)) / Math.sqrt(xx * dx * dx + 2 * xy * dx * dy + yy * dy * dy);
  }
  return COORDINATE_ERROR * turn;
}

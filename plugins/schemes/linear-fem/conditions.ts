import { angleMargin, type Condition, type EdgeCondition, type Element, type ElementCondition } from "monomesh/core";

/**
 * The entry of the element matrix between the two ends of an edge: |K| grad(phi_j)' A_K grad(phi_k), where the
 * gradient of phi_j is edge j turned by 90 degrees, over 2 |K|.
 */
export function coupling({ edges, mean, area }: Element, edge: number): number {
  const first = 2 * ((edge + 1) % 3);
  const second = 2 * ((edge + 2) % 3);
  const xx = mean[0] * edges[first + 1] * edges[second + 1];
  const xy = mean[1] * (edges[first] * edges[second + 1] + edges[first + 1] * edges[second]);
  return (xx - xy + mean[2] * edges[first] * edges[second]) / (4 * area);
}

/** Cotangents this near to 0 equal their cosines. */
const NEARLY_RIGHT = 1e-9;

/** An angle that is right but for rounding must not count against its edge, whose elements may be needles. */
function snapRightAngles(element: Element, cotangents: Float64Array): void {
  for (let edge = 0; edge < 3; edge++) {
    const cotangent = cotangents[edge];
    if (!(cotangent < 0 && cotangent >= -NEARLY_RIGHT)) continue;
    if (angleMargin(element, element.mean, cotangent) === cotangent) cotangents[edge] = 0;
  }
}

/** Huang (arXiv 1008.0562). A coupling is -sqrt(det A_K) cot(opposite angle) / 2, and their sum must not be positive. */
const DELAUNAY: EdgeCondition = {
  id: "delaunay",
  description: "on every edge, the weighted cotangents of the opposite metric angles sum to at least 0",
  guarantee:
    "The linear finite element solution keeps the maximum principle, for any boundary data and any mix of " +
    "boundary types (Huang's Delaunay-type condition, with the boundary edges included).",
  edgeMargins(element: Element, out: Float64Array): number {
    const { mean } = element;
    // Dividing by the trace first keeps the determinant within range.
    const trace = mean[0] + mean[2];
    const shear = mean[1] / trace;
    const weight = trace * Math.sqrt((mean[0] / trace) * (mean[2] / trace) - shear * shear);
    for (let edge = 0; edge < 3; edge++) out[edge] = (-2 * coupling(element, edge)) / weight;
    snapRightAngles(element, out);
    return weight;
  },
};

const NONOBTUSE: ElementCondition = {
  id: "nonobtuse",
  description: "no obtuse angle in the metric of the mean tensor",
  guarantee:
    "The linear finite element solution keeps the maximum principle, for any boundary data and any mix of " +
    "boundary types: no element matrix has a positive entry off its diagonal.",
  cure: "acute",
  margin: (element: Element): number => angleMargin(element, element.mean, element.cosines()[3]),
};

export const CONDITIONS: readonly Condition[] = [DELAUNAY, NONOBTUSE];

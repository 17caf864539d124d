import {
  angleMargin,
  type Condition,
  dihedralMargin,
  type EdgeCondition,
  type Element,
  type ElementCondition,
  faceProducts,
  massFactor,
  meanDihedralMargin,
  TETRAHEDRON_EDGES,
  type Transport,
  type VolumeElement,
} from "monomesh/core";
import { TRIANGLE_EDGES } from "../simplices.ts";
import { coupling } from "./element-matrix.ts";
import { NodeOperator } from "./operator.ts";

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

const products = new Float64Array(10);

/** A tetrahedron's couplings, negated and over the mean of its matrix's diagonal, which is its weight. */
function volumeEdgeMargins(element: VolumeElement, out: Float64Array): number {
  faceProducts(element, element.mean, products);
  const diagonal = (products[6] + products[7] + products[8] + products[9]) / 4;
  for (let edge = 0; edge < 6; edge++) {
    const isRight = products[edge] > 0 && dihedralMargin(element, element.mean, products, edge) >= -NEARLY_RIGHT;
    out[edge] = isRight ? 0 : -products[edge] / diagonal;
  }
  // The matrix is a ninth of the products.
  return diagonal / 9;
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
  volumeEdgeMargins,
};

const M_MATRIX: EdgeCondition = {
  ...DELAUNAY,
  id: "m-matrix",
  description: "no positive entry off the diagonal, but in rows with declared Dirichlet data",
  guarantee:
    "The linear finite element solution keeps the maximum principle, for any boundary data: no row of the " +
    "system has a positive entry off its diagonal.",
  unexempted: DELAUNAY,
  withTerms,
};

/** The margins of diffusion, less the entries of the other terms on the same scale. */
function withTerms(transport: Transport): EdgeCondition {
  const operator = new NodeOperator(transport);
  const { convection, reaction, mass } = operator;
  const factor = massFactor(transport);
  const directedMargins = (element: Element | VolumeElement, out: Float64Array): number => {
    const isTriangle = "area" in element;
    const weight = isTriangle ? DELAUNAY.edgeMargins(element, out) : volumeEdgeMargins(element, out);
    const scale = (isTriangle ? 2 : 1) / weight;
    const size = isTriangle ? 3 : 4;
    const ends = isTriangle ? TRIANGLE_EDGES : TETRAHEDRON_EDGES;
    const edges = ends.length / 2;
    operator.load(element);
    for (let edge = 0; edge < edges; edge++) {
      const forth = size * ends[2 * edge] + ends[2 * edge + 1];
      const back = size * ends[2 * edge + 1] + ends[2 * edge];
      const shared = out[edge] - scale * (reaction[forth] + factor * mass[forth]);
      out[edge] = shared - scale * convection[forth];
      out[edges + edge] = shared - scale * convection[back];
    }
    return weight;
  };
  const both = new Float64Array(12);
  const smallerMargins = (element: Element | VolumeElement, out: Float64Array): number => {
    const weight = directedMargins(element, both);
    const edges = "area" in element ? 3 : 6;
    for (let edge = 0; edge < edges; edge++) out[edge] = Math.min(both[edge], both[edges + edge]);
    return weight;
  };
  const tests = {
    edgeMargins: smallerMargins,
    volumeEdgeMargins: smallerMargins,
    directedMargins: transport.velocity && directedMargins,
  };
  return { ...M_MATRIX, ...tests, unexempted: { ...M_MATRIX, ...tests, unexempted: undefined, withTerms: undefined } };
}

const NONOBTUSE: ElementCondition = {
  id: "nonobtuse",
  description: "no obtuse angle in the metric of the mean tensor",
  guarantee:
    "The linear finite element solution keeps the maximum principle, for any boundary data and any mix of " +
    "boundary types: no element matrix has a positive entry off its diagonal.",
  cure: "acute",
  margin: (element: Element): number => angleMargin(element, element.mean, element.cosines()[3]),
  volumeMargin: meanDihedralMargin,
};

export const CONDITIONS: readonly Condition[] = [DELAUNAY, NONOBTUSE, M_MATRIX];

import {
  angleMargin,
  type CombinedCondition,
  type Condition,
  type Element,
  type ElementCondition,
  meanDihedralMargin,
  smallestMetricCosine,
  type Tensor,
  type Transport,
  type VolumeElement,
} from "monomesh/core";
import { edgeMatrix, reducedTensor, weightShift } from "./element-matrix.ts";
import { FacetOperator } from "./operator.ts";
import { faceBlockMargin, faceWeightMargin, reducedDihedralMargin, volumeSizeMargin } from "./volume-margins.ts";

const reduced: Tensor = new Float64Array(3);
const entries = new Float64Array(6);

function smallestCosine(element: Element): number {
  return angleMargin(element, element.mean, element.cosines()[3]);
}

/** Then B_K = A_K, and each edge has the weight 1/3. */
function hasNoMoment({ momentX, momentY }: Element): boolean {
  return momentX === 0 && momentY === 0;
}

/** L h / lambda_min: a bound on the relative change of A across the element. */
function relativeVariation(element: Element | VolumeElement): number {
  const { lipschitz, smallestEigenvalue } = element.variation();
  return lipschitz === 0 ? 0 : (lipschitz / smallestEigenvalue) * element.diameter();
}

/** 3 L h^3 / (2 lambda_min |K|), which grows in proportion when the element is scaled. */
function sizeRatio(element: Element): number {
  const variation = relativeVariation(element);
  if (variation === 0) return 0;
  const diameter = element.diameter();
  return 1.5 * variation * ((diameter * diameter) / element.area);
}

/** eq:dmp-conditionMbb-2 */
const EXACT_ANGLE: ElementCondition = {
  id: "exact-1",
  description: "no obtuse angle in the metric of the reduced tensor",
  cure: "acute",
  angleTensor: reducedTensor,
  margin(element: Element): number {
    if (hasNoMoment(element)) return smallestCosine(element);
    reducedTensor(element, reduced);
    return angleMargin(element, reduced, smallestMetricCosine(element.edges, reduced));
  },
  volumeMargin: reducedDihedralMargin,
};

/** eq:dmp-conditionMbb */
const EXACT_SIZE: ElementCondition = {
  id: "exact-2",
  description: "the tensor varies little enough across the element",
  cure: "refine",
  margin(element: Element): number {
    if (hasNoMoment(element)) return 1;
    const first = weightShift(element, 0);
    const second = weightShift(element, 1);
    // The three shifts sum to zero.
    return 1 - 3 * Math.max(Math.abs(first), Math.abs(second), Math.abs(first + second));
  },
  volumeMargin: faceWeightMargin,
};

/** eq:thm:general-1 */
const GENERAL_ANGLE: ElementCondition = {
  id: "general-1",
  description: "every metric angle has a cosine of at least (L h / lambda_min)^2",
  cure: "acute",
  margin(element: Element): number {
    const variation = relativeVariation(element);
    return smallestCosine(element) - variation * variation;
  },
  volumeMargin: (element: VolumeElement): number => meanDihedralMargin(element) - relativeVariation(element) ** 2,
};

/** eq:thm:general-2 */
const GENERAL_SIZE: ElementCondition = {
  id: "general-2",
  description: "h^3 / area is at most 2 lambda_min / (3 L), or its like on a tetrahedron",
  cure: "refine",
  margin: (element: Element): number => 1 - sizeRatio(element),
  volumeMargin: (element: VolumeElement): number => volumeSizeMargin(element, relativeVariation(element)),
  allowedScale: (element: Element): number => 1 / sizeRatio(element),
};

/** thm:pwconstant */
const NONOBTUSE: ElementCondition = {
  id: "nonobtuse",
  description: "no obtuse angle in the metric of the mean tensor",
  guarantee:
    "If the tensor is constant on each element, the weak Galerkin solution keeps the maximum principle " +
    "(Huang & Wang, the theorem for a piecewise constant tensor). If it varies, this proves nothing: use exact.",
  cure: "acute",
  margin: (element: Element): number => smallestCosine(element),
  volumeMargin: meanDihedralMargin,
};

/** rem:Mbb */
const FULL_SYSTEM: ElementCondition = {
  id: "full-system",
  description: "no positive coupling between edges before the element values are eliminated",
  advice: "No triangle meets full-system where the tensor is constant, and exact suffices: use --condition exact.",
  margin(element: Element): number {
    reducedTensor(element, reduced);
    edgeMatrix(element, reduced, entries);
    const root0 = Math.sqrt(entries[0]);
    const root1 = Math.sqrt(entries[1]);
    const root2 = Math.sqrt(entries[2]);
    return -Math.max(entries[3] / (root1 * root2), entries[4] / (root2 * root0), entries[5] / (root0 * root1));
  },
  volumeMargin: faceBlockMargin,
};

/** thm:dmp and thm:dmp-u0 */
const EXACT: CombinedCondition = {
  id: "exact",
  description: "exact-1 and exact-2",
  guarantee:
    "The weak Galerkin solution keeps the maximum principle on elements and their sides, for any boundary data " +
    "(Huang & Wang, the theorems for u_b and u_0).",
  allOf: [EXACT_ANGLE, EXACT_SIZE],
};

/** Under this scheme it is `exact` for diffusion alone, and exempts nothing. */
const M_MATRIX: CombinedCondition = {
  ...EXACT,
  id: "m-matrix",
  description: "exact, which leaves no positive entry",
  withTerms,
};

function withTerms(transport: Transport): CombinedCondition {
  const operator = new FacetOperator(transport);
  const margin = (element: Element | VolumeElement): number => operator.margin(element);
  const description = "no positive entry with reaction and storage";
  return {
    ...M_MATRIX,
    description: `exact, and ${description}`,
    guarantee:
      "The weak Galerkin solution keeps the maximum principle on elements and their sides, for any boundary data: " +
      "with all terms, no element matrix has a positive entry off its diagonal.",
    allOf: [...EXACT.allOf, { id: "terms", description, margin, volumeMargin: margin }],
  };
}

/** thm:general */
const GENERAL: CombinedCondition = {
  id: "general",
  description: "general-1 and general-2",
  title: `The paper's stricter "general" conditions`,
  guarantee:
    "The weak Galerkin solution keeps the maximum principle on elements and their sides, for any boundary data " +
    "(Huang & Wang, the theorem for a general tensor).",
  advice: "Use --condition exact: it gives the same guarantee with far fewer elements.",
  fallback: EXACT.id,
  allOf: [GENERAL_ANGLE, GENERAL_SIZE],
};

/** The mesh conditions of Huang & Wang (arXiv 1401.6232). The comments above give their labels in its source. */
export const CONDITIONS: readonly Condition[] = [
  EXACT,
  EXACT_ANGLE,
  EXACT_SIZE,
  GENERAL,
  GENERAL_ANGLE,
  GENERAL_SIZE,
  NONOBTUSE,
  FULL_SYSTEM,
  M_MATRIX,
];

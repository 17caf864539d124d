import { type Condition, type ElementCondition, isEdgeCondition, partsOf, passes } from "../../contract/condition.ts";
import { type Element, ElementProbe } from "../../field/element.ts";
import type { TensorField } from "../../field/fields.ts";
import { compositeRule } from "../../math/geometry/quadrature.ts";
import type { Tensor } from "../../math/geometry/tensor.ts";
import { triangleOf } from "../../mesh/half-edges.ts";
import type { Model } from "../../problem/model.ts";
import { testedTerms } from "../adapt/term-bound.ts";
import { type EditableMesh, IN_LADDER, ORIGINAL, POLE, STALE, STRAINED } from "../editable/editable-mesh.ts";
import { EdgeAssessor } from "./edge-assessor.ts";
import { writeMetric } from "./metric.ts";
import { COMFORTABLE, type NormalEquations, penalty, Shape } from "./shape.ts";

/** From best to worst. The last two are faults: a fragile triangle passes, but not under a finer quadrature rule. */
export const SOUND = 0;
export const THIN = 1;
export const FRAGILE = 2;
export const VIOLATING = 3;
export type TriangleStatus = typeof SOUND | typeof THIN | typeof FRAGILE | typeof VIOLATING;

/** The margin that every new or changed triangle should have where the tensor varies, unless it is a well-centred needle. */
const RESERVE = 0.02;
const WELL_CENTRED = 0.8;
/** Conditions that are not about angles add to the energy below this margin. */
const STRAIN_MARGIN = 0.15;
/** With flow, reaction or a time step an acute element can violate, so the entries must outweigh the shape. */
const TERM_STRAIN = 3;
const TERM_MARGIN = 0.1;
/** As a share of an edge: far above rounding, and far below the scale on which a margin bends. */
const DIFFERENCE_STEP = 1e-4;
/** Nine pieces sample the field well away from the points of the solver's rule. */
const FINE_RULE_DIVISIONS = 3;
/** Rules converge slowly on a triangle with a corner at a pole. */
const POLE_RULE_DIVISIONS = 8;
/** Shape only breaks ties where no part of the condition is about acute angles. */
const TIE_BREAKING_WEIGHT = 0.01;
/** The fine rule errs too, by about this share of the gap between the two. */
const FINE_RULE_ERROR = 0.25;

/** Keeps a strain finite, and slow to grow. */
function tamed(strain: number): number {
  if (strain === Number.POSITIVE_INFINITY) return 0;
  if (strain <= 1) return strain;
  return 1 + Math.log(Number.isFinite(strain) ? strain : Number.MAX_VALUE);
}

export function sizePartsOf(condition: Condition): ElementCondition[] {
  return partsOf(condition).filter((part: ElementCondition): boolean => part.allowedScale !== undefined);
}

/** Looks at triangles under the field and the condition, and gives them their metric, energy and status. */
export class Assessor {
  readonly field: TensorField;
  readonly parts: readonly ElementCondition[];
  /** The parts that limit the size of an element. */
  readonly sizeParts: readonly ElementCondition[];
  /** Present if the condition is about edges. */
  readonly edges: EdgeAssessor | undefined;
  /** Whether the condition tests more than diffusion. */
  readonly hasTerms: boolean;
  /** Above this margin, a triangle is not tried under the finer rule. */
  trustedMargin: number = Number.POSITIVE_INFINITY;
  /** The product of cotangents up to which a triangle has no energy. */
  comfortable: number = COMFORTABLE;
  private readonly mesh: EditableMesh;
  private readonly tolerance: number;
  private readonly acutePart: ElementCondition | undefined;
  private readonly otherParts: readonly ElementCondition[];
  readonly shapeWeight: number;
  private readonly probe: ElementProbe;
  private readonly fineProbe: ElementProbe;
  private readonly poleProbe: ElementProbe;
  private readonly shape: Shape = new Shape();
  private readonly tensor: Tensor = new Float64Array(3);
  private readonly corners: Float64Array = new Float64Array(6);

  constructor(mesh: EditableMesh, field: TensorField, condition: Condition, tolerance: number, model?: Model) {
    this.mesh = mesh;
    this.field = field;
    this.tolerance = tolerance;
    this.hasTerms = testedTerms({ field, condition, model }) !== undefined;
    this.parts = partsOf(condition);
    this.sizeParts = sizePartsOf(condition);
    this.acutePart = this.parts.find((part: ElementCondition): boolean => part.cure === "acute");
    this.otherParts = this.parts.filter((part: ElementCondition): boolean => part.cure !== "acute");
    this.edges = isEdgeCondition(condition) ? new EdgeAssessor(mesh, condition, model) : undefined;
    this.shapeWeight = this.acutePart === undefined && this.edges === undefined ? TIE_BREAKING_WEIGHT : 1;
    this.probe = new ElementProbe(field);
    this.poleProbe = new ElementProbe(field, compositeRule(POLE_RULE_DIVISIONS));
    this.fineProbe = new ElementProbe(field, compositeRule(FINE_RULE_DIVISIONS));
  }

  /** The element with these three interleaved corners. */
  loadCorners(corners: Float64Array, region: number): Element {
    return this.probe.loadCorners(corners, 0, 1, 2, region);
  }

  /** Writes the metric in which the condition measures an element's angles. */
  writeMetricOf(element: Element, out: Float64Array, at: number): void {
    const { acutePart, tensor } = this;
    acutePart?.angleTensor?.(element, tensor);
    const hasOwnTensor = acutePart?.angleTensor !== undefined && tensor[0] + tensor[2] > 0;
    writeMetric(hasOwnTensor ? tensor : element.mean, out, at);
  }

  /** Brings a triangle's metric up to date. */
  measure(triangle: number): Element {
    const element = this.mesh.load(triangle, this.probe);
    this.mesh.journal.saveTriangle(triangle);
    this.writeMetricOf(element, this.mesh.metric, 3 * triangle);
    this.mesh.triangleFlags[triangle] &= ~STALE;
    return element;
  }

  /** The factor on a triangle's shape energy. */
  weightOf(triangle: number): number {
    return this.shapeWeight * this.leastWeight(triangle);
  }

  /** Brings a triangle's metric and energy up to date, and returns the energy. */
  score(triangle: number): number {
    const { mesh } = this;
    const element = this.measure(triangle);
    const strain = penalty(this.hasTerms && this.edges ? this.edgeStrain(triangle) : this.strainOf(element));
    if (strain > 0) mesh.triangleFlags[triangle] |= STRAINED;
    else mesh.triangleFlags[triangle] &= ~STRAINED;
    const isInLadder = (mesh.triangleFlags[triangle] & IN_LADDER) !== 0;
    const shapeEnergy = isInLadder ? 0 : this.shape.loadTriangle(mesh, triangle).energy(this.comfortable);
    mesh.energy[triangle] = this.leastWeight(triangle) * (this.shapeWeight * shapeEnergy + strain);
    return mesh.energy[triangle];
  }

  /** Adds the strain of a half-edge's triangle as a function of its origin, by differences toward the other corners. */
  lineariseStrain(halfEdge: number, equations: NormalEquations): void {
    const { mesh, corners } = this;
    const triangle = triangleOf(halfEdge);
    for (let axis = 0; axis < 2; axis++) {
      corners[axis] = mesh.coords[2 * mesh.triangles[halfEdge] + axis];
      corners[2 + axis] = mesh.coords[2 * mesh.destination(halfEdge) + axis];
      corners[4 + axis] = mesh.coords[2 * mesh.apex(halfEdge) + axis];
    }
    const ux = corners[2] - corners[0];
    const uy = corners[3] - corners[1];
    const vx = corners[4] - corners[0];
    const vy = corners[5] - corners[1];
    const strain = this.strainAfterShift(halfEdge, 0, 0);
    const alongU = this.strainAfterShift(halfEdge, ux, uy) - strain;
    const alongV = this.strainAfterShift(halfEdge, vx - ux, vy - uy) - strain;
    const scale = 1 / (DIFFERENCE_STEP * (ux * vy - uy * vx));
    const slopeX = (alongU * vy - alongV * uy) * scale;
    equations.add(this.leastWeight(triangle), strain, slopeX, (alongV * ux - alongU * vx) * scale);
  }

  statusOf(triangle: number): TriangleStatus {
    return this.mesh.isAlive(triangle) ? this.statusAt(triangle, this.marginOf(triangle, this.probe)) : SOUND;
  }

  /** `score` and `statusOf`, with one look at the field. */
  assess(triangle: number): TriangleStatus {
    this.score(triangle);
    return this.edges === undefined ? this.statusAt(triangle, this.leastMargin(this.probe)) : this.statusOf(triangle);
  }

  private statusAt(triangle: number, margin: number): TriangleStatus {
    const { mesh } = this;
    if (!passes(margin, this.tolerance)) return VIOLATING;
    if ((mesh.triangleFlags[triangle] & ORIGINAL) !== 0) return SOUND;
    // A reserve guards against the error of quadrature, and a constant tensor has none.
    if (this.field[mesh.region[triangle]].kind !== "varying") return SOUND;
    if (margin < this.trustedMargin) {
      const fineMargin = this.marginOf(
        triangle,
        (mesh.cornerFlags(triangle) & POLE) === 0 ? this.fineProbe : this.poleProbe,
      );
      if (!passes(fineMargin - Math.abs(fineMargin - margin) * FINE_RULE_ERROR, this.tolerance)) return FRAGILE;
    }
    // Flips alone leave edges without a reserve, and a ladder has no room for one.
    if (margin >= RESERVE || this.edges !== undefined || (mesh.triangleFlags[triangle] & IN_LADDER) !== 0) return SOUND;
    this.score(triangle);
    return this.shape.loadTriangle(mesh, triangle).largestProduct() <= WELL_CENTRED ? SOUND : THIN;
  }

  /** Whether a triangle violates infinitely, as across a jump of the tensor, so that no edit leads toward a pass. */
  isUnbounded(triangle: number): boolean {
    return this.marginOf(triangle, this.probe) === Number.NEGATIVE_INFINITY;
  }

  leastWeight(triangle: number): number {
    const { triangles, weight } = this.mesh;
    const at = 3 * triangle;
    return Math.min(weight[triangles[at]], weight[triangles[at + 1]], weight[triangles[at + 2]]);
  }

  private marginOf(triangle: number, probe: ElementProbe): number {
    return this.edges?.marginOfTriangle(triangle, probe) ?? this.leastMargin(this.mesh.load(triangle, probe));
  }

  private leastMargin(element: Element): number {
    let margin = Number.POSITIVE_INFINITY;
    for (const part of this.parts) margin = Math.min(margin, part.margin(element));
    return margin;
  }

  /** How far the conditions that the shape energy does not see are below `STRAIN_MARGIN`. */
  private strainOf(element: Element): number {
    let strain = Number.NEGATIVE_INFINITY;
    for (const part of this.otherParts) strain = Math.max(strain, this.strainAt(part.margin(element)));
    return tamed(strain);
  }

  /** The same for the entries on a triangle's edges, to which its neighbours add. */
  private edgeStrain(triangle: number): number {
    return tamed(this.strainAt(this.marginOf(triangle, this.probe)));
  }

  private strainAt(margin: number): number {
    return this.hasTerms ? TERM_STRAIN * (TERM_MARGIN - margin) : STRAIN_MARGIN - margin;
  }

  private strainAfterShift(halfEdge: number, dx: number, dy: number): number {
    this.corners[0] += DIFFERENCE_STEP * dx;
    this.corners[1] += DIFFERENCE_STEP * dy;
    const { mesh, corners } = this;
    const triangle = triangleOf(halfEdge);
    if (this.edges === undefined) return this.strainOf(this.loadCorners(corners, mesh.region[triangle]));
    // The neighbours share the vertex, so it has to move in the mesh itself.
    const at = 2 * mesh.triangles[halfEdge];
    const x = mesh.coords[at];
    const y = mesh.coords[at + 1];
    mesh.coords[at] = corners[0];
    mesh.coords[at + 1] = corners[1];
    const strain = this.edgeStrain(triangle);
    mesh.coords[at] = x;
    mesh.coords[at + 1] = y;
    return strain;
  }
}

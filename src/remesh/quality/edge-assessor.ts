import { isDeclaredDirichlet } from "../../analysis/exemptions.ts";
import { IntList } from "../../base/lists.ts";
import { type EdgeCondition, EdgeSide, edgeMargin } from "../../contract/condition.ts";
import type { ElementProbe } from "../../field/element.ts";
import { NONE, previousHalfEdge, triangleOf } from "../../mesh/half-edges.ts";
import type { InnerData, Model } from "../../problem/model.ts";
import { type EditableMesh, FREE } from "../editable/editable-mesh.ts";

/** The margins of an edge condition on an editable mesh. Each side of a seam is assessed alone, as boundary. */
export class EdgeAssessor {
  private readonly mesh: EditableMesh;
  private readonly condition: EdgeCondition;
  private readonly near: Float64Array = new Float64Array(6);
  private readonly far: Float64Array = new Float64Array(6);
  private readonly nearSide: EdgeSide = new EdgeSide();
  private readonly farSide: EdgeSide = new EdgeSide();
  private readonly spokes: IntList = new IntList();
  /** Present if its Dirichlet data exempts edges. */
  private exempting: Model | undefined;
  /** Once isolated, the condition without its flow. */
  private still: EdgeCondition | undefined;
  private readonly stillMargins: Float64Array = new Float64Array(3);

  constructor(mesh: EditableMesh, condition: EdgeCondition, model?: Model) {
    this.exempting = condition.unexempted && model;
    this.mesh = mesh;
    this.condition = condition;
  }

  /** From now on no edge is exempt, and none has a far side. */
  isolate(withoutFlow: EdgeCondition): void {
    this.still = withoutFlow;
    this.exempting = undefined;
  }

  marginOfEdge(halfEdge: number, probe: ElementProbe): number {
    return this.withFarSide(halfEdge, this.load(triangleOf(halfEdge), probe, this.near), probe);
  }

  marginOfTriangle(triangle: number, probe: ElementProbe): number {
    const weight = this.load(triangle, probe, this.near);
    let margin = Number.POSITIVE_INFINITY;
    for (let halfEdge = 3 * triangle; halfEdge < 3 * triangle + 3; halfEdge++) {
      margin = Math.min(margin, this.withFarSide(halfEdge, weight, probe));
    }
    return margin;
  }

  /** `near` must hold the half-edge's own triangle. */
  private withFarSide(halfEdge: number, weight: number, probe: ElementProbe): number {
    const { mesh, exempting } = this;
    const countsForth = !(exempting && this.isFixed(mesh.triangles[halfEdge], exempting));
    const isDirected = this.condition.directedMargins !== undefined;
    const countsBack =
      (isDirected || !countsForth) && !(exempting && this.isFixed(mesh.destination(halfEdge), exempting));
    if (!countsForth && !countsBack) return Number.POSITIVE_INFINITY;
    const twin = this.still || mesh.isOnSeam(halfEdge) ? NONE : mesh.twins[halfEdge];
    const farWeight = twin === NONE ? 0 : this.load(triangleOf(twin), probe, this.far);
    // The twin runs the other way, so its margins in the same row are those of its other end.
    const backward = isDirected ? 3 : 0;
    let margin = Number.POSITIVE_INFINITY;
    for (let end = countsForth ? 0 : 1; end < (countsBack ? 2 : 1); end++) {
      const near = this.nearSide.load(this.near, end * backward, previousHalfEdge(halfEdge) % 3, weight);
      const far =
        twin === NONE
          ? undefined
          : this.farSide.load(this.far, (1 - end) * backward, previousHalfEdge(twin) % 3, farWeight);
      margin = Math.min(margin, edgeMargin(near, far));
    }
    return margin;
  }

  /** Whether a vertex has declared Dirichlet data. The sides of a seam are not known here, and have none. */
  private isFixed(vertex: number, model: Model): boolean {
    const { mesh, spokes } = this;
    if (mesh.constraint[vertex] === FREE) return false;
    mesh.ring(vertex, spokes);
    if (model.inner && this.hasInnerData(vertex, model.inner)) return true;
    const first = spokes.items[0];
    if (mesh.twins[first] !== NONE) return false;
    return this.hasData(first, model) || this.hasData(previousHalfEdge(spokes.items[spokes.length - 1]), model);
  }

  /** `spokes` must hold the vertex's ring. */
  private hasInnerData(vertex: number, { facets, points }: InnerData): boolean {
    const { mesh, spokes } = this;
    for (let at = 0; at < spokes.length; at++) {
      const segment = mesh.segmentOf[spokes.items[at]];
      if (segment !== NONE && isDeclaredDirichlet(facets[mesh.segments[segment].label])) return true;
    }
    return isDeclaredDirichlet(points[mesh.pointLabelOf(vertex)]);
  }

  private hasData(boundaryEdge: number, model: Model): boolean {
    const { label } = this.mesh.segments[this.mesh.segmentOf[boundaryEdge]];
    return isDeclaredDirichlet(label === NONE ? model.defaultBoundary : model.boundary[label]);
  }

  private load(triangle: number, probe: ElementProbe, out: Float64Array): number {
    const { condition, still, stillMargins } = this;
    const element = this.mesh.load(triangle, probe);
    if (condition.directedMargins === undefined) return condition.edgeMargins(element, out);
    const weight = condition.directedMargins(element, out);
    if (still === undefined) return weight;
    // Inside a subdivided element each piece meets its half-turn, and only the flow along their edge is left.
    still.edgeMargins(element, stillMargins);
    for (let edge = 0; edge < 3; edge++) {
      out[edge] = Math.min(out[edge], stillMargins[edge] - Math.abs(out[edge] - out[3 + edge]) / 2);
    }
    return weight;
  }
}

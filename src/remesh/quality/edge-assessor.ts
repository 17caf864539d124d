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
  private readonly near: Float64Array = new Float64Array(3);
  private readonly far: Float64Array = new Float64Array(3);
  private readonly nearSide: EdgeSide = new EdgeSide();
  private readonly farSide: EdgeSide = new EdgeSide();
  private readonly spokes: IntList = new IntList();
  /** Present if its Dirichlet data exempts edges. */
  private readonly exempting: Model | undefined;

  constructor(mesh: EditableMesh, condition: EdgeCondition, model?: Model) {
    this.exempting = condition.unexempted && model;
    this.mesh = mesh;
    this.condition = condition;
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
    if (this.exempting && this.isExempt(halfEdge, this.exempting)) return Number.POSITIVE_INFINITY;
    const near = this.nearSide.load(this.near, 0, previousHalfEdge(halfEdge) % 3, weight);
    const twin = this.mesh.twins[halfEdge];
    if (twin === NONE || this.mesh.isOnSeam(halfEdge)) return edgeMargin(near, undefined);
    const farWeight = this.load(triangleOf(twin), probe, this.far);
    return edgeMargin(near, this.farSide.load(this.far, 0, previousHalfEdge(twin) % 3, farWeight));
  }

  private isExempt(halfEdge: number, model: Model): boolean {
    return this.isFixed(this.mesh.triangles[halfEdge], model) && this.isFixed(this.mesh.destination(halfEdge), model);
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
    return this.condition.edgeMargins(this.mesh.load(triangle, probe), out);
  }
}

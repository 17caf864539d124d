import { type EdgeCondition, EdgeSide, edgeMargin } from "../../contract/condition.ts";
import type { ElementProbe } from "../../field/element.ts";
import { NONE, previousHalfEdge, triangleOf } from "../../mesh/half-edges.ts";
import type { EditableMesh } from "../editable/editable-mesh.ts";

/** The margins of an edge condition on an editable mesh. Each side of a seam is assessed alone, as boundary. */
export class EdgeAssessor {
  private readonly mesh: EditableMesh;
  private readonly condition: EdgeCondition;
  private readonly near: Float64Array = new Float64Array(3);
  private readonly far: Float64Array = new Float64Array(3);
  private readonly nearSide: EdgeSide = new EdgeSide();
  private readonly farSide: EdgeSide = new EdgeSide();

  constructor(mesh: EditableMesh, condition: EdgeCondition) {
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
    const near = this.nearSide.load(this.near, 0, previousHalfEdge(halfEdge) % 3, weight);
    const twin = this.mesh.twins[halfEdge];
    if (twin === NONE || this.mesh.isOnSeam(halfEdge)) return edgeMargin(near, undefined);
    const farWeight = this.load(triangleOf(twin), probe, this.far);
    return edgeMargin(near, this.farSide.load(this.far, 0, previousHalfEdge(twin) % 3, farWeight));
  }

  private load(triangle: number, probe: ElementProbe, out: Float64Array): number {
    return this.condition.edgeMargins(this.mesh.load(triangle, probe), out);
  }
}

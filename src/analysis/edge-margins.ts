import { checkedMargin, type EdgeCondition, EdgeSide, edgeMargin } from "../contract/condition.ts";
import { type Element, ElementProbe } from "../field/element.ts";
import type { TensorField } from "../field/fields.ts";
import { HalfEdgeIndex, NONE, nextHalfEdge, previousHalfEdge, triangleOf } from "../mesh/half-edges.ts";
import { elementCount, type Mesh, vertexCount } from "../mesh/mesh.ts";

/** Collects what one element after another gives its edges under an edge condition. */
export interface EdgeSums<Cell> {
  add(index: number, element: Cell): void;
  /** Each element's margin: the smallest of its edges'. One in the row of an `exempt` vertex counts as at least 0. */
  margins(exempt?: Uint8Array): Float64Array;
}

export class TriangleEdgeSums implements EdgeSums<Element> {
  private readonly mesh: Mesh;
  private readonly condition: EdgeCondition;
  private readonly own: Float64Array;
  private readonly byCorner: Float64Array;
  /** In the rows of the edges' second ends. The same array, unless the condition tells the two apart. */
  private readonly backward: Float64Array;
  private readonly weights: Float64Array;
  private readonly twins: Int32Array;

  constructor(mesh: Mesh, condition: EdgeCondition) {
    this.mesh = mesh;
    this.condition = condition;
    this.own = new Float64Array(condition.directedMargins ? 6 : 3);
    this.byCorner = new Float64Array(mesh.triangles.length);
    this.backward = condition.directedMargins ? new Float64Array(mesh.triangles.length) : this.byCorner;
    this.weights = new Float64Array(elementCount(mesh));
    this.twins = new HalfEdgeIndex(mesh.triangles, vertexCount(mesh)).twins();
  }

  add(index: number, element: Element): void {
    const { condition, own, byCorner, backward } = this;
    own.fill(Number.NaN);
    const weight = condition.directedMargins
      ? condition.directedMargins(element, own)
      : condition.edgeMargins(element, own);
    const hasArea = element.area > 0;
    this.weights[index] = hasArea ? checkedMargin(weight, condition, element, "weight") : Number.NaN;
    for (let edge = 0; edge < 3; edge++) {
      byCorner[3 * index + edge] = hasArea ? checkedMargin(own[edge], condition, element) : Number.NaN;
      if (backward !== byCorner)
        backward[3 * index + edge] = hasArea ? checkedMargin(own[3 + edge], condition, element) : Number.NaN;
    }
  }

  margins(exempt?: Uint8Array): Float64Array {
    const { twins, byCorner, backward, weights } = this;
    const { triangles } = this.mesh;
    const margins = new Float64Array(weights.length).fill(Number.POSITIVE_INFINITY);
    const [near, far] = [new EdgeSide(), new EdgeSide()];
    const load = (side: EdgeSide, own: Float64Array, halfEdge: number): EdgeSide => {
      const element = triangleOf(halfEdge);
      return side.load(own, 3 * element, previousHalfEdge(halfEdge) % 3, weights[element]);
    };
    for (let halfEdge = 0; halfEdge < twins.length; halfEdge++) {
      const twin = twins[halfEdge];
      let forth = edgeMargin(load(near, byCorner, halfEdge), twin === NONE ? undefined : load(far, backward, twin));
      let back =
        backward === byCorner
          ? forth
          : edgeMargin(load(near, backward, halfEdge), twin === NONE ? undefined : load(far, byCorner, twin));
      if (forth < 0 && exempt?.[triangles[halfEdge]]) forth = 0;
      if (back < 0 && exempt?.[triangles[nextHalfEdge(halfEdge)]]) back = 0;
      margins[triangleOf(halfEdge)] = Math.min(margins[triangleOf(halfEdge)], forth, back);
    }
    return margins;
  }
}

/** The margins of an edge condition without its exemptions, for a mesh that has no model of its own. */
export function edgeConditionMargins(mesh: Mesh, field: TensorField, condition: EdgeCondition): Float64Array {
  const sums = new TriangleEdgeSums(mesh, condition);
  const probe = new ElementProbe(field);
  for (let index = 0; index < elementCount(mesh); index++) sums.add(index, probe.load(mesh, index));
  return sums.margins();
}

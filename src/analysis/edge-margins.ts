import { checkedMargin, type EdgeCondition, EdgeSide, edgeMargin } from "../contract/condition.ts";
import { ElementProbe } from "../field/element.ts";
import type { TensorField } from "../field/fields.ts";
import { HalfEdgeIndex, NONE, previousHalfEdge, triangleOf } from "../mesh/half-edges.ts";
import { elementCount, type Mesh, vertexCount } from "../mesh/mesh.ts";

/** Each element's margin under an edge condition: the smallest of its three edges'. */
export function edgeConditionMargins(mesh: Mesh, field: TensorField, condition: EdgeCondition): Float64Array {
  const count = elementCount(mesh);
  const probe = new ElementProbe(field);
  const own = new Float64Array(3);
  const byCorner = new Float64Array(3 * count);
  const weights = new Float64Array(count);
  for (let index = 0; index < count; index++) {
    const element = probe.load(mesh, index);
    const weight = condition.edgeMargins(element, own.fill(Number.NaN));
    const hasArea = element.area > 0;
    weights[index] = hasArea ? checkedMargin(weight, condition, element, "weight") : Number.NaN;
    for (let edge = 0; edge < 3; edge++) {
      byCorner[3 * index + edge] = hasArea ? checkedMargin(own[edge], condition, element) : Number.NaN;
    }
  }
  const twins = new HalfEdgeIndex(mesh.triangles, vertexCount(mesh)).twins();
  const margins = new Float64Array(count).fill(Number.POSITIVE_INFINITY);
  const [near, far] = [new EdgeSide(), new EdgeSide()];
  const load = (side: EdgeSide, halfEdge: number): EdgeSide => {
    const element = triangleOf(halfEdge);
    return side.load(byCorner, 3 * element, previousHalfEdge(halfEdge) % 3, weights[element]);
  };
  for (let halfEdge = 0; halfEdge < twins.length; halfEdge++) {
    const twin = twins[halfEdge];
    const margin = edgeMargin(load(near, halfEdge), twin === NONE ? undefined : load(far, twin));
    margins[triangleOf(halfEdge)] = Math.min(margins[triangleOf(halfEdge)], margin);
  }
  return margins;
}

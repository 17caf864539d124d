import { ElementProbe } from "../field/element.ts";
import type { TensorField } from "../field/fields.ts";
import { HalfEdgeIndex, NONE, previousHalfEdge, triangleOf } from "../mesh/half-edges.ts";
import { elementCount, type Mesh, vertexCount } from "../mesh/mesh.ts";
import { type EdgeCondition, sharedMargin } from "../plugin/condition.ts";

/** Each element's margin under an edge condition: the smallest of its three edges'. */
export function edgeConditionMargins(mesh: Mesh, field: TensorField, condition: EdgeCondition): Float64Array {
  const count = elementCount(mesh);
  const probe = new ElementProbe(field);
  const own = new Float64Array(3);
  const byCorner = new Float64Array(3 * count);
  const weights = new Float64Array(count);
  for (let index = 0; index < count; index++) {
    const element = probe.load(mesh, index);
    weights[index] = condition.edgeMargins(element, own);
    for (let edge = 0; edge < 3; edge++) byCorner[3 * index + edge] = element.area > 0 ? own[edge] : Number.NaN;
  }
  const twins = new HalfEdgeIndex(mesh.triangles, vertexCount(mesh)).twins();
  const margins = new Float64Array(count).fill(Number.POSITIVE_INFINITY);
  for (let halfEdge = 0; halfEdge < twins.length; halfEdge++) {
    const twin = twins[halfEdge];
    const element = triangleOf(halfEdge);
    let margin = byCorner[previousHalfEdge(halfEdge)];
    if (twin !== NONE) {
      margin = sharedMargin(margin, weights[element], byCorner[previousHalfEdge(twin)], weights[triangleOf(twin)]);
    }
    margins[element] = Math.min(margins[element], margin);
  }
  return margins;
}

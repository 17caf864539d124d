/** One edit may turn a facet of a curved patch by about 30 degrees. */
const LEAST_COSINE = 0.85;

/** Whether the facet on the edge from `from` to `to` nearly keeps its normal if its vertex `old` goes to `target[at]`. */
export function turnsLittle(
  coords: Float64Array,
  from: number,
  to: number,
  old: number,
  target: Float64Array,
  at: number,
): boolean {
  let edgeEdge = 0;
  let edgeOld = 0;
  let edgeNew = 0;
  let oldOld = 0;
  let oldNew = 0;
  let newNew = 0;
  for (let axis = 0; axis < 3; axis++) {
    const start = coords[3 * from + axis];
    const edge = coords[3 * to + axis] - start;
    const toOld = coords[3 * old + axis] - start;
    const toNew = target[at + axis] - start;
    edgeEdge += edge * edge;
    edgeOld += edge * toOld;
    edgeNew += edge * toNew;
    oldOld += toOld * toOld;
    oldNew += toOld * toNew;
    newNew += toNew * toNew;
  }
  // The angle between the two heights over the edge.
  const heights = (oldOld - (edgeOld * edgeOld) / edgeEdge) * (newNew - (edgeNew * edgeNew) / edgeEdge);
  return oldNew - (edgeOld * edgeNew) / edgeEdge > LEAST_COSINE * Math.sqrt(heights);
}

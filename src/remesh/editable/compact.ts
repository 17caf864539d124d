import { NONE } from "../../mesh/half-edges.ts";
import type { EditableMesh } from "./editable-mesh.ts";

/** For each slot its index among the kept ones, or `NONE` where `marker` is `NONE`. */
function renumbering(marker: Int32Array, slots: number): Int32Array {
  const newIndex = new Int32Array(slots);
  let kept = 0;
  for (let slot = 0; slot < slots; slot++) newIndex[slot] = marker[slot] === NONE ? NONE : kept++;
  return newIndex;
}

function closeUp(values: Int32Array | Float64Array | Uint8Array, width: number, newIndex: Int32Array): void {
  for (let slot = 0; slot < newIndex.length; slot++) {
    const target = newIndex[slot];
    if (target === NONE) continue;
    for (let entry = 0; entry < width; entry++) values[width * target + entry] = values[width * slot + entry];
  }
}

/** Closes the holes that removed items left, keeping the order. No index held from before stays valid. */
export function compact(mesh: EditableMesh): void {
  const newVertex = renumbering(mesh.leaving, mesh.vertexSlots);
  const newTriangle = renumbering(mesh.region, mesh.triangleSlots);
  mesh.vertexSlots = newVertex.reduce((last: number, index: number): number => Math.max(last, index), NONE) + 1;
  mesh.triangleSlots = mesh.elements;
  closeUp(mesh.coords, 2, newVertex);
  for (const values of [mesh.constraint, mesh.source, mesh.nextImage, mesh.vertexFlags, mesh.weight, mesh.shrink]) {
    closeUp(values, 1, newVertex);
  }
  for (const values of [mesh.triangles, mesh.twins, mesh.segmentOf, mesh.metric]) closeUp(values, 3, newTriangle);
  for (const values of [mesh.region, mesh.triangleFlags, mesh.size, mesh.energy, mesh.status]) {
    closeUp(values, 1, newTriangle);
  }
  const { triangles, twins, leaving } = mesh;
  for (let halfEdge = 0; halfEdge < 3 * mesh.elements; halfEdge++) {
    const twin = twins[halfEdge];
    if (twin !== NONE) twins[halfEdge] = 3 * newTriangle[(twin / 3) | 0] + (twin % 3);
    triangles[halfEdge] = newVertex[triangles[halfEdge]];
    leaving[triangles[halfEdge]] = halfEdge;
  }
  for (let vertex = 0; vertex < mesh.vertexSlots; vertex++) mesh.nextImage[vertex] = newVertex[mesh.nextImage[vertex]];
  for (const segment of mesh.segments) {
    segment.from = newVertex[segment.from];
    segment.to = newVertex[segment.to];
  }
}

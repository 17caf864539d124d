import { NONE } from "../mesh/half-edges.ts";
import { type AnyMesh, cellsOf, dimensionOf, elementCount, vertexCount } from "../mesh/mesh.ts";

/**
 * Numbers the edges of a mesh. `ends` lists the two corners of each of an element's n edges, and slot n t + i is edge i
 * of element t. Slots are listed at their lower vertex, where those with the same higher one are one edge.
 */
export function numberEdges(mesh: AnyMesh, ends: Int32Array): { readonly edgesOf: Int32Array; readonly count: number } {
  const cells = cellsOf(mesh);
  const corners = dimensionOf(mesh) + 1;
  const edges = ends.length / 2;
  const vertices = vertexCount(mesh);
  const endOf = (slot: number, end: number): number =>
    cells[corners * ((slot / edges) | 0) + ends[2 * (slot % edges) + end]];
  const heads = new Int32Array(vertices).fill(NONE);
  // A slot holds the next of its list until it gets its edge.
  const edgesOf = new Int32Array(edges * elementCount(mesh));
  for (let slot = 0; slot < edgesOf.length; slot++) {
    const lower = Math.min(endOf(slot, 0), endOf(slot, 1));
    edgesOf[slot] = heads[lower];
    heads[lower] = slot;
  }
  const lastEdgeTo = new Int32Array(vertices).fill(NONE);
  let count = 0;
  for (let lower = 0; lower < vertices; lower++) {
    const firstEdge = count;
    for (let slot = heads[lower]; slot !== NONE; ) {
      const next = edgesOf[slot];
      const higher = endOf(slot, 0) + endOf(slot, 1) - lower;
      if (lastEdgeTo[higher] < firstEdge) lastEdgeTo[higher] = count++;
      edgesOf[slot] = lastEdgeTo[higher];
      slot = next;
    }
  }
  return { edgesOf, count };
}

import { lowerOf } from "../base/collections.ts";
import { NONE } from "../mesh/half-edges.ts";
import { type AnyMesh, cellsOf, dimensionOf, elementCount, vertexCount } from "../mesh/mesh.ts";

/**
 * Numbers the edges of a mesh. `ends` lists the two corners of each of an element's n edges, and slot n t + i is edge i
 * of element t. A counting sort lists the slots at their lower vertex, where those with the same higher one are one edge.
 * No read waits for another, which matters in a mesh whose cells come in no spatial order.
 */
export function numberEdges(mesh: AnyMesh, ends: Int32Array): { readonly edgesOf: Int32Array; readonly count: number } {
  const cells = cellsOf(mesh);
  const corners = dimensionOf(mesh) + 1;
  const start = new Int32Array(vertexCount(mesh) + 1);
  for (let first = 0; first < cells.length; first += corners) {
    for (let end = 0; end < ends.length; end += 2)
      start[lowerOf(cells[first + ends[end]], cells[first + ends[end + 1]])]++;
  }
  for (let vertex = 1; vertex < start.length; vertex++) start[vertex] += start[vertex - 1];
  // At first a slot holds its place in `listed`, and that place its higher vertex.
  const edgesOf = new Int32Array((ends.length / 2) * elementCount(mesh));
  const listed = new Int32Array(edgesOf.length);
  for (let first = 0, slot = 0; first < cells.length; first += corners) {
    for (let end = 0; end < ends.length; end += 2, slot++) {
      const from = cells[first + ends[end]];
      const to = cells[first + ends[end + 1]];
      const lower = lowerOf(from, to);
      edgesOf[slot] = --start[lower];
      listed[edgesOf[slot]] = from + to - lower;
    }
  }
  const count = replaceByEdges(start, listed);
  for (let slot = 0; slot < edgesOf.length; slot++) edgesOf[slot] = listed[edgesOf[slot]];
  return { edgesOf, count };
}

function replaceByEdges(start: Int32Array, listed: Int32Array): number {
  const lastEdgeTo = new Int32Array(start.length).fill(NONE);
  let count = 0;
  for (let lower = 0; lower < start.length - 1; lower++) {
    const firstEdge = count;
    for (let at = start[lower], end = start[lower + 1]; at < end; at++) {
      const higher = listed[at];
      if (lastEdgeTo[higher] < firstEdge) lastEdgeTo[higher] = count++;
      listed[at] = lastEdgeTo[higher];
    }
  }
  return count;
}

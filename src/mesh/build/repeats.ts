import { NONE } from "../half-edges.ts";
import { namesVertexTwice, SimplexSet } from "./simplex-set.ts";

/**
 * The cells that are listed under several labels, as pairs in the order of listing: the first with those vertices,
 * and a later one. Cells that name a vertex twice are passed over.
 */
export function findRepeats(cells: Int32Array, corners: number, labelOf: Int32Array, vertices: number): number[] {
  const isMixed = mixedVertices(cells, corners, labelOf, vertices);
  const suspects: number[] = [];
  for (let cell = 0; cell < labelOf.length; cell++) {
    let corner = 0;
    while (corner < corners && isMixed[cells[corners * cell + corner]]) corner++;
    if (corner === corners && !namesVertexTwice(cells, corners, cell)) suspects.push(cell);
  }
  const seen = new SimplexSet(cells, corners, suspects.length);
  const pairs: number[] = [];
  for (const cell of suspects) {
    const first = seen.add(cell);
    if (first !== cell) pairs.push(first, cell);
  }
  return pairs;
}

/** Marks the vertices at which labels meet. All of a repeated cell's are such, and few others. */
function mixedVertices(cells: Int32Array, corners: number, labelOf: Int32Array, vertices: number): Uint8Array {
  const lastLabel = new Int32Array(vertices).fill(NONE);
  const isMixed = new Uint8Array(vertices);
  for (let cell = 0; cell < labelOf.length; cell++) {
    for (let corner = corners * cell; corner < corners * (cell + 1); corner++) {
      const vertex = cells[corner];
      if (lastLabel[vertex] !== labelOf[cell] && lastLabel[vertex] !== NONE) isMixed[vertex] = 1;
      lastLabel[vertex] = labelOf[cell];
    }
  }
  return isMixed;
}

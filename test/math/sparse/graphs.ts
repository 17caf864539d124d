import Delaunator from "delaunator";
import type { SymmetricMatrix } from "../../../src/math/sparse/matrix.ts";
import { nextHalfEdge } from "../../../src/mesh/half-edges.ts";
import { seededRandom } from "../../support/random.ts";

export type Link = [number, number];
export const random = seededRandom(5);
export const pick = (size: number) => Math.floor(size * random());
export const list = <Item>(length: number, item: (index: number) => Item) =>
  Array.from({ length }, (_, at) => item(at));

/** Random entries of both signs on the links, and a diagonal that dominates them. */
export function matrixOn(size: number, links: Link[]): SymmetricMatrix {
  const rows = list(size, (): Link[] => []);
  for (const [from, to] of links.filter(([from, to]) => from !== to)) {
    const value = random() - 0.7;
    rows[from].push([to, value]);
    rows[to].push([from, value]);
  }
  const start = new Int32Array(size + 1);
  for (let row = 0; row < size; row++) start[row + 1] = start[row] + rows[row].length;
  return {
    start,
    neighbours: Int32Array.from(rows.flat(), ([column]) => column),
    offDiagonal: Float64Array.from(rows.flat(), ([, value]) => value),
    diagonal: Float64Array.from(rows, (row) => row.reduce((sum, [, value]) => sum + Math.abs(value), 0.01)),
  };
}

export function forEachEntry(matrix: SymmetricMatrix, visit: (row: number, column: number, value: number) => void) {
  matrix.diagonal.forEach((value, row) => {
    visit(row, row, value);
    for (let at = matrix.start[row]; at < matrix.start[row + 1]; at++) {
      visit(row, matrix.neighbours[at], matrix.offDiagonal[at]);
    }
  });
}

/** Lists inner edges twice, as assembly by elements does. */
export function delaunayLinks(size: number): Link[] {
  const { triangles } = new Delaunator(Float64Array.from(list(2 * size, random)));
  return Array.from(triangles, (vertex, halfEdge) => [vertex, triangles[nextHalfEdge(halfEdge)]]);
}

/** A grid with diagonals. */
export function gridLinks(columns: number, rows: number, keeps = (_x: number, _y: number) => true): Link[] {
  const links: Link[] = [];
  for (let y = 0; y < rows; y++) {
    for (let x = 0; x < columns; x++) {
      for (const [toX, toY] of [
        [x + 1, y],
        [x, y + 1],
        [x + 1, y + 1],
      ]) {
        if (toX < columns && toY < rows && keeps(x, y) && keeps(toX, toY))
          links.push([y * columns + x, toY * columns + toX]);
      }
    }
  }
  return links;
}

/** Rings around the last vertex, which touches all of the innermost. */
export function polarLinks(spokes: number, rings: number): Link[] {
  const seam = list(rings, (ring): Link => [ring * spokes, (ring + 1) * spokes - 1]);
  return [...gridLinks(spokes, rings), ...seam, ...list(spokes, (spoke): Link => [spokes * rings, spoke])];
}

export function shuffled(size: number, links: Link[]): Link[] {
  const names = list(size, (at) => at);
  for (let at = size - 1; at > 0; at--) {
    const other = pick(at + 1);
    [names[at], names[other]] = [names[other], names[at]];
  }
  return links.map(([from, to]) => [names[from], names[to]]);
}

export function copies(count: number, size: number, links: Link[]): Link[] {
  return list(count, (copy) => links.map(([from, to]): Link => [from + copy * size, to + copy * size])).flat();
}

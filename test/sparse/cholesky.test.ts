import Delaunator from "delaunator";
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { nextHalfEdge } from "../../src/mesh/half-edges.ts";
import { Cholesky } from "../../src/sparse/cholesky.ts";
import { dissect } from "../../src/sparse/dissection.ts";
import type { SymmetricMatrix } from "../../src/sparse/matrix.ts";
import { findStructure } from "../../src/sparse/structure.ts";
import { seededRandom } from "../support/random.ts";

type Link = [number, number];
const random = seededRandom(5);
const pick = (size: number) => Math.floor(size * random());
const list = <Item>(length: number, item: (index: number) => Item) => Array.from({ length }, (_, at) => item(at));

/** Random entries of both signs on the links, and a diagonal that dominates them. */
function matrixOn(size: number, links: Link[]): SymmetricMatrix {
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

function forEachEntry(matrix: SymmetricMatrix, visit: (row: number, column: number, value: number) => void) {
  matrix.diagonal.forEach((value, row) => {
    visit(row, row, value);
    for (let at = matrix.start[row]; at < matrix.start[row + 1]; at++) {
      visit(row, matrix.neighbours[at], matrix.offDiagonal[at]);
    }
  });
}

/** Lists inner edges twice, as assembly by elements does. */
function delaunayLinks(size: number): Link[] {
  const { triangles } = new Delaunator(Float64Array.from(list(2 * size, random)));
  return Array.from(triangles, (vertex, halfEdge) => [vertex, triangles[nextHalfEdge(halfEdge)]]);
}

test.each<[string, number, Link[]]>([
  ["one row", 1, []],
  ["a diagonal", 30, []],
  ["a path", 101, list(100, (at) => [at, at + 1])],
  ["a wheel", 80, list(158, (at) => (at < 79 ? [79, at] : [at - 79, (at - 78) % 79]))],
  ["a full matrix", 37, list(37 * 37, (at) => [at % 37, Math.floor(at / 37)])],
  ["many components", 200, list(130, () => [pick(200), pick(200)])],
  ["a random graph", 150, list(600, () => [pick(150), pick(150)])],
  ["a triangulation", 300, delaunayLinks(300)],
])("one factor of %s solves as ml-matrix does, again and again", (_name, size, links) => {
  const matrix = matrixOn(size, links);
  const dense = Matrix.zeros(size, size);
  forEachEntry(matrix, (row, column, value) => dense.set(row, column, dense.get(row, column) + value));
  const reference = new CholeskyDecomposition(dense);
  const cholesky = new Cholesky(matrix);
  for (let trial = 0; trial < 3; trial++) {
    const vector = Float64Array.from(list(size, random));
    const expected = reference.solve(Matrix.columnVector(vector));
    cholesky.solve(vector);
    expect(Matrix.columnVector(vector).sub(expected).norm()).toBeLessThan(1e-12 * expected.norm());
  }
});

test("a large unstructured system in random order is solved with little fill", () => {
  const size = 30_000;
  const matrix = matrixOn(size, delaunayLinks(size));
  // Nested dissection of a regular grid fills 7.75 n log2(sqrt n) entries (George); a band would fill n sqrt n.
  expect(findStructure(matrix, dissect(matrix)).entries).toBeLessThan(7.75 * size * Math.log2(Math.sqrt(size)));

  const expected = list(size, random);
  const vector = new Float64Array(size);
  forEachEntry(matrix, (row, column, value) => {
    vector[row] += value * expected[column];
  });
  new Cholesky(matrix).solve(vector);
  expect(vector.reduce((worst, value, row) => Math.max(worst, Math.abs(value - expected[row])), 0)).toBeLessThan(1e-12);
});

test.each([
  ["singular", -1],
  ["indefinite", 2],
  ["not a number", Number.NaN],
])("a matrix that is %s is refused, with the row named", (_name, value) => {
  const matrix = {
    ...matrixOn(2, [[0, 1]]),
    diagonal: Float64Array.of(1, 1),
    offDiagonal: Float64Array.of(value, value),
  };
  expect(() => new Cholesky(matrix)).toThrow(
    expect.objectContaining({ code: "ill-conditioned", message: expect.stringMatching(/at row [12]\./) }),
  );
});

import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { afterEach, expect, test, vi } from "vitest";
import { DirectFactor } from "../../../src/math/sparse/direct-factor.ts";
import { factoriseUnsymmetric } from "../../../src/math/sparse/factorise.ts";
import type { SymmetricMatrix } from "../../../src/math/sparse/matrix.ts";
import * as routines from "../../../src/math/wasm/routine.ts";
import { copies, delaunayLinks, forEachEntry, type Link, list, matrixOn, pick, polarLinks, random } from "./graphs.ts";

afterEach(() => vi.restoreAllMocks());

const fullLinks = (size: number) => list(size * size, (at): Link => [at % size, Math.floor(at / size)]);

function expectToSolveLikeDense(matrix: SymmetricMatrix): void {
  const size = matrix.diagonal.length;
  const dense = Matrix.zeros(size, size);
  forEachEntry(matrix, (row, column, value) => dense.set(row, column, dense.get(row, column) + value));
  const reference = new CholeskyDecomposition(dense);
  const cholesky = new DirectFactor(matrix);
  const loaded = pick(size);
  for (const loadAt of [random, (row: number) => Number(row === loaded), random]) {
    const vector = Float64Array.from(list(size, loadAt));
    const expected = reference.solve(Matrix.columnVector(vector));
    cholesky.solve(vector);
    expect(Matrix.columnVector(vector).sub(expected).norm()).toBeLessThan(1e-12 * expected.norm());
  }
}

test.each<[string, number, Link[]]>([
  ["one row", 1, []],
  ["a diagonal", 30, []],
  ["a path", 101, list(100, (at) => [at, at + 1])],
  ["a wheel", 80, list(158, (at) => (at < 79 ? [79, at] : [at - 79, (at - 78) % 79]))],
  ["a full matrix", 37, fullLinks(37)],
  ["a full matrix that is worth WebAssembly", 121, fullLinks(121)],
  ["a star", 230, list(229, (at) => [0, at + 1])],
  ["many components", 200, list(130, () => [pick(200), pick(200)])],
  ["a random graph", 150, list(600, () => [pick(150), pick(150)])],
  ["a triangulation", 300, delaunayLinks(300)],
])("one factor of %s solves as ml-matrix does, again and again", (_name, size, links) => {
  expectToSolveLikeDense(matrixOn(size, links));
});

test("random graphs of every small size and density solve as ml-matrix does", () => {
  for (let size = 2; size <= 70; size++) {
    const links = list(pick(4 * size), (): Link => [pick(size), pick(size)]);
    expectToSolveLikeDense(matrixOn(size, links));
  }
});

test("a matrix without rows has an empty factor", () => {
  const cholesky = new DirectFactor(matrixOn(0, []));
  cholesky.solve(new Float64Array(0));
  expect(cholesky.work).toBe(0);
});

test.each<[string, number, () => Link[]]>([
  ["a triangulation in random order", 30_000, () => delaunayLinks(30_000)],
  ["rings around a hub", 8001, () => polarLinks(1000, 8)],
  ["many islands", 9000, () => copies(30, 300, delaunayLinks(300))],
])("a large system on %s gives back the solution that it was made from", (_name, size, links) => {
  const matrix = matrixOn(size, links());
  const expected = list(size, random);
  const vector = new Float64Array(size);
  forEachEntry(matrix, (row, column, value) => {
    vector[row] += value * expected[column];
  });
  new DirectFactor(matrix).solve(vector);
  expect(vector.reduce((worst, value, row) => Math.max(worst, Math.abs(value - expected[row])), 0)).toBeLessThan(1e-12);
});

test("where WebAssembly gets no memory, the solution is the same to the last bit", () => {
  const matrix = matrixOn(4000, delaunayLinks(4000));
  const loads = Float64Array.from(list(4000, random));
  const solve = () => {
    const vector = loads.slice();
    new DirectFactor(matrix).solve(vector);
    return vector;
  };
  const compile = vi.spyOn(routines, "compile");
  const withSimd = solve();
  expect(compile.mock.results.map(({ type }) => type)).toEqual(["return", "return"]);

  const memory = vi.spyOn(routines, "createMemory").mockImplementation(() => {
    throw new RangeError("could not allocate memory");
  });
  expect(solve()).toEqual(withSimd);
  expect(memory).toHaveBeenCalled();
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
  expect(() => new DirectFactor(matrix)).toThrow(
    expect.objectContaining({ code: "ill-conditioned", message: expect.stringMatching(/at row [12]\./) }),
  );
});

test.each([0, -1, Number.NaN])("a diagonal entry of %d is found in a large matrix", (value) => {
  const matrix = matrixOn(4000, delaunayLinks(4000));
  matrix.diagonal[1234] = value;
  expect(() => new DirectFactor(matrix)).toThrow(/at row 1235\./);
});

/** Adds a skew part, and turns the sign of every third diagonal entry, so that pivots have both signs. */
function unsymmetricOn(size: number, links: Link[]) {
  const matrix = matrixOn(size, links);
  const mirrored = matrix.offDiagonal.slice();
  for (let row = 0; row < size; row++) {
    for (let at = matrix.start[row]; at < matrix.start[row + 1]; at++) {
      const skew = Math.sin(row - matrix.neighbours[at]);
      matrix.offDiagonal[at] *= 1 + skew;
      mirrored[at] *= 1 - skew;
    }
    matrix.diagonal[row] *= row % 3 === 0 ? -2 : 2;
  }
  return { ...matrix, mirrored };
}

test.each<[string, number, Link[]]>([
  ["one row", 1, []],
  ["a full matrix", 37, fullLinks(37)],
  ["a full matrix that is worth WebAssembly", 121, fullLinks(121)],
  ["many components", 200, list(130, () => [pick(200), pick(200)])],
  ["a triangulation", 3000, delaunayLinks(3000)],
])("the LU factors of %s solve with it and with its transpose", (_name, size, links) => {
  const matrix = unsymmetricOn(size, links);
  const factor = new DirectFactor(matrix);
  const wanted = list(size, random);
  const [plain, transposed] = [new Float64Array(size), new Float64Array(size)];
  forEachEntry(matrix, (row, column, value) => {
    plain[row] += value * wanted[column];
    transposed[column] += value * wanted[row];
  });
  factor.solve(plain);
  factor.solveTransposed(transposed);
  const errors = wanted.map((value, row) => Math.abs(plain[row] - value) + Math.abs(transposed[row] - value));
  expect(Math.max(...errors)).toBeLessThan(1e-12);
});

test("LU factors past the limit on memory are refused", () => {
  const matrix = { ...unsymmetricOn(37, fullLinks(37)), rowSums: new Float64Array(37) };
  expect(() => factoriseUnsymmetric(matrix, String, 1000)).toThrow(/needs .* GiB for the LU factors/);
});

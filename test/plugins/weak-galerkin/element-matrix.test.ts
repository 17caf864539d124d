import { readFileSync } from "node:fs";
import { Matrix } from "ml-matrix";
import { type Element, metricCosine } from "monomesh/core";
import { describe, expect, test } from "vitest";
import {
  edgeMatrix,
  edgeWeight,
  interiorEntry,
  reducedEntry,
  reducedTensor,
  weightShift,
} from "../../../plugins/schemes/weak-galerkin/element-matrix.ts";
import { seededRandom } from "../../support/random.ts";
import { quadratureOf, weakGradient } from "../../support/weak-gradient.ts";
import { elementOf, marginsOf, principal, randomSample, type Sample } from "./elements.ts";

const EDGES = [0, 1, 2];

function closedForms(element: Element) {
  const tensor = new Float64Array(3);
  reducedTensor(element, tensor);
  const mixed = EDGES.map((edge) => -interiorEntry(element) * edgeWeight(element, edge));
  return {
    tensor,
    full: [
      [interiorEntry(element), ...mixed],
      ...EDGES.map((row) => [mixed[row], ...EDGES.map((column) => edgeEntry(element, tensor, row, column))]),
    ],
    reduced: EDGES.map((row) => EDGES.map((column) => reducedEntry(element, tensor, row, column))),
  };
}

function fromDefinition({ corners, tensorAt }: Sample): Matrix {
  const gradientAt = weakGradient(corners);
  const matrix = Matrix.zeros(4, 4);
  for (const { x, y, weight } of quadratureOf(corners)) {
    const [xx, xy, yy] = tensorAt(x, y);
    const gradient = gradientAt(x, y);
    matrix.add(
      gradient
        .transpose()
        .mmul(Matrix.from1DArray(2, 2, [xx, xy, xy, yy]))
        .mmul(gradient)
        .mul(weight),
    );
  }
  return matrix;
}

function expectWithin(actual: number[], expected: number[], tolerance: number) {
  expect(actual).toHaveLength(expected.length);
  expect(Math.max(...actual.map((value, at) => Math.abs(value - expected[at])))).toBeLessThan(tolerance);
}

test("the closed forms equal the matrices from the weak gradient's definition", () => {
  const random = seededRandom(1);
  for (let trial = 0; trial < 200; trial++) {
    const sample = randomSample(random);
    const matrix = fromDefinition(sample);
    const mixed = matrix.subMatrix(1, 3, 0, 0);
    const schur = matrix.subMatrix(1, 3, 1, 3).sub(mixed.mmul(mixed.transpose()).div(matrix.get(0, 0)));
    const { full, reduced } = closedForms(elementOf(sample));
    expectWithin(full.flat(), matrix.to1DArray(), 1e-12 * matrix.max());
    expectWithin(reduced.flat(), schur.to1DArray(), 1e-12 * matrix.max());
  }
});

describe("reference elements under the tensor of Example 5.2", () => {
  const references = JSON.parse(readFileSync("fixtures/reference/elements.json", "utf8"));
  const tensorAt = (x: number, y: number) =>
    principal(1, 1 + 99 * Math.exp(-200 * (Math.hypot(x + 0.1, y - 0.5) - 0.5) ** 2), -Math.atan2(y - 0.5, x + 0.1));

  test.each([0, 1, 2])("element %i has the same matrices and margins", (index) => {
    const reference = references[index];
    const element = elementOf({ corners: reference.vertices, tensorAt, lipschitz: reference.lipschitzAtLeast });
    const { tensor, full, reduced } = closedForms(element);
    const [[xx, xy], [, yy]] = reference.meanTensor;
    expectWithin([...element.mean], [xx, xy, yy], 1e-7);
    expectWithin(full.flat(), reference.elementMatrix.flat(), 1e-7);
    expectWithin(reduced.flat(), reference.reducedMatrix.flat(), 1e-7);

    const cosines = EDGES.map((corner) => metricCosine(element.edges, corner, element.mean));
    const exact1 = EDGES.map((corner) => metricCosine(element.edges, corner, tensor));
    const exact2 = EDGES.map((edge) => 1 - 3 * Math.abs(weightShift(element, edge)));
    expectWithin(cosines, reference.cosines, 1e-7);
    expectWithin(exact1, reference.exact1, 1e-7);
    expectWithin(exact2, reference.exact2, 1e-7);

    const entry = (row: number, column: number) => reference.elementMatrix[1 + (row % 3)][1 + (column % 3)];
    const fullSystem = EDGES.map((at) => -entry(at, at + 1) / Math.sqrt(entry(at, at) * entry(at + 1, at + 1)));
    const margins = marginsOf(element);
    expectWithin(
      [margins.nonobtuse, margins["exact-1"], margins["exact-2"], margins["full-system"]],
      [reference.cosines, reference.exact1, reference.exact2, fullSystem].map((values) => Math.min(...values)),
      1e-7,
    );
  });
});

function edgeEntry(element, tensor, row, column) {
  const entries = new Float64Array(6);
  edgeMatrix(element, tensor, entries);
  return entries[row === column ? row : 6 - row - column];
}

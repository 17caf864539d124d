import { expect, test } from "vitest";
import { buildMesh } from "../../src/mesh/build/build.ts";
import { toEditable } from "../../src/remesh/editable/convert.ts";
import { writeMetric } from "../../src/remesh/quality/metric.ts";
import { COMFORTABLE, NormalEquations, Shape } from "../../src/remesh/quality/shape.ts";
import { seededRandom } from "../support/random.ts";

function triangleUnder(tensor: number[], coords: number[]) {
  const mesh = toEditable(buildMesh({ coords, triangles: [0, 1, 2] }), false);
  writeMetric(Float64Array.from(tensor), mesh.metric, 0);
  return mesh;
}

test.each([
  ["an equilateral triangle", [0, 0, 2, 0, 1, Math.sqrt(3)], 1 / 3],
  ["a right triangle", [0, 0, 3, 0, 0, 4], 1],
  ["an isosceles needle", [0, 0, 2, 0, 1, 1e6], 1 / 2],
])("the largest product of cotangents on %s, in a metric", (_, coords, product) => {
  const stretched = coords.map((value, index) => (index % 2 === 0 ? 10 * value : value));
  const mesh = triangleUnder([1e-18, 0, 1e-20], stretched);
  expect(new Shape().loadTriangle(mesh, 0).largestProduct()).toBeCloseTo(product, 9);
});

test("the gradient of the energy matches central differences", () => {
  const random = seededRandom(5);
  for (let trial = 0; trial < 100; trial++) {
    const [x, y] = [4 * random() - 2, 0.05 + random()];
    const mesh = triangleUnder([1 + 5 * random(), random() - 0.5, 1], [x, y, -1, 0, 1, 0]);
    const shape = new Shape();
    const energyAt = (dx: number, dy: number) => shape.load(mesh, 0, x + dx, y + dy, 1, 2).energy(COMFORTABLE);
    const equations = new NormalEquations();
    shape.load(mesh, 0, x, y, 1, 2).linearise(COMFORTABLE, 1, equations);
    const scale = 1 + Math.hypot(equations.gradientX, equations.gradientY);
    expect((equations.gradientX - (energyAt(1e-7, 0) - energyAt(-1e-7, 0)) / 2e-7) / scale).toBeCloseTo(0, 5);
    expect((equations.gradientY - (energyAt(0, 1e-7) - energyAt(0, -1e-7)) / 2e-7) / scale).toBeCloseTo(0, 5);
  }
});

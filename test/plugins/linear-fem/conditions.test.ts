import { inverse, Matrix } from "ml-matrix";
import { analyze } from "monomesh";
import { expect, test } from "vitest";
import { CONDITIONS } from "../../../plugins/schemes/linear-fem/conditions.ts";
import { LINEAR_FEM } from "../../../plugins/schemes/linear-fem/index.ts";
import { assessMesh } from "../../../src/analysis/assess.ts";
import { ElementProbe } from "../../../src/field/element.ts";
import { manufactured } from "../../support/manufactured.ts";

/** Two triangles on the edge from (-1, 0) to (1, 0). At the height h, the angle opposite has the cotangent (h - 1/h) / 2. */
const kite = (above, below) => ({ coords: [-1, 0, 1, 0, 0, above, 0, -below], triangles: [0, 1, 2, 1, 0, 3] });
const near = (value) => expect.closeTo(value, 12);

test("an obtuse angle passes if the one across the edge makes up for it", async () => {
  // The cotangents are -3/4 and 4/3. Those opposite the boundary are 1 / h.
  const { margins, analysis } = await analyze({ mesh: kite(0.5, 3), scheme: "p1" });
  expect([...margins.delaunay]).toEqual([near(7 / 24), near(7 / 24)]);
  expect([analysis.condition, analysis.violations, analysis.conditions.nonobtuse.violations]).toEqual([
    "delaunay",
    0,
    1,
  ]);
});

test.each([1, 1e-200, 1e200])("the stronger material weighs more, at the scale %d", async (scale) => {
  const fields = [{ name: "k", on: "elements", components: 1, values: [4 * scale, scale] }];
  const { margins } = await analyze({ mesh: { ...kite(0.5, 3), fields }, diffusion: { field: "k" }, scheme: "p1" });
  expect([...margins.delaunay]).toEqual([near((-3 + 4 / 3) / 5), near(-1 / 3)]);
});

test("an obtuse angle that faces the boundary violates", async () => {
  const mesh = { coords: [-1, 0, 1, 0, 0, 0.5], triangles: [0, 1, 2] };
  expect([...(await analyze({ mesh, scheme: "p1" })).margins.delaunay]).toEqual([near(-3 / 4)]);
});

test("an element violates exactly where one of its edges has a positive entry in the assembled matrix", () => {
  const { mesh, model } = manufactured(10, 0);
  const probe = new ElementProbe(model.diffusion);
  const { couplings } = LINEAR_FEM.discretise(mesh, model);
  const matrix = Matrix.zeros(mesh.coords.length / 2, mesh.coords.length / 2);
  const triangles = Array.from(mesh.regions.labelOf, (_, at) => [...mesh.triangles.subarray(3 * at, 3 * at + 3)]);
  const edgesOf = ([a, b, c]) => [
    [b, c],
    [c, a],
    [a, b],
  ];
  triangles.forEach((corners, element) => {
    const {
      mean: [xx, xy, yy],
      area,
    } = probe.load(mesh, element);
    const gradients = inverse(corners.map((at) => [mesh.coords[2 * at], mesh.coords[2 * at + 1], 1])).subMatrix(
      0,
      1,
      0,
      2,
    );
    const local = gradients
      .transpose()
      .mmul(
        new Matrix([
          [xx, xy],
          [xy, yy],
        ]),
      )
      .mmul(gradients)
      .mul(area);
    edgesOf(corners).forEach(([from, to], edge) => {
      const entry = local.get((edge + 1) % 3, (edge + 2) % 3);
      expect(couplings[3 * element + edge]).toBeCloseTo(entry, 10);
      matrix.set(from, to, matrix.get(from, to) + entry).set(to, from, matrix.get(from, to));
    });
  });
  const expected = triangles.map((corners) => edgesOf(corners).some(([from, to]) => matrix.get(from, to) > 0));
  const criteria = { conditions: CONDITIONS, condition: CONDITIONS[0], tolerance: 0 };
  const { margins } = assessMesh(mesh, model, criteria);
  expect(Array.from(margins.delaunay, (margin) => margin < 0)).toEqual(expected);
  expect(new Set(expected).size).toBe(2);
});

import { generate, run } from "monomesh";
import { expect, test } from "vitest";
import { buildOutline } from "../../src/problem/domain.ts";
import { checkProblem } from "../../src/problem/file/load.ts";
import { triangulateOutline } from "../../src/triangulate/triangulate.ts";
import { expectSameDomain, expectValidMesh } from "../support/meshes.ts";
import { problemIn, violationsUnderFinerRule } from "../support/recheck.ts";

const problemNamed = (name: string) => problemIn(`fixtures/problems/${name}.yaml`);

test.each([
  ["example-5.1", 1500, 3000],
  ["example-5.2", 15000, 25000],
  ["ring", 15000, 25000],
  ["general", 150, 15000],
  ["repair-grid", 1500, 3100],
  ["hole", 15000, 25000],
  ["hole-turning", 1500, 40000],
  ["vortex", 1500, 8000],
  ["needle-corners", 1500, 35000],
  ["quadrants", 1500, 5000],
  ["pinch-out", 3000, 10000],
  ["plume", 7500, 15000],
  ["slit", 2250, 5000],
])("%s ends without violations, with %i to %i elements", async (name, fewest, most) => {
  const problem = problemNamed(name);
  const { verdict, analysis, verification, mesh, repair } = await run(problem);
  expect([verdict, analysis.violations, verification?.holds, repair?.obstacles]).toEqual(["pass", 0, true, []]);
  expect(analysis.condition).toBe(name === "general" ? "general" : "exact");
  expect(mesh.elements).toBeGreaterThanOrEqual(fewest);
  expect(mesh.elements).toBeLessThanOrEqual(most);
  expectValidMesh(mesh);
  expectSameDomain(mesh, triangulateOutline(buildOutline(checkProblem(problem))));
  expect(violationsUnderFinerRule(problem, mesh, 5)).toBe(0);
});

test("a condition that needs billions of elements is given up with the estimate and the advice", async () => {
  const { verdict, analysis, repair } = await generate({
    ...problemNamed("example-5.2"),
    condition: "general",
    elements: 1000,
  });
  expect(verdict).toBe("fail");
  expect(analysis.conditions.exact.violations).toBe(0);
  expect(repair?.obstacles).toMatchObject([{ cause: "max-elements", elements: analysis.violations }]);
  expect(repair?.obstacles[0].message).toMatch(/about [\d.]+ billion elements/);
  expect(repair?.obstacles[0].advice).toContain("exact");
});

test("equal input gives the same mesh, bit for bit", async () => {
  const [first, second] = await Promise.all([generate(problemNamed("vortex")), generate(problemNamed("vortex"))]);
  expect(second.mesh).toEqual(first.mesh);
});

test("without repair, the metric mesh has the count and few violations", async () => {
  const { mesh, analysis, repair } = await generate(problemNamed("example-5.1"), { repair: false });
  expect(repair).toBeUndefined();
  expect(Math.abs(mesh.elements / 2000 - 1)).toBeLessThan(0.15);
  expect(analysis.violations / mesh.elements).toBeLessThan(0.1);
});

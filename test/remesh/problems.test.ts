import { generate } from "monomesh";
import { expect, test } from "vitest";
import { expectSolvedWithin, problemNamed } from "../support/fixture-problems.ts";

test.each([
  ["example-5.1", 1500, 3000],
  ["repair-grid", 1500, 3100],
  ["needle-corners", 1500, 35000],
  ["quadrants", 1500, 5000],
  ["pinch-out", 3000, 10000],
  ["plume", 7500, 15000],
  ["slit", 2250, 5000],
])("%s ends without violations, with %i to %i elements", expectSolvedWithin);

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
  const problem = { ...problemNamed("example-5.2"), elements: 1000 };
  const [first, second] = await Promise.all([generate(problem), generate(problem)]);
  expect(second.mesh).toEqual(first.mesh);
});

test("without repair, the metric mesh has the count and few violations", async () => {
  const { mesh, analysis, repair } = await generate(problemNamed("example-5.1"), { repair: false });
  expect(repair).toBeUndefined();
  expect(Math.abs(mesh.elements / 2000 - 1)).toBeLessThan(0.15);
  expect(analysis.violations / mesh.elements).toBeLessThan(0.1);
});

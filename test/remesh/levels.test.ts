import { generate } from "monomesh";
import { expect, test } from "vitest";
import { elementCount } from "../../src/mesh/mesh.ts";
import { subdivide } from "../../src/remesh/adapt/subdivide.ts";
import { domainOf } from "../stress/random-problem.ts";
import { expectSameDomain, expectValidMesh } from "../support/meshes.ts";
import { problemIn, violationsUnderFinerRule } from "../support/recheck.ts";

test.each([2, 3, 7])("cutting each edge into %i keeps the domain and its labels", (divisions) => {
  for (const name of ["pinch-out", "slit", "hole"]) {
    const coarse = domainOf(problemIn(`fixtures/problems/${name}.yaml`));
    const fine = subdivide(coarse, divisions);
    expect(elementCount(fine)).toBe(divisions ** 2 * elementCount(coarse));
    expectValidMesh(fine);
    expectSameDomain(fine, coarse, 1e-12);
  }
});

test.each([
  ["plume", { elements: 30000 }],
  ["slit", { elements: undefined, size: Math.sqrt(4 / (0.433 * 30000)) }],
])("a large mesh of %s has the count that was asked for, and no violations", async (name, resolution) => {
  const problem = { ...problemIn(`fixtures/problems/${name}.yaml`), ...resolution };
  const { mesh, verdict } = await generate(problem);
  expect(verdict).toBe("pass");
  expect(Math.abs(mesh.elements / 30000 - 1)).toBeLessThan(0.1);
  expectSameDomain(mesh, domainOf(problem));
  expect(violationsUnderFinerRule(problem, mesh, 3)).toBe(0);
});

test("a run that is stopped on the coarse mesh says that, and blames no limit on the size", async () => {
  const problem = { ...problemIn("fixtures/problems/plume.yaml"), elements: 100_000 };
  const { notes } = await generate(problem, { timeLimit: 1e-6 });
  expect(notes).toEqual(["Meshing was stopped short of the 100,000 elements asked for."]);
});

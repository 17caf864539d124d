import { run, verify } from "monomesh";
import { expect, test } from "vitest";
import { domainOf, randomProblem } from "../../stress/random-problem.ts";
import { runSeeded } from "../../stress/trial.ts";
import { expectSameDomain, expectValidMesh } from "../../support/meshes.ts";
import { problemIn } from "../../support/recheck.ts";

const problemNamed = (name) => ({ ...problemIn(`fixtures/problems/${name}.yaml`), scheme: "p1" });

function expectCured(problem, { verdict, analysis, verification, mesh }) {
  expect([verdict, analysis.condition, analysis.violations, verification.holds]).toEqual(["pass", "delaunay", 0, true]);
  expectValidMesh(mesh);
  expectSameDomain(mesh, domainOf(problem));
}

test("where flips suffice, no vertex is moved or added", async () => {
  const problem = { ...problemNamed("repair-grid"), mesh: { grid: "mesh135", cells: 12 } };
  const before = await verify(problem);
  expect([before.analysis.violations, before.verification.holds]).toEqual([288, false]);
  const result = await run(problem);
  expectCured(problem, result);
  expect(result.repair).toMatchObject({ flips: 144, splits: 0, collapses: 0, moves: 0, readapted: false });
  expect(result.mesh.coords).toEqual(before.mesh.coords);
});

test.each([
  "example-5.1",
  "example-5.2",
  "ring",
  "hole",
  "vortex",
  "needle-corners",
  "quadrants",
  "pinch-out",
  "plume",
  "slit",
])("%s reaches zero and keeps its bounds", async (name) => {
  const problem = { ...problemNamed(name), elements: 300 };
  expectCured(problem, await run(problem));
});

test.each([1, 4, 5, 9])("random problem %i reaches zero and keeps its bounds", async (seed) => {
  const problem = { ...randomProblem(seed), scheme: "p1" };
  expectCured(problem, await runSeeded(problem, seed));
});

import { run } from "monomesh";
import { expect } from "vitest";
import { buildOutline } from "../../src/problem/domain.ts";
import { checkProblem } from "../../src/problem/file/load.ts";
import { triangulateOutline } from "../../src/triangulate/triangulate.ts";
import { expectSameDomain, expectValidMesh } from "./meshes.ts";
import { problemIn, violationsUnderFinerRule } from "./recheck.ts";

export const problemNamed = (name: string) => problemIn(`fixtures/problems/${name}.yaml`);

export async function expectSolvedWithin(name: string, fewest: number, most: number) {
  const problem = problemNamed(name);
  const { verdict, analysis, verification, mesh, repair } = await run(problem);
  expect([verdict, analysis.violations, verification?.holds, repair?.obstacles]).toEqual(["pass", 0, true, []]);
  expect(analysis.condition).toBe(name === "general" ? "general" : "exact");
  expect(mesh.elements).toBeGreaterThanOrEqual(fewest);
  expect(mesh.elements).toBeLessThanOrEqual(most);
  expectValidMesh(mesh);
  expectSameDomain(mesh, triangulateOutline(buildOutline(checkProblem(problem))));
  expect(violationsUnderFinerRule(problem, mesh, 5)).toBe(0);
}

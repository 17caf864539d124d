import { expect, test } from "vitest";
import { problemIn } from "../support/recheck.ts";
import { randomProblem } from "./random-problem.ts";
import { randomVolume } from "./random-volume.ts";
import { checkResult, repairIsotropicMesh, runSeeded } from "./trial.ts";
import { tryVolume } from "./volume-trial.ts";

// Seed 268 has needle corners far from the origin, where a right angle is lost in rounding.
test.each([2, 8, 30, 268])("random problem %i reaches zero", async (seed) => {
  const problem = randomProblem(seed);
  expect(checkResult(problem, await runSeeded(problem, seed))).toBe("zero");
});

test("two strong anisotropies side by side reach zero, at the patient pace", async () => {
  expect((await tryVolume(randomVolume(24))).ending).toBe("zero");
});

test("a fan that a retry's zone cuts through is not refined down to rounding", async () => {
  const problem = problemIn("fixtures/stress/fan-cut-by-zone.yaml");
  const result = await repairIsotropicMesh(problem);
  expect(checkResult(problem, result)).toBe("zero");
  expect(result.mesh.elements).toBeLessThan(8000);
});

import { run } from "monomesh";
import { expect, test } from "vitest";
import { problemIn } from "../support/recheck.ts";
import { randomProblem } from "./random-problem.ts";
import { checkResult, runSeeded } from "./trial.ts";

// Those of the first 30 seeds that end soon, with under 2,500 elements.
test.each([1, 4, 5, 9, 14, 15, 16, 19, 21, 22, 23, 24, 26, 28])("random problem %i reaches zero", async (seed) => {
  const problem = randomProblem(seed);
  expect(checkResult(problem, await runSeeded(problem, seed))).toBe("zero");
});

test("pinwheel fails at its junction alone, and says so", async () => {
  const problem = problemIn("fixtures/problems/pinwheel.yaml");
  const result = await run(problem);
  expect(checkResult(problem, result)).toBe("impossible");
  expect(result.analysis.violations).toBeLessThanOrEqual(12);
  expect(result.repair?.obstacles).toMatchObject([{ cause: "junction", at: [0, 0] }]);
});

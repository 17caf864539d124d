import assert from "node:assert/strict";
import { run } from "monomesh";
import { assertSameBody, positiveEdges } from "../support/volume-checks.ts";
import type { Ending } from "./trial.ts";

/** Repairs a volume. Throws unless the result is a valid mesh of the same body with a true verdict. */
export async function tryVolume(problem, options = {}) {
  const result = await run(problem, options);
  const { verdict, analysis, repair, verification } = result;
  assertSameBody(problem.mesh, result.mesh);
  assert.equal(
    repair?.obstacles.reduce((sum, { elements }) => sum + elements, 0),
    analysis.violations,
  );
  assert.equal(verdict, positiveEdges(result).length === 0 ? "pass" : "fail");
  if (verdict === "pass") assert.equal(verification?.holds, true);
  const ending: Ending = verdict === "pass" ? "zero" : "short";
  return { result, ending };
}

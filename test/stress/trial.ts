import assert from "node:assert/strict";
import { generate, type Problem, type Result, run } from "monomesh";
import { validateMesh } from "../../src/mesh/check/validate.ts";
import { meshMeasure } from "../../src/mesh/measure.ts";
import { meshPerimeter, regionAreas } from "../support/measure.ts";
import { violationsUnderFinerRule } from "../support/recheck.ts";
import { domainOf } from "./random-problem.ts";

/** "impossible": all that is left lies at junctions for which it is proven that no mesh passes. */
export type Ending = "zero" | "impossible" | "short";

/** Throws unless the result is a valid mesh of the problem's domain with a true verdict. */
export function checkResult(problem: Problem, { mesh, verdict, analysis, repair, verification }: Result): Ending {
  validateMesh(mesh, { strict: true });
  const domain = domainOf(problem);
  const measures = (of) => [meshMeasure(of), meshPerimeter(of), ...regionAreas(of)];
  const expected = measures(domain);
  measures(mesh).forEach((measure, index) => {
    assert.ok(Math.abs(measure - expected[index]) <= 1e-9 * expected[index], `${measure} is not ${expected[index]}`);
  });
  const obstacles = repair?.obstacles ?? [];
  assert.equal(
    obstacles.reduce((sum, { elements }) => sum + elements, 0),
    analysis.violations,
  );
  assert.equal(verdict, analysis.violations === 0 ? "pass" : "fail");
  if (verdict === "fail") return obstacles.every(({ cause }) => cause === "junction") ? "impossible" : "short";
  assert.equal(verification?.holds, true);
  assert.equal(violationsUnderFinerRule(problem, mesh, 5), 0);
  return "zero";
}

/** Repairs a mesh of the problem's domain that was made for an isotropic tensor. */
export async function repairIsotropicMesh(problem: Problem, timeLimit?: number): Promise<Result> {
  const { mesh } = await generate({ ...problem, diffusion: 1 }, { repair: false });
  const { domain: _, elements: __, ...equation } = problem;
  return run({ ...equation, mesh }, { timeLimit });
}

/** Every fifth seed repairs; the others generate. */
export function runSeeded(problem: Problem, seed: number, timeLimit?: number): Promise<Result> {
  return seed % 5 === 0 ? repairIsotropicMesh(problem, timeLimit) : run(problem, { timeLimit });
}

import { checkSolution } from "../../src/verification/check-solution.ts";
import { Solver } from "../../src/verification/solver.ts";

/** The solve with the problem's own data, without the search for worse data. */
export function solveAndVerify(mesh, model, scheme) {
  const system = scheme.discretise(mesh, model);
  return checkSolution(new Solver(system), system);
}

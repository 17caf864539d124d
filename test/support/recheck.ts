import { readFileSync } from "node:fs";
import { CONDITIONS } from "../../plugins/schemes/weak-galerkin/conditions.ts";
import { partsOf } from "../../src/contract/condition.ts";
import { ElementProbe } from "../../src/field/element.ts";
import { compositeRule } from "../../src/math/geometry/quadrature.ts";
import { elementCount, type Mesh } from "../../src/mesh/mesh.ts";
import { bindModel } from "../../src/problem/binding/bind.ts";
import { checkProblem, parseProblem } from "../../src/problem/file/load.ts";
import type { Problem } from "../../src/problem/problem.ts";

/** The keys of a problem file. */
export function problemIn(path: string): Problem {
  return parseProblem(readFileSync(path, "utf8"), path).data;
}

/** The elements that violate `exact` when the 7-point rule is applied to `divisions`^2 pieces of each. */
export function violationsUnderFinerRule(problem: Problem, mesh: Mesh, divisions = 8): number {
  const parts = CONDITIONS.filter(({ id }) => id === "exact").flatMap(partsOf);
  const probe = new ElementProbe(bindModel(checkProblem(problem), mesh).diffusion, compositeRule(divisions));
  let violations = 0;
  for (let element = 0; element < elementCount(mesh); element++) {
    probe.load(mesh, element);
    if (!parts.every((part) => part.margin(probe) >= -1e-9)) violations++;
  }
  return violations;
}

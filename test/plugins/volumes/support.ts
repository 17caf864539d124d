import { assessMesh } from "../../../src/analysis/assess.ts";
import { buildMesh } from "../../../src/mesh/build/build.ts";
import { bindModel } from "../../../src/problem/binding/bind.ts";
import { checkProblem } from "../../../src/problem/file/load.ts";

export const modelOf = (mesh, problem = {}) => bindModel(checkProblem({ mesh, ...problem }), mesh);

export function assess(mesh, { conditions }, problem = {}, tolerance = 1e-9) {
  return assessMesh(mesh, modelOf(mesh, problem), { conditions, condition: conditions.at(-1), tolerance });
}

export const tetrahedron = (coords) => buildMesh({ coords, tetrahedra: [0, 1, 2, 3] });

export const PAIRS = [
  [0, 1],
  [0, 2],
  [0, 3],
  [1, 2],
  [1, 3],
  [2, 3],
];

/** Definite on the unit cube, and linear. */
export const VARYING = { xx: "4 + 3 * z", xy: "x", xz: "0.5 * y", yy: "2 + x", yz: -0.3, zz: "1 + y" };

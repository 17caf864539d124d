import { MonomeshError } from "../../src/base/errors.ts";
import { gridMesh } from "../../src/mesh/build/grids.ts";
import { bindModel } from "../../src/problem/binding/bind.ts";
import { checkProblem } from "../../src/problem/file/load.ts";

/** The typed error that an action must raise. */
export function errorOf(action: () => unknown): MonomeshError {
  try {
    action();
  } catch (error) {
    if (error instanceof MonomeshError) return error;
    throw error;
  }
  throw new Error("No error was raised.");
}

export const UNIT_GRID = gridMesh("mesh45", 2, [0, 0, 1, 1]);

/** The model of a problem with the given keys on the unit square. */
export function unitModel(keys: object, overrides = {}) {
  return bindModel(checkProblem({ domain: { rectangle: [0, 0, 1, 1] }, ...keys }, overrides), UNIT_GRID);
}

import { MonomeshError, type Place } from "../../base/errors.ts";
import { didYouMean } from "../../base/suggest.ts";
import { dataRequests, principalValues } from "../data.ts";
import { compileEquation } from "../equation.ts";
import type { CheckedProblem, KeyPath, Overrides, Problem } from "../problem.ts";
import { checkProperties, coefficientsOf, withStandIns } from "../properties.ts";
import { Scope } from "../scope.ts";
import { checkTransport } from "../transport.ts";
import { conform } from "./conform.ts";
import { readDocument } from "./document.ts";
import { applyOverrides, settingsOf } from "./overrides.ts";
import { FILE_SCHEMA, PROGRAM_SCHEMA } from "./schema.ts";

/** Reads a problem from YAML or JSON. `file` is for messages. */
export function parseProblem(text: string, file: string, overrides: Overrides = {}): CheckedProblem {
  const { value, locate } = readDocument(text, file);
  return complete({ data: conform(FILE_SCHEMA, value, locate), locate }, overrides);
}

/** Checks a problem that a program gives as a plain object. */
export function checkProblem(value: unknown, overrides: Overrides = {}): CheckedProblem {
  const locate = (_path: KeyPath, offset?: number): Place => (offset === undefined ? {} : { column: offset + 1 });
  return complete({ data: conform(PROGRAM_SCHEMA, value, locate), locate }, overrides);
}

function complete(original: CheckedProblem, overrides: Overrides): CheckedProblem {
  const problem = applyOverrides(original, overrides);
  checkCombinations(problem);
  checkProperties(problem);
  const data = { ...problem.data, ...withStandIns(coefficientsOf(problem.data)) };
  // Compiled here only to find faults before any file is read or mesh is made.
  const scope = new Scope(problem, evidentDimension(data));
  compileEquation(scope, data);
  checkTransport(scope, data);
  for (const { form, path } of dataRequests(data)) if ("k1" in form) principalValues(scope, form, path);
  if (data.size !== undefined) scope.scalar(data.size, ["size"], "positive");

  const declared = Object.keys(original.data.let ?? {});
  for (const name of settingsOf(overrides).keys()) {
    if (declared.includes(name) || scope.used.has(name)) continue;
    const reason = `"${name}" is not in let, and no formula uses it.${didYouMean(name, declared)}`;
    throw new MonomeshError("usage", reason, { file: "--set" });
  }
  return problem;
}

/** That of a mesh in a file is known only once it is read. */
function evidentDimension({ mesh }: Problem): 2 | 3 | undefined {
  if (typeof mesh === "string") return undefined;
  return mesh !== undefined && "tetrahedra" in mesh ? 3 : 2;
}

/** The rules that span several keys. */
function checkCombinations({ data, locate }: CheckedProblem): void {
  const reject = (reason: string, ...path: KeyPath): never => {
    throw new MonomeshError("invalid-problem", reason, locate(path));
  };
  const { domain, mesh } = data;
  if (domain === undefined && mesh === undefined) reject('the problem needs a "domain" or a "mesh".');
  if (data.elements !== undefined && data.size !== undefined) reject('give "elements" or "size", not both.', "size");
  const keys = Object.keys(domain ?? {});
  const shapes = keys.filter((key: string): boolean => ["rectangle", "polygon", "circle", "file"].includes(key));
  if (domain !== undefined && shapes.length !== 1) {
    reject("domain needs exactly one of rectangle, polygon, circle and file.", "domain", ...shapes.slice(1, 2));
  }
  for (const key of ["name", "project"] as const) {
    if (domain?.[key] !== undefined && domain.file === undefined)
      reject(`domain.${key} is for GeoJSON and shapefiles under domain.file.`, "domain", key);
  }
  if (domain?.rectangle !== undefined) {
    const [x0, y0, x1, y1] = domain.rectangle;
    if (x0 >= x1 || y0 >= y1)
      reject("a rectangle is [x0, y0, x1, y1], with x0 < x1 and y0 < y1.", "domain", "rectangle");
  }
  if (typeof mesh === "object" && "grid" in mesh) {
    if (domain?.rectangle === undefined) reject("a grid needs domain.rectangle.", "mesh");
    const extra = keys.find((key: string): boolean => key !== "rectangle");
    if (extra !== undefined)
      reject(`a grid cannot follow domain.${extra}. Remove "mesh" to generate one that does.`, "domain", extra);
  }
}

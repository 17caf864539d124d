import type { RegionTensor, ScalarField } from "../field/fields.ts";
import { type DataRequest, isTensorData } from "./data.ts";
import { compileDiffusion } from "./diffusion.ts";
import type { BoundaryCondition } from "./model.ts";
import type { BoundaryData, Diffusion, Formula, KeyPath, Problem } from "./problem.ts";
import type { Scope } from "./scope.ts";

/** Values by the name or tag of a group, before there is a mesh to look those up in. */
export interface ByGroup<Value> {
  /** Where the map stands in the problem. */
  readonly path: KeyPath;
  readonly named: ReadonlyMap<string, Value>;
  readonly fallback?: Value;
}

/** A problem's data with every formula compiled. */
export interface Equation {
  readonly diffusion: ByGroup<RegionTensor | DataRequest>;
  readonly source: ByGroup<ScalarField>;
  readonly boundary: ByGroup<BoundaryCondition>;
}

export function compileEquation(scope: Scope, { diffusion = 1, source = 0, boundary = {} }: Problem): Equation {
  const tensor = (form: Diffusion, path: KeyPath): RegionTensor | DataRequest =>
    isTensorData(form) ? { form, path } : compileDiffusion(scope, form, path);
  const scalar = (formula: Formula, path: KeyPath): ScalarField => scope.scalar(formula, path);
  const condition = (data: BoundaryData, path: KeyPath): BoundaryCondition =>
    typeof data === "object"
      ? { kind: "flux", value: scalar(data.flux, [...path, "flux"]) }
      : { kind: "dirichlet", value: scalar(data, path) };
  return {
    diffusion:
      typeof diffusion === "object" && "regions" in diffusion
        ? byGroup(scope, diffusion.regions, ["diffusion", "regions"], tensor)
        : uniform(diffusion, ["diffusion"], tensor),
    source:
      typeof source === "object"
        ? byGroup(scope, source.regions, ["source", "regions"], scalar)
        : uniform(source, ["source"], scalar),
    boundary:
      typeof boundary === "object"
        ? byGroup(scope, boundary, ["boundary"], condition)
        : uniform(boundary, ["boundary"], condition),
  };
}

type Compile<Data, Value> = (data: Data, path: KeyPath) => Value;

function uniform<Data, Value>(data: Data, path: KeyPath, compile: Compile<Data, Value>): ByGroup<Value> {
  return { path, named: new Map(), fallback: compile(data, path) };
}

function byGroup<Data, Value>(
  scope: Scope,
  map: Readonly<Record<string, Data>>,
  path: KeyPath,
  compile: Compile<Data, Value>,
): ByGroup<Value> {
  const named = new Map<string, Value>();
  let fallback: Value | undefined;
  for (const [key, data] of Object.entries(map)) {
    const value = compile(data, [...path, key]);
    if (key.toLowerCase() !== "default") named.set(key, value);
    else if (fallback === undefined) fallback = value;
    else scope.reject("invalid-problem", [...path, key], "the default is given twice.");
  }
  return { path, named, fallback };
}

import type { RegionTensor, ScalarField } from "../field/fields.ts";
import { type DataRequest, isTensorData } from "./data.ts";
import { compileDiffusion } from "./diffusion.ts";
import type { BoundaryCondition } from "./model.ts";
import type { BoundaryData, Diffusion, Dispersion, Formula, KeyPath, PerRegion, Problem } from "./problem.ts";
import type { Scope } from "./scope.ts";

/** Values by the name or tag of a group, before there is a mesh to look those up in. */
export interface ByGroup<Value> {
  /** Where the map stands in the problem. */
  readonly path: KeyPath;
  readonly named: ReadonlyMap<string, Value>;
  readonly fallback?: Value;
}

/** A tensor, or what makes one once the mesh is known: data, or a dispersion that follows the region's velocity. */
export type TensorChoice = RegionTensor | DataRequest | { readonly dispersion: DataRequest<Dispersion> };

/** A rate is bound as the flux of a point. */
export interface GivenCondition extends BoundaryCondition {
  readonly isRate?: boolean;
}

/** A problem's data with every formula compiled. */
export interface Equation {
  readonly diffusion: ByGroup<TensorChoice>;
  readonly source: ByGroup<ScalarField>;
  readonly boundary: ByGroup<GivenCondition>;
}

export function compileEquation(
  scope: Scope,
  { diffusion = 1, source = 0, boundary = {}, velocity }: Problem,
): Equation {
  const tensor = (form: Diffusion, path: KeyPath): TensorChoice => {
    if (isTensorData(form)) return { form, path };
    if (typeof form !== "object" || !("longitudinal" in form)) return compileDiffusion(scope, form, path);
    if (velocity !== undefined && (form.vx ?? form.vy ?? form.vz) === undefined) {
      for (const [key, formula] of Object.entries(form)) scope.term(formula ?? 0, [...path, key]);
      return { dispersion: { form, path } };
    }
    if (form.vx !== undefined && form.vy !== undefined) return compileDiffusion(scope, form, path);
    const reason = `the key "${form.vx === undefined ? "vx" : "vy"}" is missing. Give the flow here, or under "velocity" alone.`;
    return scope.reject("invalid-problem", path, reason);
  };
  const scalar = (formula: Formula, path: KeyPath): ScalarField => scope.scalar(formula, path);
  const condition = (data: BoundaryData, path: KeyPath): GivenCondition => {
    if (typeof data !== "object") return { kind: "dirichlet", value: scalar(data, path) };
    if ("rate" in data) return { kind: "flux", value: scalar(data.rate, [...path, "rate"]), isRate: true };
    return { kind: "flux", value: scalar(data.flux, [...path, "flux"]) };
  };
  return {
    diffusion: byRegion(diffusion, ["diffusion"], tensor, scope),
    source: byRegion(source, ["source"], scalar, scope),
    boundary:
      typeof boundary === "object"
        ? byGroup(scope, boundary, ["boundary"], condition)
        : uniform(boundary, ["boundary"], condition),
  };
}

type Compile<Data, Value> = (data: Data, path: KeyPath) => Value;

/** One value for the whole domain, or those under `regions`. */
export function byRegion<Data, Value>(
  data: Data | PerRegion<Data>,
  path: KeyPath,
  compile: Compile<Data, Value>,
  scope: Scope,
): ByGroup<Value> {
  return isPerRegion(data) ? byGroup(scope, data.regions, [...path, "regions"], compile) : uniform(data, path, compile);
}

function isPerRegion<Data>(data: Data | PerRegion<Data>): data is PerRegion<Data> {
  return typeof data === "object" && data !== null && "regions" in data;
}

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

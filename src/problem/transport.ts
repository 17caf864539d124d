// The keys of flow, reaction and time steps.

import type { RegionTensor, ScalarField } from "../field/fields.ts";
import type { DataRequest } from "./data.ts";
import { compileDiffusion } from "./diffusion.ts";
import { type ByGroup, byRegion } from "./equation.ts";
import type { Transport, VectorField } from "./model.ts";
import type {
  Coefficient,
  Dispersion,
  FieldData,
  Formula,
  KeyPath,
  PerRegion,
  Problem,
  Velocity,
  VelocityComponents,
} from "./problem.ts";
import type { Requirement, Scope } from "./scope.ts";

const AXES = ["vx", "vy", "vz"] as const;

/** What binding the terms needs of a mesh. */
export interface TermContext {
  /** Each region's value. */
  resolve<Value>(values: ByGroup<Value>): (Value | undefined)[];
  /** The components of a field as functions of position in one region. */
  read(request: DataRequest<FieldData>, region: number, kind: Requirement | "vector"): Formula[];
}

/** The keys that make a problem more than steady diffusion. */
export function termKeys(problem: Problem): ("velocity" | "reaction" | "time")[] {
  return (["velocity", "reaction", "time"] as const).filter(
    (key: keyof Problem): boolean => problem[key] !== undefined,
  );
}

function placed<Form>(scope: Scope, values: Form | PerRegion<Form>, path: KeyPath): ByGroup<DataRequest<Form>> {
  return byRegion(values, path, (form: Form, at: KeyPath): DataRequest<Form> => ({ form, path: at }), scope);
}

function isData(form: Coefficient | Velocity): form is FieldData {
  return typeof form === "object" && !("vx" in form);
}

/** The places in the terms that take a field. */
export function coefficientRequests(
  scope: Scope,
  { velocity, reaction, storage, time }: Problem,
): DataRequest<FieldData>[] {
  const keys = { velocity, reaction, storage, "time.initial": time?.initial };
  return Object.entries(keys).flatMap(
    ([key, values]: [string, (typeof keys)[keyof typeof keys]]): DataRequest<FieldData>[] =>
      everyValue(placed<Coefficient | Velocity>(scope, values ?? 0, key.split("."))).flatMap(
        ({ form, path }: DataRequest<Coefficient | Velocity>): DataRequest<FieldData>[] =>
          isData(form) ? [{ form, path }] : [],
      ),
  );
}

function everyValue<Value>({ named, fallback }: ByGroup<Value>): Value[] {
  return fallback === undefined ? [...named.values()] : [...named.values(), fallback];
}

/** Compiles every formula of the terms, to find faults before there is a mesh. */
export function checkTransport(scope: Scope, problem: Problem): void {
  const read = (_request: DataRequest<FieldData>, _region: number, kind: Requirement | "vector"): Formula[] =>
    new Array<Formula>(kind === "vector" ? (scope.dimension ?? 2) : 1).fill(1);
  bindTransport(scope, problem, { resolve: everyValue, read });
}

/** The velocity's formulas in each region. One that is left out has no flow. */
export function velocitiesOf(
  scope: Scope,
  { velocity }: Problem,
  context: TermContext,
): DataRequest<VelocityComponents>[] {
  if (velocity === undefined) return [];
  const still = { form: { vx: 0, vy: 0, vz: scope.dimension === 3 ? 0 : undefined }, path: ["velocity"] };
  return context
    .resolve(placed<Velocity>(scope, velocity, ["velocity"]))
    .map((given: DataRequest<Velocity> | undefined, region: number): DataRequest<VelocityComponents> => {
      const { form, path } = given ?? still;
      if (!isData(form)) return { form, path };
      const [vx, vy, vz] = context.read({ form, path }, region, "vector");
      return { form: { vx, vy, vz }, path };
    });
}

/** The dispersion form of `diffusion` in a region, with that region's velocity. */
export function dispersionIn(
  scope: Scope,
  { form, path }: DataRequest<Dispersion>,
  { form: flow }: DataRequest<VelocityComponents>,
): RegionTensor {
  const { vx, vy, vz } = flow;
  return compileDiffusion(scope, vz === undefined ? { ...form, vx, vy } : { ...form, vx, vy, vz }, path);
}

/** Nothing for steady diffusion alone. */
export function bindTransport(scope: Scope, problem: Problem, context: TermContext): Transport | undefined {
  const { velocity, reaction, time } = problem;
  const scalar = (
    values: Coefficient | PerRegion<Coefficient> | undefined,
    key: KeyPath,
    usual: number,
    required: Requirement,
  ): ScalarField => {
    const fields = context
      .resolve(placed<Coefficient>(scope, values ?? usual, key))
      .map((given: DataRequest<Coefficient> | undefined, region: number): ScalarField => {
        const { form, path } = given ?? { form: usual, path: key };
        return scope.scalar(isData(form) ? context.read({ form, path }, region, required)[0] : form, path, required);
      });
    return (x: number, y: number, region: number, z?: number): number => fields[region](x, y, region, z);
  };
  const storage = scalar(problem.storage, ["storage"], 1, "positive");
  if (termKeys(problem).length === 0) return undefined;
  const flows = velocitiesOf(scope, problem, context).map((flow: DataRequest<VelocityComponents>): ScalarField[] =>
    compileVelocity(scope, flow),
  );
  const flowAt: VectorField = (out: Float64Array, x: number, y: number, region: number, z?: number): void => {
    const parts = flows[region];
    for (let axis = 0; axis < parts.length; axis++) out[axis] = parts[axis](x, y, region, z);
  };
  return {
    velocity: velocity && flowAt,
    reaction: reaction === undefined ? undefined : scalar(reaction, ["reaction"], 0, "non-negative"),
    storage,
    isLumped: problem.mass === "lumped",
    time: time && {
      step: time.step,
      theta: time.theta ?? 1,
      steps: time.steps ?? 1,
      initial: scalar(time.initial, ["time", "initial"], 0, "finite"),
    },
  };
}

function compileVelocity(scope: Scope, { form, path }: DataRequest<VelocityComponents>): ScalarField[] {
  if (form.vz !== undefined && scope.dimension === 2)
    scope.reject("invalid-problem", [...path, "vz"], "a mesh of triangles has no z. Remove this key.");
  if (form.vz === undefined && scope.dimension === 3)
    scope.reject("invalid-problem", path, 'the key "vz" is missing, which a mesh of tetrahedra needs.');
  return AXES.flatMap((key: keyof VelocityComponents): ScalarField[] => {
    const formula = form[key];
    return formula === undefined ? [] : [scope.scalar(formula, [...path, key])];
  });
}

/** The same terms on a mesh whose region i is part of the region `regionOf[i]`. */
export function transportInRegions(transport: Transport, regionOf: readonly number[]): Transport {
  const { velocity, reaction, storage, time } = transport;
  return {
    ...transport,
    velocity:
      velocity &&
      ((out: Float64Array, x: number, y: number, part: number, z?: number): void =>
        velocity(out, x, y, regionOf[part], z)),
    reaction: reaction && inRegions(reaction, regionOf),
    storage: inRegions(storage, regionOf),
    time: time && { ...time, initial: inRegions(time.initial, regionOf) },
  };
}

export function inRegions(scalar: ScalarField, regionOf: readonly number[]): ScalarField {
  return (x: number, y: number, part: number, z?: number): number => scalar(x, y, regionOf[part], z);
}

import { describePoint } from "../base/errors.ts";
import type { RegionTensor } from "../field/fields.ts";
import { ConstantTensor, isPositiveDefinite, type TensorSource, VaryingTensor } from "../field/region-tensors.ts";
import { byComponents, byDispersion, byPrincipalAxes, type TensorFormulas } from "../field/tensor-formulas.ts";
import { callsJavaScript } from "../math/formula/graph.ts";
import { Op } from "../math/formula/operations.ts";
import { Tape } from "../math/formula/tape.ts";
import type { Term } from "../math/formula/term.ts";
import type { Diffusion, Formula, KeyPath, PrincipalValues, TensorData, TensorFunction } from "./problem.ts";
import type { Scope } from "./scope.ts";

/** The user's formulas by key, kept to tell which of them spoils the tensor. */
type TermsByKey = Map<string, Term>;

/** The keys whose values are positive in every valid tensor. */
const POSITIVE_KEYS: ReadonlySet<string> = new Set(["xx", "yy", "k1", "k2"]);
const DIRECTION_KEYS = ["direction[0]", "direction[1]"];

/** A zero of a direction is isolated if there is none this far away, as a share of the distance from the origin. */
const BESIDE = 1e-9;

/** The tensor that one form of `diffusion` describes. */
export function compileDiffusion(scope: Scope, diffusion: Exclude<Diffusion, TensorData>, path: KeyPath): RegionTensor {
  const parts: TermsByKey = new Map();
  const reject = (x: number, y: number, value: Float64Array): never =>
    rejectTensor(scope, path, valuesAt(parts, x, y), `at ${describePoint(x, y)}`, value);
  if (typeof diffusion === "function") return new VaryingTensor(functionSource(diffusion), reject);

  const formulas = formulasOf(scope, diffusion, path, parts);
  const { components } = formulas;
  const direction = DIRECTION_KEYS.flatMap((key: string): Term | [] => parts.get(key) ?? []);
  const rejectZero = (where: string): never =>
    scope.reject("invalid-tensor", [...path, "direction"], `the vector is zero ${where}, and so has no direction.`);
  const length = direction.length === 0 ? undefined : scope.graph.apply(Op.hypot, ...direction);
  if (length?.value === 0) rejectZero("everywhere");
  const [xx, xy, yy] = components.map((term: Term): number | undefined => term.value);
  if (xx === undefined || xy === undefined || yy === undefined) {
    const isOpaque = callsJavaScript([...components, ...formulas.parts]);
    const tape = new Tape(components);
    const source =
      length === undefined || length.value !== undefined ? tape : refusingZeros(tape, new Tape([length]), rejectZero);
    return new VaryingTensor(source, reject, isOpaque ? undefined : formulas);
  }
  if (isPositiveDefinite(xx, xy, yy)) return new ConstantTensor(xx, xy, yy);
  return rejectTensor(scope, path, valuesAt(parts, 0, 0), "at any point", Float64Array.of(xx, xy, yy));
}

/** Fills `parts` on the way. */
function formulasOf(
  scope: Scope,
  form: Exclude<Diffusion, TensorFunction | TensorData>,
  path: KeyPath,
  parts: TermsByKey,
): TensorFormulas {
  const { graph } = scope;
  if (typeof form !== "object") {
    const value = scope.term(form, path);
    return byPrincipalAxes(graph, value, value, graph.constant(0));
  }
  const part = (key: string, formula: Formula = 0): Term => {
    const term = scope.term(formula, [...path, key]);
    parts.set(key, term);
    return term;
  };
  if ("xx" in form) return byComponents(graph, part("xx", form.xx), part("xy", form.xy), part("yy", form.yy));
  if ("k1" in form && typeof form.direction === "object") {
    requireOneDirection(scope, form, path);
    const [dx, dy] = form.direction.map(
      (formula: Formula, axis: number): Term => scope.term(formula, [...path, "direction", axis]),
    );
    const [along, across] = [part("k1", form.k1), part("k2", form.k2)];
    parts.set(DIRECTION_KEYS[0], dx).set(DIRECTION_KEYS[1], dy);
    return byPrincipalAxes(graph, along, across, graph.apply(Op.atan2, dy, dx));
  }
  if ("k1" in form) return byPrincipalAxes(graph, part("k1", form.k1), part("k2", form.k2), part("angle", form.angle));
  return byDispersion(graph, {
    vx: part("vx", form.vx),
    vy: part("vy", form.vy),
    longitudinal: part("longitudinal", form.longitudinal),
    transverse: part("transverse", form.transverse),
    molecular: part("molecular", form.molecular),
  });
}

export function requireOneDirection(scope: Scope, { angle }: PrincipalValues, path: KeyPath): void {
  if (angle !== undefined)
    scope.reject("invalid-problem", [...path, "angle"], 'give "angle" or "direction", not both.');
}

/** An isolated zero, as at the centre of a vortex, changes no integral and is let through. */
function refusingZeros(source: TensorSource, length: Tape, rejectZero: (where: string) => never): TensorSource {
  return {
    evaluate(points: Float64Array, count: number, out: Float64Array): void {
      length.evaluate(points, count, out);
      for (let point = 0; point < count; point++) {
        if (out[point] !== 0) continue;
        const x = points[2 * point];
        const y = points[2 * point + 1];
        const step = BESIDE * (Math.abs(x) + Math.abs(y) || 1);
        if (length.valueAt(x + step, y + step / Math.PI) === 0) rejectZero(`at ${describePoint(x, y)}`);
      }
      source.evaluate(points, count, out);
    },
  };
}

/** A result of any other shape becomes NaN, and so an invalid tensor. */
function functionSource(tensorAt: TensorFunction): TensorSource {
  return {
    evaluate(points: Float64Array, count: number, out: Float64Array): void {
      for (let point = 0, at = 0; point < count; point++, at += 3) {
        const value = tensorAt(points[2 * point], points[2 * point + 1]);
        if (typeof value !== "object" || value === null) {
          out[at] = out[at + 2] = typeof value === "number" ? value : Number.NaN;
          out[at + 1] = 0;
        } else if ("xx" in value) {
          out[at] = value.xx;
          out[at + 1] = value.xy;
          out[at + 2] = value.yy;
        } else if (value.length === 3) out.set(value, at);
        else out.fill(Number.NaN, at, at + 3);
      }
    },
  };
}

function valuesAt(parts: TermsByKey, x: number, y: number): Map<string, number> {
  return new Map(
    Array.from(parts, ([key, term]: [string, Term]): [string, number] => [key, new Tape([term]).valueAt(x, y)]),
  );
}

function rejectTensor(
  scope: Scope,
  path: KeyPath,
  parts: Map<string, number>,
  where: string,
  tensor: Float64Array,
): never {
  const [xx, xy, yy] = tensor;
  const values: [string, number][] = parts.size > 0 ? [...parts] : Object.entries({ xx, xy, yy });
  const listing = values.map(([key, value]: [string, number]): string => `${key} = ${Number(value.toPrecision(7))}`);
  const culprit = [...parts].find(
    ([key, value]: [string, number]): boolean => !Number.isFinite(value) || (POSITIVE_KEYS.has(key) && value <= 0),
  );
  const fault = tensor.every(Number.isFinite) ? "not positive definite" : "not finite";
  let hint = "";
  if (parts.get("vx") === 0 && parts.get("vy") === 0)
    hint = " Where the flow stands still, molecular must be positive.";
  else if (parts.has("k1") && culprit === undefined) hint = " The ratio of k1 to k2 is beyond double precision.";
  else if (parts.has("xy") && culprit === undefined) hint = " xy^2 must be less than xx * yy.";
  const faultyPath = culprit === undefined ? path : [...path, culprit[0]];
  return scope.reject("invalid-tensor", faultyPath, `the tensor is ${fault} ${where}: ${listing.join(", ")}.${hint}`);
}

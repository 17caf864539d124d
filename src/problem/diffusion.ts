import { describePoint } from "../base/errors.ts";
import type { RegionTensor } from "../field/fields.ts";
import {
  ConstantTensor,
  ConstantVolumeTensor,
  isPositiveDefinite,
  type RejectTensor,
  type TensorSource,
  VaryingTensor,
  VaryingVolumeTensor,
} from "../field/region-tensors.ts";
import { byComponents, byDispersion, byPrincipalAxes, type TensorFormulas } from "../field/tensor-formulas.ts";
import type { TensorTerms } from "../field/variation/piece-bounds.ts";
import {
  byAngleInVolume,
  byVolumeComponents,
  byVolumeDirection,
  byVolumeDispersion,
  lengthOf,
} from "../field/volume-formulas.ts";
import { callsJavaScript } from "../math/formula/graph.ts";
import { Op } from "../math/formula/operations.ts";
import { Tape } from "../math/formula/tape.ts";
import type { Term } from "../math/formula/term.ts";
import { isVolumeTensorDefinite } from "../math/geometry/volume-tensor.ts";
import type {
  Diffusion,
  Formula,
  KeyPath,
  PrincipalValues,
  TensorComponents,
  TensorData,
  TensorFunction,
} from "./problem.ts";
import type { Scope } from "./scope.ts";

/** The user's formulas by key, kept to tell which of them spoils the tensor. */
type TermsByKey = Map<string, Term>;

/** The keys whose values are positive in every valid tensor. */
const POSITIVE_KEYS: ReadonlySet<string> = new Set(["xx", "yy", "zz", "k1", "k2"]);
const DIRECTION_KEYS = ["direction[0]", "direction[1]", "direction[2]"];
const PLANE_KEYS = ["xx", "xy", "yy"] as const;
const VOLUME_KEYS = ["xx", "yy", "zz", "xy", "yz", "xz"] as const;
/** A zero of a direction is isolated if there is none this far away, as a share of the distance from the origin. */
const BESIDE = 1e-9;

type FormulaForm = Exclude<Diffusion, TensorFunction | TensorData>;

/** The tensor that one form of `diffusion` describes. */
export function compileDiffusion(scope: Scope, diffusion: Exclude<Diffusion, TensorData>, path: KeyPath): RegionTensor {
  const parts: TermsByKey = new Map();
  const reject = (point: Float64Array, value: Float64Array): never =>
    rejectTensor(scope, path, valuesAt(parts, point), `at ${describePoint(...point)}`, value);
  if (typeof diffusion === "function") return varyingTensor(scope, functionSource(scope, diffusion, path), reject);

  const formulas = formulasOf(scope, diffusion, path, parts);
  const { components } = formulas;
  const direction = DIRECTION_KEYS.flatMap((key: string): Term | [] => parts.get(key) ?? []);
  const rejectZero = (where: string): never =>
    scope.reject("invalid-tensor", [...path, "direction"], `the vector is zero ${where}, and so has no direction.`);
  const length = direction.length === 0 ? undefined : lengthOf(scope.graph, direction);
  if (length?.value === 0) rejectZero("everywhere");

  const values = components.flatMap((term: Term): number | [] => term.value ?? []);
  if (values.length < components.length) {
    const isOpaque = callsJavaScript([...components, ...formulas.parts]);
    const tape = new Tape(components);
    const source = length === undefined || length.value !== undefined ? tape : refusingZeros(tape, length, rejectZero);
    return varyingTensor(scope, source, reject, isOpaque ? undefined : formulas);
  }
  const value = Float64Array.from(values);
  if (value.length === VOLUME_KEYS.length) {
    if (isVolumeTensorDefinite(value, 0)) return new ConstantVolumeTensor(value);
  } else if (isPositiveDefinite(value[0], value[1], value[2])) return new ConstantTensor(value[0], value[1], value[2]);
  return rejectTensor(scope, path, valuesAt(parts, new Float64Array(3)), "at any point", value);
}

function varyingTensor(
  { dimension }: Scope,
  source: TensorSource,
  reject: RejectTensor,
  terms?: TensorTerms,
): RegionTensor {
  return dimension === 3 ? new VaryingVolumeTensor(source, reject, terms) : new VaryingTensor(source, reject, terms);
}

/** Whether a form is to be read as that of a volume. Refuses one that does not suit the mesh. */
function isVolumeForm(scope: Scope, form: FormulaForm, path: KeyPath): boolean {
  const { dimension } = scope;
  if (typeof form !== "object") return dimension === 3;
  const reject = (reason: string, ...keys: KeyPath): never =>
    scope.reject("invalid-problem", [...path, ...keys], reason);
  if ("k1" in form) {
    if (typeof form.direction !== "object") return dimension === 3;
    const { length } = form.direction;
    if (dimension === undefined || dimension === length) return length === 3;
    return reject(
      `a mesh of ${dimension === 3 ? "tetrahedra" : "triangles"} needs ${dimension} components, not ${length}.`,
      "direction",
    );
  }
  const offPlane = ["zz", "xz", "yz", "vz"].find((key: string): boolean => key in form);
  if (offPlane === undefined && dimension !== 3) return false;
  if (offPlane !== undefined && dimension === 2) reject("a mesh of triangles has no z. Remove this key.", offPlane);
  const required = "xx" in form ? "zz" : "vz";
  return required in form || reject(`the key "${required}" is missing, which a mesh of tetrahedra needs.`);
}

/** Fills `parts` on the way. */
function formulasOf(scope: Scope, form: FormulaForm, path: KeyPath, parts: TermsByKey): TensorFormulas {
  const { graph } = scope;
  const isVolume = isVolumeForm(scope, form, path);
  const byAngle = isVolume ? byAngleInVolume : byPrincipalAxes;
  if (typeof form !== "object") {
    const value = scope.term(form, path);
    return byAngle(graph, value, value, graph.constant(0));
  }
  const part = (key: string, formula: Formula = 0): Term => {
    const term = scope.term(formula, [...path, key]);
    parts.set(key, term);
    return term;
  };
  if ("xx" in form) {
    if (!isVolume) return byComponents(graph, part("xx", form.xx), part("xy", form.xy), part("yy", form.yy));
    return byVolumeComponents(
      graph,
      VOLUME_KEYS.map((key: keyof TensorComponents): Term => part(key, form[key])),
    );
  }
  if ("k1" in form && typeof form.direction === "object") {
    requireOneDirection(scope, form, path);
    const direction = form.direction.map(
      (formula: Formula, axis: number): Term => scope.term(formula, [...path, "direction", axis]),
    );
    const [along, across] = [part("k1", form.k1), part("k2", form.k2)];
    for (const [axis, term] of direction.entries()) parts.set(DIRECTION_KEYS[axis], term);
    if (isVolume) return byVolumeDirection(graph, along, across, direction);
    return byPrincipalAxes(graph, along, across, graph.apply(Op.atan2, direction[1], direction[0]));
  }
  if ("k1" in form) return byAngle(graph, part("k1", form.k1), part("k2", form.k2), part("angle", form.angle));
  const [vx, vy, vz] = [part("vx", form.vx), part("vy", form.vy), isVolume ? part("vz", form.vz) : undefined];
  const flow = {
    vx,
    vy,
    longitudinal: part("longitudinal", form.longitudinal),
    transverse: part("transverse", form.transverse),
    molecular: part("molecular", form.molecular),
  };
  return vz === undefined ? byDispersion(graph, flow) : byVolumeDispersion(graph, flow, vz);
}

export function requireOneDirection(scope: Scope, { angle }: PrincipalValues, path: KeyPath): void {
  if (angle !== undefined)
    scope.reject("invalid-problem", [...path, "angle"], 'give "angle" or "direction", not both.');
}

/** An isolated zero, as at the centre of a vortex, changes no integral and is let through. */
function refusingZeros(source: TensorSource, length: Term, rejectZero: (where: string) => never): TensorSource {
  const tape = new Tape([length]);
  const { dimension } = length;
  return {
    evaluate(points: Float64Array, count: number, out: Float64Array): void {
      tape.evaluate(points, count, out);
      for (let point = 0; point < count; point++) {
        if (out[point] !== 0) continue;
        const place = points.subarray(dimension * point, dimension * (point + 1));
        const [x, y, z = 0] = place;
        const step = BESIDE * (Math.abs(x) + Math.abs(y) + Math.abs(z) || 1);
        if (tape.valueAt(x + step, y + step / Math.PI, z + step / Math.E) === 0)
          rejectZero(`at ${describePoint(...place)}`);
      }
      source.evaluate(points, count, out);
    },
  };
}

/** A result of any other shape becomes NaN, and so an invalid tensor. */
function functionSource(scope: Scope, tensorAt: TensorFunction, path: KeyPath): TensorSource {
  const isVolume = scope.dimension === 3;
  const width = isVolume ? VOLUME_KEYS.length : PLANE_KEYS.length;
  const rejectShape = (): never => {
    const wanted = isVolume
      ? "tetrahedra needs zz too, or the list xx, yy, zz, xy, yz, xz"
      : "triangles takes only xx, xy, yy";
    return scope.reject(
      "invalid-tensor",
      path,
      `the function gives a tensor of the wrong dimension: a mesh of ${wanted}.`,
    );
  };
  const write = (value: ReturnType<TensorFunction>, out: Float64Array, at: number): void => {
    if (typeof value !== "object" || value === null) {
      const diagonal = typeof value === "number" ? value : Number.NaN;
      out[at] = out[at + 2] = diagonal;
      out[at + 1] = isVolume ? diagonal : 0;
      if (isVolume) out[at + 3] = out[at + 4] = out[at + 5] = 0;
    } else if (!("xx" in value)) {
      if (value.length === width) out.set(value, at);
      else if (value.length === (isVolume ? PLANE_KEYS : VOLUME_KEYS).length) rejectShape();
      else out.fill(Number.NaN, at, at + width);
    } else if (!isVolume) {
      out[at] = value.xx;
      out[at + 1] = value.xy ?? 0;
      out[at + 2] = value.yy;
    } else if ("zz" in value) {
      for (let entry = 0; entry < width; entry++) out[at + entry] = value[VOLUME_KEYS[entry]] ?? 0;
    } else rejectShape();
  };
  return {
    evaluate(points: Float64Array, count: number, out: Float64Array): void {
      for (let point = 0; point < count; point++) {
        const value = isVolume
          ? tensorAt(points[3 * point], points[3 * point + 1], points[3 * point + 2])
          : tensorAt(points[2 * point], points[2 * point + 1]);
        write(value, out, width * point);
      }
    },
  };
}

function valuesAt(parts: TermsByKey, [x, y, z]: Float64Array): Map<string, number> {
  return new Map(
    Array.from(parts, ([key, term]: [string, Term]): [string, number] => [key, new Tape([term]).valueAt(x, y, z)]),
  );
}

function rejectTensor(
  scope: Scope,
  path: KeyPath,
  parts: Map<string, number>,
  where: string,
  tensor: Float64Array,
): never {
  const keys = tensor.length === VOLUME_KEYS.length ? VOLUME_KEYS : PLANE_KEYS;
  const values =
    parts.size > 0 ? [...parts] : keys.map((key: string, at: number): [string, number] => [key, tensor[at]]);
  const listing = values.map(([key, value]: [string, number]): string => `${key} = ${Number(value.toPrecision(7))}`);
  const culprit = [...parts].find(
    ([key, value]: [string, number]): boolean => !Number.isFinite(value) || (POSITIVE_KEYS.has(key) && value <= 0),
  );
  const fault = tensor.every(Number.isFinite) ? "not positive definite" : "not finite";
  let hint = "";
  if (parts.get("vx") === 0 && parts.get("vy") === 0 && !parts.get("vz"))
    hint = " Where the flow stands still, molecular must be positive.";
  else if (parts.has("k1") && culprit === undefined) hint = " The ratio of k1 to k2 is beyond double precision.";
  else if (parts.has("zz") && culprit === undefined)
    hint = " The off-diagonal components are too large for the diagonal.";
  else if (parts.has("xy") && culprit === undefined) hint = " xy^2 must be less than xx * yy.";
  const faultyPath = culprit === undefined ? path : [...path, culprit[0]];
  return scope.reject("invalid-tensor", faultyPath, `the tensor is ${fault} ${where}: ${listing.join(", ")}.${hint}`);
}

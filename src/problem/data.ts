// The forms of `diffusion` that take data, once their files have been read.

import { describePoint } from "../base/errors.ts";
import { didYouMean, listWords } from "../base/suggest.ts";
import { DataTensor, type Reading } from "../field/data/data-tensor.ts";
import { directionDecoder, type PrincipalValue, volumeDirectionDecoder } from "../field/data/direction.ts";
import { decodeTensor, faultOf, isValidTensor, type Layout, layoutOf } from "../field/data/layout.ts";
import { FieldSampler } from "../field/data/sampler.ts";
import type { RegionTensor } from "../field/fields.ts";
import { NONE } from "../mesh/half-edges.ts";
import { type AnyMesh, cellsOf, dimensionOf, elementId, isVolume, type MeshField, vertexId } from "../mesh/mesh.ts";
import { requireOneDirection } from "./diffusion.ts";
import type { Diffusion, KeyPath, PrincipalValues, Problem, TensorData } from "./problem.ts";
import type { Scope } from "./scope.ts";

/** Principal values along a vector field. */
export type AlongField = PrincipalValues & { readonly direction: string };

export type DataForm = TensorData | AlongField;

/** One place in the problem that takes its tensor from data. */
export interface DataRequest<Form = DataForm> {
  readonly form: Form;
  readonly path: KeyPath;
}

/** A field on other cells than the mesh's. Every mesh takes its values from there. */
export interface ForeignField {
  readonly sampler: FieldSampler;
  readonly field: MeshField;
}

/** Where the problem's data was found. */
export interface DataSources {
  /** The field of the mesh that each form stands for. */
  readonly names: ReadonlyMap<DataForm, string>;
  /** The fields that give a direction, whose sign means nothing. */
  readonly directions: ReadonlySet<string>;
  readonly foreign: readonly ForeignField[];
  /** The fields that the terms beyond diffusion take. */
  readonly coefficients?: ReadonlySet<string>;
}

export const NO_DATA: DataSources = { names: new Map(), directions: new Set(), foreign: [] };

export function isTensorData(form: Diffusion): form is DataForm {
  if (typeof form !== "object") return false;
  return "k1" in form ? typeof form.direction === "string" : !("xx" in form || "longitudinal" in form);
}

/** The tensor of the whole domain, or that of each region. */
export function diffusionForms({ diffusion = 1 }: Problem): DataRequest<Diffusion>[] {
  if (typeof diffusion !== "object" || !("regions" in diffusion)) return [{ form: diffusion, path: ["diffusion"] }];
  return Object.entries(diffusion.regions).map(
    ([key, form]: [string, Diffusion]): DataRequest<Diffusion> => ({ form, path: ["diffusion", "regions", key] }),
  );
}

export function dataRequests(problem: Problem): DataRequest[] {
  return diffusionForms(problem).flatMap(({ form, path }: DataRequest<Diffusion>): DataRequest[] =>
    isTensorData(form) ? [{ form, path }] : [],
  );
}

/** The field of that name, or without a name the only field or only tensor. `holder` is for messages, and `found` is the name if it is known already. */
export function chooseField(
  scope: Scope,
  request: DataRequest,
  fields: readonly MeshField[],
  holder: string,
  found?: string,
): MeshField {
  const { form } = request;
  const wanted = found ?? ("k1" in form ? form.direction : form.field);
  const tests: ((field: MeshField) => boolean)[] =
    wanted === undefined
      ? [(): boolean => true, ({ isTensor }: MeshField): boolean => isTensor === true]
      : [
          ({ name }: MeshField): boolean => name === wanted,
          ({ name }: MeshField): boolean => name.toLowerCase() === wanted.trim().toLowerCase(),
        ];
  const path = wanted === undefined ? request.path : [...request.path, "k1" in form ? "direction" : "field"];
  for (const test of tests) {
    const matches = fields.filter(test);
    if (matches.length === 1) return matches[0];
    if (matches.length > 1 && wanted !== undefined) {
      const kinds = listWords(matches.map(describeField));
      scope.reject("invalid-problem", path, `${holder} has several fields of this name: ${kinds}. Rename one.`);
    }
  }
  const names = fields.map(({ name }: MeshField): string => name);
  const listing = fields.length === 0 ? "It has no fields." : `It has: ${listWords(fields.map(describeField))}.`;
  const fault =
    wanted === undefined
      ? `"field" must name one of the fields of ${holder}.`
      : `${holder} has no field "${wanted}".${didYouMean(wanted, names)}`;
  return scope.reject("invalid-problem", path, `${fault} ${listing}`);
}

function describeField({ name, on, components }: MeshField): string {
  return `${name} (${components} a ${on === "vertices" ? "node" : "cell"})`;
}

export function layoutFor(
  scope: Scope,
  { form, path }: DataRequest<TensorData>,
  field: MeshField,
  mesh: AnyMesh,
): Layout {
  const place = form.order === undefined ? path : [...path, "order"];
  return layoutOf(field, mesh, form, (reason: string): never => scope.reject("invalid-tensor", place, reason));
}

/** A node or an element as the user knows it. */
export function describeItem(mesh: AnyMesh, { on }: MeshField, item: number): string {
  if (on === "elements") return `on element ${elementId(mesh, item)}`;
  const dimension = dimensionOf(mesh);
  return `at node ${vertexId(mesh, item)} ${describePoint(...mesh.coords.subarray(dimension * item, dimension * (item + 1)))}`;
}

/** Returns a function that refuses an item of the field if it is no valid tensor. */
export function itemChecker(
  scope: Scope,
  { form, path }: DataRequest<TensorData>,
  field: MeshField,
  layout: Layout,
  describe: (item: number) => string,
): (item: number) => void {
  const { name, components, values } = field;
  return (item: number): void => {
    const fault = faultOf(layout, values, components * item);
    if (fault === undefined) return;
    const own = values.subarray(components * item, components * (item + 1));
    const listing = Array.from(own, (value: number): number => Number(value.toPrecision(7))).join(", ");
    const isOpen = components > 1 && form.order === undefined && own.every(Number.isFinite);
    const hint = isOpen ? ' If the components are in another order, give "order".' : "";
    const subject = form.file === undefined ? `"${name}"` : `"${name}" of ${form.file}`;
    scope.reject("invalid-tensor", path, `${subject} ${fault} ${describe(item)}: ${listing}.${hint}`);
  };
}

/** k1 and k2, which refuse a value that is not positive. */
export function principalValues(scope: Scope, form: AlongField, path: KeyPath): PrincipalValue[] {
  requireOneDirection(scope, form, path);
  return (["k1", "k2"] as const).map((key: "k1" | "k2"): PrincipalValue => {
    const value = scope.scalar(form[key], [...path, key], "positive");
    return (place: Float64Array): number => value(place[0], place[1], NONE, place.length === 3 ? place[2] : undefined);
  });
}

export function hasConstantValues(scope: Scope, { k1, k2 }: AlongField, path: KeyPath): boolean {
  return scope.term(k1, [...path, "k1"]).value !== undefined && scope.term(k2, [...path, "k2"]).value !== undefined;
}

interface CheckedReading extends Reading {
  /** Refuses an item of the field if it gives no valid tensor. */
  check(item: number): void;
}

function readAsTensor(scope: Scope, request: DataRequest<TensorData>, field: MeshField, mesh: AnyMesh): CheckedReading {
  const layout = layoutFor(scope, request, field, mesh);
  return {
    decode: (values: Float64Array, from: number, _place: Float64Array, out: Float64Array, to: number): void =>
      decodeTensor(layout, values, from, out, to),
    isUniform: true,
    check: itemChecker(scope, request, field, layout, (item: number): string => describeItem(mesh, field, item)),
  };
}

function readAsDirection(
  scope: Scope,
  { form, path }: DataRequest<AlongField>,
  field: MeshField,
  mesh: AnyMesh,
): CheckedReading {
  const { name, components, isTensor, values } = field;
  const reject = (reason: string): never =>
    scope.reject("invalid-tensor", [...path, "direction"], `"${name}" ${reason}`);
  const dimension = dimensionOf(mesh);
  if (isTensor || components < dimension || components > 3) {
    reject(
      `is no vector of ${dimension === 3 ? "3" : "2 or 3"} components. If it is the tensor itself, give "field: ${name}" alone.`,
    );
  }
  const [along, across] = principalValues(scope, form, path);
  const decodeUnchecked = isVolume(mesh)
    ? volumeDirectionDecoder(along, across)
    : directionDecoder(components, mesh.plane, along, across);
  const decode = (vectors: Float64Array, from: number, place: Float64Array, out: Float64Array, to: number): void => {
    decodeUnchecked(vectors, from, place, out, to);
    if (isValidTensor(dimension, out, to)) return;
    const reason = `the tensor is not positive definite at ${describePoint(...place)}.`;
    scope.reject("invalid-tensor", path, `${reason} The ratio of k1 to k2 is beyond double precision.`);
  };
  const check = (item: number): void => {
    let size = 0;
    for (let part = 0; part < components; part++) size += Math.abs(values[components * item + part]);
    if (size === 0)
      reject(
        `is zero ${describeItem(mesh, field, item)}, and so has no direction. Give that part a tensor of its own under "regions".`,
      );
    if (!Number.isFinite(size)) reject(`is missing or not finite ${describeItem(mesh, field, item)}.`);
  };
  return { decode, isUniform: hasConstantValues(scope, form, path), check };
}

/** Puts tensors in the place of the requests, and checks the values on the regions that use them. */
export function bindData(
  scope: Scope,
  byRegion: readonly (RegionTensor | DataRequest)[],
  mesh: AnyMesh,
  sources: DataSources,
): RegionTensor[] {
  const sampler = new FieldSampler(mesh, sources.directions);
  const [cells, corners] = [cellsOf(mesh), dimensionOf(mesh) + 1];
  const checkers: ((element: number) => void)[] = [];
  const tensors = byRegion.map((entry: RegionTensor | DataRequest, region: number): RegionTensor => {
    if (!("form" in entry)) return entry;
    const { form, path } = entry;
    const stored = chooseField(scope, entry, mesh.fields ?? [], "the mesh", sources.names.get(form));
    const { check, ...reading } =
      "k1" in form
        ? readAsDirection(scope, { form, path }, stored, mesh)
        : readAsTensor(scope, { form, path }, stored, mesh);
    const checkCorners = (element: number): void => {
      for (let corner = 0; corner < corners; corner++) check(cells[corners * element + corner]);
    };
    checkers[region] = stored.on === "elements" ? check : checkCorners;
    const foreign = sources.foreign.find(({ field }: ForeignField): boolean => field.name === stored.name);
    const background = foreign === undefined ? { sampler, field: stored, region } : { ...foreign, region: NONE };
    return new DataTensor(mesh, stored, reading, background);
  });
  if (checkers.length > 0) {
    mesh.regions.labelOf.forEach((region: number, element: number): void => {
      checkers[region]?.(element);
    });
  }
  return tensors;
}

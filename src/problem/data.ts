// The form `diffusion: { field, file }`, once its files have been read.

import { describePoint } from "../errors.ts";
import { DataTensor } from "../field/data-tensor.ts";
import type { RegionTensor } from "../field/fields.ts";
import { faultOf, type Layout, layoutOf } from "../field/layout.ts";
import { FieldSampler } from "../field/sampler.ts";
import { NONE } from "../mesh/half-edges.ts";
import { elementId, type Mesh, type MeshField, vertexId } from "../mesh/mesh.ts";
import { didYouMean, listWords } from "../suggest.ts";
import type { Diffusion, KeyPath, Problem, TensorData } from "./problem.ts";
import type { Scope } from "./scope.ts";

/** One place in the problem that takes its tensor from data. */
export interface DataRequest {
  readonly form: TensorData;
  readonly path: KeyPath;
}

/** A field on other triangles than the mesh's. Every mesh takes its values from there. */
export interface ForeignField {
  readonly sampler: FieldSampler;
  readonly field: MeshField;
}

/** Where the problem's data was found. */
export interface DataSources {
  /** The field of the mesh that each form stands for. */
  readonly names: ReadonlyMap<TensorData, string>;
  readonly foreign: readonly ForeignField[];
}

export const NO_DATA: DataSources = { names: new Map(), foreign: [] };

export function isTensorData(form: Diffusion): form is TensorData {
  return typeof form === "object" && !("xx" in form || "k1" in form || "vx" in form);
}

export function dataRequests({ diffusion = 1 }: Problem): DataRequest[] {
  const request = (form: Diffusion, path: KeyPath): DataRequest[] => (isTensorData(form) ? [{ form, path }] : []);
  if (typeof diffusion !== "object" || !("regions" in diffusion)) return request(diffusion, ["diffusion"]);
  return Object.entries(diffusion.regions).flatMap(([key, form]: [string, Diffusion]): DataRequest[] =>
    request(form, ["diffusion", "regions", key]),
  );
}

/** The field of that name, or without a name the only field or only tensor. `holder` is for messages. */
export function chooseField(
  scope: Scope,
  request: DataRequest,
  fields: readonly MeshField[],
  holder: string,
): MeshField {
  const wanted = request.form.field;
  const tests: ((field: MeshField) => boolean)[] =
    wanted === undefined
      ? [(): boolean => true, ({ isTensor }: MeshField): boolean => isTensor === true]
      : [
          ({ name }: MeshField): boolean => name === wanted,
          ({ name }: MeshField): boolean => name.toLowerCase() === wanted.trim().toLowerCase(),
        ];
  const path = wanted === undefined ? request.path : [...request.path, "field"];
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

export function layoutFor(scope: Scope, { form, path }: DataRequest, field: MeshField, { plane }: Mesh): Layout {
  const place = form.order === undefined ? path : [...path, "order"];
  return layoutOf(field, plane, form, (reason: string): never => scope.reject("invalid-tensor", place, reason));
}

/** A node or an element as the user knows it. */
export function describeItem(mesh: Mesh, { on }: MeshField, item: number): string {
  if (on === "elements") return `on element ${elementId(mesh, item)}`;
  return `at node ${vertexId(mesh, item)} ${describePoint(mesh.coords[2 * item], mesh.coords[2 * item + 1])}`;
}

/** Returns a function that refuses an item of the field if it is no valid tensor. */
export function itemChecker(
  scope: Scope,
  { form, path }: DataRequest,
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

/** Puts tensors in the place of the requests, and checks the values on the regions that use them. */
export function bindData(
  scope: Scope,
  byRegion: readonly (RegionTensor | DataRequest)[],
  mesh: Mesh,
  sources: DataSources,
): RegionTensor[] {
  const sampler = new FieldSampler(mesh);
  const checkers: ((element: number) => void)[] = [];
  const tensors = byRegion.map((entry: RegionTensor | DataRequest, region: number): RegionTensor => {
    if (!("form" in entry)) return entry;
    const form = { field: sources.names.get(entry.form) ?? entry.form.field };
    const stored = chooseField(scope, { ...entry, form }, mesh.fields ?? [], "the mesh");
    const layout = layoutFor(scope, entry, stored, mesh);
    const check = itemChecker(scope, entry, stored, layout, (item: number): string => describeItem(mesh, stored, item));
    const checkCorners = (element: number): void => {
      for (let corner = 0; corner < 3; corner++) check(mesh.triangles[3 * element + corner]);
    };
    checkers[region] = stored.on === "elements" ? check : checkCorners;
    const foreign = sources.foreign.find(({ field }: ForeignField): boolean => field.name === stored.name);
    const background = foreign === undefined ? { sampler, field: stored, region } : { ...foreign, region: NONE };
    return new DataTensor(mesh, stored, layout, background);
  });
  if (checkers.length > 0) {
    mesh.regions.labelOf.forEach((region: number, element: number): void => {
      checkers[region]?.(element);
    });
  }
  return tensors;
}

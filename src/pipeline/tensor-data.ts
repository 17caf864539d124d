// Reads the files that `diffusion: { field, file }` names.

import { inUsualOrder } from "../field/layout.ts";
import { FieldSampler } from "../field/sampler.ts";
import { triangulateSamples } from "../field/scattered.ts";
import { fieldsOnMesh } from "../mesh/listing.ts";
import type { Triangles } from "../mesh/locator.ts";
import type { Mesh, MeshField } from "../mesh/mesh.ts";
import { XY_PLANE } from "../mesh/plane.ts";
import {
  chooseField,
  type DataRequest,
  type DataSources,
  dataRequests,
  describeItem,
  type ForeignField,
  itemChecker,
  layoutFor,
} from "../problem/data.ts";
import type { TensorData } from "../problem/problem.ts";
import { Scope } from "../problem/scope.ts";
import { withFields } from "./carry.ts";
import type { FirstMesh } from "./first-mesh.ts";
import type { Host } from "./host.ts";
import { blaming, type NamedContent, type Source } from "./input.ts";

/** Axes that differ by less than this belong to one plane. */
const SAME_AXIS = 1e-9;

/** A field, with its own triangles if it is not on the mesh. */
interface Found {
  readonly field: MeshField;
  readonly background?: Triangles;
}

export interface LoadedData {
  /** With the fields from other files that follow its own nodes or triangles. */
  readonly mesh: Mesh;
  readonly sources: DataSources;
  readonly notes: readonly string[];
}

export async function loadTensorData(host: Host, source: Source, { mesh, traced }: FirstMesh): Promise<LoadedData> {
  const scope = new Scope(source.problem);
  const holder = traced ?? mesh;
  const contents = new Map<string, NamedContent>();
  const originOf = new Map<string, string>();
  const names = new Map<TensorData, string>();
  const foreign = new Map<string, ForeignField>();
  const notes = new Set<string>();
  let own = holder;
  for (const request of dataRequests(source.problem.data)) {
    const { form, path } = request;
    let found: Found;
    if (form.file === undefined) found = { field: chooseField(scope, request, holder.fields ?? [], "the mesh") };
    else {
      const content = contents.get(form.file) ?? (await source.open([...path, "file"], form.file));
      contents.set(form.file, content);
      found = findIn(scope, request, content, holder);
    }
    const { background } = found;
    const reject = (reason: string): never =>
      scope.reject("invalid-tensor", form.order === undefined ? path : [...path, "order"], reason);
    const field = inUsualOrder(found.field, holder.plane, form.order, reject);
    if (field.components !== found.field.components) {
      notes.add(`The mesh holds "${field.name}" as a tensor of 9 components, which needs no "order".`);
    }
    const origin = JSON.stringify([form.file, form.order]);
    if (originOf.has(field.name) && originOf.get(field.name) !== origin) {
      const reason = `another region takes a field "${field.name}" from another file or in another order, and a mesh holds only one.`;
      scope.reject("invalid-problem", path, `${reason} Rename one of them.`);
    }
    originOf.set(field.name, origin);
    names.set(form, field.name);
    if (background !== undefined) foreign.set(field.name, { sampler: new FieldSampler(background), field });
    else if (!own.fields?.includes(field)) own = withFields(own, [field]);
    if (field.on === "elements" && (background ?? traced) !== undefined) {
      const cause = `the cells of "${field.name}" are those of another mesh, so edges do not follow its jumps`;
      host.warn(`${cause}; for that, give its file as "mesh", or as "domain.file" with no additions`);
    }
    if (form.metric === undefined && /metric/i.test(field.name)) {
      host.warn(`"${field.name}" is taken as A itself; for a metric, which is its inverse, add "metric: true"`);
    }
    notes.add(describeUse(form, field));
  }
  const sampler = new FieldSampler(own);
  for (const field of traced === undefined ? [] : (own.fields ?? [])) {
    if (!foreign.has(field.name)) foreign.set(field.name, { sampler, field });
  }
  return { mesh: traced ? mesh : own, sources: { names, foreign: [...foreign.values()] }, notes: [...notes] };
}

function findIn(scope: Scope, request: DataRequest, content: NamedContent, mesh: Mesh): Found {
  const { file } = content;
  const path = [...request.path, "file"];
  const checkAll = (field: MeshField, describe: (item: number) => string): void => {
    const check = itemChecker(scope, request, field, layoutFor(scope, request, field, mesh), describe);
    for (let item = 0; item * field.components < field.values.length; item++) check(item);
  };
  if (content.kind === "outline") scope.reject("invalid-problem", path, `${file} is an outline, and holds no data.`);
  const field = chooseField(scope, request, (content.kind === "mesh" ? content.mesh : content).fields ?? [], file);
  if (content.kind === "fields") return blaming({ file }, (): Found => ({ field: fieldsOnMesh(mesh, [field])[0] }));
  if (content.kind === "samples") {
    checkAll(field, (item: number): string => `on line ${content.lines[item]}`);
    return blaming({ file }, (): Found => ({ field, background: triangulateSamples(content.coords) }));
  }
  const other = content.mesh;
  if (!hasSameAxes(other, mesh)) scope.reject("invalid-problem", path, `${file} lies in another plane than the mesh.`);
  if (isEqual(other.coords, mesh.coords) && isEqual(other.triangles, mesh.triangles)) return { field };
  checkAll(field, (item: number): string => describeItem(other, field, item));
  return { field, background: other };
}

function hasSameAxes({ plane: first = XY_PLANE }: Mesh, { plane: second = XY_PLANE }: Mesh): boolean {
  const axes = [...second.u, ...second.v];
  return [...first.u, ...first.v].every((part: number, at: number): boolean => Math.abs(part - axes[at]) < SAME_AXIS);
}

function isEqual(first: Float64Array | Int32Array, second: Float64Array | Int32Array): boolean {
  return first.length === second.length && first.every((value: number, at: number): boolean => value === second[at]);
}

function describeUse({ metric }: TensorData, { name, on, components }: MeshField): string {
  const subject = `the field "${name}"`;
  const meaning = metric ? `the ${components === 1 ? "square" : "inverse"} of ${subject}` : subject;
  return `The tensor is ${meaning}, ${on === "elements" ? "constant" : "linear"} on each element.`;
}

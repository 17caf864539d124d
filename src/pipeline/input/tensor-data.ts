// Finds the fields that `diffusion` and the other coefficients name, in the mesh or in other files.

import { describePoint } from "../../base/errors.ts";
import { rounded } from "../../base/numbers.ts";
import { steepestTilt } from "../../field/data/direction.ts";
import { inUsualOrder, isPadded } from "../../field/data/layout.ts";
import { type Cells, FieldSampler } from "../../field/data/sampler.ts";
import { blendSamples, triangulateSamples } from "../../field/data/scattered.ts";
import { fieldsOnMesh } from "../../mesh/build/listing.ts";
import { type AnyMesh, cellsOf, dimensionOf, isVolume, type Mesh, type MeshField } from "../../mesh/mesh.ts";
import { XY_PLANE } from "../../mesh/plane.ts";
import {
  type AlongField,
  chooseField,
  type DataForm,
  type DataRequest,
  type DataSources,
  dataRequests,
  describeItem,
  type ForeignField,
  hasConstantValues,
  itemChecker,
  layoutFor,
} from "../../problem/data.ts";
import { degreeWarnings } from "../../problem/degrees.ts";
import { describePath } from "../../problem/key-path.ts";
import type { TensorData } from "../../problem/problem.ts";
import { Scope } from "../../problem/scope.ts";
import { coefficientRequests } from "../../problem/transport.ts";
import { withFields } from "../carry.ts";
import type { Host } from "../host.ts";
import { chooseColumn, samplesFor } from "./columns.ts";
import { blaming, type NamedContent, type OpenProblem } from "./open.ts";

/** Axes that differ by less than this belong to one plane. */
const SAME_AXIS = 1e-9;
/** A direction that leaves the plane by fewer degrees than this is taken to lie in it, but for rounding. */
const NOTABLE_TILT = 1;
/** Data is nowhere near if the gap to the domain is over the domain's size, and over this share of its own. */
const NEAR_SHARE = 0.1;
/** Samples seldom lie on a volume's surface, so they may stop short of it by this share of its extent. */
const UNCOVERED_SHARE = 0.1;

/** A field, with its own cells if it is not on the mesh. */
interface Found {
  readonly field: MeshField;
  readonly background?: Cells;
}

export interface LoadedData<Kind extends AnyMesh = Mesh> {
  /** With the fields from other files that follow its own nodes or cells. */
  readonly mesh: Kind;
  readonly sources: DataSources;
  readonly notes: readonly string[];
}

export async function loadTensorData<Kind extends AnyMesh>(
  host: Host,
  source: OpenProblem,
  { mesh, traced }: { readonly mesh: Kind; readonly traced?: Kind },
): Promise<LoadedData<Kind>> {
  const scope = new Scope(source.problem, dimensionOf(mesh));
  const holder = traced ?? mesh;
  const contents = new Map<string, NamedContent>();
  const originOf = new Map<string, string>();
  const names = new Map<DataForm, string>();
  const directions = new Set<string>();
  const foreign = new Map<string, ForeignField>();
  const notes = new Set<string>();
  let own = holder;
  for (const warning of degreeWarnings(source.problem, mesh)) host.warn(warning);
  const coefficients = new Set<string>();
  const requests: DataRequest[] = [
    ...dataRequests(source.problem.data),
    ...coefficientRequests(scope, source.problem.data),
  ];
  for (const { form, path } of requests) {
    if ("k1" in form) {
      const field = chooseField(scope, { form, path }, holder.fields ?? [], "the mesh");
      if (!directions.has(field.name) && !isVolume(holder)) warnOfTilt(host, field, holder);
      names.set(form, field.name);
      directions.add(field.name);
      notes.add(describeDirection(scope, { form, path }, field));
      continue;
    }
    const request = { form, path };
    let found: Found;
    if (form.file === undefined) found = { field: chooseField(scope, request, holder.fields ?? [], "the mesh") };
    else {
      const content = contents.get(form.file) ?? (await source.open([...path, "file"], form.file));
      contents.set(form.file, content);
      found = findIn(host, scope, request, content, holder);
    }
    const { background } = found;
    const reject = (reason: string): never =>
      scope.reject("invalid-tensor", form.order === undefined ? path : [...path, "order"], reason);
    const isTensor = path[0] === "diffusion";
    const field = isTensor ? inUsualOrder(found.field, holder, form.order, reject) : found.field;
    if (field.components !== found.field.components) {
      notes.add(`The mesh holds "${field.name}" as a tensor of 9 components, which needs no "order".`);
    }
    if (isTensor && form.order === undefined && isPadded(field)) {
      notes.add(`The 9 values of "${field.name}" are taken as xx, xy, yx, yy and five zeros, as FEniCSx writes them.`);
    }
    const origin = JSON.stringify([form.file, form.order]);
    if (originOf.has(field.name) && originOf.get(field.name) !== origin) {
      const reason = `another region takes a field "${field.name}" from another file or in another order, and a mesh holds only one.`;
      scope.reject("invalid-problem", path, `${reason} Rename one of them.`);
    }
    originOf.set(field.name, origin);
    if (!isTensor) coefficients.add(field.name);
    names.set(form, field.name);
    if (background !== undefined) foreign.set(field.name, { sampler: new FieldSampler(background), field });
    else if (!own.fields?.includes(field)) own = withFields(own, [field]);
    if (field.on === "elements" && (background ?? traced) !== undefined) {
      const cause = `the cells of "${field.name}" are those of another mesh, so ${isVolume(mesh) ? "faces" : "edges"} do not follow its jumps`;
      const asDomain = isVolume(mesh) ? "" : ', or as "domain.file" with no additions';
      host.warn(`${cause}; for that, give its file as "mesh"${asDomain}`);
    }
    if (isTensor && form.metric === undefined && /metric/i.test(field.name)) {
      host.warn(`"${field.name}" is taken as A itself; for a metric, which is its inverse, add "metric: true"`);
    }
    notes.add(isTensor ? describeUse(form, field) : `${describePath(path)} is the field "${field.name}".`);
  }
  const sampler = new FieldSampler(own, directions);
  for (const field of traced === undefined ? [] : (own.fields ?? [])) {
    if (!foreign.has(field.name)) foreign.set(field.name, { sampler, field });
  }
  return {
    mesh: traced ? mesh : own,
    sources: { names, directions, coefficients, foreign: [...foreign.values()] },
    notes: [...notes],
  };
}

function findIn(
  host: Host,
  scope: Scope,
  request: DataRequest<TensorData>,
  content: NamedContent,
  mesh: AnyMesh,
): Found {
  const { file } = content;
  const path = [...request.path, "file"];
  const checkAll = (field: MeshField, describe: (item: number) => string): void => {
    if (request.path[0] !== "diffusion") return;
    const check = itemChecker(scope, request, field, layoutFor(scope, request, field, mesh), describe);
    for (let item = 0; item * field.components < field.values.length; item++) check(item);
  };
  if (content.kind === "layers") {
    const advice = "List it under domain.file, and write its property K as $K in a formula.";
    scope.reject("invalid-problem", path, `${file} is an outline, and holds no data on nodes or cells. ${advice}`);
  }
  if (content.kind === "outline") scope.reject("invalid-problem", path, `${file} is an outline, and holds no data.`);
  const requireNear = (coords: Float64Array): void => {
    const [data, domain] = [boxOf(coords, dimensionOf(mesh)), boxOf(mesh.coords, dimensionOf(mesh))];
    if (isNear(data, domain)) return;
    const places = `it lies ${describeBox(data)}, and the domain ${describeBox(domain)}`;
    const advice = "Give both in one coordinate system and unit, with the axes in the same order.";
    scope.reject("invalid-problem", path, `the data of ${file} is nowhere near the domain: ${places}. ${advice}`);
  };
  if (content.kind === "samples") {
    const { coords, fields, lines } = samplesFor(host, content, file, dimensionOf(mesh));
    const field = chooseColumn(host, scope, request, fields, file);
    checkAll(field, (item: number): string => `on line ${lines[item]}`);
    requireNear(coords);
    if (isVolume(mesh)) return { field: blendOnto(host, mesh, coords, field, file) };
    return blaming({ file }, (): Found => ({ field, background: triangulateSamples(coords) }));
  }
  const field = chooseField(scope, request, (content.kind === "fields" ? content : content.mesh).fields ?? [], file);
  if (content.kind === "fields") return blaming({ file }, (): Found => ({ field: fieldsOnMesh(mesh, [field])[0] }));
  const other = content.mesh;
  if (isVolume(other) !== isVolume(mesh)) {
    const [theirs, ours] = isVolume(mesh) ? ["triangles", "tetrahedra"] : ["tetrahedra", "triangles"];
    scope.reject("invalid-problem", path, `the data of ${file} is on ${theirs}, but the mesh has ${ours}.`);
  }
  if (!isVolume(other) && !isVolume(mesh) && !hasSameAxes(other, mesh))
    scope.reject("invalid-problem", path, `${file} lies in another plane than the mesh.`);
  if (isEqual(other.coords, mesh.coords) && isEqual(cellsOf(other), cellsOf(mesh))) return { field };
  checkAll(field, (item: number): string => describeItem(other, field, item));
  requireNear(other.coords);
  return { field, background: other };
}

/** Gives the samples to the nodes of a volume, which then carry them like any nodal field. */
function blendOnto(host: Host, mesh: AnyMesh, coords: Float64Array, field: MeshField, file: string): MeshField {
  const method =
    "Each node of the given mesh takes a mean of its nearest samples, weighted by inverse squared distance";
  host.note(`${method}; detail of ${file} between the nodes is lost.`);
  const [data, domain] = [boxOf(coords, 3), boxOf(mesh.coords, 3)];
  const sticksOut = (low: number, axis: number): boolean => {
    const high = domain.high[axis];
    return Math.max(data.low[axis] - low, high - data.high[axis]) > UNCOVERED_SHARE * (high - low);
  };
  if (domain.low.some(sticksOut)) {
    const cause = `the data of "${field.name}" does not cover the domain, as it lies ${describeBox(data)}`;
    host.warn(`${cause}; outside it, a mean of the nearest samples is taken`);
  }
  return blendSamples(coords, field, mesh.coords);
}

interface Box {
  readonly low: readonly number[];
  readonly high: readonly number[];
}

function boxOf(coords: Float64Array, dimension: number): Box {
  const [low, high] = [new Array<number>(dimension).fill(Infinity), new Array<number>(dimension).fill(-Infinity)];
  coords.forEach((value: number, at: number): void => {
    low[at % dimension] = Math.min(low[at % dimension], value);
    high[at % dimension] = Math.max(high[at % dimension], value);
  });
  return { low, high };
}

function isNear(data: Box, domain: Box): boolean {
  const gaps = data.low.map((low: number, axis: number): number =>
    Math.max(0, low - domain.high[axis], domain.low[axis] - data.high[axis]),
  );
  const sizeOf = ({ low, high }: Box): number =>
    Math.hypot(...high.map((end: number, axis: number): number => end - low[axis]));
  return Math.hypot(...gaps) <= Math.max(sizeOf(domain), NEAR_SHARE * sizeOf(data));
}

function describeBox({ low, high }: Box): string {
  return `between ${describePoint(...low)} and ${describePoint(...high)}`;
}

function warnOfTilt(host: Host, field: MeshField, { plane }: Mesh): void {
  const tilt = field.isTensor ? 0 : (steepestTilt(field, plane) * 180) / Math.PI;
  if (tilt < NOTABLE_TILT) return;
  const cause = `"${field.name}" points out of the mesh's plane by up to ${rounded(tilt, 2)} degrees`;
  host.warn(`${cause}; the tensor in space is restricted to the plane, where it is less anisotropic`);
}

function describeDirection(scope: Scope, { form, path }: DataRequest<AlongField>, { name, on }: MeshField): string {
  const [shape, places] = on === "elements" ? ["constant", "centroids"] : ["linear", "nodes"];
  const sampling = hasConstantValues(scope, form, path) ? "" : `, with k1 and k2 taken at the ${places}`;
  return `The tensor has k1 along the field "${name}", and is ${shape} on each element${sampling}.`;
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

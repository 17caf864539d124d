// Gives a mesh the data of the one before it, and of the files that the problem names.

import { describePoint } from "../base/errors.ts";
import { percent } from "../base/numbers.ts";
import { type Background, DataTensor } from "../field/data/data-tensor.ts";
import { MOST_MATERIALS } from "../field/data/materials.ts";
import { reassignedShare } from "../field/data/reassigned.ts";
import { FieldSampler } from "../field/data/sampler.ts";
import { type Transfer, transferFields } from "../field/data/transfer.ts";
import type { RegionTensor } from "../field/fields.ts";
import { NONE } from "../mesh/half-edges.ts";
import { LabelTable } from "../mesh/labels.ts";
import { type AnyMesh, isVolume, type Label, type MeshField } from "../mesh/mesh.ts";
import { bindModel } from "../problem/binding/bind.ts";
import type { DataSources, ForeignField } from "../problem/data.ts";
import type { Model } from "../problem/model.ts";
import type { CheckedProblem } from "../problem/problem.ts";
import type { Host } from "./host.ts";

/** The mesh with these fields in the place of any that it has of the same name. */
export function withFields<Kind extends AnyMesh>(mesh: Kind, added: readonly MeshField[]): Kind {
  if (added.length === 0) return mesh;
  const isKept = (field: MeshField): boolean => !added.some(({ name }: MeshField): boolean => name === field.name);
  return { ...mesh, fields: [...(mesh.fields ?? []).filter(isKept), ...added] };
}

/** `after` with the fields of `before`, except those that come from elsewhere. */
export function carryFields<Kind extends AnyMesh>(
  before: Kind,
  after: Kind,
  { foreign, directions }: DataSources,
): Kind {
  const isOwn = ({ name }: MeshField): boolean =>
    !foreign.some(({ field }: ForeignField): boolean => field.name === name);
  const own = (before.fields ?? []).filter(isOwn);
  if (own.length === 0) return after;
  const sampler = new FieldSampler(before, directions);
  return withFields(after, transferFields(sampler, own, after, formerRegions(before, after)).fields);
}

/** For each region of `after`, the same one in `before`, or `NONE`. */
function formerRegions(before: AnyMesh, after: AnyMesh): number[] {
  const { labels, labelOf } = before.regions;
  const table = new LabelTable(labels);
  const used = new Set(labelOf);
  return after.regions.labels.map((label: Label, index: number): number => {
    const region = labels[index] === label ? index : table.indexOf(label);
    return used.has(region) ? region : NONE;
  });
}

/**
 * Stores the data of other files on the mesh, and binds the problem to exactly the values that are stored.
 * `before` is the mesh that a step made this one from.
 */
export function bindWithData<Kind extends AnyMesh>(
  host: Host,
  problem: CheckedProblem,
  bare: Kind,
  sources: DataSources,
  before?: Kind,
): { mesh: Kind; model: Model } {
  const anywhere = bare.regions.labels.map((): number => NONE);
  const transfers = sources.foreign.map(({ sampler, field }: ForeignField): Transfer => {
    return transferFields(sampler, [field], bare, anywhere);
  });
  const mesh = withFields(
    bare,
    transfers.flatMap(({ fields }: Transfer): MeshField[] => fields),
  );
  const model = bindModel(problem, mesh, sources);
  for (const { fields, outside } of transfers) {
    const start = `the data of "${fields[0].name}" does not cover the domain`;
    for (const [region, place] of outside) {
      const tensor = model.diffusion[region];
      const isUsed =
        (tensor instanceof DataTensor && tensor.stored === fields[0]) || sources.coefficients?.has(fields[0].name);
      if (!isUsed) continue;
      if (host.warnings.some((warning: string): boolean => warning.startsWith(start))) break;
      host.warn(`${start}; outside it, as at ${describePoint(...place)}, the nearest value is taken`);
    }
  }
  if (before !== undefined) warnOfReassignment(host, before, mesh, model, sources);
  return { mesh, model };
}

/** A new element takes the cell data at its centroid, also where it reaches into other cells. */
function warnOfReassignment(host: Host, before: AnyMesh, after: AnyMesh, model: Model, { foreign }: DataSources): void {
  for (const stored of after.fields ?? []) {
    const isUsed = model.diffusion.map(
      (tensor: RegionTensor): boolean => tensor instanceof DataTensor && tensor.stored === stored,
    );
    if (stored.on !== "elements" || !isUsed.includes(true)) continue;
    const isNamed = ({ name }: MeshField): boolean => name === stored.name;
    const other = foreign.find(({ field }: ForeignField): boolean => isNamed(field));
    const field = other?.field ?? before.fields?.find(isNamed);
    if (field === undefined) continue;
    const sampler = other?.sampler ?? new FieldSampler(before);
    const backgrounds = formerRegions(before, after).map((region: number, index: number): Background | undefined =>
      isUsed[index] ? { sampler, field, region: other ? NONE : region } : undefined,
    );
    const share = reassignedShare(after, stored, backgrounds);
    if (share === 0) continue;
    const cause = `the new elements do not follow the cells of "${stored.name}"`;
    const effect = `about ${percent(share)} of the ${isVolume(after) ? "volume" : "area"} gets another cell's tensor, and the verdict is for that`;
    host.warn(
      `${cause}, so ${effect}; ${isVolume(after) ? "faces" : "edges"} follow only regions, and up to ${MOST_MATERIALS} materials in each`,
    );
  }
}

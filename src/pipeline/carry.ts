// Gives a mesh the data of the one before it, and of the files that the problem names.

import { describePoint } from "../errors.ts";
import { DataTensor } from "../field/data-tensor.ts";
import { FieldSampler } from "../field/sampler.ts";
import { type Transfer, transferFields } from "../field/transfer.ts";
import { NONE } from "../mesh/half-edges.ts";
import { LabelTable } from "../mesh/labels.ts";
import type { Label, Mesh, MeshField } from "../mesh/mesh.ts";
import { bindModel } from "../problem/bind.ts";
import type { DataSources, ForeignField } from "../problem/data.ts";
import type { Model } from "../problem/model.ts";
import type { CheckedProblem } from "../problem/problem.ts";
import type { Host } from "./host.ts";

/** The mesh with these fields in the place of any that it has of the same name. */
export function withFields(mesh: Mesh, added: readonly MeshField[]): Mesh {
  if (added.length === 0) return mesh;
  const isKept = (field: MeshField): boolean => !added.some(({ name }: MeshField): boolean => name === field.name);
  return { ...mesh, fields: [...(mesh.fields ?? []).filter(isKept), ...added] };
}

/** `after` with the fields of `before`, except those that come from elsewhere. */
export function carryFields(before: Mesh, after: Mesh, { foreign }: DataSources): Mesh {
  const isOwn = ({ name }: MeshField): boolean =>
    !foreign.some(({ field }: ForeignField): boolean => field.name === name);
  const own = (before.fields ?? []).filter(isOwn);
  if (own.length === 0) return after;
  const { labels, labelOf } = before.regions;
  const table = new LabelTable(labels);
  const used = new Set(labelOf);
  const regions = after.regions.labels.map((label: Label, index: number): number => {
    const region = labels[index] === label ? index : table.indexOf(label);
    return used.has(region) ? region : NONE;
  });
  return withFields(after, transferFields(new FieldSampler(before), own, after, regions).fields);
}

/** Stores the data of other files on the mesh, and binds the problem to exactly the values that are stored. */
export function bindWithData(
  host: Host,
  problem: CheckedProblem,
  bare: Mesh,
  sources: DataSources,
): { mesh: Mesh; model: Model } {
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
      if (!(tensor instanceof DataTensor && tensor.stored === fields[0])) continue;
      if (host.warnings.some((warning: string): boolean => warning.startsWith(start))) break;
      host.warn(`${start}; outside it, as at ${describePoint(...place)}, the nearest value is taken`);
    }
  }
  return { mesh, model };
}

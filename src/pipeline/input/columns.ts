// Which column of a table of samples is meant, and what becomes of the others.

import { MonomeshError } from "../../base/errors.ts";
import { listWords } from "../../base/suggest.ts";
import type { Samples } from "../../contract/format.ts";
import type { SampleField } from "../../field/data/scattered.ts";
import type { MeshField } from "../../mesh/mesh.ts";
import { chooseField, type DataRequest } from "../../problem/data.ts";
import { describePath } from "../../problem/key-path.ts";
import type { TensorData } from "../../problem/problem.ts";
import type { Scope } from "../../problem/scope.ts";
import type { Host } from "../host.ts";
import { blaming } from "./open.ts";

/** Titles of columns that tell which sample a row is, or where it was taken. */
const BOOKKEEPING =
  /^(z|elev(ation)?|alt(itude)?|height|depth|top|bottom|(f|object)?id|no|nr|number|index|name|label|well|borehole|station|site|sample|date|year|comments?|notes?|remarks?)([\s_.].*)?$/i;

/** The samples with as many coordinates as the mesh has. */
export function samplesFor(host: Host, samples: Samples, file: string, dimension: 2 | 3): Samples {
  if ((samples.dimension ?? 2) === dimension) return samples;
  const { inPlane, volumeFault } = samples;
  if (inPlane !== undefined)
    return blaming({ file }, (): Samples => inPlane((message: string): void => host.warn(`${file}: ${message}`)));
  const reason =
    dimension === 3
      ? 'samples for a volume need the columns "x", "y" and "z"'
      : "the samples lie in space, but the mesh is plane";
  throw (volumeFault ?? new MonomeshError("invalid-file", reason)).at({ file });
}

/** The columns that could be meant: tensors, and those with numbers, even if these cannot be read. */
export function columnsOfNumbers(fields: readonly SampleField[]): SampleField[] {
  return fields.filter(({ name, fault, isTensor, values }: SampleField): boolean =>
    fault === undefined ? isTensor || values.some(Number.isFinite) : !BOOKKEEPING.test(name),
  );
}

/** The field that the request means. A note names the columns that it is made of, and all that are left. */
export function chooseColumn(
  host: Host,
  scope: Scope,
  request: DataRequest<TensorData>,
  fields: readonly SampleField[],
  file: string,
): MeshField {
  const isTensor = request.path[0] === "diffusion";
  const isNamed = request.form.field !== undefined;
  const vectors = request.path[0] === "velocity" ? vectorsOf(fields, scope.dimension ?? 2) : [];
  const candidates = vectors.length > 0 ? vectors : isNamed ? fields : columnsOfNumbers(fields);
  const likely = candidates.filter(({ name }: SampleField): boolean => !BOOKKEEPING.test(name));
  const chosen: SampleField =
    !isNamed && likely.length === 1 && likely[0].fault ? likely[0] : chooseField(scope, request, candidates, file);
  const { columns = [chosen.name], axes = [], fault, ...field } = chosen;
  if (fault !== undefined) throw fault.at({ file });
  if (!isNamed && BOOKKEEPING.test(field.name)) {
    const doubt = `the only column of numbers in ${file} is "${field.name}", which may be no ${isTensor ? "diffusivity" : "coefficient"}`;
    const advice = `if it is one, add "field: ${field.name}"`;
    if (fields.length > 1) scope.reject("invalid-problem", request.path, `${doubt}; ${advice}.`);
    host.warn(`${doubt}; ${advice}`);
  }
  if (/^(log|ln)(10)?([\s_k]|$)/i.test(field.name)) {
    host.warn(
      `"${field.name}" of ${file} is taken as ${isTensor ? "A" : "the value"} itself; if it is a logarithm, add a column with the values`,
    );
  }
  const unused = new Set(fields.flatMap((other: SampleField): readonly string[] => other.columns ?? [other.name]));
  for (const title of columns) unused.delete(title);
  const place = axes.length === 0 ? "" : `, at the points (${axes.join(", ")})`;
  const rest = unused.size === 0 ? "" : ` Not used: ${quoted([...unused])}.`;
  host.note(
    `${isTensor ? "The tensor" : describePath(request.path)} comes from ${quoted(columns)} in ${file}${place}.${rest}`,
  );
  return field;
}

/** The vectors that columns such as vx and vy make, each named by what their titles share. */
function vectorsOf(fields: readonly SampleField[], dimension: number): SampleField[] {
  return fields.flatMap((first: SampleField): SampleField[] => {
    const stem = /^(.+)x$/i.exec(first.name)?.[1];
    if (stem === undefined) return [];
    const parts = [..."xyz".slice(0, dimension)].flatMap((axis: string): SampleField[] =>
      fields.filter(
        ({ name, components }: SampleField): boolean =>
          components === 1 && name.toLowerCase() === stem.toLowerCase() + axis,
      ),
    );
    if (parts.length !== dimension) return [];
    const values = new Float64Array(dimension * first.values.length).map(
      (_: number, at: number): number => parts[at % dimension].values[Math.floor(at / dimension)],
    );
    const columns = parts.map(({ name }: SampleField): string => name);
    const fault = parts.find((part: SampleField): boolean => part.fault !== undefined)?.fault;
    return [{ ...first, name: stem.replace(/(?<=.)[\s_]+$/, ""), components: dimension, values, columns, fault }];
  });
}

function quoted(titles: readonly string[]): string {
  return listWords(titles.map((title: string): string => `"${title}"`));
}

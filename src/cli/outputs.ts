import { parse } from "node:path";
import { selectRows } from "../base/collections.ts";
import { MonomeshError } from "../base/errors.ts";
import type { OutputFile, Reader, Writer } from "../contract/format.ts";
import { encodeText } from "../io/bytes/text.ts";
import { endingOf, withEnding } from "../io/file-access.ts";
import { chooseWriter, holdsNoVolumes } from "../io/formats.ts";
import { checkWritable } from "../io/node-files.ts";
import type { Host } from "../pipeline/host.ts";
import { chooseReporter, meshFiles, reportFiles, reportsNoVolumes, saveFiles } from "../pipeline/output.ts";
import type { Registry } from "../pipeline/registry.ts";
import { checkFieldKinds, type FieldKind, meshWithFields } from "../pipeline/result-fields.ts";
import { type AnyResult, isVolumeResult } from "../result/result.ts";
import type { BoundaryValues } from "../result/verification.ts";
import type { Flags } from "./flags.ts";

/** The files that a command is to write. */
export interface Outputs {
  readonly meshes: readonly string[];
  readonly format?: string;
  readonly fields: readonly FieldKind[];
  readonly reports: readonly string[];
  readonly worstCase?: string;
  /** Those that must not be an input: all but the ones that `--out` names. */
  readonly guarded: readonly string[];
}

/** The format of a file that was read. */
export interface InputFormat {
  readonly reader: Reader;
  readonly ending: string;
  /** The id of the writer that continues its dialect. */
  readonly dialect?: string;
}

/** What a command does, as far as its outputs depend on it. */
interface Work {
  readonly makesMesh: boolean;
  readonly solves: boolean;
}

/** Settles the outputs, and refuses now whatever would fail only after the work is done. */
export async function planOutputs(flags: Flags, { makesMesh, solves }: Work, registry: Registry): Promise<Outputs> {
  const { out = [], format, "worst-case": worstCase } = flags;
  const reports = flags.report ?? (makesMesh && solves && out.length === 0 ? [`${defaultStem(flags)}.html`] : []);
  const implied = makesMesh && out.length === 0 ? [defaultName(flags, registry)] : [];
  const meshes = [...out, ...implied];
  if (format !== undefined && meshes.length === 0) throw new MonomeshError("usage", "--format needs --out here");
  const fields = checkFieldKinds(
    (flags.fields ?? []).flatMap((list: string): string[] => list.trim().split(/\s*,\s*/)),
    solves,
  );
  if (fields.length > 0 && meshes.length === 0) throw new MonomeshError("usage", "--fields needs --out here");
  for (const path of meshes) chooseWriter(path, registry.writers, format);
  for (const path of reports) chooseReporter(path, registry.reporters);
  if (worstCase !== undefined && endingOf(worstCase) !== ".csv") {
    throw new MonomeshError("usage", "--worst-case writes a table, so the name must end in .csv", { file: worstCase });
  }
  const others = worstCase === undefined ? reports : [...reports, worstCase];
  await checkWritable([...meshes, ...others]);
  return { meshes, format, fields, reports, worstCase, guarded: [...implied, ...others] };
}

/** Gives a volume's default output the input's format, and refuses now the outputs that cannot hold tetrahedra. */
export function outputsForVolume(outputs: Outputs, input: InputFormat | undefined, registry: Registry): Outputs {
  const [first] = outputs.meshes;
  const isImplied = outputs.format === undefined && outputs.guarded.includes(first);
  const kept = isImplied && input ? writerLike(input, registry.writers) : undefined;
  for (const path of outputs.meshes) {
    const writer = chooseWriter(path, registry.writers, outputs.format);
    if (writer.writeVolume === undefined) throw holdsNoVolumes(writer, path);
  }
  for (const path of outputs.reports) {
    const reporter = chooseReporter(path, registry.reporters);
    if (reporter.reportVolume === undefined) throw reportsNoVolumes(reporter, path);
  }
  if (kept === undefined) return outputs;
  const ending = kept.endings.find((known: string): boolean => known === input?.ending) ?? kept.endings[0] ?? "";
  return { ...outputs, meshes: [withEnding(first, ending)], format: kept.id };
}

function writerLike({ reader, dialect }: InputFormat, writers: readonly Writer[]): Writer | undefined {
  const able = writers.filter((writer: Writer): boolean => writer.writeVolume !== undefined);
  return (
    able.find(({ id }: Writer): boolean => id === (dialect ?? reader.id)) ??
    able.find(({ endings }: Writer): boolean =>
      endings.some((ending: string): boolean => reader.endings.includes(ending)),
    )
  );
}

function defaultStem({ input }: Flags): string {
  return `${parse(input).name}-dmp`;
}

function defaultName(flags: Flags, { writers }: Registry): string {
  const { format } = flags;
  const stem = defaultStem(flags);
  return stem + (format === undefined ? ".msh" : (chooseWriter(stem, writers, format).endings[0] ?? ""));
}

function tableOf(name: string, { coords, values }: BoundaryValues): OutputFile {
  const dimension = coords.length / values.length;
  const placeOf = (at: number): string => selectRows(coords, dimension, [at]).join(",");
  const rows = Array.from(values, (value: number, at: number): string => `${placeOf(at)},${value}\n`);
  return { name, chunks: [encodeText(`${dimension === 3 ? "x,y,z" : "x,y"},u\n${rows.join("")}`)] };
}

/** Writes all of the files or none, and returns their names. */
export async function writeOutputs(
  host: Host,
  { meshes, format, fields, reports, worstCase, guarded }: Outputs,
  result: AnyResult,
  dialect?: string,
): Promise<string[]> {
  // A name that the user gave means the same format whatever the input.
  const formatOf = (path: string): string | undefined => format ?? (guarded.includes(path) ? dialect : undefined);
  // An interrupted run has no solution, and must still save its mesh.
  const isKnown = (kind: FieldKind): boolean => kind !== "solution" || result.solution !== undefined;
  // A volume is too deep for a picture, so its file for a viewer shows the violations unasked.
  const isForViewer = (path: string): boolean => isVolumeResult(result) && endingOf(path) === ".vtu";
  const files = meshes.flatMap((path: string): readonly OutputFile[] => {
    const kinds: readonly FieldKind[] = fields.length === 0 && isForViewer(path) ? ["margins"] : fields.filter(isKnown);
    return meshFiles(host, meshWithFields(result, kinds), path, formatOf(path));
  });
  for (const path of reports) files.push(...(await reportFiles(host, result, path)));
  if (worstCase !== undefined) {
    if (result.worstCaseData) files.push(tableOf(worstCase, result.worstCaseData));
    else if (result.verification?.worstCase) {
      host.warn(
        `${worstCase} is not written: the worst case of a time step takes old values too, which it cannot hold`,
      );
    } else host.warn(`${worstCase} is not written: no boundary data was found that overshoots`);
  }
  return saveFiles(host, files);
}

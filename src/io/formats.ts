import { MonomeshError } from "../base/errors.ts";
import type { FileContent, InputFile, OutputFile, Reader, Writer } from "../contract/format.ts";
import { type AnyMesh, isVolume } from "../mesh/mesh.ts";
import { decodeText } from "./bytes/text.ts";
import { endingOf, type FileAccess, withEnding } from "./file-access.ts";
import { describeLosses } from "./losses.ts";

/** What a reader sees to recognise a file: enough to get past a long opening comment. */
const HEAD_BYTES = 16_384;

/** What a file held. Each warning starts with the file's name. */
export type ReadResult = FileContent & {
  /** The reader's id. */
  readonly format: string;
  /** The names of the file and of the companions that were read with it. */
  readonly sources: readonly string[];
  readonly warnings: readonly string[];
};

export interface WriteResult {
  readonly files: readonly OutputFile[];
  readonly warnings: readonly string[];
}

/** The reader that knows the file by its content, if any does. */
export function findReader(file: InputFile, readers: readonly Reader[]): Reader | undefined {
  const head = decodeText(file.bytes.subarray(0, HEAD_BYTES));
  const ending = endingOf(file.name);
  const expected = readers.filter((reader: Reader): boolean => reader.endings.includes(ending));
  const find = (text: string): Reader | undefined =>
    [...expected, ...readers].find((reader: Reader): boolean => reader.recognises(text, file));
  // Scanners take a count such as +12, so no reader's pattern has to allow for it.
  return find(head) ?? find(head.replace(/(?<!\S)\+(?=\d)/g, ""));
}

/** The names of the formats that can be read. */
export function readableFormats(readers: readonly Reader[]): string[] {
  return readers.flatMap(({ description, onlyAdvises }: Reader): string[] => (onlyAdvises ? [] : [description]));
}

/** The id of the writer that continues the file's dialect, if its reader names one. */
export function dialectOf(file: InputFile, readers: readonly Reader[]): string | undefined {
  return findReader(file, readers)?.dialect?.(decodeText(file.bytes.subarray(0, HEAD_BYTES)));
}

/** Reads a mesh, an outline or fields. Without `access`, the file has no companions. */
export async function readContent(
  file: InputFile,
  readers: readonly Reader[],
  access?: FileAccess,
): Promise<ReadResult> {
  const reader = findReader(file, readers);
  if (reader === undefined) throw unrecognised(file, readers);
  const sources = [file.name];
  const warnings: string[] = [];
  const companion = async (ending: string): Promise<InputFile | undefined> => {
    for (const spelling of [ending, ending.toUpperCase()]) {
      const path = withEnding(file.name, spelling);
      if (!(await access?.exists(path))) continue;
      sources.push(path);
      return access?.read(path);
    }
    return undefined;
  };
  try {
    const content = await reader.read(file, { warn: collectInto(warnings, file.name), companion });
    return { ...content, format: reader.id, sources, warnings };
  } catch (error) {
    throw withFile(error, file.name);
  }
}

/** The writer that `format` names or, without one, the first that has the path's ending. */
export function chooseWriter(path: string, writers: readonly Writer[], format?: string): Writer {
  const ending = endingOf(path);
  const chosen = writers.find((writer: Writer): boolean =>
    format === undefined ? writer.endings.includes(ending) : writer.id.toLowerCase() === format.toLowerCase(),
  );
  if (chosen !== undefined) return chosen;
  const known = writers.map((writer: Writer): string => `${writer.id} (${writer.endings.join(", ")})`).join(", ");
  if (format !== undefined) throw new MonomeshError("usage", `unknown format "${format}"; the formats are ${known}`);
  const cause = ending === "" ? "the name has no ending" : `no mesh format has the ending "${ending}"`;
  throw new MonomeshError("usage", `${cause}; use the ending of one of these formats, or name it: ${known}`, {
    file: path,
  });
}

/** The files that hold `mesh` at `path`, ready for `FileAccess.write`. */
export function encodeMesh(mesh: AnyMesh, path: string, writer: Writer): WriteResult {
  const warnings: string[] = [];
  const warn = collectInto(warnings, path);
  for (const loss of describeLosses(mesh, writer.lacks ?? [])) warn(loss);
  try {
    const context = { name: path, warn };
    const files = isVolume(mesh) ? writer.writeVolume?.(mesh, context) : writer.write(mesh, context);
    if (files === undefined) throw holdsNoVolumes(writer, path);
    return { files, warnings };
  } catch (error) {
    throw withFile(error, path);
  }
}

/** The refusal of a writer without `writeVolume`. */
export function holdsNoVolumes({ id, description }: Writer, path: string): MonomeshError {
  const reason = `the format "${id}" (${description}) cannot hold tetrahedra; write the mesh as .msh, .mesh or .vtu`;
  return new MonomeshError("unsupported", reason, { file: path });
}

function collectInto(warnings: string[], file: string): (message: string) => void {
  return (message: string): void => {
    warnings.push(`${file}: ${message}`);
  };
}

function withFile(error: unknown, file: string): unknown {
  return error instanceof MonomeshError ? error.at({ file }) : error;
}

function unrecognised(file: InputFile, readers: readonly Reader[]): MonomeshError {
  const known = readableFormats(readers).join(", ");
  const reason =
    file.bytes.length === 0 ? "the file is empty" : `the content is in none of the formats that can be read: ${known}`;
  return new MonomeshError("invalid-file", reason, { file: file.name });
}

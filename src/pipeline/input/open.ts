import { MonomeshError, type Place } from "../../base/errors.ts";
import { listWords } from "../../base/suggest.ts";
import type { FileContent, InputFile, Reader } from "../../contract/format.ts";
import { decodeText } from "../../io/bytes/text.ts";
import { endingOf } from "../../io/file-access.ts";
import { findReader, readableFormats, readContent } from "../../io/formats.ts";
import type { RawVolumeMesh } from "../../mesh/build/raw.ts";
import { checkProblem, parseProblem } from "../../problem/file/load.ts";
import type { CheckedProblem, FlatMesh, KeyPath, Overrides, Problem } from "../../problem/problem.ts";
import type { Host } from "../host.ts";
import { refuseStrayMeshKeys } from "./stray-keys.ts";

/** A problem, a mesh, or the path of a file that holds either. */
export type Input = Problem | FlatMesh | string;

/** The arrays of a mesh of tetrahedra, alone or in a problem. */
export type VolumeInput = RawVolumeMesh | (Omit<Problem, "mesh"> & { readonly mesh: RawVolumeMesh });
export type AnyInput = Input | VolumeInput;

/** A checked problem, and the way to the files that it names. */
export interface OpenProblem {
  readonly problem: CheckedProblem;
  /** Reads the file that stands at `key` in the problem. */
  open(key: KeyPath, path: string): Promise<NamedContent>;
}

export type NamedContent = FileContent & { readonly file: string };

const PROBLEM_ENDINGS = [".yaml", ".yml", ".json"];
const PROBLEM_KEY = /\b(let|domain|mesh|diffusion)["']?\s*:/;
const SNIFFED_BYTES = 65_536;

export async function openInput(host: Host, input: AnyInput, overrides: Overrides = {}): Promise<OpenProblem> {
  if (typeof input !== "string") {
    const isMesh = typeof input === "object" && input !== null && ("triangles" in input || "tetrahedra" in input);
    const problem = checkProblem(isMesh ? { mesh: input } : input, overrides);
    const { mesh } = problem.data;
    if (typeof mesh === "object" && !("grid" in mesh)) refuseStrayMeshKeys(mesh);
    return sourceOf(host, problem, overrides);
  }
  const file = await host.files.read(input);
  if (holdsProblem(file, host.registry.readers)) {
    return sourceOf(host, parseProblem(decodeText(file.bytes), input, overrides), overrides, input);
  }
  if (overrides.mesh !== undefined) {
    throw new MonomeshError("usage", "--mesh replaces the mesh of a problem file, and this is none", { file: input });
  }
  const content = await contentOf(host, file);
  const isOutline = content.kind === "outline" || content.kind === "layers";
  const problem = checkProblem(isOutline ? { domain: { file: input } } : { mesh: input }, overrides);
  const { open } = sourceOf(host, problem, overrides);
  return {
    problem,
    open: async (key: KeyPath, path: string): Promise<NamedContent> => (path === input ? content : open(key, path)),
  };
}

/** Reads a mesh, an outline or data, and passes on the reader's warnings. */
export async function contentOf(host: Host, file: InputFile): Promise<NamedContent> {
  const content = await readContent(file, host.registry.readers, host.files);
  for (const warning of content.warnings) host.warn(warning);
  return { ...content, file: file.name };
}

/** Runs `action`, and gives its faults the place that it could not know. */
export function blaming<Value>(place: Place, action: () => Value): Value {
  try {
    return action();
  } catch (error) {
    throw error instanceof MonomeshError ? error.at(place) : error;
  }
}

function sourceOf(host: Host, problem: CheckedProblem, overrides: Overrides, problemFile?: string): OpenProblem {
  const open = async (key: KeyPath, path: string): Promise<NamedContent> => {
    const isOverride = (key[0] === "mesh" || key[0] === "diffusion") && overrides[key[0]] !== undefined;
    if (problemFile === undefined || isOverride) return contentOf(host, await host.files.read(path));
    const resolved = host.files.resolve(problemFile, path);
    const file = await host.files.read(resolved).catch((error: unknown): never => {
      if (!(error instanceof MonomeshError)) throw error;
      throw new MonomeshError(error.code, error.message, problem.locate(key));
    });
    return contentOf(host, file);
  };
  return { problem, open };
}

/** A mesh in a foreign format must not reach the YAML parser, whose complaint would mislead. */
function holdsProblem(file: InputFile, readers: readonly Reader[]): boolean {
  if (findReader(file, readers) !== undefined) return false;
  if (PROBLEM_ENDINGS.includes(endingOf(file.name))) return true;
  if (PROBLEM_KEY.test(decodeText(file.bytes.subarray(0, SNIFFED_BYTES)))) return true;
  const formats = listWords(readableFormats(readers));
  const reason =
    file.bytes.length === 0
      ? "the file is empty"
      : `this is neither a problem file nor in a format that can be read: ${formats}`;
  throw new MonomeshError("invalid-file", reason, { file: file.name });
}

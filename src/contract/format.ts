import type { MonomeshError } from "../base/errors.ts";
import type { Mesh, MeshField, VolumeMesh } from "../mesh/mesh.ts";
import type { Outline } from "../mesh/outline.ts";
import type { Layer } from "./layer.ts";

/** A whole file, as bytes: it may be binary, or larger than a string can hold. */
export interface InputFile {
  /** The path as messages print it. */
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** A file to be written. Its chunks are asked for once, in order, and each stays unchanged after it is given. */
export interface OutputFile {
  readonly name: string;
  readonly chunks: Iterable<Uint8Array>;
  /** For a companion that can be done without: a warning if the file that has its name must stay in its place. */
  spares?(existing: InputFile): string | undefined;
}

/** Values at distinct scattered points: the fields are on "vertices", and `lines` gives each point's line. */
export interface Samples {
  readonly kind: "samples";
  /** How many of `coords` a point has. Default 2. */
  readonly dimension?: 2 | 3;
  readonly coords: Float64Array;
  readonly fields: readonly MeshField[];
  readonly lines: Int32Array;
  /** With three coordinates: the same file as a plane problem takes it, where z is no coordinate. */
  readonly inPlane?: (warn: ReadContext["warn"]) => Samples;
  /** With two: why the file's z is no use to a volume. */
  readonly volumeFault?: MonomeshError;
}

export type FileContent =
  | { readonly kind: "mesh"; readonly mesh: Mesh }
  | { readonly kind: "volume"; readonly mesh: VolumeMesh }
  | { readonly kind: "outline"; readonly outline: Outline }
  | { readonly kind: "layers"; readonly layers: readonly Layer[] }
  | Samples
  /** Values for a mesh in another file, in the order of that file's nodes or cells. */
  | { readonly kind: "fields"; readonly fields: readonly MeshField[] };

/** What a mesh may have beyond coordinates and cells. */
export type Feature =
  "names" | "tags" | "several-groups" | "faces" | "lines" | "points" | "fields" | "plane" | "periodicity";

export interface ReadContext {
  /** Tells the user of something that was left out or taken in a special way. The host adds the file's name. */
  warn(message: string): void;
  /** The file beside this one that has another ending, such as ".ele", if there is one. */
  companion(ending: string): Promise<InputFile | undefined>;
}

export interface WriteContext {
  /** The path that the user asked for. */
  readonly name: string;
  /** Tells the user of something that the format cannot hold. The host adds the file's name. */
  warn(message: string): void;
}

interface FormatInfo {
  /** For a writer, the name in `--format`. */
  readonly id: string;
  /** The format's name in messages and in the help. */
  readonly description: string;
  /** In lower case, with the dot. */
  readonly endings: readonly string[];
}

/** Content decides which reader gets a file. `endings` only settles which readers are asked first. */
export interface Reader extends FormatInfo {
  /** The endings by which `analyze` finds this format's meshes in a folder: one for each mesh, and none of data. */
  readonly meshEndings?: readonly string[];
  /** Its `read` only says how to convert the file, so it is not listed among the formats that can be read. */
  readonly onlyAdvises?: boolean;
  /** `head` is the first few thousand characters of the file as text, whatever their encoding. Never throws. */
  recognises(head: string, file: InputFile): boolean;
  /** The id of the writer for the default output of this file, if that is not the first with the ending ".msh". */
  dialect?(head: string): string | undefined;
  /** Throws a `MonomeshError` for a faulty file. The host adds the file's name if the error has none. */
  read(file: InputFile, context: ReadContext): FileContent | Promise<FileContent>;
}

/** Where several writers share an ending, the first one registered gets it. */
export interface Writer extends FormatInfo {
  /** What the format cannot hold. The host warns if the mesh has any of it. */
  readonly lacks?: readonly Feature[];
  /** One file, or several for a format that has companions. Refusals and warnings come now, not with the chunks. */
  write(mesh: Mesh, context: WriteContext): readonly OutputFile[];
  /** The same for tetrahedra. Without it, a volume mesh is refused. */
  writeVolume?(mesh: VolumeMesh, context: WriteContext): readonly OutputFile[];
}

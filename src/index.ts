// The public API, with the bundled plugins wired in.

import { BUNDLED_PLUGINS } from "../plugins/index.ts";
import type { InputFile, OutputFile } from "./contract/format.ts";
import { joinChunks } from "./io/bytes/text.ts";
import type { AnyRawMesh } from "./mesh/build/raw.ts";
import type { AnyMesh, Mesh } from "./mesh/mesh.ts";
import { analyzeEach, type BatchOptions } from "./pipeline/batch/analyze-all.ts";
import { createHost, type Host } from "./pipeline/host.ts";
import { adoptMesh, meshOf } from "./pipeline/input/given-mesh.ts";
import { type AnyInput, contentOf, type Input, type VolumeInput } from "./pipeline/input/open.ts";
import { checkOptionNames, type HostOptions, type Options } from "./pipeline/options.ts";
import { anyReportFiles, meshFiles, saveFiles } from "./pipeline/output.ts";
import { PLANS, type Plan, runPipeline } from "./pipeline/pipeline.ts";
import type { Batch } from "./result/batch.ts";
import type { AnyResult, Result, VolumeResult } from "./result/result.ts";

export { type ErrorCode, MonomeshError } from "./base/errors.ts";
export type {
  Analysis,
  AnyMesh,
  AnyResult,
  Batch,
  BatchEntry,
  JsonResult,
  Mesh,
  Plugin,
  RawMesh,
  RawVolumeMesh,
  RepairRecord,
  Result,
  Verification,
  VolumeMesh,
  VolumeResult,
} from "./core.ts";
export type { FileAccess } from "./io/file-access.ts";
export type { BatchOptions } from "./pipeline/batch/analyze-all.ts";
export type { Input, VolumeInput } from "./pipeline/input/open.ts";
export type { HostOptions, Options, Progress } from "./pipeline/options.ts";
export { type FieldKind, meshWithFields } from "./pipeline/result-fields.ts";
export { UnsolvedError } from "./pipeline/unsolved.ts";
export type { Problem } from "./problem/problem.ts";
export { isVolumeResult } from "./result/result.ts";
export type { BoundaryValues } from "./result/verification.ts";

export interface GenerateOptions extends Options {
  /** `false` gives the plain metric mesh. */
  readonly repair?: boolean;
}

export interface WriteOptions extends HostOptions {
  /** A writer's id. By default the name's ending decides. */
  readonly format?: string;
}

/** A path is typed as giving a plane result, as its type cannot tell. `isVolumeResult` can. */
export interface Command {
  (input: Input, options?: Options): Promise<Result>;
  (input: VolumeInput, options?: Options): Promise<VolumeResult>;
  (input: AnyInput, options?: Options): Promise<AnyResult>;
  // The first signature is the one that an untyped input gets, and the last the one that `ReturnType` sees.
  (input: Input, options?: Options): Promise<Result>;
}

function commandFor(plan: Plan): Command {
  const carryOut = async (input: AnyInput, options: Options = {}): Promise<AnyResult> =>
    runPipeline(createHost(BUNDLED_PLUGINS, options), plan, input, options);
  return carryOut as Command;
}

/** Generates a mesh, or takes the problem's; repairs it, analyzes it, and checks the maximum principle by a solve. */
export const run: Command = commandFor(PLANS.run);

/** Generates a mesh of the problem's domain, repairs it and analyzes it. */
export function generate(input: Input, { repair = true, ...options }: GenerateOptions = {}): Promise<Result> {
  return commandFor({ ...PLANS.generate, repair })(input, options);
}

/** Tests every condition on every element of the problem's mesh. */
export const analyze: Command = commandFor(PLANS.analyze);

/** Analyzes many meshes, problems or folders of meshes. One that cannot be analyzed gets an entry with `error`. */
export function analyzeAll(inputs: readonly AnyInput[], options: BatchOptions = {}): Promise<Batch> {
  return analyzeEach((): Host => createHost(BUNDLED_PLUGINS, options), inputs, options);
}

/** Changes the problem's mesh until its condition holds, and analyzes the outcome. */
export const repair: Command = commandFor(PLANS.repair);

/** Analyzes the problem's mesh as it is, solves on it and checks the maximum principle. */
export const verify: Command = commandFor(PLANS.verify);

function fileHost(options: HostOptions): Host {
  checkOptionNames(options, "format", "repair", "failOver");
  return createHost(BUNDLED_PLUGINS, options);
}

/** Reads a mesh from a path, or from a file's name and bytes. The content decides the format, and may be a `VolumeMesh`. */
export function readMesh(file: string | InputFile, options?: HostOptions): Promise<Mesh>;
export async function readMesh(file: string | InputFile, options: HostOptions = {}): Promise<AnyMesh> {
  const host = fileHost(options);
  return meshOf(host, await contentOf(host, typeof file === "string" ? await host.files.read(file) : file));
}

/** Writes a mesh. On any failure, a file that was there before stays as it was. */
export async function writeMesh(path: string, mesh: AnyRawMesh, options: WriteOptions = {}): Promise<void> {
  const host = fileHost(options);
  await saveFiles(host, meshFiles(host, adoptMesh(host, mesh), path, options.format));
}

/** The names and bytes of the files that `writeMesh` would write. */
export function encodeMesh(path: string, mesh: AnyRawMesh, options: WriteOptions = {}): InputFile[] {
  const host = fileHost(options);
  return meshFiles(host, adoptMesh(host, mesh), path, options.format).map(joined);
}

function joined({ name, chunks }: OutputFile): InputFile {
  return { name, bytes: joinChunks(chunks) };
}

/** Writes the kind of report that the path's ending asks for. */
export async function writeReport(path: string, result: AnyResult | Batch, options: HostOptions = {}): Promise<void> {
  const host = fileHost(options);
  await host.files.write(await anyReportFiles(host, result, path));
}

/** The names and bytes of the files that `writeReport` would write. */
export async function encodeReport(
  path: string,
  result: AnyResult | Batch,
  options: HostOptions = {},
): Promise<InputFile[]> {
  return (await anyReportFiles(fileHost(options), result, path)).map(joined);
}

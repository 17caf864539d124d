// The public API, with the bundled plugins wired in.

import { BUNDLED_PLUGINS } from "../plugins/index.ts";
import type { InputFile, OutputFile } from "./contract/format.ts";
import { joinChunks } from "./io/bytes/text.ts";
import type { RawMesh } from "./mesh/build/raw.ts";
import type { Mesh } from "./mesh/mesh.ts";
import { createHost, type Host } from "./pipeline/host.ts";
import { adoptMesh, meshOf } from "./pipeline/input/given-mesh.ts";
import { contentOf, type Input } from "./pipeline/input/open.ts";
import { checkOptionNames, type HostOptions, type Options } from "./pipeline/options.ts";
import { meshFiles, reportFiles } from "./pipeline/output.ts";
import { PLANS, type Plan, runPipeline } from "./pipeline/pipeline.ts";
import type { Result } from "./result/result.ts";

export { type ErrorCode, MonomeshError } from "./base/errors.ts";
export type { Analysis, JsonResult, Mesh, Plugin, RawMesh, RepairRecord, Result, Verification } from "./core.ts";
export type { FileAccess } from "./io/file-access.ts";
export type { Input } from "./pipeline/input/open.ts";
export type { HostOptions, Options, Progress } from "./pipeline/options.ts";
export { type FieldKind, meshWithFields } from "./pipeline/result-fields.ts";
export type { Problem } from "./problem/problem.ts";
export type { BoundaryValues } from "./result/verification.ts";

export interface GenerateOptions extends Options {
  /** `false` gives the plain metric mesh. */
  readonly repair?: boolean;
}

export interface WriteOptions extends HostOptions {
  /** A writer's id. By default the name's ending decides. */
  readonly format?: string;
}

async function carryOut(plan: Plan, input: Input, options: Options): Promise<Result> {
  return runPipeline(createHost(BUNDLED_PLUGINS, options), plan, input, options);
}

/** Generates a mesh, or takes the problem's; repairs it, analyzes it, and checks the maximum principle by a solve. */
export function run(input: Input, options: Options = {}): Promise<Result> {
  return carryOut(PLANS.run, input, options);
}

/** Generates a mesh of the problem's domain, repairs it and analyzes it. */
export function generate(input: Input, { repair = true, ...options }: GenerateOptions = {}): Promise<Result> {
  return carryOut({ ...PLANS.generate, repair }, input, options);
}

/** Tests every condition on every element of the problem's mesh. */
export function analyze(input: Input, options: Options = {}): Promise<Result> {
  return carryOut(PLANS.analyze, input, options);
}

/** Changes the problem's mesh until its condition holds, and analyzes the outcome. */
export function repair(input: Input, options: Options = {}): Promise<Result> {
  return carryOut(PLANS.repair, input, options);
}

/** Analyzes the problem's mesh as it is, solves on it and checks the maximum principle. */
export function verify(input: Input, options: Options = {}): Promise<Result> {
  return carryOut(PLANS.verify, input, options);
}

function fileHost(options: HostOptions): Host {
  checkOptionNames(options, "format", "repair");
  return createHost(BUNDLED_PLUGINS, options);
}

/** Reads a mesh from a path, or from a file's name and bytes. The content decides the format. */
export async function readMesh(file: string | InputFile, options: HostOptions = {}): Promise<Mesh> {
  const host = fileHost(options);
  return meshOf(host, await contentOf(host, typeof file === "string" ? await host.files.read(file) : file));
}

/** Writes a mesh. On any failure, a file that was there before stays as it was. */
export async function writeMesh(path: string, mesh: RawMesh, options: WriteOptions = {}): Promise<void> {
  const host = fileHost(options);
  await host.files.write(meshFiles(host, adoptMesh(host, mesh), path, options.format));
}

/** The names and bytes of the files that `writeMesh` would write. */
export function encodeMesh(path: string, mesh: RawMesh, options: WriteOptions = {}): InputFile[] {
  const host = fileHost(options);
  const files = meshFiles(host, adoptMesh(host, mesh), path, options.format);
  return files.map(({ name, chunks }: OutputFile): InputFile => ({ name, bytes: joinChunks(chunks) }));
}

/** Writes the kind of report that the path's ending asks for. */
export async function writeReport(path: string, result: Result, options: HostOptions = {}): Promise<void> {
  const host = fileHost(options);
  await host.files.write(await reportFiles(host, result, path));
}

import { MonomeshError } from "../base/errors.ts";
import { listWords } from "../base/suggest.ts";
import type { Condition } from "../contract/condition.ts";
import type { OutputFile } from "../contract/format.ts";
import type { Reporter } from "../contract/reporter.ts";
import type { Scheme } from "../contract/scheme.ts";
import { endingOf } from "../io/file-access.ts";
import { chooseWriter, encodeMesh } from "../io/formats.ts";
import type { AnyMesh } from "../mesh/mesh.ts";
import { accountOf } from "../result/account.ts";
import type { Batch } from "../result/batch.ts";
import { batchAccountOf } from "../result/batch-account.ts";
import { type AnyResult, isVolumeResult } from "../result/result.ts";
import type { Host } from "./host.ts";
import { conditionsOf, lacksVolumes } from "./registry.ts";

/** The files that hold a mesh, in the named format or else in that of the path's ending. */
export function meshFiles(host: Host, mesh: AnyMesh, path: string, format?: string): readonly OutputFile[] {
  const { files, warnings } = encodeMesh(mesh, path, chooseWriter(path, host.registry.writers, format));
  for (const warning of warnings) host.warn(warning);
  return files;
}

/** Writes all of the files or none, but for companions that give way to another file. Returns the names written. */
export async function saveFiles({ files: access, warn }: Host, files: readonly OutputFile[]): Promise<string[]> {
  const kept: OutputFile[] = [];
  for (const file of files) {
    const warning = file.spares && (await access.exists(file.name)) && file.spares(await access.read(file.name));
    if (warning) warn(`${file.name}: ${warning}`);
    else kept.push(file);
  }
  await access.write(kept);
  return kept.map(({ name }: OutputFile): string => name);
}

export function chooseReporter(path: string, reporters: readonly Reporter[]): Reporter {
  const chosen = reporters.find((reporter: Reporter): boolean => reporter.endings.includes(endingOf(path)));
  if (chosen !== undefined) return chosen;
  const known = listWords(reporters.flatMap((reporter: Reporter): readonly string[] => reporter.endings));
  throw new MonomeshError("usage", `no kind of report has this ending; use ${known}`, { file: path });
}

export function reportsNoVolumes({ id }: Reporter, path: string): MonomeshError {
  return lacksVolumes("report", id, "reportVolume", { file: path });
}

/** The files of the report that the path's ending asks for. */
export async function reportFiles(host: Host, result: AnyResult, path: string): Promise<readonly OutputFile[]> {
  const warn = (message: string): void => host.warn(`${path}: ${message}`);
  const scheme = host.registry.schemes.find(({ id }: Scheme): boolean => id === result.scheme);
  const conditions = scheme ? conditionsOf(host.registry, scheme) : [];
  const condition = conditions.find(({ id }: Condition): boolean => id === result.analysis.condition);
  const account = accountOf(result, scheme && condition && { scheme, condition });
  const reporter = chooseReporter(path, host.registry.reporters);
  const context = { name: path, warn, account, conditions };
  if (!isVolumeResult(result)) return reporter.report(result, context);
  if (reporter.reportVolume === undefined) throw reportsNoVolumes(reporter, path);
  return reporter.reportVolume(result, context);
}

type BatchReporter = Required<Pick<Reporter, "reportBatch">>;

export function chooseBatchReporter(path: string, reporters: readonly Reporter[]): BatchReporter {
  const isAble = (reporter: Reporter): reporter is Reporter & BatchReporter => reporter.reportBatch !== undefined;
  const able = reporters.filter(isAble);
  const chosen = able.find(({ endings }: Reporter): boolean => endings.includes(endingOf(path)));
  if (chosen !== undefined) return chosen;
  const known = listWords(able.flatMap(({ endings }: Reporter): readonly string[] => endings));
  throw new MonomeshError("usage", `no table of many meshes has this ending; use ${known}`, { file: path });
}

/** The files of the table that the path's ending asks for. */
export async function batchFiles(
  host: Pick<Host, "registry" | "warn">,
  batch: Batch,
  path: string,
): Promise<readonly OutputFile[]> {
  const warn = (message: string): void => host.warn(`${path}: ${message}`);
  const reporter = chooseBatchReporter(path, host.registry.reporters);
  return reporter.reportBatch(batch, { name: path, warn, account: batchAccountOf(batch) });
}

export function anyReportFiles(host: Host, subject: AnyResult | Batch, path: string): Promise<readonly OutputFile[]> {
  return "results" in subject ? batchFiles(host, subject, path) : reportFiles(host, subject, path);
}

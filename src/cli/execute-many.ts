import { BUNDLED_PLUGINS } from "../../plugins/index.ts";
import { MonomeshError } from "../base/errors.ts";
import type { OutputFile } from "../contract/format.ts";
import { checkWritable, nodeFiles } from "../io/node-files.ts";
import { analyzeEach } from "../pipeline/batch/analyze-all.ts";
import { createHost, type Host } from "../pipeline/host.ts";
import type { Progress } from "../pipeline/options.ts";
import { batchFiles, chooseBatchReporter } from "../pipeline/output.ts";
import { isFailed } from "../result/batch.ts";
import { batchAccountOf } from "../result/batch-account.ts";
import { execute, optionsOf } from "./execute.ts";
import type { Flags } from "./flags.ts";
import { GuardedFiles } from "./guarded-files.ts";
import { loadPlugins } from "./plugins.ts";
import { summariseBatch } from "./terminal/batch-summary.ts";
import { ProgressLine } from "./terminal/progress.ts";
import { EXIT_STATUS, emphasisFor, exitStatusOf, printError, printWarning } from "./terminal/terminal.ts";

const FOR_ONE_MESH = ["out", "format", "fields"] as const;

/** One file gets its summary. Several, or a folder of however many, get a table. */
export async function executeAnalyze(inputs: readonly string[], flags: Flags): Promise<void> {
  if (inputs.length === 1 && (await nodeFiles.list?.(inputs[0])) === undefined) return execute("analyze", flags);
  const refused = FOR_ONE_MESH.find((name: (typeof FOR_ONE_MESH)[number]): boolean => flags[name] !== undefined);
  if (refused) throw new MonomeshError("usage", `--${refused} is for a single mesh; write the table with --report`);
  const settings = { plugins: await loadPlugins(flags.plugin), mergeNodes: flags["merge-nodes"] };
  const { registry } = createHost(BUNDLED_PLUGINS, settings);
  const { report: reports = [] } = flags;
  for (const path of reports) chooseBatchReporter(path, registry.reporters);
  await checkWritable(reports);
  const files = new GuardedFiles({ meshes: [], guarded: reports }, registry.readers);
  for (const input of inputs) await files.refuseAsOutput(input);
  const newHost = (): Host => createHost(BUNDLED_PLUGINS, { ...settings, files: files.access });

  const progress = new ProgressLine(process.stderr);
  const onProgress = flags.quiet ? undefined : (update: Progress): void => progress.show(update);
  const options = { ...optionsOf(flags), onProgress, failOver: flags["fail-over"] };
  const batch = await analyzeEach(newHost, inputs, options).finally((): void => progress.clear());
  const account = batchAccountOf(batch);
  for (const warning of account.warnings) printWarning(warning);
  for (const error of account.errors) printError(error);
  const outputs: OutputFile[] = [];
  for (const path of reports) outputs.push(...(await batchFiles({ registry, warn: printWarning }, batch, path)));
  await files.access.write(outputs);

  const written = outputs.map(({ name }: OutputFile): string => name);
  if (flags.json) process.stdout.write(`${JSON.stringify(batch, null, 2)}\n`);
  else if (!flags.quiet) process.stdout.write(summariseBatch(batch, flags, written, emphasisFor(batch.verdict)));
  process.exitCode = batch.results.some(isFailed) ? EXIT_STATUS.error : exitStatusOf(batch);
}

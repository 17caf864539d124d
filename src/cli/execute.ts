import { BUNDLED_PLUGINS } from "../../plugins/index.ts";
import { MonomeshError } from "../base/errors.ts";
import { createHost } from "../pipeline/host.ts";
import type { Options, Progress } from "../pipeline/options.ts";
import { PLANS, type Plan, runPipeline } from "../pipeline/pipeline.ts";
import { conditionsOf, findById, type Registry } from "../pipeline/registry.ts";
import { UnsolvedError } from "../pipeline/unsolved.ts";
import { type FailOver, failOverOf } from "../result/batch.ts";
import type { AnyResult } from "../result/result.ts";
import { withSecondThread } from "./check-aside.ts";
import type { Flags } from "./flags.ts";
import { GuardedFiles } from "./guarded-files.ts";
import { outputsForVolume, planOutputs, writeOutputs } from "./outputs.ts";
import { loadPlugins } from "./plugins.ts";
import { type Invocation, nextSteps } from "./terminal/next-step.ts";
import { ProgressLine } from "./terminal/progress.ts";
import { summarise } from "./terminal/summary.ts";
import { abortOnInterrupt, emphasisFor, exitStatusOf, printWarning } from "./terminal/terminal.ts";

/** What all commands share: check the outputs, run the pipeline, write, print, and set the exit status. */
export async function execute(command: keyof typeof PLANS, flags: Flags, changes: Partial<Plan> = {}): Promise<void> {
  const plan: Plan = { ...PLANS[command], ...changes };
  const makesMesh = plan.generate !== false || plan.repair;
  const progress = new ProgressLine(process.stderr);
  const onWarning = (message: string): void => {
    progress.clear();
    printWarning(message);
  };
  const plain = createHost(BUNDLED_PLUGINS, {
    plugins: await loadPlugins(flags.plugin),
    onWarning,
    mergeNodes: flags["merge-nodes"],
  });
  let outputs = await planOutputs(flags, { makesMesh, solves: plan.verify }, plain.registry);
  const files = new GuardedFiles(outputs, plain.registry.readers);
  const host = { ...plain, files: files.access };
  const options: Options = {
    ...optionsOf(flags),
    // The other commands have no mesh to save, so Ctrl-C ends them at once.
    signal: makesMesh ? abortOnInterrupt() : undefined,
    onProgress: flags.quiet ? undefined : (update: Progress): void => progress.show(update),
  };
  const acceptVolume = (): void => {
    outputs = outputsForVolume(outputs, files.firstRead, host.registry);
  };
  const saveMesh = async (error: unknown): Promise<never> => {
    if (!(error instanceof UnsolvedError)) throw error;
    // A report would show a verdict that the solve has not confirmed.
    const meshesAlone = { ...outputs, reports: [], worstCase: undefined };
    const saved = await writeOutputs(host, meshesAlone, error.result, files.firstRead?.dialect);
    throw new MonomeshError(
      error.code,
      `${error.reason}\nThe solve failed, but the mesh was written: ${saved.join(", ")}`,
      error.place,
    );
  };
  const result = await runPipeline(withSecondThread(host), { ...plan, acceptVolume }, flags.input, options)
    .finally((): void => progress.clear())
    .catch(saveMesh);
  const written = await writeOutputs(host, outputs, result, files.firstRead?.dialect);

  const failOver = flags["fail-over"] === undefined ? undefined : failOverOf([result], flags["fail-over"]);
  if (flags.json) process.stdout.write(`${JSON.stringify(result, null, 2)}\n`);
  else if (!flags.quiet) process.stdout.write(summaryOf(result, { command, flags }, host.registry, written, failOver));
  process.exitCode = exitStatusOf({ ...result, failOver });
}

export function optionsOf(flags: Flags): Options {
  const { diffusion, set, mesh, scheme, condition, elements, snap, mass, tolerance } = flags;
  return {
    overrides: {
      diffusion,
      set,
      mesh,
      scheme,
      condition,
      elements,
      snap,
      mass,
      timeStep: flags["time-step"],
      nameBy: flags["name-by"],
      project: flags.project,
    },
    tolerance,
    boundaryValues: flags["boundary-values"],
    lockBoundary: flags["lock-boundary"],
    smoothAngle: flags["smooth-angle"],
    maxEdge: flags["max-edge"],
    maxElements: flags["max-elements"],
    timeLimit: flags["time-limit"],
  };
}

function summaryOf(
  result: AnyResult,
  invocation: Invocation,
  registry: Registry,
  written: readonly string[],
  failOver?: FailOver,
): string {
  const scheme = findById(registry.schemes, result.scheme, "scheme");
  const condition = findById(conditionsOf(registry, scheme), result.analysis.condition, "condition");
  const emphasise = emphasisFor(result.verdict);
  const context = {
    scheme,
    condition,
    written,
    failOver,
    added: registry.conditions,
    verbose: invocation.flags.verbose,
  };
  return summarise(result, { ...context, next: nextSteps(result, invocation, context), emphasise });
}

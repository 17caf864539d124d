import { MonomeshError } from "../../base/errors.ts";
import { type Batch, type BatchEntry, batchOf, type FailedInput } from "../../result/batch.ts";
import type { Host } from "../host.ts";
import type { AnyInput } from "../input/open.ts";
import { checkOptions, type Options } from "../options.ts";
import { PLANS, runPipeline } from "../pipeline.ts";
import { meshesIn } from "./folders.ts";

export interface BatchOptions extends Options {
  /** The share of a mesh's elements that may violate, from 0 to 1. The batch then counts the meshes in which more do. */
  readonly failOver?: number;
}

/** Only a fault of one input is an entry; the others end the whole batch. */
function failureOf(input: AnyInput, error: unknown): FailedInput {
  if (!(error instanceof MonomeshError) || error.code === "cancelled") throw error;
  return {
    input: typeof input === "string" ? { file: input } : {},
    error: { code: error.code, message: error.message },
  };
}

/** One mesh at a time, each with a host of its own for its warnings and notes. */
export async function analyzeEach(
  newHost: () => Host,
  inputs: readonly AnyInput[],
  { failOver, ...options }: BatchOptions,
): Promise<Batch> {
  if (!Array.isArray(inputs) || inputs.length === 0) {
    throw new MonomeshError("usage", "expected a list of at least one mesh, problem or folder");
  }
  if (failOver !== undefined && !(typeof failOver === "number" && failOver >= 0 && failOver <= 1)) {
    throw new MonomeshError("usage", `failOver must be a share from 0 to 1, not ${failOver}`);
  }
  checkOptions(options);
  const lister = newHost();
  const results: BatchEntry[] = [];
  const analyze = async (input: AnyInput): Promise<BatchEntry> => {
    try {
      return (await runPipeline(newHost(), PLANS.analyze, input, options)).toJSON();
    } catch (error) {
      return failureOf(input, error);
    }
  };
  for (const given of inputs) {
    try {
      const found = typeof given === "string" ? await meshesIn(lister, given) : undefined;
      for (const input of found ?? [given]) results.push(await analyze(input));
    } catch (error) {
      results.push(failureOf(given, error));
    }
  }
  return batchOf(results, lister.notes, failOver);
}

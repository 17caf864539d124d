import type { Result } from "../pipeline/result.ts";
import type { OutputFile, WriteContext } from "./format.ts";

/** Turns a result into the files of a `--report`. Where several share an ending, the first registered gets it. */
export interface Reporter {
  readonly id: string;
  /** In lower case, with the dot. */
  readonly endings: readonly string[];
  report(result: Result, context: WriteContext): readonly OutputFile[] | Promise<readonly OutputFile[]>;
}

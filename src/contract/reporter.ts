import type { Account } from "../result/account.ts";
import type { Batch } from "../result/batch.ts";
import type { BatchAccount } from "../result/batch-account.ts";
import type { Result, VolumeResult } from "../result/result.ts";
import type { Condition } from "./condition.ts";
import type { OutputFile, WriteContext } from "./format.ts";

export interface ReportContext extends WriteContext {
  readonly account: Account;
  /** The loaded conditions of the result's scheme, for their descriptions. */
  readonly conditions: readonly Condition[];
}

export interface BatchContext extends WriteContext {
  readonly account: BatchAccount;
}

/** Turns a result into the files of a `--report`. Where several share an ending, the first registered gets it. */
export interface Reporter {
  readonly id: string;
  /** In lower case, with the dot. */
  readonly endings: readonly string[];
  report(result: Result, context: ReportContext): readonly OutputFile[] | Promise<readonly OutputFile[]>;
  /** The same for a mesh of tetrahedra. Without it, such a report is refused. */
  reportVolume?(result: VolumeResult, context: ReportContext): readonly OutputFile[] | Promise<readonly OutputFile[]>;
  /** The table of many meshes. Without it, such a report is refused. */
  reportBatch?(batch: Batch, context: BatchContext): readonly OutputFile[] | Promise<readonly OutputFile[]>;
}

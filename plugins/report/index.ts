import {
  type AnyResult,
  type Batch,
  type BatchContext,
  batchAccountOf,
  batchOf,
  encodeText,
  type OutputFile,
  type Plugin,
  type ReportContext,
  type Reporter,
  type WriteContext,
} from "monomesh/core";
import { batchCsv } from "./batch/csv.ts";
import { markdownOf } from "./batch/markdown.ts";
import { csvReport } from "./csv.ts";

type Report = (result: AnyResult, context: ReportContext) => OutputFile[] | Promise<OutputFile[]>;

function textFile(name: string, text: string): OutputFile[] {
  return [{ name, chunks: [encodeText(text)] }];
}

/** The same text as `--json` prints. */
function jsonReport(result: AnyResult | Batch, { name }: WriteContext): OutputFile[] {
  return textFile(name, `${JSON.stringify(result, null, 2)}\n`);
}

/** The table of many meshes, with one row. */
function markdownReport(result: AnyResult, { name, account }: ReportContext): OutputFile[] {
  return textFile(name, markdownOf({ ...batchAccountOf(batchOf([result.toJSON()])), headline: account.headline }));
}

function markdownTable(_batch: Batch, { name, account }: BatchContext): OutputFile[] {
  return textFile(name, markdownOf(account));
}

function csvTable(batch: Batch, { name }: BatchContext): OutputFile[] {
  return textFile(name, batchCsv(batch));
}

async function htmlTable(batch: Batch, { name, account }: BatchContext): Promise<OutputFile[]> {
  return textFile(name, (await import("./batch/html.ts")).batchPage(batch, account));
}

/** One page that needs no other file. Its code is loaded on first use, as is that of the pictures. */
async function htmlReport(result: AnyResult, context: ReportContext): Promise<OutputFile[]> {
  return [{ name: context.name, chunks: (await import("./html/document.ts")).documentChunks(result, context) }];
}

async function svgReport(result: AnyResult, { name, account }: ReportContext): Promise<OutputFile[]> {
  return [{ name, chunks: (await import("./picture/files.ts")).svgChunks(result, account.headline) }];
}

async function pngReport(result: AnyResult, { name }: ReportContext): Promise<OutputFile[]> {
  return [{ name, chunks: (await import("./picture/files.ts")).pngChunks(result) }];
}

function reporter(
  id: string,
  endings: readonly string[],
  write: Report,
  reportBatch?: Reporter["reportBatch"],
): Reporter {
  return { id, endings, report: write, reportVolume: write, reportBatch };
}

export const report: Plugin = {
  name: "report",
  reporters: [
    reporter("html", [".html", ".htm"], htmlReport, htmlTable),
    reporter("json", [".json"], jsonReport, jsonReport),
    reporter("csv", [".csv"], csvReport, csvTable),
    reporter("markdown", [".md"], markdownReport, markdownTable),
    reporter("svg", [".svg"], svgReport),
    reporter("png", [".png"], pngReport),
  ],
};

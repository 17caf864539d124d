import {
  type AnyResult,
  encodeText,
  type OutputFile,
  type Plugin,
  type ReportContext,
  type Reporter,
} from "monomesh/core";
import { csvReport } from "./csv.ts";

type Report = (result: AnyResult, context: ReportContext) => OutputFile[] | Promise<OutputFile[]>;

/** The same text as `--json` prints. */
function jsonReport(result: AnyResult, { name }: ReportContext): OutputFile[] {
  return [{ name, chunks: [encodeText(`${JSON.stringify(result, null, 2)}\n`)] }];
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

function reporter(id: string, endings: readonly string[], write: Report): Reporter {
  return { id, endings, report: write, reportVolume: write };
}

export const report: Plugin = {
  name: "report",
  reporters: [
    reporter("html", [".html", ".htm"], htmlReport),
    reporter("json", [".json"], jsonReport),
    reporter("csv", [".csv"], csvReport),
    reporter("svg", [".svg"], svgReport),
    reporter("png", [".png"], pngReport),
  ],
};

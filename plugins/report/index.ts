import {
  encodeText,
  type OutputFile,
  type Plugin,
  type ReportContext,
  type Reporter,
  type Result,
} from "monomesh/core";
import { CSV_REPORTER } from "./csv.ts";

/** The same text as `--json` prints. */
const JSON_REPORTER: Reporter = {
  id: "json",
  endings: [".json"],
  report: (result: Result, { name }: ReportContext): OutputFile[] => [
    { name, chunks: [encodeText(`${JSON.stringify(result, null, 2)}\n`)] },
  ],
};

/** One page that needs no other file. Its code is loaded on first use. */
const HTML_REPORTER: Reporter = {
  id: "html",
  endings: [".html", ".htm"],
  report: async (result: Result, context: ReportContext): Promise<OutputFile[]> => [
    { name: context.name, chunks: (await import("./html/document.ts")).documentChunks(result, context) },
  ],
};

// The drawing code is loaded on first use.

const SVG_REPORTER: Reporter = {
  id: "svg",
  endings: [".svg"],
  report: async (result: Result, { name, account }: ReportContext): Promise<OutputFile[]> => [
    { name, chunks: (await import("./picture/files.ts")).svgChunks(result, account.headline) },
  ],
};

const PNG_REPORTER: Reporter = {
  id: "png",
  endings: [".png"],
  report: async (result: Result, { name }: ReportContext): Promise<OutputFile[]> => [
    { name, chunks: (await import("./picture/files.ts")).pngChunks(result) },
  ],
};

export const report: Plugin = {
  name: "report",
  reporters: [HTML_REPORTER, JSON_REPORTER, CSV_REPORTER, SVG_REPORTER, PNG_REPORTER],
};

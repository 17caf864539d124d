import type { OutputFile, ReportContext, Reporter, Result } from "monomesh/core";

/** One page that needs no other file. Its code is loaded on first use. */
export const HTML_REPORTER: Reporter = {
  id: "html",
  endings: [".html", ".htm"],
  report: async (result: Result, context: ReportContext): Promise<OutputFile[]> => [
    { name: context.name, chunks: (await import("./document.ts")).documentChunks(result, context) },
  ],
};

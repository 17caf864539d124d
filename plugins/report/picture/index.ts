import type { OutputFile, ReportContext, Reporter, Result } from "monomesh/core";

// The drawing code is loaded on first use.

export const SVG_REPORTER: Reporter = {
  id: "svg",
  endings: [".svg"],
  report: async (result: Result, { name, account }: ReportContext): Promise<OutputFile[]> => [
    { name, chunks: (await import("./files.ts")).svgChunks(result, account.headline) },
  ],
};

export const PNG_REPORTER: Reporter = {
  id: "png",
  endings: [".png"],
  report: async (result: Result, { name }: ReportContext): Promise<OutputFile[]> => [
    { name, chunks: (await import("./files.ts")).pngChunks(result) },
  ],
};

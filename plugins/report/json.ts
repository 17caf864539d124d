import { encodeText, type OutputFile, type Reporter, type Result, type WriteContext } from "monomesh/core";

/** The same text as `--json` prints. */
export const JSON_REPORTER: Reporter = {
  id: "json",
  endings: [".json"],
  report: (result: Result, { name }: WriteContext): OutputFile[] => [
    { name, chunks: [encodeText(`${JSON.stringify(result, null, 2)}\n`)] },
  ],
};

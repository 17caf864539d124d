import { type AnyJsonResult, type Batch, isAnalyzed } from "../../result/batch.ts";
import { batchAccountOf } from "../../result/batch-account.ts";
import type { Flags } from "../flags.ts";
import { labelled, paragraphs, printSections, type Section, table } from "./layout.ts";
import { commandLine } from "./next-step.ts";

/** The failing mesh with the largest share of violations is the one to look at first. */
function nextStep({ results }: Batch, flags: Flags): string[] {
  const share = ({ analysis, mesh }: AnyJsonResult): number => analysis.violations / mesh.elements;
  const [worst] = results
    .filter(isAnalyzed)
    .filter(({ verdict }: AnyJsonResult): boolean => verdict === "fail")
    .sort((first: AnyJsonResult, second: AnyJsonResult): number => share(second) - share(first));
  if (worst?.input?.file === undefined) return [];
  const alone = { ...flags, input: worst.input.file, report: undefined };
  return ["See why the worst fails, and how to mend it:", `  ${commandLine({ command: "analyze", flags: alone })}`];
}

export function summariseBatch(
  batch: Batch,
  flags: Flags,
  written: readonly string[],
  emphasise: (headline: string) => string,
): string {
  const { headline, subject, headings, rows, wordColumns, notes } = batchAccountOf(batch);
  const sections: Section[] = [
    [headline, labelled([...subject, ["Written", written.join(", ")]])],
    ["Meshes", table([headings, ...rows], wordColumns)],
    ["Notes", paragraphs(notes)],
    ["Next", nextStep(batch, flags)],
  ];
  return printSections(sections, emphasise);
}

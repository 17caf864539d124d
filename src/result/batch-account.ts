import { counted, grouped, percent, rounded } from "../base/numbers.ts";
import { listWords } from "../base/suggest.ts";
import { ROUNDING_MARGIN } from "../field/right-angle.ts";
import { DIFFUSION_ALONE, type Fact } from "./account.ts";
import { type AnyJsonResult, type Batch, type BatchEntry, type FailOver, isAnalyzed, isFailed } from "./batch.ts";
import { ASSUMED_TENSOR, describeTensor } from "./input.ts";
import { safeSteps } from "./terms.ts";

/** A batch in words, so that its table is the same in the terminal and in every report. */
export interface BatchAccount {
  /** The verdict, which starts with "PASS:" or "FAIL:". */
  readonly headline: string;
  /** What all rows have in common. */
  readonly subject: readonly Fact[];
  readonly headings: readonly string[];
  /** How many of the first columns hold words. The others hold figures. */
  readonly wordColumns: number;
  /** One for each entry. */
  readonly rows: readonly (readonly string[])[];
  readonly errors: readonly string[];
  readonly warnings: readonly string[];
  readonly notes: readonly string[];
}

type Column = readonly [heading: string, cell: (result: AnyJsonResult) => string];

const SETTINGS: readonly Column[] = [
  ["Tensor", ({ input = {} }: AnyJsonResult): string => describeTensor(input)],
  ["Scheme", ({ scheme, analysis }: AnyJsonResult): string => `${scheme}, by "${analysis.condition}"`],
];

function worstMarginOf({ analysis: { conditions, condition } }: AnyJsonResult): string {
  const { worstMargin, violations } = conditions[condition];
  return violations === 0 && Math.abs(worstMargin) <= ROUNDING_MARGIN ? "0" : rounded(worstMargin, 3);
}

function shareOf(key: "elementShare" | "areaShare"): Column[1] {
  return ({ analysis }: AnyJsonResult): string => percent(analysis.conditions[analysis.condition][key]);
}

function figuresFor(results: readonly AnyJsonResult[]): Column[] {
  const measures = new Set(results.map(({ mesh }: AnyJsonResult): string => ("volume" in mesh ? "volume" : "area")));
  const steps = ({ analysis: { timeStep } }: AnyJsonResult): string =>
    timeStep ? (safeSteps(timeStep)?.replace(/^of /, "") ?? "none") : "";
  const hasTime = results.some(({ analysis }: AnyJsonResult): boolean => analysis.timeStep !== undefined);
  const columns: Column[] = [
    ["Elements", ({ mesh }: AnyJsonResult): string => grouped(mesh.elements)],
    ["Violations", ({ analysis }: AnyJsonResult): string => grouped(analysis.violations)],
    ["of elements", shareOf("elementShare")],
    [`of ${[...measures].sort().join(" or ") || "area"}`, shareOf("areaShare")],
    ["Worst margin", worstMarginOf],
    ["Largest angle", ({ analysis }: AnyJsonResult): string => rounded(analysis.angles.max)],
  ];
  return hasTime ? [...columns, ["Safe time steps", steps]] : columns;
}

/** An input that is no file goes by its place. */
function nameOf({ input }: BatchEntry, place: number): string {
  return input?.file ?? input?.mesh ?? `input ${place + 1}`;
}

/** Each sentence once, with the inputs that it is about unless it names one or concerns all. */
function gathered({ results }: Batch, sentencesOf: (entry: BatchEntry) => readonly string[]): string[] {
  const names = new Map<string, string[]>();
  for (const [place, entry] of results.entries()) {
    for (const sentence of sentencesOf(entry)) {
      if (!names.has(sentence)) names.set(sentence, []);
      names.get(sentence)?.push(nameOf(entry, place));
    }
  }
  return Array.from(names, ([sentence, about]: [string, string[]]): string =>
    about.length === results.length || sentence.startsWith(about[0]) ? sentence : `${listWords(about)}: ${sentence}`,
  );
}

function headline({ verdict, results }: Batch): string {
  const meshes = counted(results.length, "mesh", "meshes");
  if (verdict === "pass") return `PASS: no violation in ${meshes}.`;
  const unread = results.filter(isFailed).length;
  const failing = results.filter(isAnalyzed).filter((result: AnyJsonResult): boolean => result.verdict === "fail");
  const rest = unread > 0 ? `, and ${grouped(unread)} could not be analyzed` : "";
  return `FAIL: ${grouped(failing.length)} of ${meshes} failed${rest}.`;
}

export function describeFailOver({ share, exceeded }: FailOver): string {
  const meshes = exceeded === 0 ? "no mesh is" : counted(exceeded, "mesh is", "meshes are");
  return `${rounded(100 * share, 12)}% of the elements may violate; ${meshes} over that`;
}

export function batchAccountOf(batch: Batch): BatchAccount {
  const analyzed = batch.results.filter(isAnalyzed);
  const isCommon = ([, cell]: Column): boolean => new Set(analyzed.map(cell)).size === 1;
  const differing = analyzed.length > 0 ? SETTINGS.filter((column: Column): boolean => !isCommon(column)) : [];
  const columns = [...differing, ...figuresFor(analyzed)];
  const rowOf = (entry: BatchEntry, place: number): string[] => [
    nameOf(entry, place),
    isFailed(entry) ? "ERROR" : entry.verdict.toUpperCase(),
    ...columns.map(([, cell]: Column): string => (isFailed(entry) ? "" : cell(entry))),
  ];
  const notesOf = (entry: BatchEntry): string[] =>
    isFailed(entry) ? [] : entry.notes.filter((note: string): boolean => note !== ASSUMED_TENSOR);
  const isBarePass = ({ verdict, analysis }: AnyJsonResult): boolean => verdict === "pass" && !analysis.terms;
  const subject = SETTINGS.filter(isCommon).map(([label, cell]: Column): Fact => [label, cell(analyzed[0])]);
  if (batch.failOver) subject.push(["Limit", describeFailOver(batch.failOver)]);
  return {
    headline: headline(batch),
    subject,
    headings: ["File", "Verdict", ...columns.map(([heading]: Column): string => heading)],
    wordColumns: 2 + differing.length,
    rows: batch.results.map(rowOf),
    errors: gathered(batch, (entry: BatchEntry): string[] => (isFailed(entry) ? [entry.error.message] : [])),
    warnings: gathered(batch, (entry: BatchEntry): readonly string[] => (isFailed(entry) ? [] : entry.warnings)),
    notes: [
      ...(batch.notes ?? []),
      ...gathered(batch, notesOf),
      ...(analyzed.some(isBarePass) ? [DIFFUSION_ALONE] : []),
    ],
  };
}

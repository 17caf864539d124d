import { describePoint } from "../../base/errors.ts";
import { grouped, percent, rounded } from "../../base/numbers.ts";
import { listWords } from "../../base/suggest.ts";
import { type Condition, passes } from "../../contract/condition.ts";
import type { Scheme } from "../../contract/scheme.ts";
import { type AnyPosition, isVolume } from "../../mesh/mesh.ts";
import { accountOf } from "../../result/account.ts";
import type { Analysis, ConditionStatistics, WorstElement } from "../../result/analysis.ts";
import type { Obstacle } from "../../result/repair.ts";
import type { AnyResult } from "../../result/result.ts";
import type { Finding } from "../../result/terms.ts";
import { table, wrapped } from "./layout.ts";
import { printable } from "./terminal.ts";

const LISTED_ELEMENTS = 5;
const LISTED_REGIONS = 10;
const LISTED_OBSTACLES = 10;

export interface SummaryContext {
  readonly scheme: Scheme;
  readonly condition: Condition;
  readonly written: readonly string[];
  /** Marks the verdict. */
  readonly emphasise?: (headline: string) => string;
}

type Region = Analysis<AnyPosition>["regions"][number];
type Section = readonly [title: string, lines: readonly string[]];

/** The result for a reader who is new to the subject. The verdict comes last, where the eye lands. */
export function summarise(result: AnyResult, context: SummaryContext): string {
  const { analysis } = result;
  const account = accountOf(result, context);
  const sections: Section[] = [
    ["Notes", paragraphs(result.notes)],
    ["Repair", paragraphs(account.repair)],
    ["Mesh", paragraphs(account.mesh)],
    [`Conditions for the ${context.scheme.name} scheme`, describeConditions(result, context)],
    [`Regions, under "${analysis.condition}"`, describeRegions(result)],
    ["Worst elements", describeWorstElements(analysis)],
    ["Which term is to blame", paragraphs(describeDiagnosis(analysis))],
    ["What is left, and why", paragraphs(describeObstacles(result))],
    ["Solve with the problem's own data", paragraphs(account.solve)],
    ["Any other data", paragraphs(account.otherData)],
    ["Files written", context.written],
    [account.headline, paragraphs(account.meaning)],
  ];
  const heading = (title: string): string =>
    title === account.headline && context.emphasise ? context.emphasise(printable(title)) : printable(title);
  return sections
    .filter(([, lines]: Section): boolean => lines.length > 0)
    .map(([title, lines]: Section): string => `${[heading(title), ...lines.map(printable)].join("\n  ")}\n`)
    .join("\n");
}

function paragraphs(texts: readonly string[]): string[] {
  return texts.flatMap((text: string): string[] => wrapped(text));
}

function statisticsHeadings({ mesh }: AnyResult): string[] {
  return ["violations", "of elements", isVolume(mesh) ? "of volume" : "of area", "worst margin"];
}

function statisticsCells({ violations, elementShare, areaShare, worstMargin }: ConditionStatistics): string[] {
  return [grouped(violations), percent(elementShare), percent(areaShare), rounded(worstMargin, 3)];
}

function describeConditions(result: AnyResult, { condition: chosen, scheme }: SummaryContext): string[] {
  const whole = scheme.terms?.condition;
  const { conditions, lipschitz, terms } = result.analysis;
  const rows = Object.keys(conditions).map((id: string): string[] => [
    id === chosen.id ? `${id} *` : id,
    ...statisticsCells(conditions[id]),
  ]);
  return [
    ...table([["condition", ...statisticsHeadings(result)], ...rows]),
    terms && chosen.withTerms === undefined
      ? "* The verdict goes by this one, and by the whole operator:"
      : "* The verdict goes by this one alone:",
    ...("allOf" in chosen ? chosen.allOf : [chosen]).map(
      ({ id, description }: Condition): string => `    ${id}: ${description}`,
    ),
    ...(terms ? [`"${whole}" includes ${listWords(terms)}; the others are for diffusion alone.`] : []),
    "An element violates a condition if its margin is negative.",
    ...(lipschitz === "estimate"
      ? ["L and lambda_min of this tensor are sampled, so margins that use them are estimates."]
      : []),
  ];
}

function describeRegions(result: AnyResult): string[] {
  const { regions, condition }: Analysis<AnyPosition> = result.analysis;
  if (regions.length < 2) return [];
  const violationsIn = (region: Region): number => region.conditions[condition].violations;
  const rows = regions
    .toSorted((first: Region, second: Region): number => violationsIn(second) - violationsIn(first))
    .slice(0, LISTED_REGIONS)
    .map(({ name, elements, conditions }: Region): string[] => [
      name,
      grouped(elements),
      ...statisticsCells(conditions[condition]),
    ]);
  return [
    ...table([["region", "elements", ...statisticsHeadings(result)], ...rows]),
    ...andMore(regions, LISTED_REGIONS),
  ];
}

function describeWorstElements({ worstElements, tolerance, regions }: Analysis<AnyPosition>): string[] {
  return worstElements
    .filter(({ margin }: WorstElement<AnyPosition>): boolean => !passes(margin, tolerance))
    .slice(0, LISTED_ELEMENTS)
    .map(({ id, at, region, margin }: WorstElement<AnyPosition>): string => {
      const where = `element ${id} at ${describePoint(...at)}${regions.length > 1 ? ` in ${region}` : ""}`;
      return `${where}: ${Number.isNaN(margin) ? "no margin can be computed" : `margin ${rounded(margin, 3)}`}`;
    });
}

function describeDiagnosis({ diagnosis = [] }: Analysis<AnyPosition>): string[] {
  return diagnosis.flatMap(({ message, advice }: Finding<AnyPosition>): string[] => [message, `Cure: ${advice}`]);
}

function describeObstacles({ repair }: AnyResult): string[] {
  const obstacles: readonly Obstacle<AnyPosition>[] = repair?.obstacles ?? [];
  const listed = obstacles.slice(0, LISTED_OBSTACLES);
  return [
    ...listed.map(({ message }: Obstacle<AnyPosition>): string => message),
    ...andMore(obstacles, LISTED_OBSTACLES),
    ...new Set(listed.map(({ advice }: Obstacle<AnyPosition>): string => `Advice: ${advice}`)),
  ];
}

function andMore(items: readonly unknown[], listed: number): string[] {
  return items.length > listed ? [`... and ${grouped(items.length - listed)} more, which --json lists.`] : [];
}

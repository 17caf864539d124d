import { describePoint } from "../../base/errors.ts";
import { grouped, percent, rounded } from "../../base/numbers.ts";
import { listWords } from "../../base/suggest.ts";
import { type Condition, passes } from "../../contract/condition.ts";
import type { Scheme } from "../../contract/scheme.ts";
import { type AnyPosition, isVolume } from "../../mesh/mesh.ts";
import type { Account } from "../../result/account.ts";
import type { Analysis, ConditionStatistics, WorstElement } from "../../result/analysis.ts";
import type { AnyResult } from "../../result/result.ts";
import { andMore, paragraphs, type Section, table } from "./layout.ts";

const LISTED_ELEMENTS = 5;
const LISTED_REGIONS = 10;

interface Judge {
  readonly scheme: Scheme;
  readonly condition: Condition;
}

type Region = Analysis<AnyPosition>["regions"][number];

/** What `--verbose` adds to the summary. */
export function detailsOf(result: AnyResult, account: Account, judge: Judge): Section[] {
  const { analysis } = result;
  return [
    ["Repair", paragraphs(account.repair)],
    ["Mesh", paragraphs(account.mesh)],
    [`Conditions for the ${judge.scheme.name} scheme`, describeConditions(result, judge)],
    [`Regions, under "${analysis.condition}"`, describeRegions(result)],
    ["Worst elements", describeWorstElements(analysis)],
    ["Solve with the problem's own data", paragraphs(account.solve)],
    ["Any other data", paragraphs(account.otherData)],
  ];
}

function statisticsHeadings({ mesh }: AnyResult): string[] {
  return ["violations", "of elements", isVolume(mesh) ? "of volume" : "of area", "worst margin"];
}

function statisticsCells({ violations, elementShare, areaShare, worstMargin }: ConditionStatistics): string[] {
  return [grouped(violations), percent(elementShare), percent(areaShare), rounded(worstMargin, 3)];
}

function describeConditions(result: AnyResult, { condition: chosen, scheme }: Judge): string[] {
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

export function describeWorstElements({ worstElements, tolerance, regions }: Analysis<AnyPosition>): string[] {
  return worstElements
    .filter(({ margin }: WorstElement<AnyPosition>): boolean => !passes(margin, tolerance))
    .slice(0, LISTED_ELEMENTS)
    .map(({ id, at, region, margin }: WorstElement<AnyPosition>): string => {
      const where = `element ${id} at ${describePoint(...at)}${regions.length > 1 ? ` in ${region}` : ""}`;
      return `${where}: ${Number.isNaN(margin) ? "no margin can be computed" : `margin ${rounded(margin, 3)}`}`;
    });
}

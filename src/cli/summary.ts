import type { Analysis, ConditionStatistics, RegionStatistics, WorstElement } from "../analysis/analysis.ts";
import { describePoint } from "../errors.ts";
import type { Result } from "../pipeline/result.ts";
import { type Condition, passes } from "../plugin/condition.ts";
import { findById } from "../plugin/registry.ts";
import type { Scheme } from "../plugin/scheme.ts";
import type { Obstacle } from "../remesh/settings.ts";
import { showsBreach } from "../verification/verification.ts";
import { describeOtherData, describeSolve } from "./verification-summary.ts";
import { counted, grouped, percent, rounded, table, wrapped } from "./wording.ts";

const LISTED_ELEMENTS = 5;
const LISTED_REGIONS = 10;
const LISTED_OBSTACLES = 10;

export interface SummaryContext {
  readonly scheme: Scheme;
  readonly condition: Condition;
  /** Whether repair was part of the command. */
  readonly repaired: boolean;
  readonly written: readonly string[];
}

type Section = readonly [title: string, lines: readonly string[]];

/** The result for a reader who is new to the subject. The verdict comes last, where the eye lands. */
export function summarise(result: Result, context: SummaryContext): string {
  const { analysis, verification } = result;
  const sections: Section[] = [
    ["Notes", paragraphs(result.notes)],
    ["Repair", paragraphs(describeRepair(result))],
    ["Mesh", paragraphs(describeMesh(result))],
    [`Conditions for the ${context.scheme.name} scheme`, describeConditions(analysis, context.condition)],
    [`Regions, under "${analysis.condition}"`, describeRegions(analysis)],
    ["Worst elements", describeWorstElements(analysis)],
    ["What is left, and why", paragraphs(describeObstacles(result))],
    ["Solve with the problem's own data", paragraphs(verification ? describeSolve(verification) : [])],
    ["Any other data", paragraphs(verification ? describeOtherData(verification) : [])],
    ["Files written", context.written],
    [headline(result), paragraphs([...describeMeaning(result, context), ...describeCoverage(result)])],
  ];
  return sections
    .filter(([, lines]: Section): boolean => lines.length > 0)
    .map(([title, lines]: Section): string => `${[title, ...lines].join("\n  ")}\n`)
    .join("\n");
}

function paragraphs(texts: readonly string[]): string[] {
  return texts.flatMap((text: string): string[] => wrapped(text));
}

function describeRepair({ repair, original, analysis }: Result): string[] {
  if (repair === undefined) return [];
  const { before, flips, splits, collapses, moves } = repair;
  const found =
    `Found: ${grouped(before.violations)} of the ${counted(before.elements, "element")} of the ` +
    `${original ? "given" : "generated"} mesh violated "${analysis.condition}".`;
  if (flips + splits + collapses + moves === 0 && !repair.readapted) return [found, "Changed: nothing."];
  const edits =
    `${counted(flips, "edge flip")}, ${counted(splits, "split")}, ` +
    `${counted(collapses, "collapse")} and ${counted(moves, "vertex move")}`;
  const changed = `Changed: ${repair.readapted ? "the whole mesh was adapted to the tensor; " : ""}${edits}.`;
  if (original === undefined) return [found, changed];
  const given = counted(original.mesh.coords.length / 2, "given vertex", "given vertices");
  return [found, changed, `Unmoved: ${grouped(repair.unmovedVertices)} of the ${given}.`];
}

function describeMesh({ mesh, analysis: { angles, piecewiseConstant } }: Result): string[] {
  const vertices = counted(mesh.vertices, "vertex", "vertices");
  return [
    `${counted(mesh.elements, "element")}, ${vertices}, area ${rounded(mesh.area, 6)}.`,
    `Angles run from ${rounded(angles.min)} to ${rounded(angles.max)} degrees in the metric of the inverse tensor.`,
    piecewiseConstant ? "The tensor is constant on each element." : "The tensor varies within elements.",
  ];
}

const STATISTICS_HEADINGS = ["violations", "of elements", "of area", "worst margin"];

function statisticsCells({ violations, elementShare, areaShare, worstMargin }: ConditionStatistics): string[] {
  return [grouped(violations), percent(elementShare), percent(areaShare), rounded(worstMargin, 3)];
}

function describeConditions({ conditions, lipschitz }: Analysis, chosen: Condition): string[] {
  const rows = Object.keys(conditions).map((id: string): string[] => [
    id === chosen.id ? `${id} *` : id,
    ...statisticsCells(conditions[id]),
  ]);
  return [
    ...table([["condition", ...STATISTICS_HEADINGS], ...rows]),
    "* The verdict goes by this one alone:",
    ...("allOf" in chosen ? chosen.allOf : [chosen]).map(
      ({ id, description }: Condition): string => `    ${id}: ${description}`,
    ),
    "An element violates a condition if its margin is negative.",
    ...(lipschitz === "estimate" ? ["L and lambda_min of a JavaScript function are sampled, so margins that use them are estimates."] : []),
  ];
}

function describeRegions({ regions, condition }: Analysis): string[] {
  if (regions.length < 2) return [];
  const violationsIn = (region: RegionStatistics): number => region.conditions[condition].violations;
  const rows = regions
    .toSorted((first: RegionStatistics, second: RegionStatistics): number => violationsIn(second) - violationsIn(first))
    .slice(0, LISTED_REGIONS)
    .map(({ name, elements, conditions }: RegionStatistics): string[] => [
      name,
      grouped(elements),
      ...statisticsCells(conditions[condition]),
    ]);
  return [...table([["region", "elements", ...STATISTICS_HEADINGS], ...rows]), ...andMore(regions, LISTED_REGIONS)];
}

function describeWorstElements({ worstElements, tolerance, regions }: Analysis): string[] {
  return worstElements
    .filter(({ margin }: WorstElement): boolean => !passes(margin, tolerance))
    .slice(0, LISTED_ELEMENTS)
    .map(({ id, at, region, margin }: WorstElement): string => {
      const where = `element ${id} at ${describePoint(...at)}${regions.length > 1 ? ` in ${region}` : ""}`;
      return `${where}: ${Number.isNaN(margin) ? "no margin can be computed" : `margin ${rounded(margin, 3)}`}`;
    });
}

function describeObstacles({ repair }: Result): string[] {
  const obstacles = repair?.obstacles ?? [];
  const listed = obstacles.slice(0, LISTED_OBSTACLES);
  return [
    ...listed.map(({ message }: Obstacle): string => message),
    ...andMore(obstacles, LISTED_OBSTACLES),
    ...new Set(listed.map(({ advice }: Obstacle): string => `Advice: ${advice}`)),
  ];
}

function andMore(items: readonly unknown[], listed: number): string[] {
  return items.length > listed ? [`... and ${grouped(items.length - listed)} more, which --json lists.`] : [];
}

function headline({ verdict, cancelled, mesh, analysis: { violations, condition }, verification }: Result): string {
  const elements = counted(mesh.elements, "element");
  const found =
    violations === 0
      ? `"${condition}" holds on all of ${elements}`
      : `"${condition}" is violated on ${grouped(violations)} of ${elements}`;
  if (verdict === "pass") return `PASS: ${found}${verification?.holds ? ", and the solve stayed within bounds" : ""}.`;
  if (cancelled) return `FAIL: interrupted; ${found}.`;
  if (verification === undefined || !showsBreach(verification)) return `FAIL: ${found}.`;
  const breach = verification.holds === false ? "the solve breached" : "other data would breach";
  return `FAIL: ${found}, ${violations === 0 ? "but" : "and"} ${breach} the maximum principle.`;
}

function describeCoverage({ alsoCovers }: Result): string[] {
  if (alsoCovers.length === 0) return [];
  return [`As the tensor is constant on each element, this verdict also covers ${alsoCovers.join(" and ")}.`];
}

/** A theorem is named only for a pass, and only in the condition's own words, which carry its assumptions. */
function describeMeaning(result: Result, { scheme, condition, repaired }: SummaryContext): string[] {
  const { verdict, cancelled, analysis, verification, repair } = result;
  if (verdict === "pass") {
    const noTheorem = `"${condition.id}" (${condition.description}) does not by itself imply the maximum principle.`;
    return [condition.guarantee ?? noTheorem];
  }
  if (cancelled) return ["This is the best mesh so far. Nothing was solved on it."];
  if (analysis.violations === 0) {
    if (condition.id === scheme.defaultCondition)
      return ["The tolerance lets margins pass that this problem cannot bear."];
    return [`The condition does not protect this problem. The scheme's default is "${scheme.defaultCondition}".`];
  }
  const usual = findById(scheme.conditions, scheme.defaultCondition, "condition");
  const lines: string[] = [];
  if (usual.guarantee !== undefined && analysis.conditions[usual.id].violations === 0) {
    lines.push(`However, "${usual.id}" holds on every element. ${usual.guarantee}`);
  } else if (verification === undefined) {
    lines.push("The maximum principle is not guaranteed on this mesh.");
  } else if (showsBreach(verification)) {
    lines.push("The maximum principle does not hold on this mesh.");
  } else {
    lines.push("No breach was found, but the condition does not guarantee the maximum principle on this mesh.");
  }
  if (!repaired) lines.push('"monomesh repair" changes a mesh until the condition holds.');
  if (condition.advice !== undefined && !repair?.obstacles.length) lines.push(condition.advice);
  return lines;
}

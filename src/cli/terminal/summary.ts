import { counted, percent } from "../../base/numbers.ts";
import type { Condition } from "../../contract/condition.ts";
import type { Scheme } from "../../contract/scheme.ts";
import type { AnyPosition } from "../../mesh/mesh.ts";
import { accountOf } from "../../result/account.ts";
import type { Analysis } from "../../result/analysis.ts";
import type { FailOver } from "../../result/batch.ts";
import { describeFailOver } from "../../result/batch-account.ts";
import { ASSUMED_TENSOR } from "../../result/input.ts";
import type { Obstacle } from "../../result/repair.ts";
import type { AnyResult } from "../../result/result.ts";
import type { Finding } from "../../result/terms.ts";
import { describeWorstElements, detailsOf } from "./details.ts";
import { andMore, labelled, paragraphs, printSections, type Section } from "./layout.ts";

const LISTED_OBSTACLES = 10;

export interface SummaryContext {
  readonly scheme: Scheme;
  readonly condition: Condition;
  /** The conditions that plugins added. */
  readonly added?: readonly Condition[];
  readonly written: readonly string[];
  /** What to type after a failure, as lines that must not be broken. */
  readonly next?: readonly string[];
  readonly failOver?: FailOver;
  readonly verbose?: boolean;
  /** Marks the verdict. */
  readonly emphasise?: (headline: string) => string;
}

/** The verdict and what it is about, then why it failed, and last what to do. */
export function summarise(result: AnyResult, context: SummaryContext): string {
  const { analysis, notes } = result;
  const account = accountOf(result, context);
  const facts = labelled([
    ...account.subject,
    ["Repair", account.outcome.repair.join(" ")],
    ["Solution", account.outcome.solution.join(" ")],
    ["Breach", account.outcome.breach.join("\n")],
    ["Worst", describeWorstElements(analysis)[0] ?? ""],
    ["Limit", context.failOver ? describeFailOver(context.failOver) : ""],
    ["Written", context.written.join(", ")],
  ]);
  const sections: Section[] = [
    [account.headline, [...facts, ...paragraphs([...account.meaning, ...describeOtherConditions(analysis, context)])]],
    ["Notes", paragraphs(notes.filter((note: string): boolean => note !== ASSUMED_TENSOR))],
    ["Which term is to blame", paragraphs(describeDiagnosis(analysis))],
    ["What is left, and why", paragraphs(describeObstacles(result))],
    ...(context.verbose ? detailsOf(result, account, context) : []),
    ["Next", context.next ?? []],
  ];
  return printSections(sections, context.emphasise);
}

/** A line for each condition that the scheme or the user cares about beside that of the verdict. */
function describeOtherConditions(analysis: Analysis<AnyPosition>, { scheme, added = [] }: SummaryContext): string[] {
  const titled = scheme.conditions.filter(({ title }: Condition): boolean => title !== undefined);
  return [...titled, ...added]
    .filter(({ id }: Condition): boolean => id !== analysis.condition && id in analysis.conditions)
    .map(({ id, title = `The condition "${id}"` }: Condition): string => {
      const { violations, elementShare } = analysis.conditions[id];
      const subject = analysis.terms ? `${title}, for diffusion alone` : title;
      if (violations === 0) return `${subject}: met on every element.`;
      const where = `${counted(violations, "element")} (${percent(elementShare)})`;
      return `${subject}: not met on ${where}, and not needed for a pass.`;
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

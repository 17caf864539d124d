// The page's head, which leaves room for the mesh on a laptop's screen, and the reasons that follow the mesh.

import {
  type AnyPosition,
  type AnyResult,
  CELL_WORDS,
  counted,
  dimensionOf,
  type Finding,
  grouped,
  type Obstacle,
  percent,
  type ReportContext,
  rounded,
} from "monomesh/core";
import { factList, list } from "./frame.ts";
import { type Content, html, type Markup } from "./markup.ts";

const LISTED_OBSTACLES = 10;

export function placeLink(at: AnyPosition | undefined, text: string): Content {
  return at && html` <a href="#mesh" data-stage="after" data-at="${at.join(" ")}">${text}</a>`;
}

/** How far the solution leaves its bounds or, where none is known to, how far the mesh is from passing. */
function sizeOfBreach({ mesh, analysis }: AnyResult, { account }: ReportContext): readonly string[] {
  if (account.outcome.breach.length > 0 || analysis.violations === 0) return account.outcome.breach;
  const { elementShare, areaShare, worstMargin } = analysis.conditions[analysis.condition];
  const shares = `${percent(elementShare)} of the elements and ${percent(areaShare)} of the ${CELL_WORDS[dimensionOf(mesh)].measure}`;
  return [`${shares} violate; the worst margin is ${rounded(worstMargin, 3)}.`];
}

export function header(result: AnyResult, context: ReportContext): Markup {
  const { verdict, warnings, analysis, repair } = result;
  const { headline, subject, meaning } = context.account;
  const breach = sizeOfBreach(result, context);
  const link = (text: string): Markup => html` <a href="#reasons">${text}</a>`;
  const isExplained = Boolean(analysis.diagnosis?.length || repair?.obstacles.length);
  return html`<header class="${verdict}"><h1>${headline}</h1>${factList(subject)}
${breach.length > 0 && html`<p id="breach" class="bad">${breach.join(" ")}</p>`}
<p class="meaning">${meaning.join(" ")}${isExplained && link("The cause and its cure.")}${warnings.length > 0 && link(`${counted(warnings.length, "warning")}.`)}</p></header>`;
}

export function reasons({ analysis, repair, warnings }: AnyResult, { account }: ReportContext): Markup {
  const obstacles = repair?.obstacles ?? [];
  const listed = obstacles.slice(0, LISTED_OBSTACLES);
  const causes = listed.map(({ message, at }: Obstacle<AnyPosition>): Content => [message, placeLink(at, "Show")]);
  if (obstacles.length > listed.length)
    causes.push(`The JSON report lists ${grouped(obstacles.length - listed.length)} more.`);
  const findings: readonly Finding<AnyPosition>[] = analysis.diagnosis ?? [];
  const blame = findings.map(
    ({ message, advice, at }: Finding<AnyPosition>): Content => [`${message} ${advice}`, placeLink(at, "Show")],
  );
  return html`<section id="reasons">${list("Which term is to blame", blame)}
${list("What is left, and why", causes)}
${list("Advice", [...new Set(obstacles.map(({ advice }: Obstacle<AnyPosition>): string => advice))])}
${list("Warnings", warnings)}
<p class="hint"><b>Not covered.</b> ${account.notCovered.join(" ")}</p></section>`;
}

import {
  type AnyMesh,
  type AnyResult,
  counted,
  encodeText,
  isVolumeResult,
  type ReportContext,
  rounded,
} from "monomesh/core";
import { type StagedMesh, stagesOf } from "../stages.ts";
import { angleChart, roundsChart } from "./charts.ts";
import { pageOf } from "./frame.ts";
import { type Content, html, type Markup, paragraphs, trusted } from "./markup.ts";
import { pageDataOf } from "./pack.ts";
import { pageScript } from "./page.generated.ts";
import { conditionTable, regionTable, worstTable } from "./tables.ts";
import { header, placeLink, reasons } from "./verdict.ts";
import { viewerSection } from "./viewer-section.ts";

function section(title: string, content: Content): Markup {
  return html`<section><h2>${title}</h2>${content}</section>\n`;
}

function conditions(result: AnyResult, context: ReportContext): Markup {
  const { condition, tolerance } = result.analysis;
  const limit = tolerance === 0 ? "negative" : `below ${rounded(-tolerance)}`;
  return section("Conditions", [
    html`<p class="hint">The verdict goes by <b>${condition}</b> alone. The other rows are for comparison: some are far stricter, and violating one does not change the verdict. An element violates a condition if its margin is ${limit}, or if it has none.</p>`,
    conditionTable(result, context.conditions),
  ]);
}

/** Side by side for the meshes before and after repair. */
function byStage(result: AnyResult, render: (staged: StagedMesh) => Content): Markup {
  const column = (staged: StagedMesh): Markup =>
    html`<div>${result.original && html`<h3>${staged.title}</h3>`}${render(staged)}</div>`;
  return html`<div class="columns">${stagesOf<AnyMesh>(result).map(column)}</div>`;
}

function angles({ assessed: { analysis } }: StagedMesh): Content {
  const { min, max } = analysis.angles;
  return [angleChart(analysis.angles), html`<p class="hint">From ${rounded(min)}° to ${rounded(max)}°.</p>`];
}

function worstElements(staged: StagedMesh, isOpen: boolean): Content {
  const { violations } = staged.assessed.analysis;
  const summary =
    violations > 0
      ? `${counted(violations, "violation")}. List the smallest margins.`
      : "None violates. List those that pass most narrowly.";
  return html`<details ${isOpen && "open"}><summary>${summary}</summary>${worstTable(staged)}</details>`;
}

function solves({ verification }: AnyResult, { account }: ReportContext): Content {
  if (verification === undefined) return undefined;
  const { overshootAt, undershootAt, worstCaseAt } = verification;
  const links = html`<p>${placeLink(overshootAt, "Show the overshoot")}${placeLink(undershootAt, "Show the undershoot")}</p>`;
  return html`<div class="columns">${section("Solve with the problem's own data", [paragraphs(account.solve), links])}
${section("Any other data", [paragraphs(account.otherData), placeLink(worstCaseAt, "Show the worst case")])}</div>`;
}

function repairRounds(rounds: readonly number[]): Content {
  if (rounds.length < 2) return undefined;
  const rises = rounds.some((count: number, round: number): boolean => count > rounds[round - 1]);
  const caption = html`<p class="hint">The count can rise, as where repair is stuck and reworks part of the mesh to try again.</p>`;
  return section("Violations per repair round", [roundsChart(rounds), rises && caption]);
}

function statistics(result: AnyResult, context: ReportContext): Content {
  const { repair, notes, analysis } = result;
  const { account } = context;
  // With nothing left to mend, the long lists start folded.
  const worst = (staged: StagedMesh): Content => worstElements(staged, analysis.violations > 0);
  return [
    section(`Worst elements under "${analysis.condition}"`, byStage(result, worst)),
    section(
      `${isVolumeResult(result) ? "Dihedral angles" : "Angles"} in the metric of the inverse tensor`,
      byStage(result, angles),
    ),
    html`<div class="columns">${section("The final mesh", paragraphs([...account.mesh, ...account.repair, ...notes]))}${repairRounds(repair?.rounds ?? [])}</div>`,
    analysis.regions.length > 1 && section(`Regions under "${analysis.condition}"`, regionTable(result)),
    solves(result, context),
  ];
}

export function documentChunks(result: AnyResult, context: ReportContext): Uint8Array[] {
  const data = pageDataOf(result);
  // Without a "<", no name can end the script element.
  const json = JSON.stringify(data).replaceAll("<", "\\u003c");
  const title = [result.input?.file, context.account.headline].filter(Boolean).join(": ");
  const body = html`${header(result, context)}
<main>${viewerSection(result, data)}${reasons(result, context)}${conditions(result, context)}${statistics(result, context)}</main>
<script type="application/json" id="data">${trusted(json)}</script>
<script>${trusted(pageScript)}</script>`;
  return [encodeText(pageOf(title, body))];
}

import {
  type Condition,
  type ConditionStatistics,
  counted,
  describePoint,
  grouped,
  percent,
  type RegionStatistics,
  type Result,
  rounded,
  type WorstElement,
} from "monomesh/core";
import { type Content, html, type Markup } from "./markup.ts";
import { type StagedMesh, stagesOf } from "./stages.ts";

const LISTED_REGIONS = 200;
const STATISTICS_HEADINGS = html`<th class="first">Violations</th><th class="share">of elements</th><th class="share">of area</th><th>Worst margin</th>`;

function table(label: string, head: Content, rows: Content): Markup {
  return html`<div class="scrolls" role="group" tabindex="0" aria-label="${label}"><table><thead>${head}</thead><tbody>${rows}</tbody></table></div>`;
}

function statisticsCells(statistics: ConditionStatistics | undefined, counts: boolean): Markup {
  if (statistics === undefined) return html`<td class="first" colspan="4">no elements</td>`;
  const { violations, elementShare, areaShare, worstMargin } = statistics;
  return html`<td class="first ${counts && violations > 0 && "bad"}">${grouped(violations)}</td><td class="share">${percent(elementShare)}</td><td class="share">${percent(areaShare)}</td><td>${rounded(worstMargin, 3)}</td>`;
}

function stagedHead(subject: string, stages: readonly StagedMesh[]): Markup {
  const group = ({ title, assessed }: StagedMesh): Markup =>
    html`<th scope="colgroup" colspan="4">${title} <small>${counted(assessed.mesh.triangles.length / 3, "element")}</small></th>`;
  return html`<tr><th class="words" rowspan="2">${subject}</th>${stages.map(group)}</tr>
<tr>${stages.map((): Markup => STATISTICS_HEADINGS)}</tr>`;
}

export function conditionTable(result: Result, conditions: readonly Condition[]): Markup {
  const stages = stagesOf(result);
  const row = (id: string): Markup => {
    const isChosen = id === result.analysis.condition;
    const description = conditions.find((condition: Condition): boolean => condition.id === id)?.description;
    const cells = stages.map(
      ({ assessed }: StagedMesh): Markup => statisticsCells(assessed.analysis.conditions[id], isChosen),
    );
    return html`<tr class="${isChosen ? "chosen" : "muted"}"><th scope="row" class="words">${id} <small>${description}</small></th>${cells}</tr>`;
  };
  return table("Conditions", stagedHead("Condition", stages), Object.keys(result.analysis.conditions).map(row));
}

/** Those with the most violations come first. */
export function regionTable(result: Result): Markup {
  const stages = stagesOf(result);
  const { condition, regions } = result.analysis;
  const violationsIn = (region: RegionStatistics): number => region.conditions[condition].violations;
  const row = (region: RegionStatistics): Markup => {
    const cells = stages.map(({ stage, assessed }: StagedMesh): Markup => {
      const namesake = ({ name }: RegionStatistics): boolean => name === region.name;
      const staged = stage === "after" ? region : assessed.analysis.regions.find(namesake);
      return statisticsCells(staged?.conditions[condition], true);
    });
    const size = `${counted(region.elements, "element")}, area ${rounded(region.area)}`;
    return html`<tr><th scope="row" class="words">${region.name} <small>${size}</small></th>${cells}</tr>`;
  };
  const listed = regions
    .toSorted((first: RegionStatistics, second: RegionStatistics): number => violationsIn(second) - violationsIn(first))
    .slice(0, LISTED_REGIONS);
  const more = regions.length - listed.length;
  return html`${table("Regions", stagedHead("Region", stages), listed.map(row))}
${more > 0 && html`<p class="hint">The JSON report lists ${grouped(more)} more.</p>`}`;
}

export function worstTable({ stage, title, assessed: { analysis } }: StagedMesh): Markup {
  const row = ({ id, at, region, margin }: WorstElement): Markup =>
    html`<tr><th scope="row"><a href="#mesh" data-stage="${stage}" data-id="${id}">Element ${id}</a></th>
<td class="${!(margin >= -analysis.tolerance) && "bad"}">${rounded(margin, 3)}</td><td class="words">${region}</td><td class="point">${describePoint(...at)}</td></tr>`;
  const head = html`<tr><th class="words">Element</th><th>Margin</th><th class="words">Region</th><th class="words">Centroid</th></tr>`;
  return table(`Worst elements: ${title}`, head, analysis.worstElements.map(row));
}

import {
  type Analysis,
  type AnyMesh,
  type AnyPosition,
  type AnyResult,
  CELL_WORDS,
  type Condition,
  type ConditionStatistics,
  counted,
  describePoint,
  dimensionOf,
  elementCount,
  grouped,
  percent,
  rounded,
  type WorstElement,
} from "monomesh/core";
import { type StagedMesh, stagesOf } from "../stages.ts";
import { type Content, html, type Markup } from "./markup.ts";

const LISTED_REGIONS = 200;

type RegionStatistics = Analysis<AnyPosition>["regions"][number];

function statisticsHeadings({ assessed }: StagedMesh): Markup {
  const { measure } = CELL_WORDS[dimensionOf(assessed.mesh)];
  return html`<th class="first">Violations</th><th class="share">of elements</th><th class="share">of ${measure}</th><th>Worst margin</th>`;
}

export function table(label: string, head: Content, rows: Content): Markup {
  return html`<div class="scrolls" role="group" tabindex="0" aria-label="${label}"><table><thead>${head}</thead><tbody>${rows}</tbody></table></div>`;
}

function statisticsCells(statistics: ConditionStatistics | undefined, counts: boolean): Markup {
  if (statistics === undefined) return html`<td class="first" colspan="4">no elements</td>`;
  const { violations, elementShare, areaShare, worstMargin } = statistics;
  return html`<td class="first ${counts && violations > 0 && "bad"}">${grouped(violations)}</td><td class="share">${percent(elementShare)}</td><td class="share">${percent(areaShare)}</td><td>${rounded(worstMargin, 3)}</td>`;
}

function stagedHead(subject: string, stages: readonly StagedMesh[]): Markup {
  const group = ({ title, assessed }: StagedMesh): Markup =>
    html`<th scope="colgroup" colspan="4">${title} <small>${counted(elementCount(assessed.mesh), "element")}</small></th>`;
  return html`<tr><th class="words" rowspan="2">${subject}</th>${stages.map(group)}</tr>
<tr>${stages.map(statisticsHeadings)}</tr>`;
}

export function conditionTable(result: AnyResult, conditions: readonly Condition[]): Markup {
  const stages = stagesOf<AnyMesh>(result);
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
export function regionTable(result: AnyResult): Markup {
  const stages = stagesOf<AnyMesh>(result);
  const { condition, regions } = result.analysis;
  const violationsIn = (region: RegionStatistics): number => region.conditions[condition].violations;
  const row = (region: RegionStatistics): Markup => {
    const cells = stages.map(({ stage, assessed }: StagedMesh): Markup => {
      const namesake = ({ name }: RegionStatistics): boolean => name === region.name;
      const staged = stage === "after" ? region : assessed.analysis.regions.find(namesake);
      return statisticsCells(staged?.conditions[condition], true);
    });
    const measure = "area" in region ? `area ${rounded(region.area)}` : `volume ${rounded(region.volume)}`;
    const size = `${counted(region.elements, "element")}, ${measure}`;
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
  const row = ({ id, at, region, margin }: WorstElement<AnyPosition>): Markup =>
    html`<tr><th scope="row"><a href="#mesh" data-stage="${stage}" data-id="${id}">Element ${id}</a></th>
<td class="${!(margin >= -analysis.tolerance) && "bad"}">${rounded(margin, 3)}</td><td class="words">${region}</td><td class="point">${describePoint(...at)}</td></tr>`;
  const head = html`<tr><th class="words">Element</th><th>Margin</th><th class="words">Region</th><th class="words">Centroid</th></tr>`;
  return table(`Worst elements: ${title}`, head, analysis.worstElements.map(row));
}

import { labelName, type Mesh } from "../mesh/mesh.ts";
import { passes } from "../plugin/condition.ts";
import type { ConditionStatistics, RegionStatistics } from "./analysis.ts";
import type { Measurements } from "./margins.ts";

/** Sums over the elements of one region, or of several, under one condition. */
interface Tally {
  elements: number;
  area: number;
  violations: number;
  violatingArea: number;
  worstMargin: number;
}

export interface Statistics {
  readonly conditions: Record<string, ConditionStatistics>;
  readonly regions: RegionStatistics[];
}

/** The statistics of every condition, over the whole mesh and over each region that holds an element. */
export function gatherStatistics(mesh: Mesh, { margins, areas }: Measurements, tolerance: number): Statistics {
  const ids = Object.keys(margins);
  const tallies = ids.map((id: string): Tally[] => tallyByRegion(mesh, margins[id], areas, tolerance));
  const byCondition = (pick: (byRegion: Tally[]) => Tally): Record<string, ConditionStatistics> =>
    Object.fromEntries(
      ids.map((id: string, index: number): [string, ConditionStatistics] => [id, statisticsOf(pick(tallies[index]))]),
    );

  const regions: RegionStatistics[] = [];
  for (const [region, { elements, area }] of tallies[0].entries()) {
    if (elements === 0) continue;
    const conditions = byCondition((byRegion: Tally[]): Tally => byRegion[region]);
    regions.push({ name: labelName(mesh.regions.labels[region]), elements, area, conditions });
  }
  return { conditions: byCondition((byRegion: Tally[]): Tally => byRegion.reduce(combine)), regions };
}

function tallyByRegion(mesh: Mesh, margins: Float64Array, areas: Float64Array, tolerance: number): Tally[] {
  const { labels, labelOf } = mesh.regions;
  const tallies = labels.map(
    (): Tally => ({ elements: 0, area: 0, violations: 0, violatingArea: 0, worstMargin: Number.POSITIVE_INFINITY }),
  );
  for (let element = 0; element < margins.length; element++) {
    const tally = tallies[labelOf[element]];
    tally.elements++;
    tally.area += areas[element];
    tally.worstMargin = Math.min(tally.worstMargin, margins[element]);
    if (passes(margins[element], tolerance)) continue;
    tally.violations++;
    tally.violatingArea += areas[element];
  }
  return tallies;
}

function combine(first: Tally, second: Tally): Tally {
  return {
    elements: first.elements + second.elements,
    area: first.area + second.area,
    violations: first.violations + second.violations,
    violatingArea: first.violatingArea + second.violatingArea,
    worstMargin: Math.min(first.worstMargin, second.worstMargin),
  };
}

function statisticsOf({ elements, area, violations, violatingArea, worstMargin }: Tally): ConditionStatistics {
  return {
    violations,
    elementShare: violations / elements,
    areaShare: area > 0 ? violatingArea / area : 0,
    // Adding zero turns a right angle's -0 into the 0 that JSON would give back.
    worstMargin: worstMargin + 0,
  };
}

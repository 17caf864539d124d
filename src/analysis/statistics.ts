import { passes } from "../contract/condition.ts";
import { labelName, type Mesh } from "../mesh/mesh.ts";
import type { ConditionStatistics, RegionStatistics } from "../result/analysis.ts";
import type { Measurements } from "./margins.ts";

/** Sums in parts lose fewer digits, and the engine optimises many short calls sooner than one long one. */
const LONGEST_RUN = 1024;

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
  for (let first = 0; first < margins.length; ) {
    first = tallyRun(tallies[labelOf[first]], first, labelOf, margins, areas, tolerance);
  }
  return tallies;
}

/** Adds a run of elements of one region, from `first` on, and returns the one after them. */
function tallyRun(
  tally: Tally,
  first: number,
  labelOf: Int32Array,
  margins: Float64Array,
  areas: Float64Array,
  tolerance: number,
): number {
  let area = 0;
  let violations = 0;
  let violatingArea = 0;
  let worstMargin = margins[first];
  const region = labelOf[first];
  const end = Math.min(margins.length, first + LONGEST_RUN);
  let element = first;
  for (; element < end && labelOf[element] === region; element++) {
    const margin = margins[element];
    area += areas[element];
    if (!(margin >= worstMargin)) worstMargin = Math.min(worstMargin, margin);
    if (passes(margin, tolerance)) continue;
    violations++;
    violatingArea += areas[element];
  }
  tally.elements += element - first;
  tally.area += area;
  tally.violations += violations;
  tally.violatingArea += violatingArea;
  tally.worstMargin = Math.min(tally.worstMargin, worstMargin);
  return element;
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

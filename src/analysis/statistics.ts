import { passes } from "../contract/condition.ts";
import { ROUNDING_MARGIN } from "../field/right-angle.ts";
import { type AnyMesh, isVolume, labelName } from "../mesh/mesh.ts";
import type { ConditionStatistics, RegionStatistics, VolumeRegionStatistics } from "../result/analysis.ts";
import type { Measurements } from "./margins.ts";

/** Sums in parts lose fewer digits, and the engine optimises many short calls sooner than one long one. */
const LONGEST_RUN = 1024;

/** Sums over the elements of one region, or of several, under one condition. A measure is an area or a volume. */
interface Tally {
  elements: number;
  measure: number;
  violations: number;
  violatingMeasure: number;
  worstMargin: number;
  exempted?: number;
}

export interface Statistics {
  readonly conditions: Record<string, ConditionStatistics>;
  readonly regions: (RegionStatistics | VolumeRegionStatistics)[];
}

/** The statistics of every condition, over the whole mesh and over each region that holds an element. */
export function gatherStatistics(
  mesh: AnyMesh,
  { margins, unexempted, measures }: Measurements,
  tolerance: number,
): Statistics {
  const ids = Object.keys(margins);
  // Conditions that are the same on this mesh share their margins.
  const known = new Map<Float64Array, Tally[]>();
  const tallies = ids.map((id: string): Tally[] => {
    const byRegion = known.get(margins[id]) ?? tallyByRegion(mesh, margins[id], measures, tolerance);
    known.set(margins[id], byRegion);
    const strict = unexempted.get(id);
    if (strict === undefined) return byRegion;
    const exempted = countExempted(mesh, margins[id], strict, tolerance);
    return byRegion.map((tally: Tally, region: number): Tally => ({ ...tally, exempted: exempted[region] }));
  });
  const byCondition = (pick: (byRegion: Tally[]) => Tally): Record<string, ConditionStatistics> =>
    Object.fromEntries(
      ids.map((id: string, index: number): [string, ConditionStatistics] => [id, statisticsOf(pick(tallies[index]))]),
    );

  const regions: (RegionStatistics | VolumeRegionStatistics)[] = [];
  for (const [region, { elements, measure }] of tallies[0].entries()) {
    if (elements === 0) continue;
    const conditions = byCondition((byRegion: Tally[]): Tally => byRegion[region]);
    regions.push({
      name: labelName(mesh.regions.labels[region]),
      elements,
      ...(isVolume(mesh) ? { volume: measure } : { area: measure }),
      conditions,
    });
  }
  return { conditions: byCondition((byRegion: Tally[]): Tally => byRegion.reduce(combine)), regions };
}

/** By region. A wide tolerance must not hide that the theorem rests on an exemption. */
function countExempted(
  { regions }: AnyMesh,
  margins: Float64Array,
  strict: Float64Array,
  tolerance: number,
): Int32Array {
  const counts = new Int32Array(regions.labels.length);
  if (margins === strict) return counts;
  const rounding = Math.min(tolerance, ROUNDING_MARGIN);
  for (let element = 0; element < margins.length; element++) {
    const isRaised = strict[element] < margins[element] && !passes(strict[element], rounding);
    if (isRaised && passes(margins[element], tolerance)) counts[regions.labelOf[element]]++;
  }
  return counts;
}

function tallyByRegion(mesh: AnyMesh, margins: Float64Array, measures: Float64Array, tolerance: number): Tally[] {
  const { labels, labelOf } = mesh.regions;
  const tallies = labels.map(
    (): Tally => ({
      elements: 0,
      measure: 0,
      violations: 0,
      violatingMeasure: 0,
      worstMargin: Number.POSITIVE_INFINITY,
    }),
  );
  for (let first = 0; first < margins.length; ) {
    first = tallyRun(tallies[labelOf[first]], first, labelOf, margins, measures, tolerance);
  }
  return tallies;
}

/** Adds a run of elements of one region, from `first` on, and returns the one after them. */
function tallyRun(
  tally: Tally,
  first: number,
  labelOf: Int32Array,
  margins: Float64Array,
  measures: Float64Array,
  tolerance: number,
): number {
  let measure = 0;
  let violations = 0;
  let violatingMeasure = 0;
  let worstMargin = margins[first];
  const region = labelOf[first];
  const end = Math.min(margins.length, first + LONGEST_RUN);
  let element = first;
  for (; element < end && labelOf[element] === region; element++) {
    const margin = margins[element];
    measure += measures[element];
    if (!(margin >= worstMargin)) worstMargin = Math.min(worstMargin, margin);
    if (passes(margin, tolerance)) continue;
    violations++;
    violatingMeasure += measures[element];
  }
  tally.elements += element - first;
  tally.measure += measure;
  tally.violations += violations;
  tally.violatingMeasure += violatingMeasure;
  tally.worstMargin = Math.min(tally.worstMargin, worstMargin);
  return element;
}

function combine(first: Tally, second: Tally): Tally {
  return {
    elements: first.elements + second.elements,
    measure: first.measure + second.measure,
    violations: first.violations + second.violations,
    violatingMeasure: first.violatingMeasure + second.violatingMeasure,
    worstMargin: Math.min(first.worstMargin, second.worstMargin),
    exempted: first.exempted === undefined ? undefined : first.exempted + (second.exempted ?? 0),
  };
}

function statisticsOf({
  elements,
  measure,
  violations,
  violatingMeasure,
  worstMargin,
  exempted,
}: Tally): ConditionStatistics {
  return {
    violations,
    elementShare: violations / elements,
    areaShare: measure > 0 ? violatingMeasure / measure : 0,
    // Adding zero turns a right angle's -0 into the 0 that JSON would give back.
    worstMargin: worstMargin + 0,
    ...(exempted !== undefined && { exempted }),
  };
}

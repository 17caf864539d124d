// A sharp wedge holds one needle, which is acute only if its legs are almost equal. The wedges next to it share those
// long legs, so the whole corner becomes a fan of isosceles triangles whose angles widen step by step:
//
//                 ___...--+           The rim is short next to the needle, where the wedge beyond it is
//       _...--''''        |           narrow, and as long as a spoke on the far side.
//     tip ================+====  }    the sharp wedge
//       \  ''''--...___   |
//        \             ''-+

import { NONE } from "../../mesh/half-edges.ts";
import { UNIT_AREA } from "../quality/shape.ts";
import type { Workspace } from "../workspace.ts";
import {
  angleBetween,
  type Corner,
  dot,
  metricOfSpan,
  norm,
  rotated,
  scaled,
  type Vector,
  type Wedge,
} from "./wedges.ts";

const DEGREE = Math.PI / 180;
/** The angles of neighbouring sectors grow by this factor, up to about that of an equilateral triangle. */
const STEP_GROWTH = 1.5;
const WIDEST_STEP = 65 * DEGREE;
/** Where the legs cannot all be equal, wide steps take up the difference best. */
const WIDEST_STRAINED_STEP = 80 * DEGREE;
const HIGHEST_EASY_LOAD = 0.6;
/** The share of the distance to the nearest other edge that a fan may take: that edge's end may need one too. */
const SHARE_OF_ROOM = 0.4;
/** The area of a fan triangle, in equilateral elements of the requested size. */
const LARGEST_AREA = 1.5;
/** A sector's metric depends on its legs, and they on the metric: a short fixed-point iteration. */
const METRIC_ITERATIONS = 4;
/** The steps may be widened by this factor to fill a wedge, which spares it one more. */
const STEP_STRETCH = 1.1;
/** Keeps the slack of a right-angled sector finite. */
const LEAST_COSINE = 0.1;

type RegionSize = (region: number) => number;

/** An edge from the tip. On a segment it runs toward the vertex `along`; inside a wedge that is `NONE`. */
export interface Spoke {
  readonly vector: Vector;
  readonly along: number;
}

export interface FanPlan {
  /** Counter-clockwise. */
  readonly spokes: readonly Spoke[];
  /** How unequal the legs are, where 1 is the most that leaves every triangle acute. */
  readonly load: number;
}

/** One triangle of the fan, before its legs have their lengths. */
interface Sector {
  readonly wedge: Wedge;
  readonly first: Spoke;
  readonly second: Spoke;
  metric: Float64Array;
}

/** Angles that add up to `angle`, and grow from both ends. */
function gradedSteps(angle: number, firstStep: number, lastStep: number, widest: number): number[] {
  const fromStart: number[] = [];
  const fromEnd: number[] = [];
  let [nextAtStart, nextAtEnd] = [Math.min(firstStep, widest), Math.min(lastStep, widest)];
  let sum = 0;
  while (sum < angle / STEP_STRETCH) {
    if (nextAtStart <= nextAtEnd) {
      fromStart.push(nextAtStart);
      sum += nextAtStart;
      nextAtStart = Math.min(widest, STEP_GROWTH * nextAtStart);
    } else {
      fromEnd.push(nextAtEnd);
      sum += nextAtEnd;
      nextAtEnd = Math.min(widest, STEP_GROWTH * nextAtEnd);
    }
  }
  return [...fromStart, ...fromEnd.reverse()].map((step: number): number => (step * angle) / sum);
}

/** The widest step allowed next to wedge `index` on one side, by the sharp wedges on that side. */
function stepBeside({ wedges, isClosed }: Corner, index: number, direction: number): number {
  let step = Number.POSITIVE_INFINITY;
  let between = 0;
  for (let offset = 1; offset < wedges.length; offset++) {
    const other = index + direction * offset;
    if (!isClosed && (other < 0 || other >= wedges.length)) break;
    const { angle } = wedges[(other + wedges.length) % wedges.length];
    step = Math.min(step, STEP_GROWTH * angle + (STEP_GROWTH - 1) * between);
    between += angle;
  }
  return step;
}

function sectorsOf(corner: Corner, isStrained: boolean): Sector[] {
  return corner.wedges.flatMap((wedge: Wedge, index: number): Sector[] => {
    const { metric } = wedge;
    const steps = isStrained
      ? gradedSteps(wedge.angle, Math.PI, Math.PI, WIDEST_STRAINED_STEP)
      : gradedSteps(wedge.angle, stepBeside(corner, index, -1), stepBeside(corner, index, 1), WIDEST_STEP);
    let first: Spoke = { vector: wedge.start, along: wedge.startVertex };
    return steps.map((step: number, position: number): Sector => {
      const second: Spoke =
        position === steps.length - 1
          ? { vector: wedge.end, along: wedge.endVertex }
          : { vector: rotated(metric, first.vector, step), along: NONE };
      const sector = { wedge, first, second, metric };
      first = second;
      return sector;
    });
  });
}

/** The factors on the spokes that make each sector isosceles, or as nearly as a closed cycle allows. */
function balance(sectors: readonly Sector[], isClosed: boolean): { factors: number[]; load: number } {
  const gains = sectors.map(({ metric, first, second }: Sector): number =>
    Math.log(norm(metric, first.vector) / norm(metric, second.vector)),
  );
  const slacks = sectors.map(({ metric, first, second }: Sector): number => {
    const cosine =
      dot(metric, first.vector, second.vector) / (norm(metric, first.vector) * norm(metric, second.vector));
    return -Math.log(Math.max(cosine, LEAST_COSINE));
  });
  const total = (values: readonly number[]): number =>
    values.reduce((sum: number, value: number): number => sum + value);
  const load = isClosed ? total(gains) / Math.max(total(slacks), Number.EPSILON) : 0;
  const factors = [1];
  gains.forEach((gain: number, sector: number): void => {
    factors.push(factors[sector] * Math.exp(gain - load * slacks[sector]));
  });
  return { factors, load: Math.abs(load) };
}

/** The largest scale at which every sector has room, and is not much larger than an element of `size`. */
function largestScale(sectors: readonly Sector[], factors: readonly number[], size: RegionSize): number {
  let scale = Number.POSITIVE_INFINITY;
  sectors.forEach(({ wedge, first, second }: Sector, index: number): void => {
    const { metric } = wedge;
    const leg = Math.max(factors[index] * norm(metric, first.vector), factors[index + 1] * norm(metric, second.vector));
    const sine = Math.sin(angleBetween(metric, first.vector, second.vector));
    const byArea = size(wedge.region) * Math.sqrt((2 * LARGEST_AREA * UNIT_AREA) / sine);
    scale = Math.min(scale, Math.min(SHARE_OF_ROOM * wedge.room, byArea) / leg);
  });
  return scale;
}

/** Plans the fan at `share` of its largest size. Each sector is isosceles in its own averaged metric. */
export function planFan(workspace: Workspace, corner: Corner, size: RegionSize, share: number): FanPlan {
  let sectors = sectorsOf(corner, false);
  if (balance(sectors, corner.isClosed).load > HIGHEST_EASY_LOAD) sectors = sectorsOf(corner, true);
  for (let iteration = 0; ; iteration++) {
    const { factors, load } = balance(sectors, corner.isClosed);
    const scale = share * largestScale(sectors, factors, size);
    const spokes = [sectors[0].first, ...sectors.map((sector: Sector): Spoke => sector.second)].map(
      ({ vector, along }: Spoke, index: number): Spoke => ({ vector: scaled(vector, scale * factors[index]), along }),
    );
    if (iteration === METRIC_ITERATIONS) return { spokes: corner.isClosed ? spokes.slice(0, -1) : spokes, load };
    sectors.forEach((sector: Sector, index: number): void => {
      const span = [spokes[index].vector, spokes[index + 1].vector];
      sector.metric = metricOfSpan(workspace, corner.tip, span, sector.wedge.region);
    });
  }
}

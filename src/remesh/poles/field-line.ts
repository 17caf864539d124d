import type { RegionTensor } from "../../field/fields.ts";
import { axisOf, tensorAt } from "./direction.ts";

const STEPS = 256;
const STEP = (2 * Math.PI) / STEPS;
/** A line counts as closed if its radius comes back within this share. */
const LARGEST_GAP = 0.03;
/** Of d ln r / d angle. That of an ellipse stays under half the ratio of its axes. */
const STEEPEST = 8;

/** A closed field line that every ray from its centre meets once, as a radius for each polar angle. */
export class FieldLine {
  private readonly logRadii: Float64Array;

  private readonly start: number;

  private constructor(logRadii: Float64Array, start: number) {
    this.start = start;
    this.logRadii = logRadii;
  }

  /** Follows d ln r / d angle = cot(axis - angle) by the midpoint rule, round x, y, from the offset dx, dy. */
  static through(tensor: RegionTensor, x: number, y: number, dx: number, dy: number): FieldLine | undefined {
    const start = Math.atan2(dy, dx);
    const slope = (turn: number, logRadius: number): number => {
      const angle = start + turn;
      const reach = Math.exp(logRadius);
      return 1 / Math.tan(axisOf(tensorAt(tensor, x + reach * Math.cos(angle), y + reach * Math.sin(angle))) - angle);
    };
    const logRadii = new Float64Array(STEPS + 1).fill(Math.log(Math.hypot(dx, dy)));
    for (let step = 0; step < STEPS; step++) {
      const middle = slope((step + 0.5) * STEP, logRadii[step] + (STEP / 2) * slope(step * STEP, logRadii[step]));
      if (!(Math.abs(middle) < STEEPEST)) return undefined;
      logRadii[step + 1] = logRadii[step] + STEP * middle;
    }
    const gap = logRadii[STEPS] - logRadii[0];
    if (Math.abs(gap) > LARGEST_GAP) return undefined;
    return new FieldLine(
      logRadii.map((value: number, step: number): number => value - (gap * step) / STEPS),
      start,
    );
  }

  radiusAt(angle: number): number {
    const position = ((((angle - this.start) / STEP) % STEPS) + STEPS) % STEPS;
    const step = Math.floor(position);
    return Math.exp(this.logRadii[step] + (position - step) * (this.logRadii[step + 1] - this.logRadii[step]));
  }

  largestRadius(): number {
    return Math.exp(Math.max(...this.logRadii));
  }

  /** The polar angles of `count` sectors of equal area, which on an ellipse is the image of a regular polygon. */
  divide(count: number): number[] {
    const areas = Array.from(
      { length: STEPS },
      (_: unknown, step: number): number => this.radiusAt(this.start + (step + 0.5) * STEP) ** 2,
    );
    const share = areas.reduce((sum: number, area: number): number => sum + area) / count;
    const angles: number[] = [];
    for (let step = 0, swept = 0; step < STEPS; swept += areas[step++]) {
      while (angles.length < count && (angles.length + 0.5) * share <= swept + areas[step]) {
        angles.push(this.start + (step + ((angles.length + 0.5) * share - swept) / areas[step]) * STEP);
      }
    }
    return angles;
  }
}

import type { AngleHistogram } from "../result/analysis.ts";

const BIN_WIDTH = 5;
const BINS = 180 / BIN_WIDTH;

/** Grids put angles exactly on the edges of bins. Raising cosines by this keeps rounding from choosing their bin. */
const COSINE_ROUNDING = 1e-9;

function degreesOf(cosine: number): number {
  return (Math.acos(Math.max(-1, Math.min(1, cosine))) * 180) / Math.PI;
}

/** The cosine at which each bin ends. The last has no end. */
const BIN_ENDS = Float64Array.from({ length: BINS }, (_: unknown, bin: number): number =>
  bin === BINS - 1 ? Number.NEGATIVE_INFINITY : Math.cos(((bin + 1) * BIN_WIDTH * Math.PI) / 180),
);

/** The range of cosines, from 1 down, in equal steps, with the bin in which each starts. This spares an arccosine. */
const STEPS_PER_UNIT = 512;
const BIN_AT_STEP = Uint8Array.from({ length: 2 * STEPS_PER_UNIT + 1 }, (_: unknown, step: number): number =>
  BIN_ENDS.findIndex((end: number): boolean => 1 - step / STEPS_PER_UNIT > end),
);

function binOf(cosine: number): number {
  // Rounding may take a cosine a little past 1 or -1, and more so for a needle.
  const bin = BIN_AT_STEP[Math.max(0, Math.min(2 * STEPS_PER_UNIT, ((1 - cosine) * STEPS_PER_UNIT) | 0))];
  return bin + Number(cosine <= BIN_ENDS[bin]);
}

/** Collects the metric angles of one element after another. */
export class AngleCounter {
  private readonly counts = new Int32Array(BINS);
  private smallestCosine = 1;
  private largestCosine = -1;

  /** Takes an element's `cosines()`, whose last only repeats the smallest. */
  add(cosines: Float64Array): void {
    for (let angle = 0; angle < cosines.length - 1; angle++) {
      const cosine = cosines[angle];
      // An edge without length makes no angle.
      if (!Number.isFinite(cosine)) continue;
      if (cosine < this.smallestCosine) this.smallestCosine = cosine;
      if (cosine > this.largestCosine) this.largestCosine = cosine;
      this.counts[binOf(cosine + COSINE_ROUNDING)]++;
    }
  }

  histogram(): AngleHistogram {
    return {
      min: degreesOf(this.largestCosine),
      max: degreesOf(this.smallestCosine),
      binWidth: BIN_WIDTH,
      counts: Array.from(this.counts),
    };
  }
}

import type { Element } from "../field/element.ts";
import { metricCosine } from "../geometry/tensor.ts";
import type { AngleHistogram } from "./analysis.ts";

const BIN_WIDTH = 5;
const BINS = 180 / BIN_WIDTH;

/** Grids put angles exactly on the edges of bins. Raising cosines by this keeps rounding from choosing their bin. */
const COSINE_ROUNDING = 1e-9;

function degreesOf(cosine: number): number {
  return (Math.acos(Math.max(-1, Math.min(1, cosine))) * 180) / Math.PI;
}

/** Collects the metric angles of one element after another. */
export class AngleCounter {
  private readonly counts = new Int32Array(BINS);
  private smallestCosine = 1;
  private largestCosine = -1;

  add(element: Element): void {
    for (let corner = 0; corner < 3; corner++) {
      const cosine = metricCosine(element.edges, corner, element.mean);
      // An edge without length makes no angle.
      if (Number.isNaN(cosine)) continue;
      if (cosine < this.smallestCosine) this.smallestCosine = cosine;
      if (cosine > this.largestCosine) this.largestCosine = cosine;
      this.counts[Math.min(BINS - 1, Math.floor(degreesOf(cosine + COSINE_ROUNDING) / BIN_WIDTH))]++;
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

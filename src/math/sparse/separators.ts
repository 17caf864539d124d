import { rankByLevels, SWEEPS } from "./levels.ts";
import type { Adjacency } from "./matrix.ts";

/** Cuts parts of a graph, each a stretch of `order`, along the vertices that have one rank in one sweep. */
export class SeparatorSearch {
  /** The number of vertices in the separator last found, and below it. */
  size = 0;
  below = 0;
  private sweep = 0;
  private rank = 0;
  private cost = Number.POSITIVE_INFINITY;

  private readonly order: Int32Array;
  private readonly spare: Int32Array;
  private readonly ranks: Int32Array;
  /** By rank and then by sweep; all zero between uses. */
  private readonly counts: Int32Array;

  constructor(graph: Adjacency, order: Int32Array) {
    this.order = order;
    this.spare = new Int32Array(order.length);
    this.ranks = rankByLevels(graph);
    this.counts = new Int32Array(2 * SWEEPS * order.length);
  }

  /** False if no rank has vertices of the part on both sides. */
  find(from: number, to: number): boolean {
    const { order, ranks, counts } = this;
    let lowest0 = ranks[SWEEPS * order[from]];
    let lowest1 = ranks[SWEEPS * order[from] + 1];
    let lowest2 = ranks[SWEEPS * order[from] + 2];
    let lowest3 = ranks[SWEEPS * order[from] + 3];
    // Most of the time of an ordering goes here, so the four sweeps are written out, with `<< 2` for `SWEEPS *`.
    for (let step = from; step < to; step++) {
      const at = order[step] << 2;
      const rank0 = ranks[at];
      const rank1 = ranks[at | 1];
      const rank2 = ranks[at | 2];
      const rank3 = ranks[at | 3];
      counts[rank0 << 2]++;
      counts[(rank1 << 2) | 1]++;
      counts[(rank2 << 2) | 2]++;
      counts[(rank3 << 2) | 3]++;
      if (rank0 < lowest0) lowest0 = rank0;
      if (rank1 < lowest1) lowest1 = rank1;
      if (rank2 < lowest2) lowest2 = rank2;
      if (rank3 < lowest3) lowest3 = rank3;
    }
    this.cost = Number.POSITIVE_INFINITY;
    this.tryRanks(0, lowest0, to - from);
    this.tryRanks(1, lowest1, to - from);
    this.tryRanks(2, lowest2, to - from);
    this.tryRanks(3, lowest3, to - from);
    return this.cost < Number.POSITIVE_INFINITY;
  }

  /** Sorts a part into what lies below its separator, what lies above it, and the separator. */
  partition(from: number, to: number): void {
    const { order, spare, ranks, sweep, rank: separating } = this;
    let below = from;
    let above = from + this.below;
    let within = to - this.size;
    for (let step = from; step < to; step++) {
      const vertex = order[step];
      const rank = ranks[(vertex << 2) | sweep];
      if (rank < separating) order[below++] = vertex;
      else if (rank > separating) spare[above++] = vertex;
      else spare[within++] = vertex;
    }
    for (let step = below; step < to; step++) order[step] = spare[step];
  }

  /** Looks for the rank with the fewest vertices for each pair of vertices that it separates. */
  private tryRanks(sweep: number, lowest: number, vertices: number): void {
    const { counts } = this;
    for (let rank = lowest | 1, below = 0, above = vertices; above > 0; rank += 2) {
      const at = SWEEPS * rank + sweep;
      const size = counts[at];
      below += counts[at - SWEEPS];
      above = vertices - below - size;
      counts[at - SWEEPS] = 0;
      counts[at] = 0;
      // Among empty separators, the half vertex prefers the one in the middle.
      const cost = (size + 0.5) / (below * above);
      if (cost < this.cost) {
        this.sweep = sweep;
        this.rank = rank;
        this.below = below;
        this.size = size;
        this.cost = cost;
      }
      below += size;
    }
  }
}

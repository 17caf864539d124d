/** What gives a vertex a value. The higher rank wins, so that a river keeps its level up to its ends. */
export const RANK = { boundary: 1, innerFacet: 2, line: 3, point: 4 } as const;

/** Fills in Dirichlet data. A vertex takes the mean of its values of the highest rank. */
export class FixedValues {
  private readonly isFixed: Uint8Array;
  private readonly values: Float64Array;
  private readonly ranks: Uint8Array;
  private readonly counts: Int32Array;

  constructor(isFixed: Uint8Array, values: Float64Array) {
    this.isFixed = isFixed;
    this.values = values;
    this.ranks = new Uint8Array(values.length);
    this.counts = new Int32Array(values.length);
  }

  give(vertex: number, value: number, rank: number): void {
    const { values, ranks, counts } = this;
    if (rank < ranks[vertex]) return;
    if (rank > ranks[vertex]) values[vertex] = counts[vertex] = 0;
    ranks[vertex] = rank;
    this.isFixed[vertex] = 1;
    // A running mean keeps equal values exact.
    values[vertex] += (value - values[vertex]) / ++counts[vertex];
  }
}

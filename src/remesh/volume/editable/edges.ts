import { IntList, resized } from "../../../base/lists.ts";
import { NONE } from "../../../mesh/half-edges.ts";

/** A scaled entry up to this is rounding. It is well inside the analysis's own allowance. */
const LARGEST_PASSING = 1e-13;
/** The reserve that is asked of an edge falls with this power of its weight. */
const EASING = 0.3;
/** At 15, one fault still moves most vertices of a small mesh. */
const HELD_WEIGHT = 50;

/**
 * The edges of a volume mesh, each with its entry in the assembled matrix. An edge that no cell uses any more stays
 * until it is dropped, so that it has its weight again if it comes back.
 */
export class EdgeTable {
  /** Two vertices an edge, the lower first. */
  ends: Int32Array = new Int32Array(0);
  /** The number of cells round it. */
  uses: Int32Array = new Int32Array(0);
  /** The ridge that it is part of, or `NONE`. */
  ridge: Int32Array = new Int32Array(0);
  /** The end that is the column of `entry`. It matters only under flow. */
  column: Int32Array = new Int32Array(0);
  entry: Float64Array = new Float64Array(0);
  /** About 1 / sqrt(K_ii K_jj), which frees the entry of units. */
  scale: Float64Array = new Float64Array(0);
  /** The factor on its energy: 0 for an edge that is exempt, and raised while it violates. */
  weight: Float64Array = new Float64Array(0);
  /** The share of the reserve that is asked of it. */
  private demand: Float64Array = new Float64Array(0);
  /** Scaled entries above minus this have energy. */
  reserve = 0;
  slots = 0;
  /** The edges are chained by their lower vertex. */
  private first: Int32Array = new Int32Array(0);
  private next: Int32Array = new Int32Array(0);
  private readonly free: IntList = new IntList();

  /** False while only the cells' shapes count. */
  get hasEnergy(): boolean {
    return this.reserve > Number.NEGATIVE_INFINITY;
  }

  reserveVertices(count: number): void {
    const known = this.first.length;
    this.first = resized(this.first, count).fill(NONE, known);
  }

  find(from: number, to: number): number {
    const { ends, next } = this;
    const higher = Math.max(from, to);
    let edge = this.first[from + to - higher];
    while (edge !== NONE && ends[2 * edge + 1] !== higher) edge = next[edge];
    return edge;
  }

  exists(from: number, to: number): boolean {
    const edge = this.find(from, to);
    return edge !== NONE && this.uses[edge] > 0;
  }

  create(from: number, to: number, weight: number): number {
    const edge = this.free.length > 0 ? this.free.pop() : this.slots++;
    if (edge === this.uses.length) this.grow(2 * edge + 64);
    const lower = Math.min(from, to);
    this.ends[2 * edge] = lower;
    this.ends[2 * edge + 1] = from + to - lower;
    this.uses[edge] = 0;
    this.entry[edge] = 0;
    this.ridge[edge] = NONE;
    this.setWeight(edge, weight);
    this.next[edge] = this.first[lower];
    this.first[lower] = edge;
    return edge;
  }

  /** An edge that resists may have no room for the whole reserve, and would press its neighbours for it in vain. */
  setWeight(edge: number, weight: number): void {
    this.weight[edge] = weight;
    this.demand[edge] = weight > 1 ? weight ** -EASING : 1;
  }

  /** Asks no more of the passing edges than they have, and defends that. Else every move sets its neighbours moving. */
  holdPassing(): void {
    for (let edge = 0; edge < this.slots; edge++) {
      const share = (-this.entry[edge] * this.scale[edge]) / this.reserve;
      if (this.uses[edge] === 0 || this.violates(edge) || share >= 1) continue;
      this.demand[edge] = Math.max(0, share);
      this.weight[edge] *= HELD_WEIGHT;
    }
  }

  /** Forgets an edge that no cell uses. */
  drop(edge: number): void {
    const { first, next, ends } = this;
    const lower = ends[2 * edge];
    if (first[lower] === edge) first[lower] = next[edge];
    else {
      let before = first[lower];
      while (next[before] !== edge) before = next[before];
      next[before] = next[edge];
    }
    ends[2 * edge] = NONE;
    this.free.push(edge);
  }

  /** Drops the unused edges that have no raised weight to remember. */
  prune(): void {
    for (let edge = 0; edge < this.slots; edge++) {
      if (this.uses[edge] === 0 && this.ends[2 * edge] !== NONE && this.weight[edge] <= 1) this.drop(edge);
    }
  }

  /** By how much an entry falls short of the reserve. */
  excess(edge: number, entry: number): number {
    return entry * this.scale[edge] + this.reserve * this.demand[edge];
  }

  energyAt(edge: number, entry: number): number {
    const excess = this.excess(edge, entry);
    return excess > 0 ? this.weight[edge] * excess * excess : 0;
  }

  /** Changes an entry and the count of its cells, and returns the change of energy. */
  change(edge: number, entryChange: number, useChange: number): number {
    const { uses, entry } = this;
    const before = uses[edge] === 0 ? 0 : this.energyAt(edge, entry[edge]);
    uses[edge] += useChange;
    entry[edge] = uses[edge] === 0 ? 0 : entry[edge] + entryChange;
    return uses[edge] === 0 ? -before : this.energyAt(edge, entry[edge]) - before;
  }

  violates(edge: number): boolean {
    return this.entry[edge] * this.scale[edge] > LARGEST_PASSING && this.weight[edge] > 0;
  }

  private grow(count: number): void {
    this.ends = resized(this.ends, 2 * count);
    this.uses = resized(this.uses, count);
    this.ridge = resized(this.ridge, count);
    this.column = resized(this.column, count);
    this.next = resized(this.next, count);
    this.entry = resized(this.entry, count);
    this.scale = resized(this.scale, count);
    this.weight = resized(this.weight, count);
    this.demand = resized(this.demand, count);
  }
}

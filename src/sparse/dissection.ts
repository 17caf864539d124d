import { type Graph, subgraph } from "./matrix.ts";

/** An elimination order cut into blocks that form a forest. Each block comes right after its subtrees. */
export interface Dissection {
  /** The vertex that is eliminated at each step. */
  readonly order: Int32Array;
  /** Block b holds the steps from `blockStart[b]` up to `blockStart[b + 1]`. */
  readonly blockStart: Int32Array;
  readonly childCount: Int32Array;
}

/** A part this small is one dense block. */
const LEAF_SIZE = 10;
/** Above this size, a shorter separator is worth a second sweep. */
const THOROUGH_SIZE = 2000;
/** Sweeps mostly wait for memory, so a large part is copied to a compact graph each time it shrinks by this factor. */
const COMPACTION_FACTOR = 8;

const UNSEEN = -1;
const REMOVED = -2;

/**
 * Nested dissection by breadth-first level sets (George & Liu). It looks at the graph alone, so stretching or bending
 * a mesh changes nothing. Separators are taken out of the graph, which keeps each later sweep inside its own part.
 */
export function dissect(graph: Graph): Dissection {
  return new Dissector(graph).run(Number.POSITIVE_INFINITY);
}

class Dissector {
  private readonly graph: Graph;
  private readonly order: Int32Array;
  private readonly level: Int32Array;
  private readonly queue: Int32Array;
  private tail = 0;
  /** The first `separatorSize` entries are the best separator of the current part so far. */
  private readonly separator: Int32Array;
  private separatorSize = 0;
  private separatorCost = Number.POSITIVE_INFINITY;
  /** Pairs of the first and the past-the-end step of connected parts that are still to be cut. */
  private readonly pending: number[] = [];
  /** The blocks so far. The last part is always cut first, so they turn up in reverse. */
  private readonly starts: number[] = [];
  private readonly children: number[] = [];

  constructor(graph: Graph) {
    const size = graph.start.length - 1;
    this.graph = graph;
    this.order = new Int32Array(size);
    for (let vertex = 0; vertex < size; vertex++) this.order[vertex] = vertex;
    this.level = new Int32Array(size).fill(UNSEEN);
    this.queue = new Int32Array(size);
    this.separator = new Int32Array(size);
  }

  run(compactBelow: number): Dissection {
    const { order, pending, starts, children } = this;
    starts.push(order.length);
    this.splitIntoParts(0, order.length);
    while (pending.length > 0) {
      const to = pending[pending.length - 1];
      const from = pending[pending.length - 2];
      pending.pop();
      pending.pop();
      if (to - from > THOROUGH_SIZE && to - from < compactBelow) this.dissectCopy(from, to);
      else this.cut(from, to);
    }
    return { order, blockStart: Int32Array.from(starts.reverse()), childCount: Int32Array.from(children.reverse()) };
  }

  private cut(from: number, to: number): void {
    const isCut = to - from > LEAF_SIZE && this.findSeparator(from, to);
    this.starts.push(isCut ? to - this.separatorSize : from);
    this.children.push(isCut ? this.removeSeparator(from, to) : 0);
  }

  private dissectCopy(from: number, to: number): void {
    const vertices = this.order.slice(from, to);
    // The part's neighbours are all removed, so `level` can hold its new numbers.
    for (let index = 0; index < vertices.length; index++) this.level[vertices[index]] = index;
    const copy = subgraph(this.graph, vertices, this.level);
    const { order, blockStart, childCount } = new Dissector(copy).run(vertices.length / COMPACTION_FACTOR);
    for (let step = 0; step < order.length; step++) this.order[from + step] = vertices[order[step]];
    for (let block = childCount.length - 1; block >= 0; block--) {
      this.starts.push(from + blockStart[block]);
      this.children.push(childCount[block]);
    }
  }

  /** A part lies in breadth-first order, so its last vertex is at a far end. */
  private findSeparator(from: number, to: number): boolean {
    this.separatorCost = Number.POSITIVE_INFINITY;
    this.trySweep(this.order[to - 1], from, to);
    // A root that touches every vertex gives no levels to choose from, but another root may.
    if (this.separatorCost === Number.POSITIVE_INFINITY) this.trySweep(this.queue[to - 1], from, to);
    if (this.separatorCost === Number.POSITIVE_INFINITY) return false;
    // An end of the separator lies to one side, so a sweep from there runs across the first. Two more sweeps saved
    // under a tenth of the arithmetic on meshes of a million edges, and cost more than that.
    if (to - from > THOROUGH_SIZE) this.trySweep(this.separator[0], from, to);
    return true;
  }

  /** Sweeps a part and keeps the level with the fewest vertices for each pair of vertices that it separates. */
  private trySweep(root: number, from: number, to: number): void {
    this.forget(from, to);
    this.startAt(root, from);
    let bestFrom = from;
    let bestTo = from;
    for (let levelFrom = from; this.tail < to; ) {
      const levelTo = this.tail;
      const width = this.queueNextLevel(levelFrom, levelTo);
      const cost = width / ((levelTo - from - width) * (to - levelTo));
      if (cost < this.separatorCost) {
        this.separatorCost = cost;
        bestFrom = levelFrom;
        bestTo = levelTo;
      }
      levelFrom = levelTo;
    }
    if (bestTo > bestFrom) this.keepSeparator(bestFrom, bestTo);
  }

  private startAt(root: number, at: number): void {
    this.level[root] = 0;
    this.queue[at] = root;
    this.tail = at + 1;
  }

  /** Returns how many vertices of the given level touch the next one: only they are needed to separate. */
  private queueNextLevel(levelFrom: number, levelTo: number): number {
    const { level, queue } = this;
    const { start, neighbours } = this.graph;
    const next = level[queue[levelFrom]] + 1;
    let tail = levelTo;
    let width = 0;
    for (let head = levelFrom; head < levelTo; head++) {
      const vertex = queue[head];
      let touchesNext = 0;
      for (let at = start[vertex], end = start[vertex + 1]; at < end; at++) {
        const neighbour = neighbours[at];
        const found = level[neighbour];
        if (found === UNSEEN) {
          level[neighbour] = next;
          queue[tail++] = neighbour;
          touchesNext = 1;
        } else if (found === next) touchesNext = 1;
      }
      width += touchesNext;
    }
    this.tail = tail;
    return width;
  }

  private keepSeparator(levelFrom: number, levelTo: number): void {
    const { level, queue, separator } = this;
    const { start, neighbours } = this.graph;
    let size = 0;
    for (let head = levelFrom; head < levelTo; head++) {
      const vertex = queue[head];
      let at = start[vertex];
      while (at < start[vertex + 1] && level[neighbours[at]] <= level[vertex]) at++;
      if (at < start[vertex + 1]) separator[size++] = vertex;
    }
    this.separatorSize = size;
  }

  /** Moves the separator to the end of its part. Returns the number of parts that the rest falls into. */
  private removeSeparator(from: number, to: number): number {
    const { order, level, separator, separatorSize } = this;
    this.forget(from, to);
    for (let index = 0; index < separatorSize; index++) level[separator[index]] = REMOVED;
    const parts = this.splitIntoParts(from, to);
    for (let index = 0; index < separatorSize; index++) order[to - separatorSize + index] = separator[index];
    return parts;
  }

  /** Sorts the unseen vertices of a range into connected parts, each in breadth-first order, and counts the parts. */
  private splitIntoParts(from: number, to: number): number {
    const { order, level, queue, pending } = this;
    let parts = 0;
    let tail = from;
    for (let step = to - 1; step >= from; step--) {
      if (level[order[step]] !== UNSEEN) continue;
      const partFrom = tail;
      tail = this.flood(order[step], partFrom);
      pending.push(partFrom, tail);
      parts++;
    }
    for (let step = from; step < tail; step++) order[step] = queue[step];
    return parts;
  }

  /** Queues all that can be reached from `root`, starting at `from`. Returns the end of the queue. */
  private flood(root: number, from: number): number {
    this.startAt(root, from);
    for (let levelFrom = from; levelFrom < this.tail; ) {
      const levelTo = this.tail;
      this.queueNextLevel(levelFrom, levelTo);
      levelFrom = levelTo;
    }
    return this.tail;
  }

  private forget(from: number, to: number): void {
    const { order, level } = this;
    for (let step = from; step < to; step++) level[order[step]] = UNSEEN;
  }
}

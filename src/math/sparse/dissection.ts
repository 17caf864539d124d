import { countTo } from "../../base/collections.ts";
import { type Adjacency, inverseOf, subgraph } from "./matrix.ts";
import { patchOrder } from "./patches.ts";
import { SeparatorSearch } from "./separators.ts";

/** An elimination order cut into blocks that form a forest. Each block comes right after its subtrees. */
export interface Dissection {
  /** The vertex that is eliminated at each step. */
  readonly order: Int32Array;
  /** Block b holds the steps from `blockStart[b]` up to `blockStart[b + 1]`. It may be empty. */
  readonly blockStart: Int32Array;
  readonly childCount: Int32Array;
}

/** A part this small is one dense block. */
const LEAF_SIZE = 16;
/** In a part this small, a long separator costs less than new sweeps. */
const SMALL_SIZE = 200;
/** New sweeps for a long separator wait until the part has shrunk by this factor, which bounds their cost. */
const LEAST_SHRINKAGE = 3;
/** A separator's length is its size over the square root of its part's size: 0.6 to 1 in a square. */
const LONG = 1;
/** The front of such a separator costs more than any sweeps. */
const VERY_LONG = 3;

const OUTSIDE = -1;

/**
 * Nested dissection by breadth-first level sets (George & Liu). It looks at the graph alone, so stretching or bending
 * a mesh changes nothing. A few sweeps of the whole graph serve as coordinates, and a part is swept anew only where
 * they give no short separator.
 */
export function dissect(graph: Adjacency): Dissection {
  // Sweeps wait for memory unless neighbours have nearby numbers.
  const vertices = patchOrder(graph);
  const dissection = new Dissector(subgraph(graph, vertices, inverseOf(vertices))).run();
  const { order } = dissection;
  for (let step = 0; step < order.length; step++) order[step] = vertices[order[step]];
  return dissection;
}

class Dissector {
  private readonly graph: Adjacency;
  private readonly order: Int32Array;
  private readonly separator: SeparatorSearch;
  /** For `subgraph`; all `OUTSIDE` between uses. */
  private readonly places: Int32Array;
  /** Pairs of the first and the past-the-end step of parts that are still to be cut. */
  private readonly pending: number[] = [];
  /** The blocks so far. The last part is always cut first, so they turn up in reverse. */
  private readonly starts: number[] = [];
  private readonly children: number[] = [];

  constructor(graph: Adjacency) {
    const size = graph.start.length - 1;
    this.graph = graph;
    this.order = countTo(size);
    this.separator = new SeparatorSearch(graph, this.order);
    this.places = new Int32Array(size).fill(OUTSIDE);
  }

  run(): Dissection {
    const { order, pending, starts, children } = this;
    starts.push(order.length);
    pending.push(0, order.length);
    while (pending.length > 0) {
      const to = pending[pending.length - 1];
      const from = pending[pending.length - 2];
      pending.pop();
      pending.pop();
      this.cut(from, to);
    }
    return { order, blockStart: new Int32Array(starts).reverse(), childCount: new Int32Array(children).reverse() };
  }

  private cut(from: number, to: number): void {
    const { separator } = this;
    const isCut = to - from > LEAF_SIZE && separator.find(from, to);
    if (this.needsOwnSweeps(to - from, isCut ? separator.size : to - from)) this.dissectAfresh(from, to);
    else if (!isCut) this.addBlock(from, 0);
    else {
      separator.partition(from, to);
      this.addBlock(to - separator.size, 2);
      this.pending.push(from, from + separator.below, from + separator.below, to - separator.size);
    }
  }

  private needsOwnSweeps(partSize: number, separatorSize: number): boolean {
    const graphSize = this.order.length;
    if (partSize <= LEAF_SIZE || partSize === graphSize) return false;
    const length = separatorSize / Math.sqrt(partSize);
    return length > VERY_LONG || (length > LONG && partSize > SMALL_SIZE && LEAST_SHRINKAGE * partSize < graphSize);
  }

  private addBlock(start: number, childCount: number): void {
    this.starts.push(start);
    this.children.push(childCount);
  }

  private dissectAfresh(from: number, to: number): void {
    const { places } = this;
    const vertices = this.order.slice(from, to);
    for (let index = 0; index < vertices.length; index++) places[vertices[index]] = index;
    const { order, blockStart, childCount } = dissect(subgraph(this.graph, vertices, places));
    for (let step = 0; step < order.length; step++) {
      this.order[from + step] = vertices[order[step]];
      places[vertices[step]] = OUTSIDE;
    }
    for (let block = childCount.length - 1; block >= 0; block--)
      this.addBlock(from + blockStart[block], childCount[block]);
  }
}

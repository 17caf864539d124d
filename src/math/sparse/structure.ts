import type { Dissection } from "./dissection.ts";
import { type Adjacency, inverseOf } from "./matrix.ts";
import { panelSize, triangleSize, wholeStrips } from "./strips.ts";

/** Where a Cholesky factor has entries. Each block's columns are dense in its own rows and in those of its border. */
export interface Structure extends Dissection, Sizes {
  /** The inverse of `order`. */
  readonly stepOf: Int32Array;
  /** The later steps that block b reaches, ascending: `border[borderStart[b]]` up to `border[borderStart[b + 1]]`. */
  readonly borderStart: Int32Array;
  readonly border: Int32Array;
}

/** All count the zeros that fill up strips. */
interface Sizes {
  /** The number of entries in the factor. */
  readonly entries: number;
  /** About how many multiplications it takes to compute them. */
  readonly products: number;
  /** The most rows that a block and its border have together. */
  readonly largestFront: number;
  /** The most entries of the factor that belong to one block. */
  readonly largestPanel: number;
  /** The most entries of update matrices that wait for their parents at one time. */
  readonly largestStack: number;
}

/** Step s has `blocks[rowStart[s]]` up to `blocks[rowStart[s + 1]]`. */
interface RowPatterns {
  readonly rowStart: Int32Array;
  readonly blocks: Int32Array;
}

export function findStructure(graph: Adjacency, dissection: Dissection): Structure {
  const { order, childCount } = dissection;
  const stepOf = inverseOf(order);
  const { borderStart, border } = transpose(findRowPatterns(graph, dissection, stepOf), childCount.length);
  return { ...dissection, stepOf, borderStart, border, ...measure(dissection, borderStart) };
}

/** By step, the blocks whose border it is in: those on the ways up the forest from its earlier neighbours to itself. */
function findRowPatterns({ start, neighbours }: Adjacency, dissection: Dissection, stepOf: Int32Array): RowPatterns {
  const { order, childCount } = dissection;
  const parentOf = findParents(childCount);
  const blockOf = findBlocks(dissection);
  const reachedBy = new Int32Array(childCount.length).fill(-1);
  const rowStart = new Int32Array(order.length + 1);
  let blocks = new Int32Array(4 * order.length + childCount.length);
  let tail = 0;
  for (let step = 0; step < order.length; step++) {
    if (tail + childCount.length > blocks.length) blocks = doubled(blocks);
    reachedBy[blockOf[step]] = step;
    for (let at = start[order[step]], end = start[order[step] + 1]; at < end; at++) {
      const other = stepOf[neighbours[at]];
      if (other > step) continue;
      for (let block = blockOf[other]; reachedBy[block] !== step; block = parentOf[block]) {
        reachedBy[block] = step;
        blocks[tail++] = block;
      }
    }
    rowStart[step + 1] = tail;
  }
  return { rowStart, blocks };
}

function doubled(values: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(2 * values.length);
  larger.set(values);
  return larger;
}

function findParents(childCount: Int32Array): Int32Array {
  const parentOf = new Int32Array(childCount.length);
  const waiting = new Int32Array(childCount.length);
  for (let block = 0, waitingCount = 0; block < childCount.length; block++) {
    for (let left = childCount[block]; left > 0; left--) parentOf[waiting[--waitingCount]] = block;
    waiting[waitingCount++] = block;
  }
  return parentOf;
}

function findBlocks({ order, blockStart }: Dissection): Int32Array {
  const blockOf = new Int32Array(order.length);
  for (let step = 0, block = 0; step < order.length; step++) {
    while (step >= blockStart[block + 1]) block++;
    blockOf[step] = block;
  }
  return blockOf;
}

/** Takes the steps in order, so that each border comes out ascending without a sort. */
function transpose({ rowStart, blocks }: RowPatterns, blockCount: number): Pick<Structure, "borderStart" | "border"> {
  const steps = rowStart.length - 1;
  const border = new Int32Array(rowStart[steps]);
  const borderStart = new Int32Array(blockCount + 1);
  for (let at = 0; at < border.length; at++) borderStart[blocks[at] + 1]++;
  for (let block = 0; block < blockCount; block++) borderStart[block + 1] += borderStart[block];
  const cursor = borderStart.slice();
  for (let step = 0; step < steps; step++) {
    for (let at = rowStart[step]; at < rowStart[step + 1]; at++) border[cursor[blocks[at]]++] = step;
  }
  return { borderStart, border };
}

function measure({ blockStart, childCount }: Dissection, borderStart: Int32Array): Sizes {
  const sizes = { entries: 0, products: 0, largestFront: 0, largestPanel: 0, largestStack: 0 };
  /** The height of the stack with each number of updates on it. */
  const heights = new Float64Array(childCount.length + 1);
  for (let block = 0, updates = 0; block < childCount.length; block++) {
    const pivots = blockStart[block + 1] - blockStart[block];
    const borderRows = borderStart[block + 1] - borderStart[block];
    updates += 1 - childCount[block];
    heights[updates] = heights[updates - 1] + triangleSize(borderRows);
    sizes.entries += panelSize(pivots, borderRows);
    sizes.products += ((pivots + borderRows) ** 3 - borderRows ** 3) / 6;
    sizes.largestFront = Math.max(sizes.largestFront, wholeStrips(pivots) + wholeStrips(borderRows));
    sizes.largestPanel = Math.max(sizes.largestPanel, panelSize(pivots, borderRows));
    sizes.largestStack = Math.max(sizes.largestStack, heights[updates]);
  }
  return sizes;
}

import type { Dissection } from "./dissection.ts";
import type { Graph } from "./matrix.ts";

/** Where a Cholesky factor has entries. Each block's columns are dense in its own rows and in those of its border. */
export interface Structure extends Dissection {
  /** The inverse of `order`. */
  readonly stepOf: Int32Array;
  /** The later steps that block b reaches, ascending: `border[borderStart[b]]` up to `border[borderStart[b + 1]]`. */
  readonly borderStart: Int32Array;
  readonly border: Int32Array;
  /** The number of entries in the factor. */
  readonly entries: number;
  /** The most rows that a block and its border have together. */
  readonly largestFront: number;
  /** The most entries of update matrices that wait for their parents at one time. */
  readonly largestStack: number;
}

/** The number of entries on and below the diagonal of a square matrix. */
export function triangleSize(rows: number): number {
  return (rows * (rows + 1)) / 2;
}

/** A block's border is what its own vertices touch, and its children's borders, less all that is eliminated by then. */
export function findStructure({ start, neighbours }: Graph, dissection: Dissection): Structure {
  const { order, blockStart, childCount } = dissection;
  const stepOf = new Int32Array(order.length);
  for (let step = 0; step < order.length; step++) stepOf[order[step]] = step;
  const borderStart = new Int32Array(childCount.length + 1);
  const listedBy = new Int32Array(order.length).fill(-1);
  const waiting = new Int32Array(childCount.length);
  let border = new Int32Array(4 * order.length);
  let waitingCount = 0;
  let entries = 0;
  let stack = 0;
  let largestFront = 0;
  let largestStack = 0;

  for (let block = 0; block < childCount.length; block++) {
    const firstLater = blockStart[block + 1];
    let tail = borderStart[block];
    if (tail + order.length > border.length) {
      const larger = new Int32Array(2 * border.length);
      larger.set(border);
      border = larger;
    }
    for (let step = blockStart[block]; step < firstLater; step++) {
      for (let at = start[order[step]]; at < start[order[step] + 1]; at++) {
        const reached = stepOf[neighbours[at]];
        if (reached < firstLater || listedBy[reached] === block) continue;
        listedBy[reached] = block;
        border[tail++] = reached;
      }
    }
    for (let left = childCount[block]; left > 0; left--) {
      const child = waiting[--waitingCount];
      stack -= triangleSize(borderStart[child + 1] - borderStart[child]);
      for (let at = borderStart[child]; at < borderStart[child + 1]; at++) {
        const reached = border[at];
        if (reached < firstLater || listedBy[reached] === block) continue;
        listedBy[reached] = block;
        border[tail++] = reached;
      }
    }
    border.subarray(borderStart[block], tail).sort();
    borderStart[block + 1] = tail;
    waiting[waitingCount++] = block;

    const pivots = firstLater - blockStart[block];
    const borderSize = tail - borderStart[block];
    entries += triangleSize(pivots) + pivots * borderSize;
    stack += triangleSize(borderSize);
    largestFront = Math.max(largestFront, pivots + borderSize);
    largestStack = Math.max(largestStack, stack);
  }
  return { ...dissection, stepOf, borderStart, border, entries, largestFront, largestStack };
}

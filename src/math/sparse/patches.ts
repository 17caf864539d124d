import type { Adjacency } from "./matrix.ts";

/** From 64 to 4,096, the time of an ordering hardly changes. */
const PATCH_SIZE = 1024;

/**
 * The vertices in small, round patches, which themselves spread breadth-first. In this numbering, a sweep in any
 * direction finds most neighbours in the cache. Plain breadth-first order helps only sweeps in its own direction.
 */
export function patchOrder({ start, neighbours }: Adjacency): Int32Array {
  const order = new Int32Array(start.length - 1);
  const isListed = new Uint8Array(order.length);
  /** The vertices at which patches stopped growing. */
  const frontier: number[] = [];
  let listed = 0;

  function addPatch(seed: number): void {
    const limit = listed + PATCH_SIZE;
    let head = listed;
    let tail = listed;
    order[tail++] = seed;
    isListed[seed] = 1;
    for (; head < tail && tail < limit; head++) {
      for (let at = start[order[head]], end = start[order[head] + 1]; at < end; at++) {
        const neighbour = neighbours[at];
        if (isListed[neighbour]) continue;
        isListed[neighbour] = 1;
        order[tail++] = neighbour;
      }
    }
    for (; head < tail; head++) frontier.push(order[head]);
    listed = tail;
  }

  for (let seed = 0, next = 0; seed < order.length; seed++) {
    if (!isListed[seed]) addPatch(seed);
    for (; next < frontier.length; next++) {
      for (let at = start[frontier[next]]; at < start[frontier[next] + 1]; at++) {
        if (!isListed[neighbours[at]]) addPatch(neighbours[at]);
      }
    }
  }
  return order;
}

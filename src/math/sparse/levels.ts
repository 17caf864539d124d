import type { Adjacency } from "./matrix.ts";

/** Four far-apart roots surround most of a plane graph, so that their levels cross. `SeparatorSearch` relies on four. */
export const SWEEPS = 4;

const UNSEEN = -1;

/**
 * For every vertex, its rank in each of the breadth-first sweeps: twice its level, plus 1 if it touches the next
 * level. No edge passes over an odd rank, so the vertices that have it separate the graph and any part of it.
 * The graph is numbered in `patchOrder`, so its last vertex lies near a far end.
 */
export function rankByLevels(graph: Adjacency): Int32Array {
  const size = graph.start.length - 1;
  const queue = new Int32Array(size);
  const ranks = new Int32Array(size);
  const allRanks = new Int32Array(SWEEPS * size);
  const nearest = new Int32Array(size).fill(2 * size);
  // Each root is the vertex farthest from the earlier ones.
  for (let sweep = 0, root = size - 1; sweep < SWEEPS; sweep++) {
    rankFrom(root, graph, ranks, queue);
    interleave(ranks, sweep, allRanks);
    root = lowerAndFindLargest(nearest, ranks);
  }
  return allRanks;
}

function interleave(ranks: Int32Array, sweep: number, allRanks: Int32Array): void {
  for (let vertex = 0; vertex < ranks.length; vertex++) allRanks[SWEEPS * vertex + sweep] = ranks[vertex];
}

function lowerAndFindLargest(nearest: Int32Array, ranks: Int32Array): number {
  let largest = 0;
  for (let vertex = 0, distance = 0; vertex < ranks.length; vertex++) {
    const lowered = Math.min(nearest[vertex], ranks[vertex]);
    nearest[vertex] = lowered;
    if (lowered <= distance) continue;
    distance = lowered;
    largest = vertex;
  }
  return largest;
}

/** What the root does not reach is swept afterwards, on higher levels. */
function rankFrom(root: number, graph: Adjacency, ranks: Int32Array, queue: Int32Array): void {
  ranks.fill(UNSEEN);
  let head = 0;
  let tail = 0;
  for (let rank = 0, unseen = 0; head < queue.length; rank += 2) {
    if (head === tail) {
      while (ranks[unseen] !== UNSEEN) unseen++;
      queue[tail++] = head === 0 ? root : unseen;
      ranks[queue[head]] = rank;
    }
    const levelEnd = tail;
    tail = queueNextLevel(graph, ranks, queue, head, levelEnd);
    head = levelEnd;
  }
}

/** Returns the new end of the queue. */
function queueNextLevel(graph: Adjacency, ranks: Int32Array, queue: Int32Array, from: number, to: number): number {
  const { start, neighbours } = graph;
  const rank = ranks[queue[from]];
  const next = rank + 2;
  let tail = to;
  for (let head = from; head < to; head++) {
    const vertex = queue[head];
    let touchesNext = 0;
    for (let at = start[vertex], end = start[vertex + 1]; at < end; at++) {
      const neighbour = neighbours[at];
      const found = ranks[neighbour];
      if (found === UNSEEN) {
        ranks[neighbour] = next;
        queue[tail++] = neighbour;
        touchesNext = 1;
      } else if (found === next) touchesNext = 1;
    }
    ranks[vertex] = rank + touchesNext;
  }
  return tail;
}

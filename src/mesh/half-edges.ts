import { markUsed } from "../base/collections.ts";

// Half-edge 3t + i starts at corner i of triangle t and ends at the next corner, so `triangles[h]` is its origin.
// The edge opposite corner h is `nextHalfEdge(h)`.

/** No half-edge, vertex or triangle: the twin of a boundary half-edge. */
export const NONE = -1;

export function nextHalfEdge(halfEdge: number): number {
  return halfEdge % 3 === 2 ? halfEdge - 2 : halfEdge + 1;
}

export function previousHalfEdge(halfEdge: number): number {
  return halfEdge % 3 === 0 ? halfEdge + 2 : halfEdge - 1;
}

export function triangleOf(halfEdge: number): number {
  return (halfEdge / 3) | 0;
}

/** The origin and the end of each of some half-edges. */
export function edgeEnds(triangles: Int32Array, halfEdges: ArrayLike<number>): Int32Array {
  const ends = new Int32Array(2 * halfEdges.length);
  for (let edge = 0; edge < halfEdges.length; edge++) {
    ends[2 * edge] = triangles[halfEdges[edge]];
    ends[2 * edge + 1] = triangles[nextHalfEdge(halfEdges[edge])];
  }
  return ends;
}

/** Up to this many half-edges in a list are sorted by insertion. */
const SHORT_LIST = 24;

/**
 * Finds half-edges by their two ends. Each is listed at its lower vertex, under a key that is twice its higher vertex,
 * plus one if it runs downwards. The lists are sorted, so twins stand side by side, and no search has to jump about in
 * memory however the vertices are numbered.
 */
export class HalfEdgeIndex {
  /** The list of vertex v runs from `start[v]` up to `start[v + 1]` in `entries`. */
  private readonly start: Int32Array;
  /** Pairs of a key and a half-edge. */
  private readonly entries: Int32Array;
  private readonly halfEdges: number;

  /** With `among`, only the half-edges between those vertices can be found, which is far cheaper if they are few. */
  constructor(triangles: Int32Array, vertices: number, among?: Int32Array) {
    const isKnown = among === undefined ? new Uint8Array(vertices).fill(1) : markUsed(among, vertices);
    this.halfEdges = triangles.length;
    this.start = runningSums(listLengths(triangles, isKnown));
    this.entries = new Int32Array(this.start[vertices]);
    this.fillLists(triangles, isKnown);
    this.sortLists();
  }

  /** The lowest half-edge that runs from one vertex to the other, or `NONE`. */
  find(from: number, to: number): number {
    const { start, entries } = this;
    const key = keyOf(from, to);
    const end = start[Math.min(from, to) + 1];
    let low = start[Math.min(from, to)];
    for (let high = end; low < high; ) {
      const middle = ((low + high) >> 2) << 1;
      if (entries[middle] < key) low = middle + 2;
      else high = middle;
    }
    return low < end && entries[low] === key ? entries[low + 1] : NONE;
  }

  /** A half-edge between two vertices, in either direction, or `NONE`. */
  findEdge(first: number, second: number): number {
    const forward = this.find(first, second);
    return forward === NONE ? this.find(second, first) : forward;
  }

  /** For each half-edge, the one that runs the other way, or `NONE` on the boundary. None may be a repeat. */
  twins(): Int32Array {
    const { start, entries } = this;
    const twins = new Int32Array(this.halfEdges).fill(NONE);
    for (let vertex = 0; vertex < start.length - 1; vertex++) {
      for (let at = start[vertex], last = start[vertex + 1] - 2; at < last; at += 2) {
        if ((entries[at] ^ entries[at + 2]) !== 1) continue;
        twins[entries[at + 1]] = entries[at + 3];
        twins[entries[at + 3]] = entries[at + 1];
        at += 2;
      }
    }
    return twins;
  }

  /** The half-edges without a twin, in rising order. None may be a repeat. */
  boundary(): number[] {
    const { start, entries } = this;
    const boundary: number[] = [];
    for (let vertex = 0; vertex < start.length - 1; vertex++) {
      for (let at = start[vertex], end = start[vertex + 1]; at < end; at += 2) {
        if (at + 2 < end && (entries[at] ^ entries[at + 2]) === 1) at += 2;
        else boundary.push(entries[at + 1]);
      }
    }
    return Array.from(Int32Array.from(boundary).sort());
  }

  /** The lowest half-edge that has the same origin and end as a lower one, or `NONE`. A sound mesh has none. */
  firstRepeat(): number {
    const { start, entries } = this;
    let first = NONE;
    for (let vertex = 0; vertex < start.length - 1; vertex++) {
      for (let at = start[vertex] + 2, end = start[vertex + 1]; at < end; at += 2) {
        if (entries[at] === entries[at - 2] && (first === NONE || entries[at + 1] < first)) first = entries[at + 1];
      }
    }
    return first;
  }

  /** A counting sort. It runs backwards, and so moves each entry of `start` from the end of its list to the start. */
  private fillLists(triangles: Int32Array, isKnown: Uint8Array): void {
    for (let first = triangles.length - 3; first >= 0; first -= 3) {
      const a = triangles[first];
      const b = triangles[first + 1];
      const c = triangles[first + 2];
      if ((isKnown[c] & isKnown[a]) === 1) this.prepend(c, a, first + 2);
      if ((isKnown[b] & isKnown[c]) === 1) this.prepend(b, c, first + 1);
      if ((isKnown[a] & isKnown[b]) === 1) this.prepend(a, b, first);
    }
  }

  private prepend(from: number, to: number, halfEdge: number): void {
    const vertex = lowerOf(from, to);
    const at = this.start[vertex] - 2;
    this.start[vertex] = at;
    this.entries[at] = keyOf(from, to);
    this.entries[at + 1] = halfEdge;
  }

  /** By key, and then by half-edge. */
  private sortLists(): void {
    const { start, entries } = this;
    for (let vertex = 0; vertex < start.length - 1; vertex++) {
      const first = start[vertex];
      const end = start[vertex + 1];
      if (end - first <= 2) continue;
      if (end - first <= 2 * SHORT_LIST) sortShortList(entries, first, end);
      else sortLongList(entries.subarray(first, end), this.halfEdges);
    }
  }
}

// These two go by the sign bit of the difference: a branch would be mispredicted half of the time.

function lowerOf(from: number, to: number): number {
  return to + ((from - to) & ((from - to) >> 31));
}

function keyOf(from: number, to: number): number {
  return 2 * (from + to - lowerOf(from, to)) + ((to - from) >>> 31);
}

/** The numbers that the list of each vertex takes, and a last entry of 0. */
function listLengths(triangles: Int32Array, isKnown: Uint8Array): Int32Array {
  const lengths = new Int32Array(isKnown.length + 1);
  for (let first = 0; first < triangles.length; first += 3) {
    const a = triangles[first];
    const b = triangles[first + 1];
    const c = triangles[first + 2];
    if ((isKnown[a] & isKnown[b]) === 1) lengths[lowerOf(a, b)] += 2;
    if ((isKnown[b] & isKnown[c]) === 1) lengths[lowerOf(b, c)] += 2;
    if ((isKnown[c] & isKnown[a]) === 1) lengths[lowerOf(c, a)] += 2;
  }
  return lengths;
}

function runningSums(values: Int32Array): Int32Array {
  for (let index = 1; index < values.length; index++) values[index] += values[index - 1];
  return values;
}

function sortShortList(entries: Int32Array, first: number, end: number): void {
  for (let next = first + 2; next < end; next += 2) {
    const key = entries[next];
    const halfEdge = entries[next + 1];
    let at = next;
    for (; at > first && entries[at - 2] > key; at -= 2) {
      entries[at] = entries[at - 2];
      entries[at + 1] = entries[at - 1];
    }
    entries[at] = key;
    entries[at + 1] = halfEdge;
  }
}

function sortLongList(list: Int32Array, halfEdges: number): void {
  const pairs = new Float64Array(list.length / 2);
  for (let pair = 0; pair < pairs.length; pair++) pairs[pair] = list[2 * pair] * halfEdges + list[2 * pair + 1];
  pairs.sort();
  for (let pair = 0; pair < pairs.length; pair++) {
    list[2 * pair + 1] = pairs[pair] % halfEdges;
    list[2 * pair] = (pairs[pair] - list[2 * pair + 1]) / halfEdges;
  }
}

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

/** Up to this many half-edges at a vertex are searched one by one. More are sorted. */
const SHORT_LIST = 16;

/** Finds half-edges by their two ends. */
export class HalfEdgeIndex {
  /** The half-edges that leave vertex v are `leaving[start[v]]` up to `leaving[start[v + 1]]`, and end at `ends`. */
  private readonly start: Int32Array;
  private readonly leaving: Int32Array;
  private readonly ends: Int32Array;
  private readonly halfEdges: number;

  /** With `among`, only the half-edges that leave those vertices are known, which is far cheaper if they are few. */
  constructor(triangles: Int32Array, vertices: number, among?: Int32Array) {
    const isKnown = new Uint8Array(vertices).fill(among === undefined ? 1 : 0);
    for (const vertex of among ?? []) isKnown[vertex] = 1;
    this.halfEdges = triangles.length;
    this.start = runningSums(countCorners(triangles, isKnown));
    this.leaving = new Int32Array(this.start[vertices]);
    this.ends = new Int32Array(this.start[vertices]);
    this.fillLists(triangles, isKnown);
    this.sortLongLists();
  }

  /** The lowest half-edge that runs from one vertex to the other, or `NONE`. */
  find(from: number, to: number): number {
    const { ends } = this;
    let low = this.start[from];
    let high = this.start[from + 1];
    while (high - low > SHORT_LIST) {
      const middle = (low + high) >> 1;
      if (ends[middle] < to) low = middle + 1;
      else high = middle + 1;
    }
    for (let slot = low; slot < high; slot++) if (ends[slot] === to) return this.leaving[slot];
    return NONE;
  }

  /** A half-edge between two vertices, in either direction, or `NONE`. */
  findEdge(first: number, second: number): number {
    const forward = this.find(first, second);
    return forward === NONE ? this.find(second, first) : forward;
  }

  /** For each half-edge, the one that runs the other way, or `NONE` on the boundary. None may be a repeat. */
  twins(): Int32Array {
    const { start, leaving, ends } = this;
    const twins = new Int32Array(this.halfEdges).fill(NONE);
    for (let from = 0; from < start.length - 1; from++) {
      for (let slot = start[from], end = start[from + 1]; slot < end; slot++) {
        if (ends[slot] > from) continue;
        const twin = this.find(ends[slot], from);
        twins[leaving[slot]] = twin;
        if (twin !== NONE) twins[twin] = leaving[slot];
      }
    }
    return twins;
  }

  /** The lowest half-edge that has the same origin and end as a lower one, or `NONE`. A sound mesh has none. */
  firstRepeat(): number {
    const { start, leaving, ends } = this;
    const reachedFrom = new Int32Array(start.length).fill(NONE);
    let first = NONE;
    for (let from = 0; from < start.length - 1; from++) {
      for (let slot = start[from], end = start[from + 1]; slot < end; slot++) {
        if (reachedFrom[ends[slot]] === from && (first === NONE || leaving[slot] < first)) first = leaving[slot];
        reachedFrom[ends[slot]] = from;
      }
    }
    return first;
  }

  /** A counting sort. It runs backwards, and so moves each entry of `start` from the end of its list to the start. */
  private fillLists(triangles: Int32Array, isKnown: Uint8Array): void {
    const { start, leaving, ends } = this;
    for (let first = triangles.length - 3; first >= 0; first -= 3) {
      let to = triangles[first];
      for (let halfEdge = first + 2; halfEdge >= first; halfEdge--) {
        const from = triangles[halfEdge];
        if (isKnown[from] === 1) {
          const slot = --start[from];
          leaving[slot] = halfEdge;
          ends[slot] = to;
        }
        to = from;
      }
    }
  }

  private sortLongLists(): void {
    const { start } = this;
    for (let vertex = 0; vertex < start.length - 1; vertex++) {
      if (start[vertex + 1] - start[vertex] > SHORT_LIST) this.sortList(start[vertex], start[vertex + 1]);
    }
  }

  /** By end, and then by half-edge. */
  private sortList(first: number, end: number): void {
    const { leaving, ends, halfEdges } = this;
    const keys = new Float64Array(end - first);
    for (let slot = first; slot < end; slot++) keys[slot - first] = ends[slot] * halfEdges + leaving[slot];
    keys.sort();
    for (let slot = first; slot < end; slot++) {
      leaving[slot] = keys[slot - first] % halfEdges;
      ends[slot] = (keys[slot - first] - leaving[slot]) / halfEdges;
    }
  }
}

/** The number of corners at each known vertex, and a last entry of 0. */
function countCorners(triangles: Int32Array, isKnown: Uint8Array): Int32Array {
  const counts = new Int32Array(isKnown.length + 1);
  for (let corner = 0; corner < triangles.length; corner++) counts[triangles[corner]] += isKnown[triangles[corner]];
  return counts;
}

function runningSums(values: Int32Array): Int32Array {
  for (let index = 1; index < values.length; index++) values[index] += values[index - 1];
  return values;
}

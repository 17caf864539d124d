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

/** Finds half-edges by their two ends. */
export class HalfEdgeIndex {
  private readonly triangles: Int32Array;
  /** The half-edges that leave vertex v are `leaving[start[v]]` up to `leaving[start[v + 1]]`, sorted by their end. */
  private readonly start: Int32Array;
  private readonly leaving: Int32Array;
  private readonly ends: Int32Array;

  constructor(triangles: Int32Array, vertices: number) {
    const destination = new Int32Array(triangles.length);
    const start = new Int32Array(vertices + 1);
    for (let halfEdge = 0; halfEdge < triangles.length; halfEdge++) {
      destination[halfEdge] = triangles[nextHalfEdge(halfEdge)];
      start[triangles[halfEdge] + 1]++;
    }
    for (let vertex = 0; vertex < vertices; vertex++) start[vertex + 1] += start[vertex];
    this.triangles = triangles;
    this.start = start;
    this.leaving = new Int32Array(triangles.length);
    this.ends = new Int32Array(triangles.length);

    // Two counting sorts, by end and then by origin. As many half-edges end at a vertex as leave it.
    const byEnd = new Int32Array(triangles.length);
    const cursor = start.slice();
    for (let halfEdge = 0; halfEdge < triangles.length; halfEdge++) byEnd[cursor[destination[halfEdge]]++] = halfEdge;
    cursor.set(start);
    for (let rank = 0; rank < byEnd.length; rank++) {
      const halfEdge = byEnd[rank];
      const slot = cursor[triangles[halfEdge]]++;
      this.leaving[slot] = halfEdge;
      this.ends[slot] = destination[halfEdge];
    }
  }

  /** The lowest half-edge that runs from one vertex to the other, or `NONE`. */
  find(from: number, to: number): number {
    let low = this.start[from];
    const end = this.start[from + 1];
    let high = end;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.ends[middle] < to) low = middle + 1;
      else high = middle;
    }
    return low < end && this.ends[low] === to ? this.leaving[low] : NONE;
  }

  /** A half-edge between two vertices, in either direction, or `NONE`. */
  findEdge(first: number, second: number): number {
    const forward = this.find(first, second);
    return forward === NONE ? this.find(second, first) : forward;
  }

  /** For each half-edge, the one that runs the other way, or `NONE` on the boundary. */
  twins(): Int32Array {
    const { triangles } = this;
    const twins = new Int32Array(triangles.length);
    for (let halfEdge = 0; halfEdge < triangles.length; halfEdge++) {
      twins[halfEdge] = this.find(triangles[nextHalfEdge(halfEdge)], triangles[halfEdge]);
    }
    return twins;
  }
}

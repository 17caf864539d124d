// Vertices are followed from mesh to mesh by their places, which outlast every renumbering.

import { indicesWhere, selectRows } from "../base/collections.ts";
import { NONE } from "./half-edges.ts";
import { type AnyMesh, cellsOf, dimensionOf, vertexCount } from "./mesh.ts";

/** The coordinates of the vertices that moved, before and after, interleaved as in a mesh. */
export interface Moves {
  readonly from: ArrayLike<number>;
  readonly to: ArrayLike<number>;
}

const NO_MOVES: Moves = { from: [], to: [] };
const value = new Float64Array(1);
const words = new Int32Array(value.buffer);

/** Finds the points of a list that are at exactly some place. */
class PlaceIndex {
  /** For each point, another at the same place, or `NONE`. */
  readonly next: Int32Array;
  private readonly coords: ArrayLike<number>;
  private readonly dimension: number;
  private readonly slots: Int32Array;

  constructor(coords: ArrayLike<number>, dimension: number) {
    this.coords = coords;
    this.dimension = dimension;
    this.next = new Int32Array(coords.length / dimension);
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * this.next.length + 1))).fill(NONE);
    for (let point = this.next.length - 1; point >= 0; point--) {
      const slot = this.slotOf(coords, point);
      this.next[point] = this.slots[slot];
      this.slots[slot] = point;
    }
  }

  /** The first point at the place of a point of another list, or `NONE`. */
  find(others: ArrayLike<number>, point: number): number {
    return this.slots[this.slotOf(others, point)];
  }

  private slotOf(others: ArrayLike<number>, point: number): number {
    const { coords, dimension, slots } = this;
    let hash = 0;
    for (let axis = 0; axis < dimension; axis++) {
      // Adding zero gives both zeros the same bits.
      value[0] = others[dimension * point + axis] + 0;
      for (let word = 0; word < 2; word++) {
        hash = Math.imul(hash ^ words[word], 0x9e3779b1);
        hash ^= hash >>> 15;
      }
    }
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      if (slots[slot] === NONE) return slot;
      let axis = 0;
      while (axis < dimension && coords[dimension * slots[slot] + axis] === others[dimension * point + axis]) axis++;
      if (axis === dimension) return slot;
    }
  }
}

/** The moves of vertices that began as the `sources` of `before`, and are now the `vertices` of `coords`. */
export function movesOf(before: AnyMesh, sources: number[], coords: Float64Array, vertices: number[]): Moves {
  const dimension = dimensionOf(before);
  return { from: selectRows(before.coords, dimension, sources), to: selectRows(coords, dimension, vertices) };
}

/** The unit normal of a side, given from one of its vertices by one edge or two, times its angle there if it has one. */
function weightedNormal([u, v]: Float64Array[]): number[] {
  if (v === undefined) return [-u[1] / Math.hypot(...u), u[0] / Math.hypot(...u)];
  const cross = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
  const sine = Math.hypot(...cross);
  return cross.map((part: number): number => (part * Math.atan2(sine, dot(u, v))) / sine);
}

function dot(first: ArrayLike<number>, second: ArrayLike<number>): number {
  let sum = 0;
  for (let axis = 0; axis < first.length; axis++) sum += first[axis] * second[axis];
  return sum;
}

/**
 * For some vertices, the sum of the inward normals of their cells' sides. Those of inner sides cancel, so it points into
 * the domain however the cells lie, and tells the sides of a crack apart.
 */
function inwardDirections(mesh: AnyMesh, isWanted: (vertex: number) => boolean): Float64Array {
  const { coords } = mesh;
  const [cells, dimension] = [cellsOf(mesh), dimensionOf(mesh)];
  const directions = new Float64Array(coords.length);
  const corners = dimension + 1;
  cells.forEach((vertex: number, corner: number): void => {
    if (!isWanted(vertex)) return;
    const first = corner - (corner % corners);
    const edges = Array.from({ length: dimension }, (_: unknown, step: number): Float64Array => {
      const end = selectRows(coords, dimension, [cells[first + ((corner + step + 1) % corners)]]);
      return end.map((part: number, axis: number): number => part - coords[dimension * vertex + axis]);
    });
    edges.forEach((inward: Float64Array, edge: number): void => {
      const normal = weightedNormal(edges.toSpliced(edge, 1));
      const sign = Math.sign(dot(normal, inward));
      for (let axis = 0; axis < dimension; axis++) directions[dimension * vertex + axis] += sign * normal[axis] || 0;
    });
  });
  return directions;
}

/** Where several new vertices share a place, gives each old one that on its own side. */
function chooseSides(before: AnyMesh, after: AnyMesh, { next }: PlaceIndex, map: Int32Array): void {
  const isShared = (vertex: number): boolean => map[vertex] !== NONE && next[map[vertex]] !== NONE;
  const shared = indicesWhere(map.length, isShared);
  if (shared.length === 0) return;
  const dimension = dimensionOf(before);
  const later = new Set(next);
  const olds = inwardDirections(before, isShared);
  const news = inwardDirections(after, (vertex: number): boolean => next[vertex] !== NONE || later.has(vertex));
  for (const vertex of shared) {
    const agreement = (other: number): number => {
      const direction = selectRows(news, dimension, [other]);
      return dot(direction, selectRows(olds, dimension, [vertex])) / Math.hypot(...direction);
    };
    for (let other = next[map[vertex]]; other !== NONE; other = next[other]) {
      if (agreement(other) > agreement(map[vertex])) map[vertex] = other;
    }
  }
}

/** For each vertex of `before`, its index in `after`: where `moves` took it, or else at its own place; or `NONE`. */
export function mapVertices(before: AnyMesh, after: AnyMesh, moves: Moves = NO_MOVES): Int32Array {
  const dimension = dimensionOf(before);
  const [news, origins, targets] = [after.coords, moves.from, moves.to].map(
    (coords: ArrayLike<number>): PlaceIndex => new PlaceIndex(coords, dimension),
  );
  const map = new Int32Array(vertexCount(before));
  for (let vertex = 0; vertex < map.length; vertex++) {
    const move = origins.find(before.coords, vertex);
    if (move !== NONE) map[vertex] = news.find(moves.to, move);
    // A vertex whose place another has taken is gone.
    else map[vertex] = targets.find(before.coords, vertex) === NONE ? news.find(before.coords, vertex) : NONE;
  }
  chooseSides(before, after, news, map);
  return map;
}

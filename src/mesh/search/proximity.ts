import Flatbush from "flatbush";
import { NONE } from "../half-edges.ts";

/** A prime above any count, so that its multiples run through all remainders. */
const SHUFFLE_PRIME = 2654435761;
/** Vertices are sorted by this sum of x, y and z: no row of points that people draw lies across that direction. */
const SLANT = [1, Math.PI / 5, Math.E / 8];

/** Finds segments by their bounding boxes. */
export class SegmentIndex {
  private readonly coords: Float64Array;
  private readonly ends: ArrayLike<number>;
  private readonly boxes: Flatbush;
  /** The segment of each box. In the order of a path, Flatbush's quicksort can take quadratic time. */
  private readonly shuffled: Int32Array;

  /** `ends` has two vertices a segment, and at least one segment. */
  constructor(coords: Float64Array, ends: ArrayLike<number>) {
    const count = ends.length / 2;
    this.coords = coords;
    this.ends = ends;
    this.boxes = new Flatbush(count, 8);
    this.shuffled = new Int32Array(count);
    for (let box = 0, segment = 0; box < count; box++, segment = (segment + SHUFFLE_PRIME) % count) {
      this.shuffled[box] = segment;
      this.boxes.add(this.low(segment, 0), this.low(segment, 1), this.high(segment, 0), this.high(segment, 1));
    }
    this.boxes.finish();
  }

  /** The segments whose boxes meet this one. */
  search(left: number, bottom: number, right: number, top: number): number[] {
    const found = this.boxes.search(left, bottom, right, top);
    for (let entry = 0; entry < found.length; entry++) found[entry] = this.shuffled[found[entry]];
    return found;
  }

  /** The segments whose boxes come within reach of that of `segment`, itself included. */
  near(segment: number, reach: number): number[] {
    return this.search(
      this.low(segment, 0) - reach,
      this.low(segment, 1) - reach,
      this.high(segment, 0) + reach,
      this.high(segment, 1) + reach,
    );
  }

  private low(segment: number, axis: number): number {
    const { coords, ends } = this;
    return Math.min(coords[2 * ends[2 * segment] + axis], coords[2 * ends[2 * segment + 1] + axis]);
  }

  private high(segment: number, axis: number): number {
    const { coords, ends } = this;
    return Math.max(coords[2 * ends[2 * segment] + axis], coords[2 * ends[2 * segment + 1] + axis]);
  }
}

/**
 * For each entry of `vertices`, the vertex that stands for it: the first that has it within reach along every axis.
 * `coords` has `dimension` numbers a vertex, 2 or 3.
 */
export function weldVertices(
  coords: Float64Array,
  vertices: Int32Array,
  reachOf: (vertex: number) => number,
  dimension = 2,
): Int32Array {
  if (areFarApart(coords, dimension, vertices.toSorted(), reachOf)) return vertices.slice();
  const keys = new Float64Array(vertices.length);
  for (let entry = 0; entry < keys.length; entry++) keys[entry] = sortKey(coords, dimension, vertices[entry]);
  const sorted = Array.from(keys.keys()).sort((first: number, second: number): number => keys[first] - keys[second]);
  const ranks = new Int32Array(keys.length);
  for (let rank = 0; rank < keys.length; rank++) ranks[sorted[rank]] = rank;

  const welded = new Int32Array(keys.length).fill(NONE);
  for (let entry = 0; entry < keys.length; entry++) {
    if (welded[entry] !== NONE) continue;
    const vertex = vertices[entry];
    const reach = reachOf(vertex);
    const window = windowOf(coords, dimension, vertex, reach);
    let rank = ranks[entry];
    while (rank > 0 && keys[sorted[rank - 1]] >= keys[entry] - window) rank--;
    for (; rank < keys.length && keys[sorted[rank]] <= keys[entry] + window; rank++) {
      const other = vertices[sorted[rank]];
      if (welded[sorted[rank]] === NONE && isWithin(coords, dimension, vertex, other, reach))
        welded[sorted[rank]] = vertex;
    }
  }
  return welded;
}

function isWithin(coords: Float64Array, dimension: number, first: number, second: number, reach: number): boolean {
  for (let axis = 0; axis < dimension; axis++) {
    if (!(Math.abs(coords[dimension * first + axis] - coords[dimension * second + axis]) <= reach)) return false;
  }
  return true;
}

function sortKey(coords: Float64Array, dimension: number, vertex: number): number {
  let key = 0;
  for (let axis = 0; axis < dimension; axis++) key += SLANT[axis] * coords[dimension * vertex + axis];
  return key;
}

/** The most by which the key of a vertex within reach can differ, with the rounding of both keys. */
function windowOf(coords: Float64Array, dimension: number, vertex: number, reach: number): number {
  let size = 0;
  for (let axis = 0; axis < dimension; axis++) size = Math.max(size, Math.abs(coords[dimension * vertex + axis]));
  return 2 * reach + 2 * dimension * Number.EPSILON * size;
}

/** Whether the keys alone show that no two of the vertices, given in order, are within reach. That is usual. */
function areFarApart(
  coords: Float64Array,
  dimension: number,
  vertices: Int32Array,
  reachOf: (vertex: number) => number,
): boolean {
  const keys = new Float64Array(vertices.length);
  let count = 0;
  let window = 0;
  for (let entry = 0; entry < vertices.length; entry++) {
    const vertex = vertices[entry];
    if (entry > 0 && vertex === vertices[entry - 1]) continue;
    keys[count++] = sortKey(coords, dimension, vertex);
    window = Math.max(window, windowOf(coords, dimension, vertex, reachOf(vertex)));
  }
  keys.subarray(0, count).sort();
  for (let rank = 1; rank < count; rank++) if (!(keys[rank] - keys[rank - 1] > 2 * window)) return false;
  return true;
}

import { indicesWhere } from "../../base/collections.ts";
import { NONE } from "../half-edges.ts";

/**
 * The triangles that are listed under several labels, as pairs in the order of listing: the first with those three
 * vertices, and a later one. Triangles that name a vertex twice are passed over.
 */
export function findRepeats(triangles: Int32Array, labelOf: Int32Array, vertices: number): number[] {
  const isMixed = mixedVertices(triangles, labelOf, vertices);
  const isSuspect = (triangle: number): boolean =>
    (isMixed[triangles[3 * triangle]] & isMixed[triangles[3 * triangle + 1]] & isMixed[triangles[3 * triangle + 2]]) ===
      1 && !namesVertexTwice(triangles, triangle);
  const suspects = indicesWhere(labelOf.length, isSuspect);
  const seen = new TriangleSet(triangles, suspects.length);
  const pairs: number[] = [];
  for (const triangle of suspects) {
    const first = seen.add(triangle);
    if (first !== triangle) pairs.push(first, triangle);
  }
  return pairs;
}

export function namesVertexTwice(triangles: Int32Array, triangle: number): boolean {
  const a = triangles[3 * triangle];
  const b = triangles[3 * triangle + 1];
  const c = triangles[3 * triangle + 2];
  return a === b || b === c || c === a;
}

/** Marks the vertices at which labels meet. All three of a repeated triangle are such, and few others. */
function mixedVertices(triangles: Int32Array, labelOf: Int32Array, vertices: number): Uint8Array {
  const lastLabel = new Int32Array(vertices).fill(NONE);
  const isMixed = new Uint8Array(vertices);
  for (let triangle = 0; triangle < labelOf.length; triangle++) {
    for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
      const vertex = triangles[corner];
      if (lastLabel[vertex] !== labelOf[triangle] && lastLabel[vertex] !== NONE) isMixed[vertex] = 1;
      lastLabel[vertex] = labelOf[triangle];
    }
  }
  return isMixed;
}

/** A hash set of triangles, which are equal if they have the same three vertices in any order. */
class TriangleSet {
  private readonly triangles: Int32Array;
  private readonly slots: Int32Array;

  constructor(triangles: Int32Array, capacity: number) {
    this.triangles = triangles;
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(1.5 * capacity + 1))).fill(NONE);
  }

  /** Returns the first triangle added with these vertices. */
  add(triangle: number): number {
    const { triangles, slots } = this;
    const a = triangles[3 * triangle];
    const b = triangles[3 * triangle + 1];
    const c = triangles[3 * triangle + 2];
    const mask = slots.length - 1;
    let slot = (scramble(a) + scramble(b) + scramble(c)) & mask;
    for (; slots[slot] !== NONE; slot = (slot + 1) & mask) {
      if (this.has(slots[slot], a) && this.has(slots[slot], b) && this.has(slots[slot], c)) return slots[slot];
    }
    slots[slot] = triangle;
    return triangle;
  }

  private has(triangle: number, vertex: number): boolean {
    const { triangles } = this;
    const corner = 3 * triangle;
    return triangles[corner] === vertex || triangles[corner + 1] === vertex || triangles[corner + 2] === vertex;
  }
}

function scramble(value: number): number {
  const bits = Math.imul(value, 0x9e3779b1);
  return Math.imul(bits ^ (bits >>> 15), 0x85ebca6b) >>> 4;
}

import { markUsed } from "../../base/collections.ts";
import { NONE } from "../half-edges.ts";

/** A hash set of the simplices in a list, which are equal if they have the same vertices in any order. */
export class SimplexSet {
  private readonly simplices: Int32Array;
  private readonly corners: number;
  private readonly slots: Int32Array;

  constructor(simplices: Int32Array, corners: number, capacity = simplices.length / corners) {
    this.simplices = simplices;
    this.corners = corners;
    this.slots = new Int32Array(slotsFor(capacity)).fill(NONE);
  }

  /** Returns the first simplex added with these vertices, which must be distinct. */
  add(simplex: number): number {
    const slot = this.slotOf(this.simplices, this.corners * simplex);
    if (this.slots[slot] === NONE) this.slots[slot] = simplex;
    return this.slots[slot];
  }

  /** The first simplex added with the distinct vertices that start at `first`, or `NONE`. */
  find(vertices: Int32Array, first = 0): number {
    return this.slots[this.slotOf(vertices, first)];
  }

  private slotOf(vertices: Int32Array, first: number): number {
    const { slots, corners } = this;
    const mask = slots.length - 1;
    let slot = 0;
    for (let at = first; at < first + corners; at++) slot = (slot + scramble(vertices[at])) & mask;
    while (slots[slot] !== NONE && !this.hasAll(slots[slot], vertices, first)) slot = (slot + 1) & mask;
    return slot;
  }

  private hasAll(simplex: number, vertices: Int32Array, first: number): boolean {
    const { simplices, corners } = this;
    const end = corners * (simplex + 1);
    for (let at = first; at < first + corners; at++) {
      let own = end - corners;
      while (own < end && simplices[own] !== vertices[at]) own++;
      if (own === end) return false;
    }
    return true;
  }
}

export function namesVertexTwice(simplices: Int32Array, corners: number, simplex: number): boolean {
  const first = corners * simplex;
  for (let at = first + 1; at < first + corners; at++) {
    for (let earlier = first; earlier < at; earlier++) if (simplices[earlier] === simplices[at]) return true;
  }
  return false;
}

/**
 * For each of some edges or faces (`sides`, of `width` vertices each, which may be `NONE`): the first among them with
 * the same vertices if a cell has that side, and otherwise `NONE`.
 */
export function findSides(
  cells: Int32Array,
  corners: number,
  sides: Int32Array,
  width: number,
  vertices: number,
): Int32Array {
  const set = new SimplexSet(sides, width);
  const firsts = new Int32Array(sides.length / width).map((_: number, side: number): number =>
    namesVertexTwice(sides, width, side) ? NONE : set.add(side),
  );
  const isOnSide = markUsed(sides, vertices);
  const isFound = new Uint8Array(firsts.length);
  const chosen = new Int32Array(corners);
  for (let first = 0; first < cells.length; first += corners) {
    // Sets of corners are bit masks.
    let marked = 0;
    for (let corner = 0; corner < corners; corner++) marked |= isOnSide[cells[first + corner]] << corner;
    for (let subset = marked; subset > 0; subset = (subset - 1) & marked) {
      let count = 0;
      for (let corner = 0; corner < corners; corner++)
        if ((subset >> corner) & 1) chosen[count++] = cells[first + corner];
      const side = count === width ? set.find(chosen) : NONE;
      if (side !== NONE) isFound[side] = 1;
    }
  }
  return firsts.map((side: number): number => (side !== NONE && isFound[side] ? side : NONE));
}

/** The size of a hash table, a power of two, that so many entries fill to two thirds at most. */
export function slotsFor(entries: number): number {
  return 1 << (32 - Math.clz32(entries + (entries >> 1)));
}

export function scramble(value: number): number {
  const bits = Math.imul(value, 0x9e3779b1);
  return Math.imul(bits ^ (bits >>> 15), 0x85ebca6b) >>> 4;
}

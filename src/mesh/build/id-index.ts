import { NONE } from "../half-edges.ts";

/** Ids up to this many times their count go in a table; the rest, which few files have, in a map. */
const SPARSENESS = 8;

/** Finds an item by the id that a file gave it. Ids may come in any order, with gaps, and of any size. */
export class IdIndex {
  /** An item's index plus one, so that 0 is none. */
  private table = new Int32Array(1024);
  private readonly others = new Map<number, number>();
  /** Most files count up one by one from their first id. So many ids at the start did, and need no table. */
  private consecutive = 0;
  private firstId = 0;
  private count = 0;
  private expected = 0;

  /** Announces `count` more ids, which keeps the look-up fast if the large ones come first. */
  reserve(count: number): void {
    this.expected = this.count + count;
  }

  /** Gives the id the next index, counting from 0. Returns false if it already has one. */
  add(id: number): boolean {
    if (this.count === 0) this.firstId = id;
    if (this.consecutive === this.count && id - this.firstId === this.count) this.consecutive++;
    else if (this.indexOf(id) === NONE) this.store(id);
    else return false;
    this.count++;
    return true;
  }

  /** `NONE` for an unknown id. */
  indexOf(id: number): number {
    const offset = id - this.firstId;
    return offset >= 0 && offset < this.consecutive ? offset | 0 : this.storedIndexOf(id);
  }

  private storedIndexOf(id: number): number {
    const index = id >= 0 && id < this.table.length ? this.table[id] - 1 : NONE;
    return index !== NONE || this.others.size === 0 ? index : (this.others.get(id) ?? NONE);
  }

  private store(id: number): void {
    if (id >= this.table.length && id < SPARSENESS * Math.max(this.count, this.expected)) {
      const larger = new Int32Array(Math.max(2 * this.table.length, id + 1));
      larger.set(this.table);
      this.table = larger;
    }
    if (id >= 0 && id < this.table.length) this.table[id] = this.count + 1;
    else this.others.set(id, this.count);
  }
}

/** Finds the first place of an id in a list that may repeat some, or `NONE`. */
export function lookUp(ids: Float64Array): (id: number) => number {
  const index = new IdIndex();
  const places = new Int32Array(ids.length);
  index.reserve(ids.length);
  let distinct = 0;
  for (let place = 0; place < ids.length; place++) if (index.add(ids[place])) places[distinct++] = place;
  return (id: number): number => {
    const found = index.indexOf(id);
    return found === NONE ? NONE : places[found];
  };
}

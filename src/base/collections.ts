export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list === undefined) lists.set(key, [item]);
  else list.push(item);
}

export function areEqual(first: ArrayLike<number>, second: ArrayLike<number>): boolean {
  if (first.length !== second.length) return false;
  for (let at = 0; at < first.length; at++) if (first[at] !== second[at]) return false;
  return true;
}

/** 0, 1, ..., count - 1. */
export function countTo(count: number): Int32Array {
  return new Int32Array(count).map((_: number, index: number): number => index);
}

/** A copy of the `chosen` rows of `width` values, in that order. */
export function selectRows(values: ArrayLike<number>, width: number, chosen: ArrayLike<number>): Float64Array {
  const rows = new Float64Array(width * chosen.length);
  for (let row = 0; row < chosen.length; row++) {
    for (let part = 0; part < width; part++) rows[width * row + part] = values[width * chosen[row] + part];
  }
  return rows;
}

/** The indices below `count` that pass a test, in rising order. */
export function indicesWhere(count: number, test: (index: number) => boolean): number[] {
  const indices: number[] = [];
  for (let index = 0; index < count; index++) if (test(index)) indices.push(index);
  return indices;
}

/** For each of `count` items, 1 if `indices` lists it. */
export function markUsed(indices: ArrayLike<number>, count: number): Uint8Array {
  const isUsed = new Uint8Array(count);
  for (let at = 0; at < indices.length; at++) isUsed[indices[at]] = 1;
  return isUsed;
}

/** The lower of two indices. Math.min takes a branch, which the processor guesses wrong half the time. */
export function lowerOf(first: number, second: number): number {
  const gap = (first - second) | 0;
  return (second + (gap & (gap >> 31))) | 0;
}

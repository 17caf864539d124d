export const LARGEST_TAG = 2 ** 31 - 1;

/** The user's numbers if they can be tags, which are positive and distinct, and else 1, 2, 3, ... */
export function keptTags(ids: Float64Array | undefined, count: number): Int32Array {
  if (ids === undefined || !areTags(ids)) return countFrom(1, count);
  const tags = new Int32Array(ids);
  return isRising(tags) || isRising(tags.toSorted()) ? tags : countFrom(1, count);
}

function areTags(ids: Float64Array): boolean {
  for (let index = 0; index < ids.length; index++) {
    if (!(Number.isInteger(ids[index]) && ids[index] >= 1 && ids[index] <= LARGEST_TAG)) return false;
  }
  return true;
}

function isRising(tags: Int32Array): boolean {
  for (let index = 1; index < tags.length; index++) if (tags[index] <= tags[index - 1]) return false;
  return true;
}

export function countFrom(first: number, count: number): Int32Array {
  const numbers = new Int32Array(count);
  for (let index = 0; index < count; index++) numbers[index] = first + index;
  return numbers;
}

/** Hands out, from 1 up, the tags that are not taken. */
export function freeTags(taken: Int32Array): () => number {
  const isGapless = taken.at(-1) === taken.length && isRising(taken);
  const sorted = isGapless ? new Int32Array(0) : taken.toSorted();
  let passed = 0;
  let tag = isGapless ? taken.length : 0;
  return (): number => {
    for (tag++; passed < sorted.length && sorted[passed] === tag; passed++) tag++;
    return tag;
  };
}

/** "lowest highest", as the head of a section gives them. */
export function tagRange(lists: readonly Int32Array[]): string {
  let lowest = LARGEST_TAG;
  let highest = 0;
  for (const tags of lists) {
    for (let index = 0; index < tags.length; index++) {
      lowest = Math.min(lowest, tags[index]);
      highest = Math.max(highest, tags[index]);
    }
  }
  return `${lowest} ${highest}`;
}

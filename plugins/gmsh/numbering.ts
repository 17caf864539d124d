export const LARGEST_TAG = 2 ** 31 - 1;

/** The user's numbers if they can be tags, which are positive and distinct, and else 1, 2, 3, ... */
export function keptTags(ids: Float64Array | undefined, count: number): Int32Array {
  if (ids?.every((id: number): boolean => Number.isInteger(id) && id >= 1 && id <= LARGEST_TAG)) {
    const tags = Int32Array.from(ids);
    const sorted = tags.toSorted();
    if (sorted.every((tag: number, index: number): boolean => index === 0 || tag !== sorted[index - 1])) return tags;
  }
  return new Int32Array(count).map((_: number, index: number): number => index + 1);
}

/** Hands out, from 1 up, the tags that are not taken. */
export function freeTags(taken: Int32Array): () => number {
  const sorted = taken.toSorted();
  let passed = 0;
  let tag = 0;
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

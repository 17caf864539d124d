import { markedItems } from "../mesh/build/listing.ts";
import { labelsInUse } from "../mesh/labels.ts";
import { type Group, type Label, type Labelling, labelName } from "../mesh/mesh.ts";
import { withList } from "./losses.ts";

/**
 * One integer an item, for formats that have no more: its group's tag, 0 for no group, and a free number for each
 * combination of groups. A warning tells which number each name became.
 */
export function labelNumbers(labelling: Labelling, items: string, warn: (message: string) => void): Int32Array {
  const { labels, labelOf } = labelling;
  const used = markedItems(labelsInUse(labelling));
  const tags = new Set(labels.flat().map(({ tag }: Group): number => tag));
  const numberByKey = new Map<string, number>();
  const given = new Set<number>();
  const numbers = new Int32Array(labels.length);
  const changes: string[] = [];
  let free = 0;
  for (const index of used) {
    const label = labels[index];
    const key = JSON.stringify(label);
    let number = numberByKey.get(key);
    if (number === undefined) {
      number = ownNumber(label, tags);
      if (number === undefined || given.has(number)) {
        do free++;
        while (tags.has(free));
        number = free;
      }
      numberByKey.set(key, number);
      given.add(number);
      const name = labelName(label);
      if (name !== String(number) && (label.length > 0 || number !== 0))
        changes.push(`${JSON.stringify(name)} is ${number}`);
    }
    numbers[index] = number;
  }
  const warning = withList(`the format labels ${items} by one number, without names`, changes);
  if (warning) warn(warning);
  return labelOf.map((label: number): number => numbers[label]);
}

function ownNumber(label: Label, tags: ReadonlySet<number>): number | undefined {
  if (label.length === 0) return tags.has(0) ? undefined : 0;
  const { tag } = label[0];
  return label.length === 1 && tag === (tag | 0) ? tag : undefined;
}

/** In such formats 0 may be a label like any other, but where it is the only one, nothing was labelled. */
export function withoutLoneZero<Items extends Labelling>(items: Items): Items {
  const isZero = (label: Label): boolean => label.length === 1 && label[0].tag === 0;
  return items.labels.length === 1 && isZero(items.labels[0]) ? { ...items, labels: [[]] } : items;
}

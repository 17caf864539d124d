import { markUsed } from "../base/collections.ts";
import { NONE } from "./half-edges.ts";
import type { Group, Label, Labelling } from "./mesh.ts";

/** A growing table of labels, each held once. Groups are the same if both tag and name are. */
export class LabelTable {
  readonly labels: Label[] = [];
  private readonly indexByKey = new Map<string, number>();
  private readonly indexByObject = new Map<Label, number>();
  private readonly unions = new Map<string, number>();

  /** The initial labels keep their indices, even if some are equal. */
  constructor(initial: readonly Label[] = []) {
    for (const label of initial) {
      const key = labelKey(label);
      if (!this.indexByKey.has(key)) this.indexByKey.set(key, this.labels.length);
      this.labels.push(label);
    }
  }

  /** The index of the label with these groups, which is added if it is new. */
  indexOf(label: Label): number {
    let index = this.indexByObject.get(label);
    if (index !== undefined) return index;
    const key = labelKey(label);
    index = this.indexByKey.get(key) ?? this.labels.push(label) - 1;
    this.indexByKey.set(key, index);
    this.indexByObject.set(label, index);
    return index;
  }

  /** The index of the label with the groups of both: `first` itself if `second` adds none. */
  union(first: number, second: number): number {
    if (first === second) return first;
    const pair = `${first} ${second}`;
    let index = this.unions.get(pair);
    if (index === undefined) {
      const present = new Set(this.labels[first].map(groupKey));
      const added = this.labels[second].filter((group: Group): boolean => !present.has(groupKey(group)));
      index = added.length === 0 ? first : this.indexOf([...this.labels[first], ...added]);
      this.unions.set(pair, index);
    }
    return index;
  }
}

/** 1 for each label that an item carries. */
export function labelsInUse({ labels, labelOf }: Labelling): Uint8Array {
  return markUsed(labelOf, labels.length);
}

function groupKey(group: Group): string {
  return JSON.stringify([group.tag, group.name]);
}

function labelKey(label: Label): string {
  return label.map(groupKey).sort().join();
}

/** Merging repeated elements leaves labels that nothing carries, for which a problem would have to give values. */
export function withUsedLabels<Items extends Labelling>(items: Items): Items {
  if (items.labels.length === 1 && items.labelOf.length > 0) return items;
  const labels: Label[] = [];
  const newIndex = new Int32Array(items.labels.length).fill(NONE);
  const labelOf = new Int32Array(items.labelOf.length);
  for (let item = 0; item < labelOf.length; item++) {
    const label = items.labelOf[item];
    if (newIndex[label] === NONE) newIndex[label] = labels.push(items.labels[label]) - 1;
    labelOf[item] = newIndex[label];
  }
  return { ...items, labels, labelOf };
}

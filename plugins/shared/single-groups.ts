import { freeName, type Group, type Label, type Labelling, labelName, labelsInUse, withList } from "monomesh/core";
import type { Warn } from "./text.ts";

export function groupKey({ tag, name }: Group): string {
  return JSON.stringify([tag, name]);
}

/** The labels, with no groups in those that nothing carries. */
export function usedLabels(items: Labelling): Label[] {
  const isUsed = labelsInUse(items);
  return items.labels.map((label: Label, index: number): Label => (isUsed[index] ? label : []));
}

/**
 * A solver such as FEniCSx holds one tag an element, and needs one on every cell. Each label therefore becomes one
 * group, and different labels stay different: of several groups the most specific, as in a problem file, or a new one if
 * that is taken. Cells in no group form the group "default".
 */
export function singleGroups(items: Labelling, areCells: boolean, warn: Warn, advice = ""): Label[] {
  const isUsed = labelsInUse(items);
  const labels = usedLabels(items);
  const groups = labels.flat();
  const tags = new Set(groups.map(({ tag }: Group): number => tag));
  const names = new Set(groups.map(({ name }: Group): string | undefined => name));
  const spread = new Map<string, number>();
  for (const key of groups.map(groupKey)) spread.set(key, (spread.get(key) ?? 0) + 1);
  const spreadOf = (group: Group): number => spread.get(groupKey(group)) ?? 0;

  const taken = new Set<string>();
  let freeTag = 1;
  const choose = (label: Label): Group => {
    const least = Math.min(...label.map(spreadOf));
    const own = label.find((group: Group): boolean => spreadOf(group) === least && !taken.has(groupKey(group)));
    if (own !== undefined) return own;
    while (tags.has(freeTag)) freeTag++;
    return { tag: freeTag++, name: freeName(labelName(label), names) };
  };
  const chosen = new Map<string, Group>();
  const keyOf = (label: Label): string => label.map(groupKey).sort().join();
  const grouped = labels.filter(
    (label: Label, index: number): boolean => label.length > 0 || (areCells && isUsed[index] === 1),
  );
  for (const label of grouped.toSorted((a: Label, b: Label): number => a.length - b.length)) {
    if (chosen.has(keyOf(label))) continue;
    const group = choose(label);
    taken.add(groupKey(group));
    names.add(group.name);
    chosen.set(keyOf(label), group);
  }

  const singles = labels.map((label: Label, index: number): Label => {
    const group = isUsed[index] ? chosen.get(keyOf(label)) : undefined;
    return group === undefined ? [] : [group];
  });
  const changes = labels.flatMap((label: Label, index: number): string | [] => {
    const [single] = singles[index];
    // That a rectangle's sides are also "outer" is nothing that the user asked for.
    const isKept = (group: Group): boolean =>
      groupKey(group) === groupKey(single) || (group.name === "outer" && !taken.has(groupKey(group)));
    return label.every(isKept) ? [] : `${JSON.stringify(labelName(label))} has the tag ${single.tag}`;
  });
  const warning = withList("an element gets one group, as FEniCSx needs", changes);
  if (warning) warn(warning + advice);
  return singles;
}

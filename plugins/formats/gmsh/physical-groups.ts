import { type Group, type Label, type Labelling, labelName } from "monomesh/core";
import { groupKey, singleGroups, usedLabels } from "../../shared/single-groups.ts";
import type { Warn } from "../../shared/text.ts";
import { LARGEST_TAG } from "./numbering.ts";

/** The format's limit on a physical name. */
const NAME_BYTES = 127;

/** The groups of one dimension, as an MSH file can hold them. */
export interface PhysicalGroups {
  /** By index into the labels. Empty for a label that has no group or that nothing carries. */
  readonly tagsOf: readonly (readonly number[])[];
  readonly names: ReadonlyMap<number, string>;
  /** For each tag that stands for other groups than its own: its group, and then those. */
  readonly originals: ReadonlyMap<number, Label>;
}

/** The same with one group an element, and one for every cell. */
export function singlePhysicalGroups(items: Labelling, areCells: boolean, warn: Warn): PhysicalGroups {
  const labelsOf = ({ tagsOf, names }: PhysicalGroups): Label[] =>
    tagsOf.map((tags: readonly number[]): Label => tags.map((tag: number): Group => ({ tag, name: names.get(tag) })));
  const labels = labelsOf(physicalGroups(items, warn));
  const singles = singleGroups({ ...items, labels }, areCells, warn, "; --format gmsh-as-is keeps the overlap");
  const written = physicalGroups({ ...items, labels: singles }, warn);
  const originals = new Map<number, Label>();
  labelsOf(written).forEach(([group]: Label, index: number): void => {
    if (group !== undefined && labels[index].length !== 1) originals.set(group.tag, [group, ...labels[index]]);
  });
  return { ...written, originals };
}

/** Keeps each group's tag and name if the format allows, and otherwise changes it with a warning. */
export function physicalGroups(items: Labelling, warn: Warn): PhysicalGroups {
  const used = usedLabels(items);
  const groups = new Map(used.flat().map((group: Group): [string, Group] => [groupKey(group), group]));

  const wantedTags = new Set([...groups.values()].map((group: Group): number => group.tag));
  const takenNames = new Set([...groups.values()].map((group: Group): string | undefined => group.name));
  const takenTags = new Set<number>();
  const tags = new Map<string, number>();
  const names = new Map<number, string>();
  let spareTag = 1;
  for (const [key, group] of groups) {
    let { tag, name } = group;
    if (!Number.isInteger(tag) || tag < 1 || tag > LARGEST_TAG || takenTags.has(tag)) {
      while (wantedTags.has(spareTag)) spareTag++;
      tag = spareTag++;
      // The old number stays as the name, so that a problem file still finds the group.
      name ??= String(group.tag);
      warn(`group "${labelName([group])}" gets tag ${tag} for ${group.tag}: Gmsh's tags are positive and distinct`);
    }
    takenTags.add(tag);
    tags.set(key, tag);
    if (name === undefined) continue;
    let written = writableName(name, "");
    if (written !== name) {
      for (let copy = 2; takenNames.has(written); copy++) written = writableName(name, `-${copy}`);
      takenNames.add(written);
      warn(`group ${JSON.stringify(name)} is written as "${written}": Gmsh cannot hold its name`);
    }
    names.set(tag, written);
  }
  const tagsOf = used.map((label: Label): number[] =>
    label.flatMap((group: Group): number | [] => tags.get(groupKey(group)) ?? []),
  );
  return { tagsOf, names, originals: new Map() };
}

/** The format has no escapes, and some readers take a backslash before another, or before the closing quote, as one. */
export function writableName(name: string, suffix: string): string {
  const plain = name.replaceAll('"', "'").replace(/[\p{Cc}\u2028\u2029]/gu, " ");
  const { read } = new TextEncoder().encodeInto(plain, new Uint8Array(NAME_BYTES - suffix.length));
  return plain.slice(0, read).replace(/\\(?=\\|$)/g, "/") + suffix;
}

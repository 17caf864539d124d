import { append } from "../../base/collections.ts";
import { didYouMean, listWords } from "../../base/suggest.ts";
import type { Group, Label } from "../../mesh/mesh.ts";
import type { ByGroup } from "../equation.ts";
import type { Scope } from "../scope.ts";

/** A group, with the indices of the labels that include it. */
interface Membership {
  readonly group: Group;
  readonly labels: number[];
}

function describeGroup({ tag, name }: Group): string {
  return name === undefined ? String(tag) : `${name} (${tag})`;
}

/** Finds the groups of one label table by what a user would call them. */
export class GroupIndex {
  private readonly labels: readonly Label[];
  private readonly noun: "region" | "boundary";
  private readonly groups = new Map<string, Membership>();
  private readonly byName = new Map<string, Membership[]>();
  private readonly byTag = new Map<string, Membership[]>();
  private readonly byFoldedName = new Map<string, Membership[]>();

  constructor(labels: readonly Label[], noun: "region" | "boundary") {
    this.labels = labels;
    this.noun = noun;
    labels.forEach((label: Label, index: number): void => {
      for (const group of label) this.membershipOf(group).labels.push(index);
    });
  }

  /** The indices of the labels that a key names. */
  labelsOf(key: string): number[] {
    return this.find(key).flatMap((membership: Membership): number[] => membership.labels);
  }

  /**
   * Each label's value. Among its groups that have one, the most specific wins: the one found in the fewest labels,
   * so `left` before `outer`. Of equally specific groups, the label's first wins.
   */
  resolve<Value>({ path, named, fallback }: ByGroup<Value>, scope: Scope): (Value | undefined)[] {
    const keyOf = new Map<Membership, string>();
    for (const key of named.keys()) {
      const matches = this.find(key);
      if (matches.length === 0) scope.reject("invalid-problem", [...path, key], this.explainUnknown(key));
      for (const match of matches) {
        const other = keyOf.get(match);
        if (other !== undefined)
          scope.reject("invalid-problem", [...path, key], `"${other}" names the same ${this.noun}.`);
        keyOf.set(match, key);
      }
    }
    return this.labels.map((label: Label): Value | undefined => {
      let value = fallback;
      let fewest = Infinity;
      for (const group of label) {
        const membership = this.membershipOf(group);
        const key = keyOf.get(membership);
        if (key === undefined || membership.labels.length >= fewest) continue;
        value = named.get(key);
        fewest = membership.labels.length;
      }
      return value;
    });
  }

  private find(key: string): readonly Membership[] {
    return this.byName.get(key) ?? this.byTag.get(key) ?? this.byFoldedName.get(key.toLowerCase()) ?? [];
  }

  private membershipOf(group: Group): Membership {
    const identity = describeGroup(group);
    const known = this.groups.get(identity);
    if (known !== undefined) return known;
    const membership = { group, labels: [] };
    this.groups.set(identity, membership);
    append(this.byTag, String(group.tag), membership);
    if (group.name !== undefined) {
      append(this.byName, group.name, membership);
      append(this.byFoldedName, group.name.toLowerCase(), membership);
    }
    return membership;
  }

  /** `others` are further tables in which the key was looked up. */
  explainUnknown(key: string, others: readonly GroupIndex[] = []): string {
    const known = [this, ...others].flatMap(({ groups }: GroupIndex): string[] => [...groups.keys()]);
    const names = [this, ...others].flatMap(({ byName }: GroupIndex): string[] => [...byName.keys()]);
    const listing =
      known.length === 0 ? 'It has no names or tags, so only "default" applies.' : `It has: ${listWords(known)}.`;
    return `the mesh has no ${this.noun} "${key}".${didYouMean(key, [...names, "default"])} ${listing}`;
  }
}

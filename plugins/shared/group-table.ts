import type { Group, Label } from "monomesh/core";

/** For points, lines, triangles and any tetrahedra, the groups that each number in a file stands for. */
export type GroupTable = readonly ReadonlyMap<number, Label>[];

export function encodeGroupTable(table: GroupTable): string {
  return JSON.stringify(table.map((labels: ReadonlyMap<number, Label>): unknown => [...labels]));
}

/** Undefined if the text is no such table. */
export function decodeGroupTable(text: string): GroupTable | undefined {
  let table: unknown;
  try {
    table = JSON.parse(text);
  } catch {
    return undefined;
  }
  if (!Array.isArray(table) || table.length < 3 || table.length > 4 || !table.every(isEntryList)) return undefined;
  return table.map((entries: [number, Label][]): Map<number, Label> => new Map(entries));
}

function isEntryList(entries: unknown): entries is [number, Label][] {
  const isEntry = (entry: unknown): boolean =>
    Array.isArray(entry) && Number.isInteger(entry[0]) && Array.isArray(entry[1]) && entry[1].every(isGroup);
  return Array.isArray(entries) && entries.every(isEntry);
}

function isGroup(group: unknown): group is Group {
  if (typeof group !== "object" || group === null || !("tag" in group)) return false;
  return typeof group.tag === "number" && (!("name" in group) || typeof group.name === "string");
}

import { type Dimension, decodeText, encodeText, type Group, type Label, type Labelling } from "monomesh/core";
import type { DataArray } from "./grid.ts";

/** The cell array in which labels are written. */
export const LABEL_ARRAY = "MaterialIDs";
/** An array of the whole data set: the UTF-8 bytes of a `GroupTable` as JSON. meshio cannot open arrays of strings. */
export const GROUP_TABLE = "monomesh:groups";

/** For points, lines, triangles and any tetrahedra, the groups that each number stands for. */
export type GroupTable = readonly ReadonlyMap<number, Label>[];

/** The cell arrays that hold labels, the preferred first, each with the number that means no group. */
const LABEL_ARRAYS: readonly (readonly [name: string, none?: number])[] = [
  [LABEL_ARRAY],
  ["gmsh:physical", 0],
  ["CellEntityIds", -1],
  ["Label"],
  ["medit:ref"],
  ["material"],
  ["attribute"],
];

export interface LabelArray {
  readonly array: DataArray;
  readonly none?: number;
}

export function findLabels(cellData: readonly DataArray[], warn: (message: string) => void): LabelArray | undefined {
  for (const [wanted, none] of LABEL_ARRAYS) {
    const array = cellData.find(({ name }: DataArray): boolean => name.toLowerCase() === wanted.toLowerCase());
    if (array === undefined) continue;
    if (array.components === 1 && array.values.every(Number.isSafeInteger)) return { array, none };
    warn(`the array "${array.name}" is not one whole number a cell, so it is taken as a field and not as labels`);
  }
  return undefined;
}

export function encodeGroupTable(table: GroupTable): Uint8Array {
  return encodeText(JSON.stringify(table.map((labels: ReadonlyMap<number, Label>): unknown => [...labels])));
}

/** Undefined if the bytes are no such table. */
export function decodeGroupTable(bytes: Float64Array): GroupTable | undefined {
  let table: unknown;
  try {
    table = JSON.parse(decodeText(Uint8Array.from(bytes)));
  } catch {
    return undefined;
  }
  if (!Array.isArray(table) || table.length < 3 || table.length > 4 || !table.every(isEntryList)) return undefined;
  return table.map((entries: [number, Label][]): Map<number, Label> => new Map(entries));
}

/** Replaces each number that the table has by its groups. */
export function withGroups<Items extends Labelling>(items: Items, table: GroupTable, dimension: Dimension): Items {
  const groupsOf = (group: Group): Label => table.at(dimension)?.get(group.tag) ?? [group];
  return { ...items, labels: items.labels.map((label: Label): Label => label.flatMap(groupsOf)) };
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

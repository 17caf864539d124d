import type { Dimension, Group, Label, Labelling } from "monomesh/core";
import type { GroupTable } from "../../shared/group-table.ts";
import type { DataArray } from "./grid.ts";

/** The cell array in which labels are written. */
export const LABEL_ARRAY = "MaterialIDs";
/** An array of the whole data set: the UTF-8 bytes of a `GroupTable` as JSON. meshio cannot open arrays of strings. */
export const GROUP_TABLE = "monomesh:groups";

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

/** Replaces each number that the table has by its groups. */
export function withGroups<Items extends Labelling>(items: Items, table: GroupTable, dimension: Dimension): Items {
  const groupsOf = (group: Group): Label => table.at(dimension)?.get(group.tag) ?? [group];
  return { ...items, labels: items.labels.map((label: Label): Label => label.flatMap(groupsOf)) };
}

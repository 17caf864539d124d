// A written element is in one group. A section of our own, which other readers skip, keeps the groups that it was in.
// Its table gives for a tag the group as written, and then those that it stands for.

import { type AnyMesh, dimensionOf, type Group, isVolume, type Label, type Labelling } from "monomesh/core";
import { encodeGroupTable, type GroupTable } from "../../shared/group-table.ts";

export const GROUPS_SECTION = "MonomeshGroups";

export function groupsSection(table: GroupTable): string {
  if (table.every(({ size }: GroupTable[number]): boolean => size === 0)) return "";
  // Gmsh looks for the end of a section in pieces of lines, so a name must not bring a dollar sign into it.
  return `$${GROUPS_SECTION}\n${encodeGroupTable(table).replaceAll("$", "\\u0024")}\n$End${GROUPS_SECTION}\n`;
}

/** A group that has been renamed since it was written stays as it is. */
export function withOriginalGroups<Kind extends AnyMesh>(mesh: Kind, table: GroupTable): Kind {
  const restored = <Items extends Labelling>(items: Items, dimension: number): Items => {
    const groupsOf = (group: Group): Label => {
      const entry = table.at(dimension)?.get(group.tag);
      return entry !== undefined && entry.at(0)?.name === group.name ? entry.slice(1) : [group];
    };
    return { ...items, labels: items.labels.map((label: Label): Label => label.flatMap(groupsOf)) };
  };
  return {
    ...mesh,
    regions: restored(mesh.regions, dimensionOf(mesh)),
    ...(isVolume(mesh) && { faces: restored(mesh.faces, 2) }),
    lines: restored(mesh.lines, 1),
    points: restored(mesh.points, 0),
  };
}

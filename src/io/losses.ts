import type { Feature } from "../contract/format.ts";
import { labelsInUse } from "../mesh/labels.ts";
import type { AnyMesh, Group, Label, Labelling, MeshField } from "../mesh/mesh.ts";
import { isVolume, labelName } from "../mesh/mesh.ts";

/** The most entries that one warning lists. */
const LISTED = 20;

/** What a mesh loses in a format that lacks the feature, if it loses anything. */
const LOSSES: Readonly<Record<Feature, (mesh: AnyMesh) => string | false>> = {
  names: (mesh: AnyMesh): string | false =>
    withList(
      "the format has no names, so these are left out",
      groupsOf(mesh).flatMap(({ name, tag }: Group): string | [] =>
        name === undefined ? [] : `${JSON.stringify(name)} (tag ${tag})`,
      ),
    ),
  tags: (mesh: AnyMesh): string | false =>
    withList(
      "the format has no tags, so these are left out",
      groupsOf(mesh).map(({ tag }: Group): string => String(tag)),
    ),
  "several-groups": (mesh: AnyMesh): string | false =>
    withList(
      "the format has one group an element, so these combinations are not kept",
      labelsOf(mesh).flatMap((label: Label): string | [] => (label.length > 1 ? JSON.stringify(labelName(label)) : [])),
    ),
  faces: (mesh: AnyMesh): string | false =>
    isVolume(mesh) &&
    mesh.faces.labelOf.length > 0 &&
    `the format has no faces: these (${mesh.faces.labelOf.length}) and their labels are left out`,
  lines: ({ lines }: AnyMesh): string | false =>
    lines.labelOf.length > 0 &&
    `the format has no lines: these (${lines.labelOf.length}) and their labels are left out`,
  points: ({ points }: AnyMesh): string | false =>
    points.labelOf.length > 0 &&
    `the format has no fixed points: these (${points.labelOf.length}) are written as plain vertices`,
  fields: ({ fields = [] }: AnyMesh): string | false =>
    withList(
      "the format has no fields, so these are left out",
      fields.map(({ name }: MeshField): string => JSON.stringify(name)),
    ),
  plane: (mesh: AnyMesh): string | false =>
    !isVolume(mesh) &&
    mesh.plane !== undefined &&
    !(mesh.plane.u[0] === 1 && mesh.plane.v[1] === 1 && mesh.plane.origin[2] === 0) &&
    "the format has two coordinates: the mesh's place in 3D is left out",
  periodicity: ({ periodic = [] }: AnyMesh): string | false =>
    periodic.length > 0 && "the format has no periodic pairs: they are left out",
};

/** A warning for each feature that the mesh has and the format lacks. */
export function describeLosses(mesh: AnyMesh, lacks: readonly Feature[]): string[] {
  return lacks.flatMap((feature: Feature): string | [] => LOSSES[feature]?.(mesh) || []);
}

/** The sentence with a list after it, unless the list is empty. */
export function withList(sentence: string, entries: readonly string[]): string | false {
  const distinct = [...new Set(entries)];
  const more = distinct.length > LISTED ? `, and ${distinct.length - LISTED} more` : "";
  return distinct.length > 0 && `${sentence}: ${distinct.slice(0, LISTED).join(", ")}${more}`;
}

function labelsOf(mesh: AnyMesh): Label[] {
  return [mesh.regions, ...(isVolume(mesh) ? [mesh.faces] : []), mesh.lines, mesh.points].flatMap(
    (items: Labelling): Label[] => {
      const isUsed = labelsInUse(items);
      return items.labels.filter((_: Label, index: number): boolean => isUsed[index] === 1);
    },
  );
}

function groupsOf(mesh: AnyMesh): Group[] {
  return labelsOf(mesh).flat();
}

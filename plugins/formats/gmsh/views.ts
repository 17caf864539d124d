import { type AnyMesh, isVolume, type MeshField, spatialField } from "monomesh/core";
import { writableName } from "./physical-groups.ts";

/** The mesh's fields as Gmsh can hold them: with 1, 3 or 9 components, and under distinct names. */
export function viewsOf(mesh: AnyMesh, warn: (message: string) => void): MeshField[] {
  const { fields = [] } = mesh;
  const plane = isVolume(mesh) ? undefined : mesh.plane;
  const taken = new Set<string>();
  const named = (field: MeshField): MeshField => {
    const wanted = field.name || "data";
    let name = writableName(wanted, "");
    for (let copy = 2; taken.has(`${field.on} ${name}`); copy++) name = writableName(wanted, `-${copy}`);
    taken.add(`${field.on} ${name}`);
    if (name !== field.name) warn(`the field ${JSON.stringify(field.name)} is written as "${name}"`);
    return { ...field, name };
  };
  const fitted = fields.flatMap((field: MeshField): MeshField | MeshField[] => {
    const { name, components, isTensor } = field;
    const spatial = spatialField(field, plane);
    if (spatial !== undefined && (isTensor || components <= 3 || components === 9)) return spatial;
    const form = spatial === undefined ? `as ${components} scalars` : "as a tensor of 9";
    warn(`Gmsh's views have 1, 3 or 9 components, so the ${components} of "${name}" are written ${form}`);
    return spatial ?? scalarsOf(field);
  });
  return fitted.map(named);
}

function scalarsOf({ name, on, components, values }: MeshField): MeshField[] {
  return Array.from(
    { length: components },
    (_: unknown, part: number): MeshField => ({
      name: `${name}_${part + 1}`,
      on,
      components: 1,
      values: values.filter((_value: number, index: number): boolean => index % components === part),
    }),
  );
}

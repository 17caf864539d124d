import { type AnyMesh, isVolume, type Markers } from "../mesh.ts";

/** A mesh that can be edited without harm to this one. Labels are shared, as they are known by their identity. */
export function copyOf<Kind extends AnyMesh>(mesh: Kind): Kind {
  const { regions, lines, points } = mesh;
  const copyMarkers = ({ vertices, labelOf, labels }: Markers): Markers => ({
    vertices: vertices.slice(),
    labelOf: labelOf.slice(),
    labels: [...labels],
  });
  const cells = isVolume(mesh)
    ? { tetrahedra: mesh.tetrahedra.slice(), faces: copyMarkers(mesh.faces) }
    : { triangles: mesh.triangles.slice() };
  return {
    ...mesh,
    coords: mesh.coords.slice(),
    ...cells,
    regions: { labelOf: regions.labelOf.slice(), labels: [...regions.labels] },
    lines: copyMarkers(lines),
    points: copyMarkers(points),
    ...(mesh.fields && { fields: structuredClone(mesh.fields) }),
  };
}

/** Whether two meshes, or parts of them, hold the same values. */
export function isAlike(first: unknown, second: unknown): boolean {
  if (Object.is(first, second)) return true;
  if (typeof first !== "object" || typeof second !== "object" || first === null || second === null) return false;
  if (first instanceof Float64Array || first instanceof Int32Array) {
    const isSame = (value: number, at: number): boolean => Object.is(value, Reflect.get(second, at));
    return first.length === Reflect.get(second, "length") && first.every(isSame);
  }
  const keys = new Set([...Object.keys(first), ...Object.keys(second)]);
  return [...keys].every((key: string): boolean => isAlike(Reflect.get(first, key), Reflect.get(second, key)));
}

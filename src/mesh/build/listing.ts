// From the nodes and triangles that a file lists to those that the mesh keeps.

import { selectRows } from "../../base/collections.ts";
import { MonomeshError } from "../../base/errors.ts";
import { NONE } from "../half-edges.ts";
import {
  type AnyMesh,
  CELL_WORDS,
  dimensionOf,
  elementCount,
  elementId,
  isVolume,
  type MeshField,
  type PeriodicLink,
  vertexCount,
  vertexId,
} from "../mesh.ts";
import { lookUp } from "./id-index.ts";
import type { RawField, RawPeriodicLink } from "./raw.ts";

/** The items whose mark is 1, in rising order. */
export function markedItems(marks: Uint8Array): Int32Array {
  const items = new Int32Array(marks.length);
  let count = 0;
  for (let item = 0; item < marks.length; item++) if (marks[item] === 1) items[count++] = item;
  return items.subarray(0, count);
}

/** The rows of `width` values that are `kept`, in rising order. `rows` is used up. */
export function keptRows<Rows extends Int32Array | Float64Array>(rows: Rows, width: number, kept: Int32Array): Rows {
  if (width * kept.length === rows.length) return rows;
  for (let row = 0; row < kept.length; row++) {
    for (let part = 0; part < width; part++) rows[width * row + part] = rows[width * kept[row] + part];
  }
  // `slice` keeps the kind of array, which its declaration cannot say of a type parameter.
  return rows.slice(0, width * kept.length) as Rows;
}

/** The values of the items that are `kept`, in that order. */
export function selectValues(field: RawField, kept: Int32Array): MeshField {
  return { ...field, values: selectRows(field.values, field.components, kept) };
}

/** A triangle that is listed again takes the values that it lacks from there. `repeats` holds pairs: first, again. */
export function mergeRepeats(field: RawField, repeats: readonly number[]): RawField {
  if (repeats.length === 0) return field;
  const { components } = field;
  const values = Float64Array.from(field.values);
  for (let pair = 0; pair < repeats.length; pair += 2) {
    const [first, again] = [components * repeats[pair], components * repeats[pair + 1]];
    if (Number.isNaN(values[first])) values.copyWithin(first, again, again + components);
  }
  return { ...field, values };
}

/** The pairs whose nodes both stay. */
export function renumberLinks(links: readonly RawPeriodicLink[], newIndex: Int32Array): PeriodicLink[] {
  return links.flatMap((link: RawPeriodicLink): PeriodicLink | [] => {
    const pairs: number[] = [];
    for (let end = 0; end < link.pairs.length; end += 2) {
      const [copy, master] = [newIndex[link.pairs[end]], newIndex[link.pairs[end + 1]]];
      if (copy !== NONE && master !== NONE) pairs.push(copy, master);
    }
    return pairs.length === 0 ? [] : { ...link, pairs: Int32Array.from(pairs) };
  });
}

/** Fits the fields of a file of their own, which follow the nodes or triangles of the mesh's file, to that mesh. */
export function fieldsOnMesh(mesh: AnyMesh, fields: readonly MeshField[]): MeshField[] {
  return fields.map((field: MeshField): MeshField => {
    if (field.ids !== undefined) return matchIds(mesh, field, field.ids);
    const isNodal = field.on === "vertices";
    const listed = mesh.listing?.[field.on];
    const expected = listed?.count ?? (isNodal ? vertexCount(mesh) : elementCount(mesh));
    const count = field.values.length / field.components;
    if (count === expected) return listed === undefined ? field : selectValues(field, listed.kept);
    const reason = `"${field.name}" has values for ${count} ${isNodal ? "nodes" : CELL_WORDS[dimensionOf(mesh)].cells}, but the mesh has ${expected}`;
    throw new MonomeshError("invalid-file", reason);
  });
}

/** Items without a value get NaN. Values for far more than the mesh's file can have listed are another mesh's. */
function matchIds(mesh: AnyMesh, { ids: _, ...field }: MeshField, ids: Float64Array): MeshField {
  const { name, on, components } = field;
  const isNodal = on === "vertices";
  const count = isNodal ? vertexCount(mesh) : elementCount(mesh);
  // Of several values for an item, the last holds.
  const placeFromEnd = lookUp(ids.toReversed());
  const values = new Float64Array(components * count).fill(Number.NaN);
  let found = 0;
  for (let item = 0; item < count; item++) {
    const place = placeFromEnd(isNodal ? vertexId(mesh, item) : elementId(mesh, item));
    if (place === NONE) continue;
    found++;
    const start = components * (ids.length - 1 - place);
    for (let part = 0; part < components; part++) values[components * item + part] = field.values[start + part];
  }
  const faces = isVolume(mesh) ? mesh.faces.labelOf.length : 0;
  // Faces, lines and points are elements too, and a file may list one for each of its groups.
  const markers = isNodal ? 0 : 2 * (faces + mesh.lines.labelOf.length + mesh.points.labelOf.length);
  const given = ids.reduce(
    (sum: number, id: number, at: number): number => sum + Number(placeFromEnd(id) === ids.length - 1 - at),
    0,
  );
  if (found > 0 && given <= (mesh.listing?.[on].count ?? count) + markers) return { ...field, values };
  const items = isNodal ? "nodes" : "elements";
  const reason = `"${name}" has values for ${given} ${items}, of which the mesh has ${found}: it is for another mesh`;
  throw new MonomeshError("invalid-file", reason);
}

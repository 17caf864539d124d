import { countTo, selectRows } from "../../base/collections.ts";
import type { Warn } from "../../base/errors.ts";
import { buildMesh } from "../build/build.ts";
import { withUsedLabels } from "../labels.ts";
import {
  type AnyMesh,
  dimensionOf,
  isVolume,
  type Listed,
  type Markers,
  type MeshField,
  type PeriodicLink,
  vertexCount,
} from "../mesh.ts";
import { describeVertex } from "../vertices.ts";
import type { Duplicate } from "./seams.ts";

/** Values that differ by less than this share of a field's largest are one value, rounded in two ways. */
const SAME_VALUE = 1e-6;

/** The mesh with each duplicate replaced by its original. Markers that become one have the groups of both. */
export function mergeNodes<Kind extends AnyMesh>(mesh: Kind, duplicates: readonly Duplicate[], warn: Warn): Kind;
export function mergeNodes(mesh: AnyMesh, duplicates: readonly Duplicate[], warn: Warn): AnyMesh {
  const standIn = countTo(vertexCount(mesh));
  for (const { vertex, original } of duplicates) standIn[vertex] = original;
  const replaced = (vertices: Int32Array): Int32Array => vertices.map((vertex: number): number => standIn[vertex]);
  const moved = (markers: Markers): Markers => ({ ...markers, vertices: replaced(markers.vertices) });
  const merged = buildMesh(
    {
      ...(isVolume(mesh)
        ? { ...mesh, tetrahedra: replaced(mesh.tetrahedra), faces: moved(mesh.faces) }
        : { ...mesh, triangles: replaced(mesh.triangles) }),
      lines: moved(mesh.lines),
      points: moved(mesh.points),
      fields: mesh.fields?.map((field: MeshField): MeshField => mergeValues(mesh, field, duplicates, warn)),
      periodic: mesh.periodic?.map(
        (link: PeriodicLink): PeriodicLink => ({ ...link, pairs: distinctPairs(replaced(link.pairs)) }),
      ),
    },
    warn,
  );
  const { listing } = merged;
  const plane = isVolume(merged) ? undefined : merged.plane;
  if (listing === undefined) return merged;
  const given = plane?.given && {
    ...plane.given,
    coords: selectRows(plane.given.coords, 2, listing.vertices.kept),
    positions: selectRows(plane.given.positions, 3, listing.vertices.kept),
  };
  return {
    ...merged,
    ...(isVolume(merged) && { faces: withUsedLabels(merged.faces) }),
    lines: withUsedLabels(merged.lines),
    points: withUsedLabels(merged.points),
    ...(plane && given && { plane: { ...plane, given } }),
    listing: {
      vertices: chained(mesh.listing?.vertices, listing.vertices),
      elements: chained(mesh.listing?.elements, listing.elements),
    },
  };
}

/** An original takes the values that it lacks from its duplicates, and otherwise keeps its own. */
function mergeValues(mesh: AnyMesh, field: MeshField, duplicates: readonly Duplicate[], warn: Warn): MeshField {
  if (field.on !== "vertices") return field;
  const { components } = field;
  const values = field.values.slice();
  const size = values.reduce(
    (most: number, value: number): number =>
      Math.abs(value) > most && Number.isFinite(value) ? Math.abs(value) : most,
    0,
  );
  let jump: number | undefined;
  for (const { vertex, original } of duplicates) {
    for (let part = 0; part < components; part++) {
      const [kept, other] = [components * original + part, components * vertex + part];
      if (Number.isNaN(values[kept])) values[kept] = values[other];
      else if (Math.abs(values[kept] - values[other]) > SAME_VALUE * size) jump ??= original;
    }
  }
  if (jump !== undefined) {
    const place = describeVertex(mesh.coords, jump, dimensionOf(mesh));
    warn(
      `the field "${field.name}" differs between nodes that are joined, as at ${place}; each keeps one of its values`,
    );
  }
  return { ...field, values };
}

function distinctPairs(pairs: Int32Array): Int32Array {
  const distinct = new Map<string, number[]>();
  for (let end = 0; end < pairs.length; end += 2) {
    const pair = [pairs[end], pairs[end + 1]];
    if (pair[0] !== pair[1]) distinct.set(pair.join(), pair);
  }
  return Int32Array.from([...distinct.values()].flat());
}

/** What is left of a file's list after two selections. */
function chained(first: Listed | undefined, second: Listed): Listed {
  return first ? { count: first.count, kept: second.kept.map((item: number): number => first.kept[item]) } : second;
}

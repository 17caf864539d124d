import { indicesWhere, markUsed } from "../../base/collections.ts";
import type { Warn } from "../../base/errors.ts";
import { describePoint, MonomeshError } from "../../base/errors.ts";
import { HalfEdgeIndex, NONE } from "../half-edges.ts";
import { LabelTable } from "../labels.ts";
import { type Labelling, type Markers, type Mesh, type MeshField, NO_MARKERS } from "../mesh.ts";
import { keptRows, markedItems, mergeRepeats, renumberLinks, selectValues } from "./listing.ts";
import { orientTriangles } from "./orient.ts";
import { checkRawMesh, type RawField, type RawMarkers, type RawMesh, rawElementId, rawVertexId } from "./raw.ts";
import { findRepeats, namesVertexTwice } from "./repeats.ts";

/**
 * Makes a `Mesh` of flat arrays, which it leaves unchanged. Triangles are turned counter-clockwise, unused nodes
 * dropped, and items that are listed once for each group merged. What remains keeps its order, and labels keep their
 * indices. Whether the triangles fit together is for `validateMesh` to say.
 */
export function buildMesh(raw: RawMesh, warn: Warn = (): void => {}): Mesh {
  checkRawMesh(raw);
  const { elements, triangles, regions, repeats } = distinctElements(raw, warn);
  const { coords, vertices, newIndex } = dropUnusedVertices(raw.coords, triangles);
  if (orientTriangles(coords, triangles) === elements.length) {
    throw new MonomeshError("invalid-mesh", "the mesh has no area: all its triangles are flat");
  }
  const vertexIds = keptIds(raw.vertexIds, vertices);
  const elementIds = keptIds(raw.elementIds, elements);
  const fields = (raw.fields ?? []).map(
    (field: RawField): MeshField =>
      field.on === "vertices" ? selectValues(field, vertices) : selectValues(mergeRepeats(field, repeats), elements),
  );
  const periodic = renumberLinks(raw.periodic ?? [], newIndex);
  const listing = {
    vertices: { count: newIndex.length, kept: vertices },
    elements: { count: raw.triangles.length / 3, kept: elements },
  };
  const isWhole = vertices.length === listing.vertices.count && elements.length === listing.elements.count;
  return {
    coords,
    triangles,
    regions,
    lines: raw.lines ? buildLines(raw, raw.lines, newIndex, triangles, warn) : NO_MARKERS,
    points: raw.points ? buildPoints(raw, raw.points, newIndex, warn) : NO_MARKERS,
    ...(fields.length > 0 && { fields }),
    ...(raw.plane && { plane: raw.plane }),
    ...(periodic.length > 0 && { periodic }),
    ...(!isWhole && { listing }),
    ...(vertexIds && { vertexIds }),
    ...(elementIds && { elementIds }),
  };
}

interface Elements {
  /** The raw index of each. */
  readonly elements: Int32Array;
  readonly triangles: Int32Array;
  readonly regions: Labelling;
  /** Pairs of raw elements: one that stays, and one that was merged into it. */
  readonly repeats: readonly number[];
}

/** The raw elements that stay. One that is repeated without a new group stays too: it is an overlap. */
function distinctElements(raw: RawMesh, warn: Warn): Elements {
  const triangles = new Int32Array(raw.triangles);
  const table = new LabelTable(raw.regions?.labels ?? [[]]);
  const labelOf = raw.regions ? new Int32Array(raw.regions.labelOf) : new Int32Array(triangles.length / 3);
  const stays = new Uint8Array(labelOf.length).fill(1);
  const collapsed = indicesWhere(labelOf.length, (element: number): boolean => namesVertexTwice(triangles, element));
  for (const element of collapsed) stays[element] = 0;
  if (collapsed.length > 0) {
    const place = describeNode(raw, triangles[3 * collapsed[0]]);
    const example = `triangle ${rawElementId(raw, collapsed[0])}, on ${place}, names a node twice`;
    warn(`${example} and is left out${andOthers(collapsed.length)}`);
  }
  const pairs = table.labels.length > 1 ? findRepeats(triangles, labelOf, raw.coords.length / 2) : [];
  const repeats: number[] = [];
  for (let pair = 0; pair < pairs.length; pair += 2) {
    const first = pairs[pair];
    const again = pairs[pair + 1];
    const merged = table.union(labelOf[first], labelOf[again]);
    if (merged === labelOf[first]) continue;
    labelOf[first] = merged;
    stays[again] = 0;
    repeats.push(first, again);
  }
  const elements = markedItems(stays);
  const regions = { labels: table.labels, labelOf: keptRows(labelOf, 1, elements) };
  return { elements, triangles: keptRows(triangles, 3, elements), regions, repeats };
}

/** Renumbers `corners` in place. `vertices` gives each new vertex's old index, and `newIndex` the reverse or `NONE`. */
export function dropUnusedVertices(
  allCoords: ArrayLike<number>,
  corners: Int32Array,
): { coords: Float64Array; vertices: Int32Array; newIndex: Int32Array } {
  const count = allCoords.length / 2;
  const vertices = markedItems(markUsed(corners, count));
  const coords = keptRows(new Float64Array(allCoords), 2, vertices);
  if (vertices.length === count) return { coords, vertices, newIndex: vertices };
  const newIndex = new Int32Array(count).fill(NONE);
  for (let vertex = 0; vertex < vertices.length; vertex++) newIndex[vertices[vertex]] = vertex;
  for (let corner = 0; corner < corners.length; corner++) corners[corner] = newIndex[corners[corner]];
  return { coords, vertices, newIndex };
}

/** The user's numbers of the items that stay; none where counting from 1 still gives them. */
function keptIds(given: ArrayLike<number> | undefined, kept: Int32Array): Float64Array | undefined {
  if (given !== undefined) return keptRows(new Float64Array(given), 1, kept);
  if (kept[kept.length - 1] === kept.length - 1) return undefined;
  return new Float64Array(kept).map((item: number): number => item + 1);
}

function buildLines(raw: RawMesh, lines: RawMarkers, newIndex: Int32Array, triangles: Int32Array, warn: Warn): Markers {
  if (lines.labelOf.length === 0) return NO_MARKERS;
  const ends = new Int32Array(lines.vertices).map((vertex: number): number => newIndex[vertex]);
  const onMesh = ends.filter((vertex: number): boolean => vertex !== NONE);
  const index = new HalfEdgeIndex(triangles, newIndex.length, onMesh);
  const { markers, strays } = mergeMarkers(lines, 2, newIndex, (line: number): number => {
    const from = ends[2 * line];
    const to = ends[2 * line + 1];
    return from === NONE || to === NONE ? NONE : index.findEdge(Math.min(from, to), Math.max(from, to));
  });
  if (strays.length > 0) {
    const from = describeNode(raw, lines.vertices[2 * strays[0]]);
    const to = describeNode(raw, lines.vertices[2 * strays[0] + 1]);
    warn(`the line from ${from} to ${to} is no edge of a triangle and is left out${andOthers(strays.length)}`);
  }
  return markers;
}

function buildPoints(raw: RawMesh, points: RawMarkers, newIndex: Int32Array, warn: Warn): Markers {
  const { markers, strays } = mergeMarkers(
    points,
    1,
    newIndex,
    (point: number): number => newIndex[points.vertices[point]],
  );
  // Files list the centres of arcs as points without a group; nothing is lost with those.
  const named = strays.filter((point: number): boolean => points.labels[points.labelOf[point]].length > 0);
  if (named.length > 0) {
    const node = describeNode(raw, points.vertices[named[0]]);
    warn(`the labelled point on ${node} belongs to no triangle and is left out${andOthers(named.length)}`);
  }
  return markers;
}

/** Merges the items that have the same key. Those whose key is `NONE` are not in the mesh: the strays. */
function mergeMarkers(
  raw: RawMarkers,
  width: number,
  newIndex: Int32Array,
  keyOf: (item: number) => number,
): { markers: Markers; strays: number[] } {
  const table = new LabelTable(raw.labels);
  const itemByKey = new Map<number, number>();
  const vertices: number[] = [];
  const labelOf: number[] = [];
  const strays: number[] = [];
  for (let item = 0; item < raw.labelOf.length; item++) {
    const key = keyOf(item);
    const earlier = itemByKey.get(key);
    if (key === NONE) strays.push(item);
    else if (earlier !== undefined) labelOf[earlier] = table.union(labelOf[earlier], raw.labelOf[item]);
    else {
      itemByKey.set(key, labelOf.push(raw.labelOf[item]) - 1);
      for (let end = 0; end < width; end++) vertices.push(newIndex[raw.vertices[width * item + end]]);
    }
  }
  const markers = { vertices: Int32Array.from(vertices), labelOf: Int32Array.from(labelOf), labels: table.labels };
  return { markers, strays };
}

function describeNode(raw: RawMesh, vertex: number): string {
  return `node ${rawVertexId(raw, vertex)} at ${describePoint(raw.coords[2 * vertex], raw.coords[2 * vertex + 1])}`;
}

function andOthers(count: number): string {
  return count === 1 ? "" : ` (${count} like it in all)`;
}

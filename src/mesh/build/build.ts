import { indicesWhere, markUsed } from "../../base/collections.ts";
import type { Warn } from "../../base/errors.ts";
import { MonomeshError } from "../../base/errors.ts";
import { NONE } from "../half-edges.ts";
import { LabelTable } from "../labels.ts";
import {
  type AnyMesh,
  CELL_WORDS,
  type Labelling,
  type Markers,
  type Mesh,
  type MeshField,
  NO_MARKERS,
  type VolumeMesh,
} from "../mesh.ts";
import { describeVertex } from "../vertices.ts";
import { keptRows, markedItems, mergeRepeats, renumberLinks, selectValues } from "./listing.ts";
import { orientTetrahedra, orientTriangles } from "./orient.ts";
import {
  type AnyRawMesh,
  checkRawMesh,
  isRawVolume,
  type RawField,
  type RawMarkers,
  type RawMesh,
  type RawVolumeMesh,
  rawCells,
  rawElementId,
  rawVertexId,
} from "./raw.ts";
import { findRepeats } from "./repeats.ts";
import { findSides, namesVertexTwice } from "./simplex-set.ts";

/**
 * Makes a mesh of flat arrays, which it leaves unchanged. Cells are turned to a positive measure, unused nodes
 * dropped, and items that are listed once for each group merged. What remains keeps its order, and labels keep their
 * indices. Whether the cells fit together is for `validateMesh` to say.
 */
export function buildMesh(raw: RawVolumeMesh, warn?: Warn): VolumeMesh;
export function buildMesh(raw: RawMesh, warn?: Warn): Mesh;
export function buildMesh(raw: AnyRawMesh, warn?: Warn): AnyMesh;
export function buildMesh(raw: AnyRawMesh, warn: Warn = (): void => {}): AnyMesh {
  checkRawMesh(raw);
  const { cells: listed, dimension } = rawCells(raw);
  const { elements, cells, regions, repeats } = distinctElements(raw, warn);
  const { coords, vertices, newIndex } = dropUnusedVertices(raw.coords, cells, dimension);
  if (dimension === 3) orientTetrahedra(coords, cells);
  if (elements.length === 0 || (dimension === 2 && orientTriangles(coords, cells) === elements.length)) {
    const words = CELL_WORDS[dimension];
    throw new MonomeshError("invalid-mesh", `the mesh has no ${words.measure}: all its ${words.cells} are flat`);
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
    elements: { count: listed.length / (dimension + 1), kept: elements },
  };
  const isWhole = vertices.length === listing.vertices.count && elements.length === listing.elements.count;
  const sidesOf = (markers: RawMarkers | undefined, width: 2 | 3): Markers =>
    markers?.labelOf.length ? buildSides(raw, markers, width, newIndex, cells, warn) : NO_MARKERS;
  return {
    coords,
    ...(isRawVolume(raw) ? { tetrahedra: cells, faces: sidesOf(raw.faces, 3) } : { triangles: cells }),
    regions,
    lines: sidesOf(raw.lines, 2),
    points: raw.points ? buildPoints(raw, raw.points, newIndex, warn) : NO_MARKERS,
    ...(fields.length > 0 && { fields }),
    ...(!isRawVolume(raw) && raw.plane && { plane: raw.plane }),
    ...(periodic.length > 0 && { periodic }),
    ...(!isWhole && { listing }),
    ...(vertexIds && { vertexIds }),
    ...(elementIds && { elementIds }),
  };
}

interface Elements {
  /** The raw index of each. */
  readonly elements: Int32Array;
  readonly cells: Int32Array;
  readonly regions: Labelling;
  /** Pairs of raw elements: one that stays, and one that was merged into it. */
  readonly repeats: readonly number[];
}

/** The raw elements that stay. One that is repeated without a new group stays too: it is an overlap. */
function distinctElements(raw: AnyRawMesh, warn: Warn): Elements {
  const { cells: listed, dimension } = rawCells(raw);
  const corners = dimension + 1;
  const cells = new Int32Array(listed);
  const table = new LabelTable(raw.regions?.labels ?? [[]]);
  const labelOf = raw.regions ? new Int32Array(raw.regions.labelOf) : new Int32Array(cells.length / corners);
  const stays = new Uint8Array(labelOf.length).fill(1);
  const collapsed = indicesWhere(labelOf.length, (element: number): boolean =>
    namesVertexTwice(cells, corners, element),
  );
  for (const element of collapsed) stays[element] = 0;
  if (collapsed.length > 0) {
    const place = describeNode(raw, cells[corners * collapsed[0]]);
    const example = `${CELL_WORDS[dimension].cell} ${rawElementId(raw, collapsed[0])}, on ${place}, names a node twice`;
    warn(`${example} and is left out${andOthers(collapsed.length)}`);
  }
  const pairs = table.labels.length > 1 ? findRepeats(cells, corners, labelOf, raw.coords.length / dimension) : [];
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
  return { elements, cells: keptRows(cells, corners, elements), regions, repeats };
}

/** Renumbers `corners` in place. `vertices` gives each new vertex's old index, and `newIndex` the reverse or `NONE`. */
export function dropUnusedVertices(
  allCoords: ArrayLike<number>,
  corners: Int32Array,
  dimension = 2,
): { coords: Float64Array; vertices: Int32Array; newIndex: Int32Array } {
  const count = allCoords.length / dimension;
  const vertices = markedItems(markUsed(corners, count));
  const coords = keptRows(new Float64Array(allCoords), dimension, vertices);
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

/** Lines or faces, of `width` vertices each. */
function buildSides(
  raw: AnyRawMesh,
  sides: RawMarkers,
  width: 2 | 3,
  newIndex: Int32Array,
  cells: Int32Array,
  warn: Warn,
): Markers {
  const { dimension } = rawCells(raw);
  const renumbered = new Int32Array(sides.vertices).map((vertex: number): number => newIndex[vertex]);
  const firsts = findSides(cells, dimension + 1, renumbered, width, newIndex.length);
  const { markers, strays } = mergeMarkers(sides, width, newIndex, (side: number): number => firsts[side]);
  if (strays.length > 0) {
    const node = (corner: number): string => describeNode(raw, sides.vertices[width * strays[0] + corner]);
    const stray =
      width === 2
        ? `the line from ${node(0)} to ${node(1)} is no edge`
        : `the triangle on ${node(0)}, ${node(1)} and ${node(2)} is no face`;
    warn(`${stray} of a ${CELL_WORDS[dimension].cell} and is left out${andOthers(strays.length)}`);
  }
  return markers;
}

function buildPoints(raw: AnyRawMesh, points: RawMarkers, newIndex: Int32Array, warn: Warn): Markers {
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
    const { cell } = CELL_WORDS[rawCells(raw).dimension];
    warn(`the labelled point on ${node} belongs to no ${cell} and is left out${andOthers(named.length)}`);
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

function describeNode(raw: AnyRawMesh, vertex: number): string {
  return `node ${rawVertexId(raw, vertex)} at ${describeVertex(raw.coords, vertex, rawCells(raw).dimension)}`;
}

function andOthers(count: number): string {
  return count === 1 ? "" : ` (${count} like it in all)`;
}

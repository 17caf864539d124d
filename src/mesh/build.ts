import { describePoint, MonomeshError } from "../errors.ts";
import { HalfEdgeIndex, NONE } from "./half-edges.ts";
import { LabelTable } from "./labels.ts";
import { mergeRepeats, renumberLinks, selectValues } from "./listing.ts";
import { type Labelling, type Markers, type Mesh, type MeshField, NO_MARKERS } from "./mesh.ts";
import { orientTriangles } from "./orient.ts";
import { checkRawMesh, type RawField, type RawMarkers, type RawMesh, rawElementId, rawVertexId } from "./raw.ts";

export type { RawMesh } from "./raw.ts";

type Warn = (message: string) => void;

/**
 * Makes a `Mesh` of flat arrays, which it leaves unchanged. Triangles are turned counter-clockwise, unused nodes
 * dropped, and items that are listed once for each group merged. What remains keeps its order, and labels keep their
 * indices. Whether the triangles fit together is for `validateMesh` to say.
 */
export function buildMesh(raw: RawMesh, warn: Warn = (): void => {}): Mesh {
  checkRawMesh(raw);
  const { elements, regions, repeats } = distinctElements(raw, warn);
  const triangles = new Int32Array(3 * elements.length);
  for (let element = 0; element < elements.length; element++) {
    for (let corner = 0; corner < 3; corner++) {
      triangles[3 * element + corner] = raw.triangles[3 * elements[element] + corner];
    }
  }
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

/** The raw elements that stay. One that is repeated without a new group stays too: it is an overlap. */
function distinctElements(raw: RawMesh, warn: Warn): { elements: Int32Array; regions: Labelling; repeats: number[] } {
  const count = raw.triangles.length / 3;
  const table = new LabelTable(raw.regions?.labels ?? [[]]);
  const seen = table.labels.length > 1 ? new TriangleSet(raw.triangles) : undefined;
  const elements = new Int32Array(count);
  const labelOf = raw.regions ? Int32Array.from(raw.regions.labelOf) : new Int32Array(count);
  const collapsed: number[] = [];
  const repeats: number[] = [];
  let kept = 0;
  for (let element = 0; element < count; element++) {
    const a = raw.triangles[3 * element];
    const b = raw.triangles[3 * element + 1];
    const c = raw.triangles[3 * element + 2];
    if (a === b || b === c || c === a) {
      collapsed.push(element);
      continue;
    }
    const first = seen?.add(element) ?? element;
    const merged = table.union(labelOf[first], labelOf[element]);
    if (merged === labelOf[first]) elements[kept++] = element;
    else {
      labelOf[first] = merged;
      repeats.push(first, element);
    }
  }
  if (collapsed.length > 0) {
    const place = describeNode(raw, raw.triangles[3 * collapsed[0]]);
    const example = `triangle ${rawElementId(raw, collapsed[0])}, on ${place}, names a node twice`;
    warn(`${example} and is left out${andOthers(collapsed.length)}`);
  }
  for (let element = 0; element < kept; element++) labelOf[element] = labelOf[elements[element]];
  return {
    elements: elements.subarray(0, kept),
    regions: { labels: table.labels, labelOf: labelOf.slice(0, kept) },
    repeats,
  };
}

/** A hash set of triangles, which are equal if they have the same three vertices in any order. */
class TriangleSet {
  private readonly triangles: ArrayLike<number>;
  private readonly slots: Int32Array;

  constructor(triangles: ArrayLike<number>) {
    this.triangles = triangles;
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(triangles.length / 2))).fill(NONE);
  }

  /** Returns the first triangle added with these vertices. */
  add(triangle: number): number {
    const { triangles, slots } = this;
    const a = triangles[3 * triangle];
    const b = triangles[3 * triangle + 1];
    const c = triangles[3 * triangle + 2];
    const mask = slots.length - 1;
    let slot = (scramble(a) + scramble(b) + scramble(c)) & mask;
    for (; slots[slot] !== NONE; slot = (slot + 1) & mask) {
      if (this.has(slots[slot], a) && this.has(slots[slot], b) && this.has(slots[slot], c)) return slots[slot];
    }
    slots[slot] = triangle;
    return triangle;
  }

  private has(triangle: number, vertex: number): boolean {
    const { triangles } = this;
    const corner = 3 * triangle;
    return triangles[corner] === vertex || triangles[corner + 1] === vertex || triangles[corner + 2] === vertex;
  }
}

function scramble(value: number): number {
  const bits = Math.imul(value, 0x9e3779b1);
  return Math.imul(bits ^ (bits >>> 15), 0x85ebca6b) >>> 4;
}

/** Renumbers `corners` in place. `vertices` gives each new vertex's old index, and `newIndex` the reverse or `NONE`. */
export function dropUnusedVertices(
  allCoords: ArrayLike<number>,
  corners: Int32Array,
): { coords: Float64Array; vertices: Int32Array; newIndex: Int32Array } {
  const newIndex = new Int32Array(allCoords.length / 2).fill(NONE);
  for (let corner = 0; corner < corners.length; corner++) newIndex[corners[corner]] = 0;
  let count = 0;
  for (let vertex = 0; vertex < newIndex.length; vertex++) if (newIndex[vertex] !== NONE) newIndex[vertex] = count++;
  const coords = new Float64Array(2 * count);
  const vertices = new Int32Array(count);
  for (let vertex = 0; vertex < newIndex.length; vertex++) {
    const index = newIndex[vertex];
    if (index === NONE) continue;
    vertices[index] = vertex;
    coords[2 * index] = allCoords[2 * vertex];
    coords[2 * index + 1] = allCoords[2 * vertex + 1];
  }
  for (let corner = 0; corner < corners.length; corner++) corners[corner] = newIndex[corners[corner]];
  return { coords, vertices, newIndex };
}

/** The user's numbers of the items that stay; none where counting from 1 still gives them. */
function keptIds(given: ArrayLike<number> | undefined, kept: Int32Array): Float64Array | undefined {
  if (given === undefined && kept[kept.length - 1] === kept.length - 1) return undefined;
  const ids = new Float64Array(kept.length);
  for (let item = 0; item < kept.length; item++) ids[item] = given?.[kept[item]] ?? kept[item] + 1;
  return ids;
}

function buildLines(raw: RawMesh, lines: RawMarkers, newIndex: Int32Array, triangles: Int32Array, warn: Warn): Markers {
  if (lines.labelOf.length === 0) return NO_MARKERS;
  const index = new HalfEdgeIndex(triangles, newIndex.length);
  const { markers, strays } = mergeMarkers(lines, 2, newIndex, (line: number): number => {
    const from = newIndex[lines.vertices[2 * line]];
    const to = newIndex[lines.vertices[2 * line + 1]];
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
  const { markers, strays } = mergeMarkers(points, 1, newIndex, (point: number): number => {
    return newIndex[points.vertices[point]];
  });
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

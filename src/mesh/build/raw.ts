import { selectRows } from "../../base/collections.ts";
import { MonomeshError } from "../../base/errors.ts";
import { COORDINATE_LIMIT, ELEMENT_LIMIT } from "../../base/limits.ts";
import { NONE } from "../half-edges.ts";
import { CELL_WORDS, type Label, type MeshField, type PeriodicLink } from "../mesh.ts";
import type { Plane } from "../plane.ts";

/** Item i carries `labels[labelOf[i]]`. */
export interface RawLabelling {
  readonly labels: readonly Label[];
  readonly labelOf: ArrayLike<number>;
}

/** Faces (three vertices each), lines (two each) or points (one each). */
export interface RawMarkers extends RawLabelling {
  readonly vertices: ArrayLike<number>;
}

/** Values for every node or triangle that is listed. */
export interface RawField extends Omit<MeshField, "values"> {
  readonly values: ArrayLike<number>;
}

export interface RawPeriodicLink extends Omit<PeriodicLink, "pairs"> {
  readonly pairs: ArrayLike<number>;
}

/** A mesh as a file or a triangulator gives it: any winding, unused nodes, and items listed once for each group. */
export interface RawMesh {
  /** x0, y0, x1, y1, ... */
  readonly coords: ArrayLike<number>;
  /** Three vertices a triangle, counted from 0. */
  readonly triangles: ArrayLike<number>;
  readonly regions?: RawLabelling;
  readonly lines?: RawMarkers;
  readonly points?: RawMarkers;
  readonly fields?: readonly RawField[];
  readonly plane?: Plane;
  readonly periodic?: readonly RawPeriodicLink[];
  /** The numbers that the user's file gave them. Without these, they count from 1. */
  readonly vertexIds?: ArrayLike<number>;
  readonly elementIds?: ArrayLike<number>;
}

/** The same for tetrahedra, of either handedness. */
export interface RawVolumeMesh extends Omit<RawMesh, "coords" | "triangles" | "plane"> {
  /** x0, y0, z0, x1, ... */
  readonly coords: ArrayLike<number>;
  /** Four vertices a tetrahedron, counted from 0. */
  readonly tetrahedra: ArrayLike<number>;
  readonly faces?: RawMarkers;
}

export type AnyRawMesh = RawMesh | RawVolumeMesh;

export function isRawVolume(raw: AnyRawMesh): raw is RawVolumeMesh {
  return "tetrahedra" in raw && raw.tetrahedra !== undefined;
}

export function rawCells(raw: AnyRawMesh): { cells: ArrayLike<number>; dimension: 2 | 3 } {
  return isRawVolume(raw) ? { cells: raw.tetrahedra, dimension: 3 } : { cells: raw.triangles, dimension: 2 };
}

export function rawVertexId(raw: AnyRawMesh, vertex: number): number {
  return raw.vertexIds?.[vertex] ?? vertex + 1;
}

export function rawElementId(raw: AnyRawMesh, element: number): number {
  return raw.elementIds?.[element] ?? element + 1;
}

/** Checks lengths, indices and the coordinates that cells use. */
export function checkRawMesh(raw: AnyRawMesh): void {
  const { cells, dimension } = rawCells(raw);
  const words = CELL_WORDS[dimension];
  if (dimension === 3 && "triangles" in raw && raw.triangles !== undefined) {
    refuse('the mesh has both tetrahedra and triangles; give the triangles of a volume as "faces"');
  }
  const vertices = countItems(raw.coords, dimension, "coords");
  const elements = countItems(cells, dimension + 1, words.cells);
  if (elements === 0) refuse(`the mesh has no ${words.cells}`);
  if (elements > ELEMENT_LIMIT) {
    throw new MonomeshError("limit-exceeded", `the mesh has ${elements} ${words.cells}; the limit is ${ELEMENT_LIMIT}`);
  }
  if (raw.vertexIds) checkLength(raw.vertexIds, vertices, "vertexIds");
  if (raw.elementIds) checkLength(raw.elementIds, elements, "elementIds");
  const badCorner = firstBadIndex(cells, vertices);
  if (badCorner !== NONE) {
    const id = rawElementId(raw, Math.floor(badCorner / (dimension + 1)));
    refuse(`${words.cell} ${id} ${describeBadIndex(cells[badCorner], vertices)}`);
  }
  if (!allWithinLimit(raw.coords)) checkUsedCoordinates(raw);
  if (raw.regions) checkLabelling(raw.regions, elements, "regions");
  if (isRawVolume(raw) && raw.faces) checkMarkers(raw.faces, 3, vertices, "faces");
  if (raw.lines) checkMarkers(raw.lines, 2, vertices, "lines");
  if (raw.points) checkMarkers(raw.points, 1, vertices, "points");
  for (const { name, on, components, values } of raw.fields ?? []) {
    if (on !== "vertices" && on !== "elements") refuse(`the field "${name}" must be on "vertices" or "elements"`);
    if (!Number.isInteger(components) || components < 1) refuse(`the field "${name}" has ${components} components`);
    countItems(values, 1, `the field "${name}"`);
    checkLength(values, components * (on === "vertices" ? vertices : elements), `the field "${name}"`);
  }
  for (const { dimension, pairs } of raw.periodic ?? []) {
    if (!isIndex(dimension, 3)) refuse(`a periodic link has dimension ${dimension}, and not 0, 1 or 2`);
    countItems(pairs, 2, "periodic.pairs");
    checkVertices(pairs, vertices, "periodic.pairs");
  }
}

function refuse(reason: string): never {
  throw new MonomeshError("invalid-mesh", reason);
}

function isIndex(value: number, count: number): boolean {
  return Number.isInteger(value) && value >= 0 && value < count;
}

/** The place of the first value that is no index into `count` items, or `NONE`. */
function firstBadIndex(values: ArrayLike<number>, count: number): number {
  for (let place = 0; place < values.length; place++) if (!isIndex(values[place], count)) return place;
  return NONE;
}

function allWithinLimit(coords: ArrayLike<number>): boolean {
  for (let index = 0; index < coords.length; index++) if (!(Math.abs(coords[index]) <= COORDINATE_LIMIT)) return false;
  return true;
}

function checkUsedCoordinates(raw: AnyRawMesh): void {
  const { cells, dimension } = rawCells(raw);
  for (let corner = 0; corner < cells.length; corner++) {
    const vertex = cells[corner];
    let size = 0;
    for (let axis = 0; axis < dimension; axis++) size = Math.max(size, Math.abs(raw.coords[dimension * vertex + axis]));
    if (size <= COORDINATE_LIMIT) continue;
    const place = selectRows(raw.coords, dimension, [vertex]).join(", ");
    const node = `node ${rawVertexId(raw, vertex)}`;
    refuse(`${node} has coordinates (${place}), which are not finite numbers up to ${COORDINATE_LIMIT}`);
  }
}

function describeBadIndex(vertex: number, vertices: number): string {
  return `refers to vertex index ${vertex}, but the mesh has ${vertices} vertices, counted from 0`;
}

function countItems(values: ArrayLike<number> | undefined, width: number, name: string): number {
  if (typeof values?.length !== "number") refuse(`${name} must be a flat array of numbers`);
  if (values.length > 0 && typeof values[0] !== "number") refuse(`${name} must be a flat array of numbers`);
  if (values.length % width !== 0) refuse(`${name} has ${values.length} numbers, which is no multiple of ${width}`);
  return values.length / width;
}

function checkLength(values: ArrayLike<number>, expected: number, name: string): void {
  if (values.length !== expected) refuse(`${name} has ${values.length} entries where ${expected} are needed`);
}

function checkLabelling({ labels, labelOf }: RawLabelling, items: number, name: string): void {
  checkLength(labelOf, items, `${name}.labelOf`);
  const item = firstBadIndex(labelOf, labels.length);
  if (item !== NONE) refuse(`${name}.labelOf[${item}] is ${labelOf[item]}, but there are ${labels.length} labels`);
}

function checkMarkers(markers: RawMarkers, width: number, vertices: number, name: string): void {
  checkLabelling(markers, countItems(markers.vertices, width, `${name}.vertices`), name);
  checkVertices(markers.vertices, vertices, `${name}.vertices`);
}

function checkVertices(indices: ArrayLike<number>, vertices: number, name: string): void {
  const end = firstBadIndex(indices, vertices);
  if (end !== NONE) refuse(`${name}[${end}] ${describeBadIndex(indices[end], vertices)}`);
}

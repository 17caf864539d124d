import type { Plane } from "./plane.ts";

export type Position = readonly [number, number];
export type VolumePosition = readonly [number, number, number];
export type AnyPosition = Position | VolumePosition;

/** A named or numbered set of triangles, lines or points: Gmsh's physical group. */
export interface Group {
  readonly tag: number;
  readonly name?: string;
}

/** The groups that an item belongs to: usually one, sometimes none or several. */
export type Label = readonly Group[];

/** Item i carries `labels[labelOf[i]]`. Remeshing keeps the `labels` table, so its indices stay valid. */
export interface Labelling {
  readonly labels: readonly Label[];
  readonly labelOf: Int32Array;
}

/** Labelled mesh edges (two vertices each) or labelled vertices (one each). */
export interface Markers extends Labelling {
  readonly vertices: Int32Array;
}

/**
 * Data on the vertices or the triangles, in the axes of the file that it came from. Readers put the components of a
 * tensor in one order: 3 are xx, xy, yy; 6 are xx, yy, zz, xy, yz, xz; 4 and 9 go row by row.
 */
export interface MeshField {
  readonly name: string;
  readonly on: "vertices" | "elements";
  readonly components: number;
  /** Whether the format says that it is a tensor, which tells three components from a vector. */
  readonly isTensor?: boolean;
  /** `components` numbers an item; not a number where the file gave none. */
  readonly values: Float64Array;
  /** Only in a file without a mesh: the number of each item's node or element, if they do not go by their order. */
  readonly ids?: Float64Array;
}

/** Vertices that a file declares to be periodic copies of others, as on two opposite sides. */
export interface PeriodicLink {
  /** Of the points, curves or surfaces that are linked. */
  readonly dimension: number;
  /** A copy, then its master, for each pair. */
  readonly pairs: Int32Array;
  /** The 4x4 matrix, row by row, that takes a master's place in space to its copy's. */
  readonly affine?: readonly number[];
}

/** How many nodes or triangles a file listed, and the place among them of each that the mesh keeps. */
export interface Listed {
  readonly count: number;
  readonly kept: Int32Array;
}

/** A planar triangle mesh. Steps never change one; they return a new one. */
export interface Mesh {
  /** x0, y0, x1, y1, ... Every vertex belongs to a triangle. */
  readonly coords: Float64Array;
  /** Three vertices a triangle, counter-clockwise. */
  readonly triangles: Int32Array;
  /** A label a triangle. A "region" elsewhere in the code is an index into `regions.labels`. */
  readonly regions: Labelling;
  /** Edges that carry a label or must be kept, each listed once. Boundary edges need not be listed. */
  readonly lines: Markers;
  /** Vertices that carry a label or must be kept, each listed once. */
  readonly points: Markers;
  readonly fields?: readonly MeshField[];
  /** Without it, the mesh lies in z = 0. */
  readonly plane?: Plane;
  readonly periodic?: readonly PeriodicLink[];
  /** Only if some of what was listed is left out. Data in a file of its own goes by it. */
  readonly listing?: { readonly vertices: Listed; readonly elements: Listed };
  /** The numbers that the user's file gave them. Without these, reports count from 1. */
  readonly vertexIds?: Float64Array;
  readonly elementIds?: Float64Array;
}

/** A mesh of tetrahedra. What it shares with `Mesh` means the same, with cells in the place of triangles. */
export interface VolumeMesh extends Omit<Mesh, "coords" | "triangles" | "plane"> {
  /** x0, y0, z0, x1, ... Every vertex belongs to a tetrahedron. */
  readonly coords: Float64Array;
  /** Four vertices a tetrahedron, with (b - a) x (c - a) . (d - a) > 0. */
  readonly tetrahedra: Int32Array;
  /** Faces (three vertices each) that carry a label or must be kept, each listed once. The boundary need not be listed. */
  readonly faces: Markers;
}

export type AnyMesh = Mesh | VolumeMesh;

/** The two corners of each of a tetrahedron's six edges. Edge 5 - i lies opposite edge i. */
export const TETRAHEDRON_EDGES: Int32Array = Int32Array.of(0, 1, 0, 2, 0, 3, 1, 2, 1, 3, 2, 3);
/** The three corners of each face, counter-clockwise from outside. Face i lies opposite corner i. */
export const TETRAHEDRON_FACES: Int32Array = Int32Array.of(1, 2, 3, 0, 3, 2, 0, 1, 3, 0, 2, 1);

/** What messages call a cell, several cells and their measure, by dimension. */
export const CELL_WORDS = {
  2: { cell: "triangle", cells: "triangles", measure: "area" },
  3: { cell: "tetrahedron", cells: "tetrahedra", measure: "volume" },
} as const;

export const NO_MARKERS: Markers = { vertices: new Int32Array(0), labelOf: new Int32Array(0), labels: [] };

export function isVolume(mesh: AnyMesh): mesh is VolumeMesh {
  return "tetrahedra" in mesh;
}

export function dimensionOf(mesh: AnyMesh): 2 | 3 {
  return isVolume(mesh) ? 3 : 2;
}

/** The vertices of the elements, one more each than the dimension. */
export function cellsOf(mesh: AnyMesh): Int32Array {
  return isVolume(mesh) ? mesh.tetrahedra : mesh.triangles;
}

/** The labelled sides of elements, which take the boundary data: lines in the plane, and faces in a volume. */
export function facetsOf(mesh: AnyMesh): Markers {
  return isVolume(mesh) ? mesh.faces : mesh.lines;
}

export function vertexCount(mesh: AnyMesh): number {
  return mesh.coords.length / dimensionOf(mesh);
}

export function elementCount(mesh: AnyMesh): number {
  return cellsOf(mesh).length / (dimensionOf(mesh) + 1);
}

/** The number by which the user knows a vertex. */
export function vertexId(mesh: AnyMesh, vertex: number): number {
  return mesh.vertexIds?.[vertex] ?? vertex + 1;
}

/** The number by which the user knows a triangle. */
export function elementId(mesh: AnyMesh, element: number): number {
  return mesh.elementIds?.[element] ?? element + 1;
}

/** A label as reports print it. */
export function labelName(label: Label): string {
  return label.length === 0
    ? "default"
    : label.map((group: Group): string => group.name ?? String(group.tag)).join("+");
}

import {
  type AnyMesh,
  type Element,
  ElementProbe,
  edgeAverage,
  faceAverage,
  type Mesh,
  type Model,
  type ScalarField,
  type VolumeElement,
  type VolumeMesh,
  VolumeProbe,
} from "monomesh/core";

export type PlanePoint = readonly [number, number];
export type SpacePoint = readonly [number, number, number];

/** The two ends of each edge of a triangle, as `TETRAHEDRON_EDGES` has them for a tetrahedron. */
export const TRIANGLE_EDGES: Int32Array = Int32Array.of(1, 2, 2, 0, 0, 1);

/** What a scheme needs of triangles or of tetrahedra. Facet i is the edge or face opposite corner i. */
export interface Simplices<Cell extends Element | VolumeElement, At extends PlanePoint | SpacePoint> {
  readonly mesh: AnyMesh;
  readonly dimension: At["length"];
  /** The pairs of corners in an element. */
  readonly pairs: number;
  load(index: number): Cell;
  measureOf(element: Cell): number;
  facetMeasure(element: Cell, facet: number): number;
  facetAverage(field: ScalarField, element: Cell, facet: number, byCorner?: Float64Array): number;
  pointOf(along: (axis: number) => number): At;
}

export function trianglesOf(mesh: Mesh, { diffusion }: Model): Simplices<Element, PlanePoint> {
  const probe = new ElementProbe(diffusion);
  return {
    mesh,
    dimension: 2,
    pairs: 3,
    load: (index: number): Element => probe.load(mesh, index),
    measureOf: ({ area }: Element): number => area,
    facetMeasure: ({ edges }: Element, edge: number): number => Math.hypot(edges[2 * edge], edges[2 * edge + 1]),
    facetAverage: edgeAverage,
    pointOf: (along: (axis: number) => number): PlanePoint => [along(0), along(1)],
  };
}

export function tetrahedraOf(mesh: VolumeMesh, { diffusion }: Model): Simplices<VolumeElement, SpacePoint> {
  const probe = new VolumeProbe(diffusion);
  return {
    mesh,
    dimension: 3,
    pairs: 6,
    load: (index: number): VolumeElement => probe.load(mesh, index),
    measureOf: ({ volume }: VolumeElement): number => volume,
    facetMeasure: faceArea,
    facetAverage: faceAverage,
    pointOf: (along: (axis: number) => number): SpacePoint => [along(0), along(1), along(2)],
  };
}

export function faceArea({ normals }: VolumeElement, face: number): number {
  return Math.hypot(normals[3 * face], normals[3 * face + 1], normals[3 * face + 2]);
}

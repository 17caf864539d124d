import { append } from "../../../base/collections.ts";
import type { EdgeTable } from "../editable/edges.ts";
import type { Facet } from "./facets.ts";
import { Interpolant, type Piece } from "./interpolant.ts";
import { between, cross, dot, lengthOf, normalOf, plusMultiple, unit, type Vector } from "./vectors.ts";

/** The input's facets, and what decides where they part into patches. */
export interface Surfaces {
  readonly coords: Float64Array;
  readonly facets: readonly Facet[];
  readonly edges: EdgeTable;
  /** By edge, the facets on it; by vertex, those round it. */
  readonly facetsOn: ReadonlyMap<number, readonly Facet[]>;
  readonly facetsAt: ReadonlyMap<number, readonly Facet[]>;
  /** By edge, for the labelled lines. */
  readonly lineLabels: ReadonlyMap<number, number>;
  /** The cosine of the smooth angle. */
  readonly smoothCosine: number;
  /** The error of a coordinate. */
  readonly rounding: number;
}

export function edgesOfFacet(edges: EdgeTable, { vertices: [a, b, c] }: Facet): number[] {
  return [edges.find(a, b), edges.find(b, c), edges.find(c, a)];
}

/** The cosine of the angle by which the surface bends at an edge. -1 if more than its shape changes there. */
export function bendCosine({ coords, edges, facetsOn, lineLabels }: Surfaces, edge: number): number {
  const facets = facetsOn.get(edge) ?? [];
  if (facets.length !== 2 || lineLabels.has(edge)) return -1;
  const [near, far] = facets;
  const isAlike =
    near.label === far.label && near.isMatched === far.isMatched && String(near.sides) === String(far.sides);
  if (!isAlike) return -1;
  const [a, b] = edges.ends.subarray(2 * edge, 2 * edge + 2);
  const apexOf = ({ vertices }: Facet): number => vertices[0] + vertices[1] + vertices[2] - a - b;
  return dot(unit(normalOf(coords, a, b, apexOf(near))), unit(normalOf(coords, b, a, apexOf(far))));
}

/** Floods from each seed in turn across the edges that `joins` accepts. Each set starts with its seed. */
function flood(
  surfaces: Surfaces,
  seeds: readonly Facet[],
  joins: (seed: Facet, edge: number, next: Facet) => boolean,
): Facet[][] {
  const taken = new Set<Facet>();
  const sets: Facet[][] = [];
  for (const seed of seeds) {
    if (taken.has(seed)) continue;
    const members = [seed];
    taken.add(seed);
    for (const facet of members) {
      for (const edge of edgesOfFacet(surfaces.edges, facet)) {
        for (const next of surfaces.facetsOn.get(edge) ?? []) {
          if (taken.has(next) || !joins(seed, edge, next)) continue;
          taken.add(next);
          members.push(next);
        }
      }
    }
    sets.push(members);
  }
  return sets;
}

/** The facets of one patch, and its interpolant if it is curved. */
export interface PatchFacets {
  readonly facets: readonly Facet[];
  readonly interpolant?: Interpolant;
}

export function findPatches(surfaces: Surfaces): PatchFacets[] {
  const { coords, facets, rounding, smoothCosine } = surfaces;
  // The largest facet has the most accurate normal. Each other is measured against its plane, so no bend adds up.
  const seeds = facets.toSorted((first: Facet, second: Facet): number => second.doubleArea - first.doubleArea);
  const planes = flood(surfaces, seeds, (seed: Facet, edge: number, next: Facet): boolean => {
    const isInPlane = (vertex: number): boolean => {
      const offset = between(coords, seed.vertices[0], vertex);
      return Math.abs(dot(offset, seed.normal)) <= rounding * (1 + lengthOf(offset) / Math.sqrt(seed.doubleArea));
    };
    return next.vertices.every(isInPlane) && bendCosine(surfaces, edge) > 0;
  });
  if (smoothCosine === 1) return planes.map((members: Facet[]): PatchFacets => ({ facets: members }));

  const planeOf = new Map<Facet, Facet[]>();
  for (const plane of planes) for (const facet of plane) planeOf.set(facet, plane);
  const wide = new Set(planes.filter((plane: Facet[]): boolean => hasInnerVertex(surfaces, plane)).flat());
  const isSmooth = (_seed: Facet, edge: number): boolean => bendCosine(surfaces, edge) > smoothCosine;
  return flood(surfaces, seeds, isSmooth).map((members: Facet[]): PatchFacets => {
    if (planeOf.get(members[0])?.length === members.length) return { facets: members };
    return { facets: members, interpolant: new Interpolant(coords, piecesOf(surfaces, members, wide)) };
  });
}

/** Such a plane is meant to be one, unlike a strip of a cylinder. */
function hasInnerVertex({ facetsAt }: Surfaces, plane: readonly Facet[]): boolean {
  const counts = new Map<number, number>();
  for (const { vertices } of plane) for (const vertex of vertices) counts.set(vertex, (counts.get(vertex) ?? 0) + 1);
  return [...counts].some(([vertex, count]: [number, number]): boolean => facetsAt.get(vertex)?.length === count);
}

/** `flat` are the facets that stay flat. A curved one beside them starts out in their plane. */
function piecesOf({ coords, smoothCosine }: Surfaces, facets: readonly Facet[], flat: ReadonlySet<Facet>): Piece[] {
  const around = new Map<number, Facet[]>();
  for (const facet of facets) for (const vertex of facet.vertices) append(around, vertex, facet);
  const normalAt = (own: Facet, vertex: number): Vector => {
    if (flat.has(own)) return own.normal;
    let sum: Vector = [0, 0, 0];
    for (const other of around.get(vertex) ?? []) {
      const cosine = dot(own.normal, other.normal);
      // More than twice the smooth angle away, it is across a crease.
      if (Math.abs(cosine) < 2 * smoothCosine ** 2 - 1) continue;
      if (flat.has(other)) return plusMultiple([0, 0, 0], Math.sign(cosine), other.normal);
      const [u, v] = other.vertices
        .filter((end: number): boolean => end !== vertex)
        .map((end: number): Vector => between(coords, vertex, end));
      // Max's weights, which are exact on a sphere.
      sum = plusMultiple(sum, (Math.sign(cosine) * lengthOf(cross(u, v))) / dot(u, u) / dot(v, v), other.normal);
    }
    return unit(sum);
  };
  return facets.map(
    (facet: Facet): Piece => ({
      vertices: facet.vertices,
      directions: facet.vertices.map((vertex: number): Vector => normalAt(facet, vertex)),
    }),
  );
}

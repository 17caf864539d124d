import { isDeclaredDirichlet } from "../../../analysis/exemptions.ts";
import { append } from "../../../base/collections.ts";
import type { RemeshSettings } from "../../../contract/remeshing.ts";
import { rangeOf } from "../../../math/range.ts";
import { NONE } from "../../../mesh/half-edges.ts";
import { type VolumeMesh, vertexCount } from "../../../mesh/mesh.ts";
import { pairedTest } from "../../../mesh/periodic/paired.ts";
import type { Model } from "../../../problem/model.ts";
import { findSpots } from "../../../problem/spots.ts";
import { GENTLE_DEGREES } from "../../../result/repair.ts";
import { type EditableVolume, FIXED } from "../editable/editable-volume.ts";
import { type Facet, findFacets } from "./facets.ts";
import type { Feature } from "./feature.ts";
import { bendCosine, edgesOfFacet, findPatches, type Surfaces } from "./patches.ts";
import { findRidges } from "./ridges.ts";
import { dot } from "./vectors.ts";

/** A mesher's coordinates are off their plane by this share of their size: a few roundings, and 15 printed digits. */
const COORDINATE_ERROR = 2e-14;

function cosineOf(degrees: number): number {
  return Math.cos((degrees * Math.PI) / 180);
}

/**
 * Finds the patches and ridges of the input, and marks them on its editable copy, with how each vertex may move.
 * Where `exempting` declares Dirichlet data, the vertices are exempt.
 */
export function classify(
  input: VolumeMesh,
  mesh: EditableVolume,
  settings: RemeshSettings,
  exempting?: Model,
): Feature[] {
  const surfaces = surfacesOf(input, mesh, settings.smoothAngle ?? 0);
  const features: Feature[] = [];
  const patchOf = new Map<Facet, number>();
  for (const { facets, interpolant } of findPatches(surfaces)) {
    const [{ label, sides, normal, isMatched }] = facets;
    const isExempt = isDeclaredDirichlet(
      sides[1] === NONE ? (exempting?.boundary[label] ?? exempting?.defaultBoundary) : exempting?.inner?.facets[label],
    );
    const isLocked = settings.lockBoundary || isMatched;
    for (const facet of facets) {
      patchOf.set(facet, features.length);
      for (const corner of facet.corners) mesh.patchOf[corner] = features.length;
      for (const vertex of facet.vertices) mesh.isExempt[vertex] |= Number(isExempt);
    }
    features.push({
      isPatch: true,
      label,
      sides,
      isExempt,
      isLocked,
      direction: Float64Array.from(normal),
      interpolant,
    });
  }
  const patchesAmong = (facets: readonly Facet[] = []): number[] =>
    [...new Set(facets.map((facet: Facet): number => patchOf.get(facet) ?? NONE))].sort();

  for (const [vertex, facets] of surfaces.facetsAt) {
    const [patch, other] = patchesAmong(facets);
    const isFree = other === undefined && !features[patch].isLocked && !isTip(surfaces, facets);
    mesh.featureOf[vertex] = isFree ? patch : FIXED;
  }
  markRidges(surfaces, mesh, features, patchesAmong, {
    ...settings,
    points: new Set(input.points.vertices),
    isPaired: pairedTest(input.periodic ?? [], vertexCount(input)),
    exempting,
  });
  for (const { pairs } of input.periodic ?? []) for (const vertex of pairs) mesh.featureOf[vertex] = FIXED;
  for (const vertex of input.points.vertices) mesh.featureOf[vertex] = FIXED;
  for (const { kind, vertices } of exempting ? findSpots(input, exempting) : []) {
    if (kind === "dirichlet") for (const vertex of vertices) mesh.isExempt[vertex] = 1;
  }
  return features;
}

function surfacesOf(input: VolumeMesh, mesh: EditableVolume, smoothAngle: number): Surfaces {
  const { coords, lines } = input;
  const { edges } = mesh;
  const facets = findFacets(input, mesh);
  const facetsOn = new Map<number, Facet[]>();
  const facetsAt = new Map<number, Facet[]>();
  for (const facet of facets) {
    for (const edge of edgesOfFacet(edges, facet)) append(facetsOn, edge, facet);
    for (const vertex of facet.vertices) append(facetsAt, vertex, facet);
  }
  const lineLabels = new Map<number, number>();
  lines.labelOf.forEach((label: number, line: number): void => {
    lineLabels.set(edges.find(lines.vertices[2 * line], lines.vertices[2 * line + 1]), label);
  });
  const { min, max } = rangeOf(coords);
  const rounding = COORDINATE_ERROR * Math.max(-min, max);
  return { coords, facets, edges, facetsOn, facetsAt, lineLabels, smoothCosine: cosineOf(smoothAngle), rounding };
}

/** The tip of a cone has only gentle edges, but normals that differ by more than twice the smooth angle. */
function isTip({ smoothCosine }: Surfaces, facets: readonly Facet[]): boolean {
  const least = 2 * smoothCosine ** 2 - 1;
  const differs = (first: Facet): boolean =>
    facets.some(({ normal }: Facet): boolean => Math.abs(dot(first.normal, normal)) < least);
  return smoothCosine < 1 && facets.some(differs);
}

interface RidgeSettings {
  readonly lockBoundary: boolean;
  readonly points: ReadonlySet<number>;
  readonly isPaired: (vertices: Int32Array) => boolean;
  readonly exempting?: Model;
}

function markRidges(
  surfaces: Surfaces,
  mesh: EditableVolume,
  features: Feature[],
  patchesAmong: (facets?: readonly Facet[]) => number[],
  { lockBoundary, points, isPaired, exempting }: RidgeSettings,
): void {
  const { facetsOn, facetsAt, lineLabels, smoothCosine } = surfaces;
  const patchesOn = (edge: number): number[] => patchesAmong(facetsOn.get(edge));
  const isSharp = (edge: number): boolean =>
    patchesOn(edge).length !== 1 || bendCosine(surfaces, edge) <= (smoothCosine < 1 ? smoothCosine : 0);
  const mayJoin = (vertex: number, first: number, second: number): boolean => {
    const patches = String(patchesAmong(facetsAt.get(vertex)));
    const hasSamePatches = String(patchesOn(first)) === patches && String(patchesOn(second)) === patches;
    return hasSamePatches && lineLabels.get(first) === lineLabels.get(second) && !points.has(vertex);
  };
  const sharp = [...new Set([...facetsOn.keys(), ...lineLabels.keys()])].filter(isSharp);
  for (const { edges, inner, tangent, interpolant } of findRidges(surfaces, sharp, mayJoin)) {
    const patches = patchesOn(edges[0]).map((patch: number): Feature => features[patch]);
    const isPeriodic = edges.some((edge: number): boolean =>
      isPaired(mesh.edges.ends.subarray(2 * edge, 2 * edge + 2)),
    );
    const isLocked = lockBoundary || isPeriodic || patches.some((patch: Feature): boolean => patch.isLocked);
    for (const edge of edges) {
      mesh.edges.ridge[edge] = features.length;
      for (const vertex of mesh.edges.ends.subarray(2 * edge, 2 * edge + 2)) {
        mesh.featureOf[vertex] = inner.has(vertex) && !isLocked ? features.length : FIXED;
      }
    }
    const label = lineLabels.get(edges[0]) ?? NONE;
    features.push({
      isPatch: false,
      label,
      isExempt:
        isDeclaredDirichlet(exempting?.inner?.lines[label]) ||
        patches.some((patch: Feature): boolean => patch.isExempt),
      isLocked,
      direction: Float64Array.from(tangent),
      interpolant,
      isGentle: bendCosine(surfaces, edges[0]) > cosineOf(GENTLE_DEGREES),
    });
  }
}

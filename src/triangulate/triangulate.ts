import { markUsed } from "../base/collections.ts";
import type { Warn } from "../base/errors.ts";
import { describePoint } from "../base/errors.ts";
import { buildMesh } from "../mesh/build/build.ts";
import { NONE, triangleOf } from "../mesh/half-edges.ts";
import { LabelTable } from "../mesh/labels.ts";
import { type Label, labelName, type Mesh } from "../mesh/mesh.ts";
import type { Outline, OutlineRegion } from "../mesh/outline.ts";
import { Arrangement } from "./arrangement.ts";
import { type ConstrainedEdge, visibleFeatures } from "./features.ts";
import {
  DOMAIN,
  describeStart,
  FIRST_REGION,
  OUTSIDE,
  type OutlinePath,
  outlineSegments,
  refuseOutline,
  type Segments,
} from "./segments.ts";
import { findZones } from "./zones.ts";

/** A triangulation that reaches beyond the domain, with what the mesh keeps of it. */
interface Draft {
  readonly arrangement: Arrangement;
  readonly zones: Int32Array;
  readonly edges: readonly ConstrainedEdge[];
  readonly points: readonly number[];
}

/**
 * The constrained Delaunay mesh of an outline, with no vertices but its own and its crossings. Region i has
 * `regions.labels[i]`; the empty label follows if some triangle is in no region. `lines` holds the boundary, the fixed
 * lines and the labelled edges of regions.
 */
export function triangulateOutline(outline: Outline, warn?: Warn): Mesh {
  const segments = outlineSegments(outline);
  const arrangement = new Arrangement(segments.coords, segments.ends, segments.tolerance);
  const zones = findZones(segments, arrangement);
  checkZones(outline, zones);
  const points = fixedPoints(segments, arrangement, zones);
  const { edges, leftTraces } = visibleFeatures(segments, arrangement, zones, points);
  if (warn !== undefined) warnOfLostLines(segments, edges, warn);
  const draft = { arrangement, zones, edges, points };
  return assemble(outline, segments, leftTraces ? retriangulate(draft, segments.tolerance) : draft);
}

function checkZones(outline: Outline, zones: Int32Array): void {
  const present = markUsed(zones, FIRST_REGION + outline.regions.length);
  if (!present.includes(1, DOMAIN)) {
    const [x, y] = outline.polygons[0].shell.coords;
    refuseOutline(`the domain is empty: holes cover all of the outline that starts at ${describePoint(x, y)}`);
  }
  outline.regions.forEach(({ label, polygons, mayVanish }: OutlineRegion, region: number): void => {
    if (mayVanish || present[FIRST_REGION + region]) return;
    const name = `region "${labelName(label)}"`;
    if (polygons.length === 0) refuseOutline(`${name} has no area: it has no polygon`);
    const [x, y] = polygons[0].shell.coords;
    refuseOutline(
      `${name}, which starts at ${describePoint(x, y)}, has no area: it lies outside the domain or under later regions`,
    );
  });
}

function warnOfLostLines({ sources, sourceOf }: Segments, edges: readonly ConstrainedEdge[], warn: Warn): void {
  const isVisible = new Uint8Array(sources.length);
  for (const { segments } of edges) for (const segment of segments) isVisible[sourceOf[segment]] = 1;
  const lost = sources.filter(
    ({ role }: OutlinePath, source: number): boolean => role === "line" && !isVisible[source],
  );
  if (lost.length === 0) return;
  const others = lost.length > 1 ? `, like ${lost.length - 1} more` : "";
  warn(`${lost[0].name}${describeStart(lost[0])} lies outside the domain and is left out${others}`);
}

/** The vertices of the fixed points, which must be in the domain or on its boundary. */
function fixedPoints({ sources, sourceOf }: Segments, arrangement: Arrangement, zones: Int32Array): number[] {
  if (!sources.some(({ role }: OutlinePath): boolean => role === "point")) return [];
  const { pieces, triangulation } = arrangement;
  const inDomain = new Uint8Array(triangulation.leaving.length);
  triangulation.triangles.forEach((vertex: number, corner: number): void => {
    if (zones[triangleOf(corner)] !== OUTSIDE) inDomain[vertex] = 1;
  });
  const points: number[] = [];
  pieces.segmentOf.forEach((segment: number, piece: number): void => {
    const { role, name, path } = sources[sourceOf[segment]];
    if (role !== "point") return;
    const vertex = pieces.ends[2 * piece];
    if (!inDomain[vertex]) {
      const [label] = path.labels;
      const group = label.length === 0 ? "" : ` ("${labelName(label)}")`;
      refuseOutline(`${name} at ${describePoint(path.coords[0], path.coords[1])} is outside the domain${group}`);
    }
    points.push(vertex);
  });
  return points;
}

/** Triangulates again from the visible features alone. */
function retriangulate(draft: Draft, tolerance: number): Draft {
  const ends = endsOf(draft.edges, draft.points);
  const arrangement = new Arrangement(draft.arrangement.pieces.coords, ends, tolerance);
  const { pieces, triangulation, firstPiece, nextPiece } = arrangement;

  let zone = OUTSIDE;
  const enter = (halfEdge: number): number => {
    for (let piece = firstPiece[triangulation.edgeOf[halfEdge]]; piece !== NONE; piece = nextPiece[piece]) {
      zone ^= draft.edges[pieces.segmentOf[piece]].zoneChange;
    }
    return zone;
  };

  const edges: ConstrainedEdge[] = [];
  const points: number[] = [];
  pieces.segmentOf.forEach((segment: number, piece: number): void => {
    const from = pieces.ends[2 * piece];
    if (segment >= draft.edges.length) points.push(from);
    else edges.push({ ...draft.edges[segment], from, to: pieces.ends[2 * piece + 1] });
  });
  return { arrangement, zones: arrangement.flood({ enter }), edges, points };
}

/** Two vertices for each edge, then each point's twice. */
function endsOf(edges: readonly ConstrainedEdge[], points: readonly number[] = []): Int32Array {
  const ends = edges.flatMap(({ from, to }: ConstrainedEdge): number[] => [from, to]);
  return Int32Array.from(ends.concat(points.flatMap((vertex: number): number[] => [vertex, vertex])));
}

function assemble(outline: Outline, segments: Segments, { arrangement, zones, edges, points }: Draft): Mesh {
  const labels = outline.regions.map(({ label }: OutlineRegion): Label => label);
  if (zones.includes(DOMAIN)) labels.push([]);
  const all = arrangement.triangulation.triangles;
  const triangles = new Int32Array(all.length);
  const labelOf = new Int32Array(zones.length);
  let kept = 0;
  for (let triangle = 0; triangle < zones.length; triangle++) {
    const zone = zones[triangle];
    if (zone === OUTSIDE) continue;
    for (let corner = 0; corner < 3; corner++) triangles[3 * kept + corner] = all[3 * triangle + corner];
    labelOf[kept++] = zone === DOMAIN ? outline.regions.length : zone - FIRST_REGION;
  }
  const listed = edges.filter(({ label }: ConstrainedEdge): boolean => label !== NONE);
  const pointLabels = new LabelTable();
  const pointLabelOf = points.map((_vertex: number, point: number): number =>
    pointLabels.indexOf(outline.pointLabels?.[point] ?? []),
  );
  // Vertex ids would be those of the draft, which mean nothing to the user.
  const { vertexIds: _, ...mesh } = buildMesh({
    coords: arrangement.pieces.coords,
    triangles: triangles.subarray(0, 3 * kept),
    regions: { labels, labelOf: labelOf.subarray(0, kept) },
    lines: {
      vertices: endsOf(listed),
      labels: segments.labels.labels,
      labelOf: listed.map(({ label }: ConstrainedEdge): number => label),
    },
    points: { vertices: points, labels: pointLabels.labels, labelOf: pointLabelOf },
  });
  return mesh;
}

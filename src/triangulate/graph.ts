import { countTo, indicesWhere, markUsed } from "../base/collections.ts";
import type { Warn } from "../base/errors.ts";
import { describePoint } from "../base/errors.ts";
import { findRoot } from "../math/sparse/matrix.ts";
import { buildMesh } from "../mesh/build/build.ts";
import { NONE, nextHalfEdge, triangleOf } from "../mesh/half-edges.ts";
import { LabelTable } from "../mesh/labels.ts";
import type { Label } from "../mesh/mesh.ts";
import type { Graph, Outline, OutlineRegion, Path, Polygon, Seed } from "../mesh/outline.ts";
import { Arrangement } from "./arrangement.ts";
import { DOMAIN, OUTSIDE, refuseOutline, toleranceOf } from "./segments.ts";
import type { JoinedOutline, Joining } from "./snap/join.ts";
import { joinGraph } from "./snap/join-graph.ts";
import { traceOutline } from "./trace.ts";
import type { Triangulation } from "./triangulation.ts";

/** Markers as `buildMesh` takes them, while they are collected. */
interface MarkerList {
  readonly vertices: number[];
  readonly labelOf: number[];
  readonly labels: readonly Label[];
}

/** Readers do not know the snapping distance, so the graphs of their outlines are kept, to be joined afresh. */
const origins = new WeakMap<Outline, Joining & { readonly graph: Graph }>();

/**
 * The outline of what a graph's segments enclose, once they are joined to within their rounding errors. What lies
 * outside that is left out, with a warning.
 */
export function outlineOfGraph(graph: Graph, warn: Warn): Outline {
  const joined = joinGraph(graph);
  const outline = enclosedOutline(joined.graph, warn);
  origins.set(outline, { ...joined, graph });
  return outline;
}

/** For an outline that `outlineOfGraph` made: the same with another snapping distance, and what was joined. */
export function rejoinGraph(outline: Outline, snap?: number): JoinedOutline | undefined {
  const origin = origins.get(outline);
  if (origin === undefined) return undefined;
  if (snap === undefined) return { outline, joins: origin.joins, gaps: origin.gaps };
  const { graph, joins, gaps } = joinGraph(origin.graph, snap);
  return { outline: enclosedOutline(graph, (): void => {}), joins, gaps };
}

function enclosedOutline(graph: Graph, warn: Warn): Outline {
  const outline = traceGraph(graph, warn);
  if (!graph.regionsOnly) return outline;
  // The rings of regions have no labels, so those of the whole are laid over them.
  const rings = outline.polygons.flatMap(({ shell, holes }: Polygon): Path[] => [shell, ...holes]);
  return {
    ...outline,
    polygons: outline.regions.flatMap(({ polygons }: OutlineRegion): readonly Polygon[] => polygons),
    lines: [...outline.lines, ...rings],
  };
}

function traceGraph(graph: Graph, warn: Warn): Outline {
  const isEnd = markUsed(graph.segments, graph.coords.length / 2);
  const loose = indicesWhere(isEnd.length, (vertex: number): boolean => !isEnd[vertex]);
  const seeds = [...graph.regions, ...graph.holes];
  const arrangement = arrange(graph, loose, seeds);
  const { pieces, triangulation } = arrangement;
  const segments = graph.segments.length / 2;
  // Each loose vertex and each seed is one piece, and those pieces come last.
  const pointVertices = pieces.ends
    .subarray(pieces.ends.length - 2 * (loose.length + seeds.length))
    .filter((_vertex: number, at: number): boolean => at % 2 === 0);

  const regions = new LabelTable([[]]);
  const faces = findFaces(triangulation);
  const zoneOfFace = new Int32Array(faces.length).fill(DOMAIN);
  const outerFace = faces[triangleOf(triangulation.twins.indexOf(NONE))];
  seeds.forEach(({ x, y, label }: Seed, seed: number): void => {
    const isHole = seed >= graph.regions.length;
    const name = `the ${isHole ? "hole" : "region"} point ${describePoint(x, y)}`;
    const face = faceAround(triangulation, faces, pointVertices[loose.length + seed]);
    if (face === NONE) refuseOutline(`${name} lies on a segment: move it to the side that is meant`);
    if (face === outerFace) warn(`${name} is not enclosed by segments, and has no effect`);
    else zoneOfFace[face] = isHole ? OUTSIDE : DOMAIN + regions.indexOf(label ?? []);
  });
  zoneOfFace[outerFace] = OUTSIDE;
  const zoneAt = (halfEdge: number): number => zoneOfFace[faces[triangleOf(halfEdge)]];

  const triangles = triangulation.triangles.filter((_vertex: number, at: number): boolean => zoneAt(at) !== OUTSIDE);
  if (triangles.length === 0) refuseOutline("the domain is empty: the segments enclose nothing but holes, if anything");
  const labelOf = faces
    .map((face: number): number => zoneOfFace[face] - DOMAIN)
    .filter((label: number): boolean => label >= 0);

  const lines = segmentMarkers(graph, arrangement, zoneAt);
  if (lines.lost > 0) warn(`segments outside the domain (${lines.lost} of ${segments}) are left out`);
  const pointLabels = new LabelTable();
  const points: MarkerList = { vertices: [], labelOf: [], labels: pointLabels.labels };
  const used = markUsed(triangles, triangulation.leaving.length);
  loose.forEach((vertex: number, point: number): void => {
    if (!used[pointVertices[point]]) return;
    points.vertices.push(pointVertices[point]);
    points.labelOf.push(pointLabels.indexOf(graph.vertexLabels[vertex]));
  });
  const lostPoints = loose.length - points.vertices.length;
  if (lostPoints > 0) warn(`vertices outside the domain (${lostPoints}) are left out`);
  return traceOutline(
    buildMesh({ coords: pieces.coords, triangles, regions: { labels: regions.labels, labelOf }, lines, points }),
  );
}

/** Seeds become vertices for the time being, which locates them. */
function arrange({ coords, segments }: Graph, loose: readonly number[], seeds: readonly Seed[]): Arrangement {
  if (segments.length === 0) refuseOutline("the domain is empty: there are no segments to enclose it");
  const all = new Float64Array(coords.length + 2 * seeds.length);
  all.set(coords);
  const points = [...loose];
  seeds.forEach(({ x, y }: Seed, seed: number): void => {
    all.set([x, y], coords.length + 2 * seed);
    points.push(coords.length / 2 + seed);
  });
  const ends = Int32Array.from([...segments, ...points.flatMap((vertex: number): number[] => [vertex, vertex])]);
  return new Arrangement(all, ends, toleranceOf([coords]));
}

/** For each triangle, one that stands for all that can be reached from it without crossing a segment. */
function findFaces({ twins, edgeOf, fixed }: Triangulation): Int32Array {
  const links = countTo(twins.length / 3);
  twins.forEach((twin: number, halfEdge: number): void => {
    if (twin < halfEdge || fixed[edgeOf[halfEdge]]) return;
    links[findRoot(links, triangleOf(twin))] = findRoot(links, triangleOf(halfEdge));
  });
  return links.map((triangle: number): number => findRoot(links, triangle));
}

/** `NONE` if several faces meet at the vertex. */
function faceAround({ leaving, twins }: Triangulation, faces: Int32Array, vertex: number): number {
  const face = faces[triangleOf(leaving[vertex])];
  let halfEdge = leaving[vertex];
  do {
    if (faces[triangleOf(halfEdge)] !== face) return NONE;
    halfEdge = nextHalfEdge(twins[halfEdge]);
  } while (halfEdge !== leaving[vertex]);
  return face;
}

/** The pieces of segments in the domain or on its boundary, and the number of segments that have none. */
function segmentMarkers(
  { segmentLabels, boundaryLabel }: Graph,
  { pieces, triangulation, edgeOfPiece, firstPiece, nextPiece }: Arrangement,
  zoneAt: (halfEdge: number) => number,
): MarkerList & { readonly lost: number } {
  const table = new LabelTable();
  const markers: MarkerList = { vertices: [], labelOf: [], labels: table.labels };
  const outside = new Set<number>();
  const inside = new Uint8Array(segmentLabels.length);
  edgeOfPiece.forEach((edge: number, first: number): void => {
    if (edge === NONE) return;
    const halfEdge = triangulation.halfEdgeOf[edge];
    const sides = Number(zoneAt(halfEdge) !== OUTSIDE) + Number(zoneAt(triangulation.twins[halfEdge]) !== OUTSIDE);
    if (sides === 0) outside.add(pieces.segmentOf[first]);
    else inside[pieces.segmentOf[first]] = 1;
    if (sides === 0 || firstPiece[edge] !== first) return;
    let label = table.indexOf(segmentLabels[pieces.segmentOf[first]]);
    for (let piece = nextPiece[first]; piece !== NONE; piece = nextPiece[piece]) {
      label = table.union(label, table.indexOf(segmentLabels[pieces.segmentOf[piece]]));
    }
    markers.vertices.push(pieces.ends[2 * first], pieces.ends[2 * first + 1]);
    markers.labelOf.push(sides === 1 && table.labels[label].length === 0 ? table.indexOf(boundaryLabel) : label);
  });
  return { ...markers, lost: [...outside].filter((segment: number): boolean => !inside[segment]).length };
}

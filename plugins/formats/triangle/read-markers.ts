// The markers of a mesh's vertices, edges and faces, from the files beside it. `ids` are the vertices' numbers.

import { type InputFile, type Label, type MeshCollector, MonomeshError, type ReadContext } from "monomesh/core";
import { Records, readSegments, readVertices, type Segments, type Vertices } from "./records.ts";
import { isComplete, repeatedMarkers, type Sides } from "./volume-markers.ts";

/**
 * Says whether a file of edges was there. A node on a marked edge only repeats that marker. Any other corner that has
 * one is a fixed point.
 */
export async function addPlaneMarkers(
  collector: MeshCollector,
  ids: Float64Array,
  vertices: Vertices,
  middles: ReadonlySet<number>,
  context: ReadContext,
): Promise<boolean> {
  const edges = await readMarkedEdges(vertices, context);
  if (edges === undefined) return false;
  addSides(collector, 1, ids, edges);
  const isOnEdge = new Uint8Array(ids.length);
  for (const vertex of edges.segments) isOnEdge[vertex] = 1;
  addPoints(collector, ids, vertices, (vertex: number): boolean => !isOnEdge[vertex] && !middles.has(ids[vertex]));
  return true;
}

/** The same for tetrahedra. Says whether a file of faces was there. */
export async function addVolumeMarkers(
  collector: MeshCollector,
  ids: Float64Array,
  vertices: Vertices,
  middles: ReadonlySet<number>,
  { companion }: ReadContext,
): Promise<boolean> {
  const listed: Sides[] = [];
  for (const [kind, dimension, edges] of [
    ["face", 2, 3],
    ["edge", 1, 1],
  ] as const) {
    const file = await companion(`.${kind}`);
    if (file === undefined) continue;
    const records = new Records(file);
    let sides = readSegments(records, vertices, kind, middles.size > 0 ? edges : 0);
    records.finish(`${kind}s`);
    if (isComplete(dimension, sides.segmentLabels.length, collector.tetrahedronCount)) {
      sides = selected(sides.segments, sides.segmentLabels.map(ifMarked), dimension + 1);
    }
    addSides(collector, dimension, ids, sides);
    listed.push({ dimension, vertices: sides.segments, markers: Int32Array.from(sides.segmentLabels, markerOf) });
  }
  if (listed[0]?.dimension !== 2) return false;
  const isRepeated = repeatedMarkers(Int32Array.from(vertices.labels, markerOf), listed);
  addPoints(collector, ids, vertices, (vertex: number): boolean => !isRepeated[vertex] && !middles.has(ids[vertex]));
  return true;
}

function markerOf(label: Label): number {
  return label[0]?.tag ?? 0;
}

function ifMarked(label: Label): Label | undefined {
  return label.length > 0 ? label : undefined;
}

/** Those of the edges or faces for which a label is `kept`. */
function selected(vertices: Int32Array, kept: readonly (Label | undefined)[], corners: number): Segments {
  return {
    segments: vertices.filter((_vertex: number, at: number): boolean => kept[Math.floor(at / corners)] !== undefined),
    segmentLabels: kept.filter((label: Label | undefined): label is Label => label !== undefined),
  };
}

function addSides(collector: MeshCollector, dimension: 1 | 2, ids: Float64Array, sides: Segments): void {
  const corners = new Float64Array(dimension + 1);
  sides.segmentLabels.forEach((label: Label, side: number): void => {
    for (let corner = 0; corner <= dimension; corner++)
      corners[corner] = ids[sides.segments[corners.length * side + corner]];
    const index = label.length === 0 ? collector.label(dimension, []) : collector.tagLabel(dimension, label[0].tag);
    collector.addElement(dimension, side + 1, index, corners);
  });
}

function addPoints(
  collector: MeshCollector,
  ids: Float64Array,
  { labels }: Vertices,
  isPoint: (vertex: number) => boolean,
): void {
  labels.forEach((label: Label, vertex: number): void => {
    if (label.length === 0 || !isPoint(vertex)) return;
    collector.addElement(0, ids[vertex], collector.tagLabel(0, label[0].tag), ids.subarray(vertex));
  });
}

/** The marked edges of the `.edge` file, and the segments of the `.poly` file that Triangle writes with a mesh. */
async function readMarkedEdges(vertices: Vertices, { companion, warn }: ReadContext): Promise<Segments | undefined> {
  const [edgeFile, polyFile] = [await companion(".edge"), await companion(".poly")];
  if (edgeFile === undefined) return polyFile && readPolySegments(polyFile, vertices);
  const records = new Records(edgeFile);
  const edges = readSegments(records, vertices, "edge");
  records.finish("edges");
  let kept = edges.segmentLabels.map(ifMarked);
  try {
    const segments = polyFile && readPolySegments(polyFile, vertices);
    if (segments !== undefined) kept = withSegments(edges, kept, segments, vertices.labels.length);
  } catch (error) {
    if (!(error instanceof MonomeshError)) throw error;
    warn(`the segments of the .poly file beside it are left out: ${error.message}`);
  }
  return selected(edges.segments, kept, 2);
}

function readPolySegments(file: InputFile, vertices: Vertices): Segments | undefined {
  const records = new Records(file);
  // One with vertices of its own is an outline, whose numbers are not the mesh's.
  return readVertices(records).labels.length === 0 ? readSegments(records, vertices, "segment") : undefined;
}

/** Adds the segments to the edges that are `kept`. Without a marker, the `.edge` file cannot tell them from others. */
function withSegments(
  edges: Segments,
  kept: readonly (Label | undefined)[],
  poly: Segments,
  vertices: number,
): (Label | undefined)[] {
  const keyOf = ({ segments }: Segments, item: number): number =>
    vertices * Math.min(segments[2 * item], segments[2 * item + 1]) +
    Math.max(segments[2 * item], segments[2 * item + 1]);
  const unmatched = new Map(
    poly.segmentLabels.map((label: Label, item: number): [number, Label] => [keyOf(poly, item), label]),
  );
  const labels = kept.map((label: Label | undefined, edge: number): Label | undefined => {
    const ofSegment = unmatched.get(keyOf(edges, edge));
    unmatched.delete(keyOf(edges, edge));
    return label ?? ofSegment;
  });
  if (unmatched.size === 0) return labels;
  throw new MonomeshError("invalid-file", "not all of them are in the .edge file, so they seem to be of another mesh");
}

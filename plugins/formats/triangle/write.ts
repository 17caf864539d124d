import {
  ChunkWriter,
  completeFields,
  fieldNotes,
  HalfEdgeIndex,
  labelNumbers,
  type Mesh,
  type MeshField,
  NONE,
  nextHalfEdge,
  type OutputFile,
  type WriteContext,
  type Writer,
  withEnding,
} from "monomesh/core";
import type { Warn } from "../../shared/text.ts";

interface Edges {
  readonly twins: Int32Array;
  /** Of each half-edge. */
  readonly markers: Int32Array;
}

export const meshWriter: Writer = {
  id: "triangle",
  description: "Triangle .node, .ele and .edge",
  endings: [".node", ".ele"],
  lacks: ["plane", "periodicity"],

  write(mesh: Mesh, { name, warn }: WriteContext): OutputFile[] {
    const fields = completeFields(mesh, warn);
    const fieldsOn = (on: MeshField["on"]): MeshField[] =>
      fields.filter((field: MeshField): boolean => field.on === on);
    const regions = labelNumbers(mesh.regions, "regions", warn);
    const edges = markEdges(mesh, warn);
    const file = (ending: string, chunks: Iterable<Uint8Array>): OutputFile => ({
      name: name.toLowerCase().endsWith(ending) ? name : withEnding(name, ending),
      chunks,
    });
    const nodes = file(".node", nodeChunks(mesh, markVertices(mesh, edges, warn), fieldsOn("vertices")));
    const elements = file(".ele", elementChunks(mesh, regions, fieldsOn("elements")));
    return [
      ...(elements.name === name ? [elements, nodes] : [nodes, elements]),
      file(".edge", edgeChunks(mesh, edges)),
    ];
  },
};

function markEdges({ coords, triangles, lines }: Mesh, warn: Warn): Edges {
  const index = new HalfEdgeIndex(triangles, coords.length / 2);
  const twins = index.twins();
  const markers = new Int32Array(triangles.length);
  let unmarked = 0;
  labelNumbers(lines, "edges", warn).forEach((marker: number, line: number): void => {
    const halfEdge = index.findEdge(lines.vertices[2 * line], lines.vertices[2 * line + 1]);
    markers[halfEdge] = marker;
    if (twins[halfEdge] === NONE) return;
    markers[twins[halfEdge]] = marker;
    if (marker === 0) unmarked++;
  });
  if (unmarked > 0) warn(`inner lines with the marker 0 (${unmarked}) cannot be told from other edges`);
  return { twins, markers };
}

/** A fixed point has its own marker, and any other vertex that of an edge that ends there. */
function markVertices({ coords, triangles, points }: Mesh, edges: Edges, warn: Warn): Int32Array {
  const markers = new Int32Array(coords.length / 2);
  edges.markers.forEach((marker: number, halfEdge: number): void => {
    markers[triangles[halfEdge]] ||= marker;
    markers[triangles[nextHalfEdge(halfEdge)]] ||= marker;
  });
  let hidden = 0;
  labelNumbers(points, "points", warn).forEach((marker: number, point: number): void => {
    const vertex = points.vertices[point];
    if (marker === 0 || markers[vertex] !== 0) hidden++;
    if (marker !== 0) markers[vertex] = marker;
  });
  if (hidden > 0)
    warn(`fixed points without a marker or on a marked edge (${hidden}) cannot be told from other vertices`);
  return markers;
}

function widthOf(fields: readonly MeshField[]): number {
  return fields.reduce((sum: number, { components }: MeshField): number => sum + components, 0);
}

function writeAttributes(out: ChunkWriter, fields: readonly MeshField[], item: number): void {
  for (const { components, values } of fields) {
    for (let part = 0; part < components; part++) out.number(values[components * item + part]);
  }
}

function* nodeChunks({ coords }: Mesh, markers: Int32Array, fields: readonly MeshField[]): Generator<Uint8Array> {
  const out = new ChunkWriter().text(`${markers.length} 2 ${widthOf(fields)} 1\n`);
  yield* out.each(markers.length, (vertex: number): void => {
    out.number(vertex + 1);
    out.number(coords[2 * vertex]).number(coords[2 * vertex + 1]);
    writeAttributes(out, fields, vertex);
    out.number(markers[vertex]).endLine();
  });
  yield out.text(fieldNotes(fields)).take();
}

function* elementChunks({ triangles }: Mesh, regions: Int32Array, fields: readonly MeshField[]): Generator<Uint8Array> {
  const out = new ChunkWriter().text(`${regions.length} 3 ${1 + widthOf(fields)}\n`);
  yield* out.each(regions.length, (triangle: number): void => {
    out.number(triangle + 1);
    for (let corner = 0; corner < 3; corner++) out.number(triangles[3 * triangle + corner] + 1);
    writeAttributes(out.number(regions[triangle]), fields, triangle);
    out.endLine();
  });
  yield out.text(fieldNotes(fields)).take();
}

/** Lists every edge of the mesh, as Triangle does. */
function* edgeChunks({ triangles }: Mesh, { twins, markers }: Edges): Generator<Uint8Array> {
  const isListed = (twin: number, halfEdge: number): boolean => twin === NONE || twin > halfEdge;
  const count = twins.reduce((sum: number, twin: number, at: number): number => sum + Number(isListed(twin, at)), 0);
  const out = new ChunkWriter().text(`${count} 1\n`);
  let id = 0;
  yield* out.each(twins.length, (halfEdge: number): void => {
    if (!isListed(twins[halfEdge], halfEdge)) return;
    out.number(++id).number(triangles[halfEdge] + 1);
    out.number(triangles[nextHalfEdge(halfEdge)] + 1);
    out.number(markers[halfEdge]).endLine();
  });
  yield out.take();
}

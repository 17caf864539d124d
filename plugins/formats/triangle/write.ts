import {
  type AnyMesh,
  ChunkWriter,
  cellsOf,
  completeFields,
  dimensionOf,
  fieldNotes,
  HalfEdgeIndex,
  labelNumbers,
  type Markers,
  type Mesh,
  type MeshField,
  NONE,
  nextHalfEdge,
  type OutputFile,
  type VolumeMesh,
  vertexCount,
  type WriteContext,
  type Writer,
  withEnding,
} from "monomesh/core";
import { writeCorners } from "../../shared/corners.ts";
import type { Warn } from "../../shared/text.ts";
import { isComplete, repeatedMarkers, type Sides } from "./volume-markers.ts";

/** The markers of the vertices, and the files of edges and faces by their endings. */
interface Marking {
  readonly markers: Int32Array;
  readonly sides: readonly (readonly [ending: string, chunks: Iterable<Uint8Array>])[];
}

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
  write: (mesh: Mesh, context: WriteContext): OutputFile[] => filesOf(mesh, markPlane, context),
  writeVolume: (mesh: VolumeMesh, context: WriteContext): OutputFile[] => filesOf(mesh, markVolume, context),
};

/** The two programs share their endings, so the mesh's dimension decides whose files are written. */
export const tetgenWriter: Writer = { ...meshWriter, id: "tetgen", description: "TetGen .node, .ele, .face and .edge" };

function filesOf<Kind extends AnyMesh>(
  mesh: Kind,
  mark: (mesh: Kind, warn: Warn) => Marking,
  { name, warn }: WriteContext,
): OutputFile[] {
  const fields = completeFields(mesh, warn);
  const fieldsOn = (on: MeshField["on"]): MeshField[] => fields.filter((field: MeshField): boolean => field.on === on);
  const regions = labelNumbers(mesh.regions, "regions", warn);
  const { markers, sides } = mark(mesh, warn);
  const file = (ending: string, chunks: Iterable<Uint8Array>): OutputFile => ({
    name: name.toLowerCase().endsWith(ending) ? name : withEnding(name, ending),
    chunks,
  });
  const nodes = file(".node", nodeChunks(mesh, markers, fieldsOn("vertices")));
  const elements = file(".ele", elementChunks(mesh, regions, fieldsOn("elements")));
  return [
    ...(elements.name === name ? [elements, nodes] : [nodes, elements]),
    ...sides.map(([ending, chunks]: Marking["sides"][number]): OutputFile => file(ending, chunks)),
  ];
}

function markPlane(mesh: Mesh, warn: Warn): Marking {
  const edges = markEdges(mesh, warn);
  return { markers: markVertices(mesh, edges, warn), sides: [[".edge", edgeChunks(mesh, edges)]] };
}

/** Only the mesh's own faces and lines are listed, and only fixed points are marked. TetGen finds the boundary itself. */
function markVolume(mesh: VolumeMesh, warn: Warn): Marking {
  const sidesOf = (items: Markers, dimension: 1 | 2, name: string): Sides => {
    const markers = labelNumbers(items, name, warn);
    const unmarked = markers.filter((marker: number): boolean => marker === 0).length;
    if (unmarked > 0 && isComplete(dimension, markers.length, mesh.regions.labelOf.length)) {
      warn(`fixed ${name} with the marker 0 (${unmarked}) cannot be told from other ${name}`);
    }
    return { dimension, vertices: items.vertices, markers };
  };
  const [faces, edges] = [sidesOf(mesh.faces, 2, "faces"), sidesOf(mesh.lines, 1, "edges")];
  const markers = new Int32Array(vertexCount(mesh));
  labelNumbers(mesh.points, "points", warn).forEach((marker: number, point: number): void => {
    markers[mesh.points.vertices[point]] = marker;
  });
  const isRepeated = repeatedMarkers(markers, [faces, edges]);
  const hidden = mesh.points.vertices.filter(
    (vertex: number): boolean => markers[vertex] === 0 || isRepeated[vertex] === 1,
  );
  if (hidden.length > 0) {
    warn(
      `fixed points without a marker, or with 1 or the marker of a face or edge that they lie on (${hidden.length}), cannot be told from other vertices`,
    );
  }
  return {
    markers,
    sides: [
      [".face", sideChunks(faces)],
      [".edge", sideChunks(edges)],
    ],
  };
}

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

function* nodeChunks(mesh: AnyMesh, markers: Int32Array, fields: readonly MeshField[]): Generator<Uint8Array> {
  const dimension = dimensionOf(mesh);
  const out = new ChunkWriter().text(`${markers.length} ${dimension} ${widthOf(fields)} 1\n`);
  yield* out.each(markers.length, (vertex: number): void => {
    out.number(vertex + 1);
    for (let axis = 0; axis < dimension; axis++) out.number(mesh.coords[dimension * vertex + axis]);
    writeAttributes(out, fields, vertex);
    out.number(markers[vertex]).endLine();
  });
  yield out.text(fieldNotes(fields)).take();
}

function* elementChunks(mesh: AnyMesh, regions: Int32Array, fields: readonly MeshField[]): Generator<Uint8Array> {
  const [cells, corners] = [cellsOf(mesh), dimensionOf(mesh) + 1];
  const out = new ChunkWriter().text(`${regions.length} ${corners} ${1 + widthOf(fields)}\n`);
  yield* out.each(regions.length, (element: number): void => {
    writeCorners(out.number(element + 1), cells, corners, element);
    writeAttributes(out.number(regions[element]), fields, element);
    out.endLine();
  });
  yield out.text(fieldNotes(fields)).take();
}

function* sideChunks({ dimension, vertices, markers }: Sides): Generator<Uint8Array> {
  const out = new ChunkWriter().text(`${markers.length} 1\n`);
  yield* out.each(markers.length, (side: number): void => {
    writeCorners(out.number(side + 1), vertices, dimension + 1, side);
    out.number(markers[side]).endLine();
  });
  yield out.take();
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

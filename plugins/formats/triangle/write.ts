import {
  type AnyMesh,
  ChunkWriter,
  cellsOf,
  completeFields,
  dimensionOf,
  encodeText,
  fieldNotes,
  HalfEdgeIndex,
  type InputFile,
  labelNumbers,
  type Markers,
  type Mesh,
  type MeshField,
  MonomeshError,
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
import { outlineEdges } from "../../shared/outline-edges.ts";
import type { Warn } from "../../shared/text.ts";
import { Records, readVertices } from "./records.ts";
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
  description: "Triangle .node, .ele, .edge and .poly",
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
    ...(ending === ".poly" && { spares: spareOutline }),
  });
  const nodes = file(".node", nodeChunks(mesh, markers, fieldsOn("vertices")));
  const elements = file(".ele", elementChunks(mesh, regions, fieldsOn("elements")));
  return [
    ...(elements.name === name ? [elements, nodes] : [nodes, elements]),
    ...sides.map(([ending, chunks]: Marking["sides"][number]): OutputFile => file(ending, chunks)),
  ];
}

/** A .poly file with vertices of its own is the user's outline, and no part of an earlier mesh. */
function spareOutline(existing: InputFile): string | undefined {
  try {
    if (readVertices(new Records(existing)).labels.length === 0) return undefined;
  } catch (error) {
    if (!(error instanceof MonomeshError)) throw error;
  }
  return "this outline is kept, so the segments that Triangle needs to refine the mesh are not written; give the mesh another name";
}

function markPlane(mesh: Mesh, warn: Warn): Marking {
  const numbers = labelNumbers(mesh.lines, "edges", warn);
  const edges = markEdges(mesh, numbers);
  const segments = outlineEdges(mesh);
  const markers = new Int32Array(segments.labelOf.length);
  markers.set(numbers);
  return {
    markers: markVertices(mesh, edges, warn),
    sides: [
      [".edge", edgeChunks(mesh, edges)],
      [".poly", polyChunks({ dimension: 1, vertices: segments.vertices, markers })],
    ],
  };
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

function markEdges({ coords, triangles, lines }: Mesh, numbers: Int32Array): Edges {
  const index = new HalfEdgeIndex(triangles, coords.length / 2);
  const twins = index.twins();
  const markers = new Int32Array(triangles.length);
  numbers.forEach((marker: number, line: number): void => {
    const halfEdge = index.findEdge(lines.vertices[2 * line], lines.vertices[2 * line + 1]);
    markers[halfEdge] = marker;
    if (twins[halfEdge] !== NONE) markers[twins[halfEdge]] = marker;
  });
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

/** The segments that `triangle -rp` keeps. The vertices are those of the .node file, and refinement needs no holes. */
function* polyChunks(segments: Sides): Generator<Uint8Array> {
  yield encodeText("0 2 0 1\n");
  yield* sideChunks(segments);
  yield encodeText("0\n");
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

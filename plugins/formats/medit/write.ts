import {
  type AnyMesh,
  ChunkWriter,
  completeFields,
  fieldNotes,
  isVolume,
  labelNumbers,
  type Markers,
  type MeshField,
  MonomeshError,
  type OutputFile,
  positionsOf,
  vertexCount,
  type WriteContext,
  type Writer,
  withEnding,
} from "monomesh/core";
import { writeCorners } from "../../shared/corners.ts";
import { surfaceFaces } from "../../shared/surface-faces.ts";
import { componentPlaces, componentsOf, MATRIX, SCALAR, SYMMETRIC_MATRIX, VECTOR } from "./keywords.ts";
import { requiredEdges, requiredFaces, warnOfInnerFeatures } from "./required.ts";

interface References {
  readonly regions: Int32Array;
  readonly faces?: Int32Array;
  readonly lines: Int32Array;
  readonly points: Int32Array;
}

export const meditWriter: Writer = {
  id: "medit",
  description: "Medit or Mmg mesh",
  endings: [".mesh"],
  lacks: ["periodicity"],
  write,
  writeVolume: write,
};

function write(mesh: AnyMesh, { name, warn }: WriteContext): OutputFile[] {
  const dimension = isVolume(mesh) || mesh.plane !== undefined ? 3 : 2;
  // FreeFEM takes the listed faces for the whole boundary.
  const faces = isVolume(mesh) ? surfaceFaces(mesh) : undefined;
  const innerFaces = isVolume(mesh) ? requiredFaces(mesh) : new Int32Array(0);
  if (isVolume(mesh) && faces !== undefined) warnOfInnerFeatures(mesh, faces, innerFaces.length, warn);
  const references = {
    regions: labelNumbers(mesh.regions, "regions", warn),
    faces: faces && labelNumbers(faces, "faces", warn),
    lines: labelNumbers(mesh.lines, "edges", warn),
    points: labelNumbers(mesh.points, "points", warn),
  };
  if (dimension === 2 && references.points.some((reference: number): boolean => reference !== 0)) {
    warn("the labels of points are written as references of vertices, which Gmsh misreads as z: give Gmsh a .msh file");
  }
  const files = [{ name, chunks: meshChunks(mesh, faces, innerFaces, dimension, references) }];
  const fields = completeFields(mesh, warn);
  if (fields.length === 0) return files;
  const solutionName = withEnding(name, ".sol");
  if (solutionName.toLowerCase() === name.toLowerCase()) {
    throw new MonomeshError("usage", "the ending .sol is needed for the fields: give the mesh the ending .mesh");
  }
  for (const field of fields) {
    if (typeOf(field, dimension) !== undefined) continue;
    warn(
      `no type of solution in ${dimension}D fits ${JSON.stringify(field.name)}: it is written as ${field.components} scalars`,
    );
  }
  return [
    ...files,
    { name: solutionName, chunks: solutionChunks(fields, dimension, isVolume(mesh) ? "Tetrahedra" : "Triangles") },
  ];
}

/** Version 2 means double precision. Gmsh wants each count on the line after its keyword. */
function start(dimension: number): ChunkWriter {
  return new ChunkWriter().text(`MeshVersionFormatted 2\n\nDimension\n${dimension}\n`);
}

function* meshChunks(
  mesh: AnyMesh,
  faces: Markers | undefined,
  innerFaces: Int32Array,
  dimension: number,
  references: References,
): Generator<Uint8Array> {
  const positions = dimension === 2 || isVolume(mesh) ? mesh.coords : positionsOf(mesh);
  const vertexReferences = new Int32Array(vertexCount(mesh));
  mesh.points.vertices.forEach((vertex: number, point: number): void => {
    vertexReferences[vertex] = references.points[point];
  });
  const out = start(dimension).text(`\nVertices\n${vertexReferences.length}\n`);
  yield* out.each(vertexReferences.length, (vertex: number): void => {
    for (let axis = 0; axis < dimension; axis++) out.number(positions[dimension * vertex + axis]);
    out.number(vertexReferences[vertex]).endLine();
  });
  yield* section(out, "Edges", mesh.lines.vertices, 2, references.lines);
  if (faces !== undefined) yield* section(out, "Triangles", faces.vertices, 3, references.faces);
  if (isVolume(mesh)) yield* section(out, "Tetrahedra", mesh.tetrahedra, 4, references.regions);
  else yield* section(out, "Triangles", mesh.triangles, 3, references.regions);
  yield* section(out, "RequiredVertices", mesh.points.vertices, 1);
  yield* oneLineSection(out, "RequiredEdges", requiredEdges(mesh, references.lines));
  yield* oneLineSection(out, "RequiredTriangles", innerFaces);
  yield out.text("\nEnd\n").take();
}

function* section(
  out: ChunkWriter,
  keyword: string,
  vertices: Int32Array,
  width: number,
  references?: Int32Array,
): Generator<Uint8Array> {
  if (vertices.length === 0) return;
  out.text(`\n${keyword}\n${vertices.length / width}\n`);
  yield* out.each(vertices.length / width, (item: number): void => {
    writeCorners(out, vertices, width, item);
    if (references !== undefined) out.number(references[item]);
    out.endLine();
  });
}

/**
 * For keywords that meshio refuses. The format goes by words and meshio by lines, so between two empty lists of
 * corners, meshio sees only one such list.
 */
function* oneLineSection(out: ChunkWriter, keyword: string, items: Int32Array): Generator<Uint8Array> {
  if (items.length === 0) return;
  out.text(`\nCorners 0 ${keyword} ${items.length}`);
  yield* out.each(items.length, (item: number): void => {
    out.number(items[item] + 1);
  });
  out.text(" Corners\n0\n");
}

function typeOf({ components, isTensor }: MeshField, dimension: number): number | undefined {
  const types = isTensor ? [SCALAR, SYMMETRIC_MATRIX, MATRIX] : [SCALAR, VECTOR];
  return types.find((type: number): boolean => componentsOf(type, dimension) === components);
}

function* solutionChunks(fields: readonly MeshField[], dimension: number, cells: string): Generator<Uint8Array> {
  const out = start(dimension);
  for (const [on, keyword] of [
    ["vertices", "SolAtVertices"],
    ["elements", `SolAt${cells}`],
  ]) {
    const here = fields.filter((field: MeshField): boolean => field.on === on);
    if (here.length === 0) continue;
    const types: number[] = [];
    const columns: { field: MeshField; place: number }[] = [];
    for (const field of here) {
      const type = typeOf(field, dimension);
      const scalars = new Array<number>(field.components).fill(SCALAR);
      types.push(...(type === undefined ? scalars : [type]));
      for (const place of type === undefined ? scalars.keys() : componentPlaces(type, dimension))
        columns.push({ field, place });
    }
    const count = here[0].values.length / here[0].components;
    out.text(`\n${keyword}\n${count}\n${types.length} ${types.join(" ")}\n`);
    yield* out.each(count, (item: number): void => {
      for (const { field, place } of columns) out.number(field.values[field.components * item + place]);
      out.endLine();
    });
  }
  yield out.text(`\nEnd\n${fieldNotes(fields)}`).take();
}

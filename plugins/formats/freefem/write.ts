import {
  type AnyMesh,
  ChunkWriter,
  cellsOf,
  dimensionOf,
  HalfEdgeIndex,
  labelNumbers,
  type Markers,
  type Mesh,
  NONE,
  nextHalfEdge,
  type OutputFile,
  type VolumeMesh,
  vertexCount,
  type WriteContext,
  type Writer,
} from "monomesh/core";
import { writeCorners } from "../../shared/corners.ts";
import { surfaceFaces } from "../../shared/surface-faces.ts";

export const freefemWriter: Writer = {
  id: "freefem",
  description: "FreeFEM mesh",
  endings: [".msh"],
  lacks: ["points", "fields", "plane", "periodicity"],

  write: (mesh: Mesh, context: WriteContext): OutputFile[] => filesOf(mesh, edgesOf(mesh), "edges", context),

  writeVolume(mesh: VolumeMesh, context: WriteContext): OutputFile[] {
    const lines = mesh.lines.labelOf.length;
    if (lines > 0) context.warn(`the format has no lines in a volume: these (${lines}) and their labels are left out`);
    return filesOf(mesh, surfaceFaces(mesh), "faces", context);
  },
};

function filesOf(mesh: AnyMesh, sides: Markers, sideName: string, { name, warn }: WriteContext): OutputFile[] {
  const regionNumbers = labelNumbers(mesh.regions, "regions", warn);
  return [{ name, chunks: chunksOf(mesh, sides.vertices, regionNumbers, labelNumbers(sides, sideName, warn)) }];
}

/**
 * The mesh's lines, and the rest of its boundary and interfaces. FreeFEM would add those itself with labels of its
 * choice, so that a boundary condition could land on an interface.
 */
function edgesOf({ coords, triangles, regions, lines }: Mesh): Markers {
  const index = new HalfEdgeIndex(triangles, coords.length / 2);
  const halfEdges: number[] = [];
  const isListed = new Uint8Array(triangles.length);
  for (let end = 0; end < lines.vertices.length; end += 2) {
    // On the boundary, the one half-edge has the domain on its left, which makes FreeFEM's normal point outwards.
    const halfEdge = index.findEdge(lines.vertices[end], lines.vertices[end + 1]);
    isListed[halfEdge] = 1;
    halfEdges.push(halfEdge);
  }
  const regionOf = (halfEdge: number): number => regions.labelOf[Math.floor(halfEdge / 3)];
  index.twins().forEach((twin: number, halfEdge: number): void => {
    if (isListed[halfEdge]) return;
    if (twin === NONE || (!isListed[twin] && regionOf(halfEdge) < regionOf(twin))) halfEdges.push(halfEdge);
  });
  const labelOf = new Int32Array(halfEdges.length).fill(lines.labels.length);
  labelOf.set(lines.labelOf);
  const ends = halfEdges.flatMap((halfEdge: number): number[] => [
    triangles[halfEdge],
    triangles[nextHalfEdge(halfEdge)],
  ]);
  return { vertices: Int32Array.from(ends), labelOf, labels: [...lines.labels, []] };
}

function* chunksOf(
  mesh: AnyMesh,
  sides: Int32Array,
  regionNumbers: Int32Array,
  sideNumbers: Int32Array,
): Generator<Uint8Array> {
  const [dimension, cells] = [dimensionOf(mesh), cellsOf(mesh)];
  const vertexNumbers = new Int32Array(vertexCount(mesh));
  sides.forEach((vertex: number, at: number): void => {
    vertexNumbers[vertex] ||= sideNumbers[Math.floor(at / dimension)];
  });
  const out = new ChunkWriter();
  out.number(vertexNumbers.length).number(regionNumbers.length).number(sideNumbers.length).endLine();
  yield* out.each(vertexNumbers.length, (vertex: number): void => {
    for (let axis = 0; axis < dimension; axis++) out.number(mesh.coords[dimension * vertex + axis]);
    out.number(vertexNumbers[vertex]).endLine();
  });
  yield* out.each(regionNumbers.length, (element: number): void => {
    writeCorners(out, cells, dimension + 1, element);
    out.number(regionNumbers[element]).endLine();
  });
  yield* out.each(sideNumbers.length, (side: number): void => {
    writeCorners(out, sides, dimension, side);
    out.number(sideNumbers[side]).endLine();
  });
  yield out.take();
}

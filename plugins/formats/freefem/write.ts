import {
  type AnyMesh,
  ChunkWriter,
  cellsOf,
  dimensionOf,
  labelNumbers,
  type Markers,
  type Mesh,
  type OutputFile,
  type VolumeMesh,
  vertexCount,
  type WriteContext,
  type Writer,
} from "monomesh/core";
import { writeCorners } from "../../shared/corners.ts";
import { outlineEdges } from "../../shared/outline-edges.ts";
import { surfaceFaces } from "../../shared/surface-faces.ts";

export const freefemWriter: Writer = {
  id: "freefem",
  description: "FreeFEM mesh",
  endings: [".msh"],
  lacks: ["points", "fields", "plane", "periodicity"],

  // FreeFEM would label unlisted edges as it chooses, so that a boundary condition could land on an interface.
  write: (mesh: Mesh, context: WriteContext): OutputFile[] => filesOf(mesh, outlineEdges(mesh), "edges", context),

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

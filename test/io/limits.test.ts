import { expect, test } from "vitest";
import { readAsMesh } from "../support/formats.ts";

// In each file the nodes are blank, so that only a refusal which comes before they are read can name the limit.
const NODES = 2_600_000;
const TRIANGLES = 5_000_001;
const BLANK = Buffer.alloc(8 * NODES, " ");
const LINES = Buffer.alloc(4 * TRIANGLES, "1 2\n");

const int32 = (...values) => Buffer.from(Int32Array.from(values).buffer);
const int64 = (...values) => Buffer.from(BigInt64Array.from(values, BigInt).buffer);
const text = (version) => `$MeshFormat\n${version} 0 8\n$EndMeshFormat\n$Nodes\n`;
const binary = (version) => [`$MeshFormat\n${version} 1 8\n`, int32(1), "\n$EndMeshFormat\n$Nodes\n"];
const join = (parts) => Buffer.concat(parts.map((part) => (typeof part === "string" ? Buffer.from(part) : part)));
const ELEMENTS = "\n$EndNodes\n$Elements\n";

test.each([
  ["Gmsh 2.2", () => [text(2.2), `${NODES}\n`, BLANK, ELEMENTS, `${TRIANGLES + 1}\n1 1\n`, LINES]],
  [
    "binary Gmsh 2.2",
    () => [
      ...binary(2.2),
      `${NODES}\n`,
      BLANK,
      ELEMENTS,
      `${TRIANGLES}\n`,
      int32(2, TRIANGLES, 0),
      Buffer.alloc(16 * TRIANGLES),
    ],
  ],
  [
    "Gmsh 4.1",
    () => [
      text(4.1),
      `1 ${NODES} 1 1\n`,
      BLANK,
      ELEMENTS,
      `2 9000000 1 1\n1 1 1 2\n1 1 2\n2 2 3\n2 1 2 ${TRIANGLES}\n`,
      BLANK,
    ],
  ],
  [
    "binary Gmsh 4.1",
    () => [
      ...[...binary(4.1), int64(1, NODES, 1, 1), BLANK, ELEMENTS, int64(2, 9e6, 1, 1)],
      ...[int32(1, 1, 1), int64(1, 1, 1, 2), int32(2, 1, 2), int64(TRIANGLES), BLANK],
    ],
  ],
  ["Medit", () => [`MeshVersionFormatted 2\nDimension 2\nVertices\n${NODES}\n`, BLANK, `\nTriangles\n${TRIANGLES}\n`]],
  ["FreeFEM", () => [`${NODES} ${TRIANGLES} 0\n0 0 0\n`, BLANK]],
  [
    "legacy VTK",
    () => [
      `# vtk DataFile Version 3.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS ${NODES} double\n`,
      ...[BLANK, `\nCELL_TYPES ${TRIANGLES}\n`, Buffer.alloc(2 * TRIANGLES, "5\n")],
    ],
  ],
  [
    "VTK XML",
    () => [
      `<VTKFile type="UnstructuredGrid"><UnstructuredGrid><Piece NumberOfPoints="${NODES}" NumberOfCells="${TRIANGLES}">`,
      ...['<Cells><DataArray Name="types" type="UInt8">', Buffer.alloc(2 * TRIANGLES, "5\n"), "</DataArray></Cells>"],
      "</Piece></UnstructuredGrid></VTKFile>",
    ],
  ],
])("too many triangles in %s are refused before the nodes are read", async (_name, parts) => {
  await expect(readAsMesh(join(parts()))).rejects.toThrow(/triangles (is|are) over the limit of 5000000/);
});

test("lines do not count against the limit on triangles", async () => {
  const parts = [text(2.2), `${NODES}\n`, BLANK, ELEMENTS, `${TRIANGLES}\n1 1\n`, LINES];
  await expect(readAsMesh(join(parts))).rejects.toThrow(/expected a node's tag/);
});

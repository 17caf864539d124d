import { deflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { readAsMesh, savedOtherwise } from "../../support/formats.ts";
import { areasByName, lengthsByName } from "../../support/meshes.ts";
import { HEAD, legacySample, SAMPLES, storedXz, TENSORS, xmlSample } from "../../support/samples-vtk.ts";

const XML = xmlSample().toString();
const LEGACY = legacySample().toString();

async function expectSquare(content) {
  const { mesh, warnings } = await readAsMesh(content);
  expect(warnings).toEqual([]);
  expect(areasByName(mesh)).toEqual({ 7: 0.5, 8: 0.5 });
  expect(lengthsByName(mesh)).toEqual({ 3: 1 });
  expect([...mesh.elementIds]).toEqual([1, 2]);
  expect(mesh.fields).toEqual([
    { name: "head é", on: "vertices", components: 1, values: Float64Array.from(HEAD) },
    { name: "K", on: "elements", components: 6, isTensor: true, values: Float64Array.from(TENSORS.slice(6)) },
  ]);
}

test.each(Object.keys(SAMPLES))("%s is read", (variant) => expectSquare(Object.values(SAMPLES[variant])[0]));

test("every combination of encoding, compression, byte order and header is read", async () => {
  for (const format of ["binary", "raw", "base64"]) {
    for (const compressor of ["", "ZLib", "LZ4"]) {
      for (const littleEndian of [true, false]) {
        for (const header of ["UInt32", "UInt64"]) {
          await expectSquare(xmlSample({ format, compressor, littleEndian, header }));
        }
      }
    }
  }
});

test("text reads the same however it was saved", async () => {
  for (const text of [LEGACY, XML, xmlSample({ format: "binary" }).toString()]) {
    // Spacing inside a name would change the name.
    const safe = text.replace("head ", "head&#32;");
    for (const bytes of savedOtherwise(safe)) await expectSquare(bytes);
  }
});

test("polygonal data has its cell data in the order vertices, lines, polygons, strips", async () => {
  const { mesh } = await readAsMesh(`# vtk DataFile Version 3.0
strip
ascii
dataset polydata
points 6 float
0 0 0 0 1 0 1 0 0 1 1 0 2 0 0 2 1 0
triangle_strips 1 7
6 0 1 2 3 4 4
polygons 1 4
3 3 4 5
lines 1 4
3 0 2 4
vertices 1 2
1 5
cell_data 4
scalars Label int 1
1 2 3 4
scalars k float
lookup_table default
0 0 0.1 -NaN`);
  expect(areasByName(mesh)).toEqual({ 3: 0.5, 4: 1.5 });
  expect(lengthsByName(mesh)).toEqual({ 2: 2 });
  expect(mesh.points.labels).toEqual([[{ tag: 1 }]]);
  expect([...mesh.fields[0].values]).toEqual([Math.fround(0.1), Number.NaN, Number.NaN, Number.NaN]);
});

test("pieces are joined at the points that they share", async () => {
  const piece = /<Piece.*<\/Piece>/s.exec(XML)[0];
  const beside = piece.replace("0 0 0 1 0 0 1 1 0 0 1 0", "1 0 0 2 0 0 2 1 0 1 1 0").replace("3 7 8", "3 9 9");
  const empty = '<Piece NumberOfPoints="0" NumberOfCells="0"/>';
  const { mesh, warnings } = await readAsMesh(XML.replace(piece, piece + empty + beside));
  expect([...mesh.vertexIds]).toEqual([0, 1, 2, 3, 5, 6]);
  expect(areasByName(mesh)).toEqual({ 7: 0.5, 8: 0.5, 9: 1 });
  expect([...mesh.fields[0].values]).toEqual([...HEAD, HEAD[1], HEAD[2]]);
  expect(warnings).toEqual([expect.stringContaining("2 pieces are joined")]);
});

test("components that are named are put in order", async () => {
  const names = ["xx", "yx", "xz", "yy", "yz", "zz"].map((name, index) => `ComponentName${index}="${name}"`);
  const { mesh } = await readAsMesh(XML.replace('Name="K"', `Name="K" ${names.join(" ")}`));
  expect([...mesh.fields[1].values.subarray(0, 6)]).toEqual([1, 4, 6, 2, 5, 3]);
});

test.each([
  ["gmsh:physical", "3 0 8"],
  ["CellEntityIds", "3 -1 8"],
])("%s has a number for no group", async (name, labels) => {
  const { mesh } = await readAsMesh(XML.replace("MaterialIDs", name).replace("3 7 8", labels));
  expect(areasByName(mesh)).toEqual({ default: 0.5, 8: 0.5 });
});

const bomb = deflateSync(Buffer.alloc(1 << 20));
const wrongSum = (block) => deflateSync(block).map((byte, at, all) => (at === all.length - 1 ? byte ^ 1 : byte));
const compressed = (compressor, compress) => xmlSample({ format: "raw", compressor, compress });

test.each([
  [XML.replace("3 5 5", "3 5 9"), "unsupported", /element 2 is a quadrilateral/],
  [XML.replace("3 5 5", "3 12 5"), "unsupported", /element 1 is a hexahedron/],
  [XML.replace("3 5 5", "5 5 5"), "invalid-file", /line 10: element 0 has 2 nodes/],
  [XML.replace("0 3 2<", "0 4 2<"), "invalid-file", /element 2 uses node 4/],
  [XML.replace("3 7 8", "3 7"), "invalid-file", /line 7: .*"MaterialIDs" has 2 values where 3/],
  [XML.replace("3 7 8", "3 7 8 9"), "invalid-file", /more than the 3 values/],
  [XML.replace('Points="4"', 'Points="4000000000"'), "limit-exceeded", /4000000000 points/],
  [XML.replace('Components="6"', 'Components="600000000"'), "limit-exceeded", /numbers in arrays/],
  [XML.replace('type="Unstr', 'type="PUnstr'), "unsupported", /only lists other files/],
  [XML.slice(0, 500), "invalid-file", /cut short/],
  [LEGACY.replace("UNSTRUCTURED_GRID", "STRUCTURED_POINTS"), "unsupported", /STRUCTURED_POINTS/],
  [LEGACY.replace("CELL_DATA 3", "CELL_DATA 2"), "invalid-file", /line 16: CELL_DATA announces 2/],
  [legacySample({ binary: true }).subarray(0, 120), "invalid-file", /byte \d+: .*cut short/],
  [compressed("Zstd", deflateSync), "unsupported", /vtkZstdDataCompressor/],
  [compressed("ZLib", () => bomb), "invalid-file", /byte \d+: .*more than its header says/],
  [compressed("ZLib", wrongSum), "invalid-file", /checksum/],
  [compressed("LZMA", (block) => storedXz(block).subarray(0, 40)), "invalid-file", /damaged/],
  [compressed("LZMA", () => storedXz(Buffer.alloc(90))), "invalid-file", /more than its header says/],
])("fault %# is refused with its cause", async (content, code, message) => {
  await expect(readAsMesh(content)).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
});

test("LZMA is read after a damaged stream", async () => {
  await expect(readAsMesh(compressed("LZMA", () => storedXz(Buffer.alloc(90))))).rejects.toThrow("damaged");
  await expectSquare(compressed("LZMA", storedXz));
});

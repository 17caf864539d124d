import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { labelName } from "../../src/mesh/mesh.ts";
import { savedOtherwise } from "../support/formats.ts";
import { itemsOf, labelledVolume, readVolume, readVolumeText, TENSOR, writeVolume } from "../support/volume-files.ts";

const namesOf = (mesh) =>
  [mesh.regions, mesh.faces, mesh.lines, mesh.points].map(({ labels }) => labels.map(labelName).sort());
const fieldsOf = (mesh) => mesh.fields.map(({ name, components, values }) => [name, components, [...values]]);

describe.each([
  ["medit", "a.mesh", ["names", "-opnbdy"]],
  ["vtu", "a.vtu", []],
  ["tetgen", "a.ele", ["names"]],
  ["triangle", "a.node", ["names"]],
  ["freefem", "a.msh", ["names", "lines", "points", "fields"]],
])("%s", (format, name, losses) => {
  test("gives back a volume bit for bit, and warns of just what it loses", async () => {
    const original = labelledVolume();
    const { folder, warnings } = writeVolume(original, name, format);
    const read = await readVolume(folder, name);
    const { mesh } = read;
    expect(read.warnings).toEqual([]);
    expect([mesh.coords, mesh.tetrahedra]).toEqual([original.coords, original.tetrahedra]);
    const lost = losses.includes("lines") ? { lines: [], points: [] } : {};
    expect(itemsOf(mesh)).toEqual({ ...itemsOf(original), ...lost });
    if (!losses.includes("names")) expect(namesOf(mesh)).toEqual(namesOf(original));
    if (!losses.includes("fields")) expect(fieldsOf(mesh)).toEqual(fieldsOf(original));
    const told = warnings.map(
      (text) => /(?:no|without|given) (?:fixed )?(names|lines|points|fields|-opnbdy)/.exec(text)?.[1],
    );
    expect(new Set(told)).toEqual(new Set(losses));
  });
});

const CORNERS = ["0 0 0", "1 0 0", "0 1 0", "0 0 1"];
const MIDDLES = [".5 0 0", ".5 .5 0", "0 .5 0", "0 0 .5", ".5 0 .5", "0 .5 .5"];
const lines = (rows, format) => rows.map((row, index) => `${format(row, index + 1)}\n`).join("");

const medit = (sections, nodes = CORNERS) =>
  `MeshVersionFormatted 2\nDimension 3\nVertices ${nodes.length}\n${lines(nodes, (row) => `${row} 0`)}${sections}\nEnd\n`;
const legacy = (cells, types, nodes = CORNERS) =>
  `# vtk DataFile Version 3.0\nt\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS ${nodes.length} double\n${nodes.join("\n")}\n` +
  `CELLS ${cells.length} ${cells.join(" ").split(" ").length}\n${cells.join("\n")}\nCELL_TYPES ${cells.length}\n${types}\n`;
const nodeFile = (nodes, marker = (_id) => 0) =>
  `${nodes.length} 3 0 1\n${lines(nodes, (row, id) => `${id} ${row} ${marker(id)}`)}`;
const MEDIT = medit("Triangles 2\n1 2 3 5\n1 2 4 0\nTetrahedra 1\n1 2 3 4 0");
const FREEFEM = `4 1 1\n${lines(CORNERS, (row) => `${row} 1`)}1 2 3 4 0\n1 2 3 5\n`;
const SECOND_ORDER = [...CORNERS, ...MIDDLES];

test.each([
  { "a.mesh": medit("TrianglesP2 1\n1 2 3 5 6 7 5\nTetrahedraP2 1\n1 2 3 4 5 6 7 8 9 10 0", SECOND_ORDER) },
  {
    "a.vtk": `${legacy(["6 0 1 2 4 5 6", "10 0 1 2 3 4 5 6 7 8 9"], "22 24", SECOND_ORDER)}CELL_DATA 2\nSCALARS Label int\nLOOKUP_TABLE default\n5 1\n`,
  },
  ...["1 1 2 3 6 7 5 5 1 -1", "1 1 2 3 5"].map((face) => ({
    "a.node": nodeFile(SECOND_ORDER),
    "a.ele": "1 10 0\n1 1 2 3 4 5 6 7 8 9 10\n",
    "a.face": `1 1\n${face}\n`,
  })),
])("a tetrahedron of second order is taken by its corners: %#", async (files) => {
  const { mesh, warnings } = await readVolumeText(files);
  expect([mesh.coords.length, [...mesh.faces.vertices].sort(), mesh.faces.labels]).toEqual([
    12,
    [0, 1, 2],
    [[{ tag: 5 }]],
  ]);
  expect(warnings).toEqual([expect.stringMatching(/tetrahedra of higher order \(1\)/)]);
});

test.each([
  [MEDIT, ["5", "default"]],
  [FREEFEM, ["5"]],
])("a volume is known by its content, however it was saved: %#", async (text, faces) => {
  for (const variant of [text, ...savedOtherwise(text)]) {
    const { mesh } = await readVolumeText({ input: variant });
    expect([mesh.regions.labels, mesh.faces.labels.map(labelName)]).toEqual([[[]], faces]);
  }
});

test("a symmetric tensor of Medit runs xx, xy, yy, xz, yz, zz, and solutions on faces are left out", async () => {
  const sol = "Dimension 3\nSolAtTriangles 2\n1 1\n7 8\nSolAtTetrahedra 1\n1 3\n11 1.2 22 1.3 2.3 33\nEnd\n";
  const { mesh, warnings } = await readVolumeText({ "a.mesh": MEDIT, "a.sol": sol });
  expect(fieldsOf(mesh)).toEqual([["sol", 6, TENSOR]]);
  expect(warnings).toEqual([expect.stringMatching(/solutions on triangles are left out/)]);
  const { folder } = writeVolume(mesh, "b.mesh", "medit");
  expect(readFileSync(join(folder, "b.sol"), "utf8")).toContain("SolAtTetrahedra\n1\n1 3\n11 1.2 22 1.3 2.3 33\n");
});

test("cell data of VTK go to the tetrahedra, wherever those stand among the cells", async () => {
  const text = `${legacy(["3 0 1 2", "4 0 1 2 3", "2 0 1"], "5 10 3")}CELL_DATA 3\nSCALARS k double\nLOOKUP_TABLE default\n1 2 3\n`;
  expect(fieldsOf((await readVolumeText({ "a.vtk": text })).mesh)).toEqual([["k", 1, [2]]]);
});

test("of TetGen's marked vertices, those that no face accounts for are fixed points", async () => {
  const files = { "a.node": nodeFile(CORNERS, (id) => [1, 5, 6, 5][id - 1]), "a.ele": "1 4 0\n1 1 2 3 4\n" };
  const { mesh } = await readVolumeText({ ...files, "a.face": "1 1\n1 1 2 3 5\n" });
  expect([...mesh.points.vertices]).toEqual([2, 3]);
  expect((await readVolumeText(files)).warnings).toEqual([expect.stringMatching(/need the .face file/)]);
  const points = { ...mesh.points, labels: [[{ tag: 5 }], [{ tag: 5 }]] };
  expect(writeVolume({ ...mesh, points }, "a.node", "tetgen").warnings).toEqual([
    expect.stringMatching(/fixed points.*\(1\)/),
  ]);
});

test.each([
  [{ "a.mesh": medit("Quadrilaterals 1\n1 2 3 4 0\nHexahedra 1\n1 2 3 4 1 2 3 4 0") }, /is a hexahedron/],
  [{ "a.mesh": medit("Tetrahedra 1\n1 2 3 4 0\nPrisms 1\n1 2 3 4 1 2 0") }, /is a prism/],
  [{ "a.mesh": medit("Quadrilaterals 1\n1 2 3 4 0\nTetrahedra 1\n1 2 3 4 0") }, /line 8: .* is a quadrilateral/],
  [{ "a.mesh": medit("Tetrahedra 1\n1 2 3 4 0\nSolAtTetrahedra 2\n1 1\n1 2") }, /2 tetrahedra, but the mesh has 1/],
  [{ "a.vtk": legacy(["4 0 1 2 3", "5 0 1 2 3 0"], "9 14") }, /element 1 is a pyramid/],
  [{ "a.vtk": legacy(["3 0 1 2"], "10") }, /3 nodes, which its type 10 cannot have/],
  [{ "a.node": nodeFile(CORNERS), "a.ele": "1 3 0\n1 1 2 3\n" }, /only tetrahedra of 4 or 10/],
  [{ "a.node": nodeFile(CORNERS), "a.ele": "6000000 4 0\n" }, /6000000 tetrahedra are over the limit/],
  [
    { "a.node": nodeFile(CORNERS), "a.ele": "1 4\n1 1 2 3 4\n", "a.face": "1\n1 1 2 9\n" },
    /a.face, line 2: face 1 uses vertex 9/,
  ],
  [{ "a.msh": FREEFEM.replace("1 2 3 4 0", "1 2 3 9 0") }, /line 6: element 1 uses node 9/],
])("a faulty volume is refused: %#", async (files, message) => {
  await expect(readVolumeText(files)).rejects.toThrow(message);
});

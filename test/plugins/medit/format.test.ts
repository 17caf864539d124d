import { expect, test } from "vitest";
import { meditWriter } from "../../../plugins/formats/medit/write.ts";
import { decodeText, joinChunks } from "../../../src/io/bytes/text.ts";
import { encodeMesh, readContent } from "../../../src/io/formats.ts";
import { READERS, readAsMesh, savedOtherwise } from "../../support/formats.ts";
import { areasByName, expectSameMeasures, lengthsByName } from "../../support/meshes.ts";
import { BAMG_GEOMETRY, BAMG_MESH, MEDIT, meshb, SOLUTIONS } from "../../support/samples-medit.ts";

test("references become tags, however the file is saved or ordered", async () => {
  const clean = await readAsMesh(MEDIT);
  expect([areasByName(clean.mesh), lengthsByName(clean.mesh)]).toEqual([{ 7: 1, 8: 1 }, { 5: 2 }]);
  expect(clean.mesh.points.labels).toEqual([[{ tag: 9 }]]);
  const reordered = MEDIT.replace(/(Vertices.*)(Edges.*)End/s, "$2$1End");
  for (const variant of [...savedOtherwise(MEDIT), MEDIT.toUpperCase(), BAMG_MESH, reordered]) {
    expect(await readAsMesh(variant)).toEqual(clean);
  }
});

test.each([1, 2, 3, 4])("binary version %i reads like text in either byte order", async (version) => {
  const { mesh } = await readAsMesh(MEDIT);
  const fields = [{ name: "sol", on: "vertices", components: 1, values: Float64Array.of(0.5, 1, 2, 3) }];
  for (const littleEndian of [true, false]) {
    expect((await readAsMesh(meshb(version, littleEndian))).mesh).toEqual({ ...mesh, fields });
  }
  await expect(readAsMesh(meshb(version, true).subarray(0, 130))).rejects.toThrow(/byte.*cut short/);
});

test("a tensor in 3D is read and written by columns of its upper triangle", async () => {
  const inSpace = MEDIT.replace("Dimension 2", "Dimension 3").replace(/^(\d \d) (\d)$(?=.*Edges)/gms, "$1 5 $2");
  const { mesh } = await readAsMesh(inSpace, { "input.sol": SOLUTIONS });
  expect([...(mesh.fields?.[1].values.subarray(0, 6) ?? [])]).toEqual([11, 22, 33, 12, 23, 13]);
  const [text, solutions] = encodeMesh(mesh, "a.mesh", meditWriter).files.map(({ chunks }) =>
    decodeText(joinChunks(chunks)),
  );
  expect(solutions).toContain("2 1 3\n1 11 12 22 13 23 33\n");
  expect((await readAsMesh(text, { "input.sol": solutions })).mesh).toEqual(mesh);
});

test("solutions that do not fit are left out with a warning", async () => {
  const { warnings } = await readAsMesh(MEDIT, { "input.sol": SOLUTIONS.replace("Triangles", "Vertices") });
  expect(warnings).toEqual([expect.stringMatching(/values for 2 vertices, but the mesh has 4/)]);
});

test("a geometry is its subdomains, or else all that its edges enclose", async () => {
  const { mesh, warnings } = await readAsMesh(BAMG_GEOMETRY);
  expectSameMeasures(areasByName(mesh), { 10: 11, 20: 4 });
  expectSameMeasures(lengthsByName(mesh), { 1: 4, 2: 12, 3: 4, 4: 4 });
  expect([mesh.points.vertices.length, warnings]).toEqual([1, []]);
  expectSameMeasures(areasByName((await readAsMesh(BAMG_GEOMETRY.replace(/SubDomain.*/s, ""))).mesh), { default: 16 });
});

test("a BAMG metric is a tensor on the vertices", async () => {
  expect(await readContent({ name: "a", bytes: Buffer.from("2 3\n4 1 9\n1 0 1\n") }, READERS)).toMatchObject({
    fields: [{ name: "metric", on: "vertices", isTensor: true, values: Float64Array.of(4, 1, 9, 1, 0, 1) }],
  });
});

test.each([
  [MEDIT.replace("End", "Quadrilaterals 1\n1 2 3 4 0\nEnd"), /quadrilateral/],
  [MEDIT.replace("End", "Tetrahedra 1\n1 2 3 4 0\nEnd"), /tetrahedra, but the dimension is 2/],
  [MEDIT.replace("Triangles 2", "Triangles 1"), /line 13: expected a keyword/],
  [MEDIT.replace("1 4 3", "1 5 3"), /line 13: element 2 uses node 5/],
  [MEDIT.replace("Vertices 4", "Vertices 99999999"), /over the limit/],
  [BAMG_GEOMETRY.replace("2 1 1 10", "2 1 -1 10"), /subdomain 10, on the right of edge 1/],
])("a faulty file is refused: %#", async (text, message) => {
  await expect(readAsMesh(text)).rejects.toThrow(message);
});

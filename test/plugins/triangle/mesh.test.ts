import { expect, test } from "vitest";
import { meshWriter } from "../../../plugins/formats/triangle/write.ts";
import { decodeText, joinChunks } from "../../../src/io/bytes/text.ts";
import { encodeMesh } from "../../../src/io/formats.ts";
import { readAsMesh, savedOtherwise } from "../../support/formats.ts";
import { areasByName, lengthsByName } from "../../support/meshes.ts";
import { EDGES, ELEMENTS, NODES } from "../../support/samples-medit.ts";

const FILES = { "input.node": NODES, "input.ele": ELEMENTS, "input.edge": EDGES };

test("either file gives the mesh, with attributes as regions and fields", async () => {
  const { mesh, warnings } = await readAsMesh(ELEMENTS, FILES);
  expect([areasByName(mesh), lengthsByName(mesh)]).toEqual([{ 7: 2 }, { 4: 2, 5: expect.closeTo(Math.sqrt(8), 12) }]);
  expect(mesh.fields?.map(({ name, values }) => [name, ...values])).toEqual([
    ["node-attribute-1", 0.5, 1.5, 2.5],
    ["attribute-2", 0.25],
  ]);
  expect(warnings).toEqual([expect.stringMatching(/higher order/)]);
  for (const variant of [NODES, ...savedOtherwise(ELEMENTS)])
    expect((await readAsMesh(variant, FILES)).mesh).toEqual(mesh);
});

test("without an .edge file, the segments of Triangle's .poly file are the lines", async () => {
  const { mesh } = await readAsMesh(ELEMENTS, { "input.node": NODES, "input.poly": "0 2 0 1\n1 1\n0 0 1 3\n0\n" });
  expect(lengthsByName(mesh)).toEqual({ 3: 2 });
});

test("a written tensor keeps its name and shape", async () => {
  const { mesh } = await readAsMesh(ELEMENTS, FILES);
  const fields = [
    { name: 'k "é"\n', on: "elements" as const, components: 3, isTensor: true, values: Float64Array.of(3, 0.1, 2) },
  ];
  const { files } = encodeMesh({ ...mesh, fields }, "input.ele", meshWriter);
  const texts = Object.fromEntries(files.map(({ name, chunks }) => [name, decodeText(joinChunks(chunks))]));
  expect(texts["input.ele"]).toMatch(/^1 3 4\n1 1 2 3 7 3 0.1 2\n/);
  const back = (await readAsMesh(texts["input.ele"], texts)).mesh;
  // The .poly file lists the side that has no marker, too.
  expect([back.fields, lengthsByName(back)]).toEqual([fields, { ...lengthsByName(mesh), default: 2 }]);
});

test.each([
  [ELEMENTS, {}, /need a \.node file/],
  [ELEMENTS.replace("0 0 1 2", "0 0 1 8"), FILES, /line 3: element 0 uses node 8/],
  ["1 4 0\n0 0 1 2 3\n", FILES, /4 nodes/],
  [`${ELEMENTS}1 0 1 2 4 5 3 7 0\n`, FILES, /line 4: expected the end of the file/],
])("a faulty mesh is refused: %#", async (text, others, message) => {
  await expect(readAsMesh(text, others)).rejects.toThrow(message);
});

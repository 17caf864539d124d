import { expect, test } from "vitest";
import { freefemWriter } from "../../../plugins/formats/freefem/write.ts";
import { joinChunks } from "../../../src/io/bytes/text.ts";
import { encodeMesh } from "../../../src/io/formats.ts";
import { readAsMesh, savedOtherwise } from "../../support/formats.ts";
import { areasByName, lengthsByName } from "../../support/meshes.ts";

const SQUARE = "4 2 3\n0 0 1\n2 0 1\n2 2 3\n0 2 3\n1 2 3 0\n1 4 3 7\n1 2 1\n3 4 3\n1 3 -5\n";

async function roundTrip(mesh) {
  const { files, warnings } = encodeMesh(mesh, "out.msh", freefemWriter);
  return { back: (await readAsMesh(joinChunks(files[0].chunks))).mesh, warnings };
}

test("labels become groups, however the file was saved", async () => {
  const clean = await readAsMesh(SQUARE);
  expect(clean.format).toBe("freefem");
  expect(areasByName(clean.mesh)).toEqual({ 0: 2, 7: 2 });
  expect(lengthsByName(clean.mesh)).toEqual({ 1: 2, 3: 2, "-5": expect.closeTo(Math.sqrt(8), 14) });
  for (const variant of savedOtherwise(SQUARE)) expect(await readAsMesh(variant)).toEqual(clean);
});

test("a written mesh reads back bit for bit, with its whole boundary listed", async () => {
  const { mesh } = await readAsMesh(SQUARE);
  const scaled = { ...mesh, coords: mesh.coords.map((value) => value / 3e7 + 0.1) };
  const { back, warnings } = await roundTrip(scaled);
  expect([back.coords, back.triangles, back.regions]).toEqual([scaled.coords, mesh.triangles, mesh.regions]);
  expect(lengthsByName((await roundTrip(mesh)).back)).toEqual({ ...lengthsByName(mesh), 0: 4 });
  expect(warnings).toEqual([]);
});

test("names and combinations of groups become numbers that a warning tells", async () => {
  const { mesh } = await readAsMesh(SQUARE);
  const sand = { tag: 1, name: "sand" };
  const { back, warnings } = await roundTrip({
    ...mesh,
    regions: { ...mesh.regions, labels: [[sand], [sand, { tag: 2 }]] },
  });
  expect(areasByName(back)).toEqual({ 1: 2, 3: 2 });
  expect(warnings).toEqual([expect.stringContaining('"sand" is 1, "sand+2" is 3')]);
});

test.each([
  [SQUARE.replace("1 4 3 7", "1 9 3 7"), /line 7: element 2 uses node 9/],
  [SQUARE.slice(0, -7), /cut short/],
  [`${SQUARE}2 3 1\n`, /line 11: expected the end of the file/],
  ["3 1 0\n0 0 0 1\n1 0 0 1\n0 1 1 1\n1 2 3 0\n", /triangles in space/],
])("a faulty file is refused: %#", async (text, message) => {
  await expect(readAsMesh(text)).rejects.toThrow(message);
});

import { expect, test } from "vitest";
import { vtuWriter } from "../../../plugins/formats/vtk/write.ts";
import { joinChunks } from "../../../src/io/bytes/text.ts";
import { encodeMesh } from "../../../src/io/formats.ts";
import { readAsMesh } from "../../support/formats.ts";
import { xmlSample } from "../../support/samples-vtk.ts";

const { mesh: square } = await readAsMesh(xmlSample());
const AWKWARD = `<a b="c">&amp; 'é' ]]> 😀`;

async function roundTrip(mesh) {
  const { files, warnings } = encodeMesh(mesh, "a.vtu", vtuWriter);
  return { mesh: (await readAsMesh(joinChunks(files[0].chunks))).mesh, warnings };
}

test("coordinates, groups and fields read back as they were", async () => {
  const mesh = {
    ...square,
    coords: square.coords.map((value) => value / 3 + 5e6),
    regions: { ...square.regions, labels: [[{ tag: 1, name: `${AWKWARD}\n` }, { tag: 2 }], []] },
    points: { vertices: Int32Array.of(2), labelOf: Int32Array.of(0), labels: [[{ tag: 1, name: "well" }]] },
    fields: [
      { name: AWKWARD, on: "vertices", components: 1, values: Float64Array.of(Number.NaN, -0, 1e-300, Infinity) },
      { name: "A", on: "elements", components: 3, isTensor: true, values: Float64Array.of(1, 2, 3, 4, 5, 6) },
      // More than one chunk.
      { name: "wide", on: "elements", components: 9000, values: new Float64Array(18_000).map((_, at) => at / 7) },
    ],
  };
  const back = await roundTrip(mesh);
  for (const key of ["coords", "triangles", "regions", "lines", "points", "fields"]) {
    expect(back.mesh[key], key).toEqual(mesh[key]);
  }
  expect(back.warnings).toEqual([expect.stringMatching(/MaterialIDs has one number a cell: .* is 3/)]);
});

test("a field whose name cannot be written gets another", async () => {
  const field = (name) => ({ name, on: "elements", components: 1, values: Float64Array.of(1, 2) });
  const { mesh, warnings } = await roundTrip({ ...square, fields: ["MaterialIDs", "a b", "a\u0001b"].map(field) });
  expect(mesh.fields.map(({ name }) => name)).toEqual(["MaterialIDs-2", "a b", "a b-2"]);
  expect(mesh.regions).toEqual(square.regions);
  expect(warnings).toHaveLength(2);
});

test("a section in x and z is written in its own plane", async () => {
  const text = xmlSample().toString().replace("0 0 0 1 0 0 1 1 0 0 1 0", "0 5 0 1 5 0 1 5 1 0 5 1");
  const { mesh } = await readAsMesh(text);
  expect(mesh.plane).toBeDefined();
  expect((await roundTrip(mesh)).mesh.plane).toEqual(mesh.plane);
});

import { expect, test } from "vitest";
import { describeLostDigits } from "../../../src/io/single-precision.ts";
import { boxMesh } from "../../support/volumes.ts";
import { readGmsh, writeGmsh } from "./support.ts";

test.each(["gmsh", "gmsh2"])("a volume keeps its cells, faces, fields and periodic pairs in %s", async (format) => {
  const box = boxMesh({ layers: 3 });
  const fields = [
    { name: "place", on: "vertices", components: 3, values: box.coords },
    { name: "k", on: "elements", components: 1, values: Float64Array.from(box.regions.labelOf, (_, cell) => cell / 7) },
  ];
  const periodic = [{ dimension: 2, pairs: Int32Array.of(3, 0, 15, 12) }];
  const { kind, mesh, warnings } = await readGmsh(writeGmsh({ ...box, fields, periodic }, format).bytes);
  expect([kind, warnings]).toEqual(["volume", []]);
  expect(mesh).toMatchObject({
    coords: box.coords,
    tetrahedra: box.tetrahedra,
    regions: box.regions,
    fields,
    periodic,
  });
  const names = ({ labels, labelOf }) => Array.from(labelOf, (label: number) => labels[label][0].name).sort();
  expect(names(mesh.faces)).toEqual(names(box.faces));
});

test("single precision is found too coarse for tetrahedra only far from the origin", () => {
  const far = boxMesh({ map: (x, y, z) => [x, y, Math.fround(z + 1e5)] });
  expect(describeLostDigits(far.coords, far.tetrahedra, 4)).toMatch(/single precision/);
  expect(describeLostDigits(boxMesh().coords, far.tetrahedra, 4)).toBeUndefined();
});

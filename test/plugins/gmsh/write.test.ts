import { describe, expect, test } from "vitest";
import { decodeText } from "../../../src/io/bytes/text.ts";
import { gridMesh } from "../../../src/mesh/build/grids.ts";
import { contentOf, labelledSquare, readGmsh, writeGmsh } from "./support.ts";

test("the ending .msh gives format 4.1", () => {
  expect(decodeText(writeGmsh(labelledSquare()).bytes)).toMatch(/^\$MeshFormat\n4\.1 0 8\n/);
  expect(decodeText(writeGmsh(labelledSquare(), "gmsh2").bytes)).toMatch(/^\$MeshFormat\n2\.2 0 8\n/);
});

describe.each(["gmsh", "gmsh2"])("%s", (format) => {
  const roundTrip = async (mesh) => {
    const { bytes, warnings } = writeGmsh(mesh, format);
    return { mesh: (await readGmsh(bytes)).mesh, warnings };
  };

  test("keeps items in no group, in one and in several", async () => {
    const { mesh, warnings } = await roundTrip(labelledSquare());
    expect(contentOf(mesh)).toEqual(contentOf(labelledSquare()));
    expect(warnings).toEqual([
      expect.stringMatching(/one group.*"inlet\+outer" has the tag 7/),
      expect.stringMatching(/"argile à silex\+3" has the tag 3/),
    ]);
  });

  test("other readers find each element in one group, and every cell in one", async () => {
    const [a, b] = [
      { tag: 1, name: "a$" },
      { tag: 2, name: "default" },
    ];
    const original = labelledSquare([[a], [], [a, b]]);
    const text = decodeText(writeGmsh(original, format).bytes);
    const regionsOf = async (file) => (await readGmsh(file)).mesh.regions.labels;
    expect(await regionsOf(text.replace(/\$Monomesh.*/s, ""))).toEqual([[a], [{ tag: 3, name: "default-2" }], [b]]);
    expect(await regionsOf(text)).toEqual(original.regions.labels);
    expect(await regionsOf(text.replace('"default-2"', '"sand"'))).toEqual([[a], [{ tag: 3, name: "sand" }], [a, b]]);
    await expect(readGmsh(text.replace('{"tag"', "{"))).rejects.toThrow(/table of groups is damaged/);
  });

  test("numbers the triangles as reports do", async () => {
    const original = labelledSquare();
    const { mesh } = await roundTrip(original);
    for (const [element, id] of mesh.elementIds.entries()) {
      expect(mesh.triangles.slice(3 * element, 3 * element + 3)).toEqual(original.triangles.slice(3 * id - 3, 3 * id));
    }
  });

  test.each([[[-Math.PI * 1e-7, 0, 1e-5, Math.E * 1e-6]], [[512345.678, 5412345.678, 513000.1, 5413000.7]]])(
    "keeps every bit of a mesh of several chunks on %j",
    async (rectangle) => {
      const original = gridMesh("mesh90", 60, rectangle);
      const { mesh } = await roundTrip(original);
      expect(Buffer.from(mesh.coords.buffer).equals(Buffer.from(original.coords.buffer))).toBe(true);
      expect(mesh.triangles.join()).toBe(original.triangles.join());
    },
  );

  test("no name breaks the file, and changed names stay distinct", async () => {
    const names = ['a"\n$EndPhysicalNames\\', "é".repeat(100), "é".repeat(101)];
    const { mesh, warnings } = await roundTrip(labelledSquare(names.map((name, index) => [{ tag: index + 1, name }])));
    const written = mesh.regions.labels.map(([group]) => group.name);
    expect(written).toEqual(["a' $EndPhysicalNames/", "é".repeat(63), `${"é".repeat(62)}-2`]);
    expect(warnings.filter((text) => /cannot hold/.test(text))).toHaveLength(3);
  });

  test("tags that Gmsh cannot hold are replaced by free ones", async () => {
    const labels = [[{ tag: 0 }], [{ tag: 1, name: "a" }], [{ tag: 1, name: "b" }]];
    const { mesh, warnings } = await roundTrip(labelledSquare(labels));
    expect(mesh.regions.labels).toEqual([[{ tag: 2, name: "0" }], [{ tag: 1, name: "a" }], [{ tag: 3, name: "b" }]]);
    expect(warnings.filter((text) => /gets tag/.test(text))).toHaveLength(2);
  });
});

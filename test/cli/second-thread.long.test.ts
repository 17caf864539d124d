import { analyze } from "monomesh";
import { expect, test } from "vitest";
import { workspace } from "../support/cli.ts";
import { boxMesh } from "../support/volumes.ts";

/** The library writes no faulty mesh. */
function meditOf({ coords, tetrahedra }) {
  const rows = (values, width) =>
    `${values.length / width}\n${values.map((value, at) => ((at + 1) % width ? `${value} ` : `${value} 0\n`)).join("")}`;
  const cells = rows(
    tetrahedra.map((vertex) => vertex + 1),
    4,
  );
  return `MeshVersionFormatted 2\nDimension 3\nVertices\n${rows(coords, 3)}Tetrahedra\n${cells}End\n`;
}

test("a mesh so large that a second thread checks it gets the library's warnings and errors", async () => {
  const box = boxMesh({ cells: 30 });
  const vertices = box.coords.length / 3;
  const withCell = (corners) => ({
    coords: [...box.coords, ...corners],
    tetrahedra: [...box.tetrahedra, vertices, vertices + 1, vertices + 2, vertices + 3],
  });
  const meshes = {
    "touching.mesh": withCell([1, 1, 1, 2, 1, 1, 1, 2, 1, 1, 1, 2]),
    "overlapping.mesh": withCell([0.5, 0.5, 0.5, 0.6, 0.5, 0.5, 0.5, 0.6, 0.5, 0.5, 0.5, 0.6]),
  };
  const { monomesh } = workspace(
    Object.fromEntries(Object.entries(meshes).map(([name, mesh]) => [name, meditOf(mesh)])),
  );
  const [touching, overlapping] = await Promise.all(
    Object.keys(meshes).map((name) => monomesh("analyze", name, "--json")),
  );
  const { warnings } = await analyze({ mesh: meshes["touching.mesh"] });
  expect(warnings).toEqual([expect.stringContaining("separate parts touch")]);
  expect(JSON.parse(touching.stdout).warnings).toEqual([`touching.mesh: ${warnings[0]}`]);
  expect(overlapping).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/overlapping.mesh: tetrahedra .* overlap at/),
  });
});

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { validateMesh } from "../../src/mesh/check/validate.ts";
import { meshMeasure } from "../../src/mesh/measure.ts";
import { labelName, type VolumeMesh } from "../../src/mesh/mesh.ts";
import { readGmsh, seenByOthers, writeGmsh } from "../plugins/gmsh/support.ts";
import { scratchFolder } from "../support/scratch-folder.ts";
import { runPython, runTool } from "./tools.ts";

const GEOMETRY = `
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1, 1, 1}; Box(2) = {1, 0, 0, 1, 1, 1}; Coherence;
MeshSize{:} = 0.7;
Physical Volume("grès fin", 1) = {1}; Physical Volume("all", 2) = {1, 2};
Physical Surface("inlet", 1) = {1}; Physical Surface(8) = {2};
Physical Curve("well", 3) = {1}; Physical Point("probe", 4) = {1};
`;

function runGmsh(input: string, content: string | Uint8Array, options: string) {
  const folder = scratchFolder();
  writeFileSync(join(folder, input), content);
  expect(runTool("gmsh", `${input} -o out.msh ${options}`.split(" "), folder)).not.toMatch(/Warning|Error/);
  return readGmsh(readFileSync(join(folder, "out.msh")));
}

/** Each cell, face, line and point by its corners' places and its groups, whatever the numbering. */
function contentOf({ coords, tetrahedra, regions, faces, lines, points }) {
  const placeOf = (vertex) =>
    Array.from(coords.subarray(3 * vertex, 3 * vertex + 3), (x: number) => Math.round(1e8 * x));
  return [points, lines, faces, { ...regions, vertices: tetrahedra }].map(({ vertices, labels, labelOf }, dimension) =>
    Array.from(labelOf, (label: number, item) => {
      const corners = vertices.subarray((dimension + 1) * item, (dimension + 1) * (item + 1));
      const groups = labels[label].map((group) => `${group.tag}=${labelName([group])}`);
      return `${Array.from(corners, placeOf).sort().join(" ")}: ${groups.sort().join("+")}`;
    }).sort(),
  );
}

let mesh: VolumeMesh;
beforeEach(async () => {
  mesh ??= (await runGmsh("in.geo", GEOMETRY, "-3")).mesh;
});

test("Gmsh's tetrahedra are read with the groups of every dimension", () => {
  validateMesh(mesh);
  expect(meshMeasure(mesh)).toBeCloseTo(2, 12);
  expect(contentOf(mesh).map((items) => [...new Set(items.map((item) => item.split(": ")[1]))].sort())).toEqual([
    ["4=probe"],
    ["3=well"],
    ["1=inlet", "8=8"],
    ["1=grès fin+2=all", "2=all"],
  ]);
});

test.each(["-bin", "-format msh22", "-format msh22 -bin", "-order 2", "-order 3 -bin", "-order 4 -format msh22"])(
  "the same mesh is read from %s",
  async (options) => {
    const other = await runGmsh("in.geo", GEOMETRY, `-3 ${options}`);
    expect(contentOf(other.mesh)).toEqual(contentOf(mesh));
    expect(other.warnings).toEqual(
      options.includes("order") ? [expect.stringMatching(/tetrahedra of higher order/)] : [],
    );
  },
);

test("hexahedra are refused by name, though their faces come first", async () => {
  await expect(runGmsh("in.geo", `${GEOMETRY}Mesh.SubdivisionAlgorithm = 2;\n`, "-3")).rejects.toThrow(
    /is a hexahedron/,
  );
});

test.each(["gmsh", "gmsh2", "gmsh-as-is"])("Gmsh reads what is written as %s, with its groups", async (format) => {
  const again = await runGmsh("in.msh", writeGmsh(mesh, format).bytes, "-save");
  expect(contentOf(again.mesh)).toEqual(contentOf(format === "gmsh-as-is" ? mesh : await seenByOthers(mesh, format)));
});

test("meshio reads the cells and their field", () => {
  const folder = scratchFolder();
  const values = Float64Array.from(mesh.regions.labelOf, () => 2);
  const fields = [{ name: "k", on: "elements", components: 1, values }];
  writeFileSync(join(folder, "in.msh"), writeGmsh({ ...mesh, fields }, "gmsh").bytes);
  const script = "import meshio; print(meshio.read('in.msh', 'gmsh').cell_data_dict['k']['tetra'].sum())";
  expect(Number(runPython(script, folder))).toBe(2 * values.length);
});

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { NO_MARKERS } from "../../src/mesh/mesh.ts";
import { readGmsh, writeGmsh } from "../plugins/gmsh/support.ts";
import { scratchFolder } from "../support/scratch-folder.ts";
import { runPython, runTool } from "./tools.ts";

const GEOMETRY = `Point(1) = {0, 0, 0, 0.4}; Point(2) = {2, 0, 0, 0.4}; Point(3) = {2, 1, 0, 0.4}; Point(4) = {0, 1, 0, 0.4};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {1, 4};
Curve Loop(1) = {1, 2, 3, -4}; Plane Surface(1) = {1};
Periodic Curve{2} = {4} Translate{2, 0, 0};
Physical Curve("left") = {4}; Physical Curve("right") = {2}; Physical Surface("all") = {1};
`;

let folder: string;
const call = (tool, ...args) => runTool(tool, args, folder);
const read = async (name) => (await readGmsh(readFileSync(join(folder, name)))).mesh;

async function periodicMesh(...flags) {
  folder = scratchFolder();
  writeFileSync(join(folder, "a.geo"), GEOMETRY);
  call("gmsh", "-2", "a.geo", "-o", "a.msh", ...flags);
  return read("a.msh");
}

function expectShiftedPairs({ coords, periodic }) {
  const { pairs } = periodic.find(({ dimension }) => dimension === 1);
  for (let end = 0; end < pairs.length; end += 2) {
    expect(coords[2 * pairs[end]] - coords[2 * pairs[end + 1]]).toBeCloseTo(2, 9);
    expect(coords[2 * pairs[end] + 1]).toBeCloseTo(coords[2 * pairs[end + 1] + 1], 9);
  }
}

test.each(["msh22", "msh22 -bin", "msh40", "msh41", "msh41 -bin"])("Gmsh's periodic pairs in %s", async (flags) => {
  expectShiftedPairs(await periodicMesh("-format", ...flags.split(" ")));
});

describe.each(["gmsh", "gmsh2"])("views and pairs written as %s", (format) => {
  const abscissas = ({ coords }, vertices) => Float64Array.from(vertices, (vertex) => coords[2 * vertex]);
  const fieldsOf = (mesh) => [
    { name: "x", on: "vertices", components: 1, values: mesh.coords.filter((_, index) => index % 2 === 0) },
    { name: "corners", on: "elements", components: 3, values: abscissas(mesh, mesh.triangles) },
  ];
  const write = async (changes = {}) => {
    const mesh = { ...(await periodicMesh()), ...changes };
    writeFileSync(join(folder, "b.msh"), writeGmsh({ ...mesh, fields: fieldsOf(mesh) }, format).bytes);
  };

  test("come back from Gmsh in binary", async () => {
    await write();
    writeFileSync(
      join(folder, "b.geo"),
      'Merge "b.msh"; Mesh.Binary = 1; Save View[0] "x.msh"; Save View[1] "corners.msh";\n',
    );
    call("gmsh", "b.geo", "-parse_and_exit");
    for (const [index, name] of ["x.msh", "corners.msh"].entries()) {
      const mesh = await read(name);
      expect(mesh.fields).toEqual([fieldsOf(mesh)[index]]);
      if (format === "gmsh") expectShiftedPairs(mesh);
    }
  });

  test("are read by meshio", async () => {
    // In format 2.2, meshio reads no element data beside several kinds of element, not even its own.
    await write(format === "gmsh2" ? { lines: NO_MARKERS } : {});
    const script = `import meshio
m = meshio.read("b.msh", "gmsh")
print((m.point_data["x"] == m.points[:, 0]).all(), (m.cell_data_dict["corners"]["triangle"] == m.points[m.cells_dict["triangle"], 0]).all(), len(m.gmsh_periodic))`;
    expect(runPython(script, folder).trim()).toBe("True True 3");
  });
});

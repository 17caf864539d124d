import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readMesh, repair, writeMesh } from "monomesh";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/scratch-folder.ts";
import {
  expectMeasures,
  itemsOf,
  labelledVolume,
  measuresOf,
  readVolume,
  TENSOR,
  writeVolume,
} from "../support/volume-files.ts";
import { runPython, runTool } from "./tools.ts";

const SAMPLE = labelledVolume();
const SIDES = { 1: 1, 2: 1, 3: 1, 4: 1, 5: 1, 6: 1 };

function runFreefem(script, folder) {
  writeFileSync(join(folder, "a.edp"), script);
  // Debian's FreeFEM does not look where its own plugins are.
  process.env.FF_LOADPATH ??= "/usr/lib/freefem++";
  return runTool("FreeFem++-nw", ["-v", "0", "a.edp"], folder);
}

test("meshio reads a written .vtu, and writes it in each of VTK's forms", async () => {
  const { folder } = writeVolume(SAMPLE, "in.vtu", "vtu");
  const script = `
import meshio
mesh = meshio.read("in.vtu")
print(mesh.point_data["K"][0].tolist())
mesh.field_data = {}
meshio.vtu.write("zlib.vtu", mesh)
meshio.vtk.write("text.vtk", mesh, binary=False)
meshio.vtk.write("binary.vtk", mesh)
meshio.vtk.write("old.vtk", mesh, fmt_version="4.2")`;
  expect(JSON.parse(runPython(script, folder))).toEqual(TENSOR);
  for (const name of ["zlib.vtu", "text.vtk", "binary.vtk", "old.vtk"]) {
    const { mesh } = await readVolume(folder, name);
    expect(itemsOf(mesh), name).toEqual(itemsOf(SAMPLE));
    expect(
      mesh.fields.map(({ values }) => values),
      name,
    ).toEqual(SAMPLE.fields.map(({ values }) => values));
  }
});

test("meshio and Gmsh read a written .mesh, and write it again", async () => {
  const { folder } = writeVolume(SAMPLE, "in.mesh", "medit");
  runPython('import meshio\nm = meshio.read("in.mesh")\nm.write("text.mesh")\nm.write("binary.meshb")', folder);
  runTool("gmsh", ["in.mesh", "-0", "-o", "gmsh.mesh"], folder);
  for (const name of ["text.mesh", "binary.meshb", "gmsh.mesh"]) {
    expect(itemsOf((await readVolume(folder, name)).mesh, 9), name).toEqual({ ...itemsOf(SAMPLE, 9), points: [] });
  }
});

test("meshio reads written TetGen files, and writes them again", async () => {
  const { folder } = writeVolume({ ...SAMPLE, fields: [] }, "in.node", "tetgen");
  runPython('import meshio\nmeshio.read("in.node").write("out.node")', folder);
  expect(itemsOf((await readVolume(folder, "out.node")).mesh, 9).cells).toEqual(itemsOf(SAMPLE, 9).cells);
});

test.each([1, 2])("Gmsh's mesh of order %i reads from Medit and VTK files", async (order) => {
  const folder = scratchFolder();
  const geometry =
    'SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 2, 1, 1}; Physical Volume(1) = {1}; Physical Surface(3) = {3};\n';
  writeFileSync(join(folder, "a.geo"), geometry);
  for (const name of ["a.mesh", "a.vtk"]) {
    runTool("gmsh", ["a.geo", "-3", "-order", String(order), "-o", name], folder);
    const { volumes, areas } = measuresOf((await readVolume(folder, name)).mesh);
    expectMeasures(volumes, { 1: 2 });
    expectMeasures(areas, { 3: 2 });
  }
});

const CUBE = `8 3 0 1
${Array.from({ length: 8 }, (_, at) => `${at + 1} ${at & 1} ${(at >> 1) & 1} ${at >> 2} ${at === 7 ? 9 : 0}`).join("\n")}
6 1
${["1 3 7 5", "2 4 8 6", "1 2 6 5", "3 4 8 7", "1 2 4 3", "5 6 8 7"].map((facet, at) => `1 0 ${at + 1}\n4 ${facet}`).join("\n")}
0
1
1 0.5 0.5 0.5 7 -1
`;

test.each(["", "z", "fe", "o2", "o2nn"])("TetGen's mesh with the switches -pA%s is read", async (switches) => {
  const folder = scratchFolder();
  writeFileSync(join(folder, "a.poly"), CUBE);
  runTool("tetgen", [`-QpqAa0.01${switches}`, "a.poly"], folder);
  const { mesh } = await readVolume(folder, "a.1.ele");
  expectMeasures(measuresOf(mesh).volumes, { 7: 1 });
  expectMeasures(measuresOf(mesh).areas, SIDES);
  expect([mesh.faces.labels.length, mesh.lines.labels.length]).toEqual([6, 1]);
  expect(itemsOf(mesh, 0).points).toEqual(["1,1,1: 9"]);
});

test("TetGen refines a written mesh, and keeps its regions and faces", async () => {
  const { folder } = writeVolume(SAMPLE, "in.node", "tetgen");
  runTool("tetgen", ["-Qrqa0.001", "in"], folder);
  const { mesh } = await readVolume(folder, "in.1.node");
  expect(mesh.tetrahedra.length).toBeGreaterThan(2 * SAMPLE.tetrahedra.length);
  expectMeasures(measuresOf(mesh).volumes, measuresOf(SAMPLE).volumes);
  const { areas } = measuresOf(mesh);
  for (const [tag, area] of Object.entries(measuresOf(SAMPLE).areas)) expect(areas[tag], tag).toBeCloseTo(area, 9);
});

test.each([
  ["freefem", "in.msh"],
  ["medit", "in.mesh"],
])("FreeFEM reads a written %s file with its whole boundary, and saves it", async (format, name) => {
  const { vertices, labelOf, labels } = SAMPLE.faces;
  const isKept = (face) => labelOf[face] === 1;
  const faces = {
    vertices: vertices.filter((_, at) => isKept(Math.floor(at / 3))),
    labelOf: labelOf.filter((_, face) => isKept(face)),
    labels,
  };
  const given = { ...SAMPLE, faces };
  const { folder } = writeVolume(given, name, format);
  const script = `mesh3 Th = readmesh3("${name}");
    cout << int3d(Th, 1)(1.) << " " << int2d(Th, 2)(N.x) << " " << int2d(Th)(x * N.x) << endl;
    savemesh(Th, "out.mesh");
    savemesh(Th, "binary.meshb");`;
  const figures = runFreefem(script, folder).trim().split("\n").at(-1).split(" ").map(Number);
  expect(figures).toEqual([0.5, 1, 1].map((value) => expect.closeTo(value, 5)));
  for (const saved of ["out.mesh", "binary.meshb"]) {
    const { volumes, areas } = measuresOf((await readVolume(folder, saved)).mesh);
    expectMeasures(volumes, { 1: 0.5, 2: 0.5 });
    expectMeasures(areas, { 2: 1 });
  }
});

test("FreeFEM's own cube reads from Medit and VTK files", async () => {
  const folder = scratchFolder();
  const saves = 'savemesh(Th, "a.mesh"); savevtk("a.vtk", Th); savevtk("a.vtu", Th);';
  runFreefem(`load "msh3"\nload "iovtk"\nmesh3 Th = cube(2, 3, 2, region = 4);\n${saves}\n`, folder);
  for (const name of ["a.mesh", "a.vtk", "a.vtu"]) {
    const { volumes, areas } = measuresOf((await readVolume(folder, name)).mesh);
    expectMeasures(volumes, { 4: 1 });
    expectMeasures(areas, SIDES);
  }
});

test("FreeFEM's own matrix has positive entries on a mesh from Gmsh, and none after repair", async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, "a.geo"), 'SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1}; MeshSize{:} = 0.15;');
  runTool("gmsh", ["-3", "a.geo"], folder);
  const mesh = await readMesh(join(folder, "a.msh"));
  const positiveEntries = async (given) => {
    await writeMesh(join(folder, "in.mesh"), given);
    const script = `mesh3 Th = readmesh3("in.mesh");
      fespace Vh(Th, P1);
      varf form(u, v) = int3d(Th)(10 * dx(u) * dx(v) + 6 * dy(u) * dy(v) + dz(u) * dz(v) + 3 * (dx(u) * dy(v) + dy(u) * dx(v)));
      matrix K = form(Vh, Vh);
      int[int] I(0), J(0); real[int] C(0);
      [I, J, C] = K;
      int count = 0;
      for (int k = 0; k < C.n; k++) if (I[k] != J[k] && C[k] > 1e-12) count++;
      cout << count << endl;`;
    return Number(runFreefem(script, folder).trim().split("\n").at(-1));
  };
  expect(await positiveEntries(mesh)).toBeGreaterThan(100);
  expect(await positiveEntries((await repair({ mesh, diffusion: { xx: 10, yy: 6, zz: 1, xy: 3 } })).mesh)).toBe(0);
});

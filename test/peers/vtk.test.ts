import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { vtuWriter } from "../../plugins/formats/vtk/write.ts";
import { joinChunks } from "../../src/io/bytes/text.ts";
import { encodeMesh } from "../../src/io/formats.ts";
import { readAsMesh } from "../support/formats.ts";
import { areasByName, lengthsByName } from "../support/meshes.ts";
import { TENSORS, xmlSample } from "../support/samples-vtk.ts";
import { scratchFolder } from "../support/scratch-folder.ts";
import { runPython, runTool } from "./tools.ts";

const near = (value) => expect.closeTo(value, 6);
const read = async (folder, name) => (await readAsMesh(readFileSync(join(folder, name)))).mesh;

test("meshio reads labels, names and fields from a written file", async () => {
  const { mesh: square } = await readAsMesh(xmlSample());
  const points = { vertices: Int32Array.of(2), labelOf: Int32Array.of(0), labels: [[{ tag: 4, name: "<wéll>" }]] };
  const mesh = { ...square, points, fields: [{ ...square.fields[0], name: 'a<"&é' }, square.fields[1]] };
  const folder = scratchFolder();
  writeFileSync(join(folder, "a.vtu"), joinChunks(encodeMesh(mesh, "a.vtu", vtuWriter).files[0].chunks));
  const script = `
import json, meshio
mesh = meshio.read("a.vtu")
print(json.dumps({
  "labels": {kind: tags.tolist() for kind, tags in mesh.cell_data_dict["MaterialIDs"].items()},
  "triangles": mesh.cells_dict["triangle"].ravel().tolist(),
  "tensors": mesh.cell_data_dict["K"]["triangle"].ravel().tolist(),
  "fields": list(mesh.point_data),
  "points": json.loads(mesh.field_data["monomesh:groups"].tobytes())[0],
}))`;
  expect(JSON.parse(runPython(script, folder))).toEqual({
    labels: { triangle: [7, 8], line: [3], vertex: [4] },
    triangles: [...mesh.triangles],
    tensors: TENSORS.slice(6),
    fields: ['a<"&é'],
    points: [[4, points.labels[0]]],
  });
});

test("what Gmsh and meshio write is read with its labels", async () => {
  const folder = scratchFolder();
  writeFileSync(
    join(folder, "a.geo"),
    `Point(1) = {0, 0, 0, 0.04}; Point(2) = {3, 0, 0, 0.04}; Point(3) = {0, 2, 0, 0.04};
     Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 1}; Curve Loop(1) = {1, 2, 3}; Plane Surface(1) = {1};
     Physical Surface(10) = {1}; Physical Curve(5) = {1}; Physical Curve(6) = {3};\n`,
  );
  const runs = { "a.msh": [], "text.vtk": [], "binary.vtk": ["-bin"], "quadratic.vtk": ["-order", "2"] };
  for (const [name, flags] of Object.entries(runs)) runTool("gmsh", ["-2", "a.geo", ...flags, "-o", name], folder);
  const script = `
import meshio
mesh = meshio.read("a.msh")
mesh = meshio.Mesh(mesh.points, mesh.cells, {"x": mesh.points[:, 0].copy()}, mesh.cell_data)
for binary in (False, True):
  meshio.vtu.write(f"{binary}.vtu", mesh, binary=binary, compression=None)
  for version in ("4.2", "5.1"):
    meshio.vtk.write(f"{binary}-{version}.vtk", mesh, fmt_version=version, binary=binary)
for compression in ("zlib", "lzma"):
  meshio.vtu.write(f"{compression}.vtu", mesh, compression=compression, header_type="UInt64")`;
  runPython(script, folder);
  const legacy = ["False-4.2", "False-5.1", "True-4.2", "True-5.1"].map((name) => `${name}.vtk`);
  const fromMeshio = [...legacy, "False.vtu", "True.vtu", "zlib.vtu", "lzma.vtu"];
  for (const name of [...Object.keys(runs), ...fromMeshio]) {
    const mesh = await read(folder, name);
    expect(areasByName(mesh), name).toEqual({ 10: near(3) });
    expect(lengthsByName(mesh), name).toEqual({ 5: near(3), 6: near(2) });
    if (!fromMeshio.includes(name)) continue;
    const { values } = mesh.fields.find((field) => field.name === "x");
    expect(values, name).toEqual(mesh.coords.filter((_, at) => at % 2 === 0));
  }
});

test("what FreeFEM writes is read with its labels and fields", async () => {
  const folder = scratchFolder();
  const files = { "text.vtk": false, "binary.vtk": true, "text.vtu": false, "binary.vtu": true };
  const saves = Object.entries(files).map(
    ([name, binary]) => `savevtk("${name}", Th, u, dataname = "u", order = order, bin = ${binary});`,
  );
  writeFileSync(
    join(folder, "a.edp"),
    `load "iovtk"
     mesh Th = square(6, 4, [3 * x, y]);
     Th = change(Th, fregion = x < 1 ? 10 : 20);
     fespace Vh(Th, P1);
     Vh u = x;
     int[int] order = [1];
     ${saves.join("\n")}\n`,
  );
  // Debian's FreeFEM does not look where its own plugins are.
  process.env.FF_LOADPATH ??= "/usr/lib/freefem++";
  runTool("FreeFem++-nw", ["-v", "0", "a.edp"], folder);
  for (const name of Object.keys(files)) {
    const mesh = await read(folder, name);
    expect(areasByName(mesh), name).toEqual({ 10: near(1), 20: near(2) });
    expect(lengthsByName(mesh), name).toEqual({ 1: near(3), 2: near(1), 3: near(3), 4: near(1) });
    expect([...mesh.fields[0].values], name).toEqual([...mesh.coords].filter((_, at) => at % 2 === 0).map(near));
  }
});

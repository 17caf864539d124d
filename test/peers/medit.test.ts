import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { meditWriter } from "../../plugins/formats/medit/write.ts";
import { joinChunks } from "../../src/io/bytes/text.ts";
import { encodeMesh } from "../../src/io/formats.ts";
import { readAsMesh } from "../support/formats.ts";
import { areasByName, expectSameDomain, expectSameMeasures } from "../support/meshes.ts";
import { BAMG_GEOMETRY } from "../support/samples-medit.ts";
import { scratchFolder } from "../support/scratch-folder.ts";
import { runPython, runTool } from "./tools.ts";

/** A folder with the sample geometry's mesh as in.mesh, and a check that a file there holds the same domain. */
async function written(geometry = BAMG_GEOMETRY) {
  const { mesh } = await readAsMesh(geometry);
  const folder = scratchFolder();
  writeFileSync(join(folder, "in.mesh"), joinChunks(encodeMesh(mesh, "in.mesh", meditWriter).files[0].chunks));
  const read = async (name) => (await readAsMesh(readFileSync(join(folder, name)))).mesh;
  return { folder, read, expectSame: async (name) => expectSameDomain(await read(name), mesh) };
}

test("meshio reads a written mesh, and writes it as text and binary", async () => {
  const { folder, expectSame } = await written();
  runPython('import meshio\nm = meshio.read("in.mesh")\nm.write("out.mesh")\nm.write("out.meshb")', folder);
  await expectSame("out.mesh");
  await expectSame("out.meshb");
});

// Gmsh takes a vertex's reference for its z, so the fixed point has none here.
test("Gmsh reads a written mesh and writes it again", async () => {
  const { folder, expectSame } = await written(BAMG_GEOMETRY.replace("1 3 6", "1 3 0"));
  runTool("gmsh", ["in.mesh", "-0", "-o", "out.mesh"], folder);
  await expectSame("out.mesh");
});

test("FreeFEM reads a written mesh, and saves it as a BAMG mesh", async () => {
  const { folder, expectSame } = await written();
  writeFileSync(join(folder, "script.edp"), 'mesh Th = readmesh("in.mesh"); savemesh(Th, "out.mesh");');
  runTool("FreeFem++-nw", ["-v", "0", "script.edp"], folder);
  await expectSame("out.mesh");
});

test("BAMG finds the same subdomains in a geometry", async () => {
  const { folder, read } = await written();
  writeFileSync(join(folder, "geometry.msh"), BAMG_GEOMETRY);
  runTool("ffbamg", ["-g", "geometry.msh", "-o", "out.msh"], folder);
  expectSameMeasures(areasByName(await read("out.msh")), areasByName(await read("geometry.msh")), 1e-6);
});

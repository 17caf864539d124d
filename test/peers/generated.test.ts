import { join } from "node:path";
import { readMesh, run, writeMesh } from "monomesh";
import { expect, test } from "vitest";
import { seenByOthers } from "../plugins/gmsh/support.ts";
import { expectSameDomain } from "../support/meshes.ts";
import { scratchFolder } from "../support/scratch-folder.ts";
import { runPython, runTool } from "./tools.ts";

test.each(["example-5.1", "repair-grid", "pinch-out", "slit"])("Gmsh and meshio open the mesh of %s", async (name) => {
  const folder = scratchFolder();
  const { mesh } = await run(`fixtures/problems/${name}.yaml`);
  for (const format of ["gmsh-as-is", "gmsh"]) {
    await writeMesh(join(folder, "ours.msh"), mesh, { format });
    expect(runTool("gmsh", ["ours.msh", "-0", "-save_all", "-o", "theirs.msh"], folder)).not.toMatch(/Warning|Error/);
    const expected = format === "gmsh-as-is" ? mesh : await seenByOthers(mesh, format);
    expectSameDomain(await readMesh(join(folder, "theirs.msh")), expected);
  }
  const count = runPython("import meshio; print(len(meshio.read('ours.msh').get_cells_type('triangle')))", folder);
  expect(Number(count)).toBe(mesh.elements);
});

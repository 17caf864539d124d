import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { meshWithFields, verify, writeMesh } from "monomesh";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../support/scratch-folder.ts";
import { runPython, runTool } from "./tools.ts";

const PROBLEM = {
  domain: { rectangle: [0, 0, 1, 1] },
  mesh: { grid: "mesh135", cells: 4 },
  diffusion: { xx: 5, xy: 3, yy: 4 },
  boundary: "x + 2 * y - 1",
};

async function written(name, scheme) {
  const folder = scratchFolder();
  const result = await verify({ ...PROBLEM, scheme });
  const mesh = meshWithFields(result);
  await writeMesh(join(folder, name), mesh);
  return { folder, result, mesh };
}

describe.each(["wg", "p1"])("the fields of a result for %s", (scheme) => {
  test.each(["a.vtu", "a.msh"])("meshio finds them in their places in %s", async (name) => {
    const { folder, result } = await written(name, scheme);
    const script = `
import json, meshio
mesh = meshio.read("${name}", "${name.endsWith("msh") ? "gmsh" : "vtu"}")
cells = {name: data["triangle"] for name, data in mesh.cell_data_dict.items()}
nodal = "dmp_solution" in mesh.point_data
at = mesh.points if nodal else mesh.points[mesh.cells_dict["triangle"]].mean(axis=1)
solution = (mesh.point_data if nodal else cells)["dmp_solution"].ravel()
print(json.dumps({
  "nodal": nodal,
  "error": abs(solution - at[:, 0] - 2 * at[:, 1] + 1).max(),
  "tensor": cells["dmp_tensor"][5].ravel().tolist(),
  "margins": cells["dmp_margin_nonobtuse"].ravel().tolist(),
  "violations": cells["dmp_violates"].sum(),
}))`;
    expect(JSON.parse(runPython(script, folder))).toEqual({
      nodal: scheme === "p1",
      error: expect.closeTo(0, 10),
      tensor: [5, 3, 0, 3, 4, 0, 0, 0, 0],
      margins: [...result.margins.nonobtuse],
      violations: result.analysis.violations,
    });
  });

  test("Gmsh shows each as a view", async () => {
    const { folder, result, mesh } = await written("a.msh", scheme);
    const script = `Merge "a.msh";
For view In {0:PostProcessing.NbViews - 1}
  Printf(StrCat("view ", View[view].Name, " %.12g %.12g"), View[view].Min, View[view].Max);
EndFor
`;
    writeFileSync(join(folder, "views.geo"), script);
    const printed = runTool("gmsh", ["views.geo", "-parse_and_exit"], folder);
    const views = [...printed.matchAll(/view (\S+) (\S+) (\S+)/g)];
    const ranges = Object.fromEntries(views.map(([, name, min, max]) => [name, [Number(min), Number(max)]]));
    expect(printed).not.toMatch(/warning|error/i);
    expect(Object.keys(ranges).sort()).toEqual(mesh.fields.map(({ name }) => name).sort());
    expect(ranges.dmp_margin_nonobtuse[0]).toBeCloseTo(result.analysis.conditions.nonobtuse.worstMargin, 9);
    const { min, max } = result.verification.nodes ?? result.verification.elements;
    // The solution has both signs, so the zeros that boundary lines get do not widen its range.
    expect(ranges.dmp_solution).toEqual([expect.closeTo(min, 9), expect.closeTo(max, 9)]);
  });
});

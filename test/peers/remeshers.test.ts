import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cellMeasure } from "../../src/mesh/measure.ts";
import { elementCount, labelName } from "../../src/mesh/mesh.ts";
import { workspace } from "../support/cli.ts";
import { readFiles } from "../support/registry-files.ts";
import { runPython, runTool } from "./tools.ts";

const PROBLEM = `domain:
  rectangle: [0, 0, 2, 1]
  holes: [[[1.6, 0.5], [1.8, 0.5], [1.8, 0.7], [1.6, 0.7]]]
  regions: { clay: [[0, 0], [2, 0], [2, 0.4], [0, 0.4]] }
  lines: [[[0.5, 0.7], [1.5, 0.8]]]
diffusion: { k1: 20, k2: 1, angle: 30 * deg }
elements: 120`;

async function read({ folder }, ...names) {
  return (await readFiles(Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name))])))).mesh;
}

/** The length or area under each label but that of no group, and the size of each region. */
function measuresOf(mesh) {
  const dimension = mesh.tetrahedra ? 3 : 2;
  const sums = {};
  const add = (kind, { labels, labelOf }, measure) =>
    labelOf.forEach((label, item) => {
      const key = `${kind} ${labelName(labels[label])}`;
      if (labels[label].length > 0) sums[key] = (sums[key] ?? 0) + measure(item);
    });
  const side = (vertices, from, to) =>
    [0, 1, 2]
      .slice(0, dimension)
      .map((axis) => mesh.coords[dimension * vertices[to] + axis] - mesh.coords[dimension * vertices[from] + axis]);
  add("region", mesh.regions, (cell) => cellMeasure(mesh, cell));
  add("line", mesh.lines, (line) => Math.hypot(...side(mesh.lines.vertices, 2 * line, 2 * line + 1)));
  if (dimension === 2) return sums;
  add("face", mesh.faces, (face) => {
    const [a, b] = [1, 2].map((corner) => side(mesh.faces.vertices, 3 * face, 3 * face + corner));
    return Math.hypot(a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]) / 2;
  });
  return sums;
}

function expectRefined(after, before) {
  expect(elementCount(after)).toBeGreaterThan(2 * elementCount(before));
  const measures = measuresOf(after);
  for (const [key, measure] of Object.entries(measuresOf(before))) expect(measures[key], key).toBeCloseTo(measure, 6);
}

test("Mmg keeps the regions and the inner lines, and its .msh file is said to fix every vertex", async () => {
  const space = workspace({ "in.yaml": PROBLEM });
  await space.monomesh("generate", "in.yaml", "--out", "a.mesh");
  for (const name of ["b.mesh", "b.msh"]) runTool("mmg2d_O3", ["a.mesh", "-hmax", "0.05", "-out", name], space.folder);
  expectRefined(await read(space, "b.mesh"), await read(space, "a.mesh"));
  expect((await space.monomesh("analyze", "b.msh")).stderr).toMatch(/all \d+ vertices are listed as fixed points/);
  await space.monomesh("convert", "b.msh", "c.msh", "--format", "freefem");
  for (const name of ["b.mesh", "c.msh"]) expect((await space.monomesh("analyze", name)).stderr).toBe("");
});

test("meshio, Gmsh and FreeFEM open a mesh with required edges", async () => {
  const space = workspace({ "in.yaml": PROBLEM, "copy.edp": 'mesh Th = readmesh("a.mesh"); savemesh(Th, "d.mesh");' });
  await space.monomesh("generate", "in.yaml", "--out", "a.mesh");
  expect(space.read("a.mesh")).toContain("RequiredEdges");
  runPython('import meshio\nmeshio.read("a.mesh").write("b.mesh")', space.folder);
  runTool("gmsh", ["a.mesh", "-0", "-o", "c.mesh"], space.folder);
  runTool("FreeFem++-nw", ["-v", "0", "copy.edp"], space.folder);
  const elements = elementCount(await read(space, "a.mesh"));
  for (const name of ["b.mesh", "c.mesh", "d.mesh"]) expect(elementCount(await read(space, name)), name).toBe(elements);
});

test("Mmg keeps a line on the boundary of a volume and, with the flag that a warning names, a face inside", async () => {
  const space = workspace({
    "in.geo": `SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1, 1, 1}; Rectangle(10) = {0.2, 0.2, 0.3, 0.6, 0.6};
Point(30) = {0.3, 0.3, 1}; Point(31) = {0.7, 0.6, 1}; Line(30) = {30, 31};
Surface{10} In Volume{1}; Curve{30} In Surface{6};
Physical Volume(1) = {1}; Physical Surface(2) = {1}; Physical Surface(3) = {10}; Physical Curve(4) = {30};
Mesh.MeshSizeMax = 0.3;
`,
  });
  runTool("gmsh", ["-3", "in.geo", "-o", "in.msh"], space.folder);
  expect((await space.monomesh("convert", "in.msh", "a.mesh")).stderr).toMatch(/-opnbdy/);
  runTool("mmg3d_O3", ["a.mesh", "-hmax", "0.1", "-opnbdy", "-out", "b.mesh"], space.folder);
  const before = await read(space, "a.mesh");
  expect(Object.keys(measuresOf(before))).toEqual(expect.arrayContaining(["face 3", "line 4"]));
  expectRefined(await read(space, "b.mesh"), before);
});

test("Triangle refines a written mesh, and keeps its regions, hole and lines", async () => {
  const space = workspace({ "in.yaml": PROBLEM });
  await space.monomesh("generate", "in.yaml", "--out", "a.node");
  runTool("triangle", ["-rpqa0.001", "a"], space.folder);
  expectRefined(await read(space, "a.1.node", "a.1.ele", "a.1.poly"), await read(space, "a.node", "a.ele", "a.poly"));
});

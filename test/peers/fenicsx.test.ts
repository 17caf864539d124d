import { expect, test } from "vitest";
import { cellsOf, dimensionOf, facetsOf, labelName } from "../../src/mesh/mesh.ts";
import { readGmsh } from "../plugins/gmsh/support.ts";
import { workspace } from "../support/cli.ts";
import { runPython, runTool } from "./tools.ts";

/** Prints for each file the sizes of its named groups, and the range of a solution that is 1 on "hot" and 0 on "cold". */
const script = (dimension, tensor, hot, cold) => `
import importlib.util, json, gmsh, numpy as np, ufl
from dolfinx import fem, io
from dolfinx.fem import petsc
from mpi4py import MPI
top, is_new = ${dimension}, importlib.util.find_spec("dolfinx.io.gmsh") is not None
reader = importlib.import_module("dolfinx.io.gmsh" if is_new else "dolfinx.io.gmshio")

def load(path):
    if path.endswith(".xdmf"):
        with io.XDMFFile(MPI.COMM_WORLD, path, "r") as file:
            mesh = file.read_mesh(name="mesh")
            mesh.topology.create_connectivity(top - 1, top)
            grids = ["cell_tags", "facet_tags"]
            return mesh, [file.read_meshtags(mesh, name) for name in grids], [json.loads(file.read_information(name)) for name in grids]
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.open(path)
    names = [{gmsh.model.getPhysicalName(*group): [group[1]] for group in gmsh.model.getPhysicalGroups(dim) if group[1]} for dim in (top, top - 1)]
    mesh, *tags = reader.model_to_mesh(gmsh.model, MPI.COMM_WORLD, 0, gdim=top)
    gmsh.finalize()
    mesh.topology.create_connectivity(top - 1, top)
    return mesh, tags[:2], names

found = {}
for path in ["out.xdmf", "out.msh", "out.msh2"]:
    mesh, tags, names = load(path)
    members = [{name: each.indices[np.isin(each.values, numbers)] for name, numbers in table.items()} for each, table in zip(tags, names)]
    V = getattr(fem, "functionspace", fem.FunctionSpace)(mesh, ("Lagrange", 1))
    u, v = ufl.TrialFunction(V), ufl.TestFunction(V)
    a = ufl.inner(ufl.as_matrix(${JSON.stringify(tensor)}) * ufl.grad(u), ufl.grad(v)) * ufl.dx
    fixed = [fem.dirichletbc(np.float64(value), fem.locate_dofs_topological(V, top - 1, members[1][name]), V) for name, value in [("${hot}", 1), ("${cold}", 0)]]
    options = {"petsc_options": {"ksp_type": "preonly", "pc_type": "lu"}, **({"petsc_options_prefix": "peer_"} if is_new else {})}
    values = petsc.LinearProblem(a, fem.Constant(mesh, 0.0) * v * ufl.dx, bcs=fixed, **options).solve().x.array
    cells, facets = [{name: len(items) for name, items in table.items()} for table in members]
    found[path] = {"elements": mesh.topology.index_map(top).size_global, "cells": cells, "facets": facets, "min": values.min(), "max": values.max()}
print(json.dumps(found))
`;

const OUTPUTS = ["out.xdmf", "out.msh", "out.msh2"].flatMap((name) => ["--out", name]);

function sizesOf({ labels, labelOf }, ungrouped = []) {
  const sizes = {};
  for (const label of labelOf) {
    const names = labels[label].length > 0 ? labels[label].map((group) => labelName([group])) : ungrouped;
    for (const name of names) sizes[name] = (sizes[name] ?? 0) + 1;
  }
  return sizes;
}

/** `yielding` are the groups that others cover, which a Gmsh file does not list. */
async function solved(space, code, yielding = []) {
  const found = JSON.parse(runPython(code, space.folder).trim().split("\n").at(-1));
  const { mesh } = await readGmsh(space.read("out.msh"));
  const listed = (sizes, path) =>
    Object.fromEntries(Object.entries(sizes).filter(([name]) => path === "out.xdmf" || !yielding.includes(name)));
  expect(Object.keys(found)).toHaveLength(3);
  for (const [path, { elements, cells, facets }] of Object.entries(found)) {
    expect(elements, path).toBe(cellsOf(mesh).length / (dimensionOf(mesh) + 1));
    expect(cells, path).toEqual(listed(sizesOf(mesh.regions, ["default"]), path));
    expect(facets, path).toEqual(listed(sizesOf(facetsOf(mesh)), path));
  }
  return Object.values(found);
}

function expectInBounds(results) {
  for (const { min, max } of results) {
    expect(min).toBeCloseTo(0, 9);
    expect(max).toBeCloseTo(1, 9);
  }
}

const TENSOR = [
  [50.5, 49.5],
  [49.5, 50.5],
];

test("a generated mesh arrives with its tags and keeps the bounds, which a grid breaks", async () => {
  const equation =
    "scheme: p1\ndiffusion: { xx: 50.5, xy: 49.5, yy: 50.5 }\nboundary: { left: 1, top: 0, default: { flux: 0 } }";
  const space = workspace({
    "made.yaml": `${equation}
domain:
  rectangle: [0, 0, 2, 1]
  regions: { clay: [[0, 0], [2, 0], [2, 0.4], [0, 0.4]] }
  lines: [[[0.5, 0.7], [1.5, 0.7]]]
  points: [[0.25, 0.85]]`,
    "grid.yaml": `${equation}\ndomain: { rectangle: [0, 0, 2, 1] }\nmesh: { grid: mesh135, cells: 8 }`,
  });
  const code = script(2, TENSOR, "left", "top");
  expect(await space.monomesh("run", "made.yaml", ...OUTPUTS)).toMatchObject({ status: 0, stderr: "" });
  const results = await solved(space, code, ["outer"]);
  expectInBounds(results);
  expect(Object.keys(results[0].cells).sort()).toEqual(["clay", "default"]);
  expect(Object.keys(results[0].facets).sort()).toEqual(["bottom", "left", "line-1", "outer", "right", "top"]);

  expect(await space.monomesh("analyze", "grid.yaml", ...OUTPUTS)).toMatchObject({ status: 1 });
  for (const { min, max } of await solved(space, code, ["outer"]))
    expect(Math.max(-min, max - 1)).toBeGreaterThan(1e-3);
});

test("a converted mesh of second order, with overlapping groups and ungrouped curves, arrives whole", async () => {
  const space = workspace({
    "in.geo": `SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {1, 0, 0, 1, 1}; Coherence;
Physical Surface("all") = {1, 2}; Physical Surface("sand") = {1}; Physical Surface("clay") = {2};
Physical Curve("ends") = {4, 6}; Physical Curve("hot") = {4}; Physical Curve("cold") = {6};
Mesh.MeshSizeMax = 0.3; Mesh.SaveAll = 1;
`,
  });
  runTool("gmsh", ["-2", "-order", "2", "in.geo", "-o", "in.msh"], space.folder);
  for (const name of ["out.xdmf", "out.msh", "out.msh2"]) {
    const { status, stderr } = await space.monomesh("convert", "in.msh", name);
    expect(status).toBe(0);
    if (name !== "out.xdmf") expect(stderr).toMatch(/numbered anew/);
  }
  await solved(space, script(2, TENSOR, "hot", "cold"), ["all", "ends"]);
});

test("a repaired volume with an inner face, a line and a point arrives with its tags and keeps the bounds", async () => {
  const space = workspace({
    "in.geo": `SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1, 1, 1}; Box(2) = {1, 0, 0, 1, 1, 1}; Coherence;
Physical Volume("sand") = {1};
Physical Surface("hot") = {1}; Physical Surface("fault") = {2}; Physical Surface("cold") = {7};
Physical Curve("rim") = {1}; Physical Point("corner") = {1};
Mesh.MeshSizeMax = 0.4; Mesh.SaveAll = 1;
`,
    "in.yaml":
      "mesh: in.msh\ndiffusion: { xx: 3, xy: 1, yy: 2, zz: 1 }\nboundary: { hot: 1, cold: 0, default: { flux: 0 } }",
  });
  runTool("gmsh", ["-3", "in.geo", "-o", "in.msh"], space.folder);
  expect(await space.monomesh("run", "in.yaml", ...OUTPUTS)).toMatchObject({ status: 0, stderr: "" });
  const tensor = [
    [3, 1, 0],
    [1, 2, 0],
    [0, 0, 1],
  ];
  const results = await solved(space, script(3, tensor, "hot", "cold"));
  expectInBounds(results);
  expect(Object.keys(results[0].cells).sort()).toEqual(["default", "sand"]);
});

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { meshMeasure } from "../../src/mesh/measure.ts";
import { labelName } from "../../src/mesh/mesh.ts";
import { contentOf, labelledSquare, readGmsh, seenByOthers, writeGmsh } from "../plugins/gmsh/support.ts";
import { expectValidMesh } from "../support/meshes.ts";
import { scratchFolder } from "../support/scratch-folder.ts";
import { runPython, runTool } from "./tools.ts";

const GEOMETRY = `
Point(1) = {0, 0, 0, 0.4}; Point(2) = {1, 0, 0, 0.4}; Point(3) = {2, 0, 0, 0.4};
Point(4) = {2, 1, 0, 0.4}; Point(5) = {1, 1, 0, 0.4}; Point(6) = {0, 1, 0, 0.4};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5};
Line(5) = {5, 6}; Line(6) = {6, 1}; Line(7) = {2, 5};
Curve Loop(1) = {1, 7, 5, 6}; Plane Surface(1) = {1};
Curve Loop(2) = {7, -4, -3, -2}; Plane Surface(2) = {2};
Physical Surface("grès fin", 1) = {1}; Physical Surface("all", 2) = {1, 2};
Physical Curve("base", 1) = {1, -2}; Physical Curve(8) = {7}; Physical Point("well", 4) = {5};
`;

/** Gmsh writes 16 digits, one too few to keep every bit. */
const rounded = (value) => value.toFixed(9);

function runGmsh(folder, args) {
  expect(runTool("gmsh", args.split(" "), folder)).not.toMatch(/Warning|Error/);
  return readGmsh(readFileSync(join(folder, "out.msh")));
}

function meshGeometry(options, extra = "") {
  const folder = scratchFolder();
  writeFileSync(join(folder, "in.geo"), GEOMETRY + extra);
  return runGmsh(folder, `in.geo -2 -o out.msh ${options}`);
}

function folderWith(mesh, format) {
  const folder = scratchFolder();
  writeFileSync(join(folder, "in.msh"), writeGmsh(mesh, format).bytes);
  return folder;
}

describe("what Gmsh writes", () => {
  test.each([
    "-format msh22",
    "-format msh22 -bin",
    "-format msh22 -save_parametric",
    "-format msh22 -order 3",
    "-format msh40",
    "-format msh41 -bin",
    "-format msh41 -save_parametric",
    "-format msh41 -order 2",
    "-format msh41 -order 5 -setnumber Mesh.SecondOrderIncomplete 1",
  ])("is read with %s", async (options) => {
    const { mesh } = await meshGeometry("-format msh41");
    expectValidMesh(mesh);
    expect(meshMeasure(mesh)).toBeCloseTo(2, 12);
    const names = [mesh.regions, mesh.lines, mesh.points].map(({ labels }) => labels.map(labelName));
    expect(names).toEqual([["grès fin+all", "all"], ["base", "8"], ["well"]]);
    expect(contentOf((await meshGeometry(options)).mesh, rounded)).toEqual(contentOf(mesh, rounded));
  });

  test("keeps its groups when it is partitioned", async () => {
    const whole = contentOf((await meshGeometry("-format msh41")).mesh);
    const parts = contentOf((await meshGeometry("-format msh41 -part 3")).mesh);
    expect(parts.triangles).toEqual(whole.triangles);
    expect(parts.lines.filter((line) => !line.endsWith(": "))).toEqual(whole.lines);
  });

  test("is refused with quadrilaterals", async () => {
    await expect(meshGeometry("-format msh41", "Recombine Surface{2};")).rejects.toThrow(/quadrilateral/);
  });

  test("is read when it is tilted", async () => {
    const { mesh } = await meshGeometry("-format msh41", "Rotate {{1, 0, 0}, {0, 0, 0}, 0.5} { Surface{1, 2}; }");
    expect(mesh.plane.v[2]).toBeCloseTo(Math.sin(0.5), 12);
  });
});

describe.each(["gmsh", "gmsh2"])("what is written as %s", (format) => {
  const awkward = [[{ tag: 1, name: 'a "b"\n\\' }], [{ tag: 2, name: "é".repeat(200) }], [{ tag: 0 }]];

  test.each([
    ["mixed groups", labelledSquare()],
    ["no region", labelledSquare([[], [], []])],
    ["awkward names", labelledSquare(awkward)],
  ])("comes back from Gmsh with %s", async (_, mesh) => {
    const written = await seenByOthers(mesh, format);
    const saved = await runGmsh(folderWith(mesh, format), "in.msh -save -save_all -format msh41 -o out.msh");
    expect(contentOf(saved.mesh, rounded)).toEqual(contentOf(written, rounded));
  });

  test("opens in meshio with its groups", () => {
    const script = `
import json, meshio
mesh = meshio.read("in.msh", "gmsh")
cells = [f"{sorted(nodes.tolist())} {tag}" for block, tags in zip(mesh.cells, mesh.cell_data["gmsh:physical"])
         for nodes, tag in zip(block.data, tags)]
sets = {name: sum(map(len, blocks)) for name, blocks in mesh.cell_sets.items() if name in mesh.field_data}
names = {name: value.tolist() for name, value in mesh.field_data.items()}
print(json.dumps({"coords": mesh.points[:, :2].ravel().tolist(), "cells": cells, "names": names, "sets": sets}))`;
    const mesh = labelledSquare();
    const seen = JSON.parse(runPython(script, folderWith(mesh, format)));
    expect(seen.coords).toEqual([...mesh.coords]);
    expect(seen.names).toEqual({
      "argile à silex": [7, 2],
      default: [1, 2],
      inlet: [7, 1],
      outer: [2, 1],
      wells: [1, 0],
    });
    const triangles = ["[0, 1, 4] 7", "[1, 2, 4] 1", "[2, 3, 4] 7", "[0, 3, 4] 3"];
    const others = ["[0, 1] 7", "[1, 2] 2", "[0, 4] 0", "[4] 1", "[2] 1", "[3] 0"];
    expect(seen.cells.sort()).toEqual([...triangles, ...others].sort());
    if (format === "gmsh") expect(seen.sets).toEqual({ "argile à silex": 2, default: 1, inlet: 1, outer: 1, wells: 2 });
  });

  test("opens in meshio with awkward names", () => {
    const script = 'import meshio; print(len(meshio.read("in.msh", "gmsh").field_data))';
    expect(runPython(script, folderWith(labelledSquare(awkward), format)).trim()).toBe("6");
  });
});

test.each([
  ["gmsh22", "False"],
  ["gmsh22", "True"],
  ["gmsh", "False"],
  ["gmsh", "True"],
])("what meshio writes as %s is read, binary: %s", async (format, binary) => {
  const folder = scratchFolder();
  const script = `
import meshio, numpy
points = [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 0.1, 0]]
mesh = meshio.Mesh(points, [("line", [[0, 1]]), ("triangle", [[0, 1, 2], [0, 3, 2]])],
    point_data={"gmsh:dim_tags": numpy.array([[1, 1], [1, 1], [2, 1], [2, 1]])},
    cell_data={"gmsh:physical": [[3], [4, 4]], "gmsh:geometrical": [[1], [1, 1]]},
    field_data={"sea bed": numpy.array([3, 1]), "sand": numpy.array([4, 2])})
meshio.write("out.msh", mesh, "${format}", binary=${binary})`;
  runPython(script, folder);
  expect(contentOf((await readGmsh(readFileSync(join(folder, "out.msh")))).mesh)).toEqual({
    triangles: ["0,0 0,0.1 1,1: 4=sand", "0,0 1,0 1,1: 4=sand"],
    lines: ["0,0 1,0: 3=sea bed"],
    points: [],
  });
});

import { analyze, generate, repair, verify } from "monomesh";
import { expect, test } from "vitest";
import { IntList } from "../../src/base/lists.ts";
import { NONE } from "../../src/mesh/half-edges.ts";
import { subdivide } from "../../src/remesh/adapt/subdivide.ts";
import { compact } from "../../src/remesh/editable/compact.ts";
import { toEditable, toMesh } from "../../src/remesh/editable/convert.ts";
import { collapse, flip, move, projectOnSegment, splitEdge } from "../../src/remesh/editable/edits.ts";
import { expectSameDomain, expectValidMesh } from "../support/meshes.ts";
import { expectMatchingSides, motion, periodicGrid } from "../support/periodic.ts";
import { seededRandom } from "../support/random.ts";
import { boxMesh } from "../support/volumes.ts";

const SHIFTS = [motion(0, 1, 0), motion(0, 0, 1)];
const SQUARE = periodicGrid(6, (s, t) => [s, t], SHIFTS);
const SECTOR = periodicGrid(6, (s, t) => [s * Math.cos(t), s * Math.sin(t)], [motion(1)]);
const MESHES = {
  square: SQUARE,
  "curved sides": periodicGrid(6, (s, t) => [s + 0.4 * t * (1 - t), t], SHIFTS),
  "a ring's sector": periodicGrid(6, (s, t) => [(1 + s) * Math.cos(t), (1 + s) * Math.sin(t)], [motion(1)]),
  "sides that run against each other": periodicGrid(6, (s, t) => [s, t], [motion(0, 1, 1).with(5, -1)]),
  "a hole that touches a side": {
    ...SQUARE,
    triangles: SQUARE.triangles.filter((_, corner) => Math.floor(corner / 3) !== 24),
    regions: { ...SQUARE.regions, labelOf: SQUARE.regions.labelOf.subarray(1) },
  },
  "a point on one side only": {
    ...SQUARE,
    points: { vertices: SQUARE.periodic[0].pairs.slice(4, 5), labelOf: Int32Array.of(0), labels: [[{ tag: 1 }]] },
  },
};
const tilted = (angle: number | string, k1 = 40) => ({ k1, k2: 1, angle });

test.each(Object.entries({ ...MESHES, sector: SECTOR }))("random edits keep the sides matched: %s", (_, input) => {
  const random = seededRandom(3);
  const mesh = toEditable(input, false);
  const [spokes, target] = [new IntList(), new Float64Array(2)];
  for (let edit = 0; edit < 1500; edit++) {
    const halfEdge = Math.floor(3 * mesh.triangleSlots * random());
    if (!mesh.isAlive(Math.floor(halfEdge / 3))) continue;
    const vertex = mesh.triangles[halfEdge];
    const mark = mesh.journal.mark();
    if (edit % 4 === 0) splitEdge(mesh, halfEdge, 0.2 + 0.6 * random());
    else if (edit % 4 === 1) collapse(mesh, halfEdge, random() < 0.5);
    else if (edit % 4 === 2 && mesh.twins[halfEdge] !== NONE) flip(mesh, halfEdge);
    else if (mesh.constraint[vertex] >= 0) {
      const near = (axis: number) => mesh.coords[2 * vertex + axis] + 0.1 * (random() - 0.5);
      projectOnSegment(mesh, mesh.constraint[vertex], near(0), near(1), target);
      mesh.ring(vertex, spokes);
      move(mesh, spokes, target[0], target[1]);
    }
    if (random() < 0.2) mesh.journal.undo(mark);
    mesh.journal.commit();
    if (edit % 300 === 0) compact(mesh);
  }
  const edited = toMesh(mesh, input);
  expect(edited.periodic[0].pairs).not.toEqual(input.periodic[0].pairs);
  expectSameDomain(edited, input);
  expectMatchingSides(edited, input);
  expectMatchingSides(subdivide(edited, 2), input);
});

test.each([
  ["square", "wg"],
  ["square", "p1"],
  ["curved sides", "p1"],
  ["a ring's sector", "wg"],
  ["sides that run against each other", "p1"],
  ["a point on one side only", "wg"],
  ["a hole that touches a side", "p1"],
])("repair passes with matching sides: %s, %s", async (name, scheme) => {
  const result = await repair({ mesh: MESHES[name], scheme, diffusion: tilted(2, 10) });
  expect([result.verdict, result.warnings]).toEqual(["pass", []]);
  expectValidMesh(result.mesh);
  expectMatchingSides(result.mesh, MESHES[name]);
});

test("the apex of a sector is named where the tensor lacks its symmetry", async () => {
  const result = await repair({ mesh: SECTOR, scheme: "p1", diffusion: tilted(1.3) });
  expect(result.repair.obstacles[0]).toMatchObject({
    cause: "junction",
    at: [0, 0],
    advice: expect.stringContaining("symmetry"),
  });
  expectMatchingSides(result.mesh, SECTOR);
});

test("generation keeps the sides of a thin strip matched", async () => {
  const mesh = periodicGrid(3, (s, t) => [s, t / 200], [motion(0, 1, 0), motion(0, 0, 1 / 200)]);
  const result = await generate({ mesh, elements: 60, diffusion: tilted(0.5, 4) });
  expect(result.verdict).toBe("pass");
  expectMatchingSides(result.mesh, mesh);
});

test("a curve whose ends are paired only as points is matched to its ends", async () => {
  const [{ pairs, affine }] = SQUARE.periodic;
  const isEnd = (vertex: number) => SQUARE.coords[2 * vertex + 1] % 1 === 0;
  const periodic = [
    { dimension: 0, affine, pairs: pairs.filter(isEnd) },
    { dimension: 1, affine, pairs: pairs.filter((vertex) => !isEnd(vertex)) },
  ];
  const result = await repair({ mesh: { ...SQUARE, periodic }, diffusion: tilted(2) });
  expectMatchingSides(result.mesh, { ...SQUARE, periodic: [SQUARE.periodic[0]] });
});

test("a step that slides a node on one side loses that link, with a warning", async () => {
  const run = ({ mesh }) => {
    mesh.coords[2 * SQUARE.periodic[0].pairs[4] + 1] += 1e-6;
    return { mesh };
  };
  const result = await repair(SQUARE, { plugins: [{ name: "slide", steps: [{ id: "slide", after: "repair", run }] }] });
  expect(result.warnings).toEqual([expect.stringContaining("1 of the mesh's 2 periodic links")]);
  expect(result.mesh.periodic.map(({ affine }) => affine)).toEqual([SHIFTS[1]]);
});

test("the result says what the analysis and the solve assume on periodic sides", async () => {
  const { notes } = await verify({ mesh: SQUARE, diffusion: 1 });
  expect(notes).toEqual([expect.stringContaining("once they are joined"), expect.stringContaining("does not join")]);
  // Every node of one cell is on the boundary, so only the exemption lets it pass.
  const cell = {
    mesh: periodicGrid(1, (s, t) => [s, t], SHIFTS),
    scheme: "p1",
    condition: "m-matrix",
    diffusion: tilted(2),
  };
  const fixed = await analyze({ ...cell, boundary: { default: 0 } });
  expect([fixed.verdict, fixed.notes, fixed.warnings.at(-1)]).toEqual([
    "pass",
    [],
    expect.stringContaining("{ flux: 0 }"),
  ]);
  expect((await analyze({ ...cell, boundary: { default: { flux: 0 } } })).verdict).toBe("fail");
});

test("a volume's periodic faces are held, and keep their pairs", async () => {
  const box = boxMesh({
    cells: 2,
    jitter: 0,
    map: (x, y, z) => [x === 0.5 ? x + 0.05 * (y - z) : x, y, z],
  });
  const rows = Array.from({ length: box.coords.length / 3 }, (_, vertex) => [
    ...box.coords.slice(3 * vertex, 3 * vertex + 3),
  ]);
  const pairs = rows.flatMap(([x, y, z], master) =>
    x === 0 ? [rows.findIndex((row) => String(row) === `1,${y},${z}`), master] : [],
  );
  const { mesh, vertexMap, repair: record, warnings } = await repair({ ...box, periodic: [{ dimension: 2, pairs }] });
  expect([record.moves > 0, warnings]).toEqual([true, []]);
  expect([...mesh.periodic[0].pairs]).toEqual(pairs.map((vertex) => vertexMap[vertex]));
  expect(mesh.coords.filter((x, at) => at % 3 === 0 && x % 1 === 0)).toHaveLength(pairs.length);
});

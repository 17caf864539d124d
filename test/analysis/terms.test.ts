import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { analyze, readMesh, verify } from "monomesh";
import { describe, expect, test } from "vitest";
import { LINEAR_FEM } from "../../plugins/schemes/linear-fem/index.ts";
import { accountOf } from "../../src/result/account.ts";
import { RESULT_SCHEMA } from "../../src/result/schema.ts";
import { safeSteps } from "../../src/result/terms.ts";
import { boxMesh } from "../support/volumes.ts";

const pathOf = (name) => fileURLToPath(new URL(`../../fixtures/reference/transport/${name}`, import.meta.url));
const EXPECTED = JSON.parse(readFileSync(pathOf("expected.json"), "utf8"));
const HEXAGON = { mesh: pathOf("hexagon.msh"), diffusion: { k1: 9, k2: 1, angle: "30 * deg" }, scheme: "p1" };
const TRIANGLE = { coords: [0, 0, 1, 0, 0.5, Math.sqrt(0.75)], triangles: [0, 1, 2] };
// Its edges have the length sqrt(8).
const TETRAHEDRON = { coords: [1, 1, 1, -1, 1, -1, 1, -1, -1, -1, -1, 1], tetrahedra: [0, 1, 2, 3] };
const GRID = { domain: { rectangle: [0, 0, 1, 1] }, mesh: { grid: "mesh45", cells: 4 }, scheme: "p1" };
const blamed = ({ analysis }) => analysis.diagnosis.map(({ term }) => term);

test.each(Object.keys(EXPECTED))("the analysis of %s matches the reference", async (name) => {
  const result = JSON.parse(JSON.stringify(await analyze(pathOf(name))));
  expect(RESULT_SCHEMA.safeParse(result).error).toBeUndefined();
  for (const [key, value] of Object.entries(EXPECTED[name])) {
    if (key.startsWith("verification.")) continue;
    const found = key.split(".").reduce((part, inner) => part[inner], result);
    if (value === null) expect(found, key).toBeNull();
    else expect(found, key).toBeCloseTo(value, 11);
  }
  const { violations, diagnosis } = result.analysis;
  expect(diagnosis.reduce((sum, { elements }) => sum + elements, 0)).toBe(violations);
});

describe("the range of steps", () => {
  // Wg: sigma |K| <= 12 sqrt 3 on the triangle. On the tetrahedron S = -9 |K| / 16, M_00 = 15 |K| and w = 1/4.
  test.each([
    ["p1", TRIANGLE, 1 / 8, 1 / 8],
    ["p1", TETRAHEDRON, 8 / 10, 8 / 15],
    ["wg", TRIANGLE, 1 / 48, 1 / 48],
    ["wg", TETRAHEDRON, 1 / 9 - 1 / 15, 1 / 15],
  ])("has its closed form on a regular element under %s", async (scheme, mesh, smallest, largest) => {
    const { timeStep } = (await analyze({ mesh, scheme, time: { theta: 0.25 } })).analysis;
    expect(timeStep.smallest).toBeCloseTo(smallest / 0.25, 12);
    expect(timeStep.largest).toBeCloseTo(largest / 0.75, 12);
  });

  test.each([
    ["linear elements", { ...HEXAGON, storage: "2 + x / 4", reaction: "5 + y", velocity: { vx: "3 + y", vy: 1 } }],
    ["Dirichlet rows", { ...HEXAGON, velocity: { vx: 4, vy: "x" }, boundary: 0 }],
    ["weak Galerkin", { ...HEXAGON, scheme: "wg", storage: "2 + x / 4", reaction: 3 }],
    ["a tetrahedron", { mesh: TETRAHEDRON, velocity: { vx: 0.1, vy: "z / 9", vz: 0 }, storage: "2 + z" }],
  ])("is sharp for %s", async (_, problem) => {
    const { smallest } = (await analyze({ ...problem, time: {} })).analysis.timeStep;
    const [at, below] = await Promise.all(
      [1, 1 - 1e-6].map((share) => analyze({ ...problem, time: { step: share * smallest } })),
    );
    expect(at.verdict).toBe("pass");
    expect(at.analysis.conditions["m-matrix"].worstMargin).toBeCloseTo(0, 12);
    expect(below.analysis.violations).toBeGreaterThan(0);
    expect([below.verdict, blamed(below)]).toEqual(["fail", ["time"]]);
  });

  test("fails a step past its upper end, though no entry is positive", async () => {
    const problem = { ...HEXAGON, mass: "lumped" };
    const { largest } = (await analyze({ ...problem, time: { theta: 0.5 } })).analysis.timeStep;
    expect((await analyze({ ...problem, time: { theta: 0.5, step: largest } })).verdict).toBe("pass");
    const result = await analyze({ ...problem, time: { theta: 0.5, step: 1.001 * largest } });
    expect([result.verdict, result.analysis.violations]).toEqual(["fail", 0]);
    expect(result.analysis.diagnosis[0].advice).toContain("Use a step of at most 0.0166.");
    expect(accountOf(result).headline).toContain("the time step is not safe");
  });

  test("is empty where right angles meet a consistent mass, or the steady operator fails", async () => {
    const none = { smallest: null, largest: null };
    expect((await analyze({ ...GRID, time: {} })).analysis.timeStep).toEqual(none);
    expect((await analyze({ ...GRID, time: { step: 1e12 } })).verdict).toBe("fail");
    expect((await analyze({ ...GRID, mass: "lumped", time: {} })).analysis.timeStep).toEqual({
      smallest: 0,
      largest: null,
    });
    expect(
      (await analyze({ ...HEXAGON, mass: "lumped", velocity: { vx: 99, vy: 0 }, time: {} })).analysis.timeStep,
    ).toEqual(none);
  });

  test("is printed rounded inward", () => {
    expect(safeSteps({ smallest: 0.02141, largest: 0.09999 })).toBe("from 0.0215 to 0.0999");
    expect(safeSteps({ smallest: 1.0001, largest: 1.0002 })).toBe("from 1.0001 to 1.0002");
    expect(safeSteps({ smallest: 2, largest: 1 })).toBeUndefined();
  });
});

describe("convection", () => {
  test("counts an entry in its own row, so fixing the inflow helps more than fixing the outflow", async () => {
    const problem = {
      ...GRID,
      mesh: { grid: "mesh45", cells: 1 },
      diffusion: { xx: 2, xy: 1, yy: 2 },
      velocity: { vx: 50, vy: 0 },
    };
    const fixing = async (side) =>
      (await analyze({ ...problem, boundary: { [side]: 1, default: { flux: 0 } } })).analysis.conditions["m-matrix"];
    expect((await fixing("right")).worstMargin).toBeLessThan((await fixing("left")).worstMargin);
  });

  test("on tetrahedra violates just where the assembled matrix has a positive entry in a free row", async () => {
    const mesh = boxMesh({ cells: 2, jitter: 0.2 });
    const flow = [3, -2, 1];
    const { margins } = await analyze({ mesh, velocity: { vx: 3, vy: -2, vz: 1 }, boundary: 0 });
    const cells = Array.from({ length: mesh.tetrahedra.length / 4 }, (_, at) => [
      ...mesh.tetrahedra.subarray(4 * at, 4 * at + 4),
    ]);
    const point = (vertex) => [...mesh.coords.subarray(3 * vertex, 3 * vertex + 3)];
    const minus = (a, b) => a.map((part, axis) => part - b[axis]);
    const dot = (a, b) => a.reduce((sum, part, axis) => sum + part * b[axis], 0);
    const cross = (a, b) => [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
    const gradient = (cell, vertex) => {
      const [a, b, c] = cell.filter((other) => other !== vertex).map(point);
      const normal = cross(minus(b, a), minus(c, a));
      const height = dot(normal, minus(point(vertex), a));
      return { slope: normal.map((part) => part / height), volume: Math.abs(height) / 6 };
    };
    const entry = (row, column) =>
      cells
        .filter((cell) => cell.includes(row) && cell.includes(column))
        .reduce((sum, cell) => {
          const { slope, volume } = gradient(cell, column);
          return sum + volume * (dot(gradient(cell, row).slope, slope) + dot(flow, slope) / 4);
        }, 0);
    const isFree = (vertex) => point(vertex).every((part) => part > 0 && part < 1);
    const expected = cells.map((cell) =>
      cell.some((row) => isFree(row) && cell.some((column) => column !== row && entry(row, column) > 0)),
    );
    expect(expected).toContain(true);
    expect(Array.from(margins["m-matrix"], (margin) => margin < 0)).toEqual(expected);
  });
});

describe("the diagnosis", () => {
  test("gives the Peclet number and c h^2 / k", async () => {
    const flow = await analyze({ mesh: TRIANGLE, diffusion: 2, velocity: { vx: 12.8, vy: 0 } });
    expect([flow.scheme, flow.analysis.condition]).toEqual(["p1", "m-matrix"]);
    expect(flow.analysis.diagnosis[0].message).toContain("the Peclet number reaches 3.2 at");
    const [finding] = (await analyze({ mesh: TRIANGLE, scheme: "p1", diffusion: 2, reaction: 18 })).analysis.diagnosis;
    expect(finding.figure).toBeCloseTo(9, 12);
    expect(finding.advice).toMatch(/^Lump .* this mesh then passes/);
  });

  test("names a step that passes as printed", async () => {
    const { advice } = (await analyze(pathOf("short-step.yaml"))).analysis.diagnosis[0];
    const timeStep = Number(/at least ([\d.]+\d)/.exec(advice)[1]);
    for (const overrides of [{ timeStep }, { mass: "lumped" }]) {
      expect((await analyze(pathOf("short-step.yaml"), { overrides })).verdict).toBe("pass");
    }
  });

  test("blames diffusion where it fails alone", async () => {
    expect(blamed(await analyze({ ...GRID, diffusion: { xx: 2, xy: -1, yy: 2 }, reaction: 1e-3 }))).toEqual([
      "diffusion",
    ]);
  });

  test("fails the verdict under a condition that tests diffusion alone", async () => {
    const result = await analyze({ ...HEXAGON, condition: "delaunay", reaction: 1000 });
    expect([result.verdict, result.analysis.violations, blamed(result)]).toEqual(["fail", 0, ["reaction"]]);
    expect(result.warnings.join()).toContain("tests diffusion alone");
  });

  test("is absent for diffusion alone, whose pass names the keys", async () => {
    const result = await verify(HEXAGON);
    expect(result.analysis).not.toHaveProperty("diagnosis");
    expect(accountOf(result).meaning.join()).toContain('"velocity", "reaction" or "time"');
  });
});

describe("coefficients", () => {
  const dispersion = { longitudinal: 2, transverse: 0.5, molecular: 1 };
  const expectSame = (first, second) => {
    first.margins["m-matrix"].forEach((margin, at) => {
      expect(second.margins["m-matrix"][at]).toBeCloseTo(margin, 9);
    });
  };

  test("from fields equal their formulas, in the dispersion too", async () => {
    const { coords, triangles } = await readMesh(HEXAGON.mesh);
    const nodal = (name, components, at) => ({
      name,
      components,
      on: "vertices",
      values: Array.from({ length: coords.length / 2 }, (_, node) => at(coords[2 * node], coords[2 * node + 1])).flat(),
    });
    const fields = [nodal("b", 2, (x, y) => [9 + y, x]), nodal("c", 1, (x) => 50 + x), nodal("s", 1, (_, y) => 9 + y)];
    const shared = { mesh: { coords, triangles, fields }, time: { step: 0.1 } };
    const velocity = { vx: "9 + y", vy: "x" };
    const formulas = { ...shared, velocity, reaction: "50 + x", storage: "9 + y" };
    const plain = await analyze({ ...formulas, diffusion: { ...dispersion, ...velocity } });
    expectSame(plain, await analyze({ ...formulas, diffusion: dispersion }));
    const data = { velocity: { field: "b" }, reaction: { field: "c" }, storage: { field: "s" } };
    expectSame(plain, await analyze({ ...shared, ...data, diffusion: dispersion }));
    await expect(analyze({ ...shared, reaction: { field: "b" } })).rejects.toThrow('"b" has 2 components');
  });

  test("from a table equal their formulas, and a table that stops short gets a warning", async () => {
    const from = (reach) => {
      const rows = [
        [0, 0],
        [reach, 0],
        [0, 1],
        [reach, 1],
      ].map(([x, y]) => [x, y, 9 + y, x, 50 * x].join());
      const bytes = new TextEncoder().encode(["x,y,vx,vy,c", ...rows].join("\n"));
      const files = { read: async (name) => ({ name, bytes }) };
      return analyze({ ...GRID, velocity: { file: "a.csv" }, reaction: { file: "a.csv", field: "c" } }, { files });
    };
    expectSame(await analyze({ ...GRID, velocity: { vx: "9 + y", vy: "x" }, reaction: "50 * x" }), await from(1));
    expect((await from(0.4)).warnings.join()).toContain('"v" does not cover the domain');
  });

  test("by regions equal a formula that jumps there", async () => {
    const mesh = boxMesh({ cells: 2, jitter: 0, layers: 2 });
    const name = mesh.regions.labels[mesh.regions.labelOf[0]][0].name;
    expectSame(
      await analyze({ mesh, reaction: "if(z < 0.5, 30, 0)", velocity: { vx: "if(z < 0.5, 4, 0)", vy: 0, vz: 0 } }),
      await analyze({
        mesh,
        reaction: { regions: { [name]: 30 } },
        velocity: { regions: { [name]: { vx: 4, vy: 0, vz: 0 } } },
      }),
    );
  });

  const negative = { ...TRIANGLE, fields: [{ name: "c", on: "vertices", components: 1, values: [1, -0.01, 1] }] };
  test.each([
    [{ reaction: -1 }, /reaction: .*-1 everywhere.* non-negative/],
    [{ reaction: "x - 0.5" }, /reaction: .* at \(.* non-negative/],
    [{ mesh: negative, reaction: { field: "c" } }, /reaction: "c" is -0.01 at node 2/],
    [{ storage: 0, time: {} }, /storage: .* positive/],
    [{ time: { theta: 0 } }, /theta.* above 0 and at most 1/],
    [{ time: { step: -1 } }, /step.* positive/],
    [{ mass: "diagonal" }, /consistent or lumped/],
    [{ velocity: { vx: 1 } }, /vy/],
    [{ velocity: { vx: 1, vy: 0, vz: 0 } }, /has no z/],
    [{ mesh: TETRAHEDRON, velocity: { vx: 1, vy: 0 } }, /"vz" is missing/],
    [{ velocity: { vx: 1, vy: 0 }, scheme: "wg" }, /"wg" has no convection/],
    [{ diffusion: dispersion }, /"vx" is missing/],
    [{ scheme: "old", reaction: 1 }, /"old" is for steady diffusion alone/],
  ])("%j is refused", async (keys, message) => {
    const plugins = [{ name: "old", schemes: [{ ...LINEAR_FEM, id: "old", terms: undefined }] }];
    await expect(analyze({ mesh: TRIANGLE, ...keys }, { plugins })).rejects.toThrow(message);
  });
});

import { analyze, generate, repair, run, UnsolvedError } from "monomesh";
import { expect, test } from "vitest";
import { ELEMENT_LIMIT } from "../../src/base/limits.ts";
import { overLimit } from "../../src/remesh/obstacles.ts";
import { workspace } from "../support/cli.ts";

const domain = { rectangle: [0, 0, 1, 1] };
const diffusion = { k1: 100, k2: 1, angle: 0.5 };

test.each([
  [200, false],
  [20_000, true],
])("whether a request for %i elements is blamed for the time limit: %s", async (elements, isBlamed) => {
  const { repair: record } = await generate({ domain, diffusion, elements }, { timeLimit: 1e-6 });
  expect(record.obstacles).toMatchObject([{ cause: "time-limit" }]);
  expect(record.obstacles[0].advice.includes("fewer elements")).toBe(isBlamed);
});

test.each([
  [1000, undefined, true],
  [1000, 2000, true],
  [1000, 2 * ELEMENT_LIMIT, false],
  [ELEMENT_LIMIT, undefined, false],
])("a limit of %i with a need of %s is worth raising: %s", (maxElements, needed, helps) => {
  const { advice } = overLimit({ condition: { id: "exact" }, maxElements }, 1, needed);
  expect(advice.includes("--max-elements")).toBe(helps);
});

test("locked edges are named by their ends and their side", async () => {
  const problem = { domain, diffusion, mesh: { grid: "mesh135", cells: 2 } };
  const { repair: record } = await repair(problem, { lockBoundary: true });
  const edges = [...record.obstacles[0].message.matchAll(/from \((.+?), (.+?)\) to \((.+?), (.+?)\) on "(\w+)/g)];
  expect(edges.length).toBeGreaterThan(0);
  for (const [, x0, y0, x1, y1, side] of edges) {
    expect(Math.hypot(x1 - x0, y1 - y0)).toBe(0.5);
    expect({ left: +x0 + +x1, right: 2 - x0 - x1, bottom: +y0 + +y1, top: 2 - y0 - y1 }[side]).toBe(0);
  }
});

test.each([
  [0.5, "time-step", /above the largest safe one/],
  [1, "stalled", /no cure/],
])("a stall on too short a step at theta = %s is put down to %s", async (theta, cause, message) => {
  const problem = {
    domain,
    mesh: (await generate({ domain, elements: 30, time: { step: 0.1 } })).mesh,
    boundary: 0,
    time: { step: 0.004 / theta, theta },
  };
  const giveUp = async (input) => {
    const { violations } = (await analyze(problem)).analysis;
    const obstacles = [{ cause: "stalled", elements: violations, message: "There is no cure.", advice: "" }];
    const edits = { flips: 0, splits: 0, collapses: 0, moves: 0, unmovedVertices: 0, readapted: false };
    return {
      mesh: input.mesh,
      repair: { before: { elements: problem.mesh.elements, violations }, ...edits, rounds: [violations], obstacles },
    };
  };
  const plugins = [{ name: "giving-up", steps: [{ id: "repair", run: giveUp }] }];
  const { repair: record, analysis } = await repair(problem, { plugins });
  expect(record.obstacles).toMatchObject([
    { cause, elements: analysis.violations, message: expect.stringMatching(message) },
  ]);
});

const UNSOLVABLE = {
  domain: {
    ...domain,
    regions: {
      stiff: [
        [0.5, 0],
        [1, 0],
        [1, 1],
        [0.5, 1],
      ],
    },
  },
  diffusion: { regions: { stiff: 1e18, default: 1 } },
  boundary: { left: 0, right: { flux: 1 }, default: { flux: 0 } },
  elements: 50,
};

test("a solve that fails after meshing still gives the mesh", async () => {
  const error = await run(UNSOLVABLE).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(UnsolvedError);
  expect(error.code).toBe("ill-conditioned");
  expect(error.result.mesh).toEqual((await generate(UNSOLVABLE)).mesh);
});

test("the command line then writes the mesh, and no report", async () => {
  const { monomesh, list } = workspace({ "p.json": JSON.stringify(UNSOLVABLE) });
  const { status, stderr } = await monomesh("run", "p.json");
  expect(status).toBe(2);
  expect(stderr).toContain("the mesh was written: p-dmp.msh");
  expect(list()).toEqual(["p-dmp.msh", "p.json"]);
});

test("when the time is up, a large mesh that fails is not solved", async () => {
  const problem = { domain: { rectangle: [0, 0, 1, 1] }, diffusion: { k1: 100, k2: 1, angle: -0.5 } };
  const result = await run({ ...problem, mesh: { grid: "mesh45", cells: 101 } }, { timeLimit: 0 });
  expect([result.verdict, result.verification]).toEqual(["fail", undefined]);
  expect(result.warnings.join()).toMatch(/the solve was left out/);
});

import { readFileSync } from "node:fs";
import { analyze, verify } from "monomesh";
import { describe, expect, test } from "vitest";
import { WEAK_GALERKIN } from "../../plugins/schemes/weak-galerkin/index.ts";
import { gridMesh } from "../../src/mesh/build/grids.ts";
import { bindModel } from "../../src/problem/binding/bind.ts";
import { checkProblem, parseProblem } from "../../src/problem/file/load.ts";
import { Solver } from "../../src/verification/solver.ts";
import { findWorstCase } from "../../src/verification/worst-case/worst-case.ts";
import { workspace } from "../support/cli.ts";

const SQUARE = [0, 0, 1, 1];
const DIAGONAL = { k1: 1000, k2: 1, angle: "45 * deg" };
const grid = (kind, cells) => ({ domain: { rectangle: SQUARE }, mesh: { grid: kind, cells } });
const solverOf = (mesh, problem) => new Solver(WEAK_GALERKIN.discretise(mesh, bindModel(problem, mesh)));

test.each(["example-5.1", "example-5.2", "ring"])("the worst case of %s matches the reference", (name) => {
  const text = readFileSync(`fixtures/problems/${name}.yaml`, "utf8");
  const references = JSON.parse(readFileSync(`fixtures/reference/${name}.json`, "utf8"));
  const known = references.filter((reference) => "worstCase" in reference);
  expect(known.length).toBeGreaterThanOrEqual(6);
  for (const { grid, cells, gamma, worstCase } of known) {
    const problem = parseProblem(text, name, { set: gamma ? [`gamma=${gamma}`] : [] });
    const solver = solverOf(gridMesh(grid, cells, problem.data.domain.rectangle), problem);
    const found = findWorstCase(solver);
    expect(Math.abs(found.worstCase - worstCase), `${grid}, ${cells}, ${gamma}`).toBeLessThan(1e-7);
    if (worstCase < 1e-7) continue;
    const bound = findWorstCase(solver, 0);
    expect([found.worstCaseMethod, bound.worstCaseMethod]).toEqual(["exact", "lower-bound"]);
    expect(bound.worstCase).toBeLessThan(worstCase + 1e-7);
    expect(bound.worstCase).toBeGreaterThan(0);
  }
});

test.each([1, 1e8])("right angles that rounding has bent give no worst case, at a contrast of %d", (contrast) => {
  const [cos, sin] = [Math.cos(0.3), Math.sin(0.3)];
  const plain = gridMesh("mesh45", 16, SQUARE);
  const turned = (at, [x, y]) => (at % 2 ? sin * x + cos * y : cos * x - sin * y);
  const mesh = { ...plain, coords: plain.coords.map((_, at, all) => turned(at, all.subarray(at - (at % 2)))) };
  const island = `max(abs(${cos} * x + ${sin} * y - 0.5), abs(${cos} * y - ${sin} * x - 0.5)) < 0.25`;
  const solver = solverOf(mesh, checkProblem({ mesh, diffusion: `if(${island}, ${contrast}, 1)` }));
  expect(solver.system.couplings.some((entry) => entry > 0)).toBe(true);
  expect(findWorstCase(solver)).toEqual({ worstCase: 0, worstCaseMethod: "no-positive-entry" });
});

test("a breach in a weak material is not lost beside one that is 1e8 times as strong", async () => {
  const inIsland = "max(abs(x - 0.5), abs(y - 0.5)) < 0.25";
  const diffusion = { ...DIAGONAL, k1: `if(${inIsland}, 1e8, 10)`, k2: `if(${inIsland}, 1e8, 1)` };
  const problem = { ...grid("mesh135", 8), diffusion };
  const { verification, worstCaseData } = await verify(problem);
  expect(verification).toMatchObject({ holds: true, ciarlet: { holds: false } });
  expect(verification.worstCase).toBeGreaterThan(0.01);
  const again = await verify(problem, { boundaryValues: worstCaseData });
  expect(again.verification.edges.max - 1).toBeCloseTo(verification.worstCase, 9);
  const suited = await verify({ ...problem, ...grid("mesh45", 8), boundary: "x" });
  expect(suited).toMatchObject({
    verdict: "pass",
    verification: { ciarlet: { holds: true }, sourceTest: { holds: true } },
  });
});

test("the worst case fails a mesh that its condition and its own data pass", async () => {
  const problem = { ...grid("mesh135", 13), diffusion: { ...DIAGONAL, k1: 10 } };
  const { verdict, analysis, verification } = await verify(problem, { tolerance: 0.9 });
  expect([analysis.violations, verification.holds, verification.ciarlet, verdict]).toEqual([
    0,
    true,
    undefined,
    "fail",
  ]);
  expect(verification.worstCase).toBeGreaterThan(0);
});

test("the worst data of linear elements gives its overshoot at a node", async () => {
  const problem = { ...grid("mesh135", 6), diffusion: DIAGONAL, scheme: "p1" };
  const { verification, worstCaseData } = await verify(problem);
  expect(verification).toMatchObject({ worstCaseMethod: "exact", ciarlet: { holds: false } });
  expect(verification.worstCase).toBeGreaterThan(0.01);
  const again = await verify(problem, { boundaryValues: worstCaseData });
  expect(again.verification.nodes.max - 1).toBeCloseTo(verification.worstCase, 9);
});

test("the source that the test names does give a negative value", async () => {
  const problem = { ...grid("mesh135", 4), diffusion: DIAGONAL };
  const { ciarlet, sourceTest } = (await verify(problem)).verification;
  expect(ciarlet).toEqual({ holds: false, inverseNonNegative: false, weightsNonNegative: false });
  const triangleAt = (x, y) => [x, y, x + y].map((value) => Math.floor(4 * value)).join();
  const source = (x, y) => Number(triangleAt(x, y) === triangleAt(...sourceTest.sourceAt));
  const { verification } = await verify({ ...problem, source });
  expect(verification.holds).toBe(false);
  expect(verification.undershootShare).toBeCloseTo(sourceTest.undershootShare, 9);
});

describe("a separate part of the mesh", () => {
  const [left, right] = [gridMesh("mesh45", 4, [-2, 0, -1, 1]), gridMesh("mesh135", 4, SQUARE)];
  const mesh = {
    coords: [...left.coords, ...right.coords],
    triangles: [...left.triangles, ...right.triangles.map((vertex) => vertex + left.coords.length / 2)],
  };
  const step = "if(y > 0.5, 1, 0)";

  test.each([0, "if(x < 0, y - 0.5, 0)"])(
    "is held to its own narrow data, with the source %s elsewhere",
    async (source) => {
      const alone = (await verify({ mesh: right, diffusion: DIAGONAL, boundary: step })).verification;
      const boundary = `if(x < -0.5, 1e6 * (y - 0.5), 1e-12 * ${step})`;
      const { verification } = await verify({ mesh, diffusion: DIAGONAL, boundary, source });
      expect(verification).toMatchObject({ holds: false, overshootBound: expect.closeTo(1e-12, 20) });
      expect(verification.overshoot / 1e-12).toBeCloseTo(alone.overshoot, 9);
      expect(verification.overshootShare).toBeCloseTo(alone.overshoot, 9);
    },
  );

  test("with constant data raises no alarm", async () => {
    const { verification } = await verify({ mesh, diffusion: DIAGONAL, boundary: "if(x < -0.5, y, 300.1)" });
    expect(verification.holds).toBe(true);
  });
});

test("boundary values that do not fit are refused", async () => {
  const point = { coords: [0, 0.25], values: [1] };
  await expect(verify(grid("mesh45", 2), { boundaryValues: point })).rejects.toThrow(/no boundary value is given at/);
  await expect(verify(grid("mesh45", 2), { boundaryValues: { ...point, values: [NaN] } })).rejects.toThrow(/finite/);
  await expect(analyze(grid("mesh45", 2), { boundaryValues: point })).rejects.toThrow(/nothing else solves/);
});

test("the command line writes the worst data, and solving with it gives that overshoot", async () => {
  const problem = { ...grid("mesh135", 5), diffusion: DIAGONAL, source: 1, boundary: { top: { flux: 2 }, default: 0 } };
  const { monomesh } = workspace({ "grid.json": JSON.stringify(problem) });
  const first = await monomesh("verify", "grid.json", "--worst-case", "worst.csv");
  expect(first.stdout).toMatch(/Worst case: boundary data between 0 and 1 can overshoot by [\d.]+ at/);
  const { stdout } = await monomesh("verify", "grid.json", "--boundary-values", "worst.csv", "--json");
  const { edges, worstCase, holds } = JSON.parse(stdout).verification;
  expect(holds).toBe(false);
  expect(edges.max - 1).toBeCloseTo(worstCase, 9);
});

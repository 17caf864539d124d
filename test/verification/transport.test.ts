import { readFileSync } from "node:fs";
import { analyze, verify } from "monomesh";
import { describe, expect, test } from "vitest";
import { LINEAR_FEM } from "../../plugins/schemes/linear-fem/index.ts";
import { WEAK_GALERKIN } from "../../plugins/schemes/weak-galerkin/index.ts";
import { bindModel } from "../../src/problem/binding/bind.ts";
import { checkProblem } from "../../src/problem/file/load.ts";
import { checkSolution } from "../../src/verification/check-solution.ts";
import { discretise } from "../../src/verification/discretise.ts";
import { Solver } from "../../src/verification/solver.ts";
import { findWorstCase } from "../../src/verification/worst-case/worst-case.ts";
import { boxMesh } from "../support/volumes.ts";

const SCHEMES = { p1: LINEAR_FEM, wg: WEAK_GALERKIN };
const FOLDER = "fixtures/reference/transport";
const square = (cells) => ({ domain: { rectangle: [0, 0, 1, 1] }, mesh: { grid: "mesh45", cells } });
const meshOf = async (dimension, cells) =>
  dimension === 2 ? (await analyze(square(cells))).mesh : boxMesh({ cells, jitter: 0 });

function systemOf(id, mesh, problem) {
  return discretise(mesh, bindModel(checkProblem({ mesh: "any.msh", ...problem }), mesh), SCHEMES[id]);
}

function solve(id, mesh, problem) {
  const system = systemOf(id, mesh, problem);
  return checkSolution(new Solver(system), system);
}

const references = Object.entries(JSON.parse(readFileSync(`${FOLDER}/expected.json`, "utf8")))
  .map(([name, all]) => [name, Object.entries(all).filter(([key]) => key.startsWith("verification."))])
  .filter(([, values]) => values.length > 0);

test.each(references)("the solve of %s matches an independent one", async (name, values) => {
  const result = await verify(`${FOLDER}/${name}`);
  for (const [key, value] of values)
    expect(key.split(".").reduce((part, at) => part[at], result)).toBeCloseTo(value, 10);
});

describe("convergence", () => {
  const errorOf = ({ values, locate }, exact) =>
    values.reduce((worst, value, at) => Math.max(worst, Math.abs(value - exact(...locate(at)))), 0);

  test.each([
    ["p1", 2, 16, { velocity: { vx: 3, vy: "2 * x" } }, "3 + 4 * x"],
    ["p1", 3, 4, { velocity: { vx: 3, vy: "2 * x", vz: 1 } }, "3 + 4 * x"],
    ["p1", 2, 16, { reaction: "9 + y" }, "9 + y"],
    ["wg", 2, 16, { reaction: "9 + y" }, "9 + y"],
  ])("%s in %i dimensions, from %i cells, is of second order with %j", async (id, dimension, cells, terms, added) => {
    const problem = { ...terms, source: `(${added} - 5) * exp(x + 2 * y)`, boundary: "exp(x + 2 * y)" };
    const errorOn = async (count) =>
      errorOf(solve(id, await meshOf(dimension, count), problem).solution[0], (x, y) => Math.exp(x + 2 * y));
    expect(Math.log2((await errorOn(cells)) / (await errorOn(2 * cells)))).toBeCloseTo(2, 0);
  });

  describe.each([
    ["p1", 2],
    ["wg", 2],
    ["p1", 3],
    ["wg", 3],
  ])("%s in %i dimensions", (id, dimension) => {
    // A constant has no error in space: 2 u' = 3 - 4 u.
    test.each([
      ["implicit Euler", 1, 1],
      ["Crank-Nicolson", 0.5, 2],
    ])("%s has its order in time", async (_name, theta, order) => {
      const mesh = await meshOf(dimension, 2);
      const errorWith = (steps) => {
        const time = { step: 1 / steps, steps, theta, initial: 2 };
        const { solution } = solve(id, mesh, {
          storage: 2,
          reaction: 4,
          source: 3,
          time,
          boundary: { default: { flux: 0 } },
        });
        return errorOf(solution.at(-1), () => 0.75 + 1.25 * Math.exp(-2));
      };
      expect(Math.log2(errorWith(20) / errorWith(40))).toBeCloseTo(order, 1);
    });
  });

  test.each([
    ["p1", "consistent"],
    ["p1", "lumped"],
    ["wg", "consistent"],
  ])("Crank-Nicolson steps of %s with a %s mass follow a decaying wave to second order", async (id, mass) => {
    const errorOn = async (cells) => {
      const time = { step: 0.05 / cells, steps: cells, theta: 0.5, initial: "x + sin(pi * x) * sin(pi * y)" };
      const exact = (x, y) => x + Math.exp(-0.1 * Math.PI ** 2) * Math.sin(Math.PI * x) * Math.sin(Math.PI * y);
      return errorOf(solve(id, await meshOf(2, cells), { mass, time, boundary: "x" }).solution.at(-1), exact);
    };
    expect(Math.log2((await errorOn(12)) / (await errorOn(24)))).toBeGreaterThan(1.8);
  });
});

/** Sets each datum to 1 in turn, and takes the worst that data in [0, 1] can make of the responses. */
function worstByTrial(system) {
  const solver = new Solver(system);
  const { isFixed, step } = system;
  const unit = (length, index) => Float64Array.from({ length }, (_, at) => Number(at === index));
  const respond = (fixed, old) => {
    system.step = step && { ...step, initial: unit(step.initial.length, old) };
    return checkSolution(solver, system, unit(isFixed.length, fixed)).solution.flatMap(({ values }) => [...values]);
  };
  const responses = [
    ...[...isFixed.keys()].filter((at) => isFixed[at]).map((at) => respond(at, -1)),
    ...[...(step?.initial.keys() ?? [])].map((at) => respond(-1, at)),
  ];
  const sum = (at, sign) => responses.reduce((total, values) => total + Math.max(0, sign * values[at]), 0);
  return Math.max(...responses[0].map((_, at) => Math.max(sum(at, -1), sum(at, 1) - 1)));
}

test.each([
  ["p1", 2, { velocity: { vx: 90, vy: "-40 * x" } }],
  ["p1", 2, { reaction: "900 * x" }],
  ["p1", 2, { time: { step: 1e-3 } }],
  ["p1", 2, { time: { step: 1, theta: 0.5 }, mass: "lumped" }],
  ["p1", 2, { time: { step: 2e-3, theta: 0.7 }, reaction: 50, velocity: { vx: 30, vy: 9 } }],
  ["p1", 3, { time: { step: 1e-3 }, velocity: { vx: 30, vy: 9, vz: -20 } }],
  ["wg", 2, { reaction: 3000 }],
  ["wg", 2, { time: { step: 1e-4 } }],
  ["wg", 2, { time: { step: 1, theta: 0.5 }, reaction: 1 }],
  ["wg", 3, { time: { step: 1e-3, theta: 0.8 } }],
])("the worst case of %s in %i dimensions with %j is that of all data", async (id, dimension, terms) => {
  const mesh = await meshOf(dimension, dimension === 2 ? 5 : id === "p1" ? 3 : 2);
  const system = systemOf(id, mesh, terms);
  const { worstCase, worstCaseMethod } = findWorstCase(new Solver(system));
  const bound = findWorstCase(new Solver(system), 1).worstCase;
  expect(worstCaseMethod).toBe("exact");
  expect(worstCase).toBeGreaterThan(1e-3);
  expect(worstCase).toBeCloseTo(worstByTrial(system), 8);
  expect(bound).toBeGreaterThan(0);
  expect(bound).toBeLessThan(worstCase + 1e-9);
});

test("a breach in an early step counts, though the last step keeps the bounds", async () => {
  const { verification } = await verify({ ...square(6), scheme: "p1", boundary: 1, time: { step: 1e-3, steps: 60 } });
  expect(verification).toMatchObject({ holds: false, steps: 60, bounds: { lower: 0, upper: 1 } });
  expect(verification.undershootStep).toBeLessThan(20);
  expect(verification.nodes.min).toBeGreaterThan(0);
});

test("a reaction brings 0 into the bounds, and its worst data can be replayed", async () => {
  const problem = { ...square(6), scheme: "p1", reaction: 2000, boundary: 1 };
  const lumped = await verify({ ...problem, mass: "lumped" });
  expect(lumped.verification).toMatchObject({ holds: true, worstCase: 0, bounds: { lower: 0, upper: 1 } });
  expect(lumped.verification).toMatchObject({ ciarlet: { holds: true }, sourceTest: { holds: true } });
  const { verification, worstCaseData } = await verify(problem);
  expect(verification.ciarlet.holds).toBe(false);
  const provoked = await verify(problem, { boundaryValues: worstCaseData });
  expect(provoked.verification.undershoot).toBeCloseTo(verification.worstCase, 10);
});

test("weak flow passes every test where the mesh has no right angle", async () => {
  const diffusion = { k1: 3, k2: 1, angle: "45 * deg" };
  const { verification } = await verify({ ...square(6), diffusion, velocity: { vx: 2, vy: -1 }, boundary: "x" });
  expect(verification).toMatchObject({ holds: true, worstCaseMethod: "no-positive-entry", ciarlet: { holds: true } });
});

test.each(["p1", "wg"])("%s puts neither a constant 300 nor a decay to nothing down as a breach", async (id) => {
  const mesh = await meshOf(2, 4);
  const constant = solve(id, mesh, { boundary: 300, time: { step: 1e-5, steps: 30, theta: 0.5, initial: 300 } });
  expect(constant.verification.holds).toBe(true);
  expect(constant.verification.noise).toBeLessThan(1e-8);
  expect(solve(id, mesh, { time: { step: 1e4, steps: 80, initial: 1 } }).verification.holds).toBe(true);
});

test("an unstable method is a breach with finite figures", async () => {
  const { verification } = solve("p1", await meshOf(2, 4), { time: { step: 9, steps: 999, theta: 0.1, initial: 1 } });
  expect(verification.holds).toBe(false);
  expect(verification.steps).toBeLessThan(999);
  expect(verification.undershoot).toBeLessThan(Number.POSITIVE_INFINITY);
});

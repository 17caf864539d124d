import { inverse, Matrix } from "ml-matrix";
import { describe, expect, test, vi } from "vitest";
import { LINEAR_FEM } from "../../plugins/schemes/linear-fem/index.ts";
import { WEAK_GALERKIN } from "../../plugins/schemes/weak-galerkin/index.ts";
import { factoriseOrIterate, WithReserve } from "../../src/math/sparse/factorise.ts";
import { Iteration } from "../../src/math/sparse/iteration/iteration.ts";
import { Level } from "../../src/math/sparse/iteration/multigrid.ts";
import { buildMesh } from "../../src/mesh/build/build.ts";
import { TETRAHEDRON_EDGES } from "../../src/mesh/mesh.ts";
import { bindModel } from "../../src/problem/binding/bind.ts";
import { checkProblem } from "../../src/problem/file/load.ts";
import { assemble } from "../../src/verification/assembly.ts";
import { byCholesky, Solver } from "../../src/verification/solver.ts";
import { verifyMesh } from "../../src/verification/verify-mesh.ts";
import { findWorstCase } from "../../src/verification/worst-case/worst-case.ts";
import { boxMesh } from "../support/volumes.ts";

const SCHEMES = { p1: LINEAR_FEM, wg: WEAK_GALERKIN };
const fibres = (ratio, strength = 1) => ({ k1: `${ratio} * ${strength}`, k2: strength, direction: [1, -2, 2] });
const island = (contrast) => `if(max(abs(x - 0.5), max(abs(y - 0.5), abs(z - 0.5))) < 0.25, ${contrast}, 1)`;
const modelOf = (mesh, problem) => bindModel(checkProblem({ mesh: "box.msh", ...problem }), mesh);
const systemOf = (id, mesh, problem) => SCHEMES[id].discretiseVolume(mesh, modelOf(mesh, problem));
const byIteration = (matrix, describeRow) => new Iteration(matrix, describeRow);
const largestGap = (one, other) => one.reduce((gap, value, at) => Math.max(gap, Math.abs(value - other[at])), 0);

/** The largest sum of negative weights, from the dense inverse of the whole matrix with its Dirichlet rows. */
function denseWorstCase({ unknownsOf, couplings, isFixed, interiorWeights }) {
  const whole = Matrix.diag(Array.from(isFixed));
  couplings.forEach((entry, slot) => {
    const ends = [0, 1].map((end) => unknownsOf[4 * Math.floor(slot / 6) + TETRAHEDRON_EDGES[2 * (slot % 6) + end]]);
    for (const [row, column] of [ends, ends.toReversed()].filter(([row]) => !isFixed[row])) {
      whole.set(row, column, whole.get(row, column) + entry).set(row, row, whole.get(row, row) - entry);
    }
  });
  const rows = inverse(whole)
    .to2DArray()
    .map((row) => row.filter((_, column) => isFixed[column]));
  for (let first = 0; first < (interiorWeights?.length ?? 0); first += 4) {
    const slots = [first, first + 1, first + 2, first + 3];
    rows.push(
      rows[0].map((_, at) => slots.reduce((sum, slot) => sum + interiorWeights[slot] * rows[unknownsOf[slot]][at], 0)),
    );
  }
  return Math.max(...rows.map((row) => row.reduce((sum, weight) => sum - Math.min(0, weight), 0)));
}

describe.each([
  ["p1", "nodes", 3, 14],
  ["wg", "faces", 2, 5],
])("%s on tetrahedra", (id, unknowns, few, many) => {
  test("has the worst case of a dense inverse, and its data provokes it", async () => {
    const mesh = boxMesh({ cells: few });
    const model = modelOf(mesh, { diffusion: fibres(30), boundary: { top: { flux: 0 }, default: 0 } });
    const { verification, worstCaseData } = await verifyMesh(mesh, model, SCHEMES[id]);
    expect(verification).toMatchObject({
      worstCaseMethod: "exact",
      ciarlet: { holds: false },
      sourceTest: { holds: false },
    });
    expect(verification.worstCase).toBeCloseTo(denseWorstCase(SCHEMES[id].discretiseVolume(mesh, model)), 9);
    expect(verification.worstCaseAt).toHaveLength(3);

    const provoked = (await verifyMesh(mesh, model, SCHEMES[id], { ...worstCaseData, place: {} })).verification;
    expect(provoked.overshoot).toBeCloseTo(verification.worstCase, 9);
    expect(provoked[unknowns].max).toBeGreaterThan(1);
    const flat = { coords: [0, 0], values: [1], place: {} };
    await expect(verifyMesh(mesh, model, SCHEMES[id], flat)).rejects.toThrow(/x, y and z/);
  });

  test.each([1, 1e8])("finds no positive entry in a turned Kuhn grid, at a contrast of %d", (contrast) => {
    const map = (x, y, z) => [(x + 2 * y + 2 * z) / 3, (2 * x + y - 2 * z) / 3, (-2 * x + 2 * y - z) / 3];
    const mesh = boxMesh({ cells: 4, jitter: 0, map });
    const system = systemOf(id, mesh, { diffusion: `if(2 * x - 2 * y - z > 1.5, ${contrast}, 1)` });
    const solver = new Solver({ ...system, interiorWeights: undefined });
    expect(solver.matrix.offDiagonal.some((entry) => entry > 0)).toBe(true);
    expect(findWorstCase(solver)).toEqual({ worstCase: 0, worstCaseMethod: "no-positive-entry" });
  });

  test("sees the positive entries of a Kuhn grid that is bent by a millionth", () => {
    const solver = new Solver(systemOf(id, boxMesh({ cells: 3, jitter: 1e-6 }), { diffusion: 1 }));
    expect(findWorstCase(solver).worstCaseMethod).toBe("exact");
  });

  test("gets the same values from the iteration as from the factor, at a ratio of 100 and a contrast of 1e6", () => {
    const problem = { diffusion: fibres(100, island(1e6)), boundary: "if(x > 0.5, y, z * z)", source: 1 };
    const system = systemOf(id, boxMesh({ cells: many }), problem);
    const [direct, iterative] = [byCholesky, byIteration].map((factorise) => new Solver(system, factorise));
    expect(largestGap(iterative.solve(system).values, direct.solve(system).values)).toBeLessThan(1e-10);
    expect(findWorstCase(iterative, 0).worstCase).toBeCloseTo(findWorstCase(direct, 0).worstCase, 6);
    expect(iterative.work).toBeGreaterThan(50 * iterative.matrix.neighbours.length);
  });
});

test("assembly lists each edge of a volume once", () => {
  const { start, neighbours } = assemble(systemOf("p1", boxMesh({ cells: 4 }), { diffusion: 1 }));
  const middle = 13;
  expect(new Set(neighbours.subarray(start[middle], start[middle + 1])).size).toBe(14);
  expect(start[middle + 1] - start[middle]).toBe(14);
});

test("the iteration solves a part with tiny data as well as its neighbour, and repeats its bits", () => {
  const { coords, tetrahedra } = boxMesh({ cells: 8 });
  const mesh = buildMesh({
    coords: [...coords, ...coords.map((value) => value - 2)],
    tetrahedra: [...tetrahedra, ...tetrahedra.map((vertex) => vertex + coords.length / 3)],
  });
  const system = systemOf("p1", mesh, { diffusion: fibres(10), boundary: "if(x < -0.5, 1e100, 1e-100) * z" });
  const { values } = new Solver(system, byIteration).solve(system);
  const heights = values.map((_, vertex) => mesh.coords[3 * vertex + 2]);
  const scaled = values.map((value, vertex) => value / (heights[vertex] < -0.5 ? 1e100 : 1e-100));
  expect(largestGap(scaled, heights)).toBeLessThan(1e-10);
  expect(new Solver(system, byIteration).solve(system).values).toEqual(values);
});

test("an iteration that stalls is an error, unless a factor is in reserve", () => {
  const system = systemOf("p1", boxMesh({ cells: 4 }), { diffusion: 1, boundary: "z" });
  const { step } = Level.prototype;
  const stalled = vi.spyOn(Level.prototype, "step").mockImplementation(function () {
    return step.call(this) && false;
  });
  const withReserve = (...given) => new WithReserve(byIteration(...given), () => byCholesky(...given));
  expect(() => new Solver(system, byIteration)).toThrow(expect.objectContaining({ code: "ill-conditioned" }));
  expect(
    largestGap(new Solver(system, withReserve).solve(system).values, new Solver(system).solve(system).values),
  ).toBeLessThan(1e-12);
  stalled.mockRestore();
});

test("a small volume is factorised", () => {
  expect(factoriseOrIterate(assemble(systemOf("p1", boxMesh({ cells: 8 }), { diffusion: 1 })), String).error).toBe(0);
});

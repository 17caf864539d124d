import { describe, expect, test } from "vitest";
import { WEAK_GALERKIN } from "../../plugins/schemes/weak-galerkin/index.ts";
import { MonomeshError } from "../../src/base/errors.ts";
import { buildMesh } from "../../src/mesh/build/build.ts";
import { gridMesh } from "../../src/mesh/build/grids.ts";
import type { Mesh } from "../../src/mesh/mesh.ts";
import { bindModel } from "../../src/problem/binding/bind.ts";
import { checkProblem } from "../../src/problem/file/load.ts";
import type { Problem } from "../../src/problem/problem.ts";
import { solveAndVerify } from "../support/solve.ts";

const SUITED = gridMesh("mesh45", 16, [0, 0, 1, 1]);
const UNSUITED = gridMesh("mesh135", 16, [0, 0, 1, 1]);
const DIAGONAL = { xx: 500.5, xy: 499.5, yy: 500.5 };

const modelOf = (problem: Problem, mesh: Mesh) => bindModel(checkProblem({ mesh, ...problem }), mesh);
const solve = (problem: Problem, mesh = SUITED) => solveAndVerify(mesh, modelOf(problem, mesh), WEAK_GALERKIN);
const verify = (problem: Problem, mesh = SUITED) => solve(problem, mesh).verification;

describe("the bounds that apply", () => {
  test.each<[Problem, boolean | null, number | null, number | null]>([
    [{}, true, 2, 3],
    [{ source: 100 }, true, 2, null],
    [{ source: -100 }, true, null, 3],
    [{ source: "x - 0.5" }, null, null, null],
    [{ boundary: { left: { flux: 9 }, default: 2 } }, true, 2, null],
    [{ boundary: { left: { flux: -9 }, default: 2 } }, true, null, 2],
    [{ boundary: { left: { flux: 0 }, default: 2 } }, true, 2, 2],
    [{ source: 1, boundary: { left: { flux: -9 }, default: 2 } }, null, null, null],
  ])("to %j", (problem, holds, lower, upper) => {
    const verification = verify({ boundary: { left: 3, default: 2 }, ...problem });
    expect(verification).toMatchObject({ holds, bounds: { lower, upper }, undershoot: 0, overshoot: 0 });
    expect(verification.residual).toBeLessThan(1e-13);
  });
});

describe("a breach", () => {
  const step = (low: number, jump: number) => ({ left: low + jump, top: low + jump, default: low });
  const plain = verify({ diffusion: DIAGONAL, boundary: step(0, 1) }, UNSUITED);

  test("is measured and located", () => {
    const { verification, solution } = solve(
      { diffusion: DIAGONAL, source: "if(hypot(x - 0.5, y - 0.5) < 0.1, 1, 0)" },
      UNSUITED,
    );
    const { values, locate } = solution[0];
    expect(verification).toMatchObject({ holds: false, overshoot: 0, undershoot: -Math.min(...values) });
    expect(verification.undershootAt).toEqual(locate(values.indexOf(Math.min(...values))));
  });

  test("of u_0 alone is found", () => {
    // With every edge fixed, only a negative weight (a violation of exact-2) can overshoot.
    const triangle = buildMesh({ coords: [0, 0, 1, 0, 0, 0.05], triangles: [0, 1, 2] });
    const verification = verify({ diffusion: { xx: 1, yy: "1 + 1e4 * x^4" }, boundary: "if(y > 0, 1, 0)" }, triangle);
    expect(verification).toMatchObject({ holds: false, unknowns: 0, edges: { min: 0, max: 1 } });
  });

  test.each([
    [0, 1e-30, 1],
    [0, 1e30, 1e-20],
    [300, 1e-7, 1e100],
  ])("is told from noise for data from %d up by %d, with the tensor times %d", (low, jump, factor) => {
    const diffusion = { xx: factor * DIAGONAL.xx, xy: factor * DIAGONAL.xy, yy: factor * DIAGONAL.yy };
    const breached = verify({ diffusion, boundary: step(low, jump) }, UNSUITED);
    expect(breached.holds).toBe(false);
    expect(breached.overshoot / jump / plain.overshoot).toBeCloseTo(1, 3);
    expect(verify({ diffusion, boundary: step(low, jump) }).holds).toBe(true);
  });

  test("is the same after moving and scaling the mesh", () => {
    for (const [origin, side] of [
      [5e6, 1000],
      [0, 1e-6],
    ]) {
      const mesh = gridMesh("mesh135", 16, [origin, origin, origin + side, origin + side]);
      expect(verify({ diffusion: DIAGONAL, boundary: step(0, 1) }, mesh).overshoot).toBeCloseTo(plain.overshoot, 9);
    }
  });
});

test("constant data gives that constant on any mesh", () => {
  const constant = { min: 0.1, max: 0.1 };
  const verification = verify({ diffusion: DIAGONAL, boundary: 0.1 }, UNSUITED);
  expect(verification).toMatchObject({ holds: true, edges: constant, elements: constant });
});

describe("a layer of high contrast that touches no Dirichlet data", () => {
  const layered = (contrast: number): Problem => ({
    diffusion: `if(x > 0.5, ${contrast}, 1)`,
    boundary: { left: 0, right: { flux: 1 }, default: { flux: 0 } },
  });

  test.each([1e8, 1e11])("is solved accurately at %d", (contrast) => {
    const { holds, edges } = verify(layered(contrast));
    expect(holds).toBe(true);
    expect(edges?.max).toBeCloseTo(0.5 + 0.5 / contrast, 9);
  });

  test("is refused when double precision cannot solve it", () => {
    expect(() => verify(layered(1e18))).toThrow(expect.objectContaining({ code: "ill-conditioned" }));
  });
});

test("an island of any contrast gets the right value or a refusal", () => {
  const outcomes = new Set();
  for (let exponent = 8; exponent <= 60; exponent++) {
    const diffusion = `if(max(abs(x - 0.5), abs(y - 0.5)) < 0.25, 1.7e${exponent}, 1)`;
    try {
      const [edges] = solve({ diffusion, boundary: "x" }).solution;
      const inside = edges.values.findIndex((_, edge) => edges.locate(edge).every((at) => Math.abs(at - 0.5) < 0.1));
      outcomes.add(edges.values[inside].toFixed(6));
    } catch (error) {
      outcomes.add(error instanceof MonomeshError ? error.code : error);
    }
  }
  expect(outcomes).toEqual(new Set(["0.500000", "ill-conditioned"]));
});

test("a labelled edge inside the domain takes no boundary data", () => {
  const square = { coords: [0, 0, 1, 0, 1, 1, 0, 1], triangles: [0, 1, 2, 0, 2, 3] };
  const mesh = buildMesh({ ...square, lines: { vertices: [0, 2], labels: [[{ tag: 1 }]], labelOf: [0] } });
  const model = { ...modelOf({ boundary: 1 }, mesh), boundary: [{ kind: "dirichlet" as const, value: () => 7 }] };
  expect(solveAndVerify(mesh, model, WEAK_GALERKIN).verification).toMatchObject({ unknowns: 1, edges: { max: 1 } });
});

test("a part joined to Dirichlet data by one vertex only is refused, with its place", () => {
  const mesh = buildMesh({
    coords: [0, 0, 10, 0, 10, 10, 20, 10, 20, 20],
    triangles: [0, 1, 2, 2, 3, 4],
    lines: { vertices: [0, 1], labels: [[{ tag: 1, name: "inlet" }]], labelOf: [0] },
  });
  expect(() => verify({ boundary: { inlet: 1, default: { flux: 0 } } }, mesh)).toThrow(
    expect.objectContaining({ code: "no-dirichlet-boundary", message: expect.stringContaining("(15, 10)") }),
  );
});

import { readFileSync } from "node:fs";
import { ElementProbe } from "monomesh/core";
import { describe, expect, test } from "vitest";
import { WEAK_GALERKIN } from "../../../plugins/schemes/weak-galerkin/index.ts";
import { partsOf, passes } from "../../../src/contract/condition.ts";
import { type GridKind, gridMesh } from "../../../src/mesh/build/grids.ts";
import { elementCount } from "../../../src/mesh/mesh.ts";
import { bindModel } from "../../../src/problem/binding/bind.ts";
import { parseProblem } from "../../../src/problem/file/load.ts";
import { solveAndVerify } from "../../support/solve.ts";

function solveOnGrid(name: string, grid: GridKind, cells: number, gamma?: number) {
  const file = `fixtures/problems/${name}.yaml`;
  const problem = parseProblem(readFileSync(file, "utf8"), file, {
    set: gamma === undefined ? [] : [`gamma=${gamma}`],
  });
  const [x0, y0, x1, y1] = problem.data.domain?.rectangle ?? [];
  const mesh = gridMesh(grid, cells, [x0, y0, x1, y1]);
  const model = bindModel(problem, mesh);
  const { verification } = solveAndVerify(mesh, model, WEAK_GALERKIN);
  const { edges, elements } = verification;
  const extremes = [edges?.max, elements?.max, edges?.min, elements?.min].map(Number);
  return { mesh, model, verification, extremes };
}

describe("Table 1 of Huang & Wang", () => {
  // The largest u_b and u_0, then the least. The table has -3.36e-2 where -0.033659 rounds to -3.37e-2.
  test.each([
    [8, [1.038, 1.019, -5.14e-2, -2.57e-2]],
    [16, [1.041, 1.026, -5.01e-2, -3.2e-2]],
    [32, [1.035, 1.028, -4.05e-2, -3.36e-2]],
    [64, [1.028, 1.027, -3.19e-2, -3.09e-2]],
  ])("mesh135 with %i cells overshoots as printed", (cells, printed) => {
    const { verification, extremes } = solveOnGrid("example-5.1", "mesh135", cells);
    const rounded = extremes.map((value) => Number(value.toFixed(value > 0 ? 3 : 4)));
    if (cells === 32) rounded[3] = Math.trunc(1e4 * extremes[3]) / 1e4;
    expect(rounded).toEqual(printed);
    expect(verification.holds).toBe(false);
  });

  test.each([8, 16, 32, 64])("mesh45 and mesh90 with %i cells stay between 0 and 1", (cells) => {
    for (const grid of ["mesh45", "mesh90"] as const) {
      const { verification, extremes } = solveOnGrid("example-5.1", grid, cells);
      for (const [at, printed] of [1, 1, 0, 0].entries()) expect(extremes[at]).toBeCloseTo(printed, 6);
      expect(verification).toMatchObject({ holds: true, undershoot: 0, overshoot: 0 });
    }
  });
});

test.each(["example-5.1", "example-5.2", "ring"])("%s has the reference ranges and counts on every grid", (name) => {
  const references = JSON.parse(readFileSync(`fixtures/reference/${name}.json`, "utf8"));
  expect(references.length).toBeGreaterThanOrEqual(12);
  for (const { grid, cells, gamma, edges, elements, violations } of references) {
    const { mesh, model, extremes } = solveOnGrid(name, grid, cells, gamma);
    const label = `${grid}, ${cells} cells, gamma ${gamma}`;
    for (const [at, expected] of [edges.max, elements.max, edges.min, elements.min].entries()) {
      expect(Math.abs(extremes[at] - expected), label).toBeLessThan(1e-7);
    }

    const conditions = WEAK_GALERKIN.conditions.filter(({ id }) => id in violations).flatMap(partsOf);
    const counts = Object.fromEntries(conditions.map(({ id }) => [id, 0]));
    const probe = new ElementProbe(model.diffusion);
    for (let index = 0; index < elementCount(mesh); index++) {
      const element = probe.load(mesh, index);
      for (const condition of conditions) if (!passes(condition.margin(element), 1e-9)) counts[condition.id]++;
    }
    expect(counts, label).toEqual(violations);
  }
});

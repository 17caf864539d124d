import { verify } from "monomesh";
import { expect, test } from "vitest";
import { LINEAR_FEM } from "../../../plugins/schemes/linear-fem/index.ts";
import { BOUNDARIES, exact, manufactured } from "../../support/manufactured.ts";
import { solveAndVerify } from "../../support/solve.ts";

const SQUARE = { domain: { rectangle: [0, 0, 1, 1] }, mesh: { grid: "mesh45", cells: 4 }, scheme: "p1" };

function valueAt({ solution: [nodes] }, x, y) {
  return nodes.values.find((_, index) => nodes.locate(index)[0] === x && nodes.locate(index)[1] === y);
}

test.each(BOUNDARIES)("with %s, the nodal values converge at second order", (_name, boundary) => {
  const [coarse, fine] = [12, 48].map((cells) => {
    const { mesh, model } = manufactured(cells, boundary);
    const [{ values, locate }] = solveAndVerify(mesh, model, LINEAR_FEM).solution;
    return Math.hypot(...values.map((value, node) => value - exact(...locate(node)))) / cells;
  });
  expect(Math.abs(Math.log(coarse / fine) / Math.log(4) - 2)).toBeLessThan(0.15);
});

test("a linear solution is exact, and the result has nodes alone", async () => {
  const boundary = { right: { flux: 4 }, top: { flux: 7 }, default: "x + 2 * y" };
  const result = await verify({ ...SQUARE, diffusion: { xx: 2, xy: 1, yy: 3 }, boundary });
  expect(valueAt(result, 0.75, 0.5)).toBeCloseTo(1.75, 12);
  expect(result.verification).toMatchObject({
    nodes: { min: 0, max: expect.closeTo(3, 12) },
    bounds: { lower: 0, upper: null },
    unknowns: 16,
  });
  expect(Object.keys(result.verification).filter((key) => key === "edges" || key === "elements")).toEqual([]);
});

test("a corner takes the mean of two Dirichlet values, and a Dirichlet value before a flux", async () => {
  const result = await verify({ ...SQUARE, boundary: { left: 1, bottom: 0.2, default: { flux: -3 } } });
  expect([valueAt(result, 0, 0), valueAt(result, 0, 1), valueAt(result, 1, 0)]).toEqual([
    expect.closeTo(0.6, 15),
    1,
    0.2,
  ]);
  expect(result.verification.bounds).toEqual({ lower: null, upper: 1 });
});

test("parts that touch in a point share one value there", async () => {
  const mesh = { coords: [0, 0, -1, 1, -1, -1, 1, -1, 1, 1], triangles: [0, 1, 2, 0, 3, 4] };
  const lines = { vertices: [1, 2], labelOf: [0], labels: [[{ tag: 1, name: "west" }]] };
  const boundary = { west: 5, default: { flux: 0 } };
  const { solution } = await verify({ mesh: { ...mesh, lines }, scheme: "p1", boundary });
  expect([...solution[0].values]).toEqual([5, 5, 5, 5, 5]);
});

test("flux boundaries alone are refused", async () => {
  await expect(verify({ ...SQUARE, boundary: { default: { flux: 0 } } })).rejects.toMatchObject({
    code: "no-dirichlet-boundary",
  });
});

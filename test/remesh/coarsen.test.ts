import { generate, run } from "monomesh";
import { expect, test } from "vitest";
import { meshSparseInput, SPARSE_KINDS } from "../stress/sparse-input.ts";
import { checkResult } from "../stress/trial.ts";

const withWell = {
  domain: {
    rectangle: [0, 0, 1, 1],
    holes: [
      [
        [0.7, 0.3],
        [0.7002, 0.3],
        [0.7001, 0.3002],
      ],
    ],
  },
  boundary: "x",
  elements: 60,
};

test.each(Object.keys(SPARSE_KINDS))("a request for one element adds few vertices to random %s", async (kind) => {
  const { ending, given, added } = await meshSparseInput(kind, 2);
  expect(ending).toBe("zero");
  expect(added).toBeLessThanOrEqual(2.5 * given);
});

test.each(["wg", "p1"])("a mesh that is coarsened under a turning field stays sound under %s", async (scheme) => {
  const problem = { ...withWell, scheme, diffusion: { k1: 10, k2: 1, angle: "x + y" } };
  const result = await run(problem);
  expect(result.mesh.elements).toBeLessThan(0.7 * result.repair.before.elements);
  expect(result.mesh.elements).toBeGreaterThanOrEqual(problem.elements);
  expect(result.verdict).toBe("pass");
  if (scheme === "wg") expect(checkResult(problem, result)).toBe("zero");
});

test("a count that stays above the request is explained: by how much, why and where", async () => {
  const { mesh, notes } = await generate({ ...withWell, diffusion: 1 });
  const [, factor, x, y] = notes
    .join()
    .match(/the 60 asked for, ([\d.]+) times .* narrow places.*? near \((.+?), (.+?)\)/);
  expect(Math.abs(factor - mesh.elements / 60)).toBeLessThanOrEqual(0.05);
  expect(Math.hypot(x - 0.7, y - 0.3)).toBeLessThan(0.001);
});

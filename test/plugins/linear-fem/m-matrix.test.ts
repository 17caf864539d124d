import { analyze, repair, verify } from "monomesh";
import { expect, test } from "vitest";
import { CONDITIONS } from "../../../plugins/schemes/linear-fem/conditions.ts";
import { theoremOf } from "../../../src/result/theorem.ts";

/** A square round a vertex so near the bottom that the angle facing it is obtuse. */
const FAN = { coords: [0, 0, 1, 0, 1, 1, 0, 1, 0.5, 0.45], triangles: [0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4] };
const BY_ROWS = { scheme: "p1", condition: "m-matrix" };
const theorem = ({ analysis }) =>
  theoremOf(
    analysis,
    CONDITIONS.find(({ id }) => id === "m-matrix"),
  );

test("only declared Dirichlet data exempts, and the theorem says so", async () => {
  for (const boundary of [undefined, { default: { flux: 0 } }]) {
    const { analysis } = await analyze({ mesh: FAN, ...BY_ROWS, boundary });
    expect(analysis.conditions["m-matrix"]).toMatchObject({ violations: 1, exempted: 0 });
  }
  const declared = await verify({ mesh: FAN, ...BY_ROWS, boundary: "x" });
  expect(declared.verdict).toBe("pass");
  expect(declared.analysis.conditions).toMatchObject({ delaunay: { violations: 1 }, "m-matrix": { exempted: 1 } });
  expect(theorem(declared)).toMatch(/rests on an exemption: on 1 element,/);
  expect(theorem(await analyze({ mesh: FAN, ...BY_ROWS, boundary: "x" }, { tolerance: 0.5 }))).toMatch(/exemption/);
});

test("a pass that needs no exemption names none", async () => {
  const grid = { domain: { rectangle: [0, 0, 1, 1] }, mesh: { grid: "mesh45", cells: 2 }, boundary: "x" };
  expect(theorem(await analyze({ ...grid, ...BY_ROWS }))).toMatch(/off its diagonal\.$/);
});

test("repair leaves a mesh alone that passes by exemption", async () => {
  const result = await repair({ mesh: FAN, ...BY_ROWS, boundary: 0 });
  expect([...result.mesh.coords]).toEqual(FAN.coords);
  expect(result.repair).toMatchObject({ before: { violations: 0 }, rounds: [0] });
});

test.each([
  [0, false],
  [0, true],
  [{ left: 0, right: 1, default: { flux: 0 } }, false],
  [{ left: 0, right: 1, default: { flux: 0 } }, true],
])("repair counts as the analysis does, with the boundary %j and a lock of %s", async (boundary, lockBoundary) => {
  const problem = {
    domain: { rectangle: [0, 0, 1, 1] },
    mesh: { grid: "mesh135", cells: 6 },
    diffusion: { k1: 30, k2: 1, angle: 0.4 },
    boundary,
    ...BY_ROWS,
  };
  const { analysis, original, repair: record } = await repair(problem, { lockBoundary });
  expect(record.before.violations).toBe(original.analysis.violations);
  expect(record.before.violations).toBeGreaterThan(0);
  expect(record.rounds.at(-1)).toBe(analysis.violations);
  if (!lockBoundary) expect(analysis.violations).toBe(0);
});

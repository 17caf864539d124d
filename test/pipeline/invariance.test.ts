import { type Result, run, verify } from "monomesh";
import { beforeAll, describe, expect, test } from "vitest";
import { gridMesh } from "../../src/mesh/build/grids.ts";

const IDENTITY = { shift: [0, 0], turn: 0, scale: 1, strength: 1 };
const CHANGES = [
  ["translated to map coordinates", { shift: [512_345, 5_432_100], scale: 100 }],
  ["rotated", { turn: 0.7 }],
  ["shrunk", { scale: 1e-6 }],
  ["enlarged", { scale: 1e6 }],
  ["with a tiny tensor", { strength: 1e-20 }],
  ["with a huge tensor", { strength: 1e20 }],
  ["all at once", { shift: [3e-4, -2e-4], turn: -2, scale: 1e-5, strength: 1e-18 }],
];

/** A problem on the unit square, carried along by a similarity. */
function carried(change, angle) {
  const { shift, turn, scale, strength } = { ...IDENTITY, ...change };
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  const forth = (x, y) => [shift[0] + scale * (cos * x - sin * y), shift[1] + scale * (sin * x + cos * y)];
  const pulled = (formula) => (x, y) => {
    const [dx, dy] = [(x - shift[0]) / scale, (y - shift[1]) / scale];
    return formula(cos * dx + sin * dy, cos * dy - sin * dx);
  };
  const equation = {
    diffusion: { k1: 30 * strength, k2: strength, angle: pulled((x, y) => angle(x, y) + turn) },
    boundary: pulled((x, y) => Math.max(0, 1 - 4 * Math.hypot(x, y - 0.5))),
  };
  const grid = gridMesh("mesh45", 8, [0, 0, 1, 1]);
  const coords = grid.coords.map((_, at) => forth(grid.coords[at & ~1], grid.coords[at | 1])[at & 1]);
  const polygon = [forth(0, 0), forth(1, 0), forth(1, 1), forth(0, 1)];
  return { equation, mesh: { coords, triangles: grid.triangles }, domain: { polygon } };
}

describe.each([
  ["pass", (x) => 0.75 + 0.05 * x],
  ["fail", (x, y) => 0.7 - 1.6 * x * y],
])("a mesh whose verdict is %s", (verdict, angle) => {
  const judge = (change) => {
    const { equation, mesh } = carried(change, angle);
    return verify({ ...equation, mesh });
  };

  let expected: Result;
  beforeAll(async () => {
    expected = await judge({});
  });

  test.each(CHANGES)("keeps it, %s", async (_, change) => {
    const actual = await judge(change);
    expect([expected.verdict, actual.verdict]).toEqual([verdict, verdict]);
    for (const [id, { violations, worstMargin }] of Object.entries(expected.analysis.conditions)) {
      expect(actual.analysis.conditions[id].violations, id).toBe(violations);
      expect(actual.analysis.conditions[id].worstMargin / worstMargin, id).toBeCloseTo(1, 4);
    }
    expect(actual.verification.holds).toBe(expected.verification.holds);
    expect(actual.verification.edges.min).toBeCloseTo(expected.verification.edges.min, 7);
  });
});

test.each(CHANGES)("a generated mesh passes, %s", async (_, change) => {
  const { equation, domain } = carried(change, (x, y) => 0.7 - 0.8 * x * y);
  const result = await run({ ...equation, domain, elements: 300 });
  expect(result).toMatchObject({ verdict: "pass", verification: { holds: true } });
  expect(result.mesh.elements).toBeLessThan(1000);
});

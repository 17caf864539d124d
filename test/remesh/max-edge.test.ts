import { generate, repair } from "monomesh";
import { expect, test } from "vitest";
import { accountOf } from "../../src/result/account.ts";
import { expectValidMesh } from "../support/meshes.ts";
import { boxMesh } from "../support/volumes.ts";

const SQUARE = { rectangle: [0, 0, 1, 1] };
const GRID = { domain: SQUARE, mesh: { grid: "mesh45", cells: 8 } } as const;
const ACROSS = { ...GRID, diffusion: { k1: 100, k2: 1, angle: -0.6 } };

function longestOf({ coords, triangles, tetrahedra }) {
  const [cells, corners] = tetrahedra ? [tetrahedra, 4] : [triangles, 3];
  const point = (corner) => [...coords.subarray((corners - 1) * cells[corner], (corners - 1) * (cells[corner] + 1))];
  let longest = 0;
  for (let corner = 0; corner < cells.length; corner++) {
    for (let other = corner - (corner % corners); other < corner; other++) {
      const from = point(other);
      longest = Math.max(longest, Math.hypot(...point(corner).map((value, axis) => value - from[axis])));
    }
  }
  return longest;
}

test("repair reports how far the longest edge grew, and says so only if that matters", async () => {
  const result = await repair(ACROSS);
  const [before, length] = [Math.SQRT2 / 8, longestOf(result.mesh)];
  expect(result.longestEdge).toEqual({
    before: expect.closeTo(before, 12),
    length: expect.closeTo(length, 12),
    growth: expect.closeTo(length / before, 12),
  });
  expect(accountOf(result).outcome.repair).toContainEqual(expect.stringMatching(/grew from 0.18 to .*--max-edge/));
  expect(accountOf(await repair(GRID)).outcome.repair.join()).not.toContain("--max-edge");
});

test.each([
  ["a mesh that violates", repair, ACROSS, 0.3],
  ["a mesh that passes", repair, GRID, 0.15],
  ["a new mesh", generate, { domain: SQUARE, diffusion: { k1: 10, k2: 1, angle: "x" }, elements: 50 }, 0.25],
  ["a volume", repair, { mesh: boxMesh({ cells: 2 }), diffusion: { xx: 2, yy: 1, zz: 1 } }, 0.7],
])("%s passes with no edge over the limit", async (_, command, problem, maxEdge) => {
  const { mesh, verdict } = await command(problem, { maxEdge });
  expect(verdict).toBe("pass");
  expect(longestOf(mesh)).toBeLessThanOrEqual(maxEdge * (1 + 1e-9));
  expect(longestOf(mesh)).toBeGreaterThan(0.7 * maxEdge);
  if (mesh.dimension === 2) expectValidMesh(mesh);
});

test("a mesh within the limit comes back as it is", async () => {
  const { repair: record } = await repair(GRID, { maxEdge: Math.SQRT2 / 8 });
  expect(record).toMatchObject({ splits: 0, moves: 0, readapted: false });
});

test("an edge over the limit fails the verdict, whatever made the mesh", async () => {
  const plugins = [{ name: "idle", steps: [{ id: "repair", run: ({ mesh }) => ({ mesh }) }] }];
  for (const options of [{ plugins }, { timeLimit: 0 }]) {
    const result = await repair(GRID, { maxEdge: 0.1, ...options });
    expect(result).toMatchObject({ verdict: "fail", analysis: { violations: 0 } });
    expect(accountOf(result).headline).toContain("is over --max-edge 0.1");
  }
});

test.each([
  [{ maxEdge: 1e-5 }, /--max-edge 0.00001 needs .* more than the limit of 5,000,000/],
  [{ maxEdge: 0.05, maxElements: 500 }, /or raise --max-elements/],
  [{ maxEdge: 0.1, lockBoundary: true }, /--lock-boundary keeps an edge/],
  [{ maxEdge: 0 }, /a length above 0/],
])("%j is refused", async (options, message) => {
  await expect(repair(GRID, options)).rejects.toThrow(message);
  await expect(generate({ domain: SQUARE }, options)).rejects.toThrow(message);
  await expect(repair({ mesh: boxMesh({ cells: 2 }) }, options)).rejects.toThrow(message);
});

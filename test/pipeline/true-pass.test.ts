import Delaunator from "delaunator";
import { analyze, encodeMesh, generate, run, verify } from "monomesh";
import { describe, expect, test } from "vitest";
import { accountOf } from "../../src/result/account.ts";
import { seededRandom } from "../support/random.ts";

const SQUARE = { domain: { rectangle: [0, 0, 1, 1] }, mesh: { grid: "mesh45", cells: 2 } };

/** A grid of needles whose right angles are off by next to nothing, turned with its tensor. */
function needleGrid(random, { cells, width, ratio, jitter, angle }) {
  const coords = [];
  const triangles = [];
  for (let row = 0; row <= cells; row++) {
    for (let column = 0; column <= cells; column++) {
      const [x, y] = [width * (column + jitter * (random() - 0.5)), row + jitter * (random() - 0.5)];
      coords.push(x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle));
      const [corner, above] = [row * (cells + 1) + column, (row + 1) * (cells + 1) + column];
      if (row < cells && column < cells) triangles.push(corner, corner + 1, above + 1, corner, above + 1, above);
    }
  }
  return { mesh: { coords, triangles }, diffusion: { k1: ratio, k2: 1, angle } };
}

/** Four needles round one free vertex, or two on one free edge, with angles a little off the right one. */
function kite(random, scheme) {
  const width = 10 ** (-6 * random());
  const lean = ((random() - 0.7) * 10 ** (-7 - 8 * random())) / width;
  // The tensor makes the elements as much thinner again.
  const diffusion = { xx: 1, yy: width ** 2 };
  return scheme === "wg"
    ? { diffusion, mesh: { coords: [0, 0, width, 0, lean, 1, lean, -1], triangles: [0, 1, 2, 0, 3, 1] } }
    : {
        diffusion,
        mesh: {
          coords: [0, 0, width, 0, lean, 1, -width, 0, lean, -1],
          triangles: [0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 1],
        },
      };
}

describe.each(["wg", "p1"])("under %s", (scheme) => {
  test("no pass on a small, badly shaped mesh has a worst case", async () => {
    const tally = { pass: 0, breach: 0 };
    for (let seed = 0; seed < 240; seed++) {
      const random = seededRandom(seed);
      const power = (range) => 10 ** (range * random());
      const shapes = [
        () => kite(random, scheme),
        () => needleGrid(random, { cells: 2, width: power(-3), ratio: power(6), jitter: power(-22), angle: seed % 2 }),
        () => {
          const { coords, triangles } = new Delaunator(Float64Array.from({ length: 8 + 2 * (seed % 2) }, random));
          return { mesh: { coords, triangles }, diffusion: `exp(${9 * random() ** 3} * x)` };
        },
      ];
      const problem = { ...shapes[seed % 3](), scheme };
      const { verdict, analysis } = await analyze(problem);
      const { verification } = await verify(problem);
      if (verification.worstCase > 0) tally.breach++;
      if (verdict !== "pass") continue;
      tally.pass++;
      // Margins down to -1e-9 pass, and a few can add up. Only a fault in the very last digit may have more effect.
      const isLastDigit = Math.abs(analysis.conditions[analysis.condition].worstMargin) < 1e-14;
      expect(verification.worstCase, `seed ${seed}`).toBeLessThan(isLastDigit ? 1e-6 : 5e-9);
      expect(verification.worstCaseMethod).not.toBe("lower-bound");
    }
    expect(tally.pass).toBeGreaterThan(20);
    expect(tally.breach).toBeGreaterThan(5);
  });

  test("right angles survive rounding on a turned grid at a ratio of a million", async () => {
    const problem = needleGrid(() => 0, { cells: 30, width: 1, ratio: 1e6, jitter: 0, angle: 0.4 });
    expect((await analyze({ ...problem, scheme })).analysis.violations).toBe(0);
  });

  test("a needle that is obtuse by 5e-10 violates by its share of the next coupling", async () => {
    const mesh = { coords: [0, 0, 1e-4, 0, -5e-4, 1], triangles: [0, 1, 2] };
    const { conditions, condition } = (await analyze({ mesh, scheme, diffusion: { xx: 1, yy: 1e-12 } })).analysis;
    expect(conditions[condition].worstMargin).toBeCloseTo(-5 / 6, 6);
  });
});

test("a pass by the tolerance names no theorem", async () => {
  const condition = { id: "exact", guarantee: "The theorem." };
  const judge = { scheme: { name: "wg", conditions: [condition], defaultCondition: "exact" }, condition };
  const triangle = (height) => ({ coords: [0, 0, 2, 0, 1, height], triangles: [0, 1, 2] });
  const [obtuse, acute] = [
    await analyze(triangle(0.6), { tolerance: 0.6 }),
    await analyze(triangle(2), { tolerance: 0.6 }),
  ];
  expect(obtuse.verdict).toBe("pass");
  expect(accountOf(obtuse, judge).meaning).not.toContain("The theorem.");
  expect(accountOf(acute, judge).meaning).toContain("The theorem.");
  expect(acute.warnings).toEqual([]);
});

test("the worst case is that of u_0 where no unknown overshoots, and its data provokes it", async () => {
  const mesh = { coords: [0, 0, 1, 0, 0.5, 2, 0.5, -2], triangles: [0, 1, 2, 0, 3, 1] };
  const problem = { mesh, diffusion: { xx: "exp(6 * x)", yy: 1 }, condition: "nonobtuse" };
  const { verification, worstCaseData } = await verify(problem);
  let highest = 0;
  for (let bits = 0; bits < 16; bits++) {
    const boundaryValues = { coords: worstCaseData.coords, values: [0, 1, 2, 3].map((bit) => (bits >> bit) & 1) };
    highest = Math.max(highest, (await verify(problem, { boundaryValues })).verification.elements.max);
  }
  expect(highest).toBeGreaterThan(1.2);
  expect(verification.worstCase).toBeCloseTo(highest - 1, 12);
  const provoked = (await verify(problem, { boundaryValues: worstCaseData })).verification;
  expect(provoked.elements.max).toBeCloseTo(1 + verification.worstCase, 12);
  expect(provoked.edges.max).toBeCloseTo(1, 12);
});

test.each(["before", "after"])("a step %s repair that edits in place spoils no other mesh", async (side) => {
  const nudge = ({ mesh }) => {
    const centre = mesh.coords.findIndex((x, at) => at % 2 === 0 && x === 0.5 && mesh.coords[at + 1] === 0.5);
    mesh.coords.set([0.8, 0.6], centre);
    return { mesh };
  };
  const plugins = [{ name: "nudge", steps: [{ id: "nudge", [side]: "repair", run: nudge }] }];
  const result = await run(SQUARE, { plugins });
  expect(result.verdict).toBe(side === "before" ? "pass" : "fail");
  expect(result.analysis.violations).toBe((await analyze(result.mesh)).analysis.violations);
  expect(result.original.mesh.coords).not.toContain(0.8);
});

test.each([
  ["x - 0.002", false],
  ["max(0, x - 0.002)", false],
  ["hypot(x - 0.3, y - 0.3) - 0.001", false],
  ["if(hypot(x - 0.3, y - 0.7) < 0.003, -1, 1)", false],
  [{ k1: 2, k2: 1, angle: "sqrt(x - 0.002)" }, false],
  [{ xx: 1, xy: "1.002 * x", yy: 1 }, false],
  [(x) => x - 0.002, false],
  ["x", true],
  ["1 / x", true],
  ["hypot(x - 0.5, y - 0.5)", true],
])("all commands agree on the tensor %j", async (diffusion, isValid) => {
  for (const command of [analyze, verify, run, generate]) {
    const outcome = await command({ ...SQUARE, diffusion, scheme: "p1", elements: 8 }).catch((error) => error);
    expect(outcome.code).toBe(isValid ? undefined : "invalid-tensor");
  }
});

test("keys that nothing would read are refused", async () => {
  const mesh = { coords: [0, 0, 1, 0, 0, 1], triangles: [0, 1, 2] };
  await expect(analyze({ ...mesh, diffusion: 2 })).rejects.toThrow('"diffusion" is no part of a mesh');
  await expect(analyze({ mesh: { ...mesh, shceme: "p1" } })).rejects.toThrow('"shceme" is no part of a mesh');
  await expect(analyze(mesh, { overrides: { difusion: "2" } })).rejects.toThrow('unknown override "difusion"');
  expect(() => encodeMesh("a.msh", mesh, { fromat: "freefem" })).toThrow('unknown option "fromat"');
  expect((await analyze(new Delaunator(Float64Array.from(mesh.coords)))).verdict).toBe("pass");
});

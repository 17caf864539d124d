import { expect, test } from "vitest";
import { CONDITIONS } from "../../../plugins/schemes/weak-galerkin/conditions.ts";
import { partsOf } from "../../../src/contract/condition.ts";
import { seededRandom } from "../../support/random.ts";
import type { Point } from "../../support/weak-gradient.ts";
import { elementOf, marginsOf, randomSample, type Sample } from "./elements.ts";

const EQUILATERAL: Point[] = [
  [0, 0],
  [1, 0],
  [0.5, Math.sqrt(3) / 2],
];

/** The same problem after x -> shift + length R x and A -> factor R A R'. */
function transformed(sample: Sample, { shift = 0, length = 1, angle = 0, factor = 1 }): Sample {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return {
    corners: sample.corners.map(([x, y]) => [
      shift + length * (cos * x - sin * y),
      shift + length * (sin * x + cos * y),
    ]),
    lipschitz: (sample.lipschitz * factor) / length,
    tensorAt(x, y) {
      const [u, v] = [(x - shift) / length, (y - shift) / length];
      const [xx, xy, yy] = sample.tensorAt(cos * u + sin * v, cos * v - sin * u);
      return [
        factor * (cos * cos * xx - 2 * cos * sin * xy + sin * sin * yy),
        factor * (cos * sin * (xx - yy) + (cos * cos - sin * sin) * xy),
        factor * (sin * sin * xx + 2 * cos * sin * xy + cos * cos * yy),
      ];
    },
  };
}

test("general has the margins of the theorem on an equilateral triangle", () => {
  const margins = marginsOf(
    elementOf({ corners: EQUILATERAL, tensorAt: (x) => [2 + 0.2 * x, 0, 2 + 0.2 * x], lipschitz: 0.2 }),
  );
  expect(margins["general-1"]).toBeCloseTo(0.5 - 0.1 ** 2, 12);
  expect(margins["general-2"]).toBeCloseTo(1 - (3 * 0.2) / (2 * 2 * (Math.sqrt(3) / 4)), 12);
});

test("scaling an element by allowedScale brings general-2 to zero", () => {
  const sample: Sample = { corners: EQUILATERAL, tensorAt: (x) => [1 + 5 * x, 0, 1], lipschitz: 5 };
  const condition = CONDITIONS.flatMap(partsOf).find(({ id }) => id === "general-2");
  const scale = condition?.allowedScale?.(elementOf(sample)) ?? Number.NaN;
  const scaled = elementOf({ ...sample, corners: EQUILATERAL.map(([x, y]) => [scale * x, scale * y]) });
  expect(marginsOf(scaled)["general-2"]).toBeCloseTo(0, 12);
});

test("general implies exact on random elements, and is stricter", () => {
  const random = seededRandom(2);
  const all = Array.from({ length: 5000 }, () => marginsOf(elementOf(randomSample(random))));
  expect(all.filter((margins) => margins["general-1"] >= 0 && !(margins["exact-1"] >= 0))).toEqual([]);
  expect(all.filter((margins) => margins["general-2"] >= 0 && !(margins["exact-2"] >= 0))).toEqual([]);
  expect(all.filter(({ general }) => general >= 0).length).toBeGreaterThan(1000);
  expect(all.filter(({ general }) => general >= 0 && general < 0.05).length).toBeGreaterThan(30);
  expect(all.filter(({ general, exact }) => general < 0 && exact >= 0).length).toBeGreaterThan(500);
  expect(all.filter(({ exact }) => exact < 0).length).toBeGreaterThan(30);
});

test("under a constant tensor, exact and general equal nonobtuse, and full-system fails", () => {
  const random = seededRandom(3);
  for (let trial = 0; trial < 200; trial++) {
    const { corners, tensorAt } = randomSample(random);
    const margins = marginsOf(elementOf({ corners, tensorAt: () => tensorAt(0, 0), lipschitz: 0 }));
    expect([margins.exact, margins.general]).toEqual([margins.nonobtuse, margins.nonobtuse]);
    expect(margins["full-system"]).toBeLessThan(0);
  }
});

test("a triangle without area passes neither pair", () => {
  const corners: Point[] = [
    [0, 0],
    [1, 1],
    [1, 1],
  ];
  const { exact, general } = marginsOf(elementOf({ corners, tensorAt: () => [1, 0, 1], lipschitz: 0 }));
  expect([exact >= 0, general >= 0]).toEqual([false, false]);
});

test.each([
  { shift: 5e6, length: 100 },
  { angle: 1 },
  { length: 1e-6 },
  { length: 1e9 },
  { factor: 1e-20 },
  { factor: 1e100 },
  { shift: 1e-3, length: 1e-6, angle: 4, factor: 1e-100 },
])("margins are unchanged by %o", (change) => {
  const random = seededRandom(4);
  for (let trial = 0; trial < 50; trial++) {
    const sample = randomSample(random);
    const after = marginsOf(elementOf(transformed(sample, change)));
    for (const [id, margin] of Object.entries(marginsOf(elementOf(sample)))) {
      expect(Math.abs(after[id] - margin), id).toBeLessThan(1e-8 * Math.max(1, Math.abs(margin)));
    }
  }
});

import { analyze } from "monomesh";
import { describe, expect, test } from "vitest";
import { gridMesh } from "../../src/mesh/build/grids.ts";
import { unitModel } from "../support/problems.ts";
import { seededRandom } from "../support/random.ts";
import { denseVariation, fixture, tensorOf, variationOf } from "../support/variation.ts";

const tensorFrom = (diffusion, names = {}) => unitModel({ diffusion, let: names }).diffusion[0];

/** Every operation, each defined for all finite A and B. */
const SHAPES = [
  ...["A + B", "A - B", "A * B", "-A", "A^2", "A^3", "A^5", "A / (1.2 + sin(B))", "(0.5 + A^2)^-1.5", "(2 + cos(A))^B"],
  ...["sin(3 * A)", "cos(4 * A)", "tan(1.3 * sin(A))", "asin(0.9 * sin(A))", "acos(0.9 * cos(A))", "atan(3 * A)"],
  ...["sinh(A)", "cosh(A)", "tanh(3 * A)", "exp(-3 * A^2)", "log(0.1 + A^2)", "log10(1.1 + sin(A))", "sqrt(0.1 + A^2)"],
  ...["abs(A)", "min(A, B)", "max(A, B, 0)", "hypot(A, B)", "sqrt(A^2 + B^2)", "abs(A)^1.5", "atan2(A, B)"],
  ...["sin(3 * atan2(A, B) - A)", "cos(1 - atan2(A, B))", "sign(A)", "floor(2 * A)", "if(A < B, A, 2 * B)"],
  ...["if(A >= 0 and not B > 0.2, A, 1)", "(A <= 0.1 or B == 0) * B"],
];

function randomFormula(random, depth) {
  if (depth === 0) {
    const affine = `(${(2 * random() - 1).toFixed(2)} * u + ${(2 * random() - 1).toFixed(2)} * v + 0.1)`;
    return ["u", "v", affine][Math.floor(3 * random())];
  }
  const [first, second] = [randomFormula(random, depth - 1), randomFormula(random, Math.floor(depth * random()))];
  return `(${SHAPES[Math.floor(SHAPES.length * random())].replace(/[AB]/g, (name) => (name === "A" ? first : second))})`;
}

function randomDiffusion(random, form) {
  const any = () => randomFormula(random, 1 + Math.floor(2 * random()));
  const positive = () => `strength * (1.1 + sin(${any()}))`;
  if (form === 0) return positive();
  if (form === 1) return { xx: positive(), xy: `strength * 0.09 * cos(${any()})`, yy: positive() };
  if (form === 2) return { k1: `20 * ${positive()}`, k2: positive(), angle: any() };
  return { vx: any(), vy: any(), longitudinal: positive(), transverse: "strength / 9", molecular: "strength / 5" };
}

test.each([
  [1, 0, 1],
  [1e-6, 3e-4, 1e-20],
  [100, 5_432_100, 1e20],
  [1e6, -1e6, 1e-150],
])("no dense sample leaves the bounds at size %d, offset %d and strength %d", (scale, offset, strength) => {
  const random = seededRandom(Math.round(Math.log(scale)));
  const names = { strength, u: `(x - ${offset}) / ${scale}`, v: `(y - ${offset}) / ${scale}` };
  const excesses = [];
  for (let trial = 0; trial < 60; trial++) {
    const diffusion = randomDiffusion(random, trial % 4);
    const tensor = tensorFrom(diffusion, names);
    for (const size of [1, 0.3, 0.1, 0.03, 0.01, 0.003]) {
      const [u, v, turn, width] = [random() - 0.5, random() - 0.5, 7 * random(), 30 ** -random()];
      const [cos, sin] = [size * Math.cos(turn), size * Math.sin(turn)];
      const corners = [-0.5, 0, 0.5, 0, random() - 0.5, width].map((_, at, local) => {
        const [along, across] = [local[at & ~1], local[at | 1]];
        return offset + scale * (at % 2 === 0 ? u + cos * along - sin * across : v + sin * along + cos * across);
      });
      const [bounds, dense] = [variationOf(tensor, corners), denseVariation(tensor, corners)];
      const place = JSON.stringify({ diffusion, corners });
      expect(bounds.lipschitz, place).toBeGreaterThanOrEqual(dense.lipschitz);
      expect(bounds.smallestEigenvalue, place).toBeLessThanOrEqual(dense.smallestEigenvalue);
      if (size < 0.1 && dense.lipschitz > 0) excesses.push(bounds.lipschitz / dense.lipschitz);
    }
  }
  expect(excesses.filter((excess) => excess < 1.5).length / excesses.length).toBeGreaterThan(0.8);
});

test("the reference elements lie on the stated sides", () => {
  for (const element of JSON.parse(fixture("reference/elements.json"))) {
    const { lipschitz, smallestEigenvalue } = variationOf(tensorOf("example-5.2"), element.vertices.flat());
    expect(lipschitz).toBeGreaterThanOrEqual(element.lipschitzAtLeast);
    expect(lipschitz).toBeLessThan(2.5 * element.lipschitzAtLeast);
    expect(smallestEigenvalue).toBeLessThanOrEqual(element.smallestEigenvalueAtMost);
    expect(smallestEigenvalue).toBeGreaterThan(0.999);
  }
});

test.each([1e-200, 1, 1e200])("a linear field at scale %d has sharp bounds", (scale) => {
  const bounds = variationOf(tensorFrom(`${scale} * (1 + 3 * x + 4 * y)`), [0, 0, 1, 0, 0.5, 0.001]);
  expect(bounds.lipschitz / scale).toBeCloseTo(5, 6);
  expect(bounds.smallestEigenvalue / scale).toBeCloseTo(1, 6);
});

test.each(["1 + exp(-1000 * x)", "2 + tanh(2000 * x)"])("the far tail of %s is flat", (formula) => {
  const tensor = tensorFrom(formula);
  for (let x = 0.6; x < 0.8; x += 0.005) {
    expect(variationOf(tensor, [x, 0, x + 0.001, 0, x, 0.001]).lipschitz).toBeLessThan(1e-9);
  }
});

test("bounds do not depend on earlier calls", () => {
  const triangles = [0.2, 0.01, 0.05, 0.002].map((size) => [0.3, 0.6, 0.3 + size, 0.6, 0.3, 0.6 + size]);
  const tensor = tensorOf("general");
  const alone = triangles.map((corners) => variationOf(tensorOf("general"), corners));
  expect(triangles.map((corners) => variationOf(tensor, corners))).toEqual(alone);
});

describe("on a triangle around the origin", () => {
  const AROUND = [-0.2, -0.1, 0.2, -0.1, 0, 0.2];

  test.each([
    ...["if(x < 0, 1, 2)", "2 + sign(y)", "2 + floor(x)", "1 + (x > y)", "1 + (abs(x - 0.0123) < 1e-7)"],
    ...["1 + 1e-12 * (y > 0.05)", "4 + atan2(y, x - 1)", "2 + atan(1 / x)", "1 + sqrt(abs(x))", "2 + sin(tan(9 * x))"],
    { k1: 9, k2: 1, angle: "atan2(y, x)" },
    { k1: 9, k2: 1, angle: "atan2(y, x - 1) / 3" },
  ])("%j has no bound", (diffusion) => {
    expect(variationOf(tensorFrom(diffusion), AROUND).lipschitz).toBe(Infinity);
  });

  test.each([
    ...["1 + abs(x)", "1 + max(x, y)", "1 + sqrt(x^2 + y^2)", "1 + exp(-1e6 * hypot(x - 0.0123, y)^2)"],
    { k1: 9, k2: 1, angle: "atan2(y, x - 1) + pi / 2" },
    { k1: 9, k2: 1, angle: "x - atan2(y, x - 1) / 2" },
    { vx: "x", vy: "-y", longitudinal: 3, transverse: 1, molecular: 1 },
  ])("%j has one", (diffusion) => {
    const tensor = tensorFrom(diffusion);
    const { lipschitz } = variationOf(tensor, AROUND);
    expect(lipschitz).toBeGreaterThanOrEqual(denseVariation(tensor, AROUND).lipschitz);
    expect(lipschitz).toBeLessThan(Infinity);
  });
});

test.each([
  ["if(x < 0.3, 1, 100)", [0.1 + 0.2, 0, 0.3, 1, 0, 0], [0.3, 0, 1, 0, 0.3, 1]],
  ["if(y <= x, 1, 100)", [0, 0, 1, 0, 1, 1], [0, 0, 1, 1, 0, 1]],
  ["1 + 99 * floor((floor(4 * x) + 1) / 2)", [0, 0, 0.25, 0, 0.25, 1], [0.25, 0, 0.5, 0, 0.25, 1]],
])("the jump of %s along an edge spoils neither side", (formula, low, high) => {
  const tensor = tensorFrom(formula);
  expect(variationOf(tensor, low)).toEqual({ lipschitz: 0, smallestEigenvalue: expect.closeTo(1, 6) });
  expect(variationOf(tensor, high)).toEqual({ lipschitz: 0, smallestEigenvalue: expect.closeTo(100, 6) });
});

test("exactly the elements that a jump crosses violate general", async () => {
  const { coords, triangles } = gridMesh("mesh45", 4, [0, 0, 1, 1]);
  const judge = (diffusion) => analyze({ mesh: { coords, triangles }, diffusion, condition: "general" });
  expect(await judge("if(x < 0.5, 1, 2)")).toMatchObject({ verdict: "pass", analysis: { lipschitz: "bound" } });
  expect(await judge("if(x < 0.4, 1, 2)")).toMatchObject({
    verdict: "fail",
    analysis: { violations: 8, conditions: { general: { worstMargin: -Infinity } } },
  });
});

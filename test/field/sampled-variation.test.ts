import { expect, test } from "vitest";
import { VaryingTensor } from "../../src/field/region-tensors.ts";
import { gradientNorm } from "../../src/field/variation/gradient-norm.ts";
import { unitModel } from "../support/problems.ts";
import { seededRandom } from "../support/random.ts";
import { denseVariation, tensorOf, variationOf } from "../support/variation.ts";

/** The same values with the formulas hidden, as a JavaScript function gives them. */
const opaque = (tensor) => new VaryingTensor({ evaluate: tensor.sample.bind(tensor) }, expect.unreachable);

function normByDirections(gradient, directions) {
  let most = 0;
  for (let step = 0; step < directions; step++) {
    const angle = (Math.PI * step) / directions;
    const [xx, xy, yy] = [0, 1, 2].map((at) => gradient[at] * Math.cos(angle) + gradient[3 + at] * Math.sin(angle));
    most = Math.max(most, Math.abs(xx + yy) / 2 + Math.hypot((xx - yy) / 2, xy));
  }
  return most;
}

test("the gradient's norm is a tight upper bound over all directions", () => {
  const random = seededRandom(3);
  for (let trial = 0; trial < 1000; trial++) {
    const draw = trial % 2 === 0 ? () => (random() - 0.5) ** 3 : () => Math.floor(3 * random()) - 1;
    const gradient = Float64Array.from({ length: 6 }, draw);
    const searched = normByDirections(gradient, 200);
    expect(gradientNorm(gradient)).toBeGreaterThanOrEqual(searched * (1 - 1e-9));
    expect(gradientNorm(gradient)).toBeLessThanOrEqual(searched * 1.005);
  }
});

test.each([
  ["general", tensorOf("general"), 0.02],
  ["ring", tensorOf("ring"), 0.02],
  ["hole-turning", tensorOf("hole-turning"), 0.1],
  ["waves", unitModel({ diffusion: "2 + sin(9 * x) * cos(7 * y)" }).diffusion[0], 0.1],
])("estimates for %s are near a dense sample, on its safe side", (_name, tensor, size) => {
  const random = seededRandom(4);
  const ratios = [];
  for (let trial = 0; trial < 60; trial++) {
    const origin = [random(), random()];
    const corners = Array.from({ length: 6 }, (_, at) => origin[at % 2] + size * random());
    const estimate = variationOf(opaque(tensor), corners);
    const dense = denseVariation(tensor, corners, 12);
    // Far from the ring, the dense sample's differences are mostly rounding.
    if (dense.lipschitz > 1e-5) ratios.push(estimate.lipschitz / dense.lipschitz);
    expect(estimate.smallestEigenvalue / dense.smallestEigenvalue).toBeLessThan(1 + 1e-6);
    expect(estimate.smallestEigenvalue / dense.smallestEigenvalue).toBeGreaterThan(0.97);
  }
  ratios.sort((a, b) => a - b);
  expect(ratios[0]).toBeGreaterThan(1);
  expect(ratios[Math.floor(0.9 * ratios.length)]).toBeLessThan(1.06);
});

test.each([1e-200, 1e-20, 1, 1e150, 1e200])("a linear field at scale %d", (scale) => {
  const tensor = unitModel({ diffusion: (x, y) => scale * (1 + 3 * x + 4 * y) }).diffusion[0];
  const { lipschitz, smallestEigenvalue } = variationOf(tensor, [0, 0, 1, 0, 0.5, 0.001]);
  expect(lipschitz / scale).toBeCloseTo(5, 6);
  expect(smallestEigenvalue / scale).toBeLessThanOrEqual(1);
  expect(smallestEigenvalue / scale).toBeGreaterThan(0.99);
});

test("a jump counts inside an element, but not along its edge", () => {
  const tensor = unitModel({ diffusion: (x) => (x < 0.5 ? 1 : 100) }).diffusion[0];
  expect(variationOf(tensor, [0, 0, 0.5, 0, 0.5, 1])).toEqual({ lipschitz: 0, smallestEigenvalue: 1 });
  const across = variationOf(tensor, [0, 0, 1, 0, 0.5, 1]);
  expect(across.lipschitz).toBeGreaterThan(99);
  expect(across.smallestEigenvalue).toBeGreaterThan(0);
});

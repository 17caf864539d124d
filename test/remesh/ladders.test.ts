import { run } from "monomesh";
import { expect, test } from "vitest";
import { checkResult, repairIsotropicMesh } from "../stress/trial.ts";

const ELEMENTS = 200;

/** A section of 100 by 40, turned by `angle`, with a layer between each horizon and the next. */
function section(horizons, { angle = 0, pieces = 1, dip = 0 as number | string } = {}) {
  const place = (x, y) => [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)];
  const xs = Array.from({ length: pieces + 1 }, (_, at) => (100 * at) / pieces);
  const layers = horizons.slice(1).map((top, index) => {
    const bottom = horizons[index];
    const above = xs.filter((x) => top(x) > bottom(x)).reverse();
    return [`layer-${index}`, [...xs.map((x) => place(x, bottom(x))), ...above.map((x) => place(x, top(x)))]];
  });
  const tensors = layers.map(([name], index) => [name, { k1: 0.01 * (index + 1), k2: 0.001, angle: dip || angle }]);
  return {
    domain: {
      polygon: [place(0, 0), place(100, 0), place(100, 40), place(0, 40)],
      regions: Object.fromEntries(layers),
    },
    diffusion: { regions: { ...Object.fromEntries(tensors), default: { k1: 10, k2: 1, angle } } },
    boundary: "if(x > 30, 1, 0)",
    elements: ELEMENTS,
  };
}

const level = (height) => () => height;
const crest = (x) => 20 - Math.abs(x - 50) / 50;
const crossing = {
  domain: {
    rectangle: [0, 0, 10, 10],
    lines: [
      [
        [1, 3],
        [9, 6],
      ],
      [
        [2, 3.37],
        [8, 5.63],
      ],
    ],
  },
  diffusion: 1,
  boundary: "if(x > 3, 1, 0)",
  elements: ELEMENTS,
};

// Elements as small as the layers are thick would number over 10,000.
test.each([
  ["a turned layer", section([level(20), level(20.002)], { angle: 0.5 }), 1.5],
  ["a tapering layer", section([level(20), (x) => 20.002 + x / 5000]), 1.5],
  ["a layer that pinches out", section([level(20), (x) => 20 + x / 5000]), 1.5],
  ["a stack", section([20, 20.002, 20.01, 23, 23.005].map(level)), 2.5],
  ["a folded layer", section([crest, (x) => crest(x) + 0.005], { pieces: 2 }), 5],
  ["a layer whose tensor turns", section([level(20), level(20.01)], { dip: "0.1 * sin(x / 30)" }), 5],
  ["a shallow crossing", crossing, 2],
])("%s passes with few elements", async (_, problem, factor) => {
  const result = await run(problem);
  expect(checkResult(problem, result)).toBe("zero");
  expect(result.mesh.elements).toBeLessThan(factor * ELEMENTS);
});

test("linear elements get ladders too", async () => {
  const { verdict, mesh } = await run({ ...section([level(20), level(20.002)], { angle: 0.5 }), scheme: "p1" });
  expect(verdict).toBe("pass");
  expect(mesh.elements).toBeLessThan(1.5 * ELEMENTS);
});

test("repair makes a ladder anew for another tensor", async () => {
  const problem = section([level(20), level(20.005)], { dip: 0.1 });
  const result = await repairIsotropicMesh(problem);
  expect(checkResult(problem, result)).toBe("zero");
  expect(result.mesh.elements).toBeLessThan(8 * ELEMENTS);
});

import { describe, expect, test } from "vitest";
import { assessMesh } from "../../src/analysis/assess.ts";
import { ConstantTensor } from "../../src/field/region-tensors.ts";
import { smallestMetricCosine } from "../../src/math/geometry/tensor.ts";
import { buildMesh } from "../../src/mesh/build/build.ts";
import { gridMesh } from "../../src/mesh/build/grids.ts";
import { seededRandom } from "../support/random.ts";

const isotropic = new ConstantTensor(1, 0, 1);
const acute = { id: "acute", description: "acute", margin: ({ edges, mean }) => smallestMetricCosine(edges, mean) };
const criteria = (condition, ...others) => ({ condition, conditions: [condition, ...others], tolerance: 1e-9 });
const square = (cells) => gridMesh("mesh45", cells, [0, 0, 1, 1]);

describe("a kite of one obtuse and one acute triangle", () => {
  // The obtuse one has area 2 and a cosine of -3/5; the acute one has area 6 and a least cosine of 5/13.
  const mesh = buildMesh({
    coords: [0, 0, 4, 0, 2, 1, 2, -3],
    triangles: [0, 1, 2, 0, 3, 1],
    regions: { labels: [[{ tag: 1, name: "cap" }], [{ tag: 2 }], [{ tag: 3, name: "unused" }]], labelOf: [0, 1] },
    elementIds: [70, 9],
  });
  const varying = { kind: "varying", certainty: "estimate" };
  const { analysis, margins } = assessMesh(mesh, { diffusion: [isotropic, isotropic, varying] }, criteria(acute));

  test("margins and shares", () => {
    expect([...margins.acute]).toEqual([expect.closeTo(-0.6, 14), expect.closeTo(5 / 13, 14)]);
    expect(analysis.violations).toBe(1);
    expect(analysis.conditions.acute).toEqual({
      violations: 1,
      elementShare: 0.5,
      areaShare: 0.25,
      worstMargin: expect.closeTo(-0.6, 14),
    });
  });

  test("only regions with elements count", () => {
    expect(analysis.regions).toMatchObject([
      { name: "cap", elements: 1, area: 2, conditions: { acute: { violations: 1, areaShare: 1 } } },
      { name: "2", elements: 1, area: 6, conditions: { acute: { violations: 0, areaShare: 0 } } },
    ]);
    expect(analysis).toMatchObject({ piecewiseConstant: true, lipschitz: "exact" });
  });

  test("the worst element has the user's id and its centroid", () => {
    expect(analysis.worstElements[0]).toMatchObject({ id: 70, at: [2, 1 / 3], region: "cap" });
  });
});

test("angles are measured in the metric, and a right angle is not among the obtuse", () => {
  const { angles } = assessMesh(square(7), { diffusion: [isotropic] }, criteria(acute)).analysis;
  expect(Object.entries(angles.counts).filter(([, count]) => count > 0)).toEqual([
    ["8", 196],
    ["17", 98],
  ]);
  const stretched = assessMesh(square(7), { diffusion: [new ConstantTensor(3, 0, 1)] }, criteria(acute)).analysis
    .angles;
  expect(stretched.min).toBeCloseTo(30, 10);
  expect(stretched.max).toBeCloseTo(90, 10);
});

test("a part is tested once, however many conditions share it", () => {
  let calls = 0;
  const counting = { id: "counting", description: "counts", margin: () => ++calls - 4 };
  const both = { id: "both", description: "both", allOf: [counting, { ...acute, margin: () => 1 }] };
  const { margins } = assessMesh(square(2), { diffusion: [isotropic] }, criteria(both, counting));
  expect(calls).toBe(8);
  expect([...margins.both]).toEqual([-3, -2, -1, 0, 1, 1, 1, 1]);
});

test.each([Number.NaN, undefined, false, null, "1"])("a margin of %j is an error", (broken) => {
  let calls = 0;
  const flaky = { id: "flaky", description: "flaky", margin: () => (++calls === 3 ? broken : 1) };
  const both = { id: "both", description: "both", allOf: [acute, flaky] };
  expect(() => assessMesh(square(2), { diffusion: [isotropic] }, criteria(both))).toThrow(
    /"flaky" gave .* at \(0.5, 0\)/,
  );
});

test("a triangle without area violates even a condition that always holds", () => {
  const mesh = buildMesh({ coords: [0, 0, 2, 0, 1, 0, 1, 1], triangles: [0, 1, 2, 0, 2, 3, 2, 1, 3] });
  const always = { id: "always", description: "always", margin: () => 1 };
  expect(assessMesh(mesh, { diffusion: [isotropic] }, criteria(always)).analysis.violations).toBe(1);
});

test("the worst elements are the head of a full sort", () => {
  const noisy = { id: "noisy", description: "noisy", margin: seededRandom(5) };
  const { analysis, margins } = assessMesh(square(12), { diffusion: [isotropic] }, criteria(noisy));
  expect(analysis.worstElements.map(({ margin }) => margin)).toEqual([...margins.noisy.toSorted().slice(0, 20)]);
});

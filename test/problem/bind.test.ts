import { describe, expect, test } from "vitest";
import { labelName } from "../../src/mesh/mesh.ts";
import { bindModel, resolutionOf } from "../../src/problem/binding/bind.ts";
import { checkProblem, parseProblem } from "../../src/problem/file/load.ts";
import { errorOf, UNIT_GRID, unitModel } from "../support/problems.ts";

function sample(tensor, x, y) {
  const out = new Float64Array(3);
  tensor.sample(Float64Array.of(x, y), 1, out);
  return [...out];
}

const closeTo = (values) => values.map((value) => expect.closeTo(value, 11));

describe("diffusion", () => {
  test.each([
    [undefined, "constant", [1, 0, 1]],
    ["2 * 3", "constant", [6, 0, 6]],
    ["x + y", "varying", [7, 0, 7]],
    [{ xx: 2, yy: 3 }, "constant", [2, 0, 3]],
    [{ xx: "x", xy: -1, yy: (_x, y) => y }, "varying", [3, -1, 4]],
    [{ k1: 1000, k2: 1, angle: "45 * deg" }, "constant", [500.5, 499.5, 500.5]],
    [{ k1: 2, k2: 2, angle: "x" }, "constant", [2, 0, 2]],
    [{ k1: 26, k2: 1, angle: "atan2(y, x)" }, "varying", [10, 12, 17]],
    [{ vx: "x", vy: "-y", longitudinal: 6, transverse: 1, molecular: 2 }, "varying", [16, -12, 23]],
    [{ vx: "x - 3", vy: "y - 4", longitudinal: 6, transverse: 1, molecular: 2 }, "varying", [2, 0, 2]],
    [{ vx: 0, vy: 2, longitudinal: 6, transverse: 1 }, "constant", [2, 0, 12]],
    [(x) => x, "varying", [3, 0, 3]],
    [(x, y) => [x, 1, y], "varying", [3, 1, 4]],
    [(x, y) => ({ xx: x, xy: 1, yy: y }), "varying", [3, 1, 4]],
  ])("%o at (3, 4)", (diffusion, kind, expected) => {
    const [tensor] = unitModel({ diffusion }).diffusion;
    expect(sample(tensor, 3, 4)).toEqual(closeTo(expected));
    const isOpaque = typeof (diffusion?.yy ?? diffusion) === "function";
    const certainty = isOpaque ? "estimate" : "bound";
    expect([tensor.kind, tensor.certainty]).toEqual([kind, kind === "constant" ? "exact" : certainty]);
  });

  test.each([1e-200, 1e-20, 1, 1e150, 1e200])("definiteness is judged alike at scale %d", (scale) => {
    const variation = {};
    const [tensor] = unitModel({ diffusion: { k1: 1e6 * scale, k2: scale, angle: 0.3 } }).diffusion;
    tensor.variation(new Float64Array(6), variation);
    expect([variation.lipschitz, variation.smallestEigenvalue / scale]).toEqual([0, expect.closeTo(1, 8)]);
    expect(errorOf(() => unitModel({ diffusion: { xx: scale, xy: 1.01 * scale, yy: scale } })).code).toBe(
      "invalid-tensor",
    );
    for (let angle = 0; angle < 3; angle += 0.03) {
      expect(errorOf(() => unitModel({ diffusion: { k1: scale, k2: 0, angle } })).reason).toContain("diffusion.k2");
    }
  });

  test("a bad value is reported with its point and key", () => {
    const text = "mesh: a.msh\ndiffusion:\n  k1: 1\n  k2: 0.5 - x\n  angle: sqrt(y)\n";
    const [tensor] = bindModel(parseProblem(text, "p.yaml"), UNIT_GRID).diffusion;
    expect(errorOf(() => sample(tensor, 0.75, 0.25)).message).toBe(
      "p.yaml, line 4, column 3: diffusion.k2: the tensor is not positive definite at (0.75, 0.25): k1 = 1, k2 = -0.25, angle = 0.5.",
    );
    expect(errorOf(() => sample(tensor, 0, -1)).message).toMatch(/line 5, .*not finite at \(0, -1\)/);
  });

  test.each([
    [{ vx: "x", vy: 0, longitudinal: 1, transverse: 1 }, "molecular must be positive"],
    ["1 / x", "not finite"],
    [() => undefined, "not finite"],
    [() => [1, 0, 0, 1], "not finite"],
  ])("%o is refused at the origin", (diffusion, words) => {
    expect(errorOf(() => sample(unitModel({ diffusion }).diffusion[0], 0, 0)).reason).toContain(words);
  });
});

describe("names", () => {
  const labels = [[{ tag: 7, name: "Sand" }], [{ tag: 8 }], [{ tag: 9, name: "__proto__" }], []];
  const crack = { vertices: Int32Array.of(0, 4), labelOf: Int32Array.of(0), labels: [[{ tag: 1, name: "crack" }]] };
  const mesh = { ...UNIT_GRID, lines: crack, regions: { labels, labelOf: Int32Array.of(0, 0, 1, 1, 2, 2, 2, 2) } };
  const bind = (text) => bindModel(parseProblem(`mesh: a.msh\n${text}`, "p.yaml"), mesh);

  test("regions go by name, tag and default", () => {
    const model = bind("diffusion: {regions: {sand: 2, 8: 3, __proto__: 4, Default: 5}}\nsource: {regions: {7: x}}");
    expect(model.diffusion.map((tensor) => sample(tensor, 0, 0)[0])).toEqual([2, 3, 4, 5]);
    expect([model.source(6, 0, 0), model.source(6, 0, 1)]).toEqual([6, 0]);
    expect(bind("diffusion: {regions: {7: 1, 8: 1, 9: 1}}").diffusion).toHaveLength(4);
  });

  test.each([
    ["diffusion: {regions: {snad: 1}}", /column 23: .*Did you mean "Sand"\? It has: Sand \(7\), 8, __proto__ \(9\)/],
    ["diffusion: {regions: {Sand: 1, 9: 1}}", /region "8" has no tensor/],
    ["diffusion: {regions: {Sand: 1, 7: 2}}", /names the same region/],
    ["source: {regions: {constructor: 1}}", /no region "constructor"/],
    ["boundary: {left: 1}", /no boundary "left". It has: crack \(1\)/],
    ["boundary: {crack: {rate: 1}}", /"crack" is no point, so it takes no rate/],
  ])("%s is refused", (text, message) => {
    expect(errorOf(() => bind(text)).message).toMatch(message);
  });

  test("a side wins over outer, in either order", () => {
    const entries = [
      ["outer", { flux: 2 }],
      ["left", "y"],
    ];
    for (const order of [entries, entries.toReversed()]) {
      const model = unitModel({ boundary: Object.fromEntries(order) });
      UNIT_GRID.lines.labels.forEach((label, at) => {
        const { kind, value } = model.boundary[at];
        expect([kind, value(0, 5, 0)]).toEqual(labelName(label).includes("left") ? ["dirichlet", 5] : ["flux", 2]);
      });
      expect([model.defaultBoundary.kind, model.defaultBoundary.value(1, 1, 0)]).toEqual(["dirichlet", 0]);
    }
  });
});

test("scalar data must be finite, and a size positive", () => {
  const model = unitModel({ source: "1 / x", boundary: { top: { flux: "log(x)" }, default: () => Number.NaN } });
  expect(errorOf(() => model.source(0, 2, 0)).reason).toContain("source: the value is Infinity at (0, 2)");
  expect(errorOf(() => model.boundary[2].value(0, 1, 0)).reason).toContain("boundary.top.flux");
  expect(errorOf(() => model.defaultBoundary.value(1, 1, 0)).reason).toContain("NaN at (1, 1)");
  const { size } = resolutionOf(checkProblem({ mesh: "a.msh", size: "x" }));
  expect(size(2, 0, 0)).toBe(2);
  expect(errorOf(() => size(0, 0, 0)).reason).toContain("positive");
  expect(resolutionOf(checkProblem({ mesh: "a.msh" }))).toEqual({ elements: 2000 });
});

describe("overrides", () => {
  test.each([
    ["max(x, y)", [4, 0, 4]],
    ["1 + (x == 3)", [2, 0, 2]],
    ["max(1, 5), min(x, 1), 2", [5, 1, 2]],
    ["K1=26, k2 = 1,angle=atan2(y,x)", [10, 12, 17]],
  ])("--diffusion %s", (diffusion, expected) => {
    expect(sample(unitModel({ diffusion: 9 }, { diffusion }).diffusion[0], 3, 4)).toEqual(closeTo(expected));
  });

  test("--set replaces a name in its place, or adds one", () => {
    const model = unitModel({ let: { a: 2, b: 0, c: "b + d" }, source: "c" }, { set: ["b=1", "b=10 * a", "d=x"] });
    expect(model.source(3, 0, 0)).toBe(23);
  });

  test("--elements replaces size, and the input is left alone", () => {
    const problem = Object.freeze({ mesh: "a.msh", size: 1 });
    const flags = { elements: 50, mesh: "b.msh", scheme: "p1", condition: "general" };
    expect(checkProblem(problem, flags).data).toEqual(flags);
  });

  test.each([
    [{ diffusion: "1,2" }, /^--diffusion: expected K/],
    [{ diffusion: "k1=1,k1=2" }, /each key once/],
    [{ diffusion: "k1=1,k2=1+q" }, /^--diffusion, column 11: .*unknown name "q"/],
    [{ diffusion: "k1=1,k2=1,angel=2" }, /Did you mean "angle"/],
    [{ diffusion: "1,2,1" }, /^--diffusion: .*not positive definite/],
    [{ set: ["gama=1"] }, /^--set: .*Did you mean "gamma"/],
    [{ set: ["gamma"] }, /NAME=VALUE/],
    [{ set: ["gamma=1+"] }, /^--set gamma, column 9/],
    [{ elements: 0.5 }, /^--elements: .*whole number/],
  ])("%o is refused", (overrides, message) => {
    expect(errorOf(() => unitModel({ let: { gamma: 1 } }, overrides)).message).toMatch(message);
  });
});

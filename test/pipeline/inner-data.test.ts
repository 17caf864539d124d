import { analyze, repair, run, verify } from "monomesh";
import { describe, expect, test } from "vitest";
import { LINEAR_FEM } from "../../plugins/schemes/linear-fem/index.ts";
import { WEAK_GALERKIN } from "../../plugins/schemes/weak-galerkin/index.ts";
import { exemptVertices } from "../../src/analysis/exemptions.ts";
import { buildMesh } from "../../src/mesh/build/build.ts";
import { faceVertices } from "../../src/mesh/half-faces.ts";
import { bindModel } from "../../src/problem/binding/bind.ts";
import { discretise } from "../../src/verification/discretise.ts";
import { boxMesh } from "../support/volumes.ts";

const SCHEMES = { p1: LINEAR_FEM, wg: WEAK_GALERKIN };
const named = (...names) => names.map((name, index) => [{ tag: index + 1, name }]);
const modelOf = (boundary, mesh) => bindModel({ data: { boundary }, locate: () => ({}) }, mesh);
const sumOf = (values) => values.reduce((sum, value) => sum + value, 0);
const rangeOf = ({ verification }) => verification.nodes ?? verification.edges ?? verification.faces;

const STRIP = {
  rectangle: [0, 0, 2000, 1000],
  lines: [
    [
      [1000, 0],
      [1000, 1000],
    ],
  ],
  points: [[500, 500]],
};
const inStrip = (boundary, more = {}) => run({ domain: STRIP, elements: 60, boundary, ...more });

describe.each(["p1", "wg"])("under %s", (scheme) => {
  test("a river keeps its level, and bounds the solution", async () => {
    const result = await inStrip({ "line-1": 40, outer: 50 }, { scheme });
    expect([result.verdict, rangeOf(result)]).toEqual(["pass", { min: 40, max: 50 }]);
    const { positions, fixedValues } = discretise(
      result.mesh,
      modelOf({ "line-1": 40, outer: 50 }, result.mesh),
      SCHEMES[scheme],
    );
    expect(new Set(fixedValues.filter((_, at) => positions[2 * at] === 1000))).toEqual(new Set([40]));
  });

  test("an inflow q on a line raises a ridge of q L / 4 K", async () => {
    const result = await inStrip(
      { "line-1": { flux: 0.01 }, outer: { flux: 0 }, left: 0, right: 0 },
      { scheme, diffusion: 2 },
    );
    expect(rangeOf(result).max).toBeCloseTo(2.5, 9);
    expect(result.verification.bounds).toEqual({ lower: 0, upper: null });
  });

  test("the default leaves inner lines and points alone", async () => {
    const result = await inStrip({ default: "x * (2000 - x)", left: 0 }, { scheme });
    expect(modelOf({ default: 1, left: 0 }, result.mesh).inner).toBeUndefined();
    const { positions, isFixed } = discretise(
      result.mesh,
      modelOf({ default: 1, "point-1": { rate: 1 } }, result.mesh),
      SCHEMES[scheme],
    );
    expect(
      new Set(isFixed.filter((_, at) => positions[2 * at] % 2000 !== 0 && positions[2 * at + 1] % 1000 !== 0)),
    ).toEqual(new Set([0]));
  });

  test("a well draws down by Thiem's logarithm", async () => {
    const thiem = (radius) => 50 + (500 / (2 * Math.PI * 20)) * Math.log(radius / 1000);
    const problem = {
      domain: { rectangle: [-1000, -1000, 1000, 1000], points: [[0, 0]] },
      scheme,
      diffusion: 20,
      boundary: { outer: (x, y) => thiem(Math.hypot(x, y)), "point-1": { rate: -500 } },
    };
    const errors = [];
    for (const elements of [200, 1600]) {
      const { solution, verification } = await run({ ...problem, elements });
      expect(verification).toMatchObject({ holds: true, bounds: { lower: null } });
      const [{ values, locate }] = solution;
      const far = [...values.keys()].filter((at) => Math.hypot(...locate(at)) > 400);
      errors.push(Math.sqrt(sumOf(far.map((at) => (values[at] - thiem(Math.hypot(...locate(at)))) ** 2)) / far.length));
    }
    // The elements round the well, over which wg spreads it, are not centred on it: that error is of first order.
    expect(errors[1]).toBeLessThan(scheme === "p1" ? Math.min(0.01, errors[0] / 3) : Math.min(0.03, errors[0]));
  });
});

test("a well that pumps from a rectangle passes", async () => {
  const domain = { rectangle: [0, 0, 6000, 4000], points: [[2000, 2700]] };
  const result = await run({ domain, scheme: "p1", diffusion: 20, boundary: { outer: 50, "point-1": { rate: -500 } } });
  expect(result.verdict).toBe("pass");
  expect(rangeOf(result).min).toBeGreaterThan(20);
  expect(rangeOf(result).min).toBeLessThan(42);
});

test.each([
  [{ "point-1": 3 }, /no unknown on the point "point-1".*Use the scheme p1/],
  [{ "point-1": { flux: 3 } }, /is a point.*Give \{ rate \}/],
  [{ left: { rate: 3 } }, /is no point.*Give \{ flux \}/],
  [{ default: { rate: 3 } }, /a rate is for a named point/],
  [{ "piont-1": { rate: 3 } }, /Did you mean "point-1"/],
])("%j is refused", async (boundary, message) => {
  await expect(inStrip(boundary)).rejects.toThrow(message);
});

test("a group that is partly on the boundary takes its data only there, and says so", async () => {
  const domain = {
    ...STRIP,
    lines: [
      [
        [0, 0],
        [1000, 0],
        [1000, 500],
      ],
    ],
  };
  const result = await inStrip({ "line-1": 1, default: 0 }, { domain });
  expect(modelOf({ "line-1": 1 }, result.mesh).inner).toBeUndefined();
  expect(result.warnings).toEqual([expect.stringMatching(/"line-1" lies partly on the boundary/)]);
});

test("a well in a river lifts no bound, and is warned of", async () => {
  const domain = { ...STRIP, points: [[1000, 500]] };
  const result = await inStrip({ "line-1": 1, "point-1": { rate: -9 } }, { domain, scheme: "p1" });
  expect(result.verification.bounds).toEqual({ lower: 0, upper: 1 });
  expect(result.warnings).toEqual([expect.stringMatching(/"point-1" at \(1000, 500\) lies where u is fixed/)]);
});

test("two wells on one vertex are refused", async () => {
  const domain = {
    ...STRIP,
    points: [
      [500, 500],
      [500, 500],
    ],
  };
  await expect(inStrip({ "point-1": { rate: 1 }, "point-2": { rate: 2 } }, { domain })).rejects.toThrow(
    /the same vertex/,
  );
});

describe("an edge between two obtuse angles", () => {
  const kite = { coords: [-1, 0, 1, 0, 0, 0.2, 0, -0.2], triangles: [0, 1, 2, 1, 0, 3] };
  const lines = { vertices: [0, 1], labels: named("river"), labelOf: [0] };
  const points = { vertices: [0, 1], labels: named("wells"), labelOf: [0, 0] };
  test.each([
    [{ river: 1 }, { lines }],
    [{ wells: 1 }, { points }],
  ])("is exempt under %j, and repair leaves it", async (boundary, markers) => {
    const problem = { mesh: buildMesh({ ...kite, ...markers }), scheme: "p1", condition: "m-matrix" };
    expect((await analyze(problem)).verdict).toBe("fail");
    expect((await analyze({ ...problem, boundary })).verdict).toBe("pass");
    expect((await repair({ ...problem, boundary })).mesh.triangles).toEqual(problem.mesh.triangles);
  });
});

describe("in a volume", () => {
  /** A cube with a sheet at z = 1/2, a bore up its middle and a point at its centre. */
  function markedCube(cells, jitter) {
    const box = boxMesh({ cells, jitter, layers: 2 });
    const all = faceVertices(box.tetrahedra, [...box.tetrahedra.keys()]);
    const sheet = new Map();
    for (let at = 0; at < all.length; at += 3) {
      const face = Array.from(all.slice(at, at + 3).sort());
      if (face.every((vertex) => box.coords[3 * vertex + 2] === 0.5)) sheet.set(String(face), face);
    }
    const axis = (level) => (cells / 2) * (cells + 2) + level * (cells + 1) ** 2;
    return buildMesh({
      ...box,
      faces: {
        vertices: [...box.faces.vertices, ...[...sheet.values()].flat()],
        labelOf: [...box.faces.labelOf, ...Array(sheet.size).fill(6)],
        labels: [...box.faces.labels, [{ tag: 7, name: "sheet" }]],
      },
      lines: { vertices: [axis(0), axis(1), axis(1), axis(2)], labelOf: [0, 0], labels: named("bore") },
      points: { vertices: [axis(cells / 2)], labelOf: [0], labels: named("centre") },
    });
  }
  const mesh = markedCube(2, 0);

  test.each(["p1", "wg"])("%s gets the ridge over a sheet, and all that flows in", async (scheme) => {
    const walls = { default: { flux: 0 }, top: 0, bottom: 0 };
    expect(rangeOf(await verify({ mesh, scheme, boundary: { ...walls, sheet: { flux: 8 } } })).max).toBeCloseTo(2, 9);
    expect(rangeOf(await verify({ mesh, scheme, boundary: { ...walls, sheet: 3 } })).max).toBe(3);
    // Tag 1 is also a face's and a line's.
    const boundary = { default: { flux: 0 }, sheet: { flux: "2 * x" }, bore: { flux: "12 * z^3" }, 1: { rate: -0.5 } };
    expect(sumOf(discretise(mesh, modelOf(boundary, mesh), SCHEMES[scheme]).loads)).toBeCloseTo(1 + 3 - 0.5, 12);
  });

  test("the thinnest thing's value holds, and exempts its rows", () => {
    const model = modelOf({ sheet: 1, bore: 2, centre: 3 }, mesh);
    const { fixedValues } = discretise(mesh, model, LINEAR_FEM);
    expect([fixedValues[9], fixedValues[4], fixedValues[13]]).toEqual([1, 2, 3]);
    expect(sumOf(exemptVertices(mesh, model))).toBe(9 + 2);
  });

  test("repair rests on the same exemptions as the analysis", async () => {
    const boundary = { default: 0, sheet: 1, bore: 2, centre: 3 };
    const problem = { mesh: markedCube(4, 0.15), boundary };
    expect((await analyze(problem)).verdict).toBe("fail");
    expect((await repair(problem)).verdict).toBe("pass");
  });
});

test("a scheme that knows no inner data refuses it", async () => {
  const { mesh } = await inStrip({});
  const { takesInnerData, ...older } = LINEAR_FEM;
  expect(() => discretise(mesh, modelOf({ "line-1": 1 }, mesh), older)).toThrow(/takes no data on inner lines/);
});

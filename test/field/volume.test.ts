import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { elementAverage, faceAverage } from "../../src/field/averages.ts";
import { screenTensors } from "../../src/field/screen.ts";
import { linearVolumeVariation } from "../../src/field/variation/volume/linear.ts";
import { VolumeProbe } from "../../src/field/volume-element.ts";
import { TETRAHEDRON_RULE } from "../../src/math/geometry/quadrature.ts";
import { smallestVolumeEigenvalue, spectralNorm } from "../../src/math/geometry/volume-tensor.ts";
import { buildMesh } from "../../src/mesh/build/build.ts";
import { NO_MARKERS } from "../../src/mesh/mesh.ts";
import { warnOfMissedLoads } from "../../src/pipeline/missed-loads.ts";
import { bindModel } from "../../src/problem/binding/bind.ts";
import { findBoundary } from "../../src/problem/boundary.ts";
import { checkProblem } from "../../src/problem/file/load.ts";

const unit = {
  coords: Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1),
  tetrahedra: Int32Array.of(0, 1, 2, 3),
  regions: { labels: [[]], labelOf: Int32Array.of(0) },
  faces: { vertices: Int32Array.of(0, 1, 2), labels: [[{ tag: 1, name: "floor" }]], labelOf: Int32Array.of(0) },
  lines: NO_MARKERS,
  points: NO_MARKERS,
};
const triangle = buildMesh({ coords: [0, 0, 1, 0, 0, 1], triangles: [0, 1, 2] });
const problemOf = (keys, flags?) => checkProblem({ mesh: "any.msh", ...keys }, flags);
const bind = (keys, mesh = unit, flags?) => bindModel(problemOf(keys, flags), mesh);
const tensorOf = (diffusion) => bind({ diffusion }).diffusion[0];
const range = (length) => Array.from({ length }, (_, at) => at);
const close = (values, digits = 12) => values.map((value) => expect.closeTo(value, digits));

function valueAt(tensor, point) {
  const out = new Float64Array(6);
  tensor.sample(Float64Array.from(point), 1, out);
  return out;
}

function seeded(seed) {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

function randomCell(random, size) {
  const origin = range(3).map(() => 0.2 + 0.4 * random());
  return unit.coords.map((value, at) => origin[at % 3] + size * (value + 0.45 * (random() - 0.5)));
}

/** Extremes over points of a cell, its corners among them, with slopes by differences in evenly spread directions. */
function sampleDensely(tensor, corners, random, points = 30, directions = 60) {
  let lipschitz = 0;
  let least = Infinity;
  for (const point of range(points)) {
    const shares = range(4).map((corner) => (point < 4 ? Number(corner === point) + 1e-5 : random() ** 3));
    const total = shares.reduce((sum, share) => sum + share);
    const place = range(3).map(
      (axis) => shares.reduce((sum, share, corner) => sum + share * corners[3 * corner + axis], 0) / total,
    );
    least = Math.min(least, smallestVolumeEigenvalue(valueAt(tensor, place), 0));
    const slopes = range(3).map((axis) => {
      const [low, high] = [-1e-7, 1e-7].map((step) => valueAt(tensor, place.with(axis, place[axis] + step)));
      return high.map((value, entry) => (value - low[entry]) / 2e-7);
    });
    for (let turn = 0; turn < directions; turn++) {
      const z = (turn + 0.5) / directions;
      const [x, y] = [Math.cos(2.39996 * turn) * Math.sqrt(1 - z * z), Math.sin(2.39996 * turn) * Math.sqrt(1 - z * z)];
      lipschitz = Math.max(
        lipschitz,
        spectralNorm(slopes[0].map((value, at) => x * value + y * slopes[1][at] + z * slopes[2][at])),
      );
    }
  }
  return { lipschitz, least };
}

test("the rule has positive weights, and is exact to degree 5", () => {
  const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));
  const element = new VolumeProbe([tensorOf(1)]).load(unit, 0);
  expect(Math.min(...TETRAHEDRON_RULE.weights)).toBeGreaterThan(0);
  for (const a of range(6))
    for (const b of range(6 - a))
      for (const c of range(6 - a - b)) {
        const exact = (6 * factorial(a) * factorial(b) * factorial(c)) / factorial(a + b + c + 3);
        expect(elementAverage((x, y, _, z) => x ** a * y ** b * z ** c, element)).toBeCloseTo(exact, 14);
      }
});

test("averages by corner are those of the field times each corner's linear function", () => {
  const element = new VolumeProbe([tensorOf(1)]).load(unit, 0);
  const byCorner = new Float64Array(4);
  const height = (_x, _y, _region, z) => z;
  expect(elementAverage(height, element, byCorner)).toBeCloseTo(1 / 4, 14);
  expect([...byCorner]).toEqual(close([1 / 20, 1 / 20, 1 / 20, 1 / 10]));
  expect(faceAverage(height, element, 1, byCorner)).toBeCloseTo(1 / 3, 14);
  expect([...byCorner]).toEqual(close([1 / 12, 0, 1 / 12, 1 / 6]));
});

test("the probe's moments are the integrals that define them", () => {
  const tensor = tensorOf({ xx: "4 + 3*z^2", xy: "x*y", xz: "y/2", yy: "2 + x", yz: -0.3, zz: "1 + y^3" });
  const element = new VolumeProbe([tensor]).load(unit, 0);
  const average = (of) =>
    elementAverage((x, y, _, z) => of(valueAt(tensor, [x, y, z]), [x - 0.25, y - 0.25, z - 0.25]), element);
  const flux = (a, d, axis) =>
    [
      [0, 3, 5],
      [3, 1, 4],
      [5, 4, 2],
    ][axis].reduce((sum, entry, at) => sum + a[entry] * d[at], 0);
  expect([...element.mean]).toEqual(close(range(6).map((entry) => average((a) => a[entry]))));
  expect([...element.moment]).toEqual(close(range(3).map((axis) => average((a, d) => flux(a, d, axis)))));
  expect(element.weightedSpread).toBeCloseTo(
    average((a, d) => d.reduce((sum, part, axis) => sum + part * flux(a, d, axis), 0)),
    12,
  );
  expect([element.volume, element.spread, element.diameter()]).toEqual(close([1 / 6, 9 / 80, Math.SQRT2]));
  expect([...element.normals]).toEqual(close([0.5, 0.5, 0.5, -0.5, 0, 0, 0, -0.5, 0, 0, 0, -0.5]));
});

test("dihedral angles are measured in the metric of the inverse", () => {
  const element = new VolumeProbe([tensorOf({ xx: 1, yy: 4, zz: 4 })]).load(unit, 0);
  expect([...element.cosines()]).toEqual(close([1 / 3, 2 / 3, 2 / 3, 0, 0, 0, 0]));
});

test("eigenvalues agree with a general solver, double ones too", () => {
  const random = seeded(5);
  for (const trial of range(100)) {
    const direction = range(3).map(() => random() - 0.5);
    const value =
      trial % 2
        ? Float64Array.from(range(6), () => random() - 0.5)
        : valueAt(tensorOf({ k1: 1e6, k2: 1, direction }), [0, 0, 0]);
    const [xx, yy, zz, xy, yz, xz] = value;
    const exact = new EigenvalueDecomposition(
      new Matrix([
        [xx, xy, xz],
        [xy, yy, yz],
        [xz, yz, zz],
      ]),
    ).realEigenvalues;
    expect(smallestVolumeEigenvalue(value, 0)).toBeCloseTo(Math.min(...exact), 8);
    const excess = spectralNorm(value) / Math.max(...exact.map(Math.abs)) - 1;
    expect(excess).toBeGreaterThanOrEqual(0);
    expect(excess).toBeLessThan(1e-6);
  }
});

describe("forms", () => {
  const fibre = [2, 5, 5, 2, 4, 2];
  test.each([
    ["x + z", [3, 3, 3, 0, 0, 0]],
    [{ xx: "x", yy: "y", zz: "3 * z", xz: 0.5 }, [1, 2, 6, 0, 0, 0.5]],
    [{ k1: 10, k2: 1, direction: ["x", "y", "z"] }, fibre],
    [{ k1: 10, k2: 1, direction: [-1, -2, -2] }, fibre],
    [{ k1: 10, k2: 1, direction: [0, 0, "-z"] }, [1, 1, 10, 0, 0, 0]],
    [{ k1: 3, k2: 1, angle: "pi * z / 8" }, [2, 2, 1, 1, 0, 0]],
    [{ vx: "x", vy: "y", vz: "z", longitudinal: 3.25, transverse: 0.25, molecular: 0.25 }, fibre],
    [{ vx: 0, vy: 0, vz: "z - 2", longitudinal: 3, transverse: 1, molecular: 0.5 }, [0.5, 0.5, 0.5, 0, 0, 0]],
    [(_x, _y, z) => z, [2, 2, 2, 0, 0, 0]],
    [(x, y, z) => ({ xx: x, yy: y, zz: 2 * z, yz: 1 }), [1, 2, 4, 0, 1, 0]],
    [() => fibre, fibre],
    [{ regions: { default: { xx: 1, yy: 1, zz: (_x, _y, z) => z } } }, [1, 1, 2, 0, 0, 0]],
  ])("%j", (diffusion, expected) => {
    expect([...valueAt(tensorOf(diffusion), [1, 2, 2])]).toEqual(close(expected));
  });

  test.each(["2,2,2,5,4,5", "k1=10,k2=1,direction=[1,2,z]", "zz=5,yy=5,xx=2,xy=2,xz=2,yz=4"])(
    "--diffusion %s",
    (diffusion) => {
      expect([...valueAt(bind({}, unit, { diffusion }).diffusion[0], [1, 2, 2])]).toEqual(close(fibre));
    },
  );

  const flow = { vx: 1, vy: 1, longitudinal: 1, transverse: 1 };
  test.each([
    [{ diffusion: { xx: 1, yy: 1 } }, unit, /diffusion: the key "zz" is missing/],
    [{ diffusion: flow }, unit, /"vz" is missing/],
    [{ diffusion: { k1: 2, k2: 1, direction: [1, 0] } }, unit, /diffusion.direction: .* needs 3 components, not 2/],
    [{ let: { z: 1 } }, unit, /let.z: "z" is built in/],
    [{ diffusion: { xx: 1, yy: 1, zz: 1, xy: 0.8, yz: 0.8, xz: -0.8 } }, unit, /not positive definite at any point/],
    [{ diffusion: { xx: 1, yy: 1, zz: 1 } }, triangle, /diffusion.zz: a mesh of triangles has no z/],
    [{ diffusion: { ...flow, vz: 1 } }, triangle, /diffusion.vz/],
    [{ diffusion: { k1: 2, k2: 1, direction: [1, 0, 0] } }, triangle, /needs 2 components, not 3/],
    [{ source: "z" }, triangle, /unknown name "z". Only a mesh of tetrahedra/],
  ])("%j is refused", (keys, mesh, message) => {
    expect(() => bind(keys, mesh)).toThrow(message);
  });

  test("a function that gives a plane tensor is refused", () => {
    expect(() =>
      valueAt(
        tensorOf(() => [1, 0, 1]),
        [0, 0, 0],
      ),
    ).toThrow(/wrong dimension/);
  });

  test("a plane problem may define z", () => {
    expect(bind({ let: { z: "2 * x" }, source: "z" }, triangle).source(3, 0, 0)).toBe(6);
  });

  test("z survives compilation", () => {
    const { source } = bind({ source: "x + 10 * y + 100 * z" });
    expect(new Set(range(2500).map(() => source(1, 2, 0, 3)))).toEqual(new Set([321]));
  });
});

test("each boundary face gets its condition, and only an undeclared one is implied", () => {
  const { conditions } = findBoundary(unit, bind({ boundary: { floor: { flux: 1 } } }));
  expect(range(4).map((face) => conditions.get(face).isImplied ?? conditions.get(face).kind)).toEqual([
    true,
    true,
    true,
    "flux",
  ]);
  expect(bind({ boundary: 0 }).defaultBoundary.isImplied).toBeUndefined();
});

describe("variation", () => {
  const smooth = [
    "exp(x - 2 * y * z)",
    { xx: "4 + 3 * z^2", xy: "sin(x * y)", xz: "0.5 * y", yy: "2 + x", yz: -0.3, zz: "1 + y / (1 + z)" },
    { k1: 10, k2: 1, direction: ["cos(2 * z)", "sin(2 * z)", 0] },
    { k1: "5 + x", k2: "1 + z^2", direction: ["1 + y", "z - x", "x * y"] },
    { k1: 4, k2: "1 + x", angle: "y + 2 * z" },
    { vx: "1 + y", vy: "z", vz: "sin(x)", longitudinal: 3, transverse: 1, molecular: 0.1 },
  ];

  test.each(
    smooth.flatMap((form) => [
      ["bound", form],
      ["estimate", form],
    ]),
  )("the %s for %j is safe, and close on small cells", (certainty, form) => {
    const formulas = tensorOf(form);
    const tensor = certainty === "bound" ? formulas : tensorOf((x, y, z) => valueAt(formulas, [x, y, z]));
    expect(tensor.certainty).toBe(certainty);
    const random = seeded(11);
    for (const size of [0.4, 0.4, 0.1, 0.1, 0.01, 0.01]) {
      const corners = randomCell(random, size);
      const found = new VolumeProbe([tensor]).loadCorners(corners, 0, 1, 2, 3, 0).variation();
      const { lipschitz, least } = sampleDensely(formulas, corners, random);
      expect(found.lipschitz).toBeGreaterThan(lipschitz * (1 - 1e-6));
      expect(found.smallestEigenvalue).toBeLessThan(least * (1 + 1e-12));
      expect(found.lipschitz / found.smallestEigenvalue).toBeLessThan((1.4 + 15 * size) * (lipschitz / least));
    }
  });

  test("a jump has no bound, unless it lies along a face; a kink has one", () => {
    const variation = (formula) => new VolumeProbe([tensorOf(formula)]).load(unit, 0).variation();
    expect(variation("if(z < 0.9, 1, 2)").lipschitz).toBe(Infinity);
    expect(variation("if(x + y + z < 1, 3, 2)")).toEqual({ lipschitz: 0, smallestEigenvalue: expect.closeTo(3, 7) });
    expect(variation("1 + abs(z - 0.3)")).toEqual({
      lipschitz: expect.closeTo(1, 5),
      smallestEigenvalue: expect.closeTo(1, 7),
    });
  });

  test("a bound sees a spike between all quadrature points", () => {
    const tensor = tensorOf("1 + exp(-1e6 * ((x - 0.11)^2 + (y - 0.52)^2 + (z - 0.2)^2))");
    expect(new VolumeProbe([tensor]).load(unit, 0).variation().lipschitz).toBeGreaterThan(1e3 * Math.sqrt(2 / Math.E));
  });

  test("linear data has its L within 1%, from above, and its lambda_min", () => {
    const random = seeded(3);
    for (const _ of range(20)) {
      const terms = range(6).map((entry) => [entry < 3 ? 9 : 0, ...range(3).map(() => random() - 0.5)]);
      const tensor = tensorOf((x, y, z) =>
        terms.map(([constant, byX, byY, byZ]) => constant + byX * x + byY * y + byZ * z),
      );
      const corners = randomCell(random, 0.5);
      const values = Float64Array.from(
        range(4).flatMap((corner) => [...valueAt(tensor, corners.slice(3 * corner, 3 * corner + 3))]),
      );
      const found = { lipschitz: 0, smallestEigenvalue: 0 };
      linearVolumeVariation(corners, values, found);
      const { lipschitz } = sampleDensely(tensor, corners, random, 1, 3000);
      expect(found.lipschitz / lipschitz).toBeGreaterThan(1);
      expect(found.lipschitz / lipschitz).toBeLessThan(1.011);
      expect(found.smallestEigenvalue).toBeCloseTo(sampleDensely(tensor, corners, random, 20, 0).least, 3);
    }
  });
});

describe("screening", () => {
  const hollow = "hypot(x - 0.11, y - 0.52, z - 0.2)";
  test.each([
    `${hollow} - 0.001`,
    { xx: 1, yy: 1, zz: 1, yz: `1.001 - ${hollow}` },
    `1 + sqrt(${hollow} - 0.001)`,
    (_x, _y, z) => 0.99 - z,
  ])("finds where %j is invalid", (form) => {
    expect(() => screenTensors(unit, [tensorOf(form)])).toThrow(/the tensor is not .* at \(\S+, \S+, \S+\)/);
  });

  test.each(["(z - 0.25)^2", "(x - y)^2", "1.001 - x - y - z", { k1: 9, k2: 1, direction: ["x", "y", "z"] }])(
    "lets %j pass",
    (form) => {
      expect(() => screenTensors(unit, [tensorOf(form)])).not.toThrow();
    },
  );
});

test.each([
  [
    { source: "1e9 * exp(-1e6 * ((x - 0.11)^2 + (y - 0.52)^2 + (z - 0.2)^2))" },
    [/source has a peak near \(0.11\d*, 0.5\d*, 0.[12]\d*\).*edges of about/],
  ],
  [
    { boundary: { floor: { flux: "1e6 * exp(-1e6 * ((x - 0.11)^2 + (y - 0.62)^2))" } } },
    [/flux has a peak near \(0.1\d*, 0.6\d*, 0\)/],
  ],
  [{ source: "sin(3 * x) + z", boundary: { floor: { flux: "x * y" } } }, []],
])("missed loads of %j", (keys, expected) => {
  const warnings = [];
  warnOfMissedLoads({ warn: (text) => warnings.push(text) }, problemOf(keys), unit, bind(keys));
  expect(warnings).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
});

import { describe, expect, test } from "vitest";
import { LINEAR_FEM } from "../../../plugins/schemes/linear-fem/index.ts";
import { WEAK_GALERKIN } from "../../../plugins/schemes/weak-galerkin/index.ts";
import { seededRandom } from "../../support/random.ts";
import { boxMesh } from "../../support/volumes.ts";
import { assess, modelOf, PAIRS, tetrahedron } from "./support.ts";

const REGULAR = [1, 1, 1, 1, -1, -1, -1, 1, -1, -1, -1, 1];

/** The columns of an orthogonal matrix. */
const AXES = [
  [2 / 7, 3 / 7, 6 / 7],
  [3 / 7, -6 / 7, 2 / 7],
  [6 / 7, 2 / 7, -3 / 7],
];
const turned = (point, shift) =>
  shift.map((start, axis) => point.reduce((sum, along, at) => sum + along * AXES[at][axis], start));

test("a regular tetrahedron has the dihedral angle arccos(1/3)", () => {
  const { analysis, margins, tensors } = assess(tetrahedron(REGULAR), LINEAR_FEM);
  for (const id of ["delaunay", "nonobtuse", "m-matrix"]) expect(margins[id][0]).toBeCloseTo(1 / 3, 14);
  expect(analysis.angles.max).toBeCloseTo(70.528779, 5);
  expect(analysis.angles.counts[14]).toBe(6);
  expect(analysis.regions).toMatchObject([{ elements: 1, volume: expect.closeTo(8 / 3, 14) }]);
  expect(analysis.worstElements[0].at).toEqual([0, 0, 0]);
  expect([...tensors]).toEqual([1, 1, 1, 0, 0, 0]);
});

test("general has the margins of its formulas", () => {
  // L = 0.01, lambda_min = 0.99, h^2 = 8, |f| = 2 sqrt(3) and |K| = 8 / 3.
  const { margins } = assess(tetrahedron(REGULAR), WEAK_GALERKIN, { diffusion: "1 + 0.01 * x" });
  expect(margins["general-1"][0]).toBeCloseTo(1 / 3 - 8 / 99 ** 2, 5);
  expect(margins["general-2"][0]).toBeCloseTo(1 - (8 * Math.sqrt(3)) / 99, 3);
});

test("general implies exact, part by part, and is stricter", () => {
  const random = seededRandom(7);
  const seen = new Set();
  for (let trial = 0; trial < 150; trial++) {
    const size = 0.35 * random() ** 2;
    const mesh = tetrahedron(REGULAR.map((value) => 0.5 + size * (value + 0.8 * (random() - 0.5))));
    const diffusion = { xx: "exp(5 * z - 2.5)", xy: "0.1 * x", yy: "0.5 + x", zz: "0.5 + y^2" };
    const { margins } = assess(mesh, WEAK_GALERKIN, { diffusion });
    for (const part of [1, 2]) {
      const [general, exact] = [margins[`general-${part}`][0], margins[`exact-${part}`][0]];
      if (general >= 0) expect(exact).toBeGreaterThanOrEqual(0);
      if (exact >= 0) seen.add(`${part} ${general >= 0}`);
    }
    expect(margins["m-matrix"]).toEqual(margins.exact);
  }
  expect(seen.size).toBe(4);
});

test.each([
  ["no data", undefined, () => false],
  ["data everywhere", 0, (point) => point.some((value) => value % 1 === 0)],
  ["data on top, inflow below and the rest implied", { top: 1, bottom: { flux: 1 } }, (point) => point[2] === 1],
])("with %s, m-matrix is violated exactly at the positive entries of rows that count", (_, boundary, isDeclared) => {
  const mesh = boxMesh({ cells: 4 });
  const problem = { diffusion: { xx: "1 + x", yy: 1, zz: 1, xy: 0.1, xz: 0.1, yz: 0.05 }, boundary };
  const { couplings } = LINEAR_FEM.discretiseVolume(mesh, modelOf(mesh, problem));
  const edges = Array.from(mesh.regions.labelOf, (_, cell) =>
    PAIRS.map((pair) => pair.map((corner) => mesh.tetrahedra[4 * cell + corner]).sort()),
  );
  const entries = {};
  for (const [slot, edge] of edges.flat().entries()) entries[edge] = (entries[edge] ?? 0) + couplings[slot];
  const counts = (edge) => !edge.every((vertex) => isDeclared([...mesh.coords.subarray(3 * vertex, 3 * vertex + 3)]));
  const strict = edges.map((own) => own.some((edge) => entries[edge] > 0));
  const expected = edges.map((own) => own.some((edge) => entries[edge] > 0 && counts(edge)));

  const { margins, analysis } = assess(mesh, LINEAR_FEM, problem);
  expect(Array.from(margins.delaunay, (margin) => margin < 0)).toEqual(strict);
  expect(Array.from(margins["m-matrix"], (margin) => margin < 0)).toEqual(expected);
  const exempted = strict.filter((violates, cell) => violates && !expected[cell]).length;
  expect(analysis.conditions["m-matrix"].exempted).toBe(exempted);
  expect(exempted > 0).toBe(boundary !== undefined);
  expect(new Set(expected).size).toBe(2);
});

describe.each([LINEAR_FEM, WEAK_GALERKIN])("$name", (scheme) => {
  const failing = ({ analysis }) =>
    Object.keys(analysis.conditions).filter((id) => id !== "full-system" && analysis.conditions[id].violations > 0);

  test.each([
    [1, 0],
    [1, 1e4],
    [100, 100],
    [1000, 1],
  ])("the right angles of a turned grid pass, stretched by %d and shifted by %d", (stretch, shift) => {
    const mesh = boxMesh({ jitter: 0, map: (x, y, z) => turned([stretch * x, y, z], [shift, -shift, shift / 3]) });
    expect(failing(assess(mesh, scheme, { diffusion: { k1: stretch ** 2, k2: 1, direction: AXES[0] } }))).toEqual([]);
    expect(failing(assess(mesh, scheme))).toEqual([]);
  });

  test("a barely obtuse angle violates if its entry is no smaller than the way round it", () => {
    // The apex of a needle hangs on a coupling of 1e-10, beside which the positive ones are not small.
    const needle = assess(tetrahedron([0, 0, 0, 1, 0, 0, 0, 1, 0, -1e-1, 0, 1e10]), scheme);
    expect(needle.analysis.angles.max).toBeCloseTo(90, 7);
    expect(failing(needle)).toEqual(expect.arrayContaining(["m-matrix", "nonobtuse"]));
    expect(failing(assess(tetrahedron([0, 0, 0, 1, 0, 0, 0, 1, 0, -1e-11, 0, 1]), scheme))).toEqual([]);
  });

  test.each([
    [1e-40, 1e-150],
    [1e40, 1e150],
  ])("margins are the same at a length of %d and a tensor of %d", (length, scale) => {
    const marginsAt = (length, scale) => {
      const mesh = boxMesh({ cells: 2, map: (...point) => point.map((value) => value * length) });
      const diffusion = { xx: `${scale} * (2 + z / ${length})`, xy: 0.5 * scale, yy: scale, zz: scale };
      return Object.values(assess(mesh, scheme, { diffusion }).margins).flatMap((margins) => [...margins]);
    };
    expect(marginsAt(length, scale)).toEqual(marginsAt(1, 1).map((margin) => expect.closeTo(margin, 5)));
  });
});

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { analyze, generate, readMesh, repair, run, writeMesh } from "monomesh";
import { expect, test } from "vitest";
import { ElementProbe } from "../../src/field/element.ts";
import { gridMesh } from "../../src/mesh/build/grids.ts";
import { bindModel } from "../../src/problem/binding/bind.ts";
import { checkProblem } from "../../src/problem/file/load.ts";
import { seededRandom } from "../support/random.ts";
import { scratchFolder } from "../support/scratch-folder.ts";

const grid = (cells) => gridMesh("mesh135", cells, [0, 0, 1, 1]);
const pointOf = ({ coords }, vertex) => [coords[2 * vertex], coords[2 * vertex + 1]];
const cornersOf = (mesh, element) => [0, 1, 2].map((corner) => pointOf(mesh, mesh.triangles[3 * element + corner]));
const centroidOf = (mesh, element) =>
  [0, 1].map((axis) => cornersOf(mesh, element).reduce((sum, corner) => sum + corner[axis], 0) / 3);

function fieldOf(mesh, name, on, valueAt, isTensor = true) {
  const length = on === "vertices" ? mesh.coords.length / 2 : mesh.triangles.length / 3;
  const rows = Array.from({ length }, (_, item) => valueAt(...(on === "vertices" ? pointOf : centroidOf)(mesh, item)));
  return { name, on, components: rows[0].length, isTensor, values: Float64Array.from(rows.flat()) };
}
const withField = (mesh, ...rest) => ({ ...mesh, fields: [...(mesh.fields ?? []), fieldOf(mesh, ...rest)] });

function turned(ratio, angle) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [ratio * cos * cos + sin * sin, (ratio - 1) * cos * sin, ratio * sin * sin + cos * cos];
}
const smooth = (x, y) => turned(20, 0.3 + x + 0.5 * y);
const noisy = (random) => () => turned(5 + 10 * random(), 0.5 + 0.5 * random());
const layered = (_, y) => (y < 0.5 ? turned(20, 0.5) : turned(8, -0.4));

test.each([
  ["smooth nodal", "vertices", smooth],
  ["noisy nodal", "vertices", noisy(seededRandom(1))],
  ["smooth cell", "elements", smooth],
  ["noisy cell", "elements", noisy(seededRandom(2))],
  ["layered cell", "elements", layered],
])("%s data is repaired, and the written files have the same margins", async (_, on, valueAt) => {
  const diffusion = { field: "k" };
  const result = await run({ mesh: withField(grid(10), "k", on, valueAt), diffusion, boundary: "x" });
  expect(result.repair.before.violations).toBeGreaterThan(0);
  expect(result).toMatchObject({
    verdict: "pass",
    analysis: { lipschitz: "exact", piecewiseConstant: on === "elements" },
  });
  expect(result.mesh.fields).toMatchObject([{ name: "k", on, components: 3 }]);
  const folder = scratchFolder();
  for (const name of ["out.msh", "out.vtu"]) {
    await writeMesh(join(folder, name), result.mesh);
    const again = await analyze({ mesh: join(folder, name), diffusion });
    expect(again.margins.exact.toSorted()).toEqual(result.margins.exact.toSorted());
  }
});

test("the interface between materials survives generation, and makes no region", async () => {
  const mesh = withField(grid(4), "k", "elements", layered);
  const result = await generate({ mesh, diffusion: { field: "k" }, elements: 300 });
  expect(result.verdict).toBe("pass");
  expect(result.mesh.regions.labels).toEqual(mesh.regions.labels);
  expect(result.mesh.fields[0].values).toEqual(fieldOf(result.mesh, "k", "elements", layered).values);
  for (let element = 0; element < result.mesh.elements; element++) {
    const heights = cornersOf(result.mesh, element).map(([, y]) => y);
    expect(Math.max(...heights) <= 0.5 || Math.min(...heights) >= 0.5).toBe(true);
  }
});

test("linear nodal data has the averages and the bounds of its formula", () => {
  const mesh = withField(grid(2), "k", "vertices", (x, y) => [2 + 3 * x + 4 * y]);
  const load = (diffusion) =>
    new ElementProbe(bindModel(checkProblem({ mesh, diffusion }), mesh).diffusion).load(mesh, 0);
  const [data, formula] = [load({ field: "k" }), load("2 + 3*x + 4*y")];
  for (const key of ["momentX", "momentY", "weightedSpread"]) expect(data[key]).toBeCloseTo(formula[key], 13);
  expect(data.variation().lipschitz).toBeCloseTo(5, 7);
  expect(data.variation().smallestEigenvalue).toBe(Math.min(...cornersOf(mesh, 0).map(([x, y]) => 2 + 3 * x + 4 * y)));
});

const SECTION = { origin: [0, 0, 0], u: [1, 0, 0], v: [0, 0, 1] };
const TILTED = { origin: [0, 0, 0], u: [1, 0, 0], v: [0, 0.6, 0.8] };
test.each([
  [[5, 2, 1], {}],
  [[5, 2, 2, 1], {}],
  [[5, 1, 9, 2, 0, 0], {}],
  [[5, 2, 0, 2, 1, 0, 0, 0, 0], {}],
  [[5, 1, 2], { order: "xx yy xy" }],
  [[5, 1, 7, 2], { order: "XX, YY, ZZ, XY" }],
  [[1, -2, 5], { metric: true }],
  [[5, 9, 1, 0, 0, 2], {}, SECTION],
  [[5, 1, 1, 1.2, 0, 1.6], {}, TILTED],
  [[3], { metric: true }, undefined, [9, 0, 9]],
])("the components %j with %j", (values, keys, plane = undefined, expected = [5, 2, 1]) => {
  const mesh = { ...withField(grid(1), "k", "elements", () => values), plane };
  const { diffusion } = bindModel(checkProblem({ mesh, diffusion: { field: "k", ...keys } }), mesh);
  const { mean } = new ElementProbe(diffusion).load(mesh, 1);
  expect([...mean]).toEqual(expected.map((value) => expect.closeTo(value, 12)));
});

test.each([
  [[1, 2, 1], /"k" is not positive definite on element 70: 1, 2, 1/],
  [[1, 0.1, 0.2, 1], /not symmetric on element 70/],
  [[Number.NaN], /missing or not finite on element 70/],
  [[1, 0, 1], /could be a vector, a diagonal/, false],
  [[1, 1], /has 2 components/],
  [[1], /no field "kk".*It has: k \(1 a cell\)/, true, "kk"],
])("the values %j are refused", async (values, message, isTensor = true, field = "k") => {
  const mesh = { ...withField(grid(1), "k", "elements", () => values, isTensor), elementIds: [70, 80] };
  await expect(analyze({ mesh, diffusion: { field } })).rejects.toThrow(message);
});

test.each([
  [[5, 1], "xx yy"],
  [[5, 1, 2], "xx yy xy"],
  [[5, 2, 1], "xx xy yy"],
  [[5, 1, 7, 2], "xx yy zz xy"],
  [[5, 1, 7, 0, 0.5, 2], "xx yy zz yz xz xy"],
  [[5, 1, 2, 2], "xx yy xy yx", SECTION],
])("the components %j in the order %s keep their meaning in every format", async (values, order, plane = undefined) => {
  const mesh = { ...withField(grid(1), "k", "elements", () => values, false), plane };
  const [xx, xy, yy] = [5, values.length === 2 ? 0 : 2, 1];
  const { margins } = await analyze({ mesh, diffusion: { xx, xy, yy } });
  const result = await analyze({ mesh, diffusion: { field: "k", order } });
  expect(result.margins.exact).toEqual(margins.exact);
  const folder = scratchFolder();
  for (const [name, data = name] of [["out.msh"], ["out.vtu"], ["out.mesh", "out.sol"]]) {
    await writeMesh(join(folder, name), result.mesh);
    const again = await analyze({ mesh: join(folder, name), diffusion: { file: join(folder, data), order } });
    expect(again.margins.exact, name).toEqual(margins.exact);
  }
});

test("a region's data may be missing outside it", async () => {
  const plain = grid(6);
  const labelOf = Int32Array.from(plain.regions.labelOf, (_, element) => (centroidOf(plain, element)[1] < 0.5 ? 0 : 1));
  const regions = { labels: [[{ tag: 1, name: "low" }], [{ tag: 2 }]], labelOf };
  const mesh = withField({ ...plain, regions }, "k", "vertices", (x, y) =>
    y <= 0.5 ? smooth(x, y) : [Number.NaN, 0, 0],
  );
  const result = await repair({ mesh, diffusion: { regions: { low: { field: "k" }, default: 1 } } });
  expect(result.repair.before.violations).toBeGreaterThan(0);
  expect(result.verdict).toBe("pass");
  await expect(analyze({ mesh, diffusion: { field: "k" } })).rejects.toThrow(/missing or not finite at node/);
});

test("other fields and the plane are carried, and each side of a crack keeps its own values", async () => {
  const half = grid(4);
  const count = half.coords.length / 2;
  const coords = [...half.coords, ...half.coords.map((value, at) => value + (at % 2 === 0 ? 1 : 0))];
  const triangles = [...half.triangles, ...half.triangles.map((vertex) => vertex + count)];
  const head = fieldOf({ coords, triangles }, "head", "vertices", (x, y) => [x + 2 * y]);
  for (let vertex = count; vertex < 2 * count; vertex++) head.values[vertex] += 10;
  const side = fieldOf({ coords, triangles }, "side", "elements", (x) => [x < 1 ? 0 : 10]);
  const given = { coords, triangles, fields: [head, side], plane: SECTION };
  const { mesh } = await repair({ mesh: given, diffusion: { k1: 20, k2: 1, angle: 0.6 } });
  expect(mesh.plane).toEqual(SECTION);
  expect(mesh.coords).not.toEqual(Float64Array.from(coords));
  mesh.triangles.forEach((vertex, corner) => {
    const element = Math.floor(corner / 3);
    const [x, y] = pointOf(mesh, vertex);
    const jump = centroidOf(mesh, element)[0] < 1 ? 0 : 10;
    expect(mesh.fields[1].values[element]).toBe(jump);
    expect(mesh.fields[0].values[vertex]).toBeCloseTo(x + 2 * y + jump, 10);
  });
});

test("what a local repair leaves alone keeps its values exactly", async () => {
  const random = seededRandom(3);
  const plain = gridMesh("mesh45", 10, [0, 0, 1, 1]);
  plain.coords[2 * 60] += 0.03;
  const given = withField(
    withField(plain, "n", "vertices", () => [random()]),
    "c",
    "elements",
    () => [random()],
  );
  const { mesh, repair: record } = await repair({ mesh: given });
  expect(record.before.violations).toBeGreaterThan(0);
  [pointOf, (...item) => cornersOf(...item).sort()].forEach((placeOf, index) => {
    const before = new Map(Array.from(given.fields[index].values, (value, item) => [`${placeOf(given, item)}`, value]));
    const pairs = Array.from(mesh.fields[index].values, (value, item) => [before.get(`${placeOf(mesh, item)}`), value]);
    const unchanged = pairs.filter(([old]) => old !== undefined);
    expect(unchanged.length).toBeGreaterThan(20);
    for (const [old, value] of unchanged) expect(value).toBe(old);
  });
});

test("samples are interpolated inside their hull, and taken from its nearest point outside", async () => {
  const file = join(scratchFolder(), "k.csv");
  writeFileSync(file, "x,y,k\n0,0,1\n0.5,0,2\n0,1,4\n0.5,1,5\n0.2,0.3,2.3\n");
  const problem = { domain: { rectangle: [0, 0, 1, 1] }, elements: 100 };
  const { mesh, warnings, verdict } = await generate(problem, { overrides: { diffusion: `field=k, file=${file}` } });
  expect(verdict).toBe("pass");
  expect(warnings).toEqual([expect.stringContaining("does not cover the domain")]);
  mesh.fields[0].values.forEach((value, vertex) => {
    const [x, y] = pointOf(mesh, vertex);
    expect(value).toBeCloseTo(1 + 2 * Math.min(x, 0.5) + 3 * y, 6);
  });
  writeFileSync(file, "x,y,k\n0,0,1\n\n1,0,-2\n0,1,4\n");
  await expect(generate({ ...problem, diffusion: { file } })).rejects.toThrow(/is not positive on line 4/);
});

test.each([
  ["another mesh", (file) => ({ domain: { rectangle: [0, 0, 1, 1] }, diffusion: { field: "k", file } })],
  ["a traced domain", (file) => ({ domain: { file, points: [[0.4, 0.4]] }, diffusion: { field: "k" } })],
])("the detail of data in %s reaches the generated mesh", async (_, problemOf) => {
  const file = join(scratchFolder(), "data.msh");
  await writeMesh(
    file,
    withField(grid(4), "k", "vertices", (x) => [1 + Math.abs(x - 0.5)]),
  );
  expect((await readMesh(file)).fields).toHaveLength(1);
  const { mesh, warnings } = await generate({ ...problemOf(file), elements: 100 });
  expect(warnings).toEqual([]);
  mesh.fields[0].values.forEach((value, vertex) => {
    expect(value).toBeCloseTo(1 + Math.abs(mesh.coords[2 * vertex] - 0.5), 6);
  });
});

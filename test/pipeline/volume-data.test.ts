import { expect, test } from "vitest";
import { csvReader } from "../../plugins/formats/csv/read.ts";
import { splitMaterials } from "../../src/field/data/materials.ts";
import { blendSamples } from "../../src/field/data/scattered.ts";
import { TetrahedronLocator } from "../../src/field/data/tetrahedron-locator.ts";
import { readContent } from "../../src/io/formats.ts";
import { gridMesh } from "../../src/mesh/build/grids.ts";
import { centroidOf, loadCorners } from "../../src/mesh/measure.ts";
import { elementCount, vertexCount } from "../../src/mesh/mesh.ts";
import { bindWithData, carryFields } from "../../src/pipeline/carry.ts";
import { createHost } from "../../src/pipeline/host.ts";
import { loadBoundaryValues } from "../../src/pipeline/input/boundary-values.ts";
import { loadTensorData } from "../../src/pipeline/input/tensor-data.ts";
import { NO_DATA } from "../../src/problem/data.ts";
import { checkProblem } from "../../src/problem/file/load.ts";
import { seededRandom } from "../support/random.ts";
import { boxMesh } from "../support/volumes.ts";

const pointOf = ({ coords }, vertex) => [...coords.subarray(3 * vertex, 3 * vertex + 3)];
const near = (values) => values.map((value) => expect.closeTo(value, 10));

function withField(mesh, on, valueAt, isTensor = false) {
  const [length, placeOf] = on === "vertices" ? [vertexCount(mesh), pointOf] : [elementCount(mesh), centroidOf];
  const rows = Array.from({ length }, (_, item) => valueAt(...placeOf(mesh, item)));
  const field = { name: "k", on, components: rows[0].length, isTensor, values: Float64Array.from(rows.flat()) };
  return { ...mesh, fields: [field] };
}

const table = (text) => readContent({ name: "k.csv", bytes: Buffer.from(text) }, [csvReader]);

/** `content` is that of the file that `diffusion` names. */
async function bind(given, diffusion, content = undefined) {
  const host = createHost([], {});
  const problem = checkProblem({ mesh: "box.msh", diffusion }, {});
  const open = async (_, file) => ({ ...(await content), file });
  const { mesh, sources } = await loadTensorData(host, { problem, open }, { mesh: given });
  const bound = bindWithData(host, problem, mesh, sources);
  const tensorAt = (...point) => {
    const out = new Float64Array(6);
    bound.model.diffusion[0].sample(Float64Array.from(point), 1, out);
    return [...out];
  };
  const moveTo = (after) => bindWithData(host, problem, carryFields(bound.mesh, after, sources), sources, bound.mesh);
  return { ...bound, host, tensorAt, moveTo };
}

test("a point is found in its cell, or at the nearest place of the box", () => {
  const mesh = boxMesh({ cells: 5 });
  const locator = new TetrahedronLocator(mesh);
  const random = seededRandom(3);
  for (let trial = 0; trial < 500; trial++) {
    const point = [0, 1, 2].map(() => 1.6 * random() - 0.3);
    const corners = loadCorners(mesh, locator.locate(...point), new Float64Array(12));
    const found = point.map((_, axis) =>
      locator.weights.reduce((sum, weight, at) => sum + weight * corners[3 * at + axis], 0),
    );
    const clamped = point.map((value) => Math.min(1, Math.max(0, value)));
    expect(found).toEqual(near(clamped));
    expect(Math.min(...locator.weights)).toBeGreaterThanOrEqual(0);
    expect(locator.distance).toBeCloseTo(Math.hypot(...point.map((value, axis) => value - clamped[axis])), 10);
  }
});

test("a point is found across a gap, and within a region", () => {
  const map = (x, y, z) => [(2 - x) * Math.sin(6 * y), (2 - x) * Math.cos(6 * y), -z];
  const ring = boxMesh({ cells: 8, jitter: 0, layers: 2, map });
  const locator = new TetrahedronLocator(ring);
  for (let trial = 0, count = elementCount(ring); trial < 300; trial++) {
    const cell = (trial * 1237) % count;
    expect(locator.locate(...centroidOf(ring, cell))).toBe(cell);
    const other = 1 - ring.regions.labelOf[cell];
    expect(ring.regions.labelOf[locator.locate(...centroidOf(ring, cell), other)]).toBe(other);
    expect(locator.distance).toBeCloseTo(Math.abs(centroidOf(ring, cell)[2] + 0.5), 10);
  }
});

const FULL = [4, 3, 2, 0.5, -0.25, 1];
test.each([
  [[2], {}, [2, 2, 2, 0, 0, 0]],
  [[2], { metric: true }, [4, 4, 4, 0, 0, 0]],
  [[1, 2, 3], { order: "zz xx yy" }, [2, 3, 1, 0, 0, 0]],
  [FULL, {}, FULL],
  [[4, 0.5, 1, 3, -0.25, 2], { order: "xx xy xz yy yz zz" }, FULL],
  [[4, 0.5, 1, 0.5, 3, -0.25, 1, -0.25, 2], {}, FULL],
  // The cofactors of FULL over its determinant.
  [FULL, { metric: true }, [5.9375, 7, 11.75, -1.25, 1.5, -3.125].map((cofactor) => cofactor / 20)],
])("the components %j with %j", async (values, form, tensor) => {
  for (const on of ["vertices", "elements"]) {
    const { tensorAt } = await bind(
      withField(boxMesh({ cells: 1 }), on, () => values),
      { field: "k", ...form },
    );
    expect(tensorAt(0.3, 0.4, 0.8)).toEqual(near(tensor));
  }
});

test.each([
  [[1, 2, 3], {}, /Say which they are with "order"/],
  [[2, 0, 0, 2], {}, /has no zz/],
  [[2, 0, 2], { order: "xx xy yy" }, /lacks the component zz/],
  [[1, 1, 1, 0.9, 0.9, -0.9], {}, /not positive definite at node 1 \(0, 0, 0\)/],
  [[1, 1, 1, 2, 2, 2], { metric: true }, /not positive definite/],
  [[1, 0, 0.1, 0, 1, 0, 0, 0, 1], {}, /not symmetric/],
  [[1, 1, 1, 0, Number.NaN, 0], {}, /missing/],
])("the components %j with %j are refused", async (values, form, reason) => {
  await expect(
    bind(
      withField(boxMesh({ cells: 1 }), "vertices", () => values),
      { field: "k", ...form },
    ),
  ).rejects.toThrow(reason);
});

test("fibres of any sign and length give one tensor, also on another mesh", async () => {
  const random = seededRandom(1);
  const fibres = withField(boxMesh(), "vertices", () =>
    [1, 2, 2].map(
      (
        (length) => (part) =>
          length * part
      )(random() - 0.5),
    ),
  );
  const { tensorAt, moveTo } = await bind(fibres, { k1: "10 + 9 * z", k2: 1, direction: "k" });
  expect(tensorAt(0.3, 0.6, 1)).toEqual(near([3, 9, 9, 4, 8, 4]));
  const { values } = moveTo(boxMesh({ cells: 4 })).mesh.fields[0];
  for (let at = 0; at < values.length; at += 3)
    expect([values[at + 1] / values[at], values[at + 2] / values[at]]).toEqual(near([2, 2]));
});

test("a linear field is carried exactly, and has the bounds of its formula", async () => {
  const linear = (x, y, z) => [1 + 2 * x + 3 * y + 6 * z];
  const { moveTo } = await bind(withField(boxMesh({ layers: 3 }), "vertices", linear), { field: "k" });
  const { mesh, model } = moveTo(boxMesh({ cells: 6, layers: 3, seed: 2 }));
  expect([...mesh.fields[0].values]).toEqual(near([...withField(mesh, "vertices", linear).fields[0].values]));
  const variation = {};
  model.diffusion[0].variation(loadCorners(mesh, 0, new Float64Array(12)), variation);
  expect(variation.lipschitz).toBeCloseTo(7, 4);
  expect(variation.smallestEigenvalue).toBeCloseTo(1, 6);
});

test.each(["vertices", "elements"])("unchanged %s keep their values, far from the origin too", (on) => {
  const bare = boxMesh({ cells: 4, map: (x, y, z) => [5e5 + x, 4e6 + y, z / 50] });
  const random = seededRandom(5);
  const mesh = withField(bare, on, () => [random(), random()]);
  expect(carryFields(mesh, bare, NO_DATA).fields).toEqual(mesh.fields);
});

test("materials become regions, and cells that straddle them are told of", async () => {
  const layered = (_x, _y, z) => (z < 0.5 ? FULL : [4, 3, 2, 0.5, -0.25, 0]);
  const flat = (cells) => boxMesh({ cells, jitter: 0 });
  const { mesh, model, host, moveTo } = await bind(withField(flat(2), "elements", layered), { field: "k" });
  const materials = splitMaterials(mesh, model.diffusion);
  materials.mesh.regions.labelOf.forEach((material, cell) => {
    const out = new Float64Array(6);
    materials.field[material].sample(new Float64Array(3), 1, out);
    expect([...out]).toEqual(layered(...centroidOf(mesh, cell)));
  });
  expect(moveTo(flat(4)).mesh.fields).toEqual(withField(flat(4), "elements", layered, true).fields);
  expect(host.warnings).toEqual([]);
  // A cube's six tetrahedra have 1/8, 1/2 and 1/8 of their volume across its middle.
  moveTo(flat(1));
  expect(Number(/about ([\d.]+)% of the volume/.exec(host.warnings[0])[1])).toBeCloseTo(25, 0);
});

test("data comes from another volume, which must be near", async () => {
  const linear = (x, y, z) => [9 + x - y + 2 * z];
  const from = (map) =>
    bind(
      boxMesh(),
      { file: "k.vtu" },
      { kind: "volume", mesh: withField(boxMesh({ cells: 2, map }), "vertices", linear) },
    );
  const whole = await from((x, y, z) => [2 * x - 0.5, y, z]);
  expect([...whole.mesh.fields[0].values]).toEqual(
    near([...withField(whole.mesh, "vertices", linear).fields[0].values]),
  );
  expect(whole.host.warnings).toEqual([]);
  const half = await from((x, y, z) => [x, y, z / 2]);
  expect(half.tensorAt(0, 0, 1)[0]).toBeCloseTo(10, 10);
  expect(half.host.warnings).toEqual([expect.stringMatching(/does not cover/)]);
  await expect(from((x, y, z) => [x, y, z + 10])).rejects.toThrow(/nowhere near.*\(0, 0, 10\)/);
  const plane = { ...gridMesh("mesh135", 1, [0, 0, 1, 1]), fields: whole.mesh.fields };
  await expect(bind(boxMesh(), { file: "k.vtu" }, { kind: "mesh", mesh: plane })).rejects.toThrow(/is on triangles/);
});

test("a file of values follows the mesh's nodes", async () => {
  const { fields } = withField(boxMesh(), "vertices", (_x, _y, z) => [1 + z]);
  const { tensorAt } = await bind(boxMesh(), { file: "k.sol" }, { kind: "fields", fields });
  expect(tensorAt(0.1, 0.2, 0.7)[2]).toBeCloseTo(1.7, 10);
});

test("a blend is Shepard's mean of the eight nearest samples, and exact on a sample", () => {
  const random = seededRandom(7);
  const coords = Float64Array.from({ length: 900 }, random);
  const field = { name: "k", on: "vertices", components: 1, values: Float64Array.from({ length: 300 }, random) };
  expect(blendSamples(coords, field, coords).values).toEqual(field.values);
  const points = Float64Array.from({ length: 150 }, () => 2 * random() - 0.5);
  blendSamples(coords, field, points).values.forEach((blend, point) => {
    const distanceOf = (sample) =>
      Math.hypot(...[0, 1, 2].map((axis) => coords[3 * sample + axis] - points[3 * point + axis]));
    const ranked = Array.from(field.values, (value, sample) => [distanceOf(sample), value]).sort(([a], [b]) => a - b);
    const weights = ranked.slice(0, 8).map(([distance]) => (1 / distance - 1 / ranked[8][0]) ** 2);
    const total = weights.reduce((sum, weight) => sum + weight);
    expect(blend).toBeCloseTo(weights.reduce((sum, weight, at) => sum + weight * ranked[at][1], 0) / total, 3);
  });
});

const stacked = (titles, values) => `${titles}\n0,0,0,${values}\n0,0,1,${values}\n1,1,1,${values}\n`;

test.each([
  ["x,y,z,k", "2", [2, 2, 2, 0, 0, 0]],
  ["x,y,z,kxx,kyy,kzz,kxy,kzy,kxz", FULL.join(), FULL],
  ["X,Y,Z,K11,K22,K33,K12,K23,K13", FULL.join(), FULL],
  ["Easting,Northing,Elevation,kx,ky,kz", "4,3,2", [4, 3, 2, 0, 0, 0]],
  ["x,y,z,kh,kv", "4,2", [4, 4, 2, 0, 0, 0]],
])("samples with the titles %s", async (titles, values, tensor) => {
  const { tensorAt, host } = await bind(boxMesh(), { file: "k.csv" }, table(stacked(titles, values)));
  expect(tensorAt(0.2, 0.7, 0.4)).toEqual(tensor);
  expect(host.warnings).toEqual([]);
  expect(host.notes).toContainEqual(expect.stringMatching(/nearest samples/));
});

test.each([
  ["x,y,k\n0,0,1\n1,0,1\n0,1,1", /need the columns "x", "y" and "z"/],
  ["x,y,z,k\n0,0,0,1\n1,0,,1\n0,1,1,1", /k.csv, line 3: z is missing/],
  [stacked("x,y,z,kxx,kyy", "1,2"), /no "kzz"/],
  ["x,y,z,kxx,kyy\n0,0,0,1,2\n0,0,1,1,3", /for a plane, .*also on line 2.*for a volume, .*no "kzz"/],
  [stacked("x,y,z,kx,ky,kz,azimuth", "1,2,3,1"), /cannot turn/],
  [stacked("x (m),y (m),z (ft),k", "1"), /one unit/],
  ["x,y,z,k\n0,0,0,1\n0,0,1,-1", /not positive on line 3/],
  ["x,y,z,k\n0,0,50,1\n1,1,51,1", /nowhere near/],
])("the samples %j are refused", async (text, reason) => {
  await expect(bind(boxMesh(), { file: "k.csv" }, table(text))).rejects.toThrow(reason);
});

test("z is no coordinate for a plane", async () => {
  const samples = table("x,y,z,k\n0,0,5,1\n2,0,6,3\n0,2,7,1");
  const { mesh } = await bind(gridMesh("mesh135", 1, [0, 0, 1, 1]), { file: "k.csv", field: "k" }, samples);
  expect([...mesh.fields[0].values].sort()).toEqual([1, 1, 2, 2]);
});

test.each([
  ["x,y,z,u\n0,0,0,1\n0,0,1,2", [0, 0, 0, 0, 0, 1]],
  ["x,y,z\n0,0,1\n0,1,2", [0, 0, 0, 1]],
])("the boundary values %j", async (text, coords) => {
  const files = { read: async (name) => ({ name, bytes: Buffer.from(text) }) };
  const host = createHost([{ name: "csv", readers: [csvReader] }], { files });
  expect(await loadBoundaryValues(host, "u.csv", true)).toMatchObject({
    coords: Float64Array.from(coords),
    values: Float64Array.of(1, 2),
  });
});

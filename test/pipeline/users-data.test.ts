import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { analyze, generate, readMesh, repair, writeMesh } from "monomesh";
import { expect, test } from "vitest";
import { gridMesh } from "../../src/mesh/build/grids.ts";
import { triangleArea } from "../../src/mesh/measure.ts";
import { seededRandom } from "../support/random.ts";
import { scratchFolder } from "../support/scratch-folder.ts";

const grid = (cells) => gridMesh("mesh135", cells, [0, 0, 1, 1]);
const TILTED = { origin: [0, 0, 0], u: [1, 0, 0], v: [0, 0.6, 0.8] };

function withField(mesh, on, valuesAt) {
  const length = on === "vertices" ? mesh.coords.length / 2 : mesh.triangles.length / 3;
  const rows = Array.from({ length }, (_, item) => valuesAt(item));
  return { ...mesh, fields: [{ name: "f", on, components: rows[0].length, values: Float64Array.from(rows.flat()) }] };
}
function expectTensor({ tensors }, expected) {
  tensors.forEach((value, at) => {
    expect(value).toBeCloseTo(expected[at % 3], 10);
  });
}
function fromTable(titles, cells, keys = {}, shift = 0) {
  const file = join(scratchFolder(), "t.csv");
  const rows = [0, 1, 2, 3].map((at) => `${shift + (at % 2)},${at >> 1},${cells}\n`);
  writeFileSync(file, `x,y,${titles}\n${rows.join("")}`);
  return analyze({ mesh: grid(2), diffusion: { file, ...keys } });
}

test.each([
  ["z,k", '10,"1,200.5"', /t.csv, line 2: "1,200.5" in the column "k"/],
  ["porosity,k", "0.3,<1e-9", /must name one.*porosity.* k /],
  ["z,k", "10,high", /only column of numbers.*"z"/],
  ["z,k", "10,", /only column of numbers.*"z"/],
  ["kx,ky,angle,porosity", "3,1,,0.3", /missing or not finite on line 2/],
  ["k,vx,vy", "1,2,3", /must name one/],
  ["k,dx,dy", "1,2,3", /must name one/],
])("no column of %s is chosen for %s", async (titles, cells, message) => {
  await expect(fromTable(titles, cells)).rejects.toThrow(message);
});

test("the columns that are left are named, and any can be asked for", async () => {
  const table = ["id,taken,kx,ky,porosity", "7b,2020-01-31,3,2,0.3"];
  const result = await fromTable(...table);
  expectTensor(result, [3, 0, 2]);
  expect(result.warnings).toEqual([]);
  expect(result.notes.join()).toMatch(/from "kx", "ky".*Not used: "id", "taken", "porosity"/);
  expectTensor(await fromTable(...table, { field: "ky" }), [2, 0, 2]);
  expectTensor(await fromTable("id,taken,k", "7b,2020-01-31,4"), [4, 0, 4]);
});

test("data nowhere near the domain is refused, and data beside it is not", async () => {
  await expect(fromTable("k", "1", {}, 500)).rejects.toThrow(/nowhere near/);
  expect((await fromTable("k", "1", {}, 1.5)).warnings).toEqual([expect.stringContaining("does not cover")]);
  const file = join(scratchFolder(), "far.vtu");
  await writeMesh(
    file,
    withField(gridMesh("mesh45", 1, [50, 50, 60, 60]), "vertices", () => [1]),
  );
  await expect(analyze({ mesh: grid(2), diffusion: { file } })).rejects.toThrow(/nowhere near/);
});

// k1 = 26 and k2 = 1 along (0.8, 0.6).
const ALONG = [17, 12, 10];
test.each([
  ["vertices", [4, 3]],
  ["elements", [4, 3]],
  ["vertices", [0.8, 0.6, 0]],
  ["vertices", [4, 1.8, 2.4], TILTED],
  ["elements", [4, 1.8, 2.4], TILTED],
])("a direction on %s, %j with either sign, survives repair", async (on, vector, plane = undefined) => {
  const random = seededRandom(4);
  const signed = (sign) => vector.map((part) => sign * part);
  const mesh = withField({ ...grid(4), plane }, on, () => signed(random() < 0.5 ? -1 : 1));
  const diffusion = { regions: { default: { k1: 26, k2: 1, direction: "f" } } };
  const result = await repair({ mesh, diffusion });
  expect(result.repair.before.violations).toBeGreaterThan(0);
  expect(result).toMatchObject({ verdict: "pass", warnings: [] });
  expectTensor(result, ALONG);
  const { values } = result.mesh.fields[0];
  for (let at = 0; at < values.length; at += vector.length) expect(Math.abs(values[at])).toBeCloseTo(vector[0], 10);
  const file = join(scratchFolder(), "out.vtu");
  await writeMesh(file, result.mesh);
  expect((await analyze({ mesh: await readMesh(file), diffusion })).verdict).toBe("pass");
});

test.each(["k1=a,k2=1,direction=[4, max(3, x)]", "k1=a,k2=1,direction=(-4,-3)", "k1=a, k2=1, direction= F"])(
  "--diffusion %s",
  async (diffusion) => {
    const mesh = withField(grid(2), "elements", () => [4, 3]);
    expectTensor(await analyze({ mesh }, { overrides: { diffusion, set: ["a=26"] } }), ALONG);
  },
);

test.each(["vertices", "elements"])("k1 may vary along a direction on %s", async (on) => {
  const mesh = withField(grid(3), on, () => [4, 3]);
  const tensorsOf = async (direction) =>
    (await analyze({ mesh, diffusion: { k1: "2 + 9*x", k2: 1, direction } })).tensors;
  expect([...(await tensorsOf("f"))]).toEqual([...(await tensorsOf([4, 3]))].map((value) => expect.closeTo(value, 10)));
});

test("a direction out of the plane gives the restricted tensor, with a warning", async () => {
  const mesh = withField(grid(1), "elements", () => [1, 0, 1]);
  const result = await analyze({ mesh, diffusion: { k1: 9, k2: 1, direction: "f" } });
  expectTensor(result, [5, 0, 1]);
  expect(result.warnings).toEqual([expect.stringContaining("by up to 45 degrees")]);
});

test.each([
  [{ direction: "f" }, /"f" is zero on element/],
  [{ direction: "g" }, /direction: the mesh has no field "g"/],
  [{ direction: [0, 0] }, /zero everywhere/],
  [{ direction: ["max(0, x - 0.5)", 0] }, /zero at/],
  [{ direction: [1, 0], angle: 1 }, /not both/],
  [{ direction: [1] }, /a list of 2 formulas/],
])("%j is refused", async (keys, message) => {
  const mesh = withField(grid(2), "elements", (item) => [item, 0]);
  await expect(analyze({ mesh, diffusion: { k1: 2, k2: 1, ...keys } })).rejects.toThrow(message);
});

test("a vortex may have its centre on a node", async () => {
  const marginsOf = async (keys) => (await analyze({ mesh: grid(2), diffusion: { k1: 5, k2: 1, ...keys } })).margins;
  expect(await marginsOf({ direction: ["-y", "x"] })).toEqual(await marginsOf({ angle: "atan2(x, -y)" }));
});

test("a 2x2 tensor that is padded to 9 values survives repair and writing", async () => {
  const diffusion = { field: "f" };
  const result = await repair({ mesh: withField(grid(3), "elements", () => [5, 2, 2, 1, 0, 0, 0, 0, 0]), diffusion });
  expectTensor(result, [5, 2, 1]);
  for (const name of ["out.vtu", "out.msh"]) {
    const mesh = join(scratchFolder(), name);
    await writeMesh(mesh, result.mesh);
    expectTensor(await analyze({ mesh, diffusion }), [5, 2, 1]);
  }
});

test.each([
  ...[30, "-45", "dip", "20 + 10*x", "30 + 5*sin(pi*x)", "atan2(y, x) * 180/pi"].map((angle) => [angle, 1]),
  ...[1.2, "30*deg", "400*deg", "turned", "dip*pi/180", "10*pi*x", "3*pi", "8*x"].map((angle) => [angle, 0]),
])("the angle %s gets %i warnings of degrees", async (angle, count) => {
  const diffusion = { k1: 2, k2: 1, angle };
  const { warnings } = await analyze({ let: { dip: 60, turned: "8*dip*deg" }, mesh: grid(4), diffusion });
  expect(warnings).toEqual(Array(count).fill(expect.stringContaining("*deg")));
});

test("the area that gets another cell's tensor is told", async () => {
  const [old, diffusion] = [grid(6), { field: "f" }];
  const { mesh, warnings } = await generate({
    mesh: withField(old, "elements", (item) => [1 + item]),
    diffusion,
    elements: 60,
  });
  const cornersOf = ({ coords, triangles }, element) =>
    [0, 1, 2].map((corner) => [0, 1].map((axis) => coords[2 * triangles[3 * element + corner] + axis]));
  const holds = (corners, x, y) =>
    corners.every(
      ([ax, ay], at) => (corners[(at + 1) % 3][0] - ax) * (y - ay) >= (corners[(at + 1) % 3][1] - ay) * (x - ax),
    );
  const random = seededRandom(1);
  let moved = 0;
  mesh.fields[0].values.forEach((value, element) => {
    const [[a, b, c], donor] = [cornersOf(mesh, element), cornersOf(old, value - 1)];
    for (let trial = 0; trial < 200; trial++) {
      const [s, t] = [Math.sqrt(random()), random()];
      const [x, y] = [0, 1].map((axis) => (1 - s) * a[axis] + s * (1 - t) * b[axis] + s * t * c[axis]);
      if (!holds(donor, x, y)) moved += triangleArea(mesh, element) / 200;
    }
  });
  expect(warnings).toHaveLength(1);
  expect(Math.abs(Number(/([\d.]+)% of the area/.exec(warnings[0])[1]) - 100 * moved)).toBeLessThan(1.5);
  const materials = withField(old, "elements", (item) => [1 + (item % 3)]);
  expect((await generate({ mesh: materials, diffusion, elements: 60 })).warnings).toEqual([]);
});

import { analyze, encodeMesh, generate, meshWithFields, readMesh, repair, verify } from "monomesh";
import { expect, test } from "vitest";
import { workspace } from "../support/cli.ts";

const DOMAIN = { domain: { rectangle: [0, 0, 1, 1] }, diffusion: { xx: "5 + x", xy: 4, yy: 5 } };
const GRID = { ...DOMAIN, mesh: { grid: "mesh135", cells: 3 } };
const namesOf = ({ fields = [] }) => fields.map(({ name }) => name);

function expectMeanTensors({ mesh: { coords, triangles }, tensors }) {
  expect(tensors).toHaveLength(triangles.length);
  for (let first = 0; first < triangles.length; first += 3) {
    const x = triangles.subarray(first, first + 3).reduce((sum, vertex) => sum + coords[2 * vertex] / 3, 0);
    expect([...tensors.subarray(first, first + 3)]).toEqual([expect.closeTo(5 + x, 12), 4, 5]);
  }
}

test("a generated mesh has the mesh before repair, and a clone has it too", async () => {
  const result = structuredClone(await generate({ ...DOMAIN, elements: 60 }));
  const plain = await generate({ ...DOMAIN, elements: 60 }, { repair: false });
  expect(plain.original).toBeUndefined();
  expect(result.original).toMatchObject({ isGiven: false, analysis: plain.analysis });
  expect(result.original.analysis.violations).toBe(result.repair.before.violations);
  expectMeanTensors(result);
  expectMeanTensors(result.original);
});

test("the mesh before repair costs nothing until it is read, and only once", async () => {
  let calls = 0;
  const diffusion = (x) => {
    calls++;
    return 1 + x;
  };
  const result = await generate({ ...DOMAIN, diffusion, elements: 20 });
  const isComputed = (read) => {
    const before = calls;
    read();
    return calls > before;
  };
  const reads = [() => JSON.stringify(result), () => result.tensors, () => result.original.analysis];
  expect([...reads, ...reads].map(isComputed)).toEqual([false, false, true, false, false, false]);
});

test.each(["a.vtu", "a.msh"])("the tensor that %s carries gives the same angles again", async (name) => {
  const result = await analyze(GRID);
  const mesh = await readMesh(encodeMesh(name, meshWithFields(result, ["tensor"]))[0]);
  const again = await analyze({ mesh, diffusion: { field: "dmp_tensor" } });
  expect(again.tensors).toEqual(result.tensors);
  expect(again.analysis.angles).toEqual(result.analysis.angles);
});

test("the user's fields stay, and the findings of an earlier run do not", async () => {
  const { coords, triangles } = (await analyze(GRID)).mesh;
  const own = { name: "solution", on: "elements", components: 1, values: Array(18).fill(7) };
  const first = meshWithFields(await verify({ ...GRID, mesh: { coords, triangles, fields: [own] } }));
  expect(namesOf(first)).toEqual(expect.arrayContaining(["solution", "dmp_solution", "dmp_margin_exact"]));
  const second = meshWithFields(await analyze({ ...GRID, mesh: first, scheme: "p1" }), ["margins"]);
  expect(namesOf(second).sort()).toEqual([
    "dmp_margin_delaunay",
    "dmp_margin_m-matrix",
    "dmp_margin_nonobtuse",
    "dmp_tensor",
    "dmp_violates",
    "solution",
  ]);
  expect(namesOf((await repair({ ...GRID, mesh: first })).mesh)).toEqual(["solution", "dmp_tensor"]);
});

test("an infinite margin is written as a finite one that still violates", async () => {
  const result = await analyze({ ...GRID, diffusion: "if(x > 0.5, 1, 9)" });
  const { values } = meshWithFields(result).fields.find(({ name }) => name === "dmp_margin_general");
  expect(result.margins.general).toContain(-Infinity);
  expect(values).toEqual(result.margins.general.map((margin) => (margin === -Infinity ? -1 : margin)));
});

test("--fields writes them, and refuses what it cannot write before the work", async () => {
  const space = workspace({ "a.json": JSON.stringify(GRID) });
  const [written, ...refused] = await Promise.all([
    space.monomesh("verify", "a.json", "--fields", "margins,solution", "--out", "a.vtu"),
    space.monomesh("repair", "a.json", "--fields", "solution"),
    space.monomesh("run", "a.json", "--fields", "margin"),
  ]);
  expect(written.status).toBe(1);
  expect(space.read("a.vtu")).toMatch(/"dmp_margin_exact".*"dmp_solution"/s);
  expect(refused).toMatchObject([
    { status: 2, stderr: expect.stringContaining("needs a solve") },
    { status: 2, stderr: expect.stringContaining('"margins"?') },
  ]);
  expect(space.list()).toEqual(["a.json", "a.vtu"]);
});

import { analyze, generate, readMesh, repair, run, writeMesh, writeReport } from "monomesh";
import { buildMesh, decodeText, encodeText } from "monomesh/core";
import { expect, test } from "vitest";
import { joinChunks } from "../../src/io/bytes/text.ts";
import { gridMesh } from "../../src/mesh/build/grids.ts";

const PROBLEM = { domain: { rectangle: [0, 0, 1, 1] }, diffusion: { k1: 10, k2: 1, angle: "45 * deg" } };
const grid = (kind) => gridMesh(kind, 4, [0, 0, 1, 1]);
const withSteps = (...steps) => ({ plugins: [{ name: "test", steps }] });

test("what an outside generator produces is repaired", async () => {
  const result = await run(PROBLEM, withSteps({ id: "generate", run: () => ({ mesh: grid("mesh135") }) }));
  expect(result).toMatchObject({ verdict: "pass", repair: { before: { elements: 32, violations: 32 } } });
});

test("a step that claims success gets no pass for it", async () => {
  const record = { before: { elements: 32, violations: 32 }, rounds: [32, 0], obstacles: [] };
  const boaster = { id: "repair", run: ({ mesh }) => ({ mesh, repair: record }) };
  const result = await repair({ ...PROBLEM, mesh: grid("mesh135") }, withSteps(boaster));
  expect(result).toMatchObject({ verdict: "fail", analysis: { violations: 32 } });
});

test("a step that spoils a repaired mesh spoils the verdict", async () => {
  const spoiler = { id: "spoil", after: "repair", run: () => ({ mesh: grid("mesh135") }) };
  expect((await repair({ ...PROBLEM, mesh: grid("mesh45") }, withSteps(spoiler))).verdict).toBe("fail");
});

test("added steps run round the step that they name, and only with it", async () => {
  const noting = (id, place) => ({ id, ...place, run: ({ mesh }) => ({ mesh, notes: [id] }) });
  const options = withSteps(
    noting("generate"),
    noting("repair"),
    noting("b", { after: "generate" }),
    noting("c", { before: "repair" }),
    noting("a", { before: "b" }),
  );
  const problem = { ...PROBLEM, mesh: grid("mesh45") };
  expect((await generate(problem, options)).notes).toEqual(["generate", "a", "b", "c", "repair"]);
  expect((await repair(problem, options)).notes).toEqual(["c", "repair"]);
  expect((await analyze(problem, options)).notes).toEqual([]);
});

test("a step's mesh is checked", async () => {
  const attempt = (output, boundary = 0) =>
    generate({ ...PROBLEM, boundary }, { ...withSteps({ id: "generate", run: () => output }), repair: false });
  const half = { coords: [0, 0, 1, 0, 0, 1], triangles: [0, 1, 2] };
  await expect(attempt(undefined)).rejects.toMatchObject({ code: "invalid-plugin" });
  await expect(attempt({ mesh: { ...half, triangles: [0, 1, 7] } })).rejects.toThrow('from the step "generate"');
  await expect(attempt({ mesh: half }, { top: 1, default: 0 })).rejects.toThrow(/from the step "generate".*top/);
  expect((await attempt({ mesh: half })).warnings).toEqual([
    expect.stringContaining("area of the domain from 1 to 0.5"),
  ]);
});

test("an outside format and reporter work on injected files", async () => {
  const stored = new Map();
  const files = {
    read: async (name) => ({ name, bytes: stored.get(name) }),
    write: async (outputs) => outputs.map(({ name, chunks }) => stored.set(name, joinChunks(chunks))),
  };
  const file = (name, text) => [{ name, chunks: [encodeText(text)] }];
  const format = { id: "flat", description: "flat arrays", endings: [".flat"] };
  const write = ({ coords, triangles }, { name }) =>
    file(name, JSON.stringify({ coords: [...coords], triangles: [...triangles] }));
  const read = ({ bytes }) => ({ kind: "mesh", mesh: buildMesh(JSON.parse(decodeText(bytes))) });
  const plugin = {
    name: "flat",
    writers: [{ ...format, write }],
    readers: [{ ...format, recognises: (head) => head.startsWith('{"coords"'), read }],
    reporters: [{ id: "word", endings: [".txt"], report: ({ verdict }, { name }) => file(name, verdict) }],
  };
  const options = { files, plugins: [plugin] };

  await writeMesh("grid.flat", grid("mesh45"), options);
  expect((await readMesh("grid.flat", options)).coords).toEqual(grid("mesh45").coords);
  await writeReport("verdict.txt", await analyze("grid.flat", options), options);
  expect(decodeText(stored.get("verdict.txt"))).toBe("pass");
});

import Delaunator from "delaunator";
import { analyze, encodeMesh, encodeReport, generate, readMesh, repair, run, verify } from "monomesh";
import { describe, expect, test } from "vitest";
import { expectValidMesh } from "../support/meshes.ts";

const DIAGONAL = {
  domain: { rectangle: [0, 0, 16, 16] },
  diffusion: { k1: 1000, k2: 1, angle: "45 * deg" },
  boundary: { top: "min(1, 8 - 0.5 * x)", left: "min(1, 0.5 * y)", default: 0 },
};
const onGrid = (grid) => ({ ...DIAGONAL, mesh: { grid, cells: 8 } });
const TURNING = { domain: { rectangle: [0, 0, 2, 1] }, diffusion: { k1: 20, k2: 1, angle: "x / 2" }, elements: 300 };

describe("verdicts", () => {
  test("a grid along the tensor passes, and one across it fails on both counts", async () => {
    expect(await verify(onGrid("mesh45"))).toMatchObject({ verdict: "pass", verification: { holds: true } });
    expect(await verify(onGrid("mesh135"))).toMatchObject({
      verdict: "fail",
      analysis: { violations: 128 },
      verification: { holds: false },
    });
  });

  test("violations fail a mesh whose solve keeps its bounds", async () => {
    const result = await verify({ ...onGrid("mesh135"), boundary: 1 });
    expect(result).toMatchObject({ verdict: "fail", verification: { holds: true } });
  });

  test("a breach fails a mesh that meets its condition", async () => {
    const plugins = [{ name: "lax", conditions: [{ id: "lax", description: "anything", margin: () => 1 }] }];
    const result = await verify({ ...onGrid("mesh135"), condition: "lax" }, { plugins });
    expect(result).toMatchObject({ verdict: "fail", analysis: { violations: 0 }, verification: { holds: false } });
  });

  test("the tolerance decides a slightly obtuse angle", async () => {
    const mesh = { coords: [0, 0, 1, 0, -1e-6, 1], triangles: [0, 1, 2] };
    expect((await analyze(mesh)).verdict).toBe("fail");
    expect((await analyze(mesh, { tolerance: 1e-5 })).verdict).toBe("pass");
  });
});

describe("results", () => {
  test("the JSON has the documented keys and no bulk arrays", async () => {
    const result = await verify(onGrid("mesh45"));
    const json = JSON.parse(JSON.stringify(result));
    expect(Object.keys(json).join(" ")).toBe(
      "formatVersion verdict cancelled input scheme alsoCovers mesh analysis verification notes warnings",
    );
    expect(json.mesh).toEqual({ dimension: 2, vertices: 81, elements: 128, area: 256 });
    expect(Object.keys(json.analysis.conditions).join(" ")).toBe(
      "exact exact-1 exact-2 general general-1 general-2 nonobtuse full-system m-matrix",
    );
    expect(result.margins.exact).toHaveLength(128);
  });

  test("a Delaunator instance is a mesh, and isotropy is assumed aloud", async () => {
    const delaunay = new Delaunator([0, 0, 4, 0, 2, 1, 2, 5]);
    const triangles = delaunay.triangles.slice();
    const result = await analyze(delaunay);
    expect(result.analysis.violations).toBe(3);
    expect(result.notes.join()).toContain("isotropic");
    expect(delaunay.triangles).toEqual(triangles);
  });

  test("a varying tensor is marked as such, with its bounds", async () => {
    const { analysis } = await analyze({ ...onGrid("mesh45"), diffusion: "1 + x" });
    expect(analysis).toMatchObject({ piecewiseConstant: false, lipschitz: "bound" });
  });
});

describe("making meshes", () => {
  test("run ends with a verified mesh that passes again when read back", async () => {
    const phases = new Set();
    const result = await run({ ...TURNING, boundary: "x * y" }, { onProgress: ({ phase }) => phases.add(phase) });
    expect(result).toMatchObject({ verdict: "pass", repair: { obstacles: [] }, verification: { holds: true } });
    expect([...phases]).toEqual(expect.arrayContaining(["generate", "analyze", "verify"]));
    expectValidMesh(result.mesh);
    const mesh = await readMesh(encodeMesh("turning.msh", result.mesh)[0]);
    expect((await analyze({ mesh, diffusion: TURNING.diffusion })).verdict).toBe("pass");
  });

  test("equal input gives equal bytes", async () => {
    const [first, second] = [await generate(TURNING), await generate(TURNING)];
    expect(encodeMesh("a.msh", first.mesh)).toEqual(encodeMesh("a.msh", second.mesh));
  });

  test("generation without repair has no record of one", async () => {
    const result = await generate(TURNING, { repair: false });
    expect(result.repair).toBeUndefined();
    expect(result.mesh.elements).toBeGreaterThan(150);
  });

  test("a mesh can stand for the domain", async () => {
    const mesh = { coords: [0, 0, 3, 0, 0, 2], triangles: [0, 1, 2] };
    const result = await generate({ mesh, elements: 100 });
    expect(result).toMatchObject({ verdict: "pass", mesh: { area: expect.closeTo(3, 10) } });
    expect(result.mesh.elements).toBeGreaterThan(50);
  });

  test("repair reports the mesh before and after", async () => {
    const result = await repair(onGrid("mesh135"));
    expect(result).toMatchObject({ verdict: "pass", repair: { before: { elements: 128, violations: 128 } } });
    expect(result.original.analysis.violations).toBe(128);
  });

  test("an abort gives the mesh so far, unsolved and without a pass", async () => {
    const controller = new AbortController();
    const result = await run(TURNING, { signal: controller.signal, onProgress: () => controller.abort() });
    expect(result).toMatchObject({ verdict: "fail", cancelled: true, mesh: { area: expect.closeTo(2, 10) } });
    expect(result.verification).toBeUndefined();
  });
});

describe("bad calls", () => {
  test.each([
    [{ tolerence: 0 }, "usage", 'Did you mean "tolerance"?'],
    [{ tolerance: Number.NaN }, "usage", "tolerance"],
    [{ tolerance: 2 }, "usage", "below 1"],
    [{ maxElements: 1e12 }, "usage", "maximum number of elements"],
    [{ timeLimit: -1 }, "usage", "time limit"],
    [{ plugins: { name: "p" } }, "usage", "must be an array"],
    [{ overrides: { condition: "exakt" } }, "invalid-problem", 'Did you mean "exact"?'],
    [{ overrides: { scheme: "fv" } }, "invalid-problem", "the schemes are wg"],
    [{ signal: AbortSignal.abort() }, "cancelled", "cancelled"],
  ])("%j", async (options, code, message) => {
    await expect(analyze(onGrid("mesh45"), options)).rejects.toMatchObject({
      code,
      message: expect.stringContaining(message),
    });
  });

  test("missing Dirichlet data is found before any meshing", async () => {
    const phases = [];
    const attempt = run({ ...TURNING, boundary: { default: { flux: 0 } } }, { onProgress: (p) => phases.push(p) });
    await expect(attempt).rejects.toMatchObject({ code: "no-dirichlet-boundary" });
    expect(phases).toEqual([]);
  });

  test("overlapping triangles are refused", async () => {
    const mesh = { coords: [0, 0, 1, 0, 0, 1, 1, 1], triangles: [0, 1, 2, 0, 1, 3] };
    await expect(analyze(mesh)).rejects.toMatchObject({ code: "invalid-mesh" });
  });
});

test("a report comes as bytes", async () => {
  const result = await analyze({ coords: [0, 0, 1, 0, 0, 1], triangles: [0, 1, 2] });
  const [{ name, bytes }] = await encodeReport("a.json", result);
  expect([name, JSON.parse(new TextDecoder().decode(bytes)).mesh.elements]).toEqual(["a.json", 1]);
});

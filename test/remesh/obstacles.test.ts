import { generate, type Problem, type Progress, type Result, repair } from "monomesh";
import { expect, test } from "vitest";
import { expectValidMesh } from "../support/meshes.ts";

const domain: Problem["domain"] = { rectangle: [0, 0, 1, 1] };
const diffusion = { k1: 100, k2: 1, angle: 0.5 };
const grid = (cells: number): Problem => ({ domain, diffusion, mesh: { grid: "mesh135", cells } });

/** The mesh is valid and whole, and obstacles of this cause account for all that violates. */
function expectStopped({ verdict, mesh, analysis, repair: record }: Result, cause: string): void {
  const obstacles = record?.obstacles ?? [];
  expect(verdict).toBe("fail");
  expectValidMesh(mesh);
  expect(mesh.area).toBeCloseTo(1, 12);
  expect([...new Set(obstacles.map((obstacle) => obstacle.cause))]).toEqual([cause]);
  expect(obstacles.reduce((sum, { elements }) => sum + elements, 0)).toBe(analysis.violations);
}

test("locked edges that rule out a cure are named, with their place", async () => {
  const result = await repair(grid(2), { lockBoundary: true });
  expectStopped(result, "locked-edge");
  expect(result.analysis.violations).toBeLessThanOrEqual(8);
  expect(result.repair?.obstacles[0].at).toBeDefined();
  expect(result.repair?.obstacles[0].advice).toContain("--lock-boundary");
});

test.each([30, 150])(
  "a limit of %i elements is kept by a coarser mesh, and the result says so",
  async (maxElements) => {
    for (const { mesh, notes } of [
      await generate({ domain, diffusion, elements: 800 }, { maxElements }),
      await repair(grid(12), { maxElements }),
    ]) {
      expect(mesh.elements).toBeLessThanOrEqual(maxElements);
      expect(notes.join()).toContain("made coarser");
    }
  },
);

test("a limit that no mesh can keep adds no element", async () => {
  const generated = await generate({ domain, diffusion }, { maxElements: 1 });
  expectStopped(generated, "max-elements");
  expect(generated.mesh.elements).toBe(2);
  const repaired = await repair(grid(2), { maxElements: 1 });
  expectStopped(repaired, "max-elements");
  expect(repaired.mesh.elements).toBeLessThanOrEqual(8);
});

test("with no time at all, repair returns the mesh that it was given", async () => {
  const result = await repair(grid(10), { timeLimit: 0 });
  expectStopped(result, "time-limit");
  expect(result.mesh.triangles).toEqual(result.original?.mesh.triangles);
  expectStopped(await generate({ domain, diffusion }, { timeLimit: 0 }), "time-limit");
});

test("cancelling during adaptation gives a valid mesh", async () => {
  const controller = new AbortController();
  const onProgress = ({ phase }: Progress) => phase === "adapt" && controller.abort();
  const result = await generate({ domain, diffusion, elements: 1e6 }, { signal: controller.signal, onProgress });
  expectStopped(result, "cancelled");
});

test.each([
  ["magnitude", "if(x < 0.37, 1, 1000)"],
  ["angle", { k1: 10, k2: 1, angle: "if(x < 0.37, 0.3, 1.2)" }],
])("a tensor that jumps in %s gets the advice to declare a region, and no runaway refinement", async (_, jumping) => {
  const { mesh, notes, repair: record } = await generate({ domain, diffusion: jumping, elements: 200 });
  const said = [...notes, ...(record?.obstacles ?? []).flatMap(({ message, advice }) => [message, advice])].join(" ");
  expect(said).toMatch(/jumps inside elements.* at \(0\.37, .*Declare a region/);
  expect(mesh.elements).toBeLessThan(1000);
});

test.each([
  ["is steep but smooth", "2 + tanh(200 * (x - 0.37))"],
  ["jumps along the edges of a mesh that passes", "if(x < 0.5, 1, 1000)"],
])("a tensor that %s gets no such advice", async (_, tensor) => {
  const { notes } = await repair({ ...grid(4), diffusion: tensor });
  expect(notes.join()).not.toContain("Declare a region");
});

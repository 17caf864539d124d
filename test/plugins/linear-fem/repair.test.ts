import { generate, repair, run, verify } from "monomesh";
import { expect, test } from "vitest";
import { domainOf, randomProblem } from "../../stress/random-problem.ts";
import { runSeeded } from "../../stress/trial.ts";
import { expectSameDomain, expectValidMesh } from "../../support/meshes.ts";
import { problemIn } from "../../support/recheck.ts";

const problemNamed = (name) => ({ ...problemIn(`fixtures/problems/${name}.yaml`), scheme: "p1" });

function expectCured(problem, { verdict, analysis, verification, mesh }) {
  expect([verdict, analysis.condition, analysis.violations, verification.holds]).toEqual(["pass", "delaunay", 0, true]);
  expectValidMesh(mesh);
  expectSameDomain(mesh, domainOf(problem));
}

/** The integral of grad u . A grad u for a linear solution. */
function dirichletEnergy({ mesh: { coords, triangles }, tensors, solution: [{ values }] }) {
  let energy = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = triangles.subarray(at, at + 3);
    const [[ux, uy, du], [vx, vy, dv]] = [b, c].map((to) => [
      coords[2 * to] - coords[2 * a],
      coords[2 * to + 1] - coords[2 * a + 1],
      values[to] - values[a],
    ]);
    const [gx, gy] = [du * vy - dv * uy, dv * ux - du * vx];
    energy +=
      (tensors[at] * gx * gx + 2 * tensors[at + 1] * gx * gy + tensors[at + 2] * gy * gy) / (2 * (ux * vy - uy * vx));
  }
  return energy;
}

test("where flips suffice, no vertex is moved or added", async () => {
  const problem = { ...problemNamed("repair-grid"), mesh: { grid: "mesh135", cells: 12 } };
  const before = await verify(problem);
  expect([before.analysis.violations, before.verification.holds]).toEqual([288, false]);
  const result = await run(problem);
  expectCured(problem, result);
  expect(result.repair).toMatchObject({ flips: 144, splits: 0, collapses: 0, moves: 0, readapted: false });
  expect(result.mesh.coords).toEqual(before.mesh.coords);
});

test.each([
  "example-5.1",
  "example-5.2",
  "ring",
  "hole",
  "vortex",
  "needle-corners",
  "quadrants",
  "pinch-out",
  "plume",
  "slit",
])("%s reaches zero and keeps its bounds", async (name) => {
  const problem = { ...problemNamed(name), elements: 300 };
  expectCured(problem, await run(problem));
});

test.each([1, 4, 5, 9])("random problem %i reaches zero and keeps its bounds", async (seed) => {
  const problem = { ...randomProblem(seed), scheme: "p1" };
  expectCured(problem, await runSeeded(problem, seed));
});

test("a mesh that fits badly comes out as accurate as one repaired for weak Galerkin", async () => {
  const circle = (radius, corners) =>
    Array.from({ length: corners }, (_, at) =>
      [Math.cos, Math.sin].map((of) => radius * of((2 * Math.PI * at) / corners)),
    );
  const domain = { polygon: circle(1, 63), holes: [circle(0.3, 19)] };
  const { mesh } = await generate({ domain, diffusion: 1, elements: 700 }, { repair: false });
  const problem = { diffusion: { k1: 100, k2: 1, angle: 0.5 }, boundary: "if(x^2 + y^2 < 0.5, 1, 0)" };
  const energyOn = async (mesh) => dirichletEnergy(await verify({ ...problem, mesh, scheme: "p1" }));
  const exact = await energyOn((await generate({ ...problem, domain, elements: 6000 }, { repair: false })).mesh);
  const [linear, weak] = await Promise.all(["p1", "wg"].map((scheme) => repair({ ...problem, mesh, scheme })));
  expect(linear.verdict).toBe("pass");
  expect(linear.mesh.elements).toBeLessThan(1.1 * weak.mesh.elements);
  // By Galerkin orthogonality, the excess of energy is the squared error in the energy norm.
  expect((await energyOn(linear.mesh)) - exact).toBeLessThan(1.2 * ((await energyOn(weak.mesh)) - exact));
});

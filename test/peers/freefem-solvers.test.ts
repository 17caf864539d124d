import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { encodeMesh, generate, repair, verify } from "monomesh";
import { expect, test } from "vitest";
import { problemIn } from "../support/recheck.ts";
import { scratchFolder } from "../support/scratch-folder.ts";
import { runTool } from "./tools.ts";

// Each side is also in the group "outer", so the writer gives it the next free number.
const [BOTTOM, RIGHT, TOP, LEFT] = [6, 7, 8, 9];

/** FreeFEM's solution, as [x, y, u] for each unknown. `terms` are the loads and the Dirichlet data. */
function solveInFreeFem(mesh, space, { xx, xy, yy }, terms) {
  const folder = scratchFolder();
  writeFileSync(join(folder, "in.msh"), encodeMesh("in.msh", mesh, { format: "freefem" })[0].bytes);
  writeFileSync(
    join(folder, "script.edp"),
    `cout.precision(17);
     mesh Th = readmesh("in.msh");
     fespace Vh(Th, ${space});
     Vh u, v, atX = x, atY = y;
     solve diffusion(u, v) =
       int2d(Th)(${xx} * dx(u) * dx(v) + ${xy} * (dx(u) * dy(v) + dy(u) * dx(v)) + ${yy} * dy(u) * dy(v)) ${terms};
     for (int i = 0; i < Vh.ndof; i++) cout << "at " << atX[][i] << " " << atY[][i] << " " << u[][i] << endl;`,
  );
  const output = runTool("FreeFem++-nw", ["-v", "0", "script.edp"], folder);
  return [...output.matchAll(/^at (.*)$/gm)].map((match) => match[1].split(" ").map(Number));
}

// P1nc has the loads of the weak Galerkin scheme only if source and inflow are constant, and its Dirichlet values only
// if the data is linear along each edge.
test.each([
  ["P1", "p1", "1 + x * y", "2 - y * y"],
  ["P1nc", "wg", "3", "2"],
])("FreeFEM's %s solution equals that of %s", async (space, scheme, source, flux) => {
  const diffusion = { xx: 5, xy: 2, yy: 1.5 };
  const domain = { rectangle: [0, 0, 2, 1] };
  // Made for another tensor, so that the matrix has entries of both signs.
  const { mesh } = await generate({ domain, elements: 600 });
  const boundary = { right: { flux }, default: "x * y - y" };
  const [{ values, locate }] = (await verify({ mesh, scheme, diffusion, source, boundary })).solution;
  const terms = `- int2d(Th)((${source}) * v) - int1d(Th, ${RIGHT})((${flux}) * v) + on(${LEFT}, ${BOTTOM}, ${TOP}, u = x * y - y)`;
  const theirs = solveInFreeFem(mesh, space, diffusion, terms);
  expect(theirs).toHaveLength(values.length);
  values.forEach((value, index) => {
    const [x, y] = locate(index);
    const match = theirs.find((other) => Math.hypot(other[0] - x, other[1] - y) < 1e-10);
    expect(Math.abs(match[2] - value)).toBeLessThan(1e-8);
  });
});

test.each([
  ["P1", "p1"],
  ["P1nc", "wg"],
])("FreeFEM's %s solve of Example 5.1 overshoots on mesh135, and not after repair for %s", async (space, scheme) => {
  const problem = { ...problemIn("fixtures/problems/repair-grid.yaml"), scheme };
  const terms = `+ on(${RIGHT}, ${BOTTOM}, u = 0) + on(${TOP}, u = min(1., 8 - 0.5 * x)) + on(${LEFT}, u = min(1., 0.5 * y))`;
  const rangeOn = (mesh) => {
    const values = solveInFreeFem(mesh, space, problem.diffusion, terms).map((unknown) => unknown[2]);
    return { min: Math.min(...values), max: Math.max(...values) };
  };
  const { mesh, original } = await repair(problem);
  const before = rangeOn(original.mesh);
  expect(before.max).toBeGreaterThan(1.01);
  expect(before.min).toBeLessThan(-0.01);
  expect(rangeOn(mesh)).toEqual({ min: expect.closeTo(0, 9), max: expect.closeTo(1, 9) });
});

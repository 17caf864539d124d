import { run } from "monomesh";
import { expect, test } from "vitest";
import { bindModel } from "../../src/problem/binding/bind.ts";
import { checkProblem } from "../../src/problem/file/load.ts";
import { findPoles } from "../../src/remesh/poles/find.ts";
import { domainOf } from "../stress/random-problem.ts";
import { violationsUnderFinerRule } from "../support/recheck.ts";

const polygon = Array.from({ length: 16 }, (_, i) => [Math.cos((i * Math.PI) / 8), Math.sin((i * Math.PI) / 8)]);
const disc = (k1, angle) => ({ domain: { polygon }, diffusion: { k1, k2: 1, angle }, elements: 144 });

test.each([
  ["atan2(x - 0.3, -2.5 * (y + 0.2))", true],
  ["atan2(x - 0.3, y + 0.2)", false],
  ["atan2(y + 0.2, x - 0.3)", false],
])("the pole of %s is found", (angle, isOPoint) => {
  const problem = disc(100, angle);
  const mesh = domainOf(problem);
  expect(findPoles(mesh, bindModel(checkProblem(problem), mesh).diffusion)).toMatchObject([
    { x: expect.closeTo(0.3, 10), y: expect.closeTo(-0.2, 10), isOPoint },
  ]);
});

test.each([
  [100, false],
  [1e6, true],
])("circles at a ratio of %d pass near the request; warned of lost anisotropy: %s", async (ratio, isWarned) => {
  const problem = disc(ratio, "atan2(x, -y)");
  const { verdict, mesh, warnings } = await run(problem);
  expect([verdict, violationsUnderFinerRule(problem, mesh)]).toEqual(["pass", 0]);
  expect(Math.abs(mesh.elements - 144)).toBeLessThan(50);
  expect(warnings.some((warning) => warning.includes("far less anisotropic"))).toBe(isWarned);
});

// npx tsx test/bench/accuracy.ts: what stretching the elements costs, on solutions that are known. See docs/repair.md.

import { generate, type Mesh, repair, verify } from "monomesh";
import { compositeRule } from "../../src/math/geometry/quadrature.ts";
import { longestEdgeOf } from "../../src/mesh/edge-lengths.ts";
import { triangleArea } from "../../src/mesh/measure.ts";

const ANGLE = Math.PI / 6;
const along = (x: number, y: number) => x * Math.cos(ANGLE) + y * Math.sin(ANGLE);
const across = (x: number, y: number) => y * Math.cos(ANGLE) - x * Math.sin(ANGLE);
const TENSOR = {
  scheme: "p1",
  let: { s: `x * cos(${ANGLE}) + y * sin(${ANGLE})`, n: `y * cos(${ANGLE}) - x * sin(${ANGLE})` },
  diffusion: { k1: 100, k2: 1, angle: ANGLE },
};
const SOLUTIONS = [
  {
    keys: { boundary: "exp(0.3 * s) * sin(3 * n)" },
    exact: (x: number, y: number) => Math.exp(0.3 * along(x, y)) * Math.sin(3 * across(x, y)),
  },
  {
    keys: { boundary: "sin(3 * s) * cos(3 * n)", source: "909 * sin(3 * s) * cos(3 * n)" },
    exact: (x: number, y: number) => Math.sin(3 * along(x, y)) * Math.cos(3 * across(x, y)),
  },
];

/** The L2 norm of the error over that of the solution. */
async function errorOn(mesh: Mesh, { keys, exact }: (typeof SOLUTIONS)[number]): Promise<number> {
  const result = await verify({ mesh, ...TENSOR, ...keys });
  const [{ values }] = result.solution ?? [];
  const { coords, triangles } = result.mesh;
  const { weights, points } = compositeRule(2);
  let [error, norm] = [0, 0];
  for (let element = 0; element < result.mesh.elements; element++) {
    weights.forEach((weight, point) => {
      const at = (value: (vertex: number) => number) =>
        [0, 1, 2].reduce((sum, corner) => sum + points[3 * point + corner] * value(triangles[3 * element + corner]), 0);
      const wanted = exact(
        at((vertex) => coords[2 * vertex]),
        at((vertex) => coords[2 * vertex + 1]),
      );
      const area = weight * triangleArea(result.mesh, element);
      error += area * (at((vertex) => values[vertex]) - wanted) ** 2;
      norm += area * wanted ** 2;
    });
  }
  return Math.sqrt(error / norm);
}

const { mesh } = await generate({ domain: { circle: [0, 0, 1], holes: [{ circle: [0, 0, 0.3] }] }, size: 0.1 });
const rows = [];
for (const maxEdge of [null, undefined, 0.25, 0.15]) {
  const problem = { mesh, ...TENSOR };
  const result = maxEdge === null ? await verify(problem) : await repair(problem, { maxEdge, smoothAngle: 30 });
  const errors = [];
  for (const solution of SOLUTIONS) errors.push(`${(100 * (await errorOn(result.mesh, solution))).toPrecision(2)}%`);
  rows.push({
    mesh: maxEdge === null ? "as given" : `repaired, --max-edge ${maxEdge ?? "none"}`,
    elements: result.mesh.elements,
    violations: result.analysis.violations,
    longest: longestEdgeOf(result.mesh).toPrecision(2),
    aligned: errors[0],
    "not aligned": errors[1],
  });
}
console.table(rows);

import type { Scheme } from "../contract/scheme.ts";
import { centroidOf, loadCorners } from "../mesh/measure.ts";
import { elementCount, type Mesh } from "../mesh/mesh.ts";
import type { Model } from "../problem/model.ts";
import type { SourceTest } from "../result/verification.ts";
import { checkSolution } from "./check-solution.ts";
import { withoutData } from "./other-data.ts";
import type { Solver } from "./solver.ts";

/**
 * Puts a source on each element in turn. Every non-negative source that is constant on each element is a sum of these.
 * Only the scheme knows the loads and the values inside elements, so it discretises anew each time.
 */
export function testSources(solver: Solver, mesh: Mesh, model: Model, scheme: Scheme): SourceTest {
  const bare = withoutData(model);
  let worst: SourceTest = { holds: true, undershootShare: 0 };
  for (let element = 0; element < elementCount(mesh); element++) {
    const corners = loadCorners(mesh, element, new Float64Array(6));
    const source = (x: number, y: number): number =>
      Number(isLeftOf(corners, 0, x, y) && isLeftOf(corners, 1, x, y) && isLeftOf(corners, 2, x, y));
    const system = scheme.discretise(mesh, { ...bare, source });
    const { undershootShare, undershootAt } = checkSolution(solver, system).verification;
    if (undershootShare <= worst.undershootShare) continue;
    worst = { holds: false, undershootShare, undershootAt, sourceAt: centroidOf(mesh, element) };
  }
  return worst;
}

function isLeftOf(corners: Float64Array, edge: number, x: number, y: number): boolean {
  const from = 2 * edge;
  const to = (from + 2) % 6;
  return (
    (corners[to] - corners[from]) * (y - corners[from + 1]) >=
    (corners[to + 1] - corners[from + 1]) * (x - corners[from])
  );
}

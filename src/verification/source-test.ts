import type { Scheme } from "../contract/scheme.ts";
import { elementCount, type Mesh } from "../mesh/mesh.ts";
import type { Model } from "../problem/model.ts";
import type { Position, SourceTest } from "../result/verification.ts";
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
    const [a, b, c] = cornersOf(mesh, element);
    const source = (x: number, y: number): number =>
      Number(isLeftOf(a, b, x, y) && isLeftOf(b, c, x, y) && isLeftOf(c, a, x, y));
    const system = scheme.discretise(mesh, { ...bare, source });
    const { undershootShare, undershootAt } = checkSolution(solver, system).verification;
    if (undershootShare <= worst.undershootShare) continue;
    const sourceAt: Position = [(a[0] + b[0] + c[0]) / 3, (a[1] + b[1] + c[1]) / 3];
    worst = { holds: false, undershootShare, undershootAt, sourceAt };
  }
  return worst;
}

function cornersOf({ coords, triangles }: Mesh, element: number): Position[] {
  const vertices = triangles.subarray(3 * element, 3 * element + 3);
  return Array.from(vertices, (vertex: number): Position => [coords[2 * vertex], coords[2 * vertex + 1]]);
}

function isLeftOf(from: Position, to: Position, x: number, y: number): boolean {
  return (to[0] - from[0]) * (y - from[1]) >= (to[1] - from[1]) * (x - from[0]);
}

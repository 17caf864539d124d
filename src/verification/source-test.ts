import { orient2d, orient3d } from "robust-predicates";
import { selectRows } from "../base/collections.ts";
import type { Scheme } from "../contract/scheme.ts";
import type { ScalarField } from "../field/fields.ts";
import { type AnyMesh, type AnyPosition, cellsOf, dimensionOf, elementCount } from "../mesh/mesh.ts";
import type { Model } from "../problem/model.ts";
import type { SourceTest } from "../result/verification.ts";
import { checkSolution } from "./check-solution.ts";
import { discretise } from "./discretise.ts";
import { meanPosition } from "./simplex.ts";
import type { Solver } from "./solver.ts";
import { withoutData } from "./worst-case/other-data.ts";

/**
 * Puts a source on each element in turn. Every non-negative source that is constant on each element is a sum of these.
 * Only the scheme knows the loads and the values inside elements, so it discretises anew each time.
 */
export function testSources(solver: Solver, mesh: AnyMesh, model: Model, scheme: Scheme): SourceTest<AnyPosition> {
  const bare = withOneStep(withoutData(model));
  const dimension = dimensionOf(mesh);
  let worst: SourceTest<AnyPosition> = { holds: true, undershootShare: 0 };
  for (let element = 0; element < elementCount(mesh); element++) {
    const vertices = cellsOf(mesh).subarray((dimension + 1) * element, (dimension + 1) * (element + 1));
    const source = indicatorOf(selectRows(mesh.coords, dimension, vertices), dimension);
    const system = discretise(mesh, { ...bare, source }, scheme);
    const { undershootShare, undershootAt } = checkSolution(solver, system).verification;
    if (undershootShare <= worst.undershootShare) continue;
    worst = { holds: false, undershootShare, undershootAt, sourceAt: meanPosition(mesh.coords, dimension, vertices) };
  }
  return worst;
}

/** Later steps start from old values, which the worst case covers. */
function withOneStep(model: Model): Model {
  const { transport } = model;
  return transport?.time ? { ...model, transport: { ...transport, time: { ...transport.time, steps: 1 } } } : model;
}

/** 1 inside a simplex: where no corner, if it is moved to the point, turns the simplex inside out. */
function indicatorOf(corners: Float64Array, dimension: number): ScalarField {
  const moved = corners.slice();
  return (x: number, y: number, _region: number, z: number = 0): number => {
    for (let first = 0; first < corners.length; first += dimension) {
      moved.set(corners);
      moved[first] = x;
      moved[first + 1] = y;
      if (dimension === 3) moved[first + 2] = z;
      if (isInverted(moved, dimension)) return 0;
    }
    return 1;
  };
}

function isInverted(at: Float64Array, dimension: number): boolean {
  if (dimension === 2) return orient2d(at[0], at[1], at[2], at[3], at[4], at[5]) > 0;
  return orient3d(at[0], at[1], at[2], at[3], at[4], at[5], at[6], at[7], at[8], at[9], at[10], at[11]) > 0;
}

import { MonomeshError } from "../base/errors.ts";
import type { AnyDiscretisation } from "../contract/scheme.ts";
import type { AnyPosition } from "../mesh/mesh.ts";
import type { ValueSet } from "../result/verification.ts";
import { VALUE_ROUNDING } from "./noise.ts";
import { boundsByPart } from "./parts.ts";
import type { Solved, Solver } from "./solver.ts";
import { addOldLoads, completeStep } from "./worst-case/old-values.ts";

/** The steady solution, or that after a time step. Its errors include those of the steps before. */
export interface Snapshot extends Pick<Solved, "errors" | "residual"> {
  readonly solution: readonly ValueSet<AnyPosition>[];
  /** Counts from 1. */
  readonly step?: number;
}

/** An unstable method is followed no further than this, so that its figures stay numbers. */
const BLOWN_UP = 1e200;

export function* snapshots(
  solver: Solver,
  system: AnyDiscretisation,
  fixedValues: Float64Array,
  initial?: Float64Array,
): Generator<Snapshot> {
  const { step } = system;
  if (step === undefined || initial === undefined) {
    const { values, errors, residual } = solver.solve({ fixedValues, loads: system.loads });
    yield { solution: system.recover(values), errors, residual };
    return;
  }
  const { min, max } = boundsByPart(system, solver.parts, fixedValues, initial);
  // The loads from the old values are rounded before the solve, which cannot see it.
  const rounding = min.map((low: number, part: number): number => VALUE_ROUNDING * Math.max(-low, max[part]));
  let errors = new Float64Array(solver.parts.count);
  let old = initial;
  for (let taken = 1; taken <= step.count; taken++) {
    const loads = system.loads.slice();
    addOldLoads(system, step, old, loads);
    const solved = solver.solve({ fixedValues, loads });
    const solution = system.recover(solved.values);
    const stored = step.interiorShares ? solution.find(isInterior)?.values : solution[0].values;
    if (stored === undefined) {
      throw new MonomeshError("invalid-plugin", 'a scheme with interiorShares must recover values named "elements"');
    }
    completeStep(step, old, stored);
    errors = errors.map(
      (sum: number, part: number): number => sum + (solved.errors[part] + rounding[part]) / step.theta,
    );
    yield { solution, errors, residual: solved.residual, step: taken };
    if (step.theta < 1 && stored.some((value: number): boolean => Math.abs(value) > BLOWN_UP)) return;
    old = stored;
  }
}

function isInterior({ name }: ValueSet<AnyPosition>): boolean {
  return name === "elements";
}

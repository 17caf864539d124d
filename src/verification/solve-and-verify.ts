import type { Mesh } from "../mesh/mesh.ts";
import type { Scheme, ValueSet } from "../plugin/scheme.ts";
import type { Model } from "../problem/model.ts";
import { type Range, rangeOf } from "./range.ts";
import { solveSystem } from "./solver.ts";
import type { Verification, VerifiedSolution } from "./verification.ts";

/**
 * An excess below this share of the solution's range is no breach. Rounded coordinates leave right angles a little
 * obtuse, which is why margins have a default tolerance of the same size.
 */
const NEGLIGIBLE_SHARE = 1e-9;
/** The rounding of the values themselves, which matters where their range is small beside their size. */
const VALUE_ROUNDING = 8 * Number.EPSILON;

/** Solves the problem and checks the maximum principle. As an independent witness, it asks no mesh condition. */
export function solveAndVerify(mesh: Mesh, model: Model, scheme: Scheme): VerifiedSolution {
  const system = scheme.discretise(mesh, model);
  const { values, error, residual, unknowns } = solveSystem(system);
  const solution = system.recover(values);

  const ranges: Partial<Record<ValueSet["name"], Range>> = {};
  for (const set of solution) ranges[set.name] = rangeOf(set.values);
  const min = Math.min(...Object.values(ranges).map((range: Range): number => range.min));
  const max = Math.max(...Object.values(ranges).map((range: Range): number => range.max));
  const noise = error + NEGLIGIBLE_SHARE * (max - min) + VALUE_ROUNDING * Math.max(-min, max);

  // A source may lift the solution above the data, and a sink may pull it below.
  const data = rangeOf(system.fixedValues, system.isFixed);
  const lower = system.forcing.negative ? null : data.min;
  const upper = system.forcing.positive ? null : data.max;
  // Negated, so that a value that is not a number never passes.
  const isBelow = lower !== null && !(lower - min <= noise);
  const isAbove = upper !== null && !(max - upper <= noise);

  const verification: Verification = {
    holds: lower === null && upper === null ? null : !isBelow && !isAbove,
    ...ranges,
    bounds: { lower, upper },
    undershoot: isBelow ? lower - min : 0,
    overshoot: isAbove ? max - upper : 0,
    ...(isBelow && { undershootAt: locateValue(solution, min) }),
    ...(isAbove && { overshootAt: locateValue(solution, max) }),
    noise,
    residual,
    unknowns,
  };
  return { verification, solution };
}

function locateValue(solution: readonly ValueSet[], value: number): readonly [number, number] | undefined {
  const set = solution.find(({ values }: ValueSet): boolean => values.indexOf(value) >= 0);
  return set?.locate(set.values.indexOf(value));
}

import type { AnyDiscretisation, Forcing } from "../contract/scheme.ts";
import { type Range, rangeOf } from "../math/range.ts";
import { NONE } from "../mesh/half-edges.ts";
import type { AnyPosition } from "../mesh/mesh.ts";
import type { CheckedSolution, SolveCheck, ValueSet } from "../result/verification.ts";
import { noiseOf } from "./noise.ts";
import { boundsByPart, type PartRanges, type Parts, rangesByPart } from "./parts.ts";
import { type Snapshot, snapshots } from "./snapshots.ts";
import type { Solver } from "./solver.ts";
import { withFixedValues } from "./worst-case/old-values.ts";

interface Breach {
  readonly part: number;
  readonly bound: number;
  readonly value: number;
  readonly excess: number;
  readonly share: number;
  readonly snapshot: Snapshot;
}

/** The worst of the snapshots so far. */
interface Findings {
  below?: Breach;
  above?: Breach;
  noise: number;
  residual: number;
}

/**
 * Solves, and checks each part of the mesh against its own data, after every time step. As an independent witness, it
 * asks no mesh condition. `system` has the solver's matrix, and any data.
 */
export function checkSolution(
  solver: Solver,
  system: AnyDiscretisation,
  fixedValues: Float64Array = system.fixedValues,
): CheckedSolution<AnyPosition> {
  const { parts } = solver;
  const { forcing, step } = system;
  const initial = step && withFixedValues(system, step, step.initial, fixedValues);
  const data = boundsByPart(system, parts, fixedValues, initial);
  const loads = rangesByPart(system, parts, system.loads);
  const findings: Findings = { noise: 0, residual: 0 };
  let solution: readonly ValueSet<AnyPosition>[] = [];
  let steps: number | undefined;
  for (const snapshot of snapshots(solver, system, fixedValues, initial)) {
    inspect(snapshot, { parts, data, loads, forcing }, findings);
    solution = snapshot.solution;
    steps = snapshot.step;
  }

  const { below, above, noise, residual } = findings;
  const ranges: Partial<Record<ValueSet["name"], Range>> = {};
  for (const set of solution) ranges[set.name] = rangeOf(set.values);
  const holdsUnlessBreached = forcing.negative && forcing.positive ? null : true;
  const verification: SolveCheck<AnyPosition> = {
    holds: below || above ? false : holdsUnlessBreached,
    ...ranges,
    bounds: {
      lower: forcing.negative ? null : rangeOf(data.min).min,
      upper: forcing.positive ? null : rangeOf(data.max).max,
    },
    undershoot: below?.excess ?? 0,
    overshoot: above?.excess ?? 0,
    undershootShare: below?.share ?? 0,
    overshootShare: above?.share ?? 0,
    ...(below && { undershootAt: locateBreach(parts, below), undershootBound: below.bound }),
    ...(above && { overshootAt: locateBreach(parts, above), overshootBound: above.bound }),
    ...(step && { steps }),
    ...(step && below && { undershootStep: below.snapshot.step }),
    ...(step && above && { overshootStep: above.snapshot.step }),
    noise,
    residual,
    unknowns: solver.matrix.unknownOf.length,
  };
  return { verification, solution };
}

interface Bounds {
  readonly parts: Parts;
  readonly data: PartRanges;
  readonly loads: PartRanges;
  readonly forcing: Forcing;
}

function inspect(snapshot: Snapshot, { parts, data, loads, forcing }: Bounds, findings: Findings): void {
  const { min, max } = extremesByPart(snapshot.solution, parts, data);
  for (let part = 0; part < parts.count; part++) {
    const noise = noiseOf(snapshot.errors[part], min[part], max[part]);
    const isForced = loads.min[part] !== 0 || loads.max[part] !== 0;
    const span = isForced ? max[part] - min[part] : data.max[part] - data.min[part];
    const worse = (known: Breach | undefined, bound: number, value: number): Breach | undefined => {
      const excess = Math.abs(value - bound);
      // Written so that a value that is not a number never passes.
      if (excess <= noise || (known !== undefined && excess <= known.excess)) return known;
      return { part, bound, value, excess, share: excess / span, snapshot };
    };
    // A source may lift the solution above the data, and a sink may pull it below.
    if (!(isForced && forcing.negative)) findings.below = worse(findings.below, data.min[part], min[part]);
    if (!(isForced && forcing.positive)) findings.above = worse(findings.above, data.max[part], max[part]);
    findings.noise = Math.max(findings.noise, noise);
  }
  findings.residual = Math.max(findings.residual, snapshot.residual);
}

function partsOfValues({ name }: ValueSet<AnyPosition>, parts: Parts): Int32Array {
  return name === "elements" ? parts.ofElement : parts.ofUnknown;
}

/** The range of the data, widened by the solution. NaN if a value is. */
function extremesByPart(solution: readonly ValueSet<AnyPosition>[], parts: Parts, data: PartRanges): PartRanges {
  const min = data.min.slice();
  const max = data.max.slice();
  for (const set of solution) {
    const partOf = partsOfValues(set, parts);
    for (let index = 0; index < partOf.length; index++) {
      const part = partOf[index];
      const value = set.values[index];
      if (part === NONE || (value >= min[part] && value <= max[part])) continue;
      min[part] = Math.min(min[part], value);
      max[part] = Math.max(max[part], value);
    }
  }
  return { min, max };
}

function locateBreach(parts: Parts, { part, value, snapshot }: Breach): AnyPosition | undefined {
  for (const set of snapshot.solution) {
    const partOf = partsOfValues(set, parts);
    const index = set.values.findIndex((other: number, at: number): boolean => other === value && partOf[at] === part);
    if (index >= 0) return set.locate(index);
  }
  return undefined;
}

// A solve sees a source or a flux only at its quadrature points, and a well can lie between all of them.

import { describePoint } from "../base/errors.ts";
import { ExcessIntegral, type Piece } from "../math/formula/excess.ts";
import type { Term } from "../math/formula/term.ts";
import type { AnyMesh } from "../mesh/mesh.ts";
import { findLoads, type Load, LoadSamples } from "../problem/binding/loads.ts";
import { describePath } from "../problem/key-path.ts";
import type { Model } from "../problem/model.ts";
import type { CheckedProblem } from "../problem/problem.ts";
import { isVaryingFormula } from "../problem/scope.ts";
import type { Host } from "./host.ts";

/** A resolved formula, even one that jumps, stays within this many spreads of the samples nearby. */
const SPREADS = 2;
/** What is missed matters from this share of all that is sampled; the tail of a resolved bell is far below it. */
const NOTABLE_SHARE = 1e-3;
/** A cell with this share of all that is sampled may owe it to one sample that hit a narrow peak. */
const DOMINANT_SHARE = 0.05;
/** A straight jump through a cell makes its quadrature at most about three times too large. */
const OVERSTATEMENT = 4;
/** The advised mesh has this many elements across the peak, and grows by this much per unit length away from it. */
const ELEMENTS_ACROSS = 8;
const GROWTH = 0.2;

/** A peak that the samples get wrong, and what they make of it. */
interface Finding {
  readonly peak: Piece;
  /** A lower bound on its integral. */
  readonly least: number;
  readonly fault: string;
}

/** Warns of each source or flux with a peak that the samples miss, or hit and take for much more than it is. */
export function warnOfMissedLoads(host: Host, problem: CheckedProblem, mesh: AnyMesh, model: Model): void {
  const loads = findLoads(problem, mesh, model);
  // Sampled twice only if there are several, which keeps the memory to that of one.
  const only = loads.length === 1 ? new LoadSamples(mesh, loads[0]) : undefined;
  const samplesOf = (load: Load): LoadSamples => only ?? new LoadSamples(mesh, load);
  let total = 0;
  for (const load of loads) for (const amount of samplesOf(load).amounts) total += amount;
  for (const load of loads) {
    if (!isVaryingFormula(load.field)) continue;
    const { term, path } = load.field;
    const samples = samplesOf(load);
    const finding = findOverstated(term, samples, total) ?? findMissed(term, samples, total);
    if (finding !== undefined) host.warn(`${describePath(path)}: ${explain(load, finding, term.dimension)}`);
  }
}

function findMissed(term: Term, samples: LoadSamples, total: number): Finding | undefined {
  const excess = new ExcessIntegral(term);
  const range = new Float64Array(2);
  samples.measures.forEach((measure: number, index: number): void => {
    samples.rangeRound(index, range);
    const allowance = SPREADS * (range[1] - range[0]);
    excess.add(samples.cornersOf(index), measure, range[0] - allowance, range[1] + allowance);
  });
  const { least, peak } = excess.narrow(NOTABLE_SHARE * total, Infinity);
  if (peak === undefined || !(least > NOTABLE_SHARE * total)) return undefined;
  return { peak, least, fault: `every sample misses its top, which holds a total of ${rounded(least)} or more` };
}

function findOverstated(term: Term, samples: LoadSamples, total: number): Finding | undefined {
  const { amounts, measures } = samples;
  for (let index = 0; index < amounts.length; index++) {
    if (!(amounts[index] > DOMINANT_SHARE * total)) continue;
    const whole = new ExcessIntegral(term);
    whole.add(samples.cornersOf(index), measures[index], 0, 0);
    const { least, most, peak } = whole.narrow(0, amounts[index] / OVERSTATEMENT);
    if (peak === undefined || !(OVERSTATEMENT * most < amounts[index])) continue;
    const fault = `a sample hits it, so the solve takes a total of about ${rounded(most)} for ${rounded(amounts[index])}`;
    return { peak, least, fault };
  }
  return undefined;
}

function rounded(value: number): number {
  return Number(value.toPrecision(2));
}

function explain({ kind }: Load, { peak, least, fault }: Finding, dimension: number): string {
  const { corners } = peak;
  const width = (least / peak.least) ** (1 / (corners.length / dimension - 1));
  // Rounded to well within the peak, which keeps the advice short.
  const unit = 10 ** Math.floor(Math.log10(width / ELEMENTS_ACROSS));
  const centre = [0, 1, 2].slice(0, dimension).map((axis: number): number => {
    let sum = 0;
    for (let at = axis; at < corners.length; at += dimension) sum += corners[at];
    return Number((unit * Math.round((dimension * sum) / corners.length / unit)).toPrecision(15));
  });
  const offset = (name: string, at: number): string => `${name} ${at < 0 ? "+" : "-"} ${Math.abs(at)}`;
  const edge = rounded(width / ELEMENTS_ACROSS);
  const size = `${edge} + ${GROWTH} * hypot(${offset("x", centre[0])}, ${offset("y", centre[1])})`;
  // Volumes are not generated, so "size" would not help.
  const finer =
    dimension === 3
      ? `give a mesh with edges of about ${edge} there`
      : `generate a mesh that is finer there, as with "size: ${size}"`;
  const own = kind === "source" ? "a region with a source of its own" : "a named boundary with a flux of its own";
  return (
    `the ${kind} has a peak near ${describePoint(...centre)} that is too narrow for the mesh: ${fault}. ` +
    `Make that place ${own}, or ${finer}`
  );
}

import Flatbush from "flatbush";
import { MonomeshError, type Place } from "../base/errors.ts";
import type { Discretisation } from "../contract/scheme.ts";
import { nextHalfEdge, previousHalfEdge } from "../mesh/half-edges.ts";
import type { BoundaryCondition, Model } from "../problem/model.ts";
import type { BoundaryValues } from "../result/verification.ts";
import { describeUnknown } from "./assembly.ts";

/** A value may lie this share of the way to a neighbouring unknown, so that a file with fewer digits serves. */
const REACH = 0.01;

export interface GivenValues extends BoundaryValues {
  readonly place: Place;
}

/** The same tensor and kinds of boundary, with no source and all boundary data 0. */
export function withoutData(model: Model): Model {
  const zero = (): number => 0;
  const cleared = ({ kind }: BoundaryCondition): BoundaryCondition => ({ kind, value: zero });
  return {
    ...model,
    source: zero,
    boundary: model.boundary.map(cleared),
    defaultBoundary: cleared(model.defaultBoundary),
  };
}

/** Lists the values of the fixed unknowns with their positions. */
export function listFixedValues({ isFixed, positions }: Discretisation, fixedValues: Float64Array): BoundaryValues {
  return {
    coords: positions.filter((_: number, at: number): boolean => isFixed[at >> 1] === 1),
    values: fixedValues.filter((_: number, unknown: number): boolean => isFixed[unknown] === 1),
  };
}

/** By unknown, the value given at each fixed one's position. The two sides of a slit take theirs in the order listed. */
export function placeFixedValues(system: Discretisation, { coords, values, place }: GivenValues): Float64Array {
  const { isFixed, positions } = system;
  const index = new Flatbush(values.length);
  for (let at = 0; at < values.length; at++) index.add(coords[2 * at], coords[2 * at + 1]);
  index.finish();

  const spacing = spacingOf(system);
  const fixedValues = new Float64Array(isFixed.length);
  const isUsed = new Uint8Array(values.length);
  for (let unknown = 0; unknown < isFixed.length; unknown++) {
    if (!isFixed[unknown]) continue;
    const near = index.neighbors(
      positions[2 * unknown],
      positions[2 * unknown + 1],
      Infinity,
      REACH * spacing[unknown],
    );
    if (near.length === 0) {
      const reason = `no boundary value is given at ${describeUnknown(system, unknown)}; the values must be for this mesh and scheme`;
      throw new MonomeshError("usage", reason, place);
    }
    const unused = near.filter((at: number): boolean => !isUsed[at]);
    const chosen = unused.length > 0 ? Math.min(...unused) : near[0];
    isUsed[chosen] = 1;
    fixedValues[unknown] = values[chosen];
  }
  return fixedValues;
}

/** The distance from each unknown to the nearest other one of its triangles. */
function spacingOf({ unknownsOf, positions, isFixed }: Discretisation): Float64Array {
  const spacing = new Float64Array(isFixed.length).fill(Number.POSITIVE_INFINITY);
  const distance = (from: number, to: number): number =>
    Math.hypot(positions[2 * to] - positions[2 * from], positions[2 * to + 1] - positions[2 * from + 1]);
  for (let slot = 0; slot < unknownsOf.length; slot++) {
    const unknown = unknownsOf[slot];
    if (!isFixed[unknown]) continue;
    const toNext = distance(unknown, unknownsOf[nextHalfEdge(slot)]);
    spacing[unknown] = Math.min(spacing[unknown], toNext, distance(unknown, unknownsOf[previousHalfEdge(slot)]));
  }
  return spacing;
}

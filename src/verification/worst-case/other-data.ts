import Flatbush from "flatbush";
import { MonomeshError, type Place } from "../../base/errors.ts";
import type { AnyDiscretisation } from "../../contract/scheme.ts";
import { type BoundaryCondition, type Model, mapConditions } from "../../problem/model.ts";
import type { BoundaryValues } from "../../result/verification.ts";
import { describeUnknown, simplexOf } from "../simplex.ts";

/** A value may lie this share of the way to a neighbouring unknown, so that a file with fewer digits serves. */
const REACH = 0.01;

export interface GivenValues extends BoundaryValues {
  readonly place: Place;
}

/** The same tensor and kinds of boundary, with no source, and all boundary data and initial values 0. */
export function withoutData(model: Model): Model {
  const zero = (): number => 0;
  const cleared = ({ kind }: BoundaryCondition): BoundaryCondition => ({ kind, value: zero });
  const { transport } = model;
  return {
    ...model,
    transport: transport && { ...transport, time: transport.time && { ...transport.time, initial: zero } },
    source: zero,
    ...mapConditions(model, cleared),
  };
}

/** Lists the values of the fixed unknowns with their positions. */
export function listFixedValues(system: AnyDiscretisation, fixedValues: Float64Array): BoundaryValues {
  const { isFixed, positions } = system;
  const { dimension } = simplexOf(system);
  return {
    coords: positions.filter((_: number, at: number): boolean => isFixed[Math.floor(at / dimension)] === 1),
    values: fixedValues.filter((_: number, unknown: number): boolean => isFixed[unknown] === 1),
  };
}

/** By unknown, the value given at each fixed one's position. The two sides of a slit take theirs in the order listed. */
export function placeFixedValues(system: AnyDiscretisation, { coords, values, place }: GivenValues): Float64Array {
  const { isFixed, positions } = system;
  const { dimension } = simplexOf(system);
  if (coords.length !== dimension * values.length) {
    const axes = dimension === 3 ? "x, y and z on a mesh of tetrahedra" : "x and y alone on a mesh of triangles";
    throw new MonomeshError("usage", `boundary values need the coordinates ${axes}`, place);
  }
  const index = new Flatbush(values.length);
  for (let at = 0; at < values.length; at++) index.add(...shadowOf(coords, dimension, at));
  index.finish();

  const spacing = spacingOf(system);
  const fixedValues = new Float64Array(isFixed.length);
  const isUsed = new Uint8Array(values.length);
  for (let unknown = 0; unknown < isFixed.length; unknown++) {
    if (!isFixed[unknown]) continue;
    const reach = REACH * spacing[unknown];
    const near = index
      .neighbors(...shadowOf(positions, dimension, unknown), Infinity, reach)
      .filter((at: number): boolean => distance(dimension, coords, at, positions, unknown) <= reach);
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

/** A point's place in the plane of the index. It is seen at a slant, so that a wall along z does not fall on one line. */
function shadowOf(coords: ArrayLike<number>, dimension: number, point: number): [number, number] {
  const first = dimension * point;
  const [x, y] = [coords[first], coords[first + 1]];
  if (dimension === 2) return [x, y];
  // The two directions are orthonormal, so no distance grows.
  const z = coords[first + 2];
  return [0.6 * x - 0.8 * y, 0.48 * x + 0.36 * y - 0.8 * z];
}

function distance(dimension: number, from: ArrayLike<number>, start: number, to: Float64Array, end: number): number {
  const along = (axis: number): number => to[dimension * end + axis] - from[dimension * start + axis];
  return Math.hypot(along(0), along(1), dimension === 3 ? along(2) : 0);
}

/** The distance from each fixed unknown to the nearest other one of its elements. */
function spacingOf(system: AnyDiscretisation): Float64Array {
  const { unknownsOf, positions, isFixed } = system;
  const { dimension, corners } = simplexOf(system);
  const spacing = new Float64Array(isFixed.length).fill(Number.POSITIVE_INFINITY);
  for (let slot = 0; slot < unknownsOf.length; slot++) {
    const unknown = unknownsOf[slot];
    if (!isFixed[unknown]) continue;
    for (let step = 1; step < corners; step++) {
      const other = unknownsOf[slot - (slot % corners) + ((slot + step) % corners)];
      spacing[unknown] = Math.min(spacing[unknown], distance(dimension, positions, unknown, positions, other));
    }
  }
  return spacing;
}

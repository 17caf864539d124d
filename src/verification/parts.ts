import { indicesWhere } from "../base/collections.ts";
import type { AnyDiscretisation } from "../contract/scheme.ts";
import { NONE } from "../mesh/half-edges.ts";
import type { FreeMatrix } from "./assembly.ts";
import { simplexOf } from "./simplex.ts";

/** The sets of elements that free unknowns join. Each is a problem of its own, with its own bounds and rounding. */
export interface Parts {
  readonly count: number;
  /** NONE for a fixed unknown, which several parts may share. */
  readonly ofUnknown: Int32Array;
  readonly ofElement: Int32Array;
  /** The places in `unknownsOf` that hold a fixed unknown. */
  readonly fixedSlots: readonly number[];
}

export interface PartRanges {
  readonly min: Float64Array;
  readonly max: Float64Array;
}

export function findParts(system: AnyDiscretisation, matrix: FreeMatrix): Parts {
  const { unknownsOf, isFixed } = system;
  const { corners } = simplexOf(system);
  const { componentOf, unknownOf } = matrix;
  const ofUnknown = new Int32Array(isFixed.length).fill(NONE);
  let count = 0;
  for (let row = 0; row < unknownOf.length; row++) {
    ofUnknown[unknownOf[row]] = componentOf[row];
    count = Math.max(count, componentOf[row] + 1);
  }

  const ofElement = new Int32Array(unknownsOf.length / corners);
  for (let element = 0, slot = 0; element < ofElement.length; element++) {
    let part = NONE;
    for (const end = slot + corners; slot < end; slot++) part = Math.max(part, ofUnknown[unknownsOf[slot]]);
    ofElement[element] = part === NONE ? count++ : part;
  }
  const fixedSlots = indicesWhere(unknownsOf.length, (slot: number): boolean => isFixed[unknownsOf[slot]] !== 0);
  return { count, ofUnknown, ofElement, fixedSlots };
}

/** The extremes, on the elements of each part, of the values of fixed unknowns. */
export function fixedRangesByPart(system: AnyDiscretisation, parts: Parts, values: Float64Array): PartRanges {
  const { unknownsOf } = system;
  const { corners } = simplexOf(system);
  const { count, ofElement, fixedSlots } = parts;
  const ranges = {
    min: new Float64Array(count).fill(Number.POSITIVE_INFINITY),
    max: new Float64Array(count).fill(Number.NEGATIVE_INFINITY),
  };
  for (const slot of fixedSlots) widen(ranges, ofElement[Math.floor(slot / corners)], values[unknownsOf[slot]]);
  return ranges;
}

/** The extremes, on the elements of each part, of values by unknown. */
export function rangesByPart(system: AnyDiscretisation, parts: Parts, values: Float64Array): PartRanges {
  const { ofUnknown } = parts;
  const ranges = fixedRangesByPart(system, parts, values);
  for (let unknown = 0; unknown < ofUnknown.length; unknown++) {
    if (ofUnknown[unknown] !== NONE) widen(ranges, ofUnknown[unknown], values[unknown]);
  }
  return ranges;
}

/** The extremes of all that bounds each part: its Dirichlet data, its values before a time step, and 0 if it has a reaction. */
export function boundsByPart(
  system: AnyDiscretisation,
  parts: Parts,
  fixedValues: Float64Array,
  old?: Float64Array,
): PartRanges {
  const { reacts, step } = system;
  const ranges = fixedRangesByPart(system, parts, fixedValues);
  const partOf = step?.interiorShares ? parts.ofElement : parts.ofUnknown;
  for (let at = 0; old && at < old.length; at++) if (partOf[at] !== NONE) widen(ranges, partOf[at], old[at]);
  for (let element = 0; reacts && element < reacts.length; element++) {
    if (reacts[element]) widen(ranges, parts.ofElement[element], 0);
  }
  return ranges;
}

function widen({ min, max }: PartRanges, part: number, value: number): void {
  if (value < min[part]) min[part] = value;
  if (value > max[part]) max[part] = value;
}

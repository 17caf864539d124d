import { NONE } from "../mesh/half-edges.ts";
import type { Discretisation } from "../plugin/scheme.ts";
import type { FreeMatrix } from "./assembly.ts";

/** The sets of triangles that free unknowns join. Each is a problem of its own, with its own bounds and rounding. */
export interface Parts {
  readonly count: number;
  /** NONE for a fixed unknown, which several parts may share. */
  readonly ofUnknown: Int32Array;
  readonly ofElement: Int32Array;
}

export interface PartRanges {
  readonly min: Float64Array;
  readonly max: Float64Array;
}

export function findParts({ unknownsOf, isFixed }: Discretisation, matrix: FreeMatrix): Parts {
  const { start, neighbours, unknownOf } = matrix;
  const ofUnknown = new Int32Array(isFixed.length).fill(NONE);
  const stack = new Int32Array(unknownOf.length);
  let count = 0;
  for (let seed = 0; seed < unknownOf.length; seed++) {
    if (ofUnknown[unknownOf[seed]] !== NONE) continue;
    ofUnknown[unknownOf[seed]] = count;
    stack[0] = seed;
    for (let size = 1; size > 0; ) {
      const row = stack[--size];
      for (let at = start[row]; at < start[row + 1]; at++) {
        if (ofUnknown[unknownOf[neighbours[at]]] !== NONE) continue;
        ofUnknown[unknownOf[neighbours[at]]] = count;
        stack[size++] = neighbours[at];
      }
    }
    count++;
  }

  const ofElement = new Int32Array(unknownsOf.length / 3).fill(NONE);
  for (let element = 0; element < ofElement.length; element++) {
    for (let slot = 3 * element; slot < 3 * element + 3; slot++) {
      if (!isFixed[unknownsOf[slot]]) ofElement[element] = ofUnknown[unknownsOf[slot]];
    }
    if (ofElement[element] === NONE) ofElement[element] = count++;
  }
  return { count, ofUnknown, ofElement };
}

/** The extremes, on the triangles of each part, of values by unknown, or of those that `mask` selects. */
export function rangesByPart(
  { unknownsOf }: Discretisation,
  { count, ofElement }: Parts,
  values: Float64Array,
  mask?: Uint8Array,
): PartRanges {
  const min = new Float64Array(count).fill(Number.POSITIVE_INFINITY);
  const max = new Float64Array(count).fill(Number.NEGATIVE_INFINITY);
  for (let element = 0; element < ofElement.length; element++) {
    const part = ofElement[element];
    for (let slot = 3 * element; slot < 3 * element + 3; slot++) {
      if (mask !== undefined && !mask[unknownsOf[slot]]) continue;
      const value = values[unknownsOf[slot]];
      if (value < min[part]) min[part] = value;
      if (value > max[part]) max[part] = value;
    }
  }
  return { min, max };
}

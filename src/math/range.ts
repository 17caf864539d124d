export interface Range {
  readonly min: number;
  readonly max: number;
}

/** The extremes of the values, or of those that `mask` selects. Both are NaN if a value is. */
export function rangeOf(values: Float64Array, mask?: Uint8Array): Range {
  let min = Number.POSITIVE_INFINITY;
  let max = Number.NEGATIVE_INFINITY;
  for (let index = 0; index < values.length; index++) {
    if (mask !== undefined && !mask[index]) continue;
    const value = values[index];
    if (value >= min && value <= max) continue;
    min = Math.min(min, value);
    max = Math.max(max, value);
  }
  return { min, max };
}

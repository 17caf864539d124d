/**
 * An excess below this share of the solution's range is no breach. Rounded coordinates leave right angles a little
 * obtuse, which is why margins have a default tolerance of the same size.
 */
export const NEGLIGIBLE_SHARE = 1e-9;

/** The rounding of the values themselves, which matters where their range is small beside their size. */
export const VALUE_ROUNDING = 8 * Number.EPSILON;

/** The largest excess that is put down to rounding, for values from `min` to `max` that a solve gave to `error`. */
export function noiseOf(error: number, min: number, max: number): number {
  return error + NEGLIGIBLE_SHARE * (max - min) + VALUE_ROUNDING * Math.max(-min, max);
}

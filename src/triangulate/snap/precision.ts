import { singleStep } from "../../mesh/precision.ts";

/** The default snapping distance is at most this share of the domain's width, however few digits were written. */
export const SNAP_CAP = 1e-5;
/** Formats such as %g count digits, not decimals, and write at least this many. */
const FEWEST_COUNTED_DIGITS = 6;
/** Single precision needs at most this many digits; a longer number that fits it was widened. */
const SINGLE_DIGITS = 9;
/** Noise is this many times an outline's tolerance, or this share of its width: ten times a crack's mismatch. */
const NOISE_BY_TOLERANCE = 1000;
const NOISE_BY_WIDTH = 1e-8;

/** How far apart computed coordinates may lie that are meant to be equal, however many digits they have. */
export function noiseOf(width: number, tolerance: number): number {
  return Math.max(NOISE_BY_TOLERANCE * tolerance, NOISE_BY_WIDTH * width);
}

/** The place value of the last digit that some numbers were written with, or `Infinity` if all are 0. */
export function lastPlaceOf(values: Float64Array): number {
  let finest = Infinity;
  let mostDigits = 0;
  let placeOfLongest = 0;
  let largest = 0;
  let fitsSingle = true;
  for (const value of values) {
    if (value === 0 || !Number.isFinite(value)) continue;
    const [mantissa, exponent] = Math.abs(value).toExponential().split("e");
    const digits = Math.max(1, mantissa.length - 1);
    const place = 10 ** (Number(exponent) + 1 - digits);
    finest = Math.min(finest, place);
    if (digits >= mostDigits) placeOfLongest = digits > mostDigits ? place : Math.max(place, placeOfLongest);
    mostDigits = Math.max(mostDigits, digits);
    largest = Math.max(largest, Math.abs(value));
    fitsSingle &&= Math.fround(value) === value;
  }
  if (fitsSingle && mostDigits > SINGLE_DIGITS) return singleStep(largest);
  return mostDigits >= FEWEST_COUNTED_DIGITS ? placeOfLongest : finest;
}

/**
 * For each path, how far rounding may have parted a vertex from an edge: both are off by up to half a last place along
 * each axis. A path of round numbers tells nothing of its precision and takes the finest of all; if even that is a
 * whole number, they are exact.
 */
export function roundingErrors(paths: readonly Float64Array[], width: number, tolerance: number): number[] {
  const cap = SNAP_CAP * width;
  const places = paths.map(lastPlaceOf);
  const finest = places.reduce((least: number, place: number): number => Math.min(least, place), Infinity);
  const fallback = finest < 1 ? finest : 0;
  return places.map((place: number): number =>
    Math.min(cap, Math.max(noiseOf(width, tolerance), Math.SQRT2 * (place <= cap ? place : fallback))),
  );
}

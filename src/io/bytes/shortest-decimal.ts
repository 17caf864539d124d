// The shortest decimal that reads back as the same double, straight into bytes. The double is scaled, exactly, to 17
// digits before the point; its decimal is then the nearest multiple of 100, 10 or 1 that is closer to it than to the
// doubles beside it. Near ties are left to the engine's own printer, as are numbers that it gives an exponent.

import { productError } from "./decimal.ts";

const ZERO = 48;
const POINT = 46;
const DIGITS = 17;
/** The digits are held as two integers, of which the lower has this many. */
const LOWER_DIGITS = 8;
const LOWER_RANGE = 1e8;
/** Far above the rounding error of the lower digits. */
const TIE_TOLERANCE = 1e-6;
/** All that a double holds exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_: unknown, power: number): number => Number(`1e${power}`));

const bits = new DataView(new ArrayBuffer(8));

/** Writes a positive number as `String` would, and returns where it ends; or writes nothing and returns `start`. */
export function writeShortest(value: number, out: Uint8Array, start: number): number {
  if (!(value >= 1e-5 && value < 1e15)) return start;
  bits.setFloat64(0, value);
  const binaryExponent = (bits.getUint32(0) >>> 20) - 1023;
  // A power of two is nearer to the double below it than to the one above.
  if (bits.getUint32(4) === 0 && bits.getUint32(0) << 12 === 0) return start;
  bits.setUint32(0, (binaryExponent + 1023 - 53) << 20);
  bits.setUint32(4, 0);
  const halfSpacing = bits.getFloat64(0);

  let wholeDigits = Math.floor(binaryExponent * Math.LOG10E * Math.LN2) + 1;
  if (value * POWERS_OF_TEN[DIGITS - wholeDigits] >= 1e17) wholeDigits++;
  const scale = POWERS_OF_TEN[DIGITS - wholeDigits];
  const scaled = value * scale;
  const upper = Math.floor(scaled / LOWER_RANGE);
  const lower = roundWithin(scaled - upper * LOWER_RANGE + productError(value, scale, scaled), halfSpacing * scale);
  if (Number.isNaN(lower)) return start;
  const carry = Math.floor(lower / LOWER_RANGE);
  if (upper + carry < LOWER_RANGE || upper + carry >= 10 * LOWER_RANGE) return start;
  return layOut((upper + carry) | 0, (lower - carry * LOWER_RANGE) | 0, wholeDigits, out, start);
}

/** The nearest multiple of 100, or else of 10 or 1, that is within `reach`. NaN if rounding could decide. */
function roundWithin(exact: number, reach: number): number {
  for (let step = 100; step >= 1; step /= 10) {
    const rounded = step * Math.floor(exact / step + 0.5);
    const distance = Math.abs(rounded - exact);
    if (distance > reach + TIE_TOLERANCE) continue;
    return distance < Math.min(reach, step / 2) - TIE_TOLERANCE ? rounded : Number.NaN;
  }
  return Number.NaN;
}

/** Writes the 17 digits with the point after `wholeDigits` of them, which may be none or fewer, and no zeros behind. */
function layOut(upper: number, lower: number, wholeDigits: number, out: Uint8Array, start: number): number {
  const zeros = Math.max(0, 1 - wholeDigits);
  const point = start + zeros + wholeDigits;
  let end = start + 1 + zeros + DIGITS;
  writeDigits(lower, LOWER_DIGITS, out, end);
  writeDigits(upper, zeros + DIGITS - LOWER_DIGITS, out, end - LOWER_DIGITS);
  for (let at = start; at < point; at++) out[at] = out[at + 1];
  out[point] = POINT;
  while (out[end - 1] === ZERO) end--;
  return end === point + 1 ? point : end;
}

/** Writes the last `count` digits of an integer below 2^31, so that they stop at `end`. */
export function writeDigits(value: number, count: number, out: Uint8Array, end: number): void {
  for (let at = end - 1, rest = value; at >= end - count; at--) {
    const tens = (rest / 10) | 0;
    out[at] = ZERO + rest - 10 * tens;
    rest = tens;
  }
}

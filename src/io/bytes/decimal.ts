// Decimal numbers straight from bytes, correctly rounded. The digits and the power of ten are each held as the sum of
// two doubles, so that their product is good to about 100 bits. That settles the rounding of all but near ties, which
// go to the engine's own parser, as do very long numbers and very large exponents.

const ZERO = 48;
const NINE = 57;
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const LOWER_CASE_BIT = 32;
const LOWER_D = 100;
const LOWER_E = 101;

/** Below this, the leading digits can take one more and stay a 32-bit integer, whose arithmetic is the quickest. */
const LEADING_ROOM = 1e8;
/** With up to this many trailing digits, all the digits together are exact in a double. */
const EXACT_TRAILING_DIGITS = 6;
const MOST_TRAILING_DIGITS = 13;
/** 10^22 is the last power of ten that a double holds exactly. */
const LAST_EXACT_POWER = 22;
const LAST_POWER = 100;
const PRODUCT_ERROR = 2 ** -90;
const SPLITTER = 2 ** 27 + 1;

/** 10^e is `POWER_HIGH[e + LAST_POWER] + POWER_LOW[e + LAST_POWER]`. */
const POWER_HIGH = new Float64Array(2 * LAST_POWER + 1);
const POWER_LOW = new Float64Array(2 * LAST_POWER + 1);
for (let exponent = -LAST_POWER; exponent <= LAST_POWER; exponent++) {
  const unit = 1n << 500n;
  const power = 10n ** BigInt(Math.abs(exponent));
  const scaled = exponent < 0 ? unit / power : unit * power;
  const high = Number(scaled);
  POWER_HIGH[exponent + LAST_POWER] = high / Number(unit);
  POWER_LOW[exponent + LAST_POWER] = Number(scaled - BigInt(high)) / Number(unit);
}

/** A position in bytes, which parsing moves on. */
export interface Cursor {
  readonly bytes: Uint8Array;
  position: number;
}

/** Reads a number such as -1, .5, 2.e3 or 1.0D-07 and moves past it. NaN if there is none, and the cursor stays. */
export function parseDecimal(cursor: Cursor): number {
  const { bytes, position: start } = cursor;
  const first = bytes[start];
  const digitsStart = (first === MINUS || first === PLUS ? start + 1 : start) | 0;
  let at = digitsStart;
  let leading = 0;
  let trailing = 0;
  let trailingDigits = 0;
  let point = -1;
  // `| 0` spares the checks for overflow. Past the end of the file, `byte` fails every comparison.
  for (let byte = bytes[at]; ; at = (at + 1) | 0, byte = bytes[at]) {
    if (!(byte >= ZERO && byte <= NINE)) {
      if (byte !== POINT || point >= 0) break;
      point = at;
    } else if (leading < LEADING_ROOM) {
      leading = (Math.imul(leading, 10) + byte - ZERO) | 0;
    } else {
      trailing = trailing * 10 + (byte - ZERO);
      trailingDigits = (trailingDigits + 1) | 0;
    }
  }
  if (at - digitsStart === (point < 0 ? 0 : 1)) return Number.NaN;
  cursor.position = at;
  const exponent = (bytes[at] > NINE ? parseExponent(cursor) : 0) - (point < 0 ? 0 : at - point - 1);
  const magnitude = roundedProduct(leading, trailing, trailingDigits, exponent);
  if (Number.isNaN(magnitude)) return parseByEngine(bytes.subarray(start, cursor.position));
  return first === MINUS ? -magnitude : magnitude;
}

function parseByEngine(bytes: Uint8Array): number {
  return Number(new TextDecoder().decode(bytes).replace(/d/i, "e"));
}

/** 0 if no exponent follows. */
function parseExponent(cursor: Cursor): number {
  const { bytes, position } = cursor;
  if (position + 1 >= bytes.length) return 0;
  const letter = bytes[position] | LOWER_CASE_BIT;
  if (letter !== LOWER_E && letter !== LOWER_D) return 0;
  const sign = bytes[position + 1];
  let exponent = 0;
  for (let at = sign === MINUS || sign === PLUS ? position + 2 : position + 1; at < bytes.length; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) break;
    exponent = exponent * 10 + digit;
    cursor.position = at + 1;
  }
  return sign === MINUS ? 0 - exponent : exponent;
}

/** The double nearest to (leading 10^trailingDigits + trailing) 10^exponent, or NaN if that cannot be told. */
function roundedProduct(leading: number, trailing: number, trailingDigits: number, exponent: number): number {
  if (trailingDigits > MOST_TRAILING_DIGITS || Math.abs(exponent) > LAST_POWER) return Number.NaN;
  const shift = POWER_HIGH[LAST_POWER + trailingDigits];
  const shifted = leading * shift;
  if (trailingDigits <= EXACT_TRAILING_DIGITS && Math.abs(exponent) <= LAST_EXACT_POWER) {
    // Both operands are exact, so the one operation rounds correctly.
    const power = POWER_HIGH[LAST_POWER + Math.abs(exponent)];
    return exponent < 0 ? (shifted + trailing) / power : (shifted + trailing) * power;
  }
  const rest = productError(leading, shift, shifted) + trailing;
  const digitsHigh = shifted + rest;
  const digitsLow = rest - (digitsHigh - shifted);

  const powerHigh = POWER_HIGH[LAST_POWER + exponent];
  const high = digitsHigh * powerHigh;
  const crossTerms = digitsHigh * POWER_LOW[LAST_POWER + exponent] + digitsLow * powerHigh;
  const low = productError(digitsHigh, powerHigh, high) + crossTerms;
  const errorBound = high * PRODUCT_ERROR;
  const rounded = high + (low + errorBound);
  return rounded === high + (low - errorBound) ? rounded : Number.NaN;
}

/** Exactly what rounding took from `product`, which is `first * second` (Dekker's method). */
export function productError(first: number, second: number, product: number): number {
  const firstHigh = SPLITTER * first - (SPLITTER * first - first);
  const secondHigh = SPLITTER * second - (SPLITTER * second - second);
  const firstLow = first - firstHigh;
  const secondLow = second - secondHigh;
  return firstHigh * secondHigh - product + firstHigh * secondLow + firstLow * secondHigh + firstLow * secondLow;
}

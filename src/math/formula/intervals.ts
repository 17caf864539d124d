import { compute, hypot, Op } from "./operations.ts";

/** Results move outward by this share, which covers the rounding of arithmetic and of the Math functions. */
const OUTWARD = 4 * Number.EPSILON;

/**
 * Encloses one operation. An interval is two consecutive numbers in `ranges`, and `to`, `a`, `b` and `c` are where
 * the result and the operands start. The result holds wherever the operation is defined, and is never NaN.
 */
export function enclose(op: number, ranges: Float64Array, to: number, a: number, b: number, c: number): void {
  const low = ranges[a];
  const high = ranges[a + 1];
  const otherLow = ranges[b];
  const otherHigh = ranges[b + 1];
  // What vanishes throughout also cancels an unbounded factor, such as a jump.
  const vanishes =
    (low === 0 && high === 0 && (op === Op.multiply || op === Op.divide)) ||
    (otherLow === 0 && otherHigh === 0 && op === Op.multiply);
  if (vanishes) set(ranges, to, 0, 0);
  else if (low === high && otherLow === otherHigh && ranges[c] === ranges[c + 1]) {
    // Constants stay points, as when they are folded, or floor(floor(x) / 2) would never be decided.
    const value = compute(op, low, otherLow, ranges[c]);
    set(ranges, to, value, value);
  } else if (op === Op.multiply) span(ranges, to, low * otherLow, low * otherHigh, high * otherLow, high * otherHigh);
  else if (op === Op.add) widen(ranges, to, low + otherLow, high + otherHigh);
  else if (op === Op.subtract) widen(ranges, to, low - otherHigh, high - otherLow);
  else if (op === Op.negate) set(ranges, to, -high, -low);
  else if (op === Op.divide) {
    if (otherLow <= 0 && otherHigh >= 0) set(ranges, to, -Infinity, Infinity);
    else span(ranges, to, low / otherLow, low / otherHigh, high / otherLow, high / otherHigh);
  } else if (op === Op.select) {
    if (low > 0 || high < 0) set(ranges, to, otherLow, otherHigh);
    else if (low === high) set(ranges, to, ranges[c], ranges[c + 1]);
    else set(ranges, to, Math.min(otherLow, ranges[c]), Math.max(otherHigh, ranges[c + 1]));
  } else encloseFunction(op, ranges, to, a, b);
}

function encloseFunction(op: number, ranges: Float64Array, to: number, a: number, b: number): void {
  const low = ranges[a];
  const high = ranges[a + 1];
  const otherLow = ranges[b];
  const otherHigh = ranges[b + 1];
  // The least and greatest absolute values.
  const near = Math.max(0, low, -high);
  const far = Math.max(-low, high);
  const otherNear = Math.max(0, otherLow, -otherHigh);
  const otherFar = Math.max(-otherLow, otherHigh);
  // biome-ignore format: a table reads best with one operation a line
  switch (op) {
    case Op.square: widen(ranges, to, near * near, far * far); break;
    case Op.directionSin: encloseShare(ranges, to, a, otherNear, otherFar); break;
    case Op.directionCos: encloseShare(ranges, to, b, near, far); break;
    case Op.hypot: widen(ranges, to, hypot(near, otherNear), hypot(far, otherFar)); break;
    case Op.sin: encloseWave(ranges, to, a, op, Math.PI / 2); break;
    case Op.cos: encloseWave(ranges, to, a, op, 0); break;
    case Op.min: set(ranges, to, Math.min(low, otherLow), Math.min(high, otherHigh)); break;
    case Op.max: set(ranges, to, Math.max(low, otherLow), Math.max(high, otherHigh)); break;
    case Op.abs: set(ranges, to, near, far); break;
    case Op.cosh: widen(ranges, to, Math.cosh(near), Math.cosh(far)); break;
    case Op.power: enclosePower(ranges, to, a, b); break;
    case Op.atan2: encloseAngle(ranges, to, a, b); break;
    case Op.impulse: set(ranges, to, -Infinity, Infinity); break;
    case Op.less: decide(ranges, to, high < otherLow, low < otherHigh); break;
    case Op.lessOrEqual: decide(ranges, to, high <= otherLow, low <= otherHigh); break;
    case Op.equal: decide(ranges, to, false, low <= otherHigh && otherLow <= high); break;
    case Op.and: decide(ranges, to, near > 0 && otherNear > 0, far > 0 && otherFar > 0); break;
    case Op.or: decide(ranges, to, near > 0 || otherNear > 0, far > 0 || otherFar > 0); break;
    case Op.not: decide(ranges, to, false, near === 0); break;
    case Op.sign: set(ranges, to, Math.sign(low), Math.sign(high)); break;
    case Op.floor: set(ranges, to, Math.floor(low), Math.floor(high)); break;
    case Op.sqrt: case Op.log: case Op.log10: encloseMonotone(ranges, to, op, Math.max(0, low), high); break;
    case Op.asin: case Op.acos: encloseMonotone(ranges, to, op, Math.max(-1, low), Math.min(1, high)); break;
    case Op.tan:
      if (meets(low, high, Math.PI / 2, Math.PI)) set(ranges, to, -Infinity, Infinity);
      else encloseMonotone(ranges, to, op, low, high);
      break;
    case Op.exp: case Op.atan: case Op.sinh: case Op.tanh: encloseMonotone(ranges, to, op, low, high); break;
    default: throw new RangeError(`Operation ${op} has no enclosure.`);
  }
}

function encloseMonotone(ranges: Float64Array, to: number, op: number, low: number, high: number): void {
  const first = compute(op, low, low, low);
  const last = compute(op, high, high, high);
  span(ranges, to, first, first, last, last);
}

/** part / hypot(part, other), which rises with `part`. The other's absolute value lies from `near` to `far`. */
function encloseShare(ranges: Float64Array, to: number, part: number, near: number, far: number): void {
  const low = ranges[part];
  const high = ranges[part + 1];
  const least = low / hypot(low, low > 0 ? far : near);
  const most = high / hypot(high, high < 0 ? far : near);
  if (near === 0 && low <= 0 && high >= 0) set(ranges, to, -1, 1);
  else widen(ranges, to, Number.isNaN(least) ? -1 : least, Number.isNaN(most) ? 1 : most);
}

function encloseWave(ranges: Float64Array, to: number, a: number, op: number, crest: number): void {
  encloseMonotone(ranges, to, op, ranges[a], ranges[a + 1]);
  if (meets(ranges[a], ranges[a + 1], crest + Math.PI, 2 * Math.PI)) ranges[to] = -1;
  if (meets(ranges[a], ranges[a + 1], crest, 2 * Math.PI)) ranges[to + 1] = 1;
}

/** Whether an interval may hold `phase` plus a multiple of `period`. */
function meets(low: number, high: number, phase: number, period: number): boolean {
  const slack = OUTWARD * (Math.max(-low, high) + period);
  return !(Math.ceil((low - slack - phase) / period) > (high + slack - phase) / period);
}

function enclosePower(ranges: Float64Array, to: number, base: number, exponent: number): void {
  const least = ranges[exponent];
  const most = ranges[exponent + 1];
  const isFixed = least === most;
  const low = isFixed && !Number.isInteger(least) ? Math.max(0, ranges[base]) : ranges[base];
  const high = ranges[base + 1];
  const holdsZero = low <= 0 && high >= 0;
  if ((low < 0 && !isFixed) || (holdsZero && least < 0)) set(ranges, to, -Infinity, Infinity);
  else span(ranges, to, low ** least, low ** most, high ** least, high ** most);
  if (holdsZero) ranges[to] = Math.min(0, ranges[to]);
}

/** Off the branch cut and the origin, a box's extreme angles are at its corners. */
function encloseAngle(ranges: Float64Array, to: number, y: number, x: number): void {
  // Adding zero turns -0 into 0, which is on the upper side of the cut.
  const bottom = ranges[y] + 0;
  const top = ranges[y + 1] + 0;
  const left = ranges[x];
  const right = ranges[x + 1];
  if (bottom <= 0 && top >= 0 && left <= 0 && (bottom < 0 || right >= 0)) widen(ranges, to, -Math.PI, Math.PI);
  else {
    span(
      ranges,
      to,
      Math.atan2(bottom, left),
      Math.atan2(bottom, right),
      Math.atan2(top, left),
      Math.atan2(top, right),
    );
  }
}

function decide(ranges: Float64Array, to: number, always: boolean, sometimes: boolean): void {
  set(ranges, to, always ? 1 : 0, sometimes ? 1 : 0);
}

function span(ranges: Float64Array, to: number, first: number, second: number, third: number, fourth: number): void {
  widen(ranges, to, Math.min(first, second, third, fourth), Math.max(first, second, third, fourth));
}

function widen(ranges: Float64Array, to: number, low: number, high: number): void {
  set(ranges, to, low - OUTWARD * Math.abs(low), high + OUTWARD * Math.abs(high));
}

/** An end that is NaN, or infinite on the wrong side, becomes unbounded. */
export function set(ranges: Float64Array, to: number, low: number, high: number): void {
  ranges[to] = low < Infinity ? low : -Infinity;
  ranges[to + 1] = high > -Infinity ? high : Infinity;
}

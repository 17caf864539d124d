/** The instruction set. Each operation is a pure function of up to three numbers; truth is 1 or 0. */
export const Op = {
  constant: 0,
  x: 1,
  y: 2,
  z: 3,
  /** A JavaScript function of the position. */
  external: 4,
  add: 5,
  subtract: 6,
  multiply: 7,
  divide: 8,
  negate: 9,
  square: 10,
  power: 11,
  sqrt: 12,
  hypot: 13,
  exp: 14,
  sin: 15,
  cos: 16,
  atan2: 17,
  /** sin(atan2(a, b)), given c = hypot(a, b). */
  directionSin: 18,
  /** cos(atan2(a, b)), given c = hypot(a, b). */
  directionCos: 19,
  abs: 20,
  min: 21,
  max: 22,
  select: 23,
  less: 24,
  lessOrEqual: 25,
  equal: 26,
  and: 27,
  or: 28,
  not: 29,
  tan: 30,
  asin: 31,
  acos: 32,
  atan: 33,
  sinh: 34,
  cosh: 35,
  tanh: 36,
  log: 37,
  log10: 38,
  sign: 39,
  floor: 40,
  /** The derivative of a step: zero at a point, and unbounded over a range on which the step changes. */
  impulse: 41,
} as const;

export type Op = (typeof Op)[keyof typeof Op];

/** The coordinates, in the order in which a point lists them. */
export const AXES: readonly Op[] = [Op.x, Op.y, Op.z];

/** Whether an operation's result is piecewise constant. */
export function isStep(op: number): boolean {
  return (op >= Op.less && op <= Op.not) || op === Op.sign || op === Op.floor;
}

/** Between these, a product is safely clear of underflow and overflow. */
export const SMALLEST_SQUARE = 1e-290;
export const LARGEST_SQUARE = 1e290;

/** Math.hypot is slow, so it is kept for sums of squares that would overflow or underflow. */
export function hypot(a: number, b: number): number {
  const sum = a * a + b * b;
  if (sum > SMALLEST_SQUARE && sum < LARGEST_SQUARE) return Math.sqrt(sum);
  return a === 0 && b === 0 ? 0 : Math.hypot(a, b);
}

function directionSin(y: number, x: number, length: number): number {
  return length > 0 && length < Infinity ? y / length : Math.sin(Math.atan2(y, x));
}

function directionCos(y: number, x: number, length: number): number {
  return length > 0 && length < Infinity ? x / length : Math.cos(Math.atan2(y, x));
}

/** A test of an undefined value is undefined, so that `sqrt(-1) < 0` cannot hide the fault. */
function truth(holds: boolean, a: number, b: number): number {
  return Number.isNaN(a) || Number.isNaN(b) ? Number.NaN : holds ? 1 : 0;
}

/** What each operation means. The common ones come first, as the cases are tried in order. */
export function compute(op: number, a: number, b: number, c: number): number {
  // biome-ignore format: a table reads best with one operation a line
  switch (op) {
    case Op.add: return a + b;
    case Op.subtract: return a - b;
    case Op.multiply: return a * b;
    case Op.divide: return a / b;
    case Op.negate: return -a;
    case Op.square: return a * a;
    case Op.sqrt: return Math.sqrt(a);
    case Op.hypot: return hypot(a, b);
    case Op.exp: return Math.exp(a);
    case Op.sin: return Math.sin(a);
    case Op.cos: return Math.cos(a);
    case Op.directionSin: return directionSin(a, b, c);
    case Op.directionCos: return directionCos(a, b, c);
    case Op.select: return Number.isNaN(a) ? a : a !== 0 ? b : c;
    case Op.less: return truth(a < b, a, b);
    case Op.lessOrEqual: return truth(a <= b, a, b);
    case Op.equal: return truth(a === b, a, b);
    case Op.and: return a === 0 || b === 0 ? 0 : truth(true, a, b);
    case Op.or: return Math.abs(a) > 0 || Math.abs(b) > 0 ? 1 : truth(false, a, b);
    case Op.not: return truth(a === 0, a, a);
    case Op.abs: return Math.abs(a);
    case Op.min: return Math.min(a, b);
    case Op.max: return Math.max(a, b);
    case Op.power: return a ** b;
    case Op.atan2: return Math.atan2(a, b);
    case Op.tan: return Math.tan(a);
    case Op.asin: return Math.asin(a);
    case Op.acos: return Math.acos(a);
    case Op.atan: return Math.atan(a);
    case Op.sinh: return Math.sinh(a);
    case Op.cosh: return Math.cosh(a);
    case Op.tanh: return Math.tanh(a);
    case Op.log: return Math.log(a);
    case Op.log10: return Math.log10(a);
    case Op.sign: return Math.sign(a);
    case Op.floor: return Math.floor(a);
    case Op.impulse: return 0;
    default: throw new RangeError(`Operation ${op} takes no operands.`);
  }
}

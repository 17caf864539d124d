// How precise coordinates are, as far as their values show. Files seldom say, and a conversion hides what they said.

/** So many points, spread over the list, show how all were written. */
const SAMPLES = 512;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;
/** A number that needs more digits than this was not rounded to any purpose. */
const FULL_DIGITS = 14;
/** Rounding fills the last place of most numbers. Where fewer than this share use it, they were chosen so. */
const FILLED_SHARE = 0.25;
/** Decimals that are coarser than this share of the width are round numbers, and not rounded ones. */
const COARSEST_DECIMALS = 2e-3;
/** Fewer points than this may fill their last bits by chance. */
const LEAST_WITNESSES = 8;

export interface Precision {
  /** For each axis, the step between the values that its largest coordinates could take. 0 for full precision. */
  readonly steps: readonly number[];
  /** Whether the values have been through single precision, and do not just fit in it, as those of a grid may. */
  readonly wasSingle: boolean;
}

/** The distance from a number to the next in single precision. */
export function singleStep(value: number): number {
  return 2 ** (Math.floor(Math.log2(Math.abs(value))) - 23);
}

/** The precision of the points that `vertices` lists, which have `dimension` coordinates each. */
export function precisionOf(
  coords: Float64Array,
  dimension: number,
  vertices: ArrayLike<number>,
  isDeclaredSingle = false,
): Precision {
  const count = Math.min(vertices.length, SAMPLES);
  const sample = new Set<number>();
  for (let index = 0; index < count; index++) {
    sample.add(vertices[count < SAMPLES ? index : Math.floor(((index * GOLDEN_RATIO) % 1) * vertices.length)]);
  }
  const axes = Array.from({ length: dimension }, (_: unknown, axis: number): number[] =>
    Array.from(sample, (vertex: number): number => coords[dimension * vertex + axis]),
  );
  const isSingle = axes.flat().every((value: number): boolean => Math.fround(value) === value);
  const fitsSingle = isSingle || axes.flat().every(isPrintedSingle);
  const decimal = decimalSteps(axes, isSingle);
  const largest = axes.map((values: number[]): number => Math.max(...values.map(Math.abs)));
  const single = largest.map((size: number): number => (fitsSingle ? singleStep(size) : 0));
  const width = Math.max(...axes.map((values: number[]): number => Math.max(...values) - Math.min(...values)));
  const fillsLastBit = (values: number[], axis: number): boolean =>
    single[axis] > decimal[axis] &&
    new Set(values.filter(hasLastBit)).size >= Math.max(LEAST_WITNESSES, FILLED_SHARE * new Set(values).size);
  const wasSingle = isDeclaredSingle || axes.filter(fillsLastBit).length >= 2;
  const believed = (step: number): number => (step <= COARSEST_DECIMALS * width ? step : 0);
  return {
    steps: single.map(
      (step: number, axis: number): number => (wasSingle ? step : believed(step)) + believed(decimal[axis]),
    ),
    wasSingle,
  };
}

/** The last place of each axis, whether a fixed number of decimals or of significant digits was printed. */
function decimalSteps(axes: readonly number[][], isSingle: boolean): number[] {
  const digits = axes.map((values: number[]): number[] =>
    values.map((value: number): number => (isSingle ? singleDigits(value) : significantDigits(value))),
  );
  const lastPlace = (axis: number, point: number): number =>
    axes[axis][point] === 0 ? Infinity : exponentOf(axes[axis][point]) + 1 - digits[axis][point];
  const mostDigits = Math.max(...digits.flat());
  const finestPlace = Math.min(
    ...axes.flatMap((values: number[], axis: number): number[] =>
      values.map((_: number, point: number): number => lastPlace(axis, point)),
    ),
  );
  const printedPlace = (value: number): number => Math.max(finestPlace, exponentOf(value) + 1 - mostDigits);
  const filled = axes[0].filter((_: number, point: number): boolean =>
    axes.some((values: number[], axis: number): boolean => lastPlace(axis, point) <= printedPlace(values[point])),
  );
  const isRounded = mostDigits <= FULL_DIGITS && filled.length > Math.max(1, FILLED_SHARE * axes[0].length);
  return axes.map((values: number[]): number => (isRounded ? 10 ** Math.max(...values.map(printedPlace)) : 0));
}

function exponentOf(value: number): number {
  return Math.floor(Math.log10(Math.abs(value)));
}

function significantDigits(value: number): number {
  return value.toExponential().replace(/e.*|\D/g, "").length;
}

/** The digits of the shortest decimal that gives this number in single precision. */
function singleDigits(value: number): number {
  let digits = 1;
  while (Math.fround(Number(value.toPrecision(digits))) !== value) digits++;
  return digits;
}

function isPrintedSingle(value: number): boolean {
  return Number(Math.fround(value).toPrecision(significantDigits(value))) === value;
}

function hasLastBit(value: number): boolean {
  return Math.abs(Math.fround(value) / singleStep(value)) % 2 === 1;
}

import { hypot } from "../../math/formula/operations.ts";

// The 15 points that determine a quartic on a triangle, in the coordinates (s, t) of corner 0 + s side 1 + t side 2.

const DEGREE = 4;

/** Barycentric coordinates, times the degree. */
type LatticePoint = readonly [number, number, number];

const NODES: LatticePoint[] = [];
for (let second = 0; second <= DEGREE; second++) {
  for (let third = 0; second + third <= DEGREE; third++) NODES.push([DEGREE - second - third, second, third]);
}

export const LATTICE_SIZE: number = NODES.length;

/** s and t for each point. */
export const LATTICE_POINTS: Float64Array = Float64Array.from(
  NODES.flatMap((node: LatticePoint): number[] => [node[1] / DEGREE, node[2] / DEGREE]),
);

/** The value and slope at `at` of the polynomial that is 0 at 0, 1, ..., index - 1 and 1 at `index`. */
function lagrangeFactor(index: number, at: number): [number, number] {
  let value = 1;
  let slope = 0;
  for (let root = 0; root < index; root++) {
    slope = (slope * (at - root) + value) / (root + 1);
    value *= (at - root) / (root + 1);
  }
  return [value, slope];
}

function basisGradient(basis: LatticePoint, at: LatticePoint): number[] {
  const [first, firstSlope] = lagrangeFactor(basis[0], at[0]);
  const [second, secondSlope] = lagrangeFactor(basis[1], at[1]);
  const [third, thirdSlope] = lagrangeFactor(basis[2], at[2]);
  return [
    DEGREE * third * (first * secondSlope - firstSlope * second),
    DEGREE * second * (first * thirdSlope - firstSlope * third),
  ];
}

/** For each point, and within that for each sample: the sample's weights in d/ds and d/dt of the quartic there. */
export const LATTICE_DERIVATIVES: Float64Array = Float64Array.from(
  NODES.flatMap((at: LatticePoint): number[] =>
    NODES.flatMap((basis: LatticePoint): number[] => basisGradient(basis, at)),
  ),
);

function triplesThrough(middle: LatticePoint, index: number): number[] {
  const neighbour = (up: number, down: number): number =>
    NODES.findIndex((node: LatticePoint): boolean => node[up] === middle[up] + 1 && node[down] === middle[down] - 1);
  return [0, 1, 2].flatMap((axis: number): number[] => {
    const triple = [neighbour(axis, (axis + 1) % 3), index, neighbour((axis + 1) % 3, axis)];
    return triple.includes(-1) ? [] : triple;
  });
}

/** Every three consecutive points on a line of the lattice. */
const TRIPLES = Int32Array.from(NODES.flatMap(triplesThrough));

/**
 * How far a function may rise above its largest value on the lattice. A quadratic exceeds its linear interpolant on
 * a cell by at most a sixth of its most negative second difference; a quarter leaves room for higher terms.
 */
export function riseBetweenPoints(values: Float64Array): number {
  let bend = 0;
  for (let at = 0; at < TRIPLES.length; at += 3) {
    bend = Math.max(bend, 2 * values[TRIPLES[at + 1]] - values[TRIPLES[at]] - values[TRIPLES[at + 2]]);
  }
  return bend / 4;
}

/** The five points of each side, in order. */
const SIDES = Int32Array.from(
  [0, 1, 2].flatMap((axis: number): number[] =>
    NODES.flatMap((node: LatticePoint, index: number): number[] => (node[axis] === 0 ? [index] : [])),
  ),
);

/** The largest fourth difference of the tensor along a side, in the spectral norm, which no rotation changes. */
export function largestFourthDifference(tensors: Float64Array): number {
  let largest = 0;
  for (let side = 0; side < SIDES.length; side += DEGREE + 1) {
    const xx = fourthDifference(tensors, side, 0);
    const xy = fourthDifference(tensors, side, 1);
    const yy = fourthDifference(tensors, side, 2);
    largest = Math.max(largest, Math.abs(xx + yy) / 2 + hypot((xx - yy) / 2, xy));
  }
  return largest;
}

function fourthDifference(tensors: Float64Array, side: number, component: number): number {
  const ends = tensors[3 * SIDES[side] + component] + tensors[3 * SIDES[side + 4] + component];
  const quarters = tensors[3 * SIDES[side + 1] + component] + tensors[3 * SIDES[side + 3] + component];
  return ends - 4 * quarters + 6 * tensors[3 * SIDES[side + 2] + component];
}

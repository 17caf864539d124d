import type { Dimension } from "monomesh/core";

/** The type numbers of the point, the two-node line and the three-node triangle, by dimension. */
export const LINEAR_TYPES = [15, 1, 2] as const;

/** A point, line or triangle of any order. Its corners come first among its nodes. */
export interface Simplex {
  readonly dimension: Dimension;
  readonly nodes: number;
}

/** Node counts by type number, up to order 10. */
const NODE_COUNTS: readonly (readonly [Dimension, Readonly<Record<number, number>>])[] = [
  [0, { 15: 1 }],
  [1, { 1: 2, 8: 3, 26: 4, 27: 5, 28: 6, 62: 7, 63: 8, 64: 9, 65: 10, 66: 11 }],
  [2, { 2: 3, 9: 6, 21: 10, 23: 15, 25: 21, 42: 28, 43: 36, 44: 45, 45: 55, 46: 66 }],
  // Triangles without inner nodes.
  [2, { 20: 9, 22: 12, 24: 15, 52: 18, 53: 21, 54: 24, 55: 27, 56: 30 }],
];

export const MOST_NODES = 66;

/** By type number. */
export const SIMPLICES: (Simplex | undefined)[] = [];
for (const [dimension, counts] of NODE_COUNTS) {
  for (const [type, nodes] of Object.entries(counts)) SIMPLICES[Number(type)] = { dimension, nodes };
}

export interface OtherShape {
  readonly name: string;
  readonly dimension: number;
  readonly types: readonly number[];
}

/** Known only so that a refusal can name them. */
export const OTHER_SHAPES: readonly OtherShape[] = [
  {
    name: "quadrilateral",
    dimension: 2,
    types: [3, 10, 16, 36, 37, 38, 39, 40, 41, 47, 48, 49, 50, 51, 57, 58, 59, 60, 61],
  },
  { name: "polygon", dimension: 2, types: [34] },
  { name: "tetrahedron", dimension: 3, types: [4, 11, 29, 30, 31, 32, 33, 71, 72, 73, 74, 75, 79, 80, 81, 82, 83] },
  { name: "hexahedron", dimension: 3, types: [5, 12, 17, 92, 93] },
  { name: "prism", dimension: 3, types: [6, 13, 18] },
  { name: "pyramid", dimension: 3, types: [7, 14, 19] },
];

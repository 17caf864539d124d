import type { Dimension } from "monomesh/core";

/** The type numbers of the linear point, line, triangle and tetrahedron, by dimension. */
export const LINEAR_TYPES = [15, 1, 2, 4] as const;

/** A point, line, triangle or tetrahedron of any order. Its corners come first among its nodes. */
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
  [3, { 4: 4, 11: 10, 29: 20, 30: 35, 31: 56, 71: 84, 72: 120, 73: 165, 74: 220, 75: 286 }],
  // Tetrahedra with nodes on their edges only.
  [3, { 137: 16, 32: 22, 33: 28, 79: 34, 80: 40, 81: 46, 82: 52, 83: 58 }],
];

export const MOST_NODES = 286;

/** Node counts by type number, up to order 2. */
export const QUADRILATERAL_NODES: Readonly<Record<number, number | undefined>> = { 3: 4, 10: 9, 16: 8 };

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
  { name: "hexahedron", dimension: 3, types: [5, 12, 17, 92, 93, 94, 95, 96, 97, 98, 99] },
  { name: "prism", dimension: 3, types: [6, 13, 18, 90, 91, 106, 107, 108, 109, 110, 111] },
  { name: "pyramid", dimension: 3, types: [7, 14, 19, 118, 119, 120, 121, 122, 123, 124, 125] },
  { name: "polyhedron", dimension: 3, types: [35] },
];

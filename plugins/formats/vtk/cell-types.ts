import type { Dimension } from "monomesh/core";

export const EMPTY_CELL = 0;
export const VERTEX = 1;
export const POLY_VERTEX = 2;
export const LINE = 3;
export const POLY_LINE = 4;
export const TRIANGLE = 5;
export const TRIANGLE_STRIP = 6;
export const POLYGON = 7;
export const TETRAHEDRON = 10;

interface CellType {
  readonly dimension: Dimension;
  /** The number of points, if it is fixed. */
  readonly size?: number;
  /** Whether each run of `dimension + 1` points is an element. Otherwise the cell is one, with its corners first. */
  readonly isChain?: boolean;
}

export const CELL_TYPES: ReadonlyMap<number, CellType> = new Map<number, CellType>([
  [VERTEX, { dimension: 0, size: 1 }],
  [POLY_VERTEX, { dimension: 0, isChain: true }],
  [LINE, { dimension: 1, size: 2 }],
  [POLY_LINE, { dimension: 1, isChain: true }],
  [TRIANGLE, { dimension: 2, size: 3 }],
  [TRIANGLE_STRIP, { dimension: 2, isChain: true }],
  [POLYGON, { dimension: 2, size: 3 }],
  // Quadratic, cubic, Lagrange and Bézier lines.
  [21, { dimension: 1, size: 3 }],
  [35, { dimension: 1, size: 4 }],
  [68, { dimension: 1 }],
  [75, { dimension: 1 }],
  // Quadratic, biquadratic, Lagrange and Bézier triangles.
  [22, { dimension: 2, size: 6 }],
  [34, { dimension: 2, size: 7 }],
  [69, { dimension: 2 }],
  [76, { dimension: 2 }],
  // Linear, quadratic, Lagrange and Bézier tetrahedra.
  [TETRAHEDRON, { dimension: 3, size: 4 }],
  [24, { dimension: 3, size: 10 }],
  [71, { dimension: 3 }],
  [78, { dimension: 3 }],
]);

/** How many cells of these types have the dimension. A strip counts as one. */
export function countCells(types: Float64Array, dimension: Dimension): number {
  let count = 0;
  for (let cell = 0, isCounted = false; cell < types.length; cell++) {
    if (cell === 0 || types[cell] !== types[cell - 1]) isCounted = CELL_TYPES.get(types[cell])?.dimension === dimension;
    if (isCounted) count++;
  }
  return count;
}

const OTHER_SHAPES: readonly (readonly [shape: string, dimension: number, types: readonly number[]])[] = [
  ["quadrilateral", 2, [8, 9, 23, 28, 30, 70, 77]],
  ["quadratic polygon", 2, [36]],
  ["hexahedron", 3, [11, 12, 25, 29, 33, 72, 79]],
  ["prism", 3, [13, 15, 16, 26, 31, 32, 73, 80]],
  ["pyramid", 3, [14, 27, 37, 74, 81]],
  ["polyhedron", 3, [41, 42]],
];

export function isOtherSolid(type: number): boolean {
  return type > TETRAHEDRON && !CELL_TYPES.has(type) && otherShape(type, 0)[1] === 3;
}

/** The name and dimension of a cell that cannot be read. */
export function otherShape(type: number, size: number): [shape: string, dimension: number] {
  if (type === POLYGON) return [size === 4 ? "quadrilateral" : `polygon with ${size} corners`, 2];
  for (const [shape, dimension, types] of OTHER_SHAPES) if (types.includes(type)) return [shape, dimension];
  return [`cell of VTK type ${type}`, 2];
}

/** A section of elements. */
export interface ElementSection {
  readonly shape: string;
  readonly dimension: number;
  /** Of each element, corners first. Without this, the elements cannot be read. */
  readonly nodes?: number;
}

/** By the numbers that stand for them in binary files. Keywords are held in lower case. */
export const KEYWORD_OF_CODE: ReadonlyMap<number, string> = new Map([
  [3, "dimension"],
  [4, "vertices"],
  [5, "edges"],
  [6, "triangles"],
  [7, "quadrilaterals"],
  [8, "tetrahedra"],
  [9, "prisms"],
  [10, "hexahedra"],
  [13, "corners"],
  [15, "requiredvertices"],
  [24, "trianglesp2"],
  [25, "edgesp2"],
  [27, "quadrilateralsq2"],
  [30, "tetrahedrap2"],
  [33, "hexahedraq2"],
  [46, "polyhedra"],
  [47, "polygons"],
  [49, "pyramids"],
  [54, "end"],
  [62, "solatvertices"],
  [63, "solatedges"],
  [64, "solattriangles"],
  [65, "solatquadrilaterals"],
  [66, "solattetrahedra"],
  [82, "periodicvertices"],
  [83, "periodicedges"],
  [86, "prismsp2"],
  [87, "pyramidsp2"],
  [88, "quadrilateralsq3"],
  [89, "quadrilateralsq4"],
  [90, "trianglesp3"],
  [91, "trianglesp4"],
  [92, "edgesp3"],
  [93, "edgesp4"],
  [96, "tetrahedrap3"],
  [97, "tetrahedrap4"],
]);

const ELEMENT_KEYWORD = /^([a-z]+?)(?:[pq]([1-4]))?$/;

const OTHER_SHAPES: ReadonlyMap<string, ElementSection> = new Map([
  ["quadrilaterals", { shape: "quadrilateral", dimension: 2 }],
  ["quadrangles", { shape: "quadrilateral", dimension: 2 }],
  ["polygons", { shape: "polygon", dimension: 2 }],
  ["prisms", { shape: "prism", dimension: 3 }],
  ["pentahedra", { shape: "prism", dimension: 3 }],
  ["pyramids", { shape: "pyramid", dimension: 3 }],
  ["hexahedra", { shape: "hexahedron", dimension: 3 }],
  ["hexaedra", { shape: "hexahedron", dimension: 3 }],
  ["polyhedra", { shape: "polyhedron", dimension: 3 }],
]);

/** The elements that a keyword such as "trianglesp2" announces, if any. */
export function elementSection(keyword: string): ElementSection | undefined {
  const [, family = "", digit = "1"] = ELEMENT_KEYWORD.exec(keyword) ?? [];
  const order = Number(digit);
  if (family === "edges") return { shape: "line", dimension: 1, nodes: order + 1 };
  if (family === "triangles") return { shape: "triangle", dimension: 2, nodes: ((order + 1) * (order + 2)) / 2 };
  if (family === "tetrahedra") {
    return { shape: "tetrahedron", dimension: 3, nodes: ((order + 1) * (order + 2) * (order + 3)) / 6 };
  }
  return OTHER_SHAPES.get(family);
}

/** The types of solutions. */
export const [SCALAR, VECTOR, SYMMETRIC_MATRIX, MATRIX] = [1, 2, 3, 4];

/** How many numbers a solution of this type has; 0 for an unknown type. */
export function componentsOf(type: number, dimension: number): number {
  return [1, dimension, (dimension * (dimension + 1)) / 2, dimension * dimension][type - SCALAR] ?? 0;
}

/** The place in a `MeshField` of each number of a solution. A symmetric matrix in 3D runs xx, xy, yy, xz, yz, zz. */
export function componentPlaces(type: number, dimension: number): number[] {
  if (type === SYMMETRIC_MATRIX && dimension === 3) return [0, 3, 1, 5, 4, 2];
  return [...new Array<number>(componentsOf(type, dimension)).keys()];
}

import { MonomeshError } from "../../base/errors.ts";
import { ELEMENT_LIMIT } from "../../base/limits.ts";
import { type Group, type Label, type Markers, type Mesh, NO_MARKERS } from "../mesh.ts";

export const GRID_KINDS = ["mesh45", "mesh135", "mesh90"] as const;

/** Diagonals rise to the right in `mesh45` and fall in `mesh135`; `mesh90` has both. */
export type GridKind = (typeof GRID_KINDS)[number];

/** x0, y0, x1, y1: two opposite corners. */
export type Rectangle = readonly [number, number, number, number];

/** The labels of a rectangle's sides, counter-clockwise from its lower left corner. */
export function rectangleSideLabels(): Label[] {
  const outer: Group = { tag: 5, name: "outer" };
  return ["bottom", "right", "top", "left"].map(
    (name: string, side: number): Label => [{ tag: side + 1, name }, outer],
  );
}

/** One of Huang and Wang's grids, with `cells` cells along each side. */
export function gridMesh(kind: GridKind, cells: number, rectangle: Rectangle): Mesh {
  if (!Number.isInteger(cells) || cells < 1) {
    throw new MonomeshError("invalid-problem", `a grid needs a whole number of cells, at least 1, not ${cells}`);
  }
  const crossed = kind === "mesh90";
  const elements = (crossed ? 4 : 2) * cells * cells;
  if (elements > ELEMENT_LIMIT) {
    const reason = `${kind} with ${cells} cells a side has ${elements} triangles; the limit is ${ELEMENT_LIMIT}`;
    throw new MonomeshError("limit-exceeded", reason);
  }
  return {
    coords: gridCoords(cells, rectangle, crossed),
    triangles: gridTriangles(kind, cells, elements),
    regions: { labels: [[]], labelOf: new Int32Array(elements) },
    lines: gridSides(cells),
    points: NO_MARKERS,
  };
}

/** The cells' corners row by row from the bottom, then their centres if wanted. */
function gridCoords(cells: number, [x0, y0, x1, y1]: Rectangle, withCentres: boolean): Float64Array {
  const xs = halfSteps(x0, x1, cells);
  const ys = halfSteps(y0, y1, cells);
  const coords = new Float64Array(2 * ((cells + 1) ** 2 + (withCentres ? cells * cells : 0)));
  let filled = 0;
  for (const first of withCentres ? [0, 1] : [0]) {
    for (let row = first; row < ys.length; row += 2) {
      for (let column = first; column < xs.length; column += 2) {
        coords[filled++] = xs[column];
        coords[filled++] = ys[row];
      }
    }
  }
  return coords;
}

/** The ends and middles of the cells along one axis, rising. */
function halfSteps(first: number, second: number, cells: number): Float64Array {
  const low = Math.min(first, second);
  const high = Math.max(first, second);
  const steps = new Float64Array(2 * cells + 1).fill(high);
  for (let step = 0; step < 2 * cells; step++) steps[step] = low + ((high - low) * step) / (2 * cells);
  if (!steps.every((value: number, step: number): boolean => step === 0 || value > steps[step - 1])) {
    throw new MonomeshError("invalid-outline", `a rectangle from ${first} to ${second} has no room for ${cells} cells`);
  }
  return steps;
}

function gridTriangles(kind: GridKind, cells: number, elements: number): Int32Array {
  const triangles = new Int32Array(3 * elements);
  let filled = 0;
  const add = (a: number, b: number, c: number): void => {
    triangles[filled++] = a;
    triangles[filled++] = b;
    triangles[filled++] = c;
  };
  for (let row = 0; row < cells; row++) {
    for (let column = 0; column < cells; column++) {
      const lowerLeft = row * (cells + 1) + column;
      const lowerRight = lowerLeft + 1;
      const upperLeft = lowerLeft + cells + 1;
      const upperRight = upperLeft + 1;
      if (kind === "mesh45") {
        add(lowerLeft, lowerRight, upperRight);
        add(lowerLeft, upperRight, upperLeft);
      } else if (kind === "mesh135") {
        add(lowerLeft, lowerRight, upperLeft);
        add(lowerRight, upperRight, upperLeft);
      } else {
        const centre = (cells + 1) ** 2 + row * cells + column;
        add(lowerLeft, lowerRight, centre);
        add(lowerRight, upperRight, centre);
        add(upperRight, upperLeft, centre);
        add(upperLeft, lowerLeft, centre);
      }
    }
  }
  return triangles;
}

function gridSides(cells: number): Markers {
  const vertices = new Int32Array(8 * cells);
  const labelOf = new Int32Array(4 * cells);
  const strides = [1, cells + 1, -1, -cells - 1];
  let vertex = 0;
  for (let edge = 0; edge < labelOf.length; edge++) {
    labelOf[edge] = Math.floor(edge / cells);
    vertices[2 * edge] = vertex;
    vertex += strides[labelOf[edge]];
    vertices[2 * edge + 1] = vertex;
  }
  return { vertices, labelOf, labels: rectangleSideLabels() };
}

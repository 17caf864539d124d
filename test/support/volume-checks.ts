import assert from "node:assert/strict";
import { inverse, Matrix } from "ml-matrix";
import { validateMesh } from "../../src/mesh/check/validate.ts";

const pointOf = ({ coords }, vertex) => Array.from<number>(coords.subarray(3 * vertex, 3 * vertex + 3));
const sidesFrom = (mesh, [origin, ...others]) =>
  others.map((vertex) => pointOf(mesh, vertex).map((part, axis) => part - mesh.coords[3 * origin + axis]));
const cross = (u, v) => [0, 1, 2].map((i) => u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3]);
const rowsOf = (vertices, width) =>
  Array.from({ length: vertices.length / width }, (_, row) =>
    Array.from<number>(vertices.subarray(width * row, width * (row + 1))),
  );

/** The length, area or volume of a simplex. */
function measureOf(mesh, vertices) {
  const [u, v, w] = sidesFrom(mesh, vertices);
  if (w) return cross(u, v).reduce((sum, part, axis) => sum + part * w[axis], 0) / 6;
  return v ? Math.hypot(...cross(u, v)) / 2 : Math.hypot(...u);
}

/** By name: the volume of each region, the area of each interface, boundary and labelled surface, and each line's length. */
export function measuresOf(mesh): Map<string, number> {
  const sums = new Map<string, number>();
  const add = (name, vertices) => sums.set(name, (sums.get(name) ?? 0) + measureOf(mesh, vertices));
  const sides = new Map<string, number[]>();
  rowsOf(mesh.tetrahedra, 4).forEach((corners, cell) => {
    add(`region ${mesh.regions.labelOf[cell]}`, corners);
    for (const left of corners) {
      const key = String(corners.filter((vertex) => vertex !== left).sort());
      sides.set(key, [...(sides.get(key) ?? []), mesh.regions.labelOf[cell]].sort());
    }
  });
  for (const [key, regions] of sides)
    if (regions[0] !== regions[1]) add(`between ${regions}`, key.split(",").map(Number));
  for (const [face, vertices] of rowsOf(mesh.faces.vertices, 3).entries())
    add(`faces ${mesh.faces.labelOf[face]}`, vertices);
  for (const [line, vertices] of rowsOf(mesh.lines.vertices, 2).entries())
    add(`lines ${mesh.lines.labelOf[line]}`, vertices);
  return sums;
}

/** Throws unless `after` is a valid mesh with the measures of `before`. */
export function assertSameBody(before, after, share = 1e-9) {
  validateMesh(after, { strict: true });
  const [expected, found] = [measuresOf(before), measuresOf(after)];
  assert.deepEqual([...found.keys()].sort(), [...expected.keys()].sort());
  for (const [name, measure] of expected) {
    assert.ok(Math.abs(found.get(name) - measure) <= share * measure, `${name}: ${found.get(name)} is not ${measure}`);
  }
}

/** The edges with a positive entry in the matrix of linear elements, assembled from its definition. */
export function positiveEdges({ mesh, tensors }): number[][] {
  const entries = new Map<string, { sum: number; size: number }>();
  rowsOf(mesh.tetrahedra, 4).forEach((corners, cell) => {
    const [xx, yy, zz, xy, yz, xz] = tensors.subarray(6 * cell, 6 * cell + 6);
    const gradients = inverse(new Matrix(sidesFrom(mesh, corners))).transpose();
    gradients.addRow(
      0,
      gradients.sum("column").map((sum) => -sum),
    );
    const tensor = new Matrix([
      [xx, xy, xz],
      [xy, yy, yz],
      [xz, yz, zz],
    ]);
    const matrix = gradients.mmul(tensor).mmul(gradients.transpose()).mul(measureOf(mesh, corners));
    corners.forEach((from, row) => {
      corners.forEach((to, column) => {
        if (from >= to) return;
        const { sum, size } = entries.get(`${from},${to}`) ?? { sum: 0, size: 0 };
        entries.set(`${from},${to}`, { sum: sum + matrix.get(row, column), size: size + matrix.get(row, row) });
      });
    });
  });
  return [...entries].filter(([, { sum, size }]) => sum > 1e-9 * size).map(([key]) => key.split(",").map(Number));
}

import { Matrix, solve } from "ml-matrix";
import { TRIANGLE_RULE } from "../../src/math/geometry/quadrature.ts";

export type Point = [number, number];

/** The points of the triangle rule, with weights that sum to the area. */
export function quadratureOf([a, b, c]: Point[]) {
  const area = ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
  return Array.from(TRIANGLE_RULE.weights, (weight, point) => {
    const [u, v, w] = TRIANGLE_RULE.points.subarray(3 * point);
    return { x: u * a[0] + v * b[0] + w * c[0], y: u * a[1] + v * b[1] + w * c[1], weight: weight * area };
  });
}

/**
 * The weak gradient from its definition, (grad_w v, q) = -(v_0, div q) + <v_b, q . n> for all q in RT0, with no closed
 * form. Gives a 2 x 4 matrix at each point, whose columns belong to u_0 and the edges opposite corners 0, 1, 2.
 */
export function weakGradient(corners: Point[]): (x: number, y: number) => Matrix {
  const basis = (x: number, y: number) =>
    new Matrix([
      [1, 0, x - corners[0][0]],
      [0, 1, y - corners[0][1]],
    ]);
  const mass = Matrix.zeros(3, 3);
  const moments = Matrix.zeros(3, 4);
  for (const { x, y, weight } of quadratureOf(corners)) {
    mass.add(basis(x, y).transpose().mmul(basis(x, y)).mul(weight));
    moments.set(2, 0, moments.get(2, 0) - 2 * weight);
  }
  for (let edge = 0; edge < 3; edge++) {
    const [from, to] = [corners[(edge + 1) % 3], corners[(edge + 2) % 3]];
    const normal = Matrix.rowVector([to[1] - from[1], from[0] - to[0]]);
    moments.setColumn(edge + 1, normal.mmul(basis((from[0] + to[0]) / 2, (from[1] + to[1]) / 2)).getRow(0));
  }
  const coefficients = solve(mass, moments);
  return (x, y) => basis(x, y).mmul(coefficients);
}

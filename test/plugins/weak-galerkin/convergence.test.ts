import { Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { WEAK_GALERKIN } from "../../../plugins/schemes/weak-galerkin/index.ts";
import { BOUNDARIES, exact, gradient, manufactured } from "../../support/manufactured.ts";
import { solveAndVerify } from "../../support/solve.ts";
import { type Point, quadratureOf, weakGradient } from "../../support/weak-gradient.ts";

/** The L2 errors of u_0 against the cell averages, and of the weak gradient. */
function errorsOn(cells: number, boundary: unknown) {
  const { mesh, model } = manufactured(cells, boundary);
  const [edges, elements] = solveAndVerify(mesh, model, WEAK_GALERKIN).solution;
  const { unknownsOf } = WEAK_GALERKIN.discretise(mesh, model);
  let valueError = 0;
  let gradientError = 0;
  elements.values.forEach((value, element) => {
    const slots = [3 * element, 3 * element + 1, 3 * element + 2];
    const corners = slots.map(
      (at): Point => [mesh.coords[2 * mesh.triangles[at]], mesh.coords[2 * mesh.triangles[at] + 1]],
    );
    const local = Matrix.columnVector([value, ...slots.map((at) => edges.values[unknownsOf[at]])]);
    const gradientAt = weakGradient(corners);
    let area = 0;
    let integral = 0;
    for (const { x, y, weight } of quadratureOf(corners)) {
      area += weight;
      integral += weight * exact(x, y);
      gradientError += weight * Matrix.columnVector(gradient(x, y)).sub(gradientAt(x, y).mmul(local)).norm() ** 2;
    }
    valueError += area * (value - integral / area) ** 2;
  });
  return [Math.sqrt(valueError), Math.sqrt(gradientError)];
}

test.each(BOUNDARIES)("with %s, u_0 converges at second order and the weak gradient at first", (_name, boundary) => {
  const coarse = errorsOn(8, boundary);
  const fine = errorsOn(32, boundary);
  const [valueOrder, gradientOrder] = coarse.map((error, at) => Math.log(error / fine[at]) / Math.log(4));
  expect(Math.abs(valueOrder - 2)).toBeLessThan(0.15);
  expect(Math.abs(gradientOrder - 1)).toBeLessThan(0.05);
});

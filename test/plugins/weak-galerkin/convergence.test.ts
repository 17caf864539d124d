import { Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { WEAK_GALERKIN } from "../../../plugins/weak-galerkin/scheme.ts";
import { gridMesh } from "../../../src/mesh/grids.ts";
import { bindModel } from "../../../src/problem/bind.ts";
import { checkProblem } from "../../../src/problem/load.ts";
import { solveAndVerify } from "../../../src/verification/solve-and-verify.ts";
import { seededRandom } from "../../support/random.ts";
import { type Point, quadratureOf, weakGradient } from "../../support/weak-gradient.ts";

const exact = (x: number, y: number) => Math.sin(2 * x + y) + x * y * y;
const gradient = (x: number, y: number) => [2 * Math.cos(2 * x + y) + y * y, Math.cos(2 * x + y) + 2 * x * y];
const diffusion = (x: number, y: number) => [2 + x * x + y, 1.5 * x * y - 0.5, 1 + Math.exp(x - y)];

function flux(x: number, y: number) {
  const [xx, xy, yy] = diffusion(x, y);
  const [alongX, alongY] = gradient(x, y);
  return [xx * alongX + xy * alongY, xy * alongX + yy * alongY];
}

/** Central differences leave an error of 1e-9, far below that of the scheme. */
function source(x: number, y: number) {
  const step = 1e-5;
  return (flux(x - step, y)[0] - flux(x + step, y)[0] + flux(x, y - step)[1] - flux(x, y + step)[1]) / (2 * step);
}

/** Shaken, so that no symmetry of the grid can cancel errors. */
function shakenGrid(cells: number) {
  const random = seededRandom(cells);
  const mesh = gridMesh("mesh45", cells, [0, 0, 1, 1]);
  const coords = mesh.coords.map((value) =>
    value > 0 && value < 1 ? value + (0.3 * (random() - 0.5)) / cells : value,
  );
  return { ...mesh, coords };
}

/** The L2 errors of u_0 against the cell averages, and of the weak gradient. */
function errorsOn(cells: number, boundary: unknown) {
  const mesh = shakenGrid(cells);
  const model = bindModel(checkProblem({ domain: { rectangle: [0, 0, 1, 1] }, diffusion, source, boundary }), mesh);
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

test.each([
  ["Dirichlet data", exact],
  [
    "inflow on two sides",
    {
      right: { flux: (x: number, y: number) => flux(x, y)[0] },
      bottom: { flux: (x: number, y: number) => -flux(x, y)[1] },
      default: exact,
    },
  ],
])("with %s, u_0 converges at second order and the weak gradient at first", (_name, boundary) => {
  const coarse = errorsOn(8, boundary);
  const fine = errorsOn(32, boundary);
  const [valueOrder, gradientOrder] = coarse.map((error, at) => Math.log(error / fine[at]) / Math.log(4));
  expect(Math.abs(valueOrder - 2)).toBeLessThan(0.15);
  expect(Math.abs(gradientOrder - 1)).toBeLessThan(0.05);
});

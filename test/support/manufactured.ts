// A known solution on the unit square, under a tensor that varies.

import { gridMesh } from "../../src/mesh/build/grids.ts";
import { bindModel } from "../../src/problem/binding/bind.ts";
import { checkProblem } from "../../src/problem/file/load.ts";
import { seededRandom } from "./random.ts";

export const exact = (x: number, y: number) => Math.sin(2 * x + y) + x * y * y;
export const gradient = (x: number, y: number) => [2 * Math.cos(2 * x + y) + y * y, Math.cos(2 * x + y) + 2 * x * y];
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

export const BOUNDARIES: [string, unknown][] = [
  ["Dirichlet data", exact],
  [
    "inflow on two sides",
    {
      right: { flux: (x: number, y: number) => flux(x, y)[0] },
      bottom: { flux: (x: number, y: number) => -flux(x, y)[1] },
      default: exact,
    },
  ],
];

export function manufactured(cells: number, boundary: unknown) {
  const mesh = shakenGrid(cells);
  const model = bindModel(checkProblem({ domain: { rectangle: [0, 0, 1, 1] }, diffusion, source, boundary }), mesh);
  return { mesh, model };
}

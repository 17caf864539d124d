import { inverse, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { LINEAR_FEM } from "../../../plugins/schemes/linear-fem/index.ts";
import { WEAK_GALERKIN } from "../../../plugins/schemes/weak-galerkin/index.ts";
import { TETRAHEDRON_RULE } from "../../../src/math/geometry/quadrature.ts";
import { checkSolution } from "../../../src/verification/check-solution.ts";
import { Solver } from "../../../src/verification/solver.ts";
import { seededRandom } from "../../support/random.ts";
import { boxMesh } from "../../support/volumes.ts";
import { assess, modelOf, PAIRS, tetrahedron, VARYING } from "./support.ts";

const FOUR = [0, 1, 2, 3];
const tensorAt = ([x, y, z]) =>
  new Matrix([
    [4 + 3 * z, x, y / 2],
    [x, 2 + x, -0.3],
    [y / 2, -0.3, 1 + y],
  ]);

/** Both element matrices by their definitions, over the volume. That of weak Galerkin has u_0 last. */
function definedMatrices({ coords, tetrahedra }) {
  const corners = new Matrix(Array.from(tetrahedra, (vertex) => [...coords.subarray(3 * vertex, 3 * vertex + 3)]));
  const gradients = inverse(corners.clone().addColumn([1, 1, 1, 1])).subMatrix(0, 2, 0, 3);
  const centroid = corners.mean("column");
  const average = (integrand) =>
    Array.from(TETRAHEDRON_RULE.weights, (weight, point) => {
      const at = Matrix.rowVector([...TETRAHEDRON_RULE.points.subarray(4 * point, 4 * point + 4)])
        .mmul(corners)
        .getRow(0);
      return integrand(at).mul(weight);
    }).reduce((sum, term) => sum.add(term));
  // The Raviart-Thomas space. (grad_w u, q) = -(u_0, div q) + <u_b, q . n>, and |f_i| n_i = -3 |K| grad(phi_i).
  const basis = (at) => Matrix.eye(3).addColumn(at.map((value, axis) => value - centroid[axis]));
  const fluxes = FOUR.map((face) =>
    Matrix.rowVector(gradients.getColumn(face))
      .mmul(basis(corners.getRow((face + 1) % 4)))
      .mul(-3)
      .getRow(0),
  );
  const gram = average((at) => basis(at).transpose().mmul(basis(at)));
  const weak = inverse(gram).mmul(new Matrix([...fluxes, [0, 0, 0, -3]]).transpose());
  const energy = (fieldAt) => average((at) => fieldAt(at).transpose().mmul(tensorAt(at)).mmul(fieldAt(at)));
  return { linear: energy(() => gradients), weak: energy((at) => basis(at).mmul(weak)) };
}

test.each([1, 2, 3, 4, 5])("the element matrices and the margins follow from the definitions, seed %d", (seed) => {
  const mesh = tetrahedron(Array.from({ length: 12 }, seededRandom(seed)));
  const model = modelOf(mesh, { diffusion: VARYING });
  const { margins, analysis } = assess(mesh, WEAK_GALERKIN, { diffusion: VARYING });
  const { linear, weak } = definedMatrices(mesh);
  const near = (values) => values.map((value) => expect.closeTo(value, 7));
  const entriesOf = (entry) => near(PAIRS.map(([row, column]) => analysis.regions[0].volume * entry(row, column)));
  expect([...LINEAR_FEM.discretiseVolume(mesh, model).couplings]).toEqual(entriesOf((i, j) => linear.get(i, j)));

  const schur = (i, j) => weak.get(i, j) - (weak.get(i, 4) * weak.get(4, j)) / weak.get(4, 4);
  const weights = FOUR.map((face) => -weak.get(4, face) / weak.get(4, 4));
  const system = WEAK_GALERKIN.discretiseVolume(mesh, model);
  expect([...system.couplings]).toEqual(entriesOf(schur));
  expect([...system.interiorWeights]).toEqual(near(weights));

  const cosine = (entry) => Math.min(...PAIRS.map(([i, j]) => -entry(i, j) / Math.sqrt(entry(i, i) * entry(j, j))));
  expect(["exact-1", "exact-2", "nonobtuse", "full-system"].map((id) => margins[id][0])).toEqual(
    near([
      cosine(schur),
      4 * Math.min(...weights),
      cosine((i, j) => linear.get(i, j)),
      cosine((i, j) => weak.get(i, j)),
    ]),
  );
});

describe.each([LINEAR_FEM, WEAK_GALERKIN])("$name", (scheme) => {
  /** The error of each set of values in the discrete L2 norm, up to a constant factor. */
  function errorsOf(mesh, problem, exact) {
    const system = scheme.discretiseVolume(mesh, modelOf(mesh, problem));
    const { solution } = checkSolution(new Solver(system), system, system.fixedValues);
    return solution.map(({ values, locate }) =>
      Math.sqrt(
        values.reduce((sum, value, index) => sum + (value - exact(...locate(index))) ** 2, 0) /
          mesh.regions.labelOf.length,
      ),
    );
  }

  test("a linear solution is exact, with inflow on one side", () => {
    const diffusion = { xx: 3, xy: 1, xz: -0.5, yy: 2, yz: 0.3, zz: 1 };
    const boundary = { default: "x + 2 * y - z", top: { flux: -0.5 + 0.6 - 1 } };
    const errors = errorsOf(boxMesh(), { diffusion, boundary }, (x, y, z) => x + 2 * y - z);
    expect(Math.max(...errors)).toBeLessThan(1e-13);
  });

  test("the values converge at second order under a varying tensor, a source and inflow", () => {
    // grad u = u (1, -1, 1/2), so A grad u = u (p, r, t), whose divergence is u (p - r + t / 2 - 1).
    const problem = {
      let: { u: "exp(x - y + z / 2)", p: "4 + 3 * z - x + y / 4", r: -2.15, t: "0.8 + y" },
      diffusion: VARYING,
      source: "-u * (p - r + t / 2 - 1)",
      boundary: { default: "u", top: { flux: "u * t" } },
    };
    const [coarse, fine] = [4, 8].map((cells) =>
      errorsOf(boxMesh({ cells }), problem, (x, y, z) => Math.exp(x - y + z / 2)),
    );
    for (const [set, error] of coarse.entries()) {
      expect(Math.log2(error / fine[set])).toBeGreaterThan(1.75);
      expect(Math.log2(error / fine[set])).toBeLessThan(2.4);
    }
  });
});

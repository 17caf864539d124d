// Unless the field lines are circles, the vertices of rings must shift a little off them for each needle to be
// isosceles in its own metric. Every shift bears on the whole ring, so all are solved for at once, by Newton's method.

import { IntList } from "../../base/lists.ts";
import { nextHalfEdge, previousHalfEdge, triangleOf } from "../../mesh/half-edges.ts";
import { type EditableMesh, FREE } from "../editable/editable-mesh.ts";
import { move } from "../editable/edits.ts";
import type { Workspace } from "../workspace.ts";

const NEWTON_STEPS = 12;
const GRADIENT_STEPS = 300;
const RESIDUAL_SHARE = 1e-5;
/** A lean, as a share of the base, that leaves a needle well centred. */
const UPRIGHT = 0.05;
/** In lengths of a vertex's shortest edge: the step for differences, and the longest move. */
const DIFFERENCE_STEP = 1e-6;
const LONGEST_MOVE = 0.25;
/** The cost of a move of that length, as a lean. It keeps vertices from travelling far for a small gain. */
const DAMPING = 0.05;

const corners = new Float64Array(6);
const metric = new Float64Array(3);

function plainLength({ coords }: EditableMesh, from: number, to: number): number {
  return Math.hypot(coords[2 * to] - coords[2 * from], coords[2 * to + 1] - coords[2 * from + 1]);
}

/** The side that runs most nearly along the field. */
function baseOf({ mesh, assessor }: Workspace, triangle: number): number {
  assessor.measure(triangle);
  const slant = (side: number): number =>
    mesh.length(side) / plainLength(mesh, mesh.triangles[side], mesh.destination(side));
  return [3 * triangle, 3 * triangle + 1, 3 * triangle + 2].reduce((best: number, side: number): number =>
    slant(side) < slant(best) ? side : best,
  );
}

/**
 * How far the foot of the apex in `corners` is from the middle of the base, as a share of the base. The base is measured
 * as if it lay along the field, which keeps this linear in its tilt.
 */
function leanOf({ assessor }: Workspace, region: number): number {
  assessor.writeMetricOf(assessor.loadCorners(corners, region), metric, 0);
  const [dx, dy] = [corners[2] - corners[0], corners[3] - corners[1]];
  const [alongX, alongY] = [metric[0] * dx + metric[1] * dy, metric[1] * dx + metric[2] * dy];
  const [apexX, apexY] = [corners[4] - corners[0] - dx / 2, corners[5] - corners[1] - dy / 2];
  return ((apexX * alongX + apexY * alongY) * (metric[0] + metric[2])) / (dx * dx + dy * dy);
}

function dot(first: Float64Array, second: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < first.length; index++) sum += first[index] * second[index];
  return sum;
}

/** The x that minimises |J x + leans|^2 + DAMPING^2 |x|^2, by conjugate gradients. Row i of J has six `slopes`, in `columns`. */
function leastSquares(slopes: Float64Array, columns: Int32Array, leans: Float64Array, unknowns: number): Float64Array {
  const [solution, residual, product] = [0, 1, 2].map((): Float64Array => new Float64Array(unknowns));
  for (let entry = 0; entry < slopes.length; entry++)
    residual[columns[entry]] -= slopes[entry] * leans[(entry / 6) | 0];
  const direction = residual.slice();
  let squared = dot(residual, residual);
  const enough = RESIDUAL_SHARE ** 2 * squared;
  for (let step = 0; step < GRADIENT_STEPS && squared > enough; step++) {
    for (let index = 0; index < unknowns; index++) product[index] = DAMPING * DAMPING * direction[index];
    for (let first = 0; first < slopes.length; first += 6) {
      let row = 0;
      for (let entry = first; entry < first + 6; entry++) row += slopes[entry] * direction[columns[entry]];
      for (let entry = first; entry < first + 6; entry++) product[columns[entry]] += slopes[entry] * row;
    }
    const length = squared / dot(direction, product);
    for (let index = 0; index < unknowns; index++) {
      solution[index] += length * direction[index];
      residual[index] -= length * product[index];
    }
    const before = squared;
    squared = dot(residual, residual);
    for (let index = 0; index < unknowns; index++)
      direction[index] = residual[index] + (squared / before) * direction[index];
  }
  return solution;
}

/** Moves the free vertices of these triangles toward where each stands upright on its base. */
export function settle(workspace: Workspace, triangles: readonly number[]): void {
  const { mesh } = workspace;
  const bases = triangles.map((triangle: number): number => baseOf(workspace, triangle));
  const cornerVertices = bases.flatMap((base: number): number[] =>
    [base, nextHalfEdge(base), previousHalfEdge(base)].map((side: number): number => mesh.triangles[side]),
  );
  const vertices = [...new Set(cornerVertices)];
  const rank = new Map(vertices.map((vertex: number, index: number): [number, number] => [vertex, index]));
  const scales = vertices.map((vertex: number): number =>
    mesh.constraint[vertex] === FREE
      ? Math.min(
          ...mesh.spokesOf(vertex).map((spoke: number): number => plainLength(mesh, vertex, mesh.destination(spoke))),
        )
      : 0,
  );
  const columns = new Int32Array(6 * bases.length).map(
    (_: number, entry: number): number => 2 * (rank.get(cornerVertices[entry >> 1]) ?? 0) + (entry % 2),
  );
  const [slopes, leans, spokes] = [new Float64Array(columns.length), new Float64Array(bases.length), new IntList()];
  for (let step = 0; step < NEWTON_STEPS; step++) {
    bases.forEach((base: number, row: number): void => {
      const region = mesh.region[triangleOf(base)];
      for (let entry = 0; entry < 6; entry++)
        corners[entry] = mesh.coords[2 * cornerVertices[3 * row + (entry >> 1)] + (entry % 2)];
      leans[row] = leanOf(workspace, region);
      for (let entry = 0; entry < 6; entry++) {
        const coordinate = corners[entry];
        corners[entry] += DIFFERENCE_STEP * scales[columns[6 * row + entry] >> 1];
        slopes[6 * row + entry] = (leanOf(workspace, region) - leans[row]) / DIFFERENCE_STEP;
        corners[entry] = coordinate;
      }
    });
    if (leans.every((lean: number): boolean => Math.abs(lean) < UPRIGHT)) return;
    const shifts = leastSquares(slopes, columns, leans, 2 * vertices.length);
    const share =
      LONGEST_MOVE /
      shifts.reduce((most: number, shift: number): number => Math.max(most, Math.abs(shift)), LONGEST_MOVE);
    if (!(share > 0)) return;
    vertices.forEach((vertex: number, index: number): void => {
      if (scales[index] === 0) return;
      const target = (axis: number): number =>
        mesh.coords[2 * vertex + axis] + share * scales[index] * shifts[2 * index + axis];
      mesh.ring(vertex, spokes);
      move(mesh, spokes, target(0), target(1));
    });
  }
}

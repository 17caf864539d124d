// The sizes that the field and the condition allow at a triangle's centroid, whatever its present shape.

import type { EditableMesh } from "../editable/editable-mesh.ts";
import { centroidCoordinate, placeEquilateral, writeMetric } from "../quality/metric.ts";
import type { Workspace } from "../workspace.ts";

/** How far the metric may turn or stretch across one element, as a hyperbolic distance. */
const TURN_PER_ELEMENT = 4;
/** Size conditions are met with this factor to spare on an equilateral element, since real ones are worse. */
const SIZE_SAFETY = 0.5;
/** As a share of area over perimeter: so small a step stays inside the triangle, where the field is valid. */
const DIFFERENCE_STEP = 1e-3;

const points = new Float64Array(6);
const tensors = new Float64Array(9);
const samples = [0, 3, 6].map((at: number): Float64Array => tensors.subarray(at, at + 3));
const metrics = new Float64Array(9);

/** TURN_PER_ELEMENT / rho, with rho^2 = -sum of det(dM) along two M-orthonormal directions. */
export function sizeByTurning({ mesh, assessor }: Workspace, triangle: number): number {
  const tensor = assessor.field[mesh.region[triangle]];
  if (tensor.kind === "constant") return Number.POSITIVE_INFINITY;
  const x = centroidCoordinate(mesh, triangle, 0);
  const y = centroidCoordinate(mesh, triangle, 1);
  let step = (DIFFERENCE_STEP * mesh.area(triangle)) / manhattanPerimeter(mesh, triangle);
  // Cell data turns only from one cell to the next.
  if (tensor.kind === "cell") step = Math.max(step, tensor.spacingAt(x, y));
  for (let point = 0; point < 3; point++) {
    points[2 * point] = point === 1 ? x + step : x;
    points[2 * point + 1] = point === 2 ? y + step : y;
  }
  tensor.sample(points, 3, tensors);
  for (let point = 0; point < 3; point++) writeMetric(samples[point], metrics, 3 * point);
  for (let entry = 0; entry < 3; entry++) {
    metrics[3 + entry] = (metrics[3 + entry] - metrics[entry]) / (points[2] - x);
    metrics[6 + entry] = (metrics[6 + entry] - metrics[entry]) / (points[5] - y);
  }
  const alongXx = metrics[4] * metrics[4] - metrics[3] * metrics[5];
  const alongYy = metrics[7] * metrics[7] - metrics[6] * metrics[8];
  const alongXy = metrics[4] * metrics[7] - (metrics[3] * metrics[8] + metrics[5] * metrics[6]) / 2;
  const squaredRate = metrics[2] * alongXx - 2 * metrics[1] * alongXy + metrics[0] * alongYy;
  return squaredRate > 0 ? TURN_PER_ELEMENT / Math.sqrt(squaredRate) : Number.POSITIVE_INFINITY;
}

/** Tries the size conditions on a small equilateral element inside the triangle. */
export function sizeByCondition({ mesh, assessor }: Workspace, triangle: number): number {
  const { sizeParts } = assessor;
  if (sizeParts.length === 0) return Number.POSITIVE_INFINITY;
  const first = 3 * triangle;
  const edge = mesh.area(triangle) / Math.max(mesh.length(first), mesh.length(first + 1), mesh.length(first + 2));
  const [x, y] = [centroidCoordinate(mesh, triangle, 0), centroidCoordinate(mesh, triangle, 1)];
  placeEquilateral(mesh.metric, first, x, y, edge, points);
  const element = assessor.loadCorners(points, mesh.region[triangle]);
  let bound = Number.POSITIVE_INFINITY;
  for (const part of sizeParts) {
    const allowed = SIZE_SAFETY * edge * (part.allowedScale?.(element) ?? Number.POSITIVE_INFINITY);
    // Zero means a jump, which no size cures.
    if (allowed > 0 && allowed < bound) bound = allowed;
  }
  return bound;
}

function manhattanPerimeter(mesh: EditableMesh, triangle: number): number {
  const { coords } = mesh;
  let perimeter = 0;
  for (let halfEdge = 3 * triangle; halfEdge < 3 * triangle + 3; halfEdge++) {
    const from = 2 * mesh.triangles[halfEdge];
    const to = 2 * mesh.destination(halfEdge);
    perimeter += Math.abs(coords[to] - coords[from]) + Math.abs(coords[to + 1] - coords[from + 1]);
  }
  return perimeter;
}

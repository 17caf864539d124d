// The sizes that the field and the condition allow at a triangle's centroid, whatever its present shape.

import { eigenvalueRatio } from "../../field/lost-anisotropy.ts";
import type { EditableMesh } from "../editable/editable-mesh.ts";
import { axisOf, turnBetween } from "../poles/direction.ts";
import { nearestPole } from "../poles/find.ts";
import { centroidCoordinate, placeEquilateral, writeMetric } from "../quality/metric.ts";
import type { Workspace } from "../workspace.ts";

/** How far the metric may turn or stretch across one element, as a hyperbolic distance. */
export const TURN_PER_ELEMENT = 4;
/** The same, once the metric has been averaged. */
const TURN_WHEN_AVERAGED = 3.5;
const NEWTON_STEPS = 30;
/** A bound on the work that a field of any kind can call for, as a share of the requested size. */
const SMALLEST_SHARE = 1 / 200;
/** Up to this ratio, elements of the requested size can be made to pass round a pole that is no O-point. */
const EASY_RATIO = 100;
/** Size conditions are met with this factor to spare on an equilateral element, since real ones are worse. */
const SIZE_SAFETY = 0.5;
/** As a share of area over perimeter: so small a step stays inside the triangle, where the field is valid. */
const DIFFERENCE_STEP = 1e-3;

const points = new Float64Array(6);
const tensors = new Float64Array(9);
const samples = [0, 3, 6].map((at: number): Float64Array => tensors.subarray(at, at + 3));
const metrics = new Float64Array(9);

/** TURN_PER_ELEMENT / rho, with rho^2 = -sum of det(dM) along two M-orthonormal directions. */
function sizeByTurning({ mesh, assessor }: Workspace, triangle: number): number {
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

/**
 * Gives the triangle the metric of the average over an element of this size, from the samples of `sizeByTurning`.
 * Its own average would not do: a misshapen triangle sees too much anisotropy, is split for it, and so on without end.
 * The axis turns by t^2 = size^2 (a along^2 + across^2 / a) in an element of stretch a, which adds to the weak
 * eigenvalue: 1 / a^2 = 1 / full^2 + (t / TURN_WHEN_AVERAGED)^2.
 */
function averageMetric(mesh: EditableMesh, triangle: number, size: number): void {
  const axis = axisOf(samples[0]);
  const slopeX = turnBetween(axis, axisOf(samples[1])) / (points[2] - points[0]);
  const slopeY = turnBetween(axis, axisOf(samples[2])) / (points[5] - points[1]);
  const [cos, sin] = [Math.cos(axis), Math.sin(axis)];
  const along = ((size * (slopeX * cos + slopeY * sin)) / TURN_WHEN_AVERAGED) ** 2;
  const across = ((size * (slopeY * cos - slopeX * sin)) / TURN_WHEN_AVERAGED) ** 2;
  const ratio = eigenvalueRatio(samples[0]);
  let stretch = Math.sqrt(ratio);
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const residual = stretch * (across + stretch * (1 / ratio + stretch * along)) - 1;
    stretch -= residual / (across + stretch * (2 / ratio + 3 * stretch * along));
  }
  stretch = Math.max(1, stretch);
  mesh.metric[3 * triangle] = (cos * cos) / stretch + sin * sin * stretch;
  mesh.metric[3 * triangle + 1] = cos * sin * (1 / stretch - stretch);
  mesh.metric[3 * triangle + 2] = (sin * sin) / stretch + cos * cos * stretch;
}

function smallestShare({ mesh, poles }: Workspace, triangle: number): number {
  const pole = nearestPole(poles, mesh.region[triangle], points[0], points[1]);
  return pole === undefined || pole.isOPoint ? SMALLEST_SHARE : Math.min(1, (EASY_RATIO / pole.ratio) ** 0.25);
}

/**
 * The size that follows the field's turning, if `followsField`. Where that would be too small it is a share of the
 * request, and the triangle gets the metric of the average at that size, times `shrink`.
 */
export function fitToTurning(
  workspace: Workspace,
  triangle: number,
  request: number,
  shrink: number,
  followsField: boolean,
): number {
  const size = sizeByTurning(workspace, triangle);
  if (size >= request) return request;
  const smallest = followsField ? request * smallestShare(workspace, triangle) : request;
  if (size < smallest) averageMetric(workspace.mesh, triangle, shrink * smallest);
  return Math.max(size, smallest);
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

import { NONE, previousHalfEdge, triangleOf } from "../../mesh/half-edges.ts";
import { across } from "../editable/images.ts";
import { nearestFraction } from "../quality/metric.ts";
import type { Workspace } from "../workspace.ts";

export type Vector = readonly [number, number];

/** The part of the domain between two segments that meet at a vertex, counter-clockwise from `start` to `end`. */
export interface Wedge {
  readonly region: number;
  /** The next vertices along the two segments, and the vectors to them. */
  readonly startVertex: number;
  readonly endVertex: number;
  readonly start: Vector;
  readonly end: Vector;
  /** The metric at the tip, and the wedge's angle in it. */
  readonly metric: Float64Array;
  readonly angle: number;
  /** The metric distance from the tip to the nearest edge of its ring. */
  readonly room: number;
}

/** The wedges at a vertex. They form a closed cycle unless it is on the boundary, and not the apex of a periodic sector. */
export interface Corner {
  readonly tip: number;
  readonly wedges: readonly Wedge[];
  readonly isClosed: boolean;
}

/** The tip's metric is that of a triangle this much smaller than those of the mesh. */
const NEAR_TIP = 1e-3;

export function dot(metric: Float64Array, [ux, uy]: Vector, [vx, vy]: Vector): number {
  return metric[0] * ux * vx + metric[1] * (ux * vy + uy * vx) + metric[2] * uy * vy;
}

export function norm(metric: Float64Array, vector: Vector): number {
  return Math.sqrt(dot(metric, vector, vector));
}

export function scaled([x, y]: Vector, factor: number): Vector {
  return [factor * x, factor * y];
}

/** Counter-clockwise, in (0, 2 pi]. With det M = 1, the plain cross product is the metric one. */
export function angleBetween(metric: Float64Array, from: Vector, to: Vector): number {
  const angle = Math.atan2(from[0] * to[1] - from[1] * to[0], dot(metric, from, to));
  return angle > 0 ? angle : angle + 2 * Math.PI;
}

/** Turns a vector counter-clockwise in the metric. */
export function rotated(metric: Float64Array, [x, y]: Vector, angle: number): Vector {
  const normalX = -(metric[1] * x + metric[2] * y);
  const normalY = metric[0] * x + metric[1] * y;
  return [Math.cos(angle) * x + Math.sin(angle) * normalX, Math.cos(angle) * y + Math.sin(angle) * normalY];
}

/** The metric of the triangle that two vectors span at a vertex. */
export function metricOfSpan(workspace: Workspace, tip: number, span: Vector[], region: number): Float64Array {
  const { mesh, assessor } = workspace;
  const [first, second] = span;
  const [x, y] = mesh.coords.subarray(2 * tip, 2 * tip + 2);
  const corners = Float64Array.of(x, y, x + first[0], y + first[1], x + second[0], y + second[1]);
  const metric = new Float64Array(3);
  assessor.writeMetricOf(assessor.loadCorners(corners, region), metric, 0);
  return metric;
}

function wedgeOf(workspace: Workspace, tip: number, spokes: readonly number[]): Wedge {
  const { mesh } = workspace;
  const [x, y] = mesh.coords.subarray(2 * tip, 2 * tip + 2);
  const toward = (vertex: number): Vector => [mesh.coords[2 * vertex] - x, mesh.coords[2 * vertex + 1] - y];
  const region = mesh.region[triangleOf(spokes[0])];
  const startVertex = mesh.destination(spokes[0]);
  const endVertex = mesh.apex(spokes[spokes.length - 1]);
  const [start, end] = [toward(startVertex), toward(endVertex)];
  const firstApex = toward(mesh.apex(spokes[0]));
  const metric = metricOfSpan(workspace, tip, [scaled(start, NEAR_TIP), scaled(firstApex, NEAR_TIP)], region);
  let room = Number.POSITIVE_INFINITY;
  for (const spoke of spokes) {
    const [from, to] = [toward(mesh.destination(spoke)), toward(mesh.apex(spoke))];
    const along = nearestFraction(mesh.coords, metric, 0, mesh.destination(spoke), mesh.apex(spoke), x, y);
    room = Math.min(room, norm(metric, [from[0] + along * (to[0] - from[0]), from[1] + along * (to[1] - from[1])]));
  }
  return { region, startVertex, endVertex, start, end, metric, angle: angleBetween(metric, start, end), room };
}

/** A vertex on no segment has no wedges. */
export function cornerAt(workspace: Workspace, tip: number): Corner {
  const { mesh } = workspace;
  const spokes = mesh.spokesOf(tip);
  const first = spokes.findIndex((spoke: number): boolean => mesh.segmentOf[spoke] !== NONE);
  const wedges: Wedge[] = [];
  let inWedge: number[] = [];
  for (const spoke of first === NONE ? [] : [...spokes.slice(first), ...spokes.slice(0, first)]) {
    inWedge.push(spoke);
    if (mesh.segmentOf[previousHalfEdge(spoke)] === NONE) continue;
    wedges.push(wedgeOf(workspace, tip, inWedge));
    inWedge = [];
  }
  // A tensor that turns with the sector has no one metric at its apex.
  const isJoined =
    across(mesh, spokes[0]) === previousHalfEdge(spokes[spokes.length - 1]) &&
    wedges.every(({ region }: Wedge): boolean => workspace.assessor.field[region].kind === "constant");
  return { tip, wedges, isClosed: isJoined || mesh.twins[spokes[0]] !== NONE };
}

/** The logarithm of the factor by which an edge comes back longer when it is carried round at equal metric length. */
export function mismatchOf({ wedges, isClosed }: Corner): number {
  if (!isClosed) return 0;
  const gain = ({ metric, start, end }: Wedge): number => Math.log(norm(metric, start) / norm(metric, end));
  return wedges.reduce((sum: number, wedge: Wedge): number => sum + gain(wedge), 0);
}

/**
 * Whether no mesh can be free of obtuse angles here. In a wedge of angle a < 90 degrees the edges on the two sides
 * must have a ratio of lengths between cos a and 1 / cos a, and dividing the wedge only narrows that range.
 */
export function isInfeasible(corner: Corner): boolean {
  const slack = ({ angle }: Wedge): number =>
    angle < Math.PI / 2 ? -Math.log(Math.cos(angle)) : Number.POSITIVE_INFINITY;
  return (
    Math.abs(mismatchOf(corner)) > corner.wedges.reduce((sum: number, wedge: Wedge): number => sum + slack(wedge), 0)
  );
}

import Delaunator from "delaunator";
import { orientationOf } from "../geometry/predicates.ts";
import { NONE } from "../mesh/half-edges.ts";
import { Triangulation } from "./triangulation.ts";

/**
 * The exact Delaunay triangulation of distinct points and of four more, appended to them, that frame them. The frame
 * keeps nearly collinear points off the hull, where delaunator would join them by flat triangles.
 */
export function framedDelaunay(points: Float64Array): Triangulation {
  const coords = withFrame(points);
  const triangulation = fromDelaunator(coords) ?? frameAlone(coords);
  // Delaunator's circle test is inexact, and it may skip a point that is very close to another.
  triangulation.legalizeAll();
  const corner = points.length / 2;
  for (let vertex = 0; vertex < corner; vertex++) {
    if (triangulation.leaving[vertex] === NONE) triangulation.insert(vertex, vertex === 0 ? corner : vertex - 1);
  }
  return triangulation;
}

/** Scales by a power of two, which is exact, because delaunator merges points within an absolute distance. */
function withFrame(points: Float64Array): Float64Array {
  const low = [Infinity, Infinity];
  const high = [-Infinity, -Infinity];
  for (let index = 0; index < points.length; index++) {
    low[index % 2] = Math.min(low[index % 2], points[index]);
    high[index % 2] = Math.max(high[index % 2], points[index]);
  }
  const margin = Math.max(high[0] - low[0], high[1] - low[1]) || 1 + Math.abs(low[0]) + Math.abs(low[1]);
  const [left, bottom, right, top] = [low[0] - margin, low[1] - margin, high[0] + margin, high[1] + margin];
  const coords = new Float64Array(points.length + 8);
  coords.set(points);
  coords.set([left, bottom, right, bottom, right, top, left, top], points.length);
  const scale = 2 ** (32 - Math.round(Math.log2(margin)));
  return coords.map((value: number): number => value * scale);
}

/** Delaunator's triangulation, unless rounding has made it invalid. */
function fromDelaunator(coords: Float64Array): Triangulation | undefined {
  // Its triangles are clockwise with y up, so those of the mirror image are counter-clockwise here.
  const mirrored = coords.map((value: number, index: number): number => (index % 2 === 0 ? value : -value));
  const { triangles, halfedges, hull } = new Delaunator(mirrored);
  const firstCorner = coords.length / 2 - 4;
  if (hull.length !== 4 || hull.some((vertex: number): boolean => vertex < firstCorner)) return undefined;
  for (let corner = 0; corner < triangles.length; corner += 3) {
    if (orientationOf(coords, triangles[corner], triangles[corner + 1], triangles[corner + 2]) <= 0) return undefined;
  }
  return new Triangulation(coords, triangles, halfedges);
}

function frameAlone(coords: Float64Array): Triangulation {
  const firstCorner = coords.length / 2 - 4;
  const triangles = [0, 1, 2, 0, 2, 3].map((corner: number): number => firstCorner + corner);
  return new Triangulation(coords, triangles, [NONE, NONE, 3, 2, NONE, NONE]);
}

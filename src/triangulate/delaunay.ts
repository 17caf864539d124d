import Delaunator from "delaunator";
import { orientationOf } from "../math/geometry/predicates.ts";
import { NONE } from "../mesh/half-edges.ts";
import { boundsOf } from "../mesh/outline.ts";
import { Triangulation } from "./triangulation.ts";

/**
 * Delaunator's sweep takes quadratic time on long rows of collinear points, such as finely divided slanted sides. Past
 * this many points it gets an even sample, and the others are inserted between their neighbours along the paths.
 */
const SWEEP_LIMIT = 2048;

/**
 * The exact Delaunay triangulation of distinct points and of four more, appended to them, that frame them. The frame
 * keeps nearly collinear points off the hull, where delaunator would join them by flat triangles.
 */
export function framedDelaunay(points: Float64Array): Triangulation {
  const coords = withFrame(points);
  const count = points.length / 2;
  const sampling = 2 ** Math.max(0, Math.ceil(Math.log2(count / SWEEP_LIMIT)));
  const triangulation = fromDelaunator(coords, sampling) ?? frameAlone(coords);
  // Delaunator's circle test is inexact, and it may skip a point that is very close to another.
  triangulation.legalizeAll();
  if (triangulation.leaving[0] === NONE) triangulation.insert(0, count);
  for (let stride = 2 ** Math.floor(Math.log2(count)); stride >= 1; stride /= 2) {
    for (let vertex = stride; vertex < count; vertex += 2 * stride) {
      if (triangulation.leaving[vertex] === NONE) triangulation.insert(vertex, vertex - stride);
    }
  }
  return triangulation;
}

/** Scales by a power of two, which is exact, because delaunator merges points within an absolute distance. */
function withFrame(points: Float64Array): Float64Array {
  const [x0, y0, x1, y1] = boundsOf([points]);
  const margin = Math.max(x1 - x0, y1 - y0) || 1 + Math.abs(x0) + Math.abs(y0);
  const [left, bottom, right, top] = [x0 - margin, y0 - margin, x1 + margin, y1 + margin];
  const coords = new Float64Array(points.length + 8);
  coords.set(points);
  coords.set([left, bottom, right, bottom, right, top, left, top], points.length);
  const scale = 2 ** (32 - Math.round(Math.log2(margin)));
  return coords.map((value: number): number => value * scale);
}

/** Delaunator's triangulation of the frame and every `sampling`-th point, unless rounding has made it invalid. */
function fromDelaunator(coords: Float64Array, sampling: number): Triangulation | undefined {
  const firstCorner = coords.length / 2 - 4;
  const sample = [firstCorner, firstCorner + 1, firstCorner + 2, firstCorner + 3];
  for (let vertex = 0; vertex < firstCorner; vertex += sampling) sample.push(vertex);
  // Its triangles are clockwise with y up, so those of the mirror image are counter-clockwise here.
  const swept = Delaunator.from(
    sample,
    (vertex: number): number => coords[2 * vertex],
    (vertex: number): number => -coords[2 * vertex + 1],
  );
  if (swept.hull.length !== 4 || swept.hull.some((entry: number): boolean => entry >= 4)) return undefined;
  const triangles = swept.triangles.map((entry: number): number => sample[entry]);
  for (let corner = 0; corner < triangles.length; corner += 3) {
    if (orientationOf(coords, triangles[corner], triangles[corner + 1], triangles[corner + 2]) <= 0) return undefined;
  }
  return new Triangulation(coords, triangles, swept.halfedges);
}

function frameAlone(coords: Float64Array): Triangulation {
  const firstCorner = coords.length / 2 - 4;
  const triangles = [0, 1, 2, 0, 2, 3].map((corner: number): number => firstCorner + corner);
  return new Triangulation(coords, triangles, [NONE, NONE, 3, 2, NONE, NONE]);
}

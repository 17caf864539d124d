import Delaunator from "delaunator";
import { MonomeshError } from "../../base/errors.ts";
import { orientationOf } from "../../math/geometry/predicates.ts";
import type { MeshField } from "../../mesh/mesh.ts";
import type { Triangles } from "../../mesh/search/locator.ts";
import { BoxTree } from "./box-tree.ts";

/** A field of samples, with what a reader of tables can tell of it. */
export interface SampleField extends MeshField {
  /** The titles of the columns that it is made of. Default: its name. */
  readonly columns?: readonly string[];
  /** The titles of the coordinates. */
  readonly axes?: readonly string[];
  /** Why its values cannot be read. It is raised if the field is wanted. */
  readonly fault?: MonomeshError;
}

/** The Delaunay triangulation of distinct points, over which values at them are interpolated. */
export function triangulateSamples(coords: Float64Array): Triangles {
  // Delaunator merges points within an absolute distance, and the mirror image makes its triangles counter-clockwise.
  const offsets = coords.map((value: number, at: number): number => (value - coords[at % 2]) * (at % 2 ? -1 : 1));
  const extent = offsets.reduce((largest: number, offset: number): number => Math.max(largest, Math.abs(offset)), 0);
  const scale = 2 ** (32 - Math.round(Math.log2(extent)));
  const isSpread = scale > 0 && scale < Infinity;
  const swept = isSpread ? new Delaunator(offsets.map((offset: number): number => offset * scale)).triangles : [];
  const triangles = new Int32Array(swept.length);
  let kept = 0;
  for (let first = 0; first < swept.length; first += 3) {
    if (!(orientationOf(coords, swept[first], swept[first + 1], swept[first + 2]) > 0)) continue;
    for (let corner = 0; corner < 3; corner++) triangles[kept++] = swept[first + corner];
  }
  if (kept === 0) throw new MonomeshError("invalid-file", "the samples span no area: it takes three not in a line");
  return { coords, triangles: triangles.subarray(0, kept) };
}

/** As many as the corners of a cell, if the samples form a grid. */
const BLENDED = 8;
/** The reach lies a little past the next sample, so that equally near ones cannot all weigh nothing. */
const REACH_FACTOR = 1 + 1e-6;

/**
 * The values at `points` from samples in space, by Shepard's method with the weights (1/d - 1/R)^2,
 * where R is the distance of the first sample after the nearest few. No weight is negative, so a blend of
 * valid tensors is valid.
 */
export function blendSamples(coords: Float64Array, field: MeshField, points: Float64Array): MeshField {
  const { components, values } = field;
  const tree = new BoxTree(
    coords,
    new Int32Array(coords.length / 3).map((_: number, sample: number): number => sample),
    1,
  );
  const nearest = new Int32Array(BLENDED + 1);
  const squares = new Float64Array(BLENDED + 1);
  const blended = new Float64Array((components * points.length) / 3);
  let point = 0;
  const rank = (sample: number): number => {
    let square = 0;
    for (let axis = 0; axis < 3; axis++) square += (coords[3 * sample + axis] - points[3 * point + axis]) ** 2;
    let place = BLENDED + 1;
    while (place > 0 && square < squares[place - 1]) place--;
    if (place > BLENDED) return squares[BLENDED];
    squares.copyWithin(place + 1, place)[place] = square;
    nearest.copyWithin(place + 1, place)[place] = sample;
    return squares[BLENDED];
  };
  for (; 3 * point < points.length; point++) {
    squares.fill(Infinity);
    tree.search(points[3 * point], points[3 * point + 1], points[3 * point + 2], Infinity, rank);
    // Times the least distance, the weights are finite on a sample too. Differences keep constants exact.
    const least = Math.sqrt(squares[0]);
    const cutoff = least / (REACH_FACTOR * Math.sqrt(squares[BLENDED]));
    const [to, base] = [components * point, components * nearest[0]];
    let total = (1 - cutoff) ** 2;
    for (let place = 1; place < BLENDED && squares[place] < Infinity; place++) {
      const weight = (least / Math.sqrt(squares[place]) - cutoff) ** 2;
      total += weight;
      for (let part = 0; part < components; part++) {
        blended[to + part] += weight * (values[components * nearest[place] + part] - values[base + part]);
      }
    }
    for (let part = 0; part < components; part++) blended[to + part] = values[base + part] + blended[to + part] / total;
  }
  return { ...field, values: blended };
}

import Delaunator from "delaunator";
import { MonomeshError } from "../../base/errors.ts";
import { orientationOf } from "../../math/geometry/predicates.ts";
import type { Triangles } from "../../mesh/locator.ts";
import type { MeshField } from "../../mesh/mesh.ts";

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

import { MonomeshError } from "../errors.ts";

const AXES = ["x", "y", "z"];
/** A mesh is flat if its thickness is below this share of its width. */
const FLATNESS = 1e-9;

/**
 * Two coordinates a node from three, for triangles that lie in a plane of constant x, y or z. Nodes that no triangle
 * uses may lie anywhere.
 */
export function planarCoords(
  positions: Float64Array,
  triangles: Int32Array,
  warn: (message: string) => void,
): Float64Array {
  const ranges = AXES.map((_: string, axis: number): Range => rangeOf(positions, triangles, axis));
  const extents = ranges.map(({ low, high }: Range): number => high - low);
  const normal = extents.lastIndexOf(Math.min(...extents));
  const { low, high } = ranges[normal];
  const noise = FLATNESS * Math.max(...extents) + 4 * Number.EPSILON * Math.abs(high);
  if (high - low > noise) {
    throw new MonomeshError(
      "unsupported",
      `the mesh is a curved or tilted surface in 3D (z runs from ${ranges[2].low} to ${ranges[2].high}); ` +
        "only planar meshes with a constant x, y or z can be read",
    );
  }
  const first = normal === 0 ? 1 : 0;
  const second = normal === 2 ? 1 : 2;
  if (normal !== 2 || Math.abs(high) > noise) {
    const renaming = normal === 2 ? "" : `its ${AXES[first]} and ${AXES[second]} are taken as x and y, and `;
    warn(`the mesh lies in the plane ${AXES[normal]} = ${high}; ${renaming}it is written in the plane z = 0`);
  }
  const coords = new Float64Array((2 * positions.length) / 3);
  for (let node = 0; 2 * node < coords.length; node++) {
    coords[2 * node] = positions[3 * node + first];
    coords[2 * node + 1] = positions[3 * node + second];
  }
  return coords;
}

interface Range {
  readonly low: number;
  readonly high: number;
}

function rangeOf(positions: Float64Array, nodes: Int32Array, axis: number): Range {
  let low = Number.POSITIVE_INFINITY;
  let high = Number.NEGATIVE_INFINITY;
  for (let index = 0; index < nodes.length; index++) {
    const value = positions[3 * nodes[index] + axis];
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return { low, high };
}

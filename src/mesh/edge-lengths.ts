import { type AnyMesh, isVolume } from "./mesh.ts";

/** An edge may exceed a limit by this factor, so that one whose length is the limit is not refused for its rounding. */
export const LENGTH_ROUNDING: number = 1 + 1e-9;

/** The squared distance of two vertices, with `dimension` coordinates each. */
export function squaredSpan(coords: Float64Array, dimension: number, from: number, to: number): number {
  let squared = 0;
  for (let axis = 0; axis < dimension; axis++) {
    squared += (coords[dimension * to + axis] - coords[dimension * from + axis]) ** 2;
  }
  return squared;
}

export function longestEdgeOf(mesh: AnyMesh): number {
  const [cells, corners] = isVolume(mesh) ? [mesh.tetrahedra, 4] : [mesh.triangles, 3];
  let longest = 0;
  for (let first = 0; first < cells.length; first += corners) {
    for (let from = first; from < first + corners; from++) {
      for (let to = from + 1; to < first + corners; to++) {
        longest = Math.max(longest, squaredSpan(mesh.coords, corners - 1, cells[from], cells[to]));
      }
    }
  }
  return Math.sqrt(longest);
}

export function hasLongEdge(mesh: AnyMesh, maxEdge?: number): boolean {
  return maxEdge !== undefined && longestEdgeOf(mesh) > LENGTH_ROUNDING * maxEdge;
}

// What `Seams` measures differently in a volume.

import type { VolumeMesh } from "../../mesh.ts";
import { CellFrame } from "./cell-frame.ts";

/** For each wanted vertex, the least height of its tetrahedra. */
export function leastVolumeHeights({ coords, tetrahedra }: VolumeMesh, isWanted: Uint8Array): Float64Array {
  const frame = new CellFrame(coords, tetrahedra);
  const heights = new Float64Array(isWanted.length).fill(Infinity);
  for (let first = 0; first < tetrahedra.length; first += 4) {
    let wanted = 0;
    for (let at = first; at < first + 4; at++) wanted |= isWanted[tetrahedra[at]];
    if (wanted === 0) continue;
    frame.load(first / 4);
    const height = Math.min(frame.height(0), frame.height(1), frame.height(2), frame.height(3));
    for (let at = first; at < first + 4; at++) heights[tetrahedra[at]] = Math.min(heights[tetrahedra[at]], height);
  }
  return heights;
}

/** How far a vertex is from the plane of a half-face, or `Infinity` if it is over `reach` beside the face. */
export function distanceFromFace(frame: CellFrame, halfFace: number, vertex: number, reach: number): number {
  frame.load(halfFace >> 2);
  const depth = (side: number): number => frame.coordinate(side, vertex) * frame.height(side);
  const own = halfFace & 3;
  return Math.min(depth(own ^ 1), depth(own ^ 2), depth(own ^ 3)) < -reach ? Infinity : Math.abs(depth(own));
}

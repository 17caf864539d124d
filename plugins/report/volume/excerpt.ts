import { FaceNeighbours, faceVertices, NONE, type VolumeMesh } from "monomesh/core";
import { gather } from "../../shared/arrays.ts";
import { extentOf } from "./camera.ts";

/** Boxes along each axis of the first grid on which a surface is coarsened, and the factor to each further grid. */
const FINEST_GRID = 160;
const COARSENING = 0.8;

/** Part of a mesh, with vertices of its own. */
export interface Excerpt {
  readonly coords: Float64Array;
  readonly tetrahedra: Int32Array;
  readonly skin: Int32Array;
  /** The mesh's element for each tetrahedron, and then for each triangle of the skin. */
  readonly elements: Int32Array;
}

interface Skin {
  readonly triangles: Int32Array;
  readonly owners: Int32Array;
}

/** Merges the vertices in each box of a grid into the outermost, which keeps a body's edges, and drops what collapses. */
function coarsened(coords: Float64Array, { triangles, owners }: Skin, boxes: number): Skin {
  const { min, max } = extentOf(coords);
  const share = (vertex: number, axis: number): number =>
    (coords[3 * vertex + axis] - min[axis]) / (max[axis] - min[axis]);
  const step = (vertex: number, axis: number): number => Math.min(Math.floor(boxes * share(vertex, axis)), boxes - 1);
  const boxOf = (vertex: number): number => (step(vertex, 0) * boxes + step(vertex, 1)) * boxes + step(vertex, 2);
  const reach = (vertex: number): number =>
    Math.max(...[0, 1, 2].map((axis: number): number => Math.abs(share(vertex, axis) - 0.5))) +
    Math.hypot(share(vertex, 0) - 0.5, share(vertex, 1) - 0.5, share(vertex, 2) - 0.5);
  const outermost = new Int32Array(boxes ** 3).fill(NONE);
  for (const vertex of new Set(triangles)) {
    const box = boxOf(vertex);
    if (outermost[box] === NONE || reach(vertex) > reach(outermost[box])) outermost[box] = vertex;
  }
  const merged = triangles.map((vertex: number): number => outermost[boxOf(vertex)]);
  const kept: number[] = [];
  for (let at = 0; at < merged.length; at += 3) {
    if (merged[at] !== merged[at + 1] && merged[at + 1] !== merged[at + 2] && merged[at + 2] !== merged[at])
      kept.push(at / 3);
  }
  return { triangles: Int32Array.from(gather(merged, kept, 3)), owners: Int32Array.from(gather(owners, kept)) };
}

/** The chosen tetrahedra, and the surface in at most `skinLimit` triangles. */
export function excerptOf({ coords, tetrahedra }: VolumeMesh, chosen: Int32Array, skinLimit: number): Excerpt {
  const faces = new FaceNeighbours(tetrahedra, coords.length / 3).boundary();
  const surface: Skin = {
    triangles: faceVertices(tetrahedra, faces),
    owners: Int32Array.from(faces, (face: number): number => face >> 2),
  };
  let skin: Skin = surface;
  for (let boxes = FINEST_GRID; skin.owners.length > skinLimit; boxes = Math.floor(COARSENING * boxes)) {
    skin = coarsened(coords, surface, boxes);
  }
  const numbers = new Map<number, number>();
  const renumber = (vertex: number): number => {
    const number = numbers.get(vertex) ?? numbers.size;
    numbers.set(vertex, number);
    return number;
  };
  return {
    tetrahedra: Int32Array.from(gather(tetrahedra, chosen, 4), renumber),
    skin: skin.triangles.map(renumber),
    coords: gather(coords, [...numbers.keys()], 3),
    elements: Int32Array.from([...chosen, ...skin.owners]),
  };
}

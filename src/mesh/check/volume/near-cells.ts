// Most cells lie far from the boundary. A grid of voxels tells so without a look at their coordinates.

import { countTo, lowerOf } from "../../../base/collections.ts";
import { IntList } from "../../../base/lists.ts";
import { loadBox } from "./face-tree.ts";

/** The grid has one voxel for this many cells, which keeps it in the cache. */
const CELLS_PER_VOXEL = 8;
/** So that a voxel's place along an axis fits a byte. */
const MOST_VOXELS_ALONG = 255;
const CORNER_SIGNS = Int32Array.of(1, -1, -1, 1, -1, 1, 1, -1);

/**
 * In rising order, at least all cells whose boxes come near that of a face: within `reach` along each axis, plus
 * `share` of the cell's width.
 */
export function cellsNear(
  coords: Float64Array,
  tetrahedra: Int32Array,
  faces: Int32Array,
  reach: Float64Array,
  share: number,
): Int32Array {
  const grid = new VoxelGrid(coords, tetrahedra.length / 4);
  const padding = reach.map((length: number): number => 2 * (length + share * grid.width));
  const box = new Float64Array(6);
  for (let first = 0; first < faces.length; first += 3) {
    loadBox(coords, faces, first, 3, box);
    grid.cover(box, padding);
  }
  grid.finish();
  const voxels = new Uint8Array(coords.length);
  for (let at = 0; at < voxels.length; at++) voxels[at] = grid.voxelAlong(at % 3, coords[at]);
  const near = new IntList();
  for (let first = 0; first < tetrahedra.length; first += 4) {
    for (let axis = 0; axis < 3; axis++) {
      const a = voxels[3 * tetrahedra[first] + axis];
      const b = voxels[3 * tetrahedra[first + 1] + axis];
      const c = voxels[3 * tetrahedra[first + 2] + axis];
      const d = voxels[3 * tetrahedra[first + 3] + axis];
      grid.select(axis, lowerOf(lowerOf(a, b), lowerOf(c, d)), ~lowerOf(lowerOf(~a, ~b), lowerOf(~c, ~d)));
    }
    if (grid.isSelectionCovered()) near.push(first / 4);
  }
  return near.values();
}

/** A summed-volume table: a block of voxels is marked, or asked about, at its eight corners. */
class VoxelGrid {
  readonly width: number;
  private readonly side: number;
  private readonly bounds = new Float64Array(6);
  private readonly strides: Int32Array;
  private readonly table: Int32Array;
  /** The offsets in the table of the selected block's low and high end, for each axis. */
  private readonly block = new Int32Array(6);

  constructor(coords: Float64Array, cells: number) {
    const { bounds } = this;
    loadBox(coords, countTo(coords.length / 3), 0, coords.length / 3, bounds);
    this.width = Math.max(bounds[3] - bounds[0], bounds[4] - bounds[1], bounds[5] - bounds[2]);
    this.side = Math.min(MOST_VOXELS_ALONG, Math.ceil(Math.cbrt(cells / CELLS_PER_VOXEL)));
    this.strides = Int32Array.of(1, this.side + 2, (this.side + 2) ** 2);
    this.table = new Int32Array((this.side + 2) ** 3);
  }

  voxelAlong(axis: number, coordinate: number): number {
    const { bounds, side } = this;
    const place = (side * (coordinate - bounds[axis])) / (bounds[3 + axis] - bounds[axis]);
    return Math.min(side - 1, Math.max(0, place)) | 0;
  }

  select(axis: number, firstVoxel: number, lastVoxel: number): void {
    this.block[2 * axis] = firstVoxel * this.strides[axis];
    this.block[2 * axis + 1] = (lastVoxel + 1) * this.strides[axis];
  }

  cover(box: Float64Array, padding: Float64Array): void {
    // Voxel i is kept at i + 1, so that the sum at i is that of the voxels before it.
    for (let axis = 0; axis < 3; axis++) {
      const first = this.voxelAlong(axis, box[axis] - padding[axis]);
      this.select(axis, first + 1, this.voxelAlong(axis, box[3 + axis] + padding[axis]) + 1);
    }
    for (let corner = 0; corner < 8; corner++) this.table[this.cornerOf(corner)] += CORNER_SIGNS[corner];
  }

  /** Call once, between the last `cover` and the first question. */
  finish(): void {
    const { table } = this;
    this.accumulate();
    for (let at = 0; at < table.length; at++) table[at] = Math.sign(table[at]);
    this.accumulate();
  }

  isSelectionCovered(): boolean {
    let sum = 0;
    for (let corner = 0; corner < 8; corner++) sum += CORNER_SIGNS[corner] * this.table[this.cornerOf(corner)];
    return sum !== 0;
  }

  private cornerOf(corner: number): number {
    const { block } = this;
    return block[corner & 1] + block[2 + ((corner >> 1) & 1)] + block[4 + (corner >> 2)];
  }

  private accumulate(): void {
    const { table } = this;
    for (const stride of this.strides) {
      const layer = stride * (this.side + 2);
      for (let first = 0; first < table.length; first += layer) {
        for (let at = first + stride; at < first + layer; at++) table[at] += table[at - stride];
      }
    }
  }
}

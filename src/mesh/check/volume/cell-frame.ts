import { TETRAHEDRON_FACES } from "../../mesh.ts";

/** A few roundings, as a share of the number. Gmsh's 16 digits lose up to 2.3 epsilon. */
export const ROUNDING = 4 * Number.EPSILON;

/** The barycentric coordinates of one tetrahedron at a time, and how far they can be trusted. */
export class CellFrame {
  /** For each face, the inward normal whose length is twice its area. */
  readonly normals = new Float64Array(12);
  /** For each face, what makes the coordinate of the opposite corner 1: one over six times the volume. */
  private readonly scales = new Float64Array(4);
  private readonly origins = new Int32Array(4);
  private readonly coords: Float64Array;
  private readonly tetrahedra: Int32Array;

  constructor(coords: Float64Array, tetrahedra: Int32Array) {
    this.coords = coords;
    this.tetrahedra = tetrahedra;
  }

  load(cell: number): void {
    const { coords, tetrahedra, normals } = this;
    for (let face = 0; face < 4; face++) {
      const a = 3 * tetrahedra[4 * cell + TETRAHEDRON_FACES[3 * face]];
      const b = 3 * tetrahedra[4 * cell + TETRAHEDRON_FACES[3 * face + 1]];
      const c = 3 * tetrahedra[4 * cell + TETRAHEDRON_FACES[3 * face + 2]];
      const ux = coords[c] - coords[a];
      const uy = coords[c + 1] - coords[a + 1];
      const uz = coords[c + 2] - coords[a + 2];
      const vx = coords[b] - coords[a];
      const vy = coords[b + 1] - coords[a + 1];
      const vz = coords[b + 2] - coords[a + 2];
      normals[3 * face] = uy * vz - uz * vy;
      normals[3 * face + 1] = uz * vx - ux * vz;
      normals[3 * face + 2] = ux * vy - uy * vx;
      this.origins[face] = a;
      this.scales[face] = 1 / this.above(face, tetrahedra[4 * cell + face]);
    }
  }

  /** 0 on the face, and 1 at the opposite corner. */
  coordinate(face: number, vertex: number): number {
    return this.above(face, vertex) * this.scales[face];
  }

  /** The most that a coordinate changes over a step within `reach` along each axis. */
  change(face: number, reach: Float64Array): number {
    const { normals } = this;
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) sum += Math.abs(normals[3 * face + axis]) * reach[axis];
    return sum * Math.abs(this.scales[face]);
  }

  /** A bound on the error of arithmetic in a coordinate, near a cell of this width. It matters for needles. */
  noise(face: number, width: number): number {
    return 4 * ROUNDING * width * width * width * Math.abs(this.scales[face]);
  }

  /** The distance of the opposite corner from a face. */
  height(face: number): number {
    const { normals } = this;
    const squared = normals[3 * face] ** 2 + normals[3 * face + 1] ** 2 + normals[3 * face + 2] ** 2;
    return 1 / (Math.abs(this.scales[face]) * Math.sqrt(squared)) || 0;
  }

  private above(face: number, vertex: number): number {
    const { coords, normals } = this;
    const origin = this.origins[face];
    return (
      normals[3 * face] * (coords[3 * vertex] - coords[origin]) +
      normals[3 * face + 1] * (coords[3 * vertex + 1] - coords[origin + 1]) +
      normals[3 * face + 2] * (coords[3 * vertex + 2] - coords[origin + 2])
    );
  }
}

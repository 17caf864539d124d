import { NONE } from "../../mesh/half-edges.ts";
import { FaceNeighbours, tetrahedronOf } from "../../mesh/half-faces.ts";
import { TETRAHEDRON_EDGES, TETRAHEDRON_FACES, type VolumeMesh } from "../../mesh/mesh.ts";
import { Locator, ROUNDING } from "../../mesh/search/locator.ts";
import { BoxTree } from "./box-tree.ts";

export class TetrahedronLocator extends Locator {
  private readonly coords: Float64Array;
  private readonly tetrahedra: Int32Array;
  private readonly twins: Int32Array;
  private readonly boxes: BoxTree;
  /** The corners of the tetrahedron that is being measured, less the point. */
  private readonly offsets = new Float64Array(12);
  private isFound = false;
  private leastSquare = 0;

  constructor({ coords, tetrahedra, regions }: VolumeMesh) {
    super(4, regions.labelOf);
    this.coords = coords;
    this.tetrahedra = tetrahedra;
    this.twins = new FaceNeighbours(tetrahedra, coords.length / 3).twins;
    this.boxes = new BoxTree(coords, tetrahedra, 4);
  }

  protected across(cell: number, corner: number): number {
    const twin = this.twins[4 * cell + corner];
    return twin === NONE ? NONE : tetrahedronOf(twin);
  }

  protected search(): boolean {
    this.isFound = false;
    this.boxes.search(this.x, this.y, this.z, 0, this.tryToHold);
    return this.isFound;
  }

  protected findNearest(): void {
    this.leastSquare = Infinity;
    this.boxes.search(this.x, this.y, this.z, Infinity, this.tryAsNearest);
    this.distance = Math.sqrt(this.project(this.last));
  }

  protected weigh(cell: number): number {
    const { coords, tetrahedra, weights } = this;
    const a = 3 * tetrahedra[4 * cell];
    const b = 3 * tetrahedra[4 * cell + 1];
    const c = 3 * tetrahedra[4 * cell + 2];
    const d = 3 * tetrahedra[4 * cell + 3];
    const ux = coords[b] - coords[a];
    const uy = coords[b + 1] - coords[a + 1];
    const uz = coords[b + 2] - coords[a + 2];
    const vx = coords[c] - coords[a];
    const vy = coords[c + 1] - coords[a + 1];
    const vz = coords[c + 2] - coords[a + 2];
    const wx = coords[d] - coords[a];
    const wy = coords[d + 1] - coords[a + 1];
    const wz = coords[d + 2] - coords[a + 2];
    const px = this.x - coords[a];
    const py = this.y - coords[a + 1];
    const pz = this.z - coords[a + 2];
    const scale = 1 / (ux * (vy * wz - vz * wy) + uy * (vz * wx - vx * wz) + uz * (vx * wy - vy * wx));
    weights[1] = (px * (vy * wz - vz * wy) + py * (vz * wx - vx * wz) + pz * (vx * wy - vy * wx)) * scale;
    weights[2] = (px * (wy * uz - wz * uy) + py * (wz * ux - wx * uz) + pz * (wx * uy - wy * ux)) * scale;
    weights[3] = (px * (uy * vz - uz * vy) + py * (uz * vx - ux * vz) + pz * (ux * vy - uy * vx)) * scale;
    // Unlike those of a triangle, these products do not cancel exactly at a corner.
    for (let corner = 1; corner < 4; corner++) {
      if (!(weights[corner] > 0.5)) continue;
      const at = 3 * tetrahedra[4 * cell + corner];
      if (coords[at] === this.x && coords[at + 1] === this.y && coords[at + 2] === this.z) weights.fill(0)[corner] = 1;
    }
    weights[0] = 1 - weights[1] - weights[2] - weights[3];
    return Math.min(weights[0], weights[1], weights[2], weights[3]);
  }

  private readonly tryToHold = (cell: number): number => {
    if (!this.isWanted(cell)) return 0;
    this.last = cell;
    this.isFound = this.isInLast(ROUNDING);
    return this.isFound ? -1 : 0;
  };

  private readonly tryAsNearest = (cell: number): number => {
    const square = this.isWanted(cell) ? this.project(cell) : Number.NaN;
    if (square < this.leastSquare || (square === this.leastSquare && cell < this.last)) {
      this.leastSquare = square;
      this.last = cell;
    }
    return this.leastSquare * (1 + ROUNDING);
  };

  /** Sets `weights` to those of the nearest point on the tetrahedron's faces, and returns the squared distance. */
  private project(cell: number): number {
    const { coords, tetrahedra, offsets } = this;
    for (let corner = 0; corner < 4; corner++) {
      const at = 3 * tetrahedra[4 * cell + corner];
      offsets[3 * corner] = coords[at] - this.x;
      offsets[3 * corner + 1] = coords[at + 1] - this.y;
      offsets[3 * corner + 2] = coords[at + 2] - this.z;
    }
    let least = Infinity;
    for (let at = 0; at < 12; at += 2) {
      const from = TETRAHEDRON_EDGES[at];
      const to = TETRAHEDRON_EDGES[at + 1];
      const along = -this.dot(from, NONE, to, from) / this.dot(to, from, to, from);
      least = this.keepNearer(least, from, to, along > 0 ? Math.min(along, 1) : 0, to, 0);
    }
    for (let at = 0; at < 12; at += 3) {
      const a = TETRAHEDRON_FACES[at];
      const b = TETRAHEDRON_FACES[at + 1];
      const c = TETRAHEDRON_FACES[at + 2];
      // The normal equations of the least |a + s (b - a) + t (c - a)|.
      const bb = this.dot(b, a, b, a);
      const bc = this.dot(b, a, c, a);
      const cc = this.dot(c, a, c, a);
      const alongB = -this.dot(a, NONE, b, a);
      const alongC = -this.dot(a, NONE, c, a);
      const s = (alongB * cc - alongC * bc) / (bb * cc - bc * bc);
      const t = (alongC * bb - alongB * bc) / (bb * cc - bc * bc);
      if (s > 0 && t > 0 && s + t < 1) least = this.keepNearer(least, a, b, s, c, t);
    }
    return least;
  }

  /** (a - b) . (c - d) for four corners. `NONE` for b is the point. */
  private dot(a: number, b: number, c: number, d: number): number {
    const { offsets } = this;
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) {
      const first = offsets[3 * a + axis] - (b === NONE ? 0 : offsets[3 * b + axis]);
      sum += first * (offsets[3 * c + axis] - offsets[3 * d + axis]);
    }
    return sum;
  }

  /** Takes the weights of a + s (b - a) + t (c - a) if its squared distance is under `least`, and returns the lesser. */
  private keepNearer(least: number, a: number, b: number, s: number, c: number, t: number): number {
    const { offsets, weights } = this;
    let square = 0;
    for (let axis = 0; axis < 3; axis++) {
      const gap = (1 - s - t) * offsets[3 * a + axis] + s * offsets[3 * b + axis] + t * offsets[3 * c + axis];
      square += gap * gap;
    }
    if (!(square < least)) return least;
    weights.fill(0);
    weights[a] = 1 - s - t;
    weights[b] = s;
    weights[c] += t;
    return square;
  }
}

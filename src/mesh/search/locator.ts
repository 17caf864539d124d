import Flatbush from "flatbush";
import { HalfEdgeIndex, NONE, triangleOf } from "../half-edges.ts";

/** A point whose barycentric coordinates are all above minus this is in the cell but for rounding. */
export const ROUNDING = 1e-12;
/** Past this many cells, the spatial index is quicker than a walk. */
const LONGEST_WALK = 48;

/** Counter-clockwise triangles, perhaps with a region each. */
export interface Triangles {
  readonly coords: Float64Array;
  readonly triangles: Int32Array;
  readonly regions?: { readonly labelOf: Int32Array };
}

/** Finds the cell that holds a point. A look-up near the last one is a short walk, and allocates nothing. */
export abstract class Locator {
  /** The barycentric coordinates of the last point in the cell that was found; none is negative. */
  readonly weights: Float64Array;
  /** How far the last point lay from that cell. */
  distance = 0;
  protected last = 0;
  /** The point that is being sought. */
  protected x = Number.NaN;
  protected y = Number.NaN;
  protected z = Number.NaN;
  private readonly regionOf: Int32Array | undefined;
  private region: number = NONE;

  constructor(corners: number, regionOf: Int32Array | undefined) {
    this.weights = new Float64Array(corners);
    this.regionOf = regionOf;
  }

  /** The cell that holds the point, or else the nearest. A `region`, if given, must have a cell. */
  locate(x: number, y: number, z: number = 0, region: number = NONE): number {
    this.aim(x, y, z);
    this.region = region;
    this.distance = 0;
    if (!this.walk() && !this.search()) this.findNearest();
    return this.last;
  }

  /** Sets `weights` for another point, if that is in the last cell up to `slack`. */
  holds(x: number, y: number, z: number, slack: number): boolean {
    this.aim(x, y, z);
    return this.isInLast(slack);
  }

  /** Sets `weights`, and returns the smallest. At a corner they are exactly 0 and 1. */
  protected abstract weigh(cell: number): number;
  /** The neighbour opposite a corner, or `NONE`. */
  protected abstract across(cell: number, corner: number): number;
  /** Makes a wanted cell that holds the point the last one, if the spatial index has any. */
  protected abstract search(): boolean;
  /** Of equally near cells the first is taken, so that earlier look-ups have no say. */
  protected abstract findNearest(): void;

  protected readonly isWanted = (cell: number): boolean =>
    this.region === NONE || this.regionOf?.[cell] === this.region;

  protected isInLast(slack: number): boolean {
    const least = this.weigh(this.last);
    if (!(least >= -slack)) return false;
    if (least >= 0) return true;
    const { weights } = this;
    let sum = 0;
    for (let corner = 0; corner < weights.length; corner++) sum += Math.max(weights[corner], 0);
    for (let corner = 0; corner < weights.length; corner++) weights[corner] = Math.max(weights[corner], 0) / sum;
    return true;
  }

  private aim(x: number, y: number, z: number): void {
    this.x = x;
    this.y = y;
    this.z = z;
  }

  private walk(): boolean {
    const { weights } = this;
    for (let step = 0; step < LONGEST_WALK; step++) {
      if (this.isInLast(ROUNDING)) return this.isWanted(this.last);
      let farthest = 0;
      for (let corner = 1; corner < weights.length; corner++)
        if (weights[corner] < weights[farthest]) farthest = corner;
      const next = this.across(this.last, farthest);
      if (next === NONE) return false;
      this.last = next;
    }
    return false;
  }
}

export class TriangleLocator extends Locator {
  private readonly mesh: Triangles;
  private readonly twins: Int32Array;
  private readonly boxes: Flatbush;

  constructor(mesh: Triangles) {
    super(3, mesh.regions?.labelOf);
    const { coords, triangles } = mesh;
    this.mesh = mesh;
    this.twins = new HalfEdgeIndex(triangles, coords.length / 2).twins();
    this.boxes = new Flatbush(triangles.length / 3);
    for (let first = 0; first < triangles.length; first += 3) {
      const a = 2 * triangles[first];
      const b = 2 * triangles[first + 1];
      const c = 2 * triangles[first + 2];
      this.boxes.add(
        Math.min(coords[a], coords[b], coords[c]),
        Math.min(coords[a + 1], coords[b + 1], coords[c + 1]),
        Math.max(coords[a], coords[b], coords[c]),
        Math.max(coords[a + 1], coords[b + 1], coords[c + 1]),
      );
    }
    this.boxes.finish();
  }

  protected across(triangle: number, corner: number): number {
    const twin = this.twins[3 * triangle + ((corner + 1) % 3)];
    return twin === NONE ? NONE : triangleOf(twin);
  }

  protected search(): boolean {
    const { x, y } = this;
    for (const triangle of this.boxes.search(x, y, x, y, this.isWanted)) {
      this.last = triangle;
      if (this.isInLast(ROUNDING)) return true;
    }
    return false;
  }

  protected findNearest(): void {
    const { x, y } = this;
    this.last = this.boxes.neighbors(x, y, 1, Infinity, this.isWanted)[0] ?? this.last;
    let least = this.project(this.last, x, y);
    for (const triangle of this.boxes.neighbors(x, y, Infinity, least * (1 + ROUNDING), this.isWanted)) {
      const distance = this.project(triangle, x, y);
      if (!(distance < least || (distance === least && triangle < this.last))) continue;
      least = distance;
      this.last = triangle;
    }
    this.distance = this.project(this.last, x, y);
  }

  /** Sets `weights` to those of the nearest point on the triangle's edges, and returns the distance to it. */
  private project(triangle: number, x: number, y: number): number {
    const { coords, triangles } = this.mesh;
    const { weights } = this;
    let least = Infinity;
    weights.fill(1 / 3);
    for (let corner = 0; corner < 3; corner++) {
      const next = (corner + 1) % 3;
      const from = 2 * triangles[3 * triangle + corner];
      const to = 2 * triangles[3 * triangle + next];
      const dx = coords[to] - coords[from];
      const dy = coords[to + 1] - coords[from + 1];
      const along = ((x - coords[from]) * dx + (y - coords[from + 1]) * dy) / (dx * dx + dy * dy);
      const share = along > 0 ? Math.min(along, 1) : 0;
      const gapX = share === 1 ? x - coords[to] : x - coords[from] - share * dx;
      const gapY = share === 1 ? y - coords[to + 1] : y - coords[from + 1] - share * dy;
      const distance = Math.sqrt(gapX * gapX + gapY * gapY);
      if (!(distance < least)) continue;
      least = distance;
      weights.fill(0);
      weights[corner] = 1 - share;
      weights[next] = share;
    }
    return least;
  }

  protected weigh(triangle: number): number {
    const { coords, triangles } = this.mesh;
    const { weights, x, y } = this;
    const a = 2 * triangles[3 * triangle];
    const b = 2 * triangles[3 * triangle + 1];
    const c = 2 * triangles[3 * triangle + 2];
    const ux = coords[b] - coords[a];
    const uy = coords[b + 1] - coords[a + 1];
    const vx = coords[c] - coords[a];
    const vy = coords[c + 1] - coords[a + 1];
    const doubleArea = ux * vy - uy * vx;
    weights[1] = ((x - coords[a]) * vy - (y - coords[a + 1]) * vx) / doubleArea;
    weights[2] = ((y - coords[a + 1]) * ux - (x - coords[a]) * uy) / doubleArea;
    weights[0] = 1 - weights[1] - weights[2];
    return Math.min(weights[0], weights[1], weights[2]);
  }
}

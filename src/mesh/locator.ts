import Flatbush from "flatbush";
import { HalfEdgeIndex, NONE, triangleOf } from "./half-edges.ts";

/** A point whose barycentric coordinates are all above minus this is in the triangle but for rounding. */
const ROUNDING = 1e-12;
/** Past this many triangles, the spatial index is quicker than a walk. */
const LONGEST_WALK = 48;

/** Counter-clockwise triangles, perhaps with a region each. */
export interface Triangles {
  readonly coords: Float64Array;
  readonly triangles: Int32Array;
  readonly regions?: { readonly labelOf: Int32Array };
}

/** Finds the triangle that holds a point. A look-up near the last one is a short walk, and allocates nothing. */
export class TriangleLocator {
  /** The barycentric coordinates of the last point in the triangle that was found; none is negative. */
  readonly weights: Float64Array = new Float64Array(3);
  /** How far the last point lay from that triangle. */
  distance = 0;
  private readonly mesh: Triangles;
  private readonly twins: Int32Array;
  private readonly boxes: Flatbush;
  private last = 0;
  private region: number = NONE;

  constructor(mesh: Triangles) {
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

  /** The triangle that holds the point, or else the nearest. A `region`, if given, must have a triangle. */
  locate(x: number, y: number, region: number = NONE): number {
    this.region = region;
    this.distance = 0;
    if (!this.walk(x, y) && !this.search(x, y)) this.findNearest(x, y);
    return this.last;
  }

  /** Sets `weights` for another point, if that is in the last triangle up to `slack`. */
  holds(x: number, y: number, slack: number): boolean {
    if (!(this.weigh(this.last, x, y) >= -slack)) return false;
    const { weights } = this;
    if (weights[0] >= 0 && weights[1] >= 0 && weights[2] >= 0) return true;
    const sum = Math.max(weights[0], 0) + Math.max(weights[1], 0) + Math.max(weights[2], 0);
    for (let corner = 0; corner < 3; corner++) weights[corner] = Math.max(weights[corner], 0) / sum;
    return true;
  }

  private readonly isWanted = (triangle: number): boolean =>
    this.region === NONE || this.mesh.regions?.labelOf[triangle] === this.region;

  private walk(x: number, y: number): boolean {
    const { weights, twins } = this;
    for (let step = 0; step < LONGEST_WALK; step++) {
      if (this.holds(x, y, ROUNDING)) return this.isWanted(this.last);
      let farthest = weights[1] < weights[0] ? 1 : 0;
      if (weights[2] < weights[farthest]) farthest = 2;
      const across = twins[3 * this.last + ((farthest + 1) % 3)];
      if (across === NONE) return false;
      this.last = triangleOf(across);
    }
    return false;
  }

  private search(x: number, y: number): boolean {
    for (const triangle of this.boxes.search(x, y, x, y, this.isWanted)) {
      this.last = triangle;
      if (this.holds(x, y, ROUNDING)) return true;
    }
    return false;
  }

  /** Of equally near triangles the first is taken, so that earlier look-ups have no say. */
  private findNearest(x: number, y: number): void {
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

  /** Sets `weights`, and returns the smallest. At a corner they are exactly 0 and 1. */
  private weigh(triangle: number, x: number, y: number): number {
    const { coords, triangles } = this.mesh;
    const { weights } = this;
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

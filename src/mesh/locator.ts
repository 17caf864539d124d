import Flatbush from "flatbush";
import { elementCount, type Mesh } from "./mesh.ts";

/** Finds the triangle of a mesh that holds a point. */
export class TriangleLocator {
  /** The barycentric coordinates of the last point in the triangle that was found; none is negative. */
  readonly weights: Float64Array = new Float64Array(3);
  private readonly mesh: Mesh;
  private readonly boxes: Flatbush;
  private last = 0;

  constructor(mesh: Mesh) {
    const { coords, triangles } = mesh;
    this.mesh = mesh;
    this.boxes = new Flatbush(elementCount(mesh));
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

  /** The triangle that holds the point, or a near one if rounding has put the point outside the mesh. */
  locate(x: number, y: number): number {
    if (this.weigh(this.last, x, y) >= 0) return this.last;
    const touching = this.boxes.search(x, y, x, y);
    let deepest = Number.NEGATIVE_INFINITY;
    for (const triangle of touching.length > 0 ? touching : this.boxes.neighbors(x, y, 4)) {
      const depth = this.weigh(triangle, x, y);
      if (!(depth > deepest)) continue;
      this.last = triangle;
      deepest = depth;
      if (depth >= 0) return triangle;
    }
    const { weights } = this;
    if (Number.isFinite(this.weigh(this.last, x, y))) {
      const sum = Math.max(weights[0], 0) + Math.max(weights[1], 0) + Math.max(weights[2], 0);
      for (let corner = 0; corner < 3; corner++) weights[corner] = Math.max(weights[corner], 0) / sum;
    } else weights.fill(1 / 3);
    return this.last;
  }

  /** Sets `weights`, and returns the smallest. */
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

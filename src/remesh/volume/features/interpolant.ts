import { append } from "../../../base/collections.ts";
import type { Vector } from "./vectors.ts";

/** A triangle of a patch or a segment of a ridge, with the surface's normal or the curve's tangent at each corner. */
export interface Piece {
  readonly vertices: readonly number[];
  readonly directions: readonly Vector[];
}

/**
 * The smooth surface or curve through the input's vertices. Over a piece, it lies halfway between a point and the mean
 * of that point's projections onto the tangents at the corners, which matches a circle up to the fourth order.
 */
export class Interpolant {
  /** The normal or tangent at the last point. */
  readonly direction: Float64Array = new Float64Array(3);
  /** How far the last point lay from the input's own pieces, before it was moved. */
  distance = 0;
  private readonly coords: Float64Array;
  private readonly corners: number;
  private readonly vertices: Int32Array;
  private readonly directions: Float64Array;
  private readonly piecesAt: Map<number, number[]> = new Map();
  /** The barycentric coordinates and the place of a foot point, and of the nearest one so far. */
  private trial: Float64Array = new Float64Array(6);
  private best: Float64Array = new Float64Array(6);

  constructor(coords: Float64Array, pieces: readonly Piece[]) {
    this.coords = coords;
    this.corners = pieces[0].vertices.length;
    this.vertices = Int32Array.from(pieces.flatMap(({ vertices }: Piece): readonly number[] => vertices));
    this.directions = Float64Array.from(pieces.flatMap(({ directions }: Piece): number[] => directions.flat()));
    this.vertices.forEach((vertex: number, at: number): void => {
      append(this.piecesAt, vertex, at - (at % this.corners));
    });
  }

  /** Moves a point onto the interpolant. Searches from `anchor`, a vertex of the input there, and returns a nearer one. */
  project(point: Float64Array, anchor: number): number {
    const { coords, vertices, directions, direction, corners } = this;
    const first = this.findPiece(point, anchor);
    const { best } = this;
    let nearest = 0;
    direction.fill(0);
    for (let axis = 0; axis < 3; axis++) point[axis] = best[3 + axis];
    for (let corner = 0; corner < corners; corner++) {
      const from = 3 * vertices[first + corner];
      const at = 3 * (first + corner);
      let along = 0;
      for (let axis = 0; axis < 3; axis++) along += (best[3 + axis] - coords[from + axis]) * directions[at + axis];
      for (let axis = 0; axis < 3; axis++) {
        const part = along * directions[at + axis];
        point[axis] += (best[corner] / 2) * (corners === 3 ? -part : part - (best[3 + axis] - coords[from + axis]));
        direction[axis] += best[corner] * directions[at + axis];
      }
      if (best[corner] > best[nearest]) nearest = corner;
    }
    const length = Math.sqrt(direction[0] ** 2 + direction[1] ** 2 + direction[2] ** 2);
    for (let axis = 0; axis < 3; axis++) direction[axis] /= length;
    return vertices[first + nearest];
  }

  /** Walks to the nearest piece, and returns the place of its first corner. */
  private findPiece(point: Float64Array, anchor: number): number {
    let found = this.piecesAt.get(anchor)?.[0] ?? 0;
    let least = Number.POSITIVE_INFINITY;
    for (let start = -1; start !== found; ) {
      start = found;
      for (let corner = 0; corner < this.corners; corner++) {
        for (const piece of this.piecesAt.get(this.vertices[start + corner]) ?? []) {
          const squared = this.dropFoot(point, piece);
          if (!(squared < least)) continue;
          least = squared;
          found = piece;
          [this.best, this.trial] = [this.trial, this.best];
        }
      }
    }
    this.distance = Math.sqrt(least);
    return found;
  }

  /** Puts the point's foot on a piece into `trial`, drawn into the piece if it is outside. Returns the squared distance. */
  private dropFoot(point: Float64Array, first: number): number {
    const { coords, vertices, trial } = this;
    const a = 3 * vertices[first];
    const b = 3 * vertices[first + 1];
    const c = this.corners === 3 ? 3 * vertices[first + 2] : a;
    let uu = 0;
    let uv = 0;
    let vv = 0;
    let pu = 0;
    let pv = 0;
    for (let axis = 0; axis < 3; axis++) {
      const u = coords[b + axis] - coords[a + axis];
      const v = coords[c + axis] - coords[a + axis];
      uu += u * u;
      uv += u * v;
      vv += v * v;
      pu += (point[axis] - coords[a + axis]) * u;
      pv += (point[axis] - coords[a + axis]) * v;
    }
    const third = c === a ? 0 : (uu * pv - uv * pu) / (uu * vv - uv * uv);
    const second = (pu - third * uv) / uu;
    const sum = Math.max(0, 1 - second - third) + Math.max(0, second) + Math.max(0, third);
    trial[1] = Math.max(0, second) / sum;
    trial[2] = Math.max(0, third) / sum;
    trial[0] = 1 - trial[1] - trial[2];
    let squared = 0;
    for (let axis = 0; axis < 3; axis++) {
      const start = coords[a + axis];
      trial[3 + axis] = start + (trial[1] * (coords[b + axis] - start) + trial[2] * (coords[c + axis] - start));
      squared += (point[axis] - trial[3 + axis]) ** 2;
    }
    return squared;
  }
}

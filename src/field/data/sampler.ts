import { TriangleLocator, type Triangles } from "../../mesh/locator.ts";
import { centroidAlong } from "../../mesh/measure.ts";
import type { MeshField } from "../../mesh/mesh.ts";

/** A corner is sought this share of the way to the centroid, which puts it on its own side of a crack. */
const INWARD = 1e-6;
/** Rounding, and the gap between the sides of a crack, as a barycentric coordinate. */
const SLACK = 1e-7;
/**
 * On grids a centroid often lies on an old edge, where rounding would choose the cell. It is shifted by these shares
 * of the inradius, in a direction that no grid has.
 */
const SHIFT_X = 1e-5;
const SHIFT_Y = (1e-5 * Math.PI) / 4;

/**
 * Finds the values that fields on a background mesh give to another mesh's triangles. The remesher and the transfer
 * of fields both use it, so the tensor that is aimed at is the one that is written.
 */
export class FieldSampler {
  readonly background: Triangles;
  private readonly directions: ReadonlySet<string>;
  private builtLocator: TriangleLocator | undefined;
  private triangle = 0;
  private readonly signs = new Float64Array(3);

  /** `directions` names the vector fields whose sign means nothing. */
  constructor(background: Triangles, directions: ReadonlySet<string> = new Set()) {
    this.directions = directions;
    this.background = background;
  }

  /** How far outside the background the last place lay. */
  get distance(): number {
    return this.locator.distance;
  }

  /** The side of a square of twice the area of the background's triangle at the last place. */
  get spacing(): number {
    const { coords, triangles } = this.background;
    const a = 2 * triangles[3 * this.triangle];
    const b = 2 * triangles[3 * this.triangle + 1];
    const c = 2 * triangles[3 * this.triangle + 2];
    const first = (coords[b] - coords[a]) * (coords[c + 1] - coords[a + 1]);
    return Math.sqrt(Math.abs(first - (coords[b + 1] - coords[a + 1]) * (coords[c] - coords[a])));
  }

  /** `region` is one of the background's, or `NONE` for any. */
  seekPoint(x: number, y: number, region: number): void {
    this.triangle = this.locator.locate(x, y, region);
  }

  /** Goes to the place from which the triangle with these interleaved corners takes its cell values. */
  seekCell(corners: Float64Array, region: number): void {
    const ux = corners[2] - corners[0];
    const uy = corners[3] - corners[1];
    const vx = corners[4] - corners[0];
    const vy = corners[5] - corners[1];
    const perimeter = Math.abs(ux) + Math.abs(uy) + Math.abs(vx) + Math.abs(vy) + Math.abs(vx - ux) + Math.abs(vy - uy);
    const radius = perimeter > 0 ? Math.abs(ux * vy - uy * vx) / perimeter : 0;
    const x = corners[0] + ((ux + vx) / 3 + SHIFT_X * radius);
    this.seekPoint(x, corners[1] + ((uy + vy) / 3 + SHIFT_Y * radius), region);
  }

  /** Goes to one corner of a triangle, as seen from inside it. */
  seekCorner(corners: Float64Array, corner: number, region: number): void {
    const x = corners[2 * corner];
    const y = corners[2 * corner + 1];
    const towardX = centroidAlong(corners, 0) - x;
    const towardY = centroidAlong(corners, 1) - y;
    this.seekPoint(x + INWARD * towardX, y + INWARD * towardY, region);
    if (!this.locator.holds(x, y, SLACK)) this.seekPoint(x, y, region);
  }

  /** Writes a field's components at the last place to `out`, from index `at`. */
  read({ name, on, components, values }: MeshField, out: Float64Array, at: number): void {
    const { triangle } = this;
    if (on === "elements") {
      for (let entry = 0; entry < components; entry++) out[at + entry] = values[components * triangle + entry];
      return;
    }
    const { triangles } = this.background;
    const { weights } = this.locator;
    let nearest = weights[1] > weights[0] ? 1 : 0;
    if (weights[2] > weights[nearest]) nearest = 2;
    const { signs } = this;
    const isDirection = this.directions.has(name);
    for (let corner = 0; corner < 3; corner++) {
      // Opposite vectors are one direction, and must not cancel.
      const isOpposite =
        isDirection && dot(values, components, triangles[3 * triangle + corner], triangles[3 * triangle + nearest]) < 0;
      signs[corner] = isOpposite ? -1 : 1;
    }
    // Differences from the nearest corner keep constants exact. A corner with next to no weight may lack a value.
    for (let entry = 0; entry < components; entry++) {
      const base = values[components * triangles[3 * triangle + nearest] + entry];
      let value = base;
      for (let corner = 0; corner < 3; corner++) {
        if (corner === nearest || weights[corner] === 0) continue;
        const other = signs[corner] * values[components * triangles[3 * triangle + corner] + entry];
        if (weights[corner] > SLACK || Number.isFinite(other)) value += weights[corner] * (other - base);
      }
      out[at + entry] = value;
    }
  }

  private get locator(): TriangleLocator {
    this.builtLocator ??= new TriangleLocator(this.background);
    return this.builtLocator;
  }
}

function dot(values: Float64Array, components: number, first: number, second: number): number {
  let sum = 0;
  for (let entry = 0; entry < components; entry++)
    sum += values[components * first + entry] * values[components * second + entry];
  return sum;
}

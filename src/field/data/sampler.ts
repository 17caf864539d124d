import type { MeshField, VolumeMesh } from "../../mesh/mesh.ts";
import { type Locator, TriangleLocator, type Triangles } from "../../mesh/search/locator.ts";
import { cellDeterminant, centroidInto } from "./simplex.ts";
import { TetrahedronLocator } from "./tetrahedron-locator.ts";

/** A corner is sought this share of the way to the centroid, which puts it on its own side of a crack. */
const INWARD = 1e-6;
/** Rounding, and the gap between the sides of a crack, as a barycentric coordinate. */
const SLACK = 1e-7;
/**
 * On grids a centroid often lies on an old edge or face, where rounding would choose the cell. It is shifted by these shares
 * of the inradius, in a direction that no grid has.
 */
const SHIFT_X = 1e-5;
const SHIFT_Y = (1e-5 * Math.PI) / 4;
const SHIFT_Z = (1e-5 * Math.E) / 5;

/** What fields can be sampled on. */
export type Cells = Triangles | VolumeMesh;

/**
 * Finds the values that fields on a background mesh give to another mesh's elements. The remesher and the transfer
 * of fields both use it, so the tensor that is aimed at is the one that is written.
 */
export class FieldSampler {
  private readonly background: Cells;
  private readonly dimension: 2 | 3;
  private readonly cells: Int32Array;
  private readonly directions: ReadonlySet<string>;
  private builtLocator: Locator | undefined;
  private cell = 0;
  private readonly signs = new Float64Array(4);
  private readonly place = new Float64Array(3);
  private readonly corners = new Float64Array(12);

  /** `directions` names the vector fields whose sign means nothing. */
  constructor(background: Cells, directions: ReadonlySet<string> = new Set()) {
    this.directions = directions;
    this.background = background;
    this.dimension = "tetrahedra" in background ? 3 : 2;
    this.cells = "tetrahedra" in background ? background.tetrahedra : background.triangles;
  }

  /** How far outside the background the last place lay. */
  get distance(): number {
    return this.locator.distance;
  }

  /** The side of a square of twice the area, or a cube of six times the volume, of the cell at the last place. */
  get spacing(): number {
    const { dimension, cells, corners } = this;
    for (let corner = 0; corner <= dimension; corner++) {
      const at = dimension * cells[(dimension + 1) * this.cell + corner];
      for (let axis = 0; axis < dimension; axis++)
        corners[dimension * corner + axis] = this.background.coords[at + axis];
    }
    const size = Math.abs(cellDeterminant(corners, dimension));
    return dimension === 3 ? Math.cbrt(size) : Math.sqrt(size);
  }

  /** `region` is one of the background's, or `NONE` for any. The plane ignores z. */
  seekPoint(x: number, y: number, z: number, region: number): void {
    this.cell = this.locator.locate(x, y, z, region);
  }

  /** Goes to the place from which the element with these interleaved corners takes its cell values. */
  seekCell(corners: Float64Array, region: number): void {
    if (this.dimension === 3) {
      const { place } = this;
      centroidInto(corners, 3, place);
      let spread = 0;
      for (let at = 0; at < 12; at++) spread += (corners[at] - place[at % 3]) ** 2;
      const radius = spread > 0 ? Math.abs(cellDeterminant(corners, 3)) / (2 * spread) : 0;
      this.seekPoint(place[0] + SHIFT_X * radius, place[1] + SHIFT_Y * radius, place[2] + SHIFT_Z * radius, region);
      return;
    }
    const ux = corners[2] - corners[0];
    const uy = corners[3] - corners[1];
    const vx = corners[4] - corners[0];
    const vy = corners[5] - corners[1];
    const perimeter = Math.abs(ux) + Math.abs(uy) + Math.abs(vx) + Math.abs(vy) + Math.abs(vx - ux) + Math.abs(vy - uy);
    const radius = perimeter > 0 ? Math.abs(ux * vy - uy * vx) / perimeter : 0;
    const x = corners[0] + ((ux + vx) / 3 + SHIFT_X * radius);
    this.seekPoint(x, corners[1] + ((uy + vy) / 3 + SHIFT_Y * radius), 0, region);
  }

  /** Goes to one corner of an element, as seen from inside it. */
  seekCorner(corners: Float64Array, corner: number, region: number): void {
    const { dimension, place } = this;
    const x = corners[dimension * corner];
    const y = corners[dimension * corner + 1];
    const z = dimension === 3 ? corners[3 * corner + 2] : 0;
    centroidInto(corners, dimension, place);
    this.seekPoint(x + INWARD * (place[0] - x), y + INWARD * (place[1] - y), z + INWARD * (place[2] - z), region);
    if (!this.locator.holds(x, y, z, SLACK)) this.seekPoint(x, y, z, region);
  }

  /** Writes a field's components at the last place to `out`, from index `at`. */
  read({ name, on, components, values }: MeshField, out: Float64Array, at: number): void {
    const { cell, cells, dimension } = this;
    if (on === "elements") {
      for (let entry = 0; entry < components; entry++) out[at + entry] = values[components * cell + entry];
      return;
    }
    const first = (dimension + 1) * cell;
    const { weights } = this.locator;
    let nearest = 0;
    for (let corner = 1; corner <= dimension; corner++) if (weights[corner] > weights[nearest]) nearest = corner;
    const { signs } = this;
    const isDirection = this.directions.has(name);
    for (let corner = 0; corner <= dimension; corner++) {
      // Opposite vectors are one direction, and must not cancel.
      const isOpposite = isDirection && dot(values, components, cells[first + corner], cells[first + nearest]) < 0;
      signs[corner] = isOpposite ? -1 : 1;
    }
    // Differences from the nearest corner keep constants exact. A corner with next to no weight may lack a value.
    for (let entry = 0; entry < components; entry++) {
      const base = values[components * cells[first + nearest] + entry];
      let value = base;
      for (let corner = 0; corner <= dimension; corner++) {
        if (corner === nearest || weights[corner] === 0) continue;
        const other = signs[corner] * values[components * cells[first + corner] + entry];
        if (weights[corner] > SLACK || Number.isFinite(other)) value += weights[corner] * (other - base);
      }
      out[at + entry] = value;
    }
  }

  private get locator(): Locator {
    const { background } = this;
    this.builtLocator ??=
      "tetrahedra" in background ? new TetrahedronLocator(background) : new TriangleLocator(background);
    return this.builtLocator;
  }
}

function dot(values: Float64Array, components: number, first: number, second: number): number {
  let sum = 0;
  for (let entry = 0; entry < components; entry++)
    sum += values[components * first + entry] * values[components * second + entry];
  return sum;
}

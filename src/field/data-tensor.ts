import type { Mesh, MeshField } from "../mesh/mesh.ts";
import type { MeshTensor, Variation } from "./fields.ts";
import { decodeTensor, type Layout } from "./layout.ts";
import { linearVariation } from "./linear-variation.ts";
import type { FieldSampler } from "./sampler.ts";

/** Where triangles that the mesh does not have yet get their values. */
export interface Background {
  readonly sampler: FieldSampler;
  readonly field: MeshField;
  /** The background's region to look in, or `NONE` for any. */
  readonly region: number;
}

/** A tensor that a mesh stores as a field. The values were checked, and a mean of valid ones is valid. */
export class DataTensor implements MeshTensor {
  readonly kind: "cell" | "nodal";
  readonly certainty = "exact";
  /** Whether new triangles take their values from the mesh itself, whose edges then follow any jumps. */
  readonly isOwn: boolean;
  private readonly mesh: Mesh;
  readonly stored: MeshField;
  private readonly layout: Layout;
  private readonly background: Background;
  private readonly components: Float64Array;
  private readonly cornerValues: Float64Array = new Float64Array(9);

  constructor(mesh: Mesh, stored: MeshField, layout: Layout, background: Background) {
    this.kind = stored.on === "elements" ? "cell" : "nodal";
    this.isOwn = stored === background.field;
    this.mesh = mesh;
    this.stored = stored;
    this.layout = layout;
    this.background = background;
    this.components = new Float64Array(stored.components);
  }

  storedOn({ coords, triangles }: Mesh, element: number, out: Float64Array): boolean {
    if (coords !== this.mesh.coords || triangles !== this.mesh.triangles) return false;
    const { values, components } = this.stored;
    for (let corner = 0; corner < 3; corner++) {
      const item = this.kind === "cell" ? element : triangles[3 * element + corner];
      decodeTensor(this.layout, values, components * item, out, 3 * corner);
    }
    return true;
  }

  sampledOn(corners: Float64Array, out: Float64Array): void {
    const { sampler, region } = this.background;
    if (this.kind === "cell") sampler.seekCell(corners, region);
    for (let corner = 0; corner < 3; corner++) {
      if (this.kind === "nodal") sampler.seekCorner(corners, corner, region);
      this.readInto(out, 3 * corner);
    }
  }

  sample(points: Float64Array, count: number, out: Float64Array): void {
    const { sampler, region } = this.background;
    for (let point = 0; point < count; point++) {
      sampler.seekPoint(points[2 * point], points[2 * point + 1], region);
      this.readInto(out, 3 * point);
    }
  }

  spacingAt(x: number, y: number): number {
    const { sampler, region } = this.background;
    sampler.seekPoint(x, y, region);
    return sampler.spacing;
  }

  variation(corners: Float64Array, out: Variation): void {
    this.sampledOn(corners, this.cornerValues);
    linearVariation(corners, this.cornerValues, out);
  }

  private readInto(out: Float64Array, at: number): void {
    this.background.sampler.read(this.background.field, this.components, 0);
    decodeTensor(this.layout, this.components, 0, out, at);
  }
}

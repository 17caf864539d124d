import { centroidAlong, loadCorners } from "../../mesh/measure.ts";
import type { Mesh, MeshField } from "../../mesh/mesh.ts";
import type { MeshTensor, Variation } from "../fields.ts";
import { linearVariation } from "../variation/linear.ts";
import type { FieldSampler } from "./sampler.ts";

/** Writes A at (x, y) to `out` at `to`, from the item that starts at `values[from]`. */
export type Decoder = (values: Float64Array, from: number, x: number, y: number, out: Float64Array, to: number) => void;

/** How a field's values make a tensor. */
export interface Reading {
  readonly decode: Decoder;
  /** Whether equal values give the same tensor everywhere. */
  readonly isUniform: boolean;
}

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
  /** Whether a new triangle gets just the tensor of one of the mesh's own, so that edges can follow the jumps. */
  readonly inheritsCells: boolean;
  private readonly mesh: Mesh;
  readonly stored: MeshField;
  private readonly decode: Decoder;
  private readonly background: Background;
  private readonly components: Float64Array;
  private readonly cornerValues: Float64Array = new Float64Array(9);
  private readonly corners: Float64Array = new Float64Array(6);

  constructor(mesh: Mesh, stored: MeshField, { decode, isUniform }: Reading, background: Background) {
    this.kind = stored.on === "elements" ? "cell" : "nodal";
    this.inheritsCells = this.kind === "cell" && stored === background.field && isUniform;
    this.mesh = mesh;
    this.stored = stored;
    this.decode = decode;
    this.background = background;
    this.components = new Float64Array(stored.components);
  }

  storedOn(mesh: Mesh, element: number, out: Float64Array): boolean {
    const { coords, triangles } = mesh;
    if (coords !== this.mesh.coords || triangles !== this.mesh.triangles) return false;
    const { values, components } = this.stored;
    const corners = loadCorners(mesh, element, this.corners);
    for (let corner = 0; corner < 3; corner++) {
      const item = this.kind === "cell" ? element : triangles[3 * element + corner];
      const x = this.placeOf(corners, corner, 0);
      const y = this.placeOf(corners, corner, 1);
      this.decode(values, components * item, x, y, out, 3 * corner);
    }
    return true;
  }

  sampledOn(corners: Float64Array, out: Float64Array): void {
    const { sampler, region } = this.background;
    if (this.kind === "cell") sampler.seekCell(corners, region);
    for (let corner = 0; corner < 3; corner++) {
      if (this.kind === "nodal") sampler.seekCorner(corners, corner, region);
      this.readInto(this.placeOf(corners, corner, 0), this.placeOf(corners, corner, 1), out, 3 * corner);
    }
  }

  sample(points: Float64Array, count: number, out: Float64Array): void {
    const { sampler, region } = this.background;
    for (let point = 0; point < count; point++) {
      sampler.seekPoint(points[2 * point], points[2 * point + 1], region);
      this.readInto(points[2 * point], points[2 * point + 1], out, 3 * point);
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

  /** A coordinate of the point for which a corner's value stands: the corner, or the centroid of a cell. */
  private placeOf(corners: Float64Array, corner: number, axis: number): number {
    return this.kind === "nodal" ? corners[2 * corner + axis] : centroidAlong(corners, axis);
  }

  private readInto(x: number, y: number, out: Float64Array, at: number): void {
    this.background.sampler.read(this.background.field, this.components, 0);
    this.decode(this.components, 0, x, y, out, at);
  }
}

import { loadCorners } from "../../mesh/measure.ts";
import { type AnyMesh, cellsOf, dimensionOf, type MeshField } from "../../mesh/mesh.ts";
import type { MeshTensor, Variation } from "../fields.ts";
import { linearVariation } from "../variation/linear.ts";
import { linearVolumeVariation } from "../variation/volume/linear.ts";
import type { FieldSampler } from "./sampler.ts";
import { centroidInto, pointInto } from "./simplex.ts";

/** Writes A at `place` to `out` at `to`, from the item that starts at `values[from]`. */
export type Decoder = (values: Float64Array, from: number, place: Float64Array, out: Float64Array, to: number) => void;

/** How a field's values make a tensor. */
export interface Reading {
  readonly decode: Decoder;
  /** Whether equal values give the same tensor everywhere. */
  readonly isUniform: boolean;
}

/** Where elements that the mesh does not have yet get their values. */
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
  /** Whether a new element gets just the tensor of one of the mesh's own, so that edges can follow the jumps. */
  readonly inheritsCells: boolean;
  private readonly mesh: AnyMesh;
  readonly stored: MeshField;
  private readonly decode: Decoder;
  private readonly background: Background;
  private readonly components: Float64Array;
  private readonly dimension: 2 | 3;
  /** How many numbers a tensor has. */
  private readonly width: number;
  private readonly cornerValues: Float64Array = new Float64Array(24);
  private readonly corners: Float64Array = new Float64Array(12);
  private readonly place: Float64Array;

  constructor(mesh: AnyMesh, stored: MeshField, { decode, isUniform }: Reading, background: Background) {
    this.kind = stored.on === "elements" ? "cell" : "nodal";
    this.inheritsCells = this.kind === "cell" && stored === background.field && isUniform;
    this.mesh = mesh;
    this.dimension = dimensionOf(mesh);
    this.place = new Float64Array(this.dimension);
    this.width = this.dimension === 3 ? 6 : 3;
    this.stored = stored;
    this.decode = decode;
    this.background = background;
    this.components = new Float64Array(stored.components);
  }

  storedOn(mesh: AnyMesh, element: number, out: Float64Array): boolean {
    const { dimension } = this;
    const cells = cellsOf(mesh);
    if (mesh.coords !== this.mesh.coords || cells !== cellsOf(this.mesh)) return false;
    const { values, components } = this.stored;
    const corners = loadCorners(mesh, element, this.corners);
    for (let corner = 0; corner <= dimension; corner++) {
      const item = this.kind === "cell" ? element : cells[(dimension + 1) * element + corner];
      this.goTo(corners, corner);
      this.decode(values, components * item, this.place, out, this.width * corner);
    }
    return true;
  }

  sampledOn(corners: Float64Array, out: Float64Array): void {
    const { sampler, region } = this.background;
    if (this.kind === "cell") sampler.seekCell(corners, region);
    for (let corner = 0; corner <= this.dimension; corner++) {
      if (this.kind === "nodal") sampler.seekCorner(corners, corner, region);
      this.goTo(corners, corner);
      this.readInto(out, this.width * corner);
    }
  }

  sample(points: Float64Array, count: number, out: Float64Array): void {
    const { sampler, region } = this.background;
    const { place, dimension } = this;
    for (let point = 0; point < count; point++) {
      pointInto(points, point, dimension, place);
      sampler.seekPoint(place[0], place[1], dimension === 3 ? place[2] : 0, region);
      this.readInto(out, this.width * point);
    }
  }

  spacingAt(x: number, y: number, z: number = 0): number {
    const { sampler, region } = this.background;
    sampler.seekPoint(x, y, z, region);
    return sampler.spacing;
  }

  variation(corners: Float64Array, out: Variation): void {
    this.sampledOn(corners, this.cornerValues);
    (this.dimension === 3 ? linearVolumeVariation : linearVariation)(corners, this.cornerValues, out);
  }

  /** Sets `place` to the point for which a corner's value stands: the corner, or the centroid of a cell. */
  private goTo(corners: Float64Array, corner: number): void {
    if (this.kind === "nodal") pointInto(corners, corner, this.dimension, this.place);
    else centroidInto(corners, this.dimension, this.place);
  }

  private readInto(out: Float64Array, at: number): void {
    this.background.sampler.read(this.background.field, this.components, 0);
    this.decode(this.components, 0, this.place, out, at);
  }
}

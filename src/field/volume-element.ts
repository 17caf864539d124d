import { TETRAHEDRON_RULE } from "../math/geometry/quadrature.ts";
import { dihedralCosines, faceNormals, longestEdge } from "../math/geometry/tetrahedron.ts";
import { quadraticForm } from "../math/geometry/volume-tensor.ts";
import type { VolumeMesh } from "../mesh/mesh.ts";
import { isFromData, type TensorField, type Variation } from "./fields.ts";
import { linearVolumeVariation } from "./variation/volume/linear.ts";

/**
 * One tetrahedron K with the averages of A over it; d = x - centroid. A tensor is xx, yy, zz, xy, yz, xz. The object is
 * reused for the next tetrahedron, so copy what you want to keep.
 */
export interface VolumeElement {
  /** The corners' x, y and z. */
  readonly corners: Float64Array;
  /** |f_i| n_i: the area times the outward normal of the face opposite each corner. */
  readonly normals: Float64Array;
  readonly region: number;
  readonly volume: number;
  /** A_K = avg(A). */
  readonly mean: Float64Array;
  /** m = avg(A d): exactly zero where A is constant on K. */
  readonly moment: Float64Array;
  /** q = avg(d' A d). */
  readonly weightedSpread: number;
  /** s = avg(d' d). */
  readonly spread: number;
  /** h, the longest edge. */
  diameter(): number;
  /**
   * The cosine of the dihedral angle between the faces 01, 02, 03, 12, 13 and 23 in the metric of the inverse of A_K, and
   * then the smallest. Computed on first use.
   */
  cosines(): Float64Array;
  /** L and lambda_min, computed on first use. */
  variation(): Readonly<Variation>;
}

const { weights: WEIGHTS, points: BARYCENTRIC } = TETRAHEDRON_RULE;

/** Loads one tetrahedron after another into the same `VolumeElement`, without allocating. */
export class VolumeProbe implements VolumeElement {
  readonly corners: Float64Array = new Float64Array(12);
  readonly normals: Float64Array = new Float64Array(12);
  readonly mean: Float64Array = new Float64Array(6);
  readonly moment: Float64Array = new Float64Array(3);
  region = 0;
  volume = 0;
  weightedSpread = 0;
  spread = 0;

  private readonly field: TensorField;
  /** From the centroid to each corner. They come from differences, so they keep their digits far from the origin. */
  private readonly arms: Float64Array = new Float64Array(12);
  private readonly offsets: Float64Array = new Float64Array(3 * WEIGHTS.length);
  private readonly points: Float64Array = new Float64Array(3 * WEIGHTS.length);
  private readonly values: Float64Array = new Float64Array(6 * WEIGHTS.length);
  /** For a tensor from data: its six values at each corner. */
  private readonly cornerValues: Float64Array = new Float64Array(24);
  private readonly bounds: Variation = { lipschitz: 0, smallestEigenvalue: 0 };
  private boundsAreCurrent = false;
  private readonly meanCosines: Float64Array = new Float64Array(7);
  private cosinesAreCurrent = false;

  constructor(field: TensorField) {
    this.field = field;
  }

  /** Loads a tetrahedron of a mesh. */
  load(mesh: VolumeMesh, element: number): VolumeElement {
    const { coords, tetrahedra, regions } = mesh;
    const first = 4 * element;
    this.place(
      coords,
      tetrahedra[first],
      tetrahedra[first + 1],
      tetrahedra[first + 2],
      tetrahedra[first + 3],
      regions.labelOf[element],
    );
    const tensor = this.field[this.region];
    if (isFromData(tensor) && !tensor.storedOn(mesh, element, this.cornerValues)) {
      tensor.sampledOn(this.corners, this.cornerValues);
    }
    return this.average();
  }

  /** Loads the tetrahedron with the vertices a, b, c, d, in the order that gives a positive volume. */
  loadCorners(coords: Float64Array, a: number, b: number, c: number, d: number, region: number): VolumeElement {
    this.place(coords, a, b, c, d, region);
    const tensor = this.field[region];
    if (isFromData(tensor)) tensor.sampledOn(this.corners, this.cornerValues);
    return this.average();
  }

  diameter(): number {
    return longestEdge(this.corners);
  }

  cosines(): Float64Array {
    if (!this.cosinesAreCurrent) dihedralCosines(this.normals, this.mean, this.meanCosines);
    this.cosinesAreCurrent = true;
    return this.meanCosines;
  }

  variation(): Readonly<Variation> {
    if (this.boundsAreCurrent) return this.bounds;
    const tensor = this.field[this.region];
    if (isFromData(tensor)) linearVolumeVariation(this.corners, this.cornerValues, this.bounds);
    else tensor.variation(this.corners, this.bounds);
    this.boundsAreCurrent = true;
    return this.bounds;
  }

  private place(coords: Float64Array, a: number, b: number, c: number, d: number, region: number): void {
    const { corners, arms } = this;
    for (let axis = 0; axis < 3; axis++) {
      const first = coords[3 * a + axis];
      corners[axis] = first;
      corners[3 + axis] = coords[3 * b + axis];
      corners[6 + axis] = coords[3 * c + axis];
      corners[9 + axis] = coords[3 * d + axis];
      const toCentroid = (corners[3 + axis] - first + (corners[6 + axis] - first) + (corners[9 + axis] - first)) / 4;
      for (let at = axis; at < 12; at += 3) arms[at] = corners[at] - first - toCentroid;
    }
    this.region = region;
    this.volume = faceNormals(corners, this.normals);
    this.boundsAreCurrent = false;
    this.cosinesAreCurrent = false;
  }

  private average(): VolumeElement {
    const { mean, cornerValues } = this;
    const tensor = this.field[this.region];
    if (tensor.kind === "constant" || tensor.kind === "cell") {
      if (tensor.kind === "constant") tensor.sample(this.corners, 1, mean);
      else for (let entry = 0; entry < 6; entry++) mean[entry] = cornerValues[entry];
      this.averageConstant();
      return this;
    }
    this.placePoints();
    if (tensor.kind === "nodal") this.interpolateCorners();
    else tensor.sample(this.points, WEIGHTS.length, this.values);
    this.averageByQuadrature();
    return this;
  }

  /** Uses avg(d d') = the sum over the corners of d d' / 20. */
  private averageConstant(): void {
    const { arms, mean, moment } = this;
    let spread = 0;
    let weightedSpread = 0;
    for (let at = 0; at < 12; at += 3) {
      const dx = arms[at];
      const dy = arms[at + 1];
      const dz = arms[at + 2];
      spread += dx * dx + dy * dy + dz * dz;
      weightedSpread += quadraticForm(mean, 0, dx, dy, dz);
    }
    moment[0] = moment[1] = moment[2] = 0;
    this.spread = spread / 20;
    this.weightedSpread = weightedSpread / 20;
  }

  private placePoints(): void {
    const { corners, arms, offsets, points } = this;
    for (let axis = 0; axis < 3; axis++) {
      const centroid = corners[axis] - arms[axis];
      for (let at = axis, from = 0; at < points.length; at += 3, from += 4) {
        offsets[at] =
          BARYCENTRIC[from] * arms[axis] +
          BARYCENTRIC[from + 1] * arms[3 + axis] +
          BARYCENTRIC[from + 2] * arms[6 + axis] +
          BARYCENTRIC[from + 3] * arms[9 + axis];
        points[at] = centroid + offsets[at];
      }
    }
  }

  private interpolateCorners(): void {
    const { cornerValues, values } = this;
    for (let entry = 0; entry < 6; entry++) {
      const first = cornerValues[entry];
      for (let at = entry, from = 0; at < values.length; at += 6, from += 4) {
        values[at] =
          first +
          BARYCENTRIC[from + 1] * (cornerValues[6 + entry] - first) +
          BARYCENTRIC[from + 2] * (cornerValues[12 + entry] - first) +
          BARYCENTRIC[from + 3] * (cornerValues[18 + entry] - first);
      }
    }
  }

  /** The first sample is a constant part, which has closed forms. Only the rest is summed, so m is exact where A is constant. */
  private averageByQuadrature(): void {
    const { offsets, values, mean, moment } = this;
    for (let entry = 0; entry < 6; entry++) mean[entry] = values[entry];
    this.averageConstant();
    for (let point = 1, at = 6; point < WEIGHTS.length; point++, at += 6) {
      for (let entry = 0; entry < 6; entry++) {
        values[at + entry] = WEIGHTS[point] * (values[at + entry] - values[entry]);
        mean[entry] += values[at + entry];
      }
      const dx = offsets[3 * point];
      const dy = offsets[3 * point + 1];
      const dz = offsets[3 * point + 2];
      const fluxX = values[at] * dx + values[at + 3] * dy + values[at + 5] * dz;
      const fluxY = values[at + 3] * dx + values[at + 1] * dy + values[at + 4] * dz;
      const fluxZ = values[at + 5] * dx + values[at + 4] * dy + values[at + 2] * dz;
      moment[0] += fluxX;
      moment[1] += fluxY;
      moment[2] += fluxZ;
      this.weightedSpread += fluxX * dx + fluxY * dy + fluxZ * dz;
    }
  }
}

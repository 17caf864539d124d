import { faceNormals } from "../../../math/geometry/tetrahedron.ts";
import { smallestVolumeEigenvalue } from "../../../math/geometry/volume-tensor.ts";
import type { RegionTensor, Variation } from "../../fields.ts";
import { INSET, lowered } from "../sampled.ts";
import { volumeGradientNorm } from "./gradient-norm.ts";
import { linearGradient } from "./linear.ts";

/** The cubic's misfit is seen at the centroid only. Elsewhere it is taken to be up to this many times as large. */
const MISFIT_FACTOR = 8;
/** The misfit vanishes at the lattice's points, a third of a height apart, so its slope is about this over the height. */
const MISFIT_SLOPE = 12;

const CORNERS = [0, 1, 2, 3];
/** Each point of the cubic lattice is the mean of three corners, in rising order. */
const LATTICE = CORNERS.flatMap((first: number): number[][] =>
  CORNERS.slice(first).flatMap((second: number): number[][] =>
    CORNERS.slice(second).map((third: number): number[] => [first, second, third]),
  ),
);
const SIZE = LATTICE.length;

function pointOf(...corners: number[]): number {
  const key = corners.sort().join();
  return LATTICE.findIndex((triple: number[]): boolean => triple.join() === key);
}

/** The Bernstein coefficient at a lattice point, as pairs of a sample's place and its weight. */
function bernsteinRow([a, b, c]: number[]): number[] {
  if (a === c) return [pointOf(a, a, a), 1];
  if (a === b || b === c) {
    const far = a === b ? c : a;
    return [
      pointOf(b, b, b),
      -5 / 6,
      pointOf(b, b, far),
      3,
      pointOf(b, far, far),
      -3 / 2,
      pointOf(far, far, far),
      1 / 3,
    ];
  }
  const rim = [a, b, c].flatMap((near: number): number[] =>
    [a, b, c].flatMap((far: number): number[] => [pointOf(near, near, far), near === far ? 1 / 3 : -3 / 4]),
  );
  return [pointOf(a, b, c), 9 / 2, ...rim];
}

const BERNSTEIN = LATTICE.map(bernsteinRow);
/** The value of each Bernstein polynomial at the centroid. */
const AT_CENTROID = LATTICE.map((triple: number[]): number => [1, 3, 6][new Set(triple).size - 1] / 64);
/** The small tetrahedra of the net of coefficients, four places each. Each gives one coefficient of the gradient. */
const NET = LATTICE.filter(([first]: number[]): boolean => first === 0).flatMap(
  ([, second, third]: number[]): number[] => CORNERS.map((corner: number): number => pointOf(second, third, corner)),
);

/**
 * Estimates L and lambda_min on a tetrahedron from the cubic through 20 samples, erring on the safe side: a polynomial
 * lies in the convex hull of its Bernstein coefficients, and one more sample tells how well the cubic fits.
 */
export class VolumeSampler {
  private readonly tensor: Pick<RegionTensor, "sample">;
  /** The lattice, and then the centroid. */
  private readonly points = new Float64Array(3 * (SIZE + 1));
  private readonly samples = new Float64Array(6 * (SIZE + 1));
  private readonly eigenvalues = new Float64Array(SIZE + 1);
  private readonly coefficients = new Float64Array(6 * SIZE);
  private readonly normals = new Float64Array(12);
  private readonly cornerValues = new Float64Array(24);
  private readonly gradient = new Float64Array(18);

  constructor(tensor: Pick<RegionTensor, "sample">) {
    this.tensor = tensor;
  }

  measure(corners: Float64Array, out: Variation): void {
    this.placePoints(corners);
    this.tensor.sample(this.points, SIZE + 1, this.samples);
    out.smallestEigenvalue = this.leastEigenvalue();
    out.lipschitz = this.steepestSlope(corners);
  }

  private placePoints(corners: Float64Array): void {
    const { points } = this;
    for (let axis = 0; axis < 3; axis++) {
      const centroid = (corners[axis] + corners[3 + axis] + corners[6 + axis] + corners[9 + axis]) / 4;
      points[3 * SIZE + axis] = centroid;
      for (let point = 0; point < SIZE; point++) {
        let offset = 0;
        for (const corner of LATTICE[point]) offset += corners[3 * corner + axis] - centroid;
        points[3 * point + axis] = centroid + ((1 - INSET) * offset) / 3;
      }
    }
  }

  /** Fills `coefficients` for the values less the centroid's, which keeps a constant exact. Returns the likely misfit. */
  private fitCubic(values: Float64Array, width: number): number {
    let misfit = 0;
    for (let entry = 0; entry < width; entry++) {
      let atCentroid = 0;
      for (let point = 0; point < SIZE; point++) {
        const row = BERNSTEIN[point];
        let sum = 0;
        for (let at = 0; at < row.length; at += 2)
          sum += row[at + 1] * (values[width * row[at] + entry] - values[width * SIZE + entry]);
        this.coefficients[width * point + entry] = sum;
        atCentroid += AT_CENTROID[point] * sum;
      }
      misfit += Math.abs(atCentroid);
    }
    return MISFIT_FACTOR * misfit;
  }

  private leastEigenvalue(): number {
    const { eigenvalues, coefficients } = this;
    let least = Infinity;
    for (let point = 0; point <= SIZE; point++) {
      eigenvalues[point] = smallestVolumeEigenvalue(this.samples, 6 * point);
      least = Math.min(least, eigenvalues[point]);
    }
    const misfit = this.fitCubic(eigenvalues, 1);
    let lowest = 0;
    for (let point = 0; point < SIZE; point++) lowest = Math.min(lowest, coefficients[point]);
    return lowered(least, Math.max(0, least - eigenvalues[SIZE] - lowest * (1 + 4 * INSET)) + misfit);
  }

  private steepestSlope(corners: Float64Array): number {
    const { normals, cornerValues, coefficients, gradient } = this;
    const misfit = this.fitCubic(this.samples, 6);
    const volume = faceNormals(corners, normals);
    let steepest = 0;
    for (let start = 0; start < NET.length; start += 4) {
      for (let corner = 0; corner < 4; corner++) {
        for (let entry = 0; entry < 6; entry++)
          cornerValues[6 * corner + entry] = 3 * coefficients[6 * NET[start + corner] + entry];
      }
      linearGradient(normals, volume, cornerValues, gradient);
      steepest = Math.max(steepest, volumeGradientNorm(gradient));
    }
    let largestFace = 0;
    for (let at = 0; at < 12; at += 3)
      largestFace = Math.max(largestFace, Math.hypot(normals[at], normals[at + 1], normals[at + 2]));
    return steepest * (1 + 8 * INSET) + (MISFIT_SLOPE * misfit * largestFace) / Math.abs(3 * volume);
  }
}

import { faceProducts, type VolumeElement } from "monomesh/core";
import type { ElementMatrix } from "./element-matrix.ts";

// The closed forms of element-matrix.ts on a tetrahedron: N_i = |f_i| n_i and C = 3 / s, and the weak gradient for
// face i is C d / 4 + N_i / |K|.

const reduced = new Float64Array(6);
const products = new Float64Array(10);

/** Writes B_K = A_K - m m' / q. */
export function reducedVolumeTensor({ mean, moment, weightedSpread }: VolumeElement, out: Float64Array): void {
  for (let axis = 0; axis < 3; axis++) {
    const relative = moment[axis] / weightedSpread;
    out[axis] = mean[axis] - moment[axis] * relative;
    out[3 + axis] = mean[3 + axis] - moment[(axis + 1) % 3] * relative;
  }
}

/** w_i - 1/4 = s m . N_i / (3 |K| q): zero where A is constant. */
export function faceWeightShift(element: VolumeElement, face: number): number {
  const { normals, moment, weightedSpread, spread, volume } = element;
  const x = (moment[0] / weightedSpread) * (normals[3 * face] / volume);
  const y = (moment[1] / weightedSpread) * (normals[3 * face + 1] / volume);
  const z = (moment[2] / weightedSpread) * (normals[3 * face + 2] / volume);
  return ((x + y + z) * spread) / 3;
}

function faceWeight(element: VolumeElement, face: number): number {
  return 1 / 4 + faceWeightShift(element, face);
}

function interiorEntry({ weightedSpread, spread, volume }: VolumeElement): number {
  return 9 * (weightedSpread / spread) * (volume / spread);
}

const weights = new Float64Array(4);

/** Writes M_bb in the order of `faceProducts`. */
export function faceMatrix(element: VolumeElement, out: Float64Array): void {
  reducedVolumeTensor(element, reduced);
  faceProducts(element, reduced, out);
  const interior = interiorEntry(element);
  for (let face = 0; face < 4; face++) weights[face] = faceWeight(element, face);
  for (let face = 0, pair = 0; face < 4; face++) {
    for (let other = face; other < 4; other++) {
      out[other === face ? 6 + face : pair++] += interior * weights[face] * weights[other];
    }
  }
}

export const TETRAHEDRON_MATRIX: ElementMatrix<VolumeElement> = {
  writeCouplings(element: VolumeElement, out: Float64Array, at: number): void {
    reducedVolumeTensor(element, reduced);
    faceProducts(element, reduced, products);
    for (let pair = 0; pair < 6; pair++) out[at + pair] = products[pair];
  },
  facetWeight: faceWeight,
  interiorEntry,
};

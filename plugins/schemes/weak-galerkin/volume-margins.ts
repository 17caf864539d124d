// The margins of the conditions on a tetrahedron. docs/conditions.md derives them.

import { dihedralMargin, faceProducts, meanDihedralMargin, type VolumeElement } from "monomesh/core";
import { faceArea } from "../simplices.ts";
import { faceMatrix, faceWeightShift, reducedVolumeTensor } from "./volume-matrix.ts";

const reduced = new Float64Array(6);
const products = new Float64Array(10);

export function reducedDihedralMargin(element: VolumeElement): number {
  const { moment } = element;
  if (moment[0] === 0 && moment[1] === 0 && moment[2] === 0) return meanDihedralMargin(element);
  reducedVolumeTensor(element, reduced);
  faceProducts(element, reduced, products);
  let margin = Number.POSITIVE_INFINITY;
  for (let pair = 0; pair < 6; pair++) margin = Math.min(margin, dihedralMargin(element, reduced, products, pair));
  return margin;
}

/** 4 w_i at its smallest. No w_i is negative exactly if no entry of M_0b is positive. */
export function faceWeightMargin(element: VolumeElement): number {
  let shift = 0;
  for (let face = 0; face < 4; face++) shift = Math.min(shift, faceWeightShift(element, face));
  return 1 + 4 * shift;
}

/** 1 - 4 L h^2 max |f_i| / (3 lambda_min |K|), given L h / lambda_min. */
export function volumeSizeMargin(element: VolumeElement, variation: number): number {
  if (variation === 0) return 1;
  let largest = 0;
  for (let face = 0; face < 4; face++) largest = Math.max(largest, faceArea(element, face));
  return 1 - (4 / 3) * variation * element.diameter() * (largest / element.volume);
}

export function faceBlockMargin(element: VolumeElement): number {
  faceMatrix(element, products);
  for (let face = 0; face < 4; face++) products[6 + face] = Math.sqrt(products[6 + face]);
  let margin = Number.POSITIVE_INFINITY;
  for (let face = 0, pair = 0; face < 3; face++) {
    for (let other = face + 1; other < 4; other++) {
      margin = Math.min(margin, -products[pair++] / (products[6 + face] * products[6 + other]));
    }
  }
  return margin;
}

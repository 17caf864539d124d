// What right-angle.ts does for a triangle's angles, this does for a tetrahedron's dihedral angles.

import { TETRAHEDRON_EDGES } from "../mesh/mesh.ts";
import { isBarelyNegative, ROUNDING_MARGIN } from "./right-angle.ts";
import type { VolumeElement } from "./volume-element.ts";

/** Both as in the plane. */
const COORDINATE_ERROR = 2 * Number.EPSILON;
const LARGEST_EXCUSED_SHARE = 1e-6;

/** For the edge ij, with k and l the other two corners: the edges ik, kj, il and lj. */
const SIDE_EDGES = Int32Array.of(1, 3, 2, 4, 0, 3, 2, 5, 0, 4, 1, 5, 0, 1, 4, 5, 0, 2, 3, 5, 1, 2, 3, 4);

const strengths = new Float64Array(6);
const meanProducts = new Float64Array(10);

/**
 * Writes N_i' T N_j / |K| for the faces 01, 02, 03, 12, 13 and 23, and then for 00, 11, 22 and 33. It divides before it
 * multiplies, so that no scale of the mesh overflows.
 */
export function faceProducts({ normals, volume }: VolumeElement, tensor: Float64Array, out: Float64Array): void {
  const perVolume = 1 / volume;
  for (let face = 0, pair = 0; face < 4; face++) {
    const x = normals[3 * face] * perVolume;
    const y = normals[3 * face + 1] * perVolume;
    const z = normals[3 * face + 2] * perVolume;
    const fluxX = tensor[0] * x + tensor[3] * y + tensor[5] * z;
    const fluxY = tensor[3] * x + tensor[1] * y + tensor[4] * z;
    const fluxZ = tensor[5] * x + tensor[4] * y + tensor[2] * z;
    for (let other = face; other < 4; other++) {
      out[other === face ? 6 + face : pair++] =
        fluxX * normals[3 * other] + fluxY * normals[3 * other + 1] + fluxZ * normals[3 * other + 2];
    }
  }
}

/** The cosine of the dihedral angle between a pair of faces, from `faceProducts`. */
function dihedralCosine(products: Float64Array, pair: number): number {
  const first = products[6 + TETRAHEDRON_EDGES[2 * pair]];
  const second = products[6 + TETRAHEDRON_EDGES[2 * pair + 1]];
  return -products[pair] / first / Math.sqrt(second / first);
}

/** Of the four ways between an edge's ends along the other five edges, the weakest link of the best. */
export function strongestBypass(byEdge: Float64Array, edge: number): number {
  const firstOut = byEdge[SIDE_EDGES[4 * edge]];
  const firstIn = byEdge[SIDE_EDGES[4 * edge + 1]];
  const secondOut = byEdge[SIDE_EDGES[4 * edge + 2]];
  const secondIn = byEdge[SIDE_EDGES[4 * edge + 3]];
  const across = byEdge[5 - edge];
  return Math.max(
    Math.min(firstOut, Math.max(firstIn, Math.min(across, secondIn))),
    Math.min(secondOut, Math.max(secondIn, Math.min(across, firstIn))),
  );
}

/**
 * The margin of "the angle between this pair of faces is not obtuse", given the `faceProducts` of `tensor`: its cosine.
 * If that is barely negative, yet its entry is a larger share of the couplings round it, the margin is minus that share.
 */
export function dihedralMargin(
  element: VolumeElement,
  tensor: Float64Array,
  products: Float64Array,
  pair: number,
): number {
  const cosine = dihedralCosine(products, pair);
  if (!isBarelyNegative(cosine)) return cosine;
  for (let edge = 0; edge < 6; edge++) strengths[edge] = -products[edge];
  const share = products[pair] / Math.max(strongestBypass(strengths, pair), products[pair]);
  if (share <= ROUNDING_MARGIN) return cosine;
  return share <= LARGEST_EXCUSED_SHARE && -cosine <= cosineError(element, tensor, products) ? cosine : -share;
}

/** The smallest `dihedralMargin` of an element under its mean tensor. */
export function meanDihedralMargin(element: VolumeElement): number {
  const cosine = element.cosines()[6];
  if (!isBarelyNegative(cosine)) return cosine;
  faceProducts(element, element.mean, meanProducts);
  let margin = cosine;
  for (let pair = 0; pair < 6; pair++)
    margin = Math.min(margin, dihedralMargin(element, element.mean, meanProducts, pair));
  return margin;
}

/** How far, in the metric, the rounding of the corners can tilt the faces: its reach over each of the four heights. */
function cosineError({ corners, volume }: VolumeElement, tensor: Float64Array, products: Float64Array): number {
  const trace = tensor[0] + tensor[1] + tensor[2];
  const determinant = scaledDeterminant(tensor);
  let reach = 0;
  for (let axis = 0; axis < 3; axis++) {
    const [next, last] = [(axis + 1) % 3, (axis + 2) % 3];
    const inverse = ((tensor[next] / trace) * (tensor[last] / trace) - (tensor[3 + next] / trace) ** 2) / determinant;
    let farthest = 0;
    for (let at = axis; at < 12; at += 3) farthest = Math.max(farthest, Math.abs(corners[at]));
    reach += farthest * Math.sqrt(inverse);
  }
  let perHeight = 0;
  for (let face = 0; face < 4; face++) perHeight += Math.sqrt(products[6 + face] / trace / volume) / 3;
  return COORDINATE_ERROR * reach * perHeight;
}

/** The determinant of a tensor over its trace, which stays within range at any scale. */
function scaledDeterminant(tensor: Float64Array): number {
  const perTrace = 1 / (tensor[0] + tensor[1] + tensor[2]);
  const xx = tensor[0] * perTrace;
  const xy = tensor[3] * perTrace;
  const xz = tensor[5] * perTrace;
  // By elimination: expanding it would cancel all digits at a ratio of 1e8.
  const yy = tensor[1] * perTrace - (xy / xx) * xy;
  const yz = tensor[4] * perTrace - (xy / xx) * xz;
  const zz = tensor[2] * perTrace - (xz / xx) * xz;
  return xx * (yy * zz - yz * yz);
}

import { type Element, faceProducts, type VolumeElement } from "monomesh/core";

const products = new Float64Array(10);

/**
 * The entry of the element matrix between the two ends of an edge: |K| grad(phi_j)' A_K grad(phi_k), where the
 * gradient of phi_j is edge j turned by 90 degrees, over 2 |K|.
 */
export function coupling({ edges, mean, area }: Element, edge: number): number {
  const first = 2 * ((edge + 1) % 3);
  const second = 2 * ((edge + 2) % 3);
  const xx = mean[0] * edges[first + 1] * edges[second + 1];
  const xy = mean[1] * (edges[first] * edges[second + 1] + edges[first + 1] * edges[second]);
  return (xx - xy + mean[2] * edges[first] * edges[second]) / (4 * area);
}

export function writeCouplings(element: Element, out: Float64Array, at: number): void {
  for (let edge = 0; edge < 3; edge++) out[at + edge] = coupling(element, edge);
}

/** In a tetrahedron the gradient of phi_j is -N_j / (3 |K|). */
export function writeVolumeCouplings(element: VolumeElement, out: Float64Array, at: number): void {
  faceProducts(element, element.mean, products);
  for (let edge = 0; edge < 6; edge++) out[at + edge] = products[edge] / 9;
}

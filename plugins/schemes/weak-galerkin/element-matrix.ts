import type { Element, Tensor } from "monomesh/core";

// The element matrix in closed form. With N_i = |e_i| n_i and C = 2 / s, the weak gradients of the basis are -C d for
// u_0 and C d / 3 + N_i / |K| for edge i (lem:basis0, lem:basisb). Their products make up
//
//   M_00 = C^2 q |K|      M_0b = -M_00 w      M_bb = S + M_00 w w'      S_ij = N_i' B_K N_j / |K|
//
// Each formula divides before it multiplies, so that no product of two tensors can overflow or underflow.

/** Writes B_K = A_K - m m' / q, the tensor that the edges see once u_0 is eliminated. */
export function reducedTensor(element: Element, out: Tensor): void {
  const { mean, momentX, momentY, weightedSpread } = element;
  const relativeX = momentX / weightedSpread;
  const relativeY = momentY / weightedSpread;
  out[0] = mean[0] - momentX * relativeX;
  out[1] = mean[1] - momentX * relativeY;
  out[2] = mean[2] - momentY * relativeY;
}

/** S_ij (lem:Aelem), given B_K from `reducedTensor`. */
export function reducedEntry(element: Element, reduced: Tensor, first: number, second: number): number {
  const { edges, area } = element;
  const normalX = edges[2 * first + 1] / area;
  const normalY = -edges[2 * first] / area;
  const fluxX = reduced[0] * normalX + reduced[1] * normalY;
  const fluxY = reduced[1] * normalX + reduced[2] * normalY;
  return fluxX * edges[2 * second + 1] - fluxY * edges[2 * second];
}

/** M_00 (lem:M00). */
export function interiorEntry({ weightedSpread, spread, area }: Element): number {
  return 4 * (weightedSpread / spread) * (area / spread);
}

/** w_i - 1/3 = s m . N_i / (2 |K| q): zero where A is constant. */
export function weightShift(element: Element, edge: number): number {
  const { edges, momentX, momentY, weightedSpread, spread, area } = element;
  const normalMoment = momentX * edges[2 * edge + 1] - momentY * edges[2 * edge];
  return (normalMoment / weightedSpread) * (spread / (2 * area));
}

/** w_i, the weight of an edge's value in u_0 (lem:Mb0). The three sum to 1. */
export function edgeWeight(element: Element, edge: number): number {
  return 1 / 3 + weightShift(element, edge);
}

/** Writes M_bb (lem:Mbb), given B_K from `reducedTensor`: its diagonal, then the entries 12, 20 and 01. */
export function edgeMatrix(element: Element, reduced: Tensor, out: Float64Array): void {
  const { edges } = element;
  const interior = interiorEntry(element);
  const perArea = 1 / element.area;
  // As in `weightShift`, with the divisions made once.
  const shiftX = (element.momentX / element.weightedSpread) * (0.5 * element.spread * perArea);
  const shiftY = (element.momentY / element.weightedSpread) * (0.5 * element.spread * perArea);
  let weight = 1 / 3 + shiftX * edges[1] - shiftY * edges[0];
  for (let edge = 0; edge < 3; edge++) {
    const next = edge === 2 ? 0 : edge + 1;
    const nextWeight = 1 / 3 + shiftX * edges[2 * next + 1] - shiftY * edges[2 * next];
    const normalX = edges[2 * edge + 1] * perArea;
    const normalY = -edges[2 * edge] * perArea;
    const fluxX = reduced[0] * normalX + reduced[1] * normalY;
    const fluxY = reduced[1] * normalX + reduced[2] * normalY;
    out[edge] = fluxX * edges[2 * edge + 1] - fluxY * edges[2 * edge] + interior * weight * weight;
    out[6 - edge - next] = fluxX * edges[2 * next + 1] - fluxY * edges[2 * next] + interior * weight * nextWeight;
    weight = nextWeight;
  }
}

/** The parts of an element's matrix that the system is made of. */
export interface ElementMatrix<Cell> {
  /** Writes the entries of S off its diagonal, from `at` on. */
  writeCouplings(element: Cell, out: Float64Array, at: number): void;
  facetWeight(element: Cell, facet: number): number;
  interiorEntry(element: Cell): number;
}

const scratch: Tensor = new Float64Array(3);

export const TRIANGLE_MATRIX: ElementMatrix<Element> = {
  writeCouplings(element: Element, out: Float64Array, at: number): void {
    reducedTensor(element, scratch);
    for (let edge = 0; edge < 3; edge++)
      out[at + edge] = reducedEntry(element, scratch, (edge + 1) % 3, (edge + 2) % 3);
  },
  facetWeight: edgeWeight,
  interiorEntry,
};

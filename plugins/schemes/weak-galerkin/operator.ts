import {
  type Element,
  type ElementOperator,
  elementAverage,
  massFactor,
  TETRAHEDRON_EDGES,
  type Transport,
  type VolumeElement,
} from "monomesh/core";
import { TRIANGLE_EDGES } from "../simplices.ts";
import { type ElementMatrix, TRIANGLE_MATRIX } from "./element-matrix.ts";
import { TETRAHEDRON_MATRIX } from "./volume-matrix.ts";

const TINY_SHARE = 1e-8;

/**
 * Reaction and storage act on u_0 alone. With sigma, the integral of c + s / (theta dt), added to M_00, eliminating u_0
 * leaves S + w w' M_00 sigma / (M_00 + sigma). Off the diagonal that has the sign of S + sigma (w w' + S / M_00), which
 * is linear in sigma and is what the matrices hold. Their diagonals hold the row of u_0, the only one with a mass: the
 * facets' rows balance the fluxes at the new time.
 */
export class FacetOperator implements ElementOperator {
  readonly diffusion: Float64Array = new Float64Array(16);
  readonly convection: Float64Array = new Float64Array(16);
  readonly reaction: Float64Array = new Float64Array(16);
  readonly mass: Float64Array = new Float64Array(16);

  private readonly transport: Transport;
  private readonly couplings = new Float64Array(6);
  private readonly weights = new Float64Array(4);
  /** The diagonal of S. */
  private readonly strengths = new Float64Array(4);

  constructor(transport: Transport) {
    this.transport = transport;
  }

  load(element: Element | VolumeElement): void {
    if ("area" in element) this.fill(element, TRIANGLE_MATRIX, element.area, TRIANGLE_EDGES, 3);
    else this.fill(element, TETRAHEDRON_MATRIX, element.volume, TETRAHEDRON_EDGES, 4);
  }

  /** The smallest negated entry, scaled so that without the terms it would be the cosine of an angle. */
  margin(element: Element | VolumeElement): number {
    this.load(element);
    const { diffusion, reaction, mass, strengths } = this;
    const size = "area" in element ? 3 : 4;
    const factor = massFactor(this.transport);
    let margin = 1;
    for (let row = 1; row < size; row++) {
      for (let column = 0, at = size * row; column < row; column++, at++) {
        const added = reaction[at] + factor * mass[at];
        // The angle's own test knows better what is rounding.
        if (added === 0) continue;
        const entry = diffusion[at] + added;
        // In a needle a positive entry may be tiny beside the diagonal, and yet matter.
        const scale = Math.sqrt(strengths[row]) * Math.sqrt(strengths[column]);
        const isTiny = entry > 0 && entry < TINY_SHARE * scale;
        margin = Math.min(margin, -entry / (isTiny ? Math.min(scale, Math.abs(added) + entry) : scale));
      }
    }
    return margin;
  }

  private fill<Cell extends Element | VolumeElement>(
    element: Cell,
    matrix: ElementMatrix<Cell>,
    measure: number,
    pairs: Int32Array,
    size: number,
  ): void {
    const { couplings, weights, strengths, transport } = this;
    const decay = transport.reaction ? measure * elementAverage(transport.reaction, element) : 0;
    const capacity = transport.time ? measure * elementAverage(transport.storage, element) : 0;
    const interior = matrix.interiorEntry(element);
    matrix.writeCouplings(element, couplings, 0);
    for (let facet = 0; facet < size; facet++) {
      weights[facet] = matrix.facetWeight(element, facet);
      strengths[facet] = 0;
      this.write((size + 1) * facet, interior, decay, capacity);
    }
    for (let pair = 0; 2 * pair < pairs.length; pair++) {
      const first = pairs[2 * pair];
      const second = pairs[2 * pair + 1];
      const share = weights[first] * weights[second] + couplings[pair] / interior;
      this.write(size * first + second, couplings[pair], share * decay, share * capacity);
      this.write(size * second + first, couplings[pair], share * decay, share * capacity);
      strengths[first] -= couplings[pair];
      strengths[second] -= couplings[pair];
    }
  }

  private write(at: number, diffusion: number, reaction: number, mass: number): void {
    this.diffusion[at] = diffusion;
    this.reaction[at] = reaction;
    this.mass[at] = mass;
  }
}

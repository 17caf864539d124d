import {
  type Element,
  elementAverage,
  massFactor,
  type StepTerms,
  TETRAHEDRON_EDGES,
  type Transport,
  type VolumeElement,
} from "monomesh/core";
import { TRIANGLE_EDGES } from "../simplices.ts";
import { FacetOperator } from "./operator.ts";

/** The parts of a system that its terms read or change. */
interface Layout {
  readonly dimension: number;
  readonly unknownsOf: Int32Array;
  readonly couplings: Float64Array;
  readonly interiorWeights: Float64Array;
  readonly loads: Float64Array;
}

/**
 * Adds sigma, the integral of c + s / (theta dt), to M_00. Eliminating u_0 then leaves S + k sigma w w' with
 * k = M_00 / (M_00 + sigma), and gives the facets the weights k w in u_0.
 */
export class FacetTerms {
  readonly rowSums: Float64Array;
  readonly reacts: Uint8Array;
  readonly step?: StepTerms;
  /** By element. */
  readonly sigmas: Float64Array;
  /** 1 - k, by element. */
  readonly losses: Float64Array;

  private readonly layout: Layout;
  private readonly transport: Transport;
  private readonly operator: FacetOperator;

  constructor(layout: Layout, transport: Transport) {
    const elements = layout.unknownsOf.length / (layout.dimension + 1);
    const { time } = transport;
    this.layout = layout;
    this.transport = transport;
    this.operator = new FacetOperator(transport);
    this.rowSums = new Float64Array(layout.loads.length);
    this.reacts = new Uint8Array(elements);
    this.sigmas = new Float64Array(elements);
    this.losses = new Float64Array(elements);
    if (time?.step === undefined) return;
    this.step = {
      theta: time.theta,
      count: time.steps,
      initial: new Float64Array(elements),
      masses: new Float64Array(elements),
      interiorShares: new Float64Array(elements),
    };
  }

  /** The element's couplings and weights must be those of diffusion so far. */
  add(element: Element | VolumeElement, index: number): void {
    const { operator, step, transport } = this;
    operator.load(element);
    // The operator's diagonals hold the row of u_0.
    const interior = operator.diffusion[0];
    const mass = massFactor(transport) * operator.mass[0];
    const sigma = operator.reaction[0] + mass;
    this.sigmas[index] = sigma;
    this.losses[index] = sigma / (interior + sigma);
    this.reacts[index] = Number(operator.reaction[0] > 0);
    this.condense(index, sigma, interior / (interior + sigma));
    if (step?.interiorShares === undefined || transport.time === undefined) return;
    step.masses[index] = mass;
    step.interiorShares[index] = mass / (interior + sigma);
    step.initial[index] = elementAverage(transport.time.initial, element);
  }

  private condense(index: number, sigma: number, kept: number): void {
    const { dimension, unknownsOf, couplings, interiorWeights: weights } = this.layout;
    const ends = dimension === 2 ? TRIANGLE_EDGES : TETRAHEDRON_EDGES;
    const first = (dimension + 1) * index;
    for (let end = 0, slot = (index * ends.length) / 2; end < ends.length; end += 2, slot++) {
      couplings[slot] += kept * sigma * weights[first + ends[end]] * weights[first + ends[end + 1]];
    }
    for (let at = first; at <= first + dimension; at++) {
      weights[at] *= kept;
      this.rowSums[unknownsOf[at]] += sigma * weights[at];
    }
  }
}

import {
  type Element,
  massFactor,
  type StepTerms,
  TETRAHEDRON_EDGES,
  type Transport,
  type VolumeElement,
} from "monomesh/core";
import { TRIANGLE_EDGES } from "../simplices.ts";
import { NodeOperator } from "./operator.ts";

/** The parts of a system that its terms read or complete. */
interface Layout {
  readonly dimension: number;
  readonly unknownsOf: Int32Array;
  readonly couplings: Float64Array;
  readonly loads: Float64Array;
}

/** Sums the element matrices with flow, reaction and storage into the arrays of a system. */
export class NodeTerms {
  readonly reverseCouplings?: Float64Array;
  readonly rowSums?: Float64Array;
  readonly reacts?: Uint8Array;
  readonly step?: StepTerms;

  private readonly layout: Layout;
  private readonly transport: Transport;
  private readonly operator: NodeOperator;
  /** The elements at each vertex so far. */
  private readonly visits: Int32Array;

  constructor(layout: Layout, transport: Transport) {
    const { dimension, unknownsOf, couplings, loads } = layout;
    const { velocity, reaction, time, isLumped } = transport;
    this.layout = layout;
    this.transport = transport;
    this.operator = new NodeOperator(transport);
    this.visits = new Int32Array(loads.length);
    if (velocity) this.reverseCouplings = new Float64Array(couplings.length);
    if (reaction) this.reacts = new Uint8Array(unknownsOf.length / (dimension + 1));
    if (time?.step !== undefined) {
      this.step = {
        theta: time.theta,
        count: time.steps,
        initial: new Float64Array(loads.length),
        masses: new Float64Array(loads.length),
        couplings: isLumped ? undefined : new Float64Array(couplings.length),
      };
    }
    if (reaction || this.step) this.rowSums = new Float64Array(loads.length);
  }

  add(element: Element | VolumeElement, index: number): void {
    this.operator.load(element);
    this.writeCouplings(index);
    this.addRowSums(index);
    this.addInitialValues(element, index);
  }

  private writeCouplings(index: number): void {
    const { layout, reverseCouplings, step } = this;
    const { diffusion, convection, reaction, mass } = this.operator;
    const size = layout.dimension + 1;
    const ends = size === 3 ? TRIANGLE_EDGES : TETRAHEDRON_EDGES;
    const factor = massFactor(this.transport);
    for (let end = 0, slot = (index * ends.length) / 2; end < ends.length; end += 2, slot++) {
      const at = size * ends[end] + ends[end + 1];
      const symmetric = diffusion[at] + reaction[at] + factor * mass[at];
      layout.couplings[slot] = symmetric + convection[at];
      if (reverseCouplings) reverseCouplings[slot] = symmetric + convection[size * ends[end + 1] + ends[end]];
      if (step?.couplings) step.couplings[slot] = factor * mass[at];
    }
  }

  /** The rows of diffusion and convection sum to zero. */
  private addRowSums(index: number): void {
    const { layout, rowSums, reacts, step } = this;
    if (rowSums === undefined) return;
    const { reaction, mass } = this.operator;
    const size = layout.dimension + 1;
    const factor = massFactor(this.transport);
    for (let at = 0; at < size * size; at++) {
      const vertex = layout.unknownsOf[size * index + Math.floor(at / size)];
      rowSums[vertex] += reaction[at] + factor * mass[at];
      if (step) step.masses[vertex] += factor * mass[at];
      if (reacts && reaction[at] > 0) reacts[index] = 1;
    }
  }

  /** Where regions meet, a vertex takes the mean over its elements. A running mean keeps equal values exact. */
  private addInitialValues({ corners, region }: Element | VolumeElement, index: number): void {
    const { step, visits } = this;
    const { time } = this.transport;
    const { dimension, unknownsOf } = this.layout;
    if (step === undefined || time === undefined) return;
    for (let corner = 0, at = 0; corner <= dimension; corner++, at += dimension) {
      const vertex = unknownsOf[(dimension + 1) * index + corner];
      const value = time.initial(corners[at], corners[at + 1], region, dimension === 3 ? corners[at + 2] : undefined);
      step.initial[vertex] += (value - step.initial[vertex]) / ++visits[vertex];
    }
  }
}

import {
  type Element,
  type ElementOperator,
  type ScalarField,
  TETRAHEDRON_EDGES,
  TETRAHEDRON_RULE,
  TRIANGLE_RULE,
  type Transport,
  type VectorField,
  type VolumeElement,
} from "monomesh/core";
import { TRIANGLE_EDGES } from "../simplices.ts";
import { writeCouplings, writeVolumeCouplings } from "./element-matrix.ts";

/** The element matrices of linear elements: the integrals of phi_i b . grad phi_j, c phi_i phi_j and s phi_i phi_j. */
export class NodeOperator implements ElementOperator {
  readonly diffusion: Float64Array = new Float64Array(16);
  readonly convection: Float64Array = new Float64Array(16);
  readonly reaction: Float64Array = new Float64Array(16);
  /** Zero for a steady problem. */
  readonly mass: Float64Array = new Float64Array(16);

  private readonly transport: Transport;
  private readonly couplings = new Float64Array(6);
  /** |K| grad phi_j, three numbers a corner. */
  private readonly gradients = new Float64Array(12);
  private readonly points = new Float64Array(3 * TETRAHEDRON_RULE.weights.length);
  private readonly flow = new Float64Array(3);
  private rule = TRIANGLE_RULE;
  private size = 3;
  private measure = 0;
  private region = 0;

  constructor(transport: Transport) {
    this.transport = transport;
  }

  load(element: Element | VolumeElement): void {
    const { velocity, reaction, storage, time } = this.transport;
    if ("area" in element) this.placeTriangle(element);
    else this.placeTetrahedron(element);
    this.region = element.region;
    this.placePoints(element.corners);
    this.spreadCouplings();
    if (velocity) this.integrateFlow(velocity);
    if (reaction) this.integrateProducts(reaction, this.reaction);
    if (time) this.integrateProducts(storage, this.mass);
  }

  private placeTriangle(element: Element): void {
    this.size = 3;
    this.rule = TRIANGLE_RULE;
    this.measure = element.area;
    writeCouplings(element, this.couplings, 0);
    for (let corner = 0; corner < 3; corner++) {
      this.gradients[3 * corner] = -element.edges[2 * corner + 1] / 2;
      this.gradients[3 * corner + 1] = element.edges[2 * corner] / 2;
      this.gradients[3 * corner + 2] = 0;
    }
  }

  private placeTetrahedron(element: VolumeElement): void {
    this.size = 4;
    this.rule = TETRAHEDRON_RULE;
    this.measure = element.volume;
    writeVolumeCouplings(element, this.couplings, 0);
    for (let at = 0; at < 12; at++) this.gradients[at] = -element.normals[at] / 3;
  }

  private placePoints(corners: Float64Array): void {
    const { size, rule, points } = this;
    const dimension = size - 1;
    for (let point = 0; point < rule.weights.length; point++) {
      for (let axis = 0; axis < dimension; axis++) {
        let offset = 0;
        for (let corner = 1; corner < size; corner++) {
          offset += rule.points[size * point + corner] * (corners[dimension * corner + axis] - corners[axis]);
        }
        points[3 * point + axis] = corners[axis] + offset;
      }
    }
  }

  private spreadCouplings(): void {
    const { size, couplings, diffusion } = this;
    const ends = size === 3 ? TRIANGLE_EDGES : TETRAHEDRON_EDGES;
    diffusion.fill(0);
    for (let edge = 0; 2 * edge < ends.length; edge++) {
      const from = ends[2 * edge];
      const to = ends[2 * edge + 1];
      diffusion[size * from + to] = diffusion[size * to + from] = couplings[edge];
      diffusion[(size + 1) * from] -= couplings[edge];
      diffusion[(size + 1) * to] -= couplings[edge];
    }
  }

  private integrateFlow(velocity: VectorField): void {
    const { size, rule, points, flow, gradients, convection, region } = this;
    convection.fill(0);
    flow[2] = 0;
    for (let point = 0; point < rule.weights.length; point++) {
      velocity(flow, points[3 * point], points[3 * point + 1], region, size === 4 ? points[3 * point + 2] : undefined);
      for (let column = 0; column < size; column++) {
        const at = 3 * column;
        const slope = flow[0] * gradients[at] + flow[1] * gradients[at + 1] + flow[2] * gradients[at + 2];
        for (let row = 0; row < size; row++) {
          convection[size * row + column] += rule.weights[point] * rule.points[size * point + row] * slope;
        }
      }
    }
  }

  private integrateProducts(field: ScalarField, out: Float64Array): void {
    const { size, rule, points, region, measure } = this;
    const { isLumped } = this.transport;
    out.fill(0);
    for (let point = 0; point < rule.weights.length; point++) {
      const z = size === 4 ? points[3 * point + 2] : undefined;
      const weighted = measure * rule.weights[point] * field(points[3 * point], points[3 * point + 1], region, z);
      for (let row = 0; row < size; row++) {
        const share = weighted * rule.points[size * point + row];
        if (isLumped) out[(size + 1) * row] += share;
        else for (let to = 0; to < size; to++) out[size * row + to] += share * rule.points[size * point + to];
      }
    }
  }
}

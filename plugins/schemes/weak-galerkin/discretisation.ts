import {
  type BoundaryCondition,
  type Discretisation,
  type Element,
  ElementProbe,
  edgeAverage,
  elementAverage,
  findBoundary,
  type Mesh,
  type Model,
  NONE,
  type Tensor,
  type ValueSet,
} from "monomesh/core";
import { centroid } from "../../shared/arrays.ts";
import { numberEdges } from "./edges.ts";
import { edgeWeight, interiorEntry, reducedEntry, reducedTensor } from "./element-matrix.ts";

/** The lowest-order weak Galerkin system on the edges, with u_0 eliminated (eq:SchurComplement). */
export class EdgeSystem implements Discretisation {
  readonly unknownsOf: Int32Array;
  readonly positions: Float64Array;
  readonly couplings: Float64Array;
  readonly loads: Float64Array;
  readonly isFixed: Uint8Array;
  readonly fixedValues: Float64Array;
  readonly forcing = { positive: false, negative: false };

  readonly interiorWeights: Float64Array;
  private readonly mesh: Mesh;
  /** F_0 / M_00 of each triangle. */
  private readonly interiorLoads: Float64Array;

  constructor(mesh: Mesh, model: Model) {
    const { twins, conditions } = findBoundary(mesh, model);
    const { edgesOf, midpoints } = numberEdges(mesh, twins);
    const edgeCount = midpoints.length / 2;
    this.mesh = mesh;
    this.unknownsOf = edgesOf;
    this.positions = midpoints;
    this.couplings = new Float64Array(edgesOf.length);
    this.interiorWeights = new Float64Array(edgesOf.length);
    this.interiorLoads = new Float64Array(edgesOf.length / 3);
    this.loads = new Float64Array(edgeCount);
    this.isFixed = new Uint8Array(edgeCount);
    this.fixedValues = new Float64Array(edgeCount);

    const probe = new ElementProbe(model.diffusion);
    const reduced: Tensor = new Float64Array(3);
    for (let first = 0; first < edgesOf.length; first += 3) {
      const element = probe.load(mesh, first / 3);
      reducedTensor(element, reduced);
      for (let edge = 0; edge < 3; edge++) {
        this.couplings[first + edge] = reducedEntry(element, reduced, (edge + 1) % 3, (edge + 2) % 3);
      }
      this.condenseInterior(element, first, element.area * elementAverage(model.source, element));
      const isInner = twins[first] !== NONE && twins[first + 1] !== NONE && twins[first + 2] !== NONE;
      if (!isInner) this.applyBoundary(element, first, conditions);
    }
  }

  /** u_0 = F_0 / M_00 + w . u_b, written in differences so that a constant stays exact. */
  recover(solution: Float64Array): readonly ValueSet[] {
    const { unknownsOf, interiorWeights, interiorLoads, positions, mesh } = this;
    const interior = new Float64Array(unknownsOf.length / 3);
    for (let first = 0; first < unknownsOf.length; first += 3) {
      const base = solution[unknownsOf[first]];
      const towardSecond = interiorWeights[first + 1] * (solution[unknownsOf[first + 1]] - base);
      const towardThird = interiorWeights[first + 2] * (solution[unknownsOf[first + 2]] - base);
      interior[first / 3] = base + (interiorLoads[first / 3] + towardSecond + towardThird);
    }
    const midpointOf = (edge: number): [number, number] => [positions[2 * edge], positions[2 * edge + 1]];
    const along = (element: number, axis: number): number => centroid(mesh.coords, mesh.triangles, element, axis);
    const centroidOf = (element: number): [number, number] => [along(element, 0), along(element, 1)];
    return [
      { name: "edges", values: solution, locate: midpointOf },
      { name: "elements", values: interior, locate: centroidOf },
    ];
  }

  /** Hands the element's load F_0 to its edges, as -M_b0 F_0 / M_00 = w F_0. */
  private condenseInterior(element: Element, first: number, load: number): void {
    for (let edge = 0; edge < 3; edge++) this.interiorWeights[first + edge] = edgeWeight(element, edge);
    if (load === 0) return;
    this.noteSign(load);
    this.interiorLoads[first / 3] = load / interiorEntry(element);
    for (let edge = 0; edge < 3; edge++) this.loads[this.unknownsOf[first + edge]] += edgeWeight(element, edge) * load;
  }

  private applyBoundary(element: Element, first: number, conditions: ReadonlyMap<number, BoundaryCondition>): void {
    for (let edge = 0; edge < 3; edge++) {
      const unknown = this.unknownsOf[first + edge];
      const condition = conditions.get(first + edge);
      if (condition === undefined) continue;
      const average = edgeAverage(condition.value, element, edge);
      if (condition.kind === "dirichlet") {
        this.isFixed[unknown] = 1;
        this.fixedValues[unknown] = average;
      } else {
        this.noteSign(average);
        this.loads[unknown] += average * Math.hypot(element.edges[2 * edge], element.edges[2 * edge + 1]);
      }
    }
  }

  private noteSign(load: number): void {
    if (load > 0) this.forcing.positive = true;
    if (load < 0) this.forcing.negative = true;
  }
}

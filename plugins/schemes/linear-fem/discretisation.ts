import {
  type Discretisation,
  type Element,
  ElementProbe,
  edgeAverage,
  elementAverage,
  findBoundary,
  type Mesh,
  type Model,
  type ScalarField,
  type ValueSet,
} from "monomesh/core";
import { coupling } from "./conditions.ts";

/**
 * The system of continuous linear elements, with one unknown a vertex. Parts that touch in a point share the unknown
 * there, as they do in any code that reads the mesh.
 */
export class NodeSystem implements Discretisation {
  readonly unknownsOf: Int32Array;
  readonly positions: Float64Array;
  readonly couplings: Float64Array;
  readonly loads: Float64Array;
  readonly isFixed: Uint8Array;
  readonly fixedValues: Float64Array;
  readonly forcing = { positive: false, negative: false };

  constructor(mesh: Mesh, model: Model) {
    const vertices = mesh.coords.length / 2;
    this.unknownsOf = mesh.triangles;
    this.positions = mesh.coords;
    this.couplings = new Float64Array(mesh.triangles.length);
    this.loads = new Float64Array(vertices);
    this.isFixed = new Uint8Array(vertices);
    this.fixedValues = new Float64Array(vertices);

    const { conditions } = findBoundary(mesh, model);
    const probe = new ElementProbe(model.diffusion);
    const byCorner = new Float64Array(3);
    const dirichletEdges = new Int32Array(vertices);
    for (let first = 0; first < mesh.triangles.length; first += 3) {
      const element = probe.load(mesh, first / 3);
      elementAverage(model.source, element, byCorner);
      this.addLoads(first, byCorner, element.area);
      for (let edge = 0; edge < 3; edge++) {
        this.couplings[first + edge] = coupling(element, edge);
        const condition = conditions.get(first + edge);
        if (condition?.kind === "dirichlet") {
          this.fix(this.unknownsOf[first + ((edge + 1) % 3)], condition.value, element, dirichletEdges);
          this.fix(this.unknownsOf[first + ((edge + 2) % 3)], condition.value, element, dirichletEdges);
        } else if (condition?.kind === "flux") {
          edgeAverage(condition.value, element, edge, byCorner);
          this.addLoads(first, byCorner, Math.hypot(element.edges[2 * edge], element.edges[2 * edge + 1]));
        }
      }
    }
  }

  recover(solution: Float64Array): readonly ValueSet[] {
    const { positions } = this;
    const locate = (vertex: number): [number, number] => [positions[2 * vertex], positions[2 * vertex + 1]];
    return [{ name: "nodes", values: solution, locate }];
  }

  /** Adds the averages over an element or an edge, times its area or length, to the element's corners. */
  private addLoads(first: number, byCorner: Float64Array, measure: number): void {
    for (let corner = 0; corner < 3; corner++) {
      const load = measure * byCorner[corner];
      this.loads[this.unknownsOf[first + corner]] += load;
      if (load > 0) this.forcing.positive = true;
      if (load < 0) this.forcing.negative = true;
    }
  }

  /** A vertex takes the mean of what its Dirichlet edges give it. A running mean keeps equal values exact. */
  private fix(vertex: number, data: ScalarField, { region }: Element, dirichletEdges: Int32Array): void {
    const value = data(this.positions[2 * vertex], this.positions[2 * vertex + 1], region);
    this.isFixed[vertex] = 1;
    this.fixedValues[vertex] += (value - this.fixedValues[vertex]) / ++dirichletEdges[vertex];
  }
}

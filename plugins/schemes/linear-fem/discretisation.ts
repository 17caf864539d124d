import {
  cellsOf,
  type Discretisation,
  type Element,
  elementAverage,
  elementCount,
  findBoundary,
  findSpots,
  type Model,
  NONE,
  type ScalarField,
  type Spot,
  type StepTerms,
  type ValueSet,
  type VolumeElement,
  vertexCount,
} from "monomesh/core";
import type { PlanePoint, Simplices, SpacePoint } from "../simplices.ts";
import { FixedValues, RANK } from "./fixed-values.ts";
import { NodeTerms } from "./node-terms.ts";

/**
 * The system of continuous linear elements, with one unknown a vertex. Parts that touch in a point share the unknown
 * there, as they do in any code that reads the mesh.
 */
export class NodeSystem<Cell extends Element | VolumeElement, At extends PlanePoint | SpacePoint>
  implements Discretisation<At>
{
  readonly dimension: At["length"];
  readonly unknownsOf: Int32Array;
  readonly positions: Float64Array;
  readonly couplings: Float64Array;
  readonly loads: Float64Array;
  readonly isFixed: Uint8Array;
  readonly fixedValues: Float64Array;
  readonly forcing = { positive: false, negative: false };
  readonly reverseCouplings?: Float64Array;
  readonly rowSums?: Float64Array;
  readonly reacts?: Uint8Array;
  readonly step?: StepTerms;

  private readonly simplices: Simplices<Cell, At>;

  constructor(
    simplices: Simplices<Cell, At>,
    model: Model,
    writeCouplings: (element: Cell, out: Float64Array, at: number) => void,
  ) {
    const { mesh, dimension, pairs } = simplices;
    const vertices = vertexCount(mesh);
    const elements = elementCount(mesh);
    this.simplices = simplices;
    this.dimension = dimension;
    this.unknownsOf = cellsOf(mesh);
    this.positions = mesh.coords;
    this.couplings = new Float64Array(pairs * elements);
    this.loads = new Float64Array(vertices);
    this.isFixed = new Uint8Array(vertices);
    this.fixedValues = new Float64Array(vertices);
    const terms = model.transport && new NodeTerms(this, model.transport);
    this.reverseCouplings = terms?.reverseCouplings;
    this.rowSums = terms?.rowSums;
    this.reacts = terms?.reacts;
    this.step = terms?.step;

    const { twins, conditions } = findBoundary(mesh, model);
    const corners = dimension + 1;
    const byCorner = new Float64Array(corners);
    const fixed = new FixedValues(this.isFixed, this.fixedValues);
    for (let index = 0, first = 0; index < elements; index++, first += corners) {
      const element = simplices.load(index);
      if (terms) terms.add(element, index);
      else writeCouplings(element, this.couplings, pairs * index);
      elementAverage(model.source, element, byCorner);
      this.addLoads(first, byCorner, simplices.measureOf(element));
      for (let facet = 0; facet < corners; facet++) {
        const condition = conditions.get(first + facet);
        if (condition?.kind === "dirichlet") {
          // A half-edge is numbered by the corner that it starts at, a half-face by the one opposite.
          const half = first + (dimension === 2 ? (facet + 1) % 3 : facet);
          const rank = twins[half] === NONE ? RANK.boundary : RANK.innerFacet;
          for (let step = 1; step < corners; step++) {
            const vertex = this.unknownsOf[first + ((facet + step) % corners)];
            fixed.give(vertex, this.valueAt(vertex, condition.value, element), rank);
          }
        } else if (condition?.kind === "flux") {
          simplices.facetAverage(condition.value, element, facet, byCorner);
          this.addLoads(first, byCorner, simplices.facetMeasure(element, facet));
        }
      }
    }
    this.applySpots(findSpots(mesh, model), fixed);
  }

  recover(solution: Float64Array): readonly ValueSet<At>[] {
    const { positions, dimension } = this;
    const { pointOf } = this.simplices;
    const locate = (vertex: number): At => pointOf((axis: number): number => positions[dimension * vertex + axis]);
    return [{ name: "nodes", values: solution, locate }];
  }

  /** Adds the averages over an element or a facet, times its measure, to the element's corners. */
  private addLoads(first: number, byCorner: Float64Array, measure: number): void {
    for (let corner = 0; corner < byCorner.length; corner++) {
      this.addLoad(this.unknownsOf[first + corner], measure * byCorner[corner]);
    }
  }

  private addLoad(vertex: number, load: number): void {
    this.loads[vertex] += load;
    if (load > 0) this.forcing.positive = true;
    if (load < 0) this.forcing.negative = true;
  }

  /** An inflow at a fixed vertex changes nothing, so it lifts no bound. */
  private applySpots(spots: readonly Spot[], fixed: FixedValues): void {
    for (const { kind, vertices, values } of spots) {
      if (kind !== "dirichlet") continue;
      const rank = vertices.length === 1 ? RANK.point : RANK.line;
      for (const [end, vertex] of vertices.entries()) fixed.give(vertex, values[end], rank);
    }
    for (const { kind, vertices, values } of spots) {
      if (kind !== "flux") continue;
      for (const [end, vertex] of vertices.entries()) if (!this.isFixed[vertex]) this.addLoad(vertex, values[end]);
    }
  }

  private valueAt(vertex: number, data: ScalarField, { region }: Cell): number {
    const { positions, dimension } = this;
    const at = dimension * vertex;
    return data(positions[at], positions[at + 1], region, dimension === 3 ? positions[at + 2] : undefined);
  }
}

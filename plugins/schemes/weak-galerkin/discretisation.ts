import {
  type BoundaryCondition,
  cellsOf,
  type Discretisation,
  type Element,
  elementAverage,
  elementCount,
  findBoundary,
  isVolume,
  type Model,
  NONE,
  type StepTerms,
  type ValueSet,
  type VolumeElement,
} from "monomesh/core";
import type { PlanePoint, Simplices, SpacePoint } from "../simplices.ts";
import type { ElementMatrix } from "./element-matrix.ts";
import { FacetTerms } from "./facet-terms.ts";
import { numberEdges, numberFaces } from "./facets.ts";
import { spotInflows } from "./spot-inflows.ts";

/** The lowest-order weak Galerkin system on the edges or faces, with u_0 eliminated (eq:SchurComplement). */
export class FacetSystem<Cell extends Element | VolumeElement, At extends PlanePoint | SpacePoint>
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
  readonly rowSums?: Float64Array;
  readonly reacts?: Uint8Array;
  readonly step?: StepTerms;

  readonly interiorWeights: Float64Array;
  private readonly simplices: Simplices<Cell, At>;
  /** F_0 / M_00 of each element. */
  private readonly interiorLoads: Float64Array;
  private readonly terms?: FacetTerms;

  constructor(simplices: Simplices<Cell, At>, model: Model, matrix: ElementMatrix<Cell>) {
    const { mesh, dimension, pairs } = simplices;
    const { twins, conditions } = findBoundary(mesh, model);
    const { facetsOf, centres } = isVolume(mesh) ? numberFaces(mesh, twins) : numberEdges(mesh, twins);
    const unknowns = centres.length / dimension;
    const elements = elementCount(mesh);
    this.simplices = simplices;
    this.dimension = dimension;
    this.unknownsOf = facetsOf;
    this.positions = centres;
    this.couplings = new Float64Array(pairs * elements);
    this.interiorWeights = new Float64Array(facetsOf.length);
    this.interiorLoads = new Float64Array(elements);
    this.loads = new Float64Array(unknowns);
    this.isFixed = new Uint8Array(unknowns);
    this.fixedValues = new Float64Array(unknowns);
    this.terms = model.transport && new FacetTerms(this, model.transport);
    this.rowSums = this.terms?.rowSums;
    this.reacts = this.terms?.reacts;
    this.step = this.terms?.step;

    const inflows = spotInflows(simplices, model);
    const corners = dimension + 1;
    for (let index = 0, first = 0; index < elements; index++, first += corners) {
      const element = simplices.load(index);
      matrix.writeCouplings(element, this.couplings, pairs * index);
      let isInner = true;
      for (let facet = 0; facet < corners; facet++) {
        this.interiorWeights[first + facet] = matrix.facetWeight(element, facet);
        if (twins[first + facet] === NONE) isInner = false;
      }
      this.terms?.add(element, index);
      const load = simplices.measureOf(element) * elementAverage(model.source, element) + (inflows?.[index] ?? 0);
      if (load !== 0) this.condenseInterior(index, load, matrix.interiorEntry(element));
      if (!isInner || model.inner) this.applyBoundary(element, first, conditions);
    }
  }

  /** u_0 = F_0 / M_00 + w . u_b, written in differences so that a constant stays exact. */
  recover(solution: Float64Array): readonly ValueSet<At>[] {
    const { unknownsOf, interiorWeights, interiorLoads, positions, dimension } = this;
    const { mesh, pointOf } = this.simplices;
    const corners = dimension + 1;
    const interior = new Float64Array(interiorLoads.length);
    for (let element = 0, first = 0; element < interior.length; element++, first += corners) {
      const base = solution[unknownsOf[first]];
      let rise = interiorLoads[element];
      if (this.terms) rise -= this.terms.losses[element] * base;
      for (let at = first + 1; at < first + corners; at++)
        rise += interiorWeights[at] * (solution[unknownsOf[at]] - base);
      interior[element] = base + rise;
    }
    const centreOf = (facet: number): At => pointOf((axis: number): number => positions[dimension * facet + axis]);
    const centroidOf = (element: number): At => {
      const vertices = cellsOf(mesh).subarray(corners * element, corners * (element + 1));
      return pointOf(
        (axis: number): number =>
          vertices.reduce((sum: number, vertex: number): number => sum + mesh.coords[dimension * vertex + axis], 0) /
          corners,
      );
    };
    return [
      { name: dimension === 3 ? "faces" : "edges", values: solution, locate: centreOf },
      { name: "elements", values: interior, locate: centroidOf },
    ];
  }

  /** Hands an element's load F_0 to its facets, as -M_b0 F_0 / M_00 = w F_0. */
  private condenseInterior(element: number, load: number, interiorEntry: number): void {
    const corners = this.dimension + 1;
    this.noteSign(load);
    this.interiorLoads[element] = load / (interiorEntry + (this.terms?.sigmas[element] ?? 0));
    for (let at = corners * element; at < corners * (element + 1); at++) {
      this.loads[this.unknownsOf[at]] += this.interiorWeights[at] * load;
    }
  }

  private applyBoundary(element: Cell, first: number, conditions: ReadonlyMap<number, BoundaryCondition>): void {
    for (let facet = 0; facet <= this.dimension; facet++) {
      const unknown = this.unknownsOf[first + facet];
      const condition = conditions.get(first + facet);
      if (condition === undefined) continue;
      const average = this.simplices.facetAverage(condition.value, element, facet);
      if (condition.kind === "dirichlet") {
        this.isFixed[unknown] = 1;
        this.fixedValues[unknown] = average;
      } else {
        this.noteSign(average);
        this.loads[unknown] += average * this.simplices.facetMeasure(element, facet);
      }
    }
  }

  private noteSign(load: number): void {
    if (load > 0) this.forcing.positive = true;
    if (load < 0) this.forcing.negative = true;
  }
}

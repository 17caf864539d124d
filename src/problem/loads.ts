// The sources and boundary fluxes of a problem, as the quadrature of a solve sees them.

import { edgeAverage, elementAverage } from "../field/averages.ts";
import { ElementProbe } from "../field/element.ts";
import type { ScalarField } from "../field/fields.ts";
import { ConstantTensor } from "../field/region-tensors.ts";
import { triangleOf } from "../mesh/half-edges.ts";
import { type Mesh, vertexCount } from "../mesh/mesh.ts";
import { findBoundary } from "./boundary.ts";
import { compileEquation } from "./equation.ts";
import { GroupIndex } from "./groups.ts";
import type { BoundaryCondition, Model } from "./model.ts";
import type { CheckedProblem } from "./problem.ts";
import { isVaryingFormula, Scope } from "./scope.ts";

/** One source with its triangles, or one flux with its edges. */
export interface Load {
  readonly kind: "source" | "flux";
  readonly field: ScalarField;
  /** 3 t for triangle t, or 3 t + i for its edge i. */
  readonly cells: number[];
}

/** Every load of the problem, or none if all of them are constants or JavaScript functions. */
export function findLoads(problem: CheckedProblem, mesh: Mesh, model: Model): Load[] {
  const scope = new Scope(problem, 2);
  const { source } = compileEquation(scope, { source: problem.data.source });
  const sources = new GroupIndex(mesh.regions.labels, "region").resolve(source, scope);
  const fluxes = [...model.boundary, model.defaultBoundary].flatMap(
    ({ kind, value }: BoundaryCondition): ScalarField[] => (kind === "flux" ? [value] : []),
  );
  if (![...sources, ...fluxes].some(isVaryingFormula)) return [];
  const loads = new Map<ScalarField, Load>();
  const add = (kind: Load["kind"], field: ScalarField | undefined, cell: number): void => {
    if (field === undefined) return;
    if (!loads.has(field)) loads.set(field, { kind, field, cells: [] });
    loads.get(field)?.cells.push(cell);
  };
  const { labelOf } = mesh.regions;
  for (let element = 0; element < labelOf.length; element++) add("source", sources[labelOf[element]], 3 * element);
  if (fluxes.length > 0) {
    for (const [edge, { kind, value }] of findBoundary(mesh, model).conditions)
      if (kind === "flux") add(kind, value, edge);
  }
  return [...loads.values()];
}

/** The values of a load at the quadrature points. */
export class LoadSamples {
  readonly load: Load;
  /** By cell: its area or length, and the integral of the absolute value by quadrature. */
  readonly measures: Float64Array;
  readonly amounts: Float64Array;
  private readonly mesh: Mesh;
  /** The extremes of the samples in the cells round each vertex. */
  private readonly lowAt: Float64Array;
  private readonly highAt: Float64Array;
  private readonly corners: Float64Array;

  constructor(mesh: Mesh, load: Load) {
    this.mesh = mesh;
    this.load = load;
    this.measures = new Float64Array(load.cells.length);
    this.amounts = new Float64Array(load.cells.length);
    this.corners = new Float64Array(load.kind === "source" ? 6 : 4);
    // A constant needs no extremes, and a problem can have very many.
    const vertices = isVaryingFormula(load.field) ? vertexCount(mesh) : 0;
    this.lowAt = new Float64Array(vertices).fill(Infinity);
    this.highAt = new Float64Array(vertices).fill(-Infinity);
    this.sample();
  }

  /** A cell's two or three corners, valid until the next call. */
  cornersOf(index: number): Float64Array {
    const { corners, mesh } = this;
    for (let at = 0; at < corners.length; at++) corners[at] = mesh.coords[2 * this.vertexOf(index, at >> 1) + (at & 1)];
    return corners;
  }

  /** Writes the least and the greatest sample in a cell and those that touch it. */
  rangeRound(index: number, out: Float64Array): void {
    out[0] = Infinity;
    out[1] = -Infinity;
    for (let corner = 0; 2 * corner < this.corners.length; corner++) {
      out[0] = Math.min(out[0], this.lowAt[this.vertexOf(index, corner)]);
      out[1] = Math.max(out[1], this.highAt[this.vertexOf(index, corner)]);
    }
  }

  private vertexOf(index: number, corner: number): number {
    const cell = this.load.cells[index];
    return this.mesh.triangles[3 * triangleOf(cell) + ((cell + 1 + corner) % 3)];
  }

  private sample(): void {
    const { mesh, lowAt, highAt } = this;
    const { kind, field, cells } = this.load;
    const probe = new ElementProbe(Array(mesh.regions.labels.length).fill(new ConstantTensor(1, 0, 1)));
    const range = new Float64Array(2);
    const recorded = (x: number, y: number, region: number): number => {
      const value = field(x, y, region);
      range[0] = Math.min(range[0], value);
      range[1] = Math.max(range[1], value);
      return Math.abs(value);
    };
    for (let index = 0; index < cells.length; index++) {
      const element = probe.load(mesh, triangleOf(cells[index]));
      const edge = cells[index] % 3;
      range[0] = Infinity;
      range[1] = -Infinity;
      const average = kind === "source" ? elementAverage(recorded, element) : edgeAverage(recorded, element, edge);
      this.measures[index] =
        kind === "source" ? element.area : Math.hypot(element.edges[2 * edge], element.edges[2 * edge + 1]);
      this.amounts[index] = this.measures[index] * average;
      for (let corner = 0; 2 * corner < this.corners.length && lowAt.length > 0; corner++) {
        const vertex = this.vertexOf(index, corner);
        lowAt[vertex] = Math.min(lowAt[vertex], range[0]);
        highAt[vertex] = Math.max(highAt[vertex], range[1]);
      }
    }
  }
}

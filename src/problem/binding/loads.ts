// The sources and boundary fluxes of a problem, as the quadrature of a solve sees them.

import { edgeAverage, elementAverage, faceAverage } from "../../field/averages.ts";
import { ElementProbe } from "../../field/element.ts";
import type { ScalarField } from "../../field/fields.ts";
import { ConstantTensor, ConstantVolumeTensor } from "../../field/region-tensors.ts";
import { VolumeProbe } from "../../field/volume-element.ts";
import { triangleOf } from "../../mesh/half-edges.ts";
import { type AnyMesh, cellsOf, dimensionOf, isVolume, vertexCount } from "../../mesh/mesh.ts";
import { findBoundary } from "../boundary.ts";
import { compileEquation } from "../equation.ts";
import type { BoundaryCondition, Model } from "../model.ts";
import type { CheckedProblem } from "../problem.ts";
import { isVaryingFormula, Scope } from "../scope.ts";
import { GroupIndex } from "./groups.ts";

/** One source with its elements, or one flux with its edges or faces. */
export interface Load {
  readonly kind: "source" | "flux";
  readonly field: ScalarField;
  /** With n corners an element: n t for element t, or n t + i for its side opposite corner i. */
  readonly cells: number[];
}

/** Every load of the problem, or none if all of them are constants or JavaScript functions. */
export function findLoads(problem: CheckedProblem, mesh: AnyMesh, model: Model): Load[] {
  const scope = new Scope(problem, dimensionOf(mesh));
  const { source } = compileEquation(scope, { source: problem.data.source });
  const sources = new GroupIndex(mesh.regions.labels, "region").resolve(source, scope);
  const fluxes = [...model.boundary, model.defaultBoundary, ...(model.inner?.facets ?? [])].flatMap(
    (condition?: BoundaryCondition): ScalarField[] => (condition?.kind === "flux" ? [condition.value] : []),
  );
  if (![...sources, ...fluxes].some(isVaryingFormula)) return [];
  const loads = new Map<ScalarField, Load>();
  const add = (kind: Load["kind"], field: ScalarField | undefined, cell: number): void => {
    if (field === undefined) return;
    if (!loads.has(field)) loads.set(field, { kind, field, cells: [] });
    loads.get(field)?.cells.push(cell);
  };
  const { labelOf } = mesh.regions;
  for (let element = 0; element < labelOf.length; element++)
    add("source", sources[labelOf[element]], (dimensionOf(mesh) + 1) * element);
  if (fluxes.length > 0) {
    for (const [edge, { kind, value }] of findBoundary(mesh, model).conditions)
      if (kind === "flux") add(kind, value, edge);
  }
  return [...loads.values()];
}

/** The values of a load at the quadrature points. */
export class LoadSamples {
  readonly load: Load;
  /** By cell: its volume, area or length, and the integral of the absolute value by quadrature. */
  readonly measures: Float64Array;
  readonly amounts: Float64Array;
  private readonly mesh: AnyMesh;
  private readonly dimension: number;
  private readonly cells: Int32Array;
  private readonly cornerCount: number;
  /** The extremes of the samples in the cells round each vertex. */
  private readonly lowAt: Float64Array;
  private readonly highAt: Float64Array;
  private readonly corners: Float64Array;

  constructor(mesh: AnyMesh, load: Load) {
    this.mesh = mesh;
    this.load = load;
    this.measures = new Float64Array(load.cells.length);
    this.amounts = new Float64Array(load.cells.length);
    this.dimension = dimensionOf(mesh);
    this.cells = cellsOf(mesh);
    this.cornerCount = load.kind === "source" ? this.dimension + 1 : this.dimension;
    this.corners = new Float64Array(this.dimension * this.cornerCount);
    // A constant needs no extremes, and a problem can have very many.
    const vertices = isVaryingFormula(load.field) ? vertexCount(mesh) : 0;
    this.lowAt = new Float64Array(vertices).fill(Infinity);
    this.highAt = new Float64Array(vertices).fill(-Infinity);
    this.sample();
  }

  /** A cell's corners, valid until the next call. */
  cornersOf(index: number): Float64Array {
    const { corners, mesh, dimension } = this;
    for (let at = 0; at < corners.length; at++)
      corners[at] = mesh.coords[dimension * this.vertexOf(index, Math.floor(at / dimension)) + (at % dimension)];
    return corners;
  }

  /** Writes the least and the greatest sample in a cell and those that touch it. */
  rangeRound(index: number, out: Float64Array): void {
    out[0] = Infinity;
    out[1] = -Infinity;
    for (let corner = 0; corner < this.cornerCount; corner++) {
      out[0] = Math.min(out[0], this.lowAt[this.vertexOf(index, corner)]);
      out[1] = Math.max(out[1], this.highAt[this.vertexOf(index, corner)]);
    }
  }

  private vertexOf(index: number, corner: number): number {
    const cell = this.load.cells[index];
    const size = this.dimension + 1;
    return this.cells[cell - (cell % size) + ((cell + 1 + corner) % size)];
  }

  private sample(): void {
    const { mesh, lowAt, highAt } = this;
    const { kind, field, cells } = this.load;

    const range = new Float64Array(2);
    const recorded = (x: number, y: number, region: number, z?: number): number => {
      const value = field(x, y, region, z);
      range[0] = Math.min(range[0], value);
      range[1] = Math.max(range[1], value);
      return Math.abs(value);
    };
    const integrate = cellRule(mesh, kind, recorded);
    const result = new Float64Array(2);
    for (let index = 0; index < cells.length; index++) {
      range[0] = Infinity;
      range[1] = -Infinity;
      integrate(cells[index], result);
      this.measures[index] = result[0];
      this.amounts[index] = result[0] * result[1];
      for (let corner = 0; corner < this.cornerCount && lowAt.length > 0; corner++) {
        const vertex = this.vertexOf(index, corner);
        lowAt[vertex] = Math.min(lowAt[vertex], range[0]);
        highAt[vertex] = Math.max(highAt[vertex], range[1]);
      }
    }
  }
}

/** Writes the measure of one of a load's cells, and the field's average over it. */
type CellRule = (cell: number, out: Float64Array) => void;

function cellRule(mesh: AnyMesh, kind: Load["kind"], field: ScalarField): CellRule {
  const regions = mesh.regions.labels.length;
  if (isVolume(mesh)) {
    const probe = new VolumeProbe(Array(regions).fill(new ConstantVolumeTensor([1, 1, 1, 0, 0, 0])));
    return (cell: number, out: Float64Array): void => {
      const element = probe.load(mesh, cell >> 2);
      const face = cell & 3;
      const { normals } = element;
      out[0] =
        kind === "source"
          ? element.volume
          : Math.hypot(normals[3 * face], normals[3 * face + 1], normals[3 * face + 2]);
      out[1] = kind === "source" ? elementAverage(field, element) : faceAverage(field, element, face);
    };
  }
  const probe = new ElementProbe(Array(regions).fill(new ConstantTensor(1, 0, 1)));
  return (cell: number, out: Float64Array): void => {
    const element = probe.load(mesh, triangleOf(cell));
    const edge = cell % 3;
    out[0] = kind === "source" ? element.area : Math.hypot(element.edges[2 * edge], element.edges[2 * edge + 1]);
    out[1] = kind === "source" ? elementAverage(field, element) : edgeAverage(field, element, edge);
  };
}

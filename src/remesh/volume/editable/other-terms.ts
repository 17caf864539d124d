// With sigma = c + s / (theta dt), flow, reaction and a time step add |T| (sigma / 20 + b . g_j / 4) to a cell's entry ij.
// An edge then has two entries. The search sees the worse one, which is chosen anew before each round.

import { resized } from "../../../base/lists.ts";
import type { EdgeCondition } from "../../../contract/condition.ts";
import { massFactor } from "../../../contract/terms.ts";
import type { TensorField } from "../../../field/fields.ts";
import { VolumeProbe } from "../../../field/volume-element.ts";
import { TETRAHEDRON_EDGES } from "../../../mesh/mesh.ts";
import type { Transport } from "../../../problem/model.ts";
import type { EdgeTable } from "./edges.ts";
import { STRENGTH, type Stiffness, squaredLength, TENSOR_SIZE } from "./stiffness.ts";

/** b, and then sigma. */
const RATES_SIZE = 4;
/** The shares of a regular cell's coupling that storage and flow may use up. The search cannot make all cells regular. */
const MASS_SHARE = 0.11;
const FLOW_SHARE = 0.7;

/** What the terms read of an `EditableVolume`, which holds them. */
interface Cells {
  readonly coords: Float64Array;
  readonly isExempt: Uint8Array;
  readonly firstCorner: Int32Array;
  readonly corners: Int32Array;
  readonly edgesOf: Int32Array;
  readonly couplings: Float64Array;
  readonly tensors: Float64Array;
  readonly region: Int32Array;
  readonly isAlive: Uint8Array;
  readonly cellSlots: number;
  readonly edges: EdgeTable;
}

export class OtherTerms {
  private readonly transport: Transport;
  private readonly condition: EdgeCondition;
  private readonly probe: VolumeProbe;
  /** By cell, at its centroid. */
  private rates: Float64Array = new Float64Array(0);
  /** By cell, its couplings in the other row of each edge. Valid only for a settled cell. */
  private reverse: Float64Array = new Float64Array(0);
  private readonly sampled: Float64Array = new Float64Array(RATES_SIZE);
  private readonly margins: Float64Array = new Float64Array(12);

  constructor(transport: Transport, condition: EdgeCondition, field: TensorField) {
    this.transport = transport;
    this.condition = condition;
    this.probe = new VolumeProbe(field);
  }

  reserveCells(count: number): void {
    this.rates = resized(this.rates, RATES_SIZE * count);
    this.reverse = resized(this.reverse, 6 * count);
  }

  /** The largest size at a vertex. A regular mesh of strength w passes if |b| h / 2 + sigma h^2 / 10 <= w. */
  largestSize(mesh: Cells, vertex: number): number {
    const { coords, tensors } = mesh;
    const cell = mesh.firstCorner[vertex] >> 2;
    const rates = this.sample(coords[3 * vertex], coords[3 * vertex + 1], coords[3 * vertex + 2], mesh.region[cell]);
    const strength = tensors[TENSOR_SIZE * cell + STRENGTH];
    const linear =
      Math.sqrt(squaredLength(rates[0], rates[1], rates[2], tensors, TENSOR_SIZE * cell)) / (2 * FLOW_SHARE * strength);
    return 2 / (linear + Math.sqrt(linear * linear + (4 * rates[3]) / (10 * MASS_SHARE * strength)));
  }

  estimate({ coords, corners, region }: Cells, cell: number): void {
    const centroid = this.sampled.fill(0);
    for (let corner = 4 * cell; corner < 4 * cell + 4; corner++) {
      for (let axis = 0; axis < 3; axis++) centroid[axis] += coords[3 * corners[corner] + axis] / 4;
    }
    this.rates.set(this.sample(centroid[0], centroid[1], centroid[2], region[cell]), RATES_SIZE * cell);
  }

  /** The column of a new edge's worse entry: its end that lies downstream, unless only that one has a row. */
  columnFor({ coords, isExempt }: Cells, cell: number, from: number, to: number): number {
    if (isExempt[from] !== isExempt[to]) return isExempt[from] ? from : to;
    let along = 0;
    for (let axis = 0; axis < 3; axis++)
      along += this.rates[RATES_SIZE * cell + axis] * (coords[3 * to + axis] - coords[3 * from + axis]);
    return along > 0 ? to : from;
  }

  /** What the terms add to one of a cell's couplings. */
  coupling(mesh: Cells, cell: number, side: number, { volume, gradients }: Stiffness): number {
    return (
      volume *
      (this.rates[RATES_SIZE * cell + 3] / 20 + this.flowAlong(cell, gradients, columnOf(mesh, cell, side)) / 4)
    );
  }

  /** Adds its slope by the corner p, which is itself times g_p, less |T| (b . g_p) g_j / 4. */
  addSlope(mesh: Cells, cell: number, side: number, stiffness: Stiffness, own: number, slopes: Float64Array): void {
    const { volume, gradients } = stiffness;
    const column = columnOf(mesh, cell, side);
    const coupling = this.coupling(mesh, cell, side, stiffness);
    const turning = (volume * this.flowAlong(cell, gradients, own)) / 4;
    const at = 3 * mesh.edgesOf[6 * cell + side];
    for (let axis = 0; axis < 3; axis++)
      slopes[at + axis] += coupling * gradients[3 * own + axis] - turning * gradients[3 * column + axis];
  }

  /** Writes the couplings that the analysis will see. */
  settle(mesh: Cells, cell: number): void {
    const { condition, margins } = this;
    const { corners } = mesh;
    const first = 4 * cell;
    const element = this.probe.loadCorners(
      mesh.coords,
      corners[first],
      corners[first + 1],
      corners[first + 2],
      corners[first + 3],
      mesh.region[cell],
    );
    const weight =
      condition.directedMargins?.(element, margins) ?? condition.volumeEdgeMargins?.(element, margins) ?? Number.NaN;
    if (condition.directedMargins === undefined) margins.copyWithin(6, 0, 6);
    for (let side = 0; side < 6; side++) {
      const way = columnOf(mesh, cell, side) === TETRAHEDRON_EDGES[2 * side + 1] ? 0 : 6;
      mesh.couplings[6 * cell + side] = -weight * margins[way + side];
      this.reverse[6 * cell + side] = -weight * margins[6 - way + side];
    }
  }

  /** Turns each edge whose other entry is the worse one. All cells must be settled. */
  chooseRows({ edges, edgesOf, couplings, isAlive, isExempt, cellSlots }: Cells): void {
    const { reverse } = this;
    const gains = new Float64Array(edges.slots);
    for (let at = 0; at < 6 * cellSlots; at++)
      if (isAlive[Math.floor(at / 6)]) gains[edgesOf[at]] += reverse[at] - couplings[at];
    for (let edge = 0; edge < edges.slots; edge++) {
      const column = edges.column[edge];
      const row = edges.ends[2 * edge] + edges.ends[2 * edge + 1] - column;
      if (edges.uses[edge] > 0 && isExempt[row] !== isExempt[column]) gains[edge] = isExempt[row];
      if (gains[edge] > 0) edges.column[edge] = row;
    }
    for (let at = 0; at < 6 * cellSlots; at++) {
      if (!(gains[edgesOf[at]] > 0)) continue;
      const coupling = couplings[at];
      couplings[at] = reverse[at];
      reverse[at] = coupling;
    }
  }

  private flowAlong(cell: number, gradients: Float64Array, corner: number): number {
    const { rates } = this;
    const at = RATES_SIZE * cell;
    return (
      rates[at] * gradients[3 * corner] +
      rates[at + 1] * gradients[3 * corner + 1] +
      rates[at + 2] * gradients[3 * corner + 2]
    );
  }

  private sample(x: number, y: number, z: number, region: number): Float64Array {
    const { velocity, reaction, storage, isLumped } = this.transport;
    const rates = this.sampled.fill(0);
    velocity?.(rates, x, y, region, z);
    if (!isLumped)
      rates[3] = (reaction?.(x, y, region, z) ?? 0) + massFactor(this.transport) * storage(x, y, region, z);
    return rates;
  }
}

/** The corner of the cell that is the column of one of its edges. */
function columnOf({ corners, edges, edgesOf }: Cells, cell: number, side: number): number {
  const from = TETRAHEDRON_EDGES[2 * side];
  return corners[4 * cell + from] === edges.column[edgesOf[6 * cell + side]] ? from : TETRAHEDRON_EDGES[2 * side + 1];
}

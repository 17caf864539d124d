// Each command samples the tensor at other points. So that all refuse the same tensors, a search for a place where it
// is not positive definite comes first.

import FlatQueue from "flatqueue";
import { evaluationOrder, type FormulaGraph } from "../math/formula/graph.ts";
import { IntervalTape } from "../math/formula/interval-tape.ts";
import { Op } from "../math/formula/operations.ts";
import { Tape } from "../math/formula/tape.ts";
import type { Term } from "../math/formula/term.ts";
import { bisect } from "../math/geometry/bisect.ts";
import { loadCorners } from "../mesh/measure.ts";
import { type AnyMesh, dimensionOf, elementCount } from "../mesh/mesh.ts";

import type { RegionTensor, TensorField } from "./fields.ts";
import { VaryingTensor } from "./region-tensors.ts";
import type { TensorTerms } from "./variation/piece-bounds.ts";

/** A tensor that vanishes on a line is valid, and can never be proved so. The search gives up after this many splits. */
const MOST_SPLITS = 2000;
/** Nor does it split a piece below this share of the domain's width, as such a tensor may underflow near its line. */
const SMALLEST_PIECE = 1e-6;
/** A function cannot be searched. It is tried this share of the way from each corner to the centroid, as in meshing. */
const INWARD = 1e-3;
/** By dimension, a point of a piece that lies on no line or plane of symmetry, where a valid tensor may vanish. */
const GENERIC_POINT = {
  2: [Math.SQRT2 - 1, 1 / Math.PI, 2 - Math.SQRT2 - 1 / Math.PI],
  3: [1 - Math.SQRT1_2, 1 / Math.PI, Math.E / 12, Math.SQRT1_2 - 1 / Math.PI - Math.E / 12],
};

/** Throws the tensor's own error if it finds such a place. */
export function screenTensors(mesh: AnyMesh, field: TensorField): void {
  if (!field.some((tensor: RegionTensor): boolean => tensor instanceof VaryingTensor)) return;
  const dimension = dimensionOf(mesh);
  const box = boxRound(mesh.coords, dimension);
  const searches = new Map<RegionTensor, Search>();
  for (const tensor of new Set(field)) {
    if (!(tensor instanceof VaryingTensor)) continue;
    const search = tensor.terms ? new FormulaSearch(tensor, tensor.terms, box) : new CornerSearch(tensor, dimension);
    if (!search.isProved) searches.set(tensor, search);
  }
  const corners = new Float64Array(dimension * (dimension + 1));
  for (let element = 0; searches.size > 0 && element < elementCount(mesh); element++) {
    searches.get(field[mesh.regions.labelOf[element]])?.add(loadCorners(mesh, element, corners));
  }
  for (const search of searches.values()) search.finish?.();
}

/** The corners of the bounding box, from the lowest to the highest. */
function boxRound(coords: Float64Array, dimension: number): Float64Array {
  const box = new Float64Array(dimension << dimension);
  for (let axis = 0; axis < dimension; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let at = axis; at < coords.length; at += dimension) {
      low = Math.min(low, coords[at]);
      high = Math.max(high, coords[at]);
    }
    for (let corner = 0; corner < 1 << dimension; corner++)
      box[dimension * corner + axis] = (corner >> axis) & 1 ? high : low;
  }
  return box;
}

interface Search {
  /** Whether the tensor is valid on the whole box round the mesh. */
  readonly isProved: boolean;
  add(corners: Float64Array): void;
  finish?(): void;
}

class CornerSearch implements Search {
  readonly isProved = false;
  private readonly tensor: VaryingTensor;
  private readonly dimension: number;
  private readonly points = new Float64Array(12);
  private readonly values = new Float64Array(24);

  constructor(tensor: VaryingTensor, dimension: number) {
    this.tensor = tensor;
    this.dimension = dimension;
  }

  add(corners: Float64Array): void {
    const { dimension, points } = this;
    for (let axis = 0; axis < dimension; axis++) {
      let sum = 0;
      for (let at = axis; at < corners.length; at += dimension) sum += corners[at];
      for (let at = axis; at < corners.length; at += dimension)
        points[at] = corners[at] + INWARD * (sum / (dimension + 1) - corners[at]);
    }
    this.tensor.sample(points, dimension + 1, this.values);
  }
}

/** Branch and bound on the least eigenvalue, with the piece of the lowest bound first. */
class FormulaSearch implements Search {
  readonly isProved: boolean;
  private readonly tensor: VaryingTensor;
  private readonly bounds: IntervalTape;
  private readonly exact: Tape;
  private readonly smallest: number;
  private readonly queue = new FlatQueue<Float64Array>();
  private readonly point = new Float64Array(3);
  private readonly dimension: 2 | 3;
  /** The least eigenvalue and the parts; the slacks follow them. */
  private readonly outputs: number;
  private readonly values: Float64Array;

  constructor(tensor: VaryingTensor, { graph, least, parts }: TensorTerms, box: Float64Array) {
    this.tensor = tensor;
    const slacks = evaluationOrder(parts).flatMap((term: Term): Term[] => slackOf(graph, term));
    this.bounds = new IntervalTape([least, ...parts, ...slacks]);
    this.dimension = graph.dimension;
    this.outputs = 1 + parts.length;
    this.values = new Float64Array(2 * (this.outputs + slacks.length));
    this.exact = new Tape([least, ...parts]);
    this.smallest =
      SMALLEST_PIECE *
      Math.max(...box.slice(-graph.dimension).map((high: number, axis: number): number => high - box[axis]));
    this.isProved = this.lowerBound(box) > 0;
  }

  add(corners: Float64Array): void {
    const bound = this.lowerBound(corners);
    if (bound > 0) return;
    const { point, values, dimension } = this;
    point.fill(0);
    for (let at = 0; at < corners.length; at++)
      point[at % dimension] += GENERIC_POINT[dimension][Math.floor(at / dimension)] * corners[at];
    this.exact.evaluate(point, 1, values);
    let sum = 0;
    for (let part = 1; part < this.outputs; part++) sum += values[part];
    if (!(values[0] > 0 && Number.isFinite(sum))) this.tensor.sample(point, 1, values);
    this.queue.push(corners.slice(), bound);
  }

  finish(): void {
    for (let split = 0; split < MOST_SPLITS; split++) {
      const piece = this.queue.pop();
      if (piece === undefined) return;
      for (const half of bisect(piece, this.dimension, this.smallest)) this.add(half);
    }
  }

  /** Of the least eigenvalue; at most 0 where an entry may not be finite. */
  private lowerBound(corners: Float64Array): number {
    const { values } = this;
    this.bounds.enclose(corners, corners.length / this.dimension, values);
    let spread = 0;
    for (let at = 2; at < 2 * this.outputs; at += 2) spread += values[at + 1] - values[at];
    let bound = Number.isFinite(spread) ? values[0] : Math.min(0, values[0]);
    for (let at = 2 * this.outputs; at < values.length; at += 2)
      if (values[at] < 0) bound = Math.min(bound, values[at]);
    return bound;
  }
}

/** What must not be negative for a term to be defined. Its enclosure says nothing of that. */
function slackOf(graph: FormulaGraph, { op, operands: [first, second] }: Term): Term[] {
  if (op === Op.asin || op === Op.acos)
    return [graph.apply(Op.subtract, graph.constant(1), graph.apply(Op.abs, first))];
  const isRoot = op === Op.sqrt || (op === Op.power && !Number.isInteger(second.value));
  return isRoot || op === Op.log || op === Op.log10 ? [first] : [];
}

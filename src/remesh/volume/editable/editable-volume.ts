import { IntList, NumberList, resized } from "../../../base/lists.ts";
import { squaredSpan } from "../../../mesh/edge-lengths.ts";
import { NONE } from "../../../mesh/half-edges.ts";
import { TETRAHEDRON_EDGES } from "../../../mesh/mesh.ts";
import type { CellTensors } from "./cell-tensors.ts";
import { EdgeTable } from "./edges.ts";
import type { OtherTerms } from "./other-terms.ts";
import { STRENGTH, Stiffness, TENSOR_SIZE } from "./stiffness.ts";

/** In `featureOf`: a vertex inside a region, and one that may not move at all. */
export const FREE = -1;
export const FIXED = -2;

/** A sliver with this distortion has dihedral angles of 6 degrees. */
export const FAIR_LIMIT = 200;

/** The kinds of entry in the undo log. */
const CELL_ADDED = 0;
const CELL_REMOVED = 1;
const CELL_MEASURED = 2;
const VERTEX_ADDED = 3;
const VERTEX_MOVED = 4;
const EDGE_ADDED = 5;
const RIDGE_SET = 6;

/** A new cell this much stronger than an edge's scale assumes is of another material, which then sets the scale. */
const OTHER_MATERIAL = 2;

/**
 * A mesh of tetrahedra that keeps its matrix and its energy up to date under edits, and can undo them. Corner i of
 * cell c is number 4 c + i. It needs no neighbours: the corners at each vertex are chained, and every edit starts there.
 */
export class EditableVolume {
  coords: Float64Array = new Float64Array(0);
  /** By vertex: the patch or ridge that holds it, or `FREE` or `FIXED`. */
  featureOf: Int32Array = new Int32Array(0);
  /** A vertex of the input that is near it and on the same feature. Searches in the input start there. */
  anchor: Int32Array = new Int32Array(0);
  /** 1 where Dirichlet data makes the vertex's row irrelevant. */
  isExempt: Uint8Array = new Uint8Array(0);
  /** 1 where the mesh is being fitted to the sizes. */
  isAdapted: Uint8Array = new Uint8Array(0);
  /** The edge length that the input's density asks for, in the metric of determinant 1. */
  size: Float64Array = new Float64Array(0);
  /** K_ii at determinant 1, as of the last `reassemble`. */
  diagonal: Float64Array = new Float64Array(0);
  firstCorner: Int32Array = new Int32Array(0);
  vertexSlots = 0;

  /** By corner: its vertex, the next corner at that vertex, and the patch of the face opposite or `NONE`. */
  corners: Int32Array = new Int32Array(0);
  nextCorner: Int32Array = new Int32Array(0);
  patchOf: Int32Array = new Int32Array(0);
  /** Six for each cell. */
  edgesOf: Int32Array = new Int32Array(0);
  couplings: Float64Array = new Float64Array(0);
  tensors: Float64Array = new Float64Array(0);
  distortion: Float64Array = new Float64Array(0);
  region: Int32Array = new Int32Array(0);
  isAlive: Uint8Array = new Uint8Array(0);
  cellSlots = 0;
  elements = 0;

  readonly edges: EdgeTable = new EdgeTable();
  readonly terms: OtherTerms | undefined;
  /** The factor on the energy of each cell's shape. */
  shapeWeight = 1;
  /** No edit makes a cell more distorted than this, or than the worst that it replaces. */
  largestDistortion: number = FAIR_LIMIT;
  /** Nor an edge whose squared length in space is over this. */
  squaredMaxEdge: number = Number.POSITIVE_INFINITY;
  /** The weight of an edge that an edit makes. */
  newWeight = 1;
  /** The change of energy since the last `commit` or `undo`. */
  energyChange = 0;

  /** 1 for a cell whose tensor is only an estimate, or is that of where it lay before. */
  private isUnsettled: Uint8Array = new Uint8Array(0);
  private previousCorner: Int32Array = new Int32Array(0);
  private readonly field: CellTensors;
  private readonly stiffness: Stiffness = new Stiffness();
  private readonly freeCells: IntList = new IntList();
  /** An item and a kind for each change, with the old values in `savedValues`. */
  private readonly log: IntList = new IntList();
  private readonly savedValues: NumberList<Float64Array> = new NumberList(Float64Array);

  constructor(field: CellTensors, terms?: OtherTerms) {
    this.terms = terms;
    this.field = field;
  }

  /** Whether an edge from a vertex to any of the `count` in `others` from `first` on is over the limit on length. */
  overstretches(vertex: number, others: Int32Array, first: number, count: number): boolean {
    if (this.squaredMaxEdge === Number.POSITIVE_INFINITY) return false;
    for (let at = first; at < first + count; at++) {
      if (squaredSpan(this.coords, 3, vertex, others[at]) > this.squaredMaxEdge) return true;
    }
    return false;
  }

  shapeEnergy(distortion: number): number {
    const residual = Math.sqrt(distortion) - 1;
    return this.shapeWeight * residual * residual;
  }

  /** The caller fills in what is known of the vertex. */
  addVertex(): number {
    const vertex = this.vertexSlots++;
    if (vertex === this.size.length) this.reserveVertices(2 * vertex + 16);
    this.firstCorner[vertex] = NONE;
    this.isAdapted[vertex] = 1;
    this.record(VERTEX_ADDED, vertex);
    return vertex;
  }

  /** Adds a cell with these four vertices, and these patches on the faces opposite them. */
  addCell(vertices: Int32Array, patches: Int32Array, region: number): void {
    const cell = this.freeCells.length > 0 ? this.freeCells.pop() : this.cellSlots++;
    if (cell === this.region.length) this.reserveCells(2 * cell + 16);
    for (let corner = 0; corner < 4; corner++) {
      this.corners[4 * cell + corner] = vertices[corner];
      this.patchOf[4 * cell + corner] = patches[corner];
    }
    this.region[cell] = region;
    this.isUnsettled[cell] = 1;
    this.field.estimate(this.coords, vertices, region, this.tensors, TENSOR_SIZE * cell);
    const strength = this.tensors[TENSOR_SIZE * cell + STRENGTH];
    const stiffness = this.measure(cell);
    const { terms, edges } = this;
    terms?.estimate(this, cell);
    for (let side = 0; side < 6; side++) {
      const from = vertices[TETRAHEDRON_EDGES[2 * side]];
      const to = vertices[TETRAHEDRON_EDGES[2 * side + 1]];
      const isNew = terms && edges.find(from, to) === NONE;
      const edge = this.edgeFor(from, to, strength);
      if (isNew) edges.column[edge] = terms.columnFor(this, cell, from, to);
      this.edgesOf[6 * cell + side] = edge;
      this.couplings[6 * cell + side] = this.couplingOf(cell, side, stiffness);
    }
    this.distortion[cell] = stiffness.distortion;
    this.attach(cell);
    this.record(CELL_ADDED, cell);
  }

  /** Its slot keeps its contents until `commit`. */
  removeCell(cell: number): void {
    this.detach(cell);
    this.record(CELL_REMOVED, cell);
  }

  /** The caller then gives each cell round the vertex its new figures, with `updateCell`. */
  placeVertex(vertex: number, point: Float64Array, anchor: number): void {
    for (let axis = 0; axis < 3; axis++) {
      this.savedValues.push(this.coords[3 * vertex + axis]);
      this.coords[3 * vertex + axis] = point[axis];
    }
    this.savedValues.push(this.anchor[vertex]);
    this.anchor[vertex] = anchor;
    this.record(VERTEX_MOVED, vertex);
  }

  /** Takes a cell's six couplings and then its distortion from `values`. */
  updateCell(cell: number, values: Float64Array, at: number): void {
    for (let side = 0; side < 6; side++) this.savedValues.push(this.couplings[6 * cell + side]);
    this.savedValues.push(this.distortion[cell]);
    this.overwriteCell(cell, values, at);
    this.isUnsettled[cell] = 1;
    this.record(CELL_MEASURED, cell);
  }

  setRidge(edge: number, ridge: number): void {
    this.savedValues.push(this.edges.ridge[edge]);
    this.edges.ridge[edge] = ridge;
    this.record(RIDGE_SET, edge);
  }

  /** Keeps all edits. */
  commit(): void {
    const { log } = this;
    for (let at = 0; at < log.length; at += 2)
      if (log.items[at + 1] === CELL_REMOVED) this.freeCells.push(log.items[at]);
    log.clear();
    this.savedValues.clear();
    this.energyChange = 0;
  }

  /** Takes back all edits since the last `commit`. */
  undo(): void {
    const { log } = this;
    while (log.length > 0) {
      const kind = log.pop();
      this.revert(kind, log.pop());
    }
    this.energyChange = 0;
  }

  /** The element matrix of a cell as it now lies, valid until the next call. */
  measure(cell: number): Stiffness {
    const { corners } = this;
    const at = 4 * cell;
    this.stiffness.load(
      this.coords,
      corners[at],
      corners[at + 1],
      corners[at + 2],
      corners[at + 3],
      this.tensors,
      TENSOR_SIZE * cell,
    );
    return this.stiffness;
  }

  /** A cell's share of the entry of one of its edges, if it has this element matrix. */
  couplingOf(cell: number, side: number, stiffness: Stiffness): number {
    const diffusion = this.tensors[TENSOR_SIZE * cell + STRENGTH] * stiffness.couplings[side];
    return this.terms ? diffusion + this.terms.coupling(this, cell, side, stiffness) : diffusion;
  }

  /** Gives a cell the true mean of its tensor, where edits use an estimate. Only after `commit`, and before `reassemble`. */
  settleCell(cell: number): void {
    if (!this.isUnsettled[cell]) return;
    this.isUnsettled[cell] = 0;
    const at = TENSOR_SIZE * cell;
    if (this.field.average(this.coords, this.corners, 4 * cell, this.region[cell], this.tensors, at)) {
      const stiffness = this.measure(cell);
      for (let side = 0; side < 6; side++) this.couplings[6 * cell + side] = this.couplingOf(cell, side, stiffness);
      this.distortion[cell] = stiffness.distortion;
    }
    this.terms?.settle(this, cell);
  }

  /** Sums the entries afresh, which clears their rounding, and renews the diagonal and the scales. */
  reassemble(): void {
    const { edges, diagonal, couplings, edgesOf } = this;
    const strengths = new Float64Array(edges.slots);
    this.terms?.chooseRows(this);
    edges.entry.fill(0);
    diagonal.fill(0);
    for (let cell = 0; cell < this.cellSlots; cell++) {
      if (!this.isAlive[cell]) continue;
      const strength = this.tensors[TENSOR_SIZE * cell + STRENGTH];
      const diffusion = this.terms && this.measure(cell).couplings;
      for (let side = 0, at = 6 * cell; side < 6; side++, at++) {
        const edge = edgesOf[at];
        const share = diffusion ? diffusion[side] : couplings[at] / strength;
        edges.entry[edge] += couplings[at];
        strengths[edge] = Math.max(strengths[edge], strength);
        diagonal[edges.ends[2 * edge]] -= share;
        diagonal[edges.ends[2 * edge + 1]] -= share;
      }
    }
    for (let edge = 0; edge < edges.slots; edge++) {
      if (edges.uses[edge] > 0)
        edges.scale[edge] = this.scaleOf(edges.ends[2 * edge], edges.ends[2 * edge + 1], strengths[edge]);
    }
  }

  /** By the edge's own material, so that a weak one beside a strong one can have the same reserve. */
  private scaleOf(from: number, to: number, strength: number): number {
    return 1 / (strength * Math.sqrt(this.diagonal[from] * this.diagonal[to]));
  }

  private edgeFor(from: number, to: number, strength: number): number {
    const { edges } = this;
    let edge = edges.find(from, to);
    if (edge === NONE) {
      edge = edges.create(from, to, this.isExempt[from] & this.isExempt[to] ? 0 : this.newWeight);
      this.record(EDGE_ADDED, edge);
    }
    if (edges.uses[edge] === 0) edges.scale[edge] = this.scaleOf(from, to, strength);
    else if (this.featureOf[from] !== FREE && this.featureOf[to] !== FREE) {
      const scale = this.scaleOf(from, to, strength);
      if (OTHER_MATERIAL * scale < edges.scale[edge]) {
        this.energyChange -= edges.energyAt(edge, edges.entry[edge]);
        edges.scale[edge] = scale;
        this.energyChange += edges.energyAt(edge, edges.entry[edge]);
      }
    }
    return edge;
  }

  private attach(cell: number): void {
    const { corners, firstCorner, nextCorner, previousCorner } = this;
    for (let corner = 4 * cell; corner < 4 * cell + 4; corner++) {
      const next = firstCorner[corners[corner]];
      nextCorner[corner] = next;
      previousCorner[corner] = NONE;
      if (next !== NONE) previousCorner[next] = corner;
      firstCorner[corners[corner]] = corner;
    }
    this.count(cell, 1);
  }

  private detach(cell: number): void {
    const { corners, firstCorner, nextCorner, previousCorner } = this;
    for (let corner = 4 * cell; corner < 4 * cell + 4; corner++) {
      const next = nextCorner[corner];
      const previous = previousCorner[corner];
      if (next !== NONE) previousCorner[next] = previous;
      if (previous === NONE) firstCorner[corners[corner]] = next;
      else nextCorner[previous] = next;
    }
    this.count(cell, -1);
  }

  /** Adds a cell to the entries and the energy, or with a sign of -1 takes it out. */
  private count(cell: number, sign: number): void {
    let change = sign * this.shapeEnergy(this.distortion[cell]);
    for (let at = 6 * cell; at < 6 * cell + 6; at++)
      change += this.edges.change(this.edgesOf[at], sign * this.couplings[at], sign);
    this.energyChange += change;
    this.elements += sign;
    this.isAlive[cell] = (1 + sign) >> 1;
  }

  private overwriteCell(cell: number, values: Float64Array, at: number): void {
    for (let side = 0; side < 6; side++) {
      this.edges.entry[this.edgesOf[6 * cell + side]] += values[at + side] - this.couplings[6 * cell + side];
      this.couplings[6 * cell + side] = values[at + side];
    }
    this.distortion[cell] = values[at + 6];
  }

  private record(kind: number, item: number): void {
    this.log.push(item);
    this.log.push(kind);
  }

  private revert(kind: number, item: number): void {
    const { savedValues } = this;
    if (kind === CELL_MEASURED) {
      savedValues.length -= 7;
      this.overwriteCell(item, savedValues.items, savedValues.length);
    } else if (kind === CELL_ADDED) {
      this.detach(item);
      this.freeCells.push(item);
    } else if (kind === CELL_REMOVED) this.attach(item);
    else if (kind === EDGE_ADDED) this.edges.drop(item);
    else if (kind === RIDGE_SET) this.edges.ridge[item] = savedValues.pop();
    else if (kind === VERTEX_ADDED) this.vertexSlots--;
    else {
      this.anchor[item] = savedValues.pop();
      for (let axis = 2; axis >= 0; axis--) this.coords[3 * item + axis] = savedValues.pop();
    }
  }

  private reserveVertices(count: number): void {
    this.coords = resized(this.coords, 3 * count);
    this.featureOf = resized(this.featureOf, count);
    this.anchor = resized(this.anchor, count);
    this.isExempt = resized(this.isExempt, count);
    this.isAdapted = resized(this.isAdapted, count);
    this.size = resized(this.size, count);
    this.diagonal = resized(this.diagonal, count);
    this.firstCorner = resized(this.firstCorner, count);
    this.edges.reserveVertices(count);
  }

  private reserveCells(count: number): void {
    this.corners = resized(this.corners, 4 * count);
    this.nextCorner = resized(this.nextCorner, 4 * count);
    this.previousCorner = resized(this.previousCorner, 4 * count);
    this.patchOf = resized(this.patchOf, 4 * count);
    this.edgesOf = resized(this.edgesOf, 6 * count);
    this.couplings = resized(this.couplings, 6 * count);
    this.tensors = resized(this.tensors, TENSOR_SIZE * count);
    this.distortion = resized(this.distortion, count);
    this.region = resized(this.region, count);
    this.isUnsettled = resized(this.isUnsettled, count);
    this.terms?.reserveCells(count);
    this.isAlive = resized(this.isAlive, count);
  }
}

// A Gauss-Newton step for one vertex p, with each cell's tensor held. With g the gradients of the barycentric coordinates,
//
//   d K_ij / d p = K_ij g_p - K_pj g_i - K_pi g_j        d log(distortion) / d p = 2 g_p - 6 sum_i K_pi g_i / trace(K)

import { IntSet, resized } from "../../../base/lists.ts";
import { NONE } from "../../../mesh/half-edges.ts";
import { TETRAHEDRON_EDGES, TETRAHEDRON_FACES } from "../../../mesh/mesh.ts";
import type { Feature } from "../features/feature.ts";
import { type EditableVolume, FIXED, FREE } from "./editable-volume.ts";
import { NormalEquations } from "./normal-equations.ts";
import { STRENGTH, Stiffness, TENSOR_SIZE } from "./stiffness.ts";
import { turnsLittle } from "./turn.ts";

/** The curvature of a cell's shape energy that its residual's slope misses, in units of g_p g_p'. */
const SHAPE_CURVATURE = 1;
/** A step is halved this often at most. */
const HALVINGS = 3;
/** A step is not tried if it promises less than this share of the energy that it touches. */
const WORTHWHILE_SHARE = 0.003;
/** The edge between corners i and j, at 4 i + j. */
const EDGE_BETWEEN = Int32Array.of(0, 0, 1, 2, 0, 0, 3, 4, 1, 3, 0, 5, 2, 4, 5, 0);
/** Six couplings and the distortion. */
const CELL_SIZE = 7;

export class Mover {
  private readonly mesh: EditableVolume;
  private readonly features: readonly Feature[];
  private readonly isAnyCurved: boolean;
  private readonly equations: NormalEquations = new NormalEquations();
  private readonly stiffness: Stiffness = new Stiffness();
  /** The edges of the cells round the vertex. */
  private readonly touched: IntSet = new IntSet();
  /** By edge: the slope of its entry, or after a trial, the change of it first. */
  private slopes: Float64Array = new Float64Array(0);
  private trialCells: Float64Array = new Float64Array(64 * CELL_SIZE);
  private readonly row: Float64Array = new Float64Array(4);
  private readonly start: Float64Array = new Float64Array(3);
  private readonly target: Float64Array = new Float64Array(3);
  private limit = 0;

  constructor(mesh: EditableVolume, features: readonly Feature[]) {
    this.mesh = mesh;
    this.features = features;
    this.isAnyCurved = features.some(({ interpolant }: Feature): boolean => interpolant !== undefined);
  }

  /** Moves a vertex within its feature, if that lowers the energy. */
  move(vertex: number): boolean {
    const { mesh, equations, start, target } = this;
    const held = mesh.featureOf[vertex];
    if (held === FIXED || mesh.firstCorner[vertex] === NONE) return false;
    const energy = this.linearise(vertex);
    const feature: Feature | undefined = held === FREE ? undefined : this.features[held];
    for (let axis = 0; axis < 3; axis++) start[axis] = target[axis] = mesh.coords[3 * vertex + axis];
    feature?.interpolant?.project(target, mesh.anchor[vertex]);
    const gain = equations.solve(feature?.interpolant?.direction ?? feature?.direction, feature?.isPatch);
    if (!(gain > WORTHWHILE_SHARE * energy)) return false;
    for (let halving = 0, fraction = 1; halving <= HALVINGS; halving++, fraction /= 2) {
      for (let axis = 0; axis < 3; axis++) target[axis] = start[axis] + fraction * equations.step[axis];
      const anchor = feature?.interpolant?.project(target, mesh.anchor[vertex]) ?? mesh.anchor[vertex];
      if (feature !== undefined && this.isAnyCurved && !this.keepsFacets(vertex)) continue;
      const after = this.energyAtTarget(vertex);
      if (!(after < energy)) continue;
      mesh.placeVertex(vertex, target, anchor);
      for (
        let corner = mesh.firstCorner[vertex], at = 0;
        corner !== NONE;
        corner = mesh.nextCorner[corner], at += CELL_SIZE
      ) {
        mesh.updateCell(corner >> 2, this.trialCells, at);
      }
      mesh.energyChange += after - energy;
      return true;
    }
    return false;
  }

  /** Sets up the normal equations, and returns the energy of all that the vertex can change. */
  private linearise(vertex: number): number {
    const { mesh, equations, touched } = this;
    const { edges } = mesh;
    if (this.slopes.length < 3 * edges.slots) this.slopes = new Float64Array(6 * edges.slots);
    equations.clear();
    touched.clear();
    this.limit = this.mesh.largestDistortion;
    let energy = 0;
    let at = 0;
    for (let corner = mesh.firstCorner[vertex]; corner !== NONE; corner = mesh.nextCorner[corner], at += CELL_SIZE) {
      energy += this.lineariseCell(corner >> 2, corner & 3);
    }
    if (at > this.trialCells.length) this.trialCells = resized(this.trialCells, 2 * at);
    const { slopes } = this;
    for (let index = 0; index < touched.length; index++) {
      const edge = touched.items[index];
      const excess = edges.excess(edge, edges.entry[edge]);
      if (excess <= 0) continue;
      const scale = edges.scale[edge];
      equations.add(
        edges.weight[edge],
        excess,
        scale * slopes[3 * edge],
        scale * slopes[3 * edge + 1],
        scale * slopes[3 * edge + 2],
      );
      energy += edges.weight[edge] * excess * excess;
    }
    return energy;
  }

  private lineariseCell(cell: number, own: number): number {
    const { mesh, row, slopes } = this;
    const { edges } = mesh;
    const stiffness = mesh.measure(cell);
    const { gradients, couplings, trace } = stiffness;
    const distortion = mesh.distortion[cell];
    if (distortion > this.limit) this.limit = distortion;
    row[own] = 0;
    for (let other = (own + 1) & 3; other !== own; other = (other + 1) & 3) {
      row[other] = couplings[EDGE_BETWEEN[4 * own + other]];
      row[own] -= row[other];
    }
    const x = gradients[3 * own];
    const y = gradients[3 * own + 1];
    const z = gradients[3 * own + 2];
    const strength = mesh.tensors[TENSOR_SIZE * cell + STRENGTH];
    for (let side = 0; side < 6 && edges.hasEnergy; side++) {
      const edge = mesh.edgesOf[6 * cell + side];
      if (this.touched.add(edge)) slopes[3 * edge] = slopes[3 * edge + 1] = slopes[3 * edge + 2] = 0;
      if (edges.excess(edge, edges.entry[edge]) <= 0) continue;
      const from = TETRAHEDRON_EDGES[2 * side];
      const to = TETRAHEDRON_EDGES[2 * side + 1];
      const coupling = couplings[side];
      mesh.terms?.addSlope(mesh, cell, side, stiffness, own, slopes);
      slopes[3 * edge] += strength * (coupling * x - row[to] * gradients[3 * from] - row[from] * gradients[3 * to]);
      slopes[3 * edge + 1] +=
        strength * (coupling * y - row[to] * gradients[3 * from + 1] - row[from] * gradients[3 * to + 1]);
      slopes[3 * edge + 2] +=
        strength * (coupling * z - row[to] * gradients[3 * from + 2] - row[from] * gradients[3 * to + 2]);
    }
    // The shape's residual is sqrt(distortion) - 1.
    const root = Math.sqrt(distortion);
    const pull = 3 / trace;
    const slopeX =
      x - pull * (row[0] * gradients[0] + row[1] * gradients[3] + row[2] * gradients[6] + row[3] * gradients[9]);
    const slopeY =
      y - pull * (row[0] * gradients[1] + row[1] * gradients[4] + row[2] * gradients[7] + row[3] * gradients[10]);
    const slopeZ =
      z - pull * (row[0] * gradients[2] + row[1] * gradients[5] + row[2] * gradients[8] + row[3] * gradients[11]);
    this.equations.add(mesh.shapeWeight, root - 1, root * slopeX, root * slopeY, root * slopeZ);
    this.equations.add(SHAPE_CURVATURE * mesh.shapeWeight * root * (root - 0.9), 0, x, y, z);
    return mesh.shapeWeight * (root - 1) * (root - 1);
  }

  /** Fills `trialCells`. Infinite if a cell would be inverted or too distorted. */
  private energyAtTarget(vertex: number): number {
    const { mesh, touched, slopes: changes, stiffness, trialCells } = this;
    const { coords, corners, edges } = mesh;
    for (let index = 0; index < touched.length; index++) changes[3 * touched.items[index]] = 0;
    for (let axis = 0; axis < 3; axis++) coords[3 * vertex + axis] = this.target[axis];
    let energy = 0;
    for (
      let corner = mesh.firstCorner[vertex], at = 0;
      corner !== NONE;
      corner = mesh.nextCorner[corner], at += CELL_SIZE
    ) {
      const cell = corner >> 2;
      const first = 4 * cell;
      const isSolid = stiffness.load(
        coords,
        corners[first],
        corners[first + 1],
        corners[first + 2],
        corners[first + 3],
        mesh.tensors,
        TENSOR_SIZE * cell,
      );
      if (!(isSolid && stiffness.distortion <= this.limit) || mesh.overstretches(vertex, corners, first, 4)) {
        energy = Number.POSITIVE_INFINITY;
        break;
      }
      for (let side = 0; side < 6; side++) {
        trialCells[at + side] = mesh.couplingOf(cell, side, stiffness);
        changes[3 * mesh.edgesOf[6 * cell + side]] += trialCells[at + side] - mesh.couplings[6 * cell + side];
      }
      trialCells[at + 6] = stiffness.distortion;
      energy += mesh.shapeEnergy(stiffness.distortion);
    }
    for (let axis = 0; axis < 3; axis++) coords[3 * vertex + axis] = this.start[axis];
    for (let index = 0; index < touched.length; index++) {
      const edge = touched.items[index];
      energy += edges.energyAt(edge, edges.entry[edge] + changes[3 * edge]);
    }
    return energy;
  }

  private keepsFacets(vertex: number): boolean {
    const { coords, corners, patchOf, firstCorner, nextCorner } = this.mesh;
    for (let corner = firstCorner[vertex]; corner !== NONE; corner = nextCorner[corner]) {
      const first = corner & ~3;
      for (let face = 0; face < 4; face++) {
        if (first + face === corner || patchOf[first + face] === NONE) continue;
        let from = NONE;
        let to = NONE;
        for (let end = 3 * face; end < 3 * face + 3; end++) {
          if (first + TETRAHEDRON_FACES[end] === corner) continue;
          from = to;
          to = corners[first + TETRAHEDRON_FACES[end]];
        }
        if (!turnsLittle(coords, from, to, vertex, this.target, 0)) return false;
      }
    }
    return true;
  }
}

import { IntList, IntSet, NumberList } from "../../base/lists.ts";
import { NONE } from "../../mesh/half-edges.ts";
import { squaredDistance, TENSOR_SIZE } from "./editable/stiffness.ts";
import { staysShort } from "./even-out.ts";
import type { Pace } from "./pace.ts";
import type { VolumeWorkspace } from "./workspace.ts";

/** From these weights on an edge has resisted long enough for flips nearby, and for relaxed trials, splits and collapses. */
const WIDE_WEIGHT = 2;
const STUBBORN_WEIGHT = 3;
/** So many of the best flips get a relaxed trial. */
const RELAXED_TRIALS = 4;
/** In units of the size. Without the first the search escapes by coarsening, without the second by refining. */
const LONGEST_AFTER_COLLAPSE = 3;
const SHORTEST_TO_SPLIT = 0.15;
/** An edit must gain this share of the edge's energy. */
const LEAST_GAIN = 0.02;
/**
 * A relaxed trial is given up when it has lost this many times the edge's energy, and each move lowers the allowance.
 * That saves five moves in six, and loses about one success in ten.
 */
const HOPELESS_LOSS = 40;
const ALLOWANCE_AFTER_APEX = 0.3;
const ALLOWANCE_AFTER_MOVE = 0.75;
/** Flips that make a cell more distorted than this are not worth ranking. */
const PROMISING_DISTORTION = 10;
/** From this weight on every trial is seen through. */
const DESPERATE_WEIGHT = 30;
/** The price of a cell rises this much faster than the count falls below the input's. */
const PRICE_SLOPE = 5;
/** The three vertices of its simplex, and its apex. */
const FLIP_SIZE = 4;

/** Tries the edits round a violating edge, the cheapest first, and keeps the first that lowers the energy. */
export class Mender {
  private readonly workspace: VolumeWorkspace;
  private readonly flips: IntList = new IntList();
  private readonly changes: NumberList<Float64Array> = new NumberList(Float64Array);
  /** The edges and the vertices of the cells round the edge. */
  private readonly nearEdges: IntSet = new IntSet();
  private readonly nearVertices: IntList = new IntList();
  private readonly shell: IntList = new IntList();
  private toBeat = 0;
  private hopeless = 0;
  private cellPrice = 0;

  constructor(workspace: VolumeWorkspace) {
    this.workspace = workspace;
  }

  mend(edge: number, pace: Pace): void {
    const { mesh, sizes } = this.workspace;
    const shortfall = 1 - mesh.elements / sizes.elements;
    this.cellPrice = pace.cellPrice * pace.reserve ** 2 * Math.max(0, 1 + PRICE_SLOPE * shortfall);
    mesh.newWeight = Math.max(1, pace.inheritedWeight * mesh.edges.weight[edge]);
    this.tryEdits(edge);
    mesh.newWeight = 1;
  }

  private tryEdits(edge: number): boolean {
    const { edges } = this.workspace.mesh;
    const weight = edges.weight[edge];
    const energy = edges.energyAt(edge, edges.entry[edge]);
    this.toBeat = -LEAST_GAIN * energy;
    this.hopeless = weight < DESPERATE_WEIGHT ? HOPELESS_LOSS * energy : Number.POSITIVE_INFINITY;
    this.survey(edge);
    this.rankFlips(edge, weight >= WIDE_WEIGHT);
    for (let trial = 0; trial < (weight >= STUBBORN_WEIGHT ? RELAXED_TRIALS : 1); trial++)
      if (this.tryBestFlip()) return true;
    return weight >= STUBBORN_WEIGHT && (this.tryCollapses() || this.trySplits());
  }

  private survey(edge: number): void {
    const { mesh, cavity } = this.workspace;
    const { nearEdges, nearVertices, shell } = this;
    cavity.open(mesh.edges.ends[2 * edge], mesh.edges.ends[2 * edge + 1]);
    nearEdges.clear();
    nearVertices.clear();
    shell.clear();
    nearEdges.add(edge);
    for (let index = 0; index < cavity.cells.length; index++) {
      const cell = cavity.cells.items[index];
      shell.push(cell);
      for (let at = 6 * cell; at < 6 * cell + 6; at++) nearEdges.add(mesh.edgesOf[at]);
    }
    for (let index = 0; index < cavity.vertices.length; index++) nearVertices.push(cavity.vertices.items[index]);
  }

  /** Lists the flips of the edge, or also of the other edges and the outer faces of its cells, with what each changes. */
  private rankFlips(edge: number, isWide: boolean): void {
    const { corners, edges, patchOf } = this.workspace.mesh;
    const { nearEdges, shell } = this;
    const from = edges.ends[2 * edge];
    const to = edges.ends[2 * edge + 1];
    this.flips.clear();
    this.changes.clear();
    for (let index = 0; index < (isWide ? nearEdges.length : 1); index++) {
      this.rankFlipsOf(edges.ends[2 * nearEdges.items[index]], edges.ends[2 * nearEdges.items[index] + 1], NONE);
    }
    for (let index = 0; isWide && index < shell.length; index++) {
      const first = 4 * shell.items[index];
      for (let corner = 0; corner < 4; corner++) {
        if (patchOf[first + corner] !== NONE || (corners[first + corner] !== from && corners[first + corner] !== to))
          continue;
        this.rankFlipsOf(
          corners[first + ((corner + 1) & 3)],
          corners[first + ((corner + 2) & 3)],
          corners[first + ((corner + 3) & 3)],
        );
      }
    }
  }

  private rankFlipsOf(first: number, second: number, third: number): void {
    const { mesh, cavity } = this.workspace;
    if (!cavity.open(first, second, third)) return;
    if (this.hopeless < Number.POSITIVE_INFINITY) cavity.limit = Math.min(cavity.limit, PROMISING_DISTORTION);
    // Two or three cells give the same new ones from every apex.
    const isSingle = cavity.cells.length <= 3;
    for (let index = 0; index < cavity.vertices.length; index++) {
      const apex = cavity.vertices.items[index];
      if (!cavity.admits(apex)) continue;
      cavity.fill(apex);
      this.changes.push(mesh.energyChange);
      this.flips.pushThree(first, second, third);
      this.flips.push(apex);
      mesh.undo();
      if (isSingle) return;
    }
  }

  private tryBestFlip(): boolean {
    const { cavity, edits } = this.workspace;
    const { changes, flips } = this;
    let best = 0;
    for (let index = 1; index < changes.length; index++) if (changes.items[index] < changes.items[best]) best = index;
    if (changes.length === 0 || changes.items[best] >= this.hopeless) return false;
    changes.items[best] = Number.POSITIVE_INFINITY;
    const at = FLIP_SIZE * best;
    cavity.open(flips.items[at], flips.items[at + 1], flips.items[at + 2]);
    if (!this.keepIfBetter(flips.items[at + 3])) return false;
    edits.flips++;
    return true;
  }

  private tryCollapses(): boolean {
    const { workspace, nearEdges } = this;
    const { mesh, cavity, edits } = workspace;
    for (let end = 0; end < 2 * nearEdges.length; end++) {
      const at = 2 * nearEdges.items[end >> 1] + (end & 1);
      const kept = mesh.edges.ends[at ^ 1];
      if (!cavity.open(mesh.edges.ends[at]) || !staysShort(workspace, kept, LONGEST_AFTER_COLLAPSE)) continue;
      if (!cavity.admits(kept)) continue;
      if (!this.keepIfBetter(kept)) continue;
      edits.collapses++;
      return true;
    }
    return false;
  }

  private trySplits(): boolean {
    const { mesh, cavity, edits, settings } = this.workspace;
    for (let index = 0; index < this.nearEdges.length; index++) {
      const from = mesh.edges.ends[2 * this.nearEdges.items[index]];
      const to = mesh.edges.ends[2 * this.nearEdges.items[index] + 1];
      if (!cavity.open(from, to) || mesh.elements + cavity.cells.length > settings.maxElements) continue;
      const squared = squaredDistance(mesh.coords, from, to, mesh.tensors, TENSOR_SIZE * cavity.cells.items[0]);
      if (squared < (SHORTEST_TO_SPLIT * Math.min(mesh.size[from], mesh.size[to])) ** 2) continue;
      const middle = cavity.addMiddle();
      if (!cavity.fits(middle)) mesh.undo();
      else if (this.keepIfBetter(middle)) {
        edits.splits++;
        return true;
      }
    }
    return false;
  }

  /** Fills the open cavity and relaxes its vertices. Undoes it all unless the energy has fallen. */
  private keepIfBetter(apex: number): boolean {
    const { mesh, cavity, mover } = this.workspace;
    const before = mesh.elements;
    cavity.fill(apex);
    mesh.energyChange -= (mesh.elements - before) * this.cellPrice;
    if (this.isUndecided(this.hopeless)) mover.move(apex);
    let allowance = ALLOWANCE_AFTER_APEX * this.hopeless;
    for (let index = 0; index < cavity.vertices.length && this.isUndecided(allowance); index++) {
      if (cavity.vertices.items[index] === apex) continue;
      mover.move(cavity.vertices.items[index]);
      allowance *= ALLOWANCE_AFTER_MOVE;
    }
    const isBetter = mesh.energyChange < this.toBeat;
    if (isBetter) mesh.commit();
    else mesh.undo();
    return isBetter;
  }

  private isUndecided(allowance: number): boolean {
    const { energyChange } = this.workspace.mesh;
    return energyChange >= this.toBeat && energyChange < allowance;
  }
}

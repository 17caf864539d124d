import { IntList, IntSet } from "../../base/lists.ts";
import { NONE, nextHalfEdge, previousHalfEdge, triangleOf } from "../../mesh/half-edges.ts";
import { type EditableMesh, INFEASIBLE } from "../editable/editable-mesh.ts";
import { collapse, flip, splitEdge, squaredEdgeAfterCollapse } from "../editable/edits.ts";
import type { Mark } from "../editable/journal.ts";
import { type Assessor, SOUND } from "../quality/assessor.ts";
import { nearestFraction } from "../quality/metric.ts";
import { Shape } from "../quality/shape.ts";
import type { Workspace } from "../workspace.ts";
import type { Relaxer } from "./relaxer.ts";

const EDITS = ["flip", "split", "collapse", "collapse-back", "split-at-foot"] as const;
type Edit = (typeof EDITS)[number];

/** In units of the size. Without the first the search escapes by coarsening, without the second by refining. */
const LONGEST_AFTER_COLLAPSE = 2;
const SHORTEST_TO_SPLIT = 0.15;
/** Shares of the triangle's energy: the least gain that is taken, and one that ends the trials. */
const LEAST_GAIN = 0.05;
const AMPLE_GAIN = 0.3;
/** The penalty on each triangle at an infeasible junction. Some are needed to take up the mismatch, but each violates. */
const JUNCTION_PENALTY = 4;
/** A trial also ends the others if it leaves nothing blunter than this. */
const SAFE_PRODUCT = 0.9;
/** Every trial is relaxed, and most are undone, so this is kept short. */
const SWEEPS = 2;
/** Nearer to the middle, relaxation gets to the foot of the altitude from the plain split. */
const NEAR_MIDDLE = 0.2;
/** Farther from the middle, a split at the foot would make a sliver. */
const NEAR_END = 0.49;

/** Tries edits on the edges round a triangle, each followed by relaxation, and keeps the best. */
export class Trials {
  private readonly mesh: EditableMesh;
  private readonly assessor: Assessor;
  private readonly relaxer: Relaxer;
  private readonly maxElements: number;
  private readonly junctions: number[] = [];
  private readonly edges: IntList = new IntList();
  private readonly spokes: IntList = new IntList();
  private readonly changed: IntSet = new IntSet();
  private readonly shape: Shape = new Shape();

  constructor({ mesh, assessor, settings }: Workspace, relaxer: Relaxer) {
    this.mesh = mesh;
    this.assessor = assessor;
    this.relaxer = relaxer;
    for (let vertex = 0; vertex < mesh.vertexSlots; vertex++) {
      if ((mesh.vertexFlags[vertex] & INFEASIBLE) !== 0) this.junctions.push(vertex);
    }
    this.maxElements = settings.maxElements;
  }

  /** Returns whether an edit lowered the energy. `isWide` adds the edges of the triangle's neighbours. */
  improve(triangle: number, isWide: boolean): boolean {
    const { mesh, edges } = this;
    this.listEdges(triangle, isWide);
    let bestGain = LEAST_GAIN * mesh.energy[triangle];
    const enough = AMPLE_GAIN * mesh.energy[triangle];
    let bestEdge = NONE;
    let bestEdit: Edit = "flip";
    const penaltyBefore = this.junctionPenalty();
    const mark = mesh.journal.mark();
    for (let index = 0; index < edges.length; index++) {
      for (const edit of EDITS) {
        const gain = this.apply(edit, edges.items[index])
          ? this.gainSince(mark) + penaltyBefore - this.junctionPenalty()
          : 0;
        if (gain > bestGain) {
          if (gain > enough || this.curedAll(triangle)) return true;
          bestGain = gain;
          bestEdge = edges.items[index];
          bestEdit = edit;
        }
        mesh.journal.undo(mark);
      }
    }
    return bestEdge !== NONE && this.apply(bestEdit, bestEdge);
  }

  /** The longest edge comes first: it faces the bluntest angle. */
  private listEdges(triangle: number, isWide: boolean): void {
    const { mesh, edges } = this;
    let longest = 3 * triangle;
    for (let halfEdge = longest + 1; halfEdge < 3 * triangle + 3; halfEdge++) {
      if (mesh.length(halfEdge) > mesh.length(longest)) longest = halfEdge;
    }
    edges.clear();
    edges.pushThree(longest, nextHalfEdge(longest), previousHalfEdge(longest));
    for (let index = 0; isWide && index < 3; index++) {
      const twin = mesh.twins[edges.items[index]];
      if (twin === NONE) continue;
      edges.push(nextHalfEdge(twin));
      edges.push(previousHalfEdge(twin));
    }
  }

  private junctionPenalty(): number {
    const { mesh, spokes } = this;
    let triangles = 0;
    for (const junction of this.junctions) {
      mesh.ring(junction, spokes);
      triangles += spokes.length;
    }
    return JUNCTION_PENALTY * triangles;
  }

  private gainSince(mark: Mark): number {
    const { mesh, changed } = this;
    let gain = mesh.journal.changesSince(mark, changed);
    for (let index = 0; index < changed.length; index++) gain -= mesh.energy[changed.items[index]];
    return gain;
  }

  /** Whether the last trial left the triangle, and all that it changed, sound: then no other need be tried. */
  private curedAll(triangle: number): boolean {
    const { mesh, changed, shape } = this;
    if (!changed.has(triangle)) return false;
    for (let index = 0; index < changed.length; index++) {
      const other = changed.items[index];
      if (mesh.isAlive(other) && shape.loadTriangle(mesh, other).largestProduct() > SAFE_PRODUCT) return false;
    }
    return this.assessor.statusOf(triangle) === SOUND;
  }

  private apply(edit: Edit, halfEdge: number): boolean {
    const { relaxer } = this;
    relaxer.patch.clear();
    if (!(edit === "flip" ? this.flip(halfEdge) : this.changeVertices(edit, halfEdge))) return false;
    relaxer.relax(1);
    relaxer.widen();
    relaxer.relax(SWEEPS);
    return true;
  }

  /** Moves come before flips in a sweep, so the flip gets its chance before relaxation can undo it. */
  private flip(halfEdge: number): boolean {
    const { mesh, assessor } = this;
    const { patch } = this.relaxer;
    const twin = mesh.twins[halfEdge];
    if (!flip(mesh, halfEdge)) return false;
    for (const side of [halfEdge, twin]) {
      assessor.score(triangleOf(side));
      patch.add(mesh.triangles[side]);
      patch.add(mesh.destination(side));
    }
    return true;
  }

  private changeVertices(edit: Edit, halfEdge: number): boolean {
    const isSplit = edit === "split" || edit === "split-at-foot";
    const vertex = isSplit
      ? this.split(halfEdge, edit === "split-at-foot")
      : this.collapse(halfEdge, edit !== "collapse");
    if (vertex === NONE) return false;
    this.relaxer.scoreRound(vertex);
    this.relaxer.patch.add(vertex);
    return true;
  }

  private split(halfEdge: number, atFoot: boolean): number {
    const { mesh } = this;
    const triangle = triangleOf(halfEdge);
    if (mesh.elements + 2 > this.maxElements) return NONE;
    if (mesh.length(halfEdge) < SHORTEST_TO_SPLIT * mesh.size[triangle]) return NONE;
    if (!atFoot) return splitEdge(mesh, halfEdge, 0.5);
    const { coords, metric, triangles } = mesh;
    const apex = 2 * mesh.apex(halfEdge);
    const [from, to] = [triangles[halfEdge], mesh.destination(halfEdge)];
    const foot = nearestFraction(coords, metric, 3 * triangle, from, to, coords[apex], coords[apex + 1]);
    const offCentre = Math.abs(foot - 0.5);
    return offCentre > NEAR_MIDDLE && offCentre < NEAR_END ? splitEdge(mesh, halfEdge, foot) : NONE;
  }

  private collapse(halfEdge: number, backward: boolean): number {
    const { mesh, spokes } = this;
    const removed = backward ? mesh.destination(halfEdge) : mesh.triangles[halfEdge];
    const kept = backward ? mesh.triangles[halfEdge] : mesh.destination(halfEdge);
    mesh.ring(removed, spokes);
    for (let index = 0; index < spokes.length; index++) {
      const spoke = spokes.items[index];
      const longest = Math.sqrt(squaredEdgeAfterCollapse(mesh, spoke, kept));
      if (longest > LONGEST_AFTER_COLLAPSE * mesh.size[triangleOf(spoke)]) return NONE;
    }
    return collapse(mesh, halfEdge, backward);
  }
}

import { IntList, IntSet } from "../../base/lists.ts";
import { NONE, nextHalfEdge, triangleOf } from "../../mesh/half-edges.ts";
import { type EditableMesh, FIXED, INFEASIBLE, RINGED, STRAINED } from "../editable/editable-mesh.ts";
import { flip, move } from "../editable/edits.ts";
import type { Assessor } from "../quality/assessor.ts";
import { Shape } from "../quality/shape.ts";
import { VertexStep } from "../quality/vertex-step.ts";
import type { Workspace } from "../workspace.ts";
import { lineariseWithTurning } from "./turning-slopes.ts";

/** A move or a flip must gain this share of the energy that it touches. */
const WORTHWHILE_SHARE = 0.05;
/** Below these energies, neither is tried. */
const LEAST_FOR_MOVE = 1e-3;
const LEAST_FOR_FLIP = 0.02;
/** The line search gives up below this share of the step, where little is left to gain. */
const SHORTEST_RELAXING_STEP = 0.05;

/** Lowers the energy round a few vertices, by moves and flips. */
export class Relaxer {
  /** The vertices to work on. */
  readonly patch: IntSet = new IntSet();
  /** Whether moves leave the metrics as they are, and the triangles stale. That spares most evaluations of the field. */
  holdsMetrics = false;
  /** Vertices whose ring has changed since they were last tried. */
  private dirty: IntSet = new IntSet();
  private nextDirty: IntSet = new IntSet();
  private readonly mesh: EditableMesh;
  private readonly assessor: Assessor;
  private readonly step: VertexStep;
  private readonly shape: Shape = new Shape();
  private readonly spokes: IntList = new IntList();

  constructor({ mesh, assessor }: Workspace) {
    this.mesh = mesh;
    this.assessor = assessor;
    this.step = new VertexStep(mesh, assessor.comfortable, (triangle: number): number => assessor.weightOf(triangle));
  }

  /** Adds the neighbours of the patch's vertices to it. */
  widen(): void {
    const { mesh, patch } = this;
    for (let index = 0, known = patch.length; index < known; index++) mesh.addNeighbours(patch.items[index], patch);
  }

  /** Sweeps over the patch, and then over those of its vertices that were disturbed, at most so many times. */
  relax(sweeps: number): void {
    const { patch } = this;
    let vertices: IntList = patch;
    for (let sweep = 0; sweep < sweeps && vertices.length > 0; sweep++) {
      [this.dirty, this.nextDirty] = [this.nextDirty, this.dirty];
      this.nextDirty.clear();
      for (let index = 0; index < vertices.length; index++) {
        if (this.moveVertex(vertices.items[index])) this.disturb(this.step.spokes);
      }
      for (let index = 0; index < vertices.length; index++) {
        if (this.flipAt(vertices.items[index])) this.disturb(this.spokes);
      }
      vertices = this.nextDirty;
    }
  }

  private disturb(spokes: IntList): void {
    const { mesh, patch, nextDirty } = this;
    for (let index = 0; index < spokes.length; index++) {
      const first = 3 * triangleOf(spokes.items[index]);
      for (let corner = first; corner < first + 3; corner++) {
        if (patch.has(mesh.triangles[corner])) nextDirty.add(mesh.triangles[corner]);
      }
    }
  }

  /** Brings the energy of the triangles round a vertex up to date, and returns their sum. */
  scoreRound(vertex: number): number {
    this.mesh.rings(vertex, this.spokes);
    return this.scoreAll(this.spokes);
  }

  private scoreAll(spokes: IntList): number {
    let energy = 0;
    for (let index = 0; index < spokes.length; index++) energy += this.assessor.score(triangleOf(spokes.items[index]));
    return energy;
  }

  private moveVertex(vertex: number): boolean {
    const { mesh, step } = this;
    if (mesh.constraint[vertex] === FIXED) return false;
    step.load(vertex);
    const { spokes } = step;
    let energy = 0;
    for (let index = 0; index < spokes.length; index++) energy += mesh.energy[triangleOf(spokes.items[index])];
    if (energy < LEAST_FOR_MOVE) return false;
    // The needles of rings are upset by a far smaller change of their metrics than other triangles are.
    let holdsMetrics = this.holdsMetrics && (mesh.vertexFlags[vertex] & RINGED) === 0;
    const followsTurning = !holdsMetrics && this.isVarying(spokes);
    if (followsTurning) this.lineariseWithTurning();
    else step.linearise();
    for (let index = 0; index < spokes.length; index++) {
      const spoke = spokes.items[index];
      if ((mesh.triangleFlags[triangleOf(spoke)] & STRAINED) === 0) continue;
      this.assessor.lineariseStrain(spoke, step.equationsOf(spoke));
      holdsMetrics = false;
    }
    if (!(step.solve() > WORTHWHILE_SHARE * energy)) return false;
    for (let fraction = 1; fraction > SHORTEST_RELAXING_STEP; fraction /= 2) {
      step.aim(fraction);
      if (!followsTurning && !(step.energyAtTarget() < energy)) continue;
      if (holdsMetrics ? this.moveWithMetricsHeld() : this.moveIfBelow(energy)) return true;
    }
    return false;
  }

  private isVarying(spokes: IntList): boolean {
    const { mesh, assessor } = this;
    for (let index = 0; index < spokes.length && !assessor.hasTerms; index++) {
      if (assessor.field[mesh.region[triangleOf(spokes.items[index])]].kind === "varying") return true;
    }
    return false;
  }

  private lineariseWithTurning(): void {
    const { step } = this;
    step.clear();
    for (let index = 0; index < step.spokes.length; index++) {
      const spoke = step.spokes.items[index];
      lineariseWithTurning(this.mesh, this.assessor, spoke, step.equationsOf(spoke));
    }
  }

  private moveWithMetricsHeld(): boolean {
    const { spokes, target, energies } = this.step;
    if (!move(this.mesh, spokes, target[0], target[1])) return false;
    for (let index = 0; index < spokes.length; index++)
      this.mesh.energy[triangleOf(spokes.items[index])] = energies[index];
    return true;
  }

  private moveIfBelow(energy: number): boolean {
    const { mesh } = this;
    const { spokes, target } = this.step;
    const mark = mesh.journal.mark();
    if (move(mesh, spokes, target[0], target[1]) && this.scoreAll(spokes) < energy) return true;
    mesh.journal.undo(mark);
    return false;
  }

  /** Flips one edge from a vertex, if that lowers the energy. */
  private flipAt(vertex: number): boolean {
    const { mesh, spokes } = this;
    mesh.rings(vertex, spokes);
    for (let index = 0; index < spokes.length; index++) {
      const spoke = spokes.items[index];
      if (mesh.segmentOf[spoke] === NONE && this.flipIfBetter(spoke)) return true;
    }
    return false;
  }

  private flipIfBetter(halfEdge: number): boolean {
    const { mesh, assessor } = this;
    const twin = mesh.twins[halfEdge];
    const near = triangleOf(halfEdge);
    const far = triangleOf(twin);
    const toBeat = (1 - WORTHWHILE_SHARE) * (mesh.energy[near] + mesh.energy[far]);
    if (toBeat < LEAST_FOR_FLIP || ((mesh.cornerFlags(near) | mesh.cornerFlags(far)) & INFEASIBLE) !== 0) return false;
    const nearAfter = this.energyAfterFlip(halfEdge, twin);
    if (nearAfter >= toBeat || nearAfter + this.energyAfterFlip(twin, halfEdge) >= toBeat) return false;
    const mark = mesh.journal.mark();
    if (flip(mesh, halfEdge) && assessor.score(near) + assessor.score(far) < toBeat) return true;
    mesh.journal.undo(mark);
    return false;
  }

  /** The shape energy that a half-edge's triangle would have after the flip, under its present metric. */
  private energyAfterFlip(halfEdge: number, twin: number): number {
    const { mesh } = this;
    const first = mesh.apex(twin);
    const second = mesh.triangles[nextHalfEdge(halfEdge)];
    const third = mesh.apex(halfEdge);
    const weight = this.assessor.shapeWeight * Math.min(mesh.weight[first], mesh.weight[second], mesh.weight[third]);
    return (
      weight *
      this.shape.loadVertices(mesh, triangleOf(halfEdge), first, second, third).energy(this.assessor.comfortable)
    );
  }
}

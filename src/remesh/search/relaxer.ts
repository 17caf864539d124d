import { NONE, nextHalfEdge, triangleOf } from "../../mesh/half-edges.ts";
import type { Assessor } from "../assessor.ts";
import { type EditableMesh, FIXED, STRAINED } from "../editable/editable-mesh.ts";
import { canFlip, flip, move } from "../editable/edits.ts";
import { IntList, IntSet } from "../editable/int-list.ts";
import { COMFORTABLE, Shape } from "../shape.ts";
import { T } from "../tune.ts";
import { VertexStep } from "../vertex-step.ts";
import type { Workspace } from "../workspace.ts";

/** A move or a flip must gain this share of the energy that it touches, and this much in all. */
const WORTHWHILE_SHARE = T("share", 0.02);
const NEGLIGIBLE = T("negl", 1e-3);

/** Lowers the energy round a few vertices, by moves and flips. */
export class Relaxer {
  /** The vertices to work on. */
  readonly patch: IntSet = new IntSet();
  private readonly mesh: EditableMesh;
  private readonly assessor: Assessor;
  private readonly step: VertexStep;
  private readonly shape: Shape = new Shape();
  private readonly spokes: IntList = new IntList();

  constructor({ mesh, assessor }: Workspace) {
    this.mesh = mesh;
    this.assessor = assessor;
    this.step = new VertexStep(mesh, COMFORTABLE, (triangle: number): number => assessor.weightOf(triangle));
  }

  /** Adds the neighbours of the patch's vertices to it. */
  widen(): void {
    const { mesh, patch, spokes } = this;
    const known = patch.length;
    for (let index = 0; index < known; index++) {
      mesh.ring(patch.items[index], spokes);
      for (let spoke = 0; spoke < spokes.length; spoke++) patch.add(mesh.destination(spokes.items[spoke]));
      patch.add(mesh.apex(spokes.items[spokes.length - 1]));
    }
  }

  /** Sweeps over the patch until nothing changes, at most so many times. */
  relax(sweeps: number): void {
    const { patch } = this;
    for (let sweep = 0, changed = true; sweep < sweeps && changed; sweep++) {
      changed = false;
      for (let index = 0; index < patch.length; index++) changed = this.moveVertex(patch.items[index]) || changed;
      for (let index = 0; index < patch.length; index++) changed = this.flipAt(patch.items[index]) || changed;
    }
  }

  /** Brings the energy of the triangles round a vertex up to date, and returns their sum. */
  scoreRound(vertex: number): number {
    this.mesh.ring(vertex, this.spokes);
    return this.scoreAll(this.spokes);
  }

  private scoreAll(spokes: IntList): number {
    let energy = 0;
    for (let index = 0; index < spokes.length; index++) energy += this.assessor.score(triangleOf(spokes.items[index]));
    return energy;
  }

  private moveVertex(vertex: number): boolean {
    const { mesh, step } = this;
    if (mesh.rail[vertex] === FIXED) return false;
    step.load(vertex);
    const { spokes } = step;
    let energy = 0;
    for (let index = 0; index < spokes.length; index++) energy += mesh.energy[triangleOf(spokes.items[index])];
    if (energy < NEGLIGIBLE) return false;
    step.linearise();
    for (let index = 0; index < spokes.length; index++) {
      const spoke = spokes.items[index];
      if ((mesh.triangleFlags[triangleOf(spoke)] & STRAINED) !== 0)
        this.assessor.lineariseStrain(spoke, step.equations);
    }
    if (!(step.solve() > WORTHWHILE_SHARE * energy)) return false;
    for (let fraction = 1; fraction > 0.05; fraction /= 2) {
      step.aim(fraction);
      // The test with the metrics held fixed is cheap, and spares most evaluations of the field.
      if (!(step.energyAtTarget() < energy)) continue;
      const mark = mesh.journal.mark();
      if (move(mesh, spokes, step.target[0], step.target[1]) && this.scoreAll(spokes) < energy) return true;
      mesh.journal.undo(mark);
    }
    return false;
  }

  /** Flips one edge from a vertex, if that lowers the energy. */
  private flipAt(vertex: number): boolean {
    const { mesh, spokes } = this;
    mesh.ring(vertex, spokes);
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
    if (toBeat < NEGLIGIBLE || !canFlip(mesh, halfEdge)) return false;
    if (this.energyAfterFlip(halfEdge, twin) + this.energyAfterFlip(twin, halfEdge) >= toBeat) return false;
    const mark = mesh.journal.mark();
    flip(mesh, halfEdge);
    if (assessor.score(near) + assessor.score(far) < toBeat) return true;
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
    return weight * this.shape.loadVertices(mesh, triangleOf(halfEdge), first, second, third).energy(COMFORTABLE);
  }
}

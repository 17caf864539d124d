import { IntSet } from "../../base/lists.ts";
import { NONE, nextHalfEdge, previousHalfEdge, triangleOf } from "../../mesh/half-edges.ts";
import { type EditableMesh, FIXED, FREE, FROZEN, IN_LADDER, PAIRED } from "../editable/editable-mesh.ts";
import { flip } from "../editable/edits.ts";
import { FRAGILE } from "../quality/assessor.ts";
import { Shape } from "../quality/shape.ts";
import type { Workspace } from "../workspace.ts";
import { aimRungs } from "./aim.ts";
import { isRung, relativeHeight } from "./channel.ts";
import { NARROW, Rungs, release, trackOf } from "./rungs.ts";

/** Each halves the cells that fail. Beyond that, rounding decides whether a rung leans as it should. */
const MOST_HALVINGS = 24;
/** Diagonals follow the lean of the rungs, and the rungs the diagonals. */
const AIMING_SWEEPS = 3;
/** `Shape.largestProduct` at a right angle, with room for rounding. */
const RIGHT_ANGLE = 1 + 1e-6;

/** Meshes the channels among the active triangles with long cells between rungs. */
export class Ladders {
  private readonly workspace: Workspace;
  private readonly mesh: EditableMesh;
  private readonly rungs: Rungs;
  private readonly shape: Shape = new Shape();

  /** Releases the ladders that adaptation is about to change. */
  constructor(workspace: Workspace) {
    const { mesh, assessor } = workspace;
    this.workspace = workspace;
    this.mesh = mesh;
    this.rungs = new Rungs(mesh, assessor);
    this.freezeCutCells();
    for (const vertex of this.paired()) release(mesh, vertex);
  }

  /** Pairs the vertices along all channels, and halves the cells that fail. Returns whether it made a rung. */
  build(): boolean {
    const { mesh, rungs } = this;
    const before = rungs.count;
    const seeds: number[] = [];
    for (let vertex = 0; vertex < mesh.vertexSlots; vertex++) if (mesh.constraint[vertex] !== FREE) seeds.push(vertex);
    // Corners cannot give way, so they come first. Then one side of a channel at a time sets the spacing.
    seeds.sort((first: number, second: number): number => mesh.constraint[first] - mesh.constraint[second]);
    for (const seed of seeds) if (mesh.leaving[seed] !== NONE) rungs.castFrom(seed);
    for (let halvings = 0; halvings < MOST_HALVINGS; halvings++) {
      this.align();
      if (!this.halveFailing()) break;
    }
    return rungs.count > before;
  }

  /** Marks the long cells that pass, so that the search leaves them alone, and releases all other vertices. */
  finish(): void {
    const { mesh } = this;
    this.align();
    const held = new IntSet();
    for (const base of this.bases()) {
      const triangle = triangleOf(base);
      if (this.fails(triangle)) continue;
      mesh.triangleFlags[triangle] |= IN_LADDER;
      for (let corner = 0; corner < 3; corner++) held.add(mesh.triangles[3 * triangle + corner]);
    }
    for (const vertex of this.paired()) if (!held.has(vertex)) release(mesh, vertex);
  }

  /** A cell whose one side cannot be split must keep the other too, and so must those stacked on it. */
  private freezeCutCells(): void {
    const { mesh } = this;
    const open = this.bases().map(triangleOf);
    for (const triangle of open) {
      if (!mesh.isActive(triangle) || (mesh.triangleFlags[triangle] & IN_LADDER) === 0) continue;
      const long = [3 * triangle, 3 * triangle + 1, 3 * triangle + 2].filter(
        (side: number): boolean => !isRung(mesh, side),
      );
      if (!long.some((side: number): boolean => mesh.isRigid(side))) continue;
      mesh.triangleFlags[triangle] |= FROZEN;
      for (const side of long) if (mesh.twins[side] !== NONE) open.push(triangleOf(mesh.twins[side]));
    }
  }

  private paired(): number[] {
    const { mesh } = this;
    const vertices: number[] = [];
    for (let vertex = 0; vertex < mesh.vertexSlots; vertex++) {
      if ((mesh.vertexFlags[vertex] & PAIRED) !== 0 && mesh.leaving[vertex] !== NONE) vertices.push(vertex);
    }
    return vertices;
  }

  /** Whether a half-edge is the side of a ladder's cell, so that its triangle is one of the cell's two. */
  private isBase(halfEdge: number): boolean {
    const { mesh } = this;
    if (mesh.segmentOf[halfEdge] === NONE || (mesh.vertexFlags[mesh.apex(halfEdge)] & PAIRED) === 0) return false;
    const isHeld =
      mesh.constraint[mesh.triangles[halfEdge]] === FIXED && mesh.constraint[mesh.destination(halfEdge)] === FIXED;
    return isHeld && relativeHeight(mesh, halfEdge) < NARROW;
  }

  private bases(): number[] {
    const { mesh } = this;
    const opposite = this.paired().flatMap((vertex: number): number[] => mesh.spokesOf(vertex).map(nextHalfEdge));
    return opposite.filter((halfEdge: number): boolean => this.isBase(halfEdge));
  }

  private bluntness(triangle: number): number {
    this.workspace.assessor.measure(triangle);
    return this.shape.loadTriangle(this.mesh, triangle).largestProduct();
  }

  /** Under an edge condition the margin depends on the triangles outside, which the search has yet to mend. */
  private fails(triangle: number): boolean {
    const { assessor } = this.workspace;
    return assessor.edges ? this.bluntness(triangle) > RIGHT_ANGLE : assessor.statusOf(triangle) >= FRAGILE;
  }

  private align(): void {
    for (let sweep = 0; sweep < AIMING_SWEEPS; sweep++) {
      for (const base of this.bases()) if (this.isBase(base)) this.chooseDiagonal(base);
      const rungs = this.bases().map((base: number): number => this.sidesOver(base)[0]);
      aimRungs(this.workspace, rungs);
    }
  }

  /** The rung and the diagonal of a base's triangle. */
  private sidesOver(base: number): [number, number] {
    const [next, previous] = [nextHalfEdge(base), previousHalfEdge(base)];
    return this.mesh.length(next) < this.mesh.length(previous) ? [next, previous] : [previous, next];
  }

  private chooseDiagonal(base: number): void {
    const { mesh } = this;
    const [, diagonal] = this.sidesOver(base);
    if (mesh.segmentOf[diagonal] !== NONE || mesh.isRigid(diagonal)) return;
    const [near, far] = [triangleOf(base), triangleOf(mesh.twins[diagonal])];
    if (this.bluntness(near) <= 1) return;
    const worst = (): number => Math.max(this.bluntness(near), this.bluntness(far));
    const before = worst();
    const mark = mesh.journal.mark();
    if (!(flip(mesh, diagonal) && worst() < before)) mesh.journal.undo(mark);
    mesh.journal.commit();
  }

  /** A shorter cell lets its rungs lean further, as a bend, a slanted end or a turning field makes them. */
  private halveFailing(): boolean {
    const { mesh, rungs } = this;
    const before = rungs.count;
    // Halving disturbs the other half of the cell until it is aligned again, so the choice is made beforehand.
    const failing = this.bases().filter((base: number): boolean => !this.isTip(base) && this.fails(triangleOf(base)));
    const ends = failing.map((base: number): number[] => [mesh.triangles[base], mesh.destination(base)]);
    for (const [from, to] of ends) {
      if (mesh.elements >= this.workspace.settings.maxElements) return false;
      const base = mesh.spokesOf(from).find((spoke: number): boolean => mesh.destination(spoke) === to);
      if (base !== undefined && !mesh.isRigid(base)) rungs.halve(base);
    }
    return rungs.count > before;
  }

  /** Whether a base's triangle is the tip of a wedge, with a rung that can slide. Its half would be no better. */
  private isTip(base: number): boolean {
    const { mesh } = this;
    const [rung, diagonal] = this.sidesOver(base);
    const slides = trackOf(mesh, mesh.triangles[rung]) !== NONE || trackOf(mesh, mesh.destination(rung)) !== NONE;
    return slides && mesh.segmentOf[diagonal] !== NONE;
  }
}

import { IntList, IntSet } from "../../base/lists.ts";
import { NONE, nextHalfEdge, previousHalfEdge, triangleOf } from "../../mesh/half-edges.ts";
import { lengthOverChordLimit } from "../curves/chords.ts";
import { type EditableMesh, FIXED, FREE, STALE } from "../editable/editable-mesh.ts";
import { canCollapse, collapse, move, splitEdge, squaredEdgeAfterCollapse } from "../editable/edits.ts";
import { across, edgeImages, sideOf } from "../editable/images.ts";
import { crossesChannel } from "../ladders/channel.ts";
import { EQUILATERAL } from "../quality/shape.ts";
import { VertexStep } from "../quality/vertex-step.ts";
import { legaliseRing, legaliseTriangle } from "./delaunay.ts";

/** Lengths in units of the size: edges are split above `LONG` and collapsed below `SHORT`. */
const LONG = 1.43;
const SHORT = 0.62;
/** No split puts a vertex this close to another, and no collapse makes an edge this long. */
const CROWDED = 0.6;
const OVERSTRETCHED = 1.55;
/** Smoothing leaves a vertex where it is unless the energy would fall by this much. */
const LEAST_ENERGY_DROP = 0.003;
/** The line search gives up below this share of the step, where little is left to gain. */
const SHORTEST_SMOOTHING_STEP = 0.1;
/** On a segment an overlong edge would be split again at once; inside, a flip or a move shortens it. */
const SEGMENT_STRETCH = 1.1;

/** The sweeps of adaptation over the active triangles. */
export class Passes {
  /** A factor on all sizes, by which the element count is steered. At 1, about a sixth of the count is missing. */
  scale = 0.92;
  /** The length of the longest edge that the last sweep split, in units of the size. */
  longestSplit = 0;
  private readonly mesh: EditableMesh;
  private readonly step: VertexStep;
  private readonly spokes: IntList = new IntList();
  /** Vertices near a recent change. */
  private dirty: IntSet = new IntSet();
  private nextDirty: IntSet = new IntSet();

  constructor(mesh: EditableMesh) {
    this.mesh = mesh;
    this.step = new VertexStep(mesh, EQUILATERAL, (): number => 1);
  }

  /** Splits the long edges between vertices that were there before. */
  split(maxElements: number): void {
    const { mesh } = this;
    const oldVertices = mesh.vertexSlots;
    this.longestSplit = 0;
    for (let halfEdge = 0; halfEdge < 3 * mesh.triangleSlots && mesh.elements + 2 <= maxElements; halfEdge++) {
      if (mesh.twins[halfEdge] > halfEdge || mesh.isRigid(halfEdge)) continue;
      if (mesh.triangles[halfEdge] >= oldVertices || mesh.destination(halfEdge) >= oldVertices) continue;
      const length = Math.max(this.relativeLength(halfEdge), LONG * lengthOverChordLimit(mesh, halfEdge));
      if (!(length > LONG)) continue;
      // An edge that holds three or five sizes is cut where a vertex belongs, which is not the middle.
      const pieces = Math.max(2, Math.round(length));
      const fraction = Math.floor(pieces / 2) / pieces;
      if (this.isCrowded(halfEdge, fraction)) continue;
      const vertex = splitEdge(mesh, halfEdge, fraction);
      if (vertex === NONE) continue;
      this.longestSplit = Math.max(this.longestSplit, length);
      this.legaliseRound(vertex);
    }
  }

  /** Collapses the short edges. */
  collapse(): void {
    const { mesh } = this;
    for (let halfEdge = 0; halfEdge < 3 * mesh.triangleSlots; halfEdge++) {
      if (mesh.twins[halfEdge] > halfEdge || mesh.isRigid(halfEdge)) continue;
      if (!(this.relativeLength(halfEdge) < SHORT)) continue;
      const forward = this.stretchOfCollapse(halfEdge, false);
      const backward = this.stretchOfCollapse(halfEdge, true);
      if (Math.min(forward, backward) > OVERSTRETCHED) continue;
      const kept = collapse(mesh, halfEdge, backward < forward);
      if (kept !== NONE) this.legaliseRound(kept);
    }
  }

  /** Legalises the stale triangles, and marks their corners for smoothing. */
  flip(): void {
    const { mesh } = this;
    for (let triangle = 0; triangle < mesh.triangleSlots; triangle++) {
      if (!mesh.isActive(triangle) || (mesh.triangleFlags[triangle] & STALE) === 0) continue;
      legaliseTriangle(mesh, triangle);
      for (let corner = 0; corner < 3; corner++) this.dirty.add(mesh.triangles[3 * triangle + corner]);
    }
  }

  /** Moves each vertex near a recent change toward where its triangles would be equilateral. */
  smooth(): void {
    const { mesh, step, dirty, nextDirty } = this;
    for (let index = 0; index < dirty.length; index++) {
      const vertex = dirty.items[index];
      if (mesh.leaving[vertex] === NONE || mesh.constraint[vertex] === FIXED) continue;
      step.load(vertex);
      if (!this.isAllActive(step.spokes) || !this.improve()) continue;
      for (let spoke = 0; spoke < step.spokes.length; spoke++)
        nextDirty.add(mesh.destination(step.spokes.items[spoke]));
    }
    dirty.clear();
    this.dirty = nextDirty;
    this.nextDirty = dirty;
  }

  private improve(): boolean {
    const { step } = this;
    const energy = step.linearise();
    if (!(step.solve() > LEAST_ENERGY_DROP)) return false;
    for (let fraction = 1; fraction > SHORTEST_SMOOTHING_STEP; fraction /= 2) {
      step.aim(fraction);
      if (step.energyAtTarget() < energy) return move(this.mesh, step.spokes, step.target[0], step.target[1]);
    }
    return false;
  }

  /** An edge's length in units of the size: the mean of its two sides, or on a segment the larger. */
  private relativeLength(halfEdge: number): number {
    const { mesh } = this;
    const twin = across(mesh, halfEdge);
    const near = this.squaredRelative(halfEdge);
    const far = twin === NONE ? near : this.squaredRelative(twin);
    return Math.sqrt(mesh.segmentOf[halfEdge] === NONE ? (near + far) / 2 : Math.max(near, far));
  }

  private squaredRelative(halfEdge: number): number {
    const { mesh } = this;
    const triangle = triangleOf(halfEdge);
    const size = this.scale * mesh.size[triangle];
    return mesh.squaredDistance(triangle, mesh.triangles[halfEdge], mesh.destination(halfEdge)) / (size * size);
  }

  private isCrowded(halfEdge: number, fraction: number): boolean {
    const { mesh } = this;
    if (mesh.segmentOf[halfEdge] !== NONE) return false;
    if (crossesChannel(mesh, halfEdge, CROWDED * this.scale * mesh.size[triangleOf(halfEdge)])) return true;
    const { coords } = mesh;
    const from = 2 * mesh.triangles[halfEdge];
    const to = 2 * mesh.destination(halfEdge);
    const x = coords[from] + fraction * (coords[to] - coords[from]);
    const y = coords[from + 1] + fraction * (coords[to + 1] - coords[from + 1]);
    return this.crowds(halfEdge, x, y) || this.crowds(mesh.twins[halfEdge], x, y);
  }

  /** Whether a point on a half-edge is too near the opposite corner, or would make a rigid edge face an obtuse angle. */
  private crowds(halfEdge: number, x: number, y: number): boolean {
    const { mesh } = this;
    const triangle = triangleOf(halfEdge);
    const apex = 2 * mesh.apex(halfEdge);
    const nearest = CROWDED * this.scale * mesh.size[triangle];
    if (mesh.squaredNorm(triangle, x - mesh.coords[apex], y - mesh.coords[apex + 1]) < nearest * nearest) return true;
    return this.encroaches(nextHalfEdge(halfEdge), x, y) || this.encroaches(previousHalfEdge(halfEdge), x, y);
  }

  private encroaches(halfEdge: number, x: number, y: number): boolean {
    const { mesh } = this;
    if (!mesh.isRigid(halfEdge)) return false;
    const { coords } = mesh;
    const from = mesh.triangles[halfEdge];
    const to = mesh.destination(halfEdge);
    const dx = x - (coords[2 * from] + coords[2 * to]) / 2;
    const dy = y - (coords[2 * from + 1] + coords[2 * to + 1]) / 2;
    const triangle = triangleOf(halfEdge);
    return 4 * mesh.squaredNorm(triangle, dx, dy) < mesh.squaredDistance(triangle, from, to);
  }

  /** The longest edge that a collapse would make, in units of the size; infinite if it is not allowed. */
  private stretchOfCollapse(halfEdge: number, backward: boolean): number {
    let stretch = this.stretchOnOneSide(halfEdge, backward);
    if (sideOf(this.mesh, halfEdge) === undefined) return stretch;
    for (const image of edgeImages(this.mesh, halfEdge))
      stretch = Math.max(stretch, this.stretchOnOneSide(image.halfEdge, backward !== image.isReversed));
    return stretch;
  }

  private stretchOnOneSide(halfEdge: number, backward: boolean): number {
    const { mesh, spokes } = this;
    if (!canCollapse(mesh, halfEdge, backward)) return Number.POSITIVE_INFINITY;
    const removed = backward ? mesh.destination(halfEdge) : mesh.triangles[halfEdge];
    const kept = backward ? mesh.triangles[halfEdge] : mesh.destination(halfEdge);
    mesh.ring(removed, spokes);
    if (!this.isAllActive(spokes)) return Number.POSITIVE_INFINITY;
    let longest = 0;
    for (let index = 0; index < spokes.length; index++) {
      const size = this.scale * mesh.size[triangleOf(spokes.items[index])];
      longest = Math.max(longest, squaredEdgeAfterCollapse(mesh, spokes.items[index], kept) / (size * size));
    }
    return Math.sqrt(longest) * (mesh.constraint[removed] === FREE ? 1 : SEGMENT_STRETCH);
  }

  private isAllActive(spokes: IntList): boolean {
    for (let index = 0; index < spokes.length; index++) {
      if (!this.mesh.isActive(triangleOf(spokes.items[index]))) return false;
    }
    return true;
  }

  private legaliseRound(vertex: number): void {
    this.mesh.rings(vertex, this.spokes);
    legaliseRing(this.mesh, this.spokes, true);
  }
}

import FlatQueue from "flatqueue";
import { resized } from "../../base/lists.ts";
import type { ScalarField } from "../../field/fields.ts";
import { NONE, triangleOf } from "../../mesh/half-edges.ts";
import { lengthOverChordLimit } from "../curves/chords.ts";
import { type EditableMesh, FIXED, STALE } from "../editable/editable-mesh.ts";
import { across } from "../editable/images.ts";
import { closesChannel, hasLadders, isRung } from "../ladders/channel.ts";
import { centroidCoordinate } from "../quality/metric.ts";
import { UNIT_AREA } from "../quality/shape.ts";
import type { Workspace } from "../workspace.ts";
import { fitToTurning, sizeByCondition } from "./field-bounds.ts";
import { TermBound } from "./term-bound.ts";
import { widthAt } from "./width.ts";

/** Sizes as multiples of the local width, of a segment's whole length, and of an edge that cannot change. */
const PER_WIDTH = 1.25;
const PER_SEGMENT = 1.5;
const PER_RIGID_EDGE = 1.2;
/** The growth of the size per unit length. */
const GRADATION = 0.35;
/** An acute triangle can stand on a short edge, so the coarser side of an interface need not match in full. */
const INTERFACE_SLACK = 1.1;
/** The smallest size, in units of the rounding of a coordinate. */
const SMALLEST_IN_ROUNDINGS = 1e3;
/** Round a junction the conversions may multiply to less than 1; asking for this factor ends the cycle. */
const REAL_DECREASE = 0.98;

/** What sizes follow, besides the geometry. */
export interface SizeGoal {
  readonly request: ScalarField;
  /** Whether to refine where the field turns, and where the condition limits the size. */
  readonly followsField: boolean;
}

/** Works out each active triangle's size afresh, as the least of several bounds. */
export class Sizing {
  /** The element count that the request alone, and that the request and the field together, call for. */
  requested = 0;
  needed = 0;
  /** For the request and the terms beyond diffusion. */
  withTerms = 0;
  private readonly terms: TermBound | undefined;
  private readonly workspace: Workspace;
  private readonly mesh: EditableMesh;
  private readonly goal: SizeGoal;
  private readonly queue: FlatQueue<number> = new FlatQueue<number>();
  /** For each triangle, the request, the field's bound and that of the terms, from when it was last measured. */
  private remembered: Float64Array = new Float64Array(0);

  constructor(workspace: Workspace, goal: SizeGoal) {
    this.workspace = workspace;
    this.mesh = workspace.mesh;
    this.goal = goal;
    this.terms = TermBound.of(workspace.settings);
  }

  /** Measures the stale triangles and sets all sizes. Returns the element count that the sizes call for. */
  update(): number {
    const { mesh } = this;
    if (this.remembered.length < 3 * mesh.region.length) {
      this.remembered = resized(this.remembered, 3 * mesh.region.length);
    }
    this.requested = 0;
    this.needed = 0;
    this.withTerms = 0;
    for (let triangle = 0; triangle < mesh.triangleSlots; triangle++) {
      if (mesh.isActive(triangle)) this.boundLocally(triangle);
    }
    this.limitGrowth();
    let expected = 0;
    for (let triangle = 0; triangle < mesh.triangleSlots; triangle++) {
      if (!mesh.isActive(triangle)) continue;
      const size = Math.max(mesh.size[triangle] * this.shrinkOf(triangle), this.smallestSize(triangle));
      mesh.size[triangle] = size;
      expected += mesh.area(triangle) / (UNIT_AREA * size * size);
    }
    return expected;
  }

  private boundLocally(triangle: number): void {
    const { mesh, remembered } = this;
    if ((mesh.triangleFlags[triangle] & STALE) !== 0 || remembered[3 * triangle] === 0) this.measure(triangle);
    const request = remembered[3 * triangle];
    let size = remembered[3 * triangle + 1];
    const units = mesh.area(triangle) / UNIT_AREA;
    this.requested += units / (request * request);
    this.withTerms += units / remembered[3 * triangle + 2] ** 2;
    this.needed += units / (size * size);
    for (let halfEdge = 3 * triangle; halfEdge < 3 * triangle + 3; halfEdge++) {
      if (mesh.isRigid(halfEdge) && !isRung(mesh, mesh.twins[halfEdge]))
        size = Math.min(size, PER_RIGID_EDGE * mesh.length(halfEdge));
      else if (mesh.segmentOf[halfEdge] !== NONE) {
        size = Math.min(
          size,
          this.sizeBySegment(halfEdge, size),
          mesh.length(halfEdge) / lengthOverChordLimit(mesh, halfEdge),
        );
        size = Math.min(size, PER_WIDTH * widthAt(mesh, halfEdge, size / PER_WIDTH, hasLadders(this.workspace)));
      }
    }
    mesh.size[triangle] = size;
  }

  /** The bound by the piece of a segment that cannot grow: all of it, or the side of a ladder's cell. */
  private sizeBySegment(halfEdge: number, limit: number): number {
    const { mesh } = this;
    const { from, to } = mesh.segments[mesh.segmentOf[halfEdge]];
    const isHeld =
      mesh.constraint[mesh.triangles[halfEdge]] === FIXED && mesh.constraint[mesh.destination(halfEdge)] === FIXED;
    const triangle = triangleOf(halfEdge);
    const whole = Math.sqrt(mesh.squaredDistance(triangle, from, to));
    // Shrinking a size that follows a cell would halve the cell again in every round.
    const size = PER_SEGMENT * (isHeld ? Math.min(whole, mesh.length(halfEdge) / this.shrinkOf(triangle)) : whole);
    return size < limit && hasLadders(this.workspace) && closesChannel(mesh, halfEdge) ? limit : size;
  }

  private measure(triangle: number): void {
    const { mesh, workspace, goal } = this;
    workspace.assessor.measure(triangle);
    const request = goal.request(
      centroidCoordinate(mesh, triangle, 0),
      centroidCoordinate(mesh, triangle, 1),
      mesh.region[triangle],
    );
    let size = request;
    let byTerms = request;
    const turning = fitToTurning(workspace, triangle, request, this.shrinkOf(triangle), goal.followsField);
    if (goal.followsField) {
      if (this.terms) byTerms = Math.min(request, this.terms.sizeAt(mesh, triangle, mesh.region[triangle]));
      size = Math.min(byTerms, turning, sizeByCondition(workspace, triangle));
    }
    this.remembered[3 * triangle] = request;
    this.remembered[3 * triangle + 1] = size;
    this.remembered[3 * triangle + 2] = byTerms;
  }

  /** Spreads small sizes outward, the smallest first. */
  private limitGrowth(): void {
    const { mesh, queue } = this;
    for (let triangle = 0; triangle < mesh.triangleSlots; triangle++) {
      if (mesh.isActive(triangle)) this.limitNeighbours(triangle);
    }
    while (queue.length > 0) {
      const queuedSize = queue.peekValue();
      const triangle = queue.pop();
      if (triangle !== undefined && mesh.size[triangle] === queuedSize) this.limitNeighbours(triangle);
    }
  }

  private limitNeighbours(triangle: number): void {
    const { mesh } = this;
    const size = mesh.size[triangle];
    for (let halfEdge = 3 * triangle; halfEdge < 3 * triangle + 3; halfEdge++) {
      const twin = across(mesh, halfEdge);
      if (twin === NONE || !mesh.isActive(triangleOf(twin))) continue;
      const neighbour = triangleOf(twin);
      const isInterface = mesh.region[neighbour] !== mesh.region[triangle] || mesh.twins[halfEdge] === NONE;
      if (!isInterface && mesh.size[neighbour] <= size) continue;
      // One edge serves both sides of an interface, though they measure it differently.
      const conversion = isInterface ? (INTERFACE_SLACK * mesh.length(twin)) / mesh.length(halfEdge) : 1;
      const allowed = conversion * (size + GRADATION * this.depth(halfEdge)) + GRADATION * this.depth(twin);
      if (allowed < REAL_DECREASE * mesh.size[neighbour]) {
        mesh.size[neighbour] = allowed;
        this.queue.push(neighbour, allowed);
      }
    }
  }

  /** The distance from the middle of a half-edge to the centroid of its triangle. */
  private depth(halfEdge: number): number {
    const { mesh } = this;
    const { coords } = mesh;
    const from = 2 * mesh.triangles[halfEdge];
    const to = 2 * mesh.destination(halfEdge);
    const apex = 2 * mesh.apex(halfEdge);
    const dx = coords[apex] - (coords[from] + coords[to]) / 2;
    const dy = coords[apex + 1] - (coords[from + 1] + coords[to + 1]) / 2;
    return Math.sqrt(mesh.squaredNorm(triangleOf(halfEdge), dx, dy)) / 3;
  }

  private shrinkOf(triangle: number): number {
    const { triangles, shrink } = this.mesh;
    const at = 3 * triangle;
    return (shrink[triangles[at]] + shrink[triangles[at + 1]] + shrink[triangles[at + 2]]) / 3;
  }

  private smallestSize(triangle: number): number {
    const { coords, triangles, metric } = this.mesh;
    const corner = 2 * triangles[3 * triangle];
    const rounding = Number.EPSILON * (Math.abs(coords[corner]) + Math.abs(coords[corner + 1]));
    return SMALLEST_IN_ROUNDINGS * rounding * Math.sqrt(metric[3 * triangle] + metric[3 * triangle + 2]);
  }
}

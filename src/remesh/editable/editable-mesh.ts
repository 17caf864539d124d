import { IntList, type IntSet, resized } from "../../base/lists.ts";
import type { Element, ElementProbe } from "../../field/element.ts";
import { NONE, nextHalfEdge, previousHalfEdge } from "../../mesh/half-edges.ts";
import type { Curve } from "../curves/curve.ts";
import { edgeImages, type PeriodicSide, sideOf } from "./images.ts";
import { Journal } from "./journal.ts";

/** Values of `constraint` for vertices that do not slide along a segment. */
export const FREE = -1;
export const FIXED = -2;

/** Bits of `vertexFlags`. A fan tip is a sharp corner with a fan built round it. */
export const MOVED = 1;
export const FAN_TIP = 2;
/** At a junction round which no mesh can pass. */
export const INFEASIBLE = 4;
/** At the end of a rung across a channel, and `FIXED` for as long as it is. */
export const PAIRED = 8;
/** At a singular point of the tensor. */
export const POLE = 128;
/** In the rings round an O-point. */
export const RINGED = 64;

/** Bits of `triangleFlags`. Adaptation leaves frozen triangles alone; original ones are as the user gave them. */
export const FROZEN = 1;
export const ORIGINAL = 2;
/** Changed since its metric was computed. */
export const STALE = 4;
/** Close to failing a condition that is not about angles. */
export const STRAINED = 8;
/** Half of a long cell between two rungs, which passes as it is. */
export const IN_LADDER = 128;

const scratch = new IntList();

/** A straight or gently curved piece of the outline, an interface or a fixed line, between two fixed vertices. */
export interface Segment {
  from: number;
  to: number;
  /** An index into the mesh's `lines.labels`, or `NONE` if it is not among the lines. */
  readonly label: number;
  side?: PeriodicSide;
  readonly curve?: Curve;
}

/**
 * A half-edge mesh that edits change in place. New items are appended and removed ones leave holes, so indices
 * stay valid until `compact`. Arrays are replaced as they grow: do not hold one across an edit that adds items.
 */
export class EditableMesh {
  vertexSlots = 0;
  coords: Float64Array = new Float64Array(0);
  /** Some half-edge that starts at the vertex; `NONE` for a removed vertex. */
  leaving: Int32Array = new Int32Array(0);
  /** The segment that the vertex slides along, `FREE` or `FIXED`. */
  constraint: Int32Array = new Int32Array(0);
  /** The vertex of the imported mesh that this one was, or `NONE`. */
  source: Int32Array = new Int32Array(0);
  /** The next in the cycle of a vertex and its periodic images; most have none, and are their own next. */
  nextImage: Int32Array = new Int32Array(0);
  vertexFlags: Uint8Array = new Uint8Array(0);
  /** How much the search cares about the triangles here. */
  weight: Float64Array = new Float64Array(0);
  /** A factor on the size, below 1 where the search was stuck. */
  shrink: Float64Array = new Float64Array(0);

  triangleSlots = 0;
  triangles: Int32Array = new Int32Array(0);
  twins: Int32Array = new Int32Array(0);
  /** For each half-edge, the segment that it lies on, or `NONE`. */
  segmentOf: Int32Array = new Int32Array(0);
  /** `NONE` for a removed triangle. */
  region: Int32Array = new Int32Array(0);
  triangleFlags: Uint8Array = new Uint8Array(0);
  /** xx, xy, yy of M = sqrt(det A) A^-1, which has determinant 1: areas are the same in it as in the plane. */
  metric: Float64Array = new Float64Array(0);
  /** The wanted edge length, in the triangle's own metric. */
  size: Float64Array = new Float64Array(0);
  energy: Float64Array = new Float64Array(0);
  /** A `TriangleStatus`. */
  status: Uint8Array = new Uint8Array(0);

  elements = 0;
  flips = 0;
  splits = 0;
  collapses = 0;
  /** No edit makes an edge whose squared length in the plane is over this. */
  squaredMaxEdge: number = Number.POSITIVE_INFINITY;
  /** How far a new edge may stray from the curve of its segment. */
  curveTolerance: number = Number.POSITIVE_INFINITY;
  readonly segments: Segment[] = [];
  readonly journal: Journal = new Journal(this);
  /** Whether edges on segments may be neither split nor shortened. */
  readonly segmentsLocked: boolean;
  /** The line labels that stand for sewn cracks. */
  readonly seamLabels: Set<number> = new Set();
  /** The labels of the input's points by their places, which no edit changes. */
  private readonly pointLabels: Map<string, number> = new Map();

  constructor(segmentsLocked: boolean) {
    this.segmentsLocked = segmentsLocked;
  }

  /** Whether the edge will be two edges of the boundary once the cracks are open again. */
  isOnSeam(halfEdge: number): boolean {
    const segment = this.segmentOf[halfEdge];
    return segment !== NONE && this.seamLabels.has(this.segments[segment].label);
  }

  markPoint(vertex: number, label: number): void {
    this.constraint[vertex] = FIXED;
    this.pointLabels.set(this.placeOf(vertex), label);
  }

  /** An index into the input's `points.labels`, or `NONE`. */
  pointLabelOf(vertex: number): number {
    return this.constraint[vertex] === FIXED ? (this.pointLabels.get(this.placeOf(vertex)) ?? NONE) : NONE;
  }

  private placeOf(vertex: number): string {
    return `${this.coords[2 * vertex]} ${this.coords[2 * vertex + 1]}`;
  }

  reserveVertices(capacity: number): void {
    this.coords = resized(this.coords, 2 * capacity);
    this.leaving = resized(this.leaving, capacity);
    this.constraint = resized(this.constraint, capacity);
    this.source = resized(this.source, capacity);
    this.nextImage = resized(this.nextImage, capacity);
    this.vertexFlags = resized(this.vertexFlags, capacity);
    this.weight = resized(this.weight, capacity);
    this.shrink = resized(this.shrink, capacity);
  }

  reserveTriangles(capacity: number): void {
    this.triangles = resized(this.triangles, 3 * capacity);
    this.twins = resized(this.twins, 3 * capacity);
    this.segmentOf = resized(this.segmentOf, 3 * capacity);
    this.region = resized(this.region, capacity);
    this.triangleFlags = resized(this.triangleFlags, capacity);
    this.metric = resized(this.metric, 3 * capacity);
    this.size = resized(this.size, capacity);
    this.energy = resized(this.energy, capacity);
    this.status = resized(this.status, capacity);
  }

  addVertex(x: number, y: number, constraint: number): number {
    if (this.vertexSlots === this.leaving.length) this.reserveVertices(roomFor(this.vertexSlots));
    const vertex = this.vertexSlots++;
    this.coords[2 * vertex] = x;
    this.coords[2 * vertex + 1] = y;
    this.leaving[vertex] = NONE;
    this.constraint[vertex] = constraint;
    this.source[vertex] = NONE;
    this.nextImage[vertex] = vertex;
    this.vertexFlags[vertex] = 0;
    this.weight[vertex] = 1;
    this.shrink[vertex] = 1;
    return vertex;
  }

  /** A triangle with the region, metric and size of `parent`. The caller links its edges. */
  addTriangle(parent: number, a: number, b: number, c: number): number {
    if (this.triangleSlots === this.region.length) this.reserveTriangles(roomFor(this.triangleSlots));
    const triangle = this.triangleSlots++;
    this.energy[triangle] = 0;
    this.status[triangle] = 0;
    this.journal.saveTriangle(triangle);
    this.triangles[3 * triangle] = a;
    this.triangles[3 * triangle + 1] = b;
    this.triangles[3 * triangle + 2] = c;
    this.region[triangle] = this.region[parent];
    this.triangleFlags[triangle] = (this.triangleFlags[parent] & FROZEN) | STALE;
    for (let entry = 0; entry < 3; entry++) this.metric[3 * triangle + entry] = this.metric[3 * parent + entry];
    this.size[triangle] = this.size[parent];
    this.elements++;
    return triangle;
  }

  removeTriangle(triangle: number): void {
    this.journal.saveTriangle(triangle);
    this.region[triangle] = NONE;
    this.energy[triangle] = 0;
    this.elements--;
  }

  /** To be called before a triangle's corners change or move. */
  reshape(triangle: number): void {
    this.journal.saveTriangle(triangle);
    this.triangleFlags[triangle] = (this.triangleFlags[triangle] & ~(ORIGINAL | IN_LADDER)) | STALE;
  }

  isAlive(triangle: number): boolean {
    return this.region[triangle] !== NONE;
  }

  /** Whether adaptation may change the triangle. */
  isActive(triangle: number): boolean {
    return this.region[triangle] !== NONE && (this.triangleFlags[triangle] & FROZEN) === 0;
  }

  /** Whether adaptation must leave an edge as it is. */
  isRigid(halfEdge: number): boolean {
    if (this.isHeld(halfEdge)) return true;
    if (sideOf(this, halfEdge) === undefined) return false;
    for (const image of edgeImages(this, halfEdge)) if (this.isHeld(image.halfEdge)) return true;
    return false;
  }

  private isHeld(halfEdge: number): boolean {
    const twin = this.twins[halfEdge];
    if (this.segmentsLocked && this.segmentOf[halfEdge] !== NONE) return true;
    return !this.isActive((halfEdge / 3) | 0) || (twin !== NONE && !this.isActive((twin / 3) | 0));
  }

  /** The `vertexFlags` that any of a triangle's corners has. */
  cornerFlags(triangle: number): number {
    const { triangles, vertexFlags } = this;
    const first = 3 * triangle;
    return vertexFlags[triangles[first]] | vertexFlags[triangles[first + 1]] | vertexFlags[triangles[first + 2]];
  }

  destination(halfEdge: number): number {
    return this.triangles[nextHalfEdge(halfEdge)];
  }

  /** The corner opposite a half-edge. */
  apex(halfEdge: number): number {
    return this.triangles[previousHalfEdge(halfEdge)];
  }

  /** Fills `out` with the half-edges that leave a vertex, counter-clockwise and from the boundary if it is on one. */
  ring(vertex: number, out: IntList): void {
    out.clear();
    this.appendRing(vertex, out);
  }

  /** The ring of a vertex, and then those of its periodic images: all that an edit at the vertex changes. */
  rings(vertex: number, out: IntList): void {
    this.ring(vertex, out);
    for (let image = this.nextImage[vertex]; image !== vertex; image = this.nextImage[image])
      this.appendRing(image, out);
  }

  private appendRing(vertex: number, out: IntList): void {
    const { twins } = this;
    let first = this.leaving[vertex];
    if (this.constraint[vertex] !== FREE) {
      const start = first;
      while (twins[first] !== NONE) {
        first = nextHalfEdge(twins[first]);
        if (first === start) break;
      }
    }
    let halfEdge = first;
    do {
      out.push(halfEdge);
      halfEdge = twins[previousHalfEdge(halfEdge)];
    } while (halfEdge !== first && halfEdge !== NONE);
  }

  /** `ring` as a new array, for use outside hot loops. */
  spokesOf(vertex: number): number[] {
    this.ring(vertex, scratch);
    return Array.from(scratch.values());
  }

  /** Adds to `out` the vertices that share an edge with this one, and its periodic images. */
  addNeighbours(vertex: number, out: IntSet): void {
    this.ring(vertex, scratch);
    for (let index = 0; index < scratch.length; index++) out.add(this.destination(scratch.items[index]));
    out.add(this.apex(scratch.items[scratch.length - 1]));
    for (let image = this.nextImage[vertex]; image !== vertex; image = this.nextImage[image]) out.add(image);
  }

  /** Loads a triangle into `probe`. */
  load(triangle: number, probe: ElementProbe): Element {
    const { coords, triangles, region } = this;
    const at = 3 * triangle;
    return probe.loadCorners(coords, triangles[at], triangles[at + 1], triangles[at + 2], region[triangle]);
  }

  /** The squared length of the vector between two vertices in the metric of a triangle. */
  squaredDistance(triangle: number, from: number, to: number): number {
    const { coords } = this;
    return this.squaredNorm(triangle, coords[2 * to] - coords[2 * from], coords[2 * to + 1] - coords[2 * from + 1]);
  }

  squaredNorm(triangle: number, dx: number, dy: number): number {
    const { metric } = this;
    const at = 3 * triangle;
    return metric[at] * dx * dx + 2 * metric[at + 1] * dx * dy + metric[at + 2] * dy * dy;
  }

  /** A half-edge's length in the metric of its own triangle. */
  length(halfEdge: number): number {
    return Math.sqrt(this.squaredDistance((halfEdge / 3) | 0, this.triangles[halfEdge], this.destination(halfEdge)));
  }

  area(triangle: number): number {
    const { coords, triangles } = this;
    const a = 2 * triangles[3 * triangle];
    const b = 2 * triangles[3 * triangle + 1];
    const c = 2 * triangles[3 * triangle + 2];
    const cross = (coords[b] - coords[a]) * (coords[c + 1] - coords[a + 1]);
    return (cross - (coords[b + 1] - coords[a + 1]) * (coords[c] - coords[a])) / 2;
  }
}

/** The capacity for `count` items. Meshes are large and mostly grow little, so it is not doubled. */
export function roomFor(count: number): number {
  return Math.ceil(1.25 * count) + 1024;
}

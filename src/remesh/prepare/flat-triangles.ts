// Triangles without area have no metric shape, and the edits of the search refuse them. They go before it starts.

import FlatQueue from "flatqueue";
import { orientationOf } from "../../math/geometry/predicates.ts";
import { NONE } from "../../mesh/half-edges.ts";
import { elementCount, type Mesh } from "../../mesh/mesh.ts";
import { isFlat, roundingAt, vertexDistance } from "../../mesh/vertices.ts";
import { type Corners, LooseMesh } from "./loose-mesh.ts";

/** A flat triangle is a needle if its shortest edge is below this share of its longest, and otherwise a cap. */
const NEEDLE_ASPECT = 1e-9;
/** Every step shortens an edge or removes a triangle; this bounds the work should rounding defeat that. */
const STEPS_PER_TRIANGLE = 1000;
/** A lift below a millionth of the edge would leave a cap that is of no more use. */
const LIFT_HALVINGS = 20;

/** A mesh without flat triangles, and the edits that it took. */
export interface Cleared {
  readonly mesh: Mesh;
  readonly flips: number;
  readonly collapses: number;
  readonly moves: number;
}

class Clearer {
  private readonly edits = { flips: 0, collapses: 0, moves: 0 };
  private readonly mesh: LooseMesh;
  private readonly keepsEdgesWhole: boolean;
  /** Longest first, so that a stack of caps is peeled from the outside. */
  private readonly queue: FlatQueue<number> = new FlatQueue<number>();

  constructor(mesh: Mesh, keepsEdgesWhole: boolean) {
    this.mesh = new LooseMesh(mesh);
    this.keepsEdgesWhole = keepsEdgesWhole;
  }

  run(flat: readonly number[]): Cleared {
    const { mesh, queue } = this;
    for (const triangle of flat) this.enqueue(triangle);
    for (let steps = STEPS_PER_TRIANGLE * flat.length; steps > 0; steps--) {
      const triangle = queue.pop();
      if (triangle === undefined) break;
      if (!mesh.isAlive(triangle) || !isFlat(mesh.coords, ...mesh.corners(triangle))) continue;
      const [a, b, apex] = this.fromLongestEdge(triangle);
      const nearer = this.distance(a, apex) < this.distance(b, apex) ? a : b;
      const negligible = NEEDLE_ASPECT * this.distance(a, b) + 4 * roundingAt(mesh.coords, apex);
      if (this.distance(nearer, apex) <= negligible) this.mergeEnds(apex, nearer);
      else if (!(this.keepsEdgesWhole && mesh.isKept(a, b) && this.spareEdge(a, b, apex))) this.dissolveCap(triangle);
    }
    return { mesh: mesh.toMesh(), ...this.edits };
  }

  private enqueue(triangle: number): void {
    if (triangle === NONE) return;
    const [a, b] = this.fromLongestEdge(triangle);
    if (isFlat(this.mesh.coords, ...this.mesh.corners(triangle))) this.queue.push(triangle, -this.distance(a, b));
  }

  private distance(from: number, to: number): number {
    return vertexDistance(this.mesh.coords, from, to);
  }

  private fromLongestEdge(triangle: number): Corners {
    const [a, b, c] = this.mesh.corners(triangle);
    const [ab, bc, ca] = [this.distance(a, b), this.distance(b, c), this.distance(c, a)];
    if (ab >= bc && ab >= ca) return [a, b, c];
    return bc >= ca ? [b, c, a] : [c, a, b];
  }

  /** Collapses the short edge of a needle, toward the end that the outline needs. */
  private mergeEnds(first: number, second: number): void {
    if (this.mesh.isFree(second)) this.merge(second, first);
    else this.merge(first, second);
  }

  private merge(removed: number, kept: number): void {
    const { mesh } = this;
    const star = mesh.star(removed);
    const regions = star.map((triangle: number): number => mesh.region[triangle]);
    for (const triangle of star) mesh.remove(triangle);
    star.forEach((triangle: number, index: number): void => {
      const [, b, c] = mesh.corners(triangle, removed);
      if (b !== kept && c !== kept) this.enqueue(mesh.add([kept, b, c], regions[index]));
    });
    mesh.handOver(removed, kept);
    this.edits.collapses++;
  }

  /** Drops a cap, and divides what lies beyond its long edge at its apex: a flip that leaves each region its area. */
  private dissolveCap(triangle: number): void {
    const { mesh } = this;
    const [a, b, apex] = this.fromLongestEdge(triangle);
    const facing = mesh.facing(a, b);
    mesh.remove(triangle);
    mesh.divideLines(a, b, apex);
    this.edits.flips++;
    if (facing === undefined) return;
    const [start, end] = facing;
    const middle = start === b && end === a ? apex : mesh.duplicate(apex);
    mesh.divideLines(start, end, middle);
    this.divide(start, end, middle);
  }

  /** Divides the triangle to the left of an edge at a vertex on that edge. */
  private divide(start: number, end: number, middle: number): void {
    const { mesh } = this;
    const beyond = mesh.leftOf(start, end);
    if (beyond === undefined) return;
    const far = mesh.corners(beyond, start)[2];
    const region = mesh.region[beyond];
    mesh.remove(beyond);
    if (far === middle) return;
    this.enqueue(mesh.add([start, middle, far], region));
    this.enqueue(mesh.add([middle, end, far], region));
  }

  /** Removes a cap on the edge from a to b without dividing that, if its apex is free to go. */
  private spareEdge(a: number, b: number, apex: number): boolean {
    const { mesh } = this;
    if (!mesh.isFree(apex)) return false;
    if (this.lift(a, b, apex)) return true;
    // In a stack of caps, lifting one would fold the next.
    const star = mesh.star(apex).map((triangle: number): Corners => mesh.corners(triangle, apex));
    const canTake = (kept: number): boolean =>
      star.every(
        ([, p, q]: Corners): boolean => orientationOf(mesh.coords, kept, p, q) > 0 || isFlat(mesh.coords, kept, p, q),
      );
    const kept = star.map(([, neighbour]: Corners): number => neighbour).find(canTake);
    if (kept !== undefined) this.merge(apex, kept);
    return kept !== undefined;
  }

  /** Moves an apex off the edge from a to b, as far as its other triangles allow. */
  private lift(a: number, b: number, apex: number): boolean {
    const { mesh } = this;
    const { coords } = mesh;
    const star = mesh.star(apex).map((triangle: number): Corners => mesh.corners(triangle));
    const isProper = (corners: Corners): boolean =>
      orientationOf(coords, ...corners) > 0 && !isFlat(coords, ...corners);
    const [x, y] = coords.subarray(2 * apex, 2 * apex + 2);
    const [normalX, normalY] = [coords[2 * a + 1] - coords[2 * b + 1], coords[2 * b] - coords[2 * a]];
    const fitsAt = (height: number): boolean => {
      coords.set([x + height * normalX, y + height * normalY], 2 * apex);
      return star.every(isProper);
    };
    for (let halvings = 1; halvings <= LIFT_HALVINGS; halvings++) {
      if (!fitsAt(2 ** -halvings) || !fitsAt(2 ** -halvings / 2)) continue;
      this.edits.moves++;
      return true;
    }
    coords.set([x, y], 2 * apex);
    return false;
  }
}

/** Removes needles and caps without area. With `keepsEdgesWhole`, a cap on a kept edge is opened up where it can be. */
export function clearFlatTriangles(mesh: Mesh, keepsEdgesWhole: boolean): Cleared {
  const { coords, triangles } = mesh;
  const flat: number[] = [];
  for (let element = 0; element < elementCount(mesh); element++) {
    const first = 3 * element;
    if (isFlat(coords, triangles[first], triangles[first + 1], triangles[first + 2])) flat.push(element);
  }
  if (flat.length === 0) return { mesh, flips: 0, collapses: 0, moves: 0 };
  return new Clearer(mesh, keepsEdgesWhole).run(flat);
}

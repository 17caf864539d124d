import { IntSet } from "../../base/lists.ts";
import { NONE, triangleOf } from "../../mesh/half-edges.ts";
import { type EditableMesh, FAN_TIP, FIXED } from "../editable/editable-mesh.ts";
import { nearestFraction } from "../quality/metric.ts";

/** A wider place does not bear on an edge: it is short enough already. */
const REACH_IN_EDGES = 3;
/** Bounds the walk from each edge, so that sizing takes linear time. */
const MOST_TRIANGLES = 64;

/** Measures how far it is from an edge on a segment to whatever faces it, in the metric of the edge's triangle. */
export class WidthFinder {
  private readonly mesh: EditableMesh;
  private readonly visited: IntSet = new IntSet();
  private triangle = 0;
  private middleX = 0;
  private middleY = 0;
  /** The edge's direction, with unit metric length. */
  private tangentX = 0;
  private tangentY = 0;
  /** Whether the point that `distanceTo` found lies within 45 degrees of the edge's normal. */
  private isFacing = false;

  constructor(mesh: EditableMesh) {
    this.mesh = mesh;
  }

  /** The width at the middle of a half-edge if it is below `limit`, else infinity. */
  widthAt(halfEdge: number, limit: number): number {
    const { mesh, visited } = this;
    const segment = mesh.segmentOf[halfEdge];
    const reach = Math.min(limit, REACH_IN_EDGES * this.loadEdge(halfEdge));
    let width = reach;
    visited.clear();
    visited.add(this.triangle);
    for (let index = 0; index < visited.length && index < MOST_TRIANGLES; index++) {
      const first = 3 * visited.items[index];
      for (let side = first; side < first + 3; side++) {
        const corner = mesh.triangles[side];
        if (mesh.constraint[corner] === FIXED && !this.isEndWithoutFan(segment, corner)) {
          const distance = this.distanceTo(corner, corner);
          if (this.isFacing && distance < width) width = distance;
        }
        const other = mesh.segmentOf[side];
        if (other === segment) continue;
        const distance = this.distanceTo(corner, mesh.destination(side));
        if (!(distance < width)) continue;
        if (other === NONE) visited.add(triangleOf(mesh.twins[side]));
        else if (this.isFacing && !this.meetWithoutFan(segment, other)) width = distance;
      }
    }
    return width < reach ? width : Number.POSITIVE_INFINITY;
  }

  /** Returns the edge's length. */
  private loadEdge(halfEdge: number): number {
    const { mesh } = this;
    const { coords } = mesh;
    const from = 2 * mesh.triangles[halfEdge];
    const to = 2 * mesh.destination(halfEdge);
    const length = mesh.length(halfEdge);
    this.triangle = triangleOf(halfEdge);
    this.middleX = (coords[from] + coords[to]) / 2;
    this.middleY = (coords[from + 1] + coords[to + 1]) / 2;
    this.tangentX = (coords[to] - coords[from]) / length;
    this.tangentY = (coords[to + 1] - coords[from + 1]) / length;
    return length;
  }

  /** The distance to the nearest point between two vertices. */
  private distanceTo(from: number, to: number): number {
    const { mesh, triangle } = this;
    const { coords } = mesh;
    const along = nearestFraction(coords, mesh.metric, 3 * triangle, from, to, this.middleX, this.middleY);
    const dx = coords[2 * from] - this.middleX + along * (coords[2 * to] - coords[2 * from]);
    const dy = coords[2 * from + 1] - this.middleY + along * (coords[2 * to + 1] - coords[2 * from + 1]);
    const distance = Math.sqrt(mesh.squaredNorm(triangle, dx, dy));
    // With det M = 1, the plain cross product is the metric one.
    this.isFacing = this.tangentX * dy - this.tangentY * dx > Math.SQRT1_2 * distance;
    return distance;
  }

  private isEndWithoutFan(segment: number, vertex: number): boolean {
    const { from, to } = this.mesh.segments[segment];
    return (vertex === from || vertex === to) && (this.mesh.vertexFlags[vertex] & FAN_TIP) === 0;
  }

  /** The width of a wedge goes to zero at its tip, so it counts only where a fan ends the refinement. */
  private meetWithoutFan(segment: number, other: number): boolean {
    const { from, to } = this.mesh.segments[other];
    return this.isEndWithoutFan(segment, from) || this.isEndWithoutFan(segment, to);
  }
}

import { inCircleOf, orientationOf } from "../math/geometry/predicates.ts";
import { NONE, nextHalfEdge, previousHalfEdge } from "../mesh/half-edges.ts";

/** A triangulation of a convex frame, with exact predicates. Edges have numbers that flips do not change. */
export class Triangulation {
  readonly coords: Float64Array;
  readonly triangles: Int32Array;
  readonly twins: Int32Array;
  readonly edgeOf: Int32Array;
  /** One of each edge's half-edges. */
  readonly halfEdgeOf: Int32Array;
  /** A half-edge that leaves each vertex, or `NONE` if it is yet to be inserted. */
  readonly leaving: Int32Array;
  /** 1 for the edges that are never flipped. */
  readonly fixed: Uint8Array;
  private readonly suspects: number[] = [];
  private halfEdges: number;
  private edges = 0;

  /** Starts from counter-clockwise triangles that fill the frame, whose four corners are all of its hull. */
  constructor(coords: Float64Array, triangles: ArrayLike<number>, twins: ArrayLike<number>) {
    const vertices = coords.length / 2;
    this.coords = coords;
    this.triangles = new Int32Array(3 * (2 * vertices - 6));
    this.twins = new Int32Array(this.triangles.length);
    this.edgeOf = new Int32Array(this.triangles.length);
    this.halfEdgeOf = new Int32Array(3 * vertices - 7);
    this.fixed = new Uint8Array(this.halfEdgeOf.length);
    this.leaving = new Int32Array(vertices).fill(NONE);
    this.halfEdges = triangles.length;
    this.triangles.set(triangles);
    for (let halfEdge = 0; halfEdge < triangles.length; halfEdge++) {
      this.leaving[triangles[halfEdge]] = halfEdge;
      if (twins[halfEdge] < halfEdge) this.link(halfEdge, twins[halfEdge], this.edges++);
    }
  }

  /** The vertex of a half-edge's triangle that is not on it. */
  apex(halfEdge: number): number {
    return this.triangles[previousHalfEdge(halfEdge)];
  }

  /** Turns edge ab into cd, which keeps its number. The quadrilateral must be convex. */
  flip(edge: number): void {
    //     c              c
    //   /   \          / | \
    //  a --- b   ->   a  |  b
    //   \   /          \ | /
    //     d              d
    const { triangles, twins, edgeOf, leaving } = this;
    const ab = this.halfEdgeOf[edge];
    const ba = twins[ab];
    const ca = previousHalfEdge(ab);
    const db = previousHalfEdge(ba);
    leaving[triangles[ab]] = nextHalfEdge(ba);
    leaving[triangles[ba]] = nextHalfEdge(ab);
    triangles[ab] = triangles[db];
    triangles[ba] = triangles[ca];
    this.link(ab, twins[db], edgeOf[db]);
    this.link(ba, twins[ca], edgeOf[ca]);
    this.link(ca, db, edge);
  }

  /** Flips the given edges, and those that their flips affect, until they are Delaunay or fixed. Empties the list. */
  legalize(edges: number[]): void {
    for (let edge = edges.pop(); edge !== undefined; edge = edges.pop()) {
      if (this.isLegal(edge)) continue;
      this.flip(edge);
      this.pushNeighbours(edge, edges);
    }
  }

  legalizeAll(): void {
    for (let edge = 0; edge < this.edges; edge++) if (!this.isLegal(edge)) this.legalize([edge]);
  }

  /** Appends the four edges round an inner edge. */
  pushNeighbours(edge: number, edges: number[]): void {
    const { edgeOf } = this;
    const halfEdge = this.halfEdgeOf[edge];
    const twin = this.twins[halfEdge];
    edges.push(edgeOf[nextHalfEdge(halfEdge)], edgeOf[previousHalfEdge(halfEdge)]);
    edges.push(edgeOf[nextHalfEdge(twin)], edgeOf[previousHalfEdge(twin)]);
  }

  /** Adds a vertex to a Delaunay triangulation, searching from the vertex `near`. */
  insert(vertex: number, near: number): void {
    const { triangles, edgeOf, suspects } = this;
    const ab = this.locate(vertex, this.leaving[near]);
    const bc = this.moveToNewTriangle(nextHalfEdge(ab), vertex);
    const ca = this.moveToNewTriangle(previousHalfEdge(ab), vertex);
    triangles[previousHalfEdge(ab)] = vertex;
    this.leaving[vertex] = previousHalfEdge(ab);
    this.link(nextHalfEdge(ab), previousHalfEdge(bc), this.edges++);
    this.link(nextHalfEdge(bc), previousHalfEdge(ca), this.edges++);
    this.link(nextHalfEdge(ca), previousHalfEdge(ab), this.edges++);

    // Only edges that face the new vertex can be illegal. A vertex on an edge leaves a flat triangle, whose long edge
    // always is.
    suspects.push(edgeOf[ab], edgeOf[bc], edgeOf[ca]);
    for (let edge = suspects.pop(); edge !== undefined; edge = suspects.pop()) {
      if (this.isLegal(edge)) continue;
      const halfEdge = this.halfEdgeOf[edge];
      const beyond = this.apex(halfEdge) === vertex ? this.twins[halfEdge] : halfEdge;
      suspects.push(edgeOf[nextHalfEdge(beyond)], edgeOf[previousHalfEdge(beyond)]);
      this.flip(edge);
    }
  }

  /** Makes a triangle of a half-edge and an apex, and returns the half-edge's new index. */
  private moveToNewTriangle(halfEdge: number, apex: number): number {
    const { triangles } = this;
    const base = this.halfEdges;
    this.halfEdges += 3;
    triangles[base] = triangles[halfEdge];
    triangles[base + 1] = triangles[nextHalfEdge(halfEdge)];
    triangles[base + 2] = apex;
    this.leaving[triangles[base]] = base;
    this.link(base, this.twins[halfEdge], this.edgeOf[halfEdge]);
    return base;
  }

  /** A half-edge of the triangle that holds a vertex. Walking towards it cannot circle in a Delaunay triangulation. */
  private locate(vertex: number, start: number): number {
    const { coords, triangles } = this;
    let halfEdge = start;
    for (let passed = 0; passed < 3; passed++) {
      if (orientationOf(coords, triangles[halfEdge], triangles[nextHalfEdge(halfEdge)], vertex) < 0) {
        halfEdge = this.twins[halfEdge];
        passed = 0;
      }
      halfEdge = nextHalfEdge(halfEdge);
    }
    return halfEdge;
  }

  private isLegal(edge: number): boolean {
    const { coords, triangles } = this;
    const halfEdge = this.halfEdgeOf[edge];
    const twin = this.twins[halfEdge];
    if (twin === NONE || this.fixed[edge]) return true;
    return inCircleOf(coords, triangles[halfEdge], triangles[twin], this.apex(halfEdge), this.apex(twin)) <= 0;
  }

  private link(halfEdge: number, twin: number, edge: number): void {
    this.twins[halfEdge] = twin;
    this.edgeOf[halfEdge] = edge;
    this.halfEdgeOf[edge] = halfEdge;
    if (twin === NONE) return;
    this.twins[twin] = halfEdge;
    this.edgeOf[twin] = edge;
  }
}

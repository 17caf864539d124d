import { describePoint } from "../../base/errors.ts";
import { orientation } from "../../math/geometry/predicates.ts";
import { NONE, nextHalfEdge, triangleOf } from "../half-edges.ts";
import { elementCount, elementId, type Mesh, vertexCount, vertexId } from "../mesh.ts";
import { SegmentIndex } from "../search/proximity.ts";
import {
  crossingPoint,
  describeVertex,
  fractionAlong,
  liesOnLine,
  liesWithin,
  roundingAt,
  segmentsCross,
  vertexDistance,
} from "../vertices.ts";
import { CRACK_MISMATCH, matchCrackSides } from "./crack-sides.ts";

// Where all triangles are counter-clockwise, the number that cover a point is the winding number of the boundary about
// it. So nothing overlaps if the boundary does not cross itself and has winding number 0 on its outer side.

/** A hole this thin, with one edge for a whole side, is a hanging node that was written with few digits. */
const HANGING_GAP = 1e-5;
/** Where on an edge its outer side is probed: away from the simple fractions at which other parts may touch it. */
const PROBE_FRACTION = (3 - Math.sqrt(5)) / 2;

/** Describes a hanging node or an overlap, if the boundary half-edges show one. */
export function findBoundaryFault(mesh: Mesh, halfEdges: readonly number[]): string | undefined {
  // Closing a mismatch moves vertices, which may itself make a fault; so it is tried only to excuse one.
  return findFault(mesh, halfEdges, 0) && findFault(mesh, halfEdges, CRACK_MISMATCH);
}

function findFault(mesh: Mesh, halfEdges: readonly number[], mismatch: number): string | undefined {
  const edges = halfEdges.length === 0 ? undefined : closeCracks(mesh, halfEdges, mismatch);
  if (edges === undefined || edges.halfEdges.length === 0) return "the mesh has no area";
  const boundary = new BoundaryCheck(mesh, edges);
  return boundary.findRoundedHangingNode() ?? boundary.findBadContact() ?? boundary.findDoubleCover();
}

interface BoundaryEdges {
  /** Two vertices an edge, with one vertex for all that coincide. */
  readonly ends: readonly number[];
  readonly halfEdges: readonly number[];
}

/** The boundary without the pairs of edges that face each other across a crack, which cancel in a winding number. */
function closeCracks(mesh: Mesh, halfEdges: readonly number[], mismatch: number): BoundaryEdges {
  const { welded, facing } = matchCrackSides(mesh, halfEdges, mismatch);
  const edges = { ends: [] as number[], halfEdges: [] as number[] };
  for (let edge = 0; edge < halfEdges.length; edge++) {
    if (facing[edge] !== NONE || welded[2 * edge] === welded[2 * edge + 1]) continue;
    edges.ends.push(welded[2 * edge], welded[2 * edge + 1]);
    edges.halfEdges.push(halfEdges[edge]);
  }
  return edges;
}

/** The mesh's lines as "from to", in both directions. */
function listedEdges({ lines: { vertices } }: Mesh): Set<string> {
  return new Set(Array.from(vertices, (vertex: number, end: number): string => `${vertex} ${vertices[end ^ 1]}`));
}

class BoundaryCheck {
  private readonly mesh: Mesh;
  private readonly ends: readonly number[];
  private readonly halfEdges: readonly number[];
  private readonly index: SegmentIndex;
  /** An edge that leaves each vertex. */
  private readonly leaving: Int32Array;
  /** The vertices at which the boundary touches itself; only there can the winding number beside it change. */
  private readonly touches: Uint8Array;

  constructor(mesh: Mesh, { ends, halfEdges }: BoundaryEdges) {
    this.mesh = mesh;
    this.ends = ends;
    this.halfEdges = halfEdges;
    this.index = new SegmentIndex(mesh.coords, ends);
    this.leaving = new Int32Array(vertexCount(mesh)).fill(NONE);
    this.touches = new Uint8Array(vertexCount(mesh));
    for (let edge = 0; edge < halfEdges.length; edge++) {
      if (this.leaving[ends[2 * edge]] !== NONE) this.touches[ends[2 * edge]] = 1;
      this.leaving[ends[2 * edge]] = edge;
    }
  }

  /** Looks for an edge from whose end the boundary runs straight back to its start. Listed as a line, it is meant. */
  findRoundedHangingNode(): string | undefined {
    const { ends, leaving } = this;
    const { coords, triangles } = this.mesh;
    let listed: Set<string> | undefined;
    for (let edge = 0; edge < this.halfEdges.length; edge++) {
      const from = ends[2 * edge];
      const to = ends[2 * edge + 1];
      const gap = HANGING_GAP * vertexDistance(coords, from, to);
      const first = ends[2 * leaving[to] + 1];
      let last = to;
      let vertex = first;
      while (liesWithin(coords, from, last, vertex, gap)) {
        last = vertex;
        vertex = ends[2 * leaving[vertex] + 1];
      }
      if (vertex !== from || last === to || this.isCovered(edge, first)) continue;
      listed ??= listedEdges(this.mesh);
      const halfEdge = this.halfEdges[edge];
      if (!listed.has(`${triangles[halfEdge]} ${triangles[nextHalfEdge(halfEdge)]}`)) {
        return this.describeHangingNode(first, edge);
      }
    }
    return undefined;
  }

  /** Looks for edges that cross or run along each other, and notes the vertices that only touch an edge. */
  findBadContact(): string | undefined {
    const { ends } = this;
    const { coords } = this.mesh;
    for (let edge = 0; edge < this.halfEdges.length; edge++) {
      const a = ends[2 * edge];
      const b = ends[2 * edge + 1];
      for (const other of this.index.near(edge, this.rounding(edge))) {
        if (other === edge) continue;
        const c = ends[2 * other];
        const d = ends[2 * other + 1];
        if (a === c && b === d) return this.describeOverlap(edge, this.element(other), this.probe(edge));
        const touching = this.holds(edge, c) ? c : this.holds(edge, d) ? d : NONE;
        if (touching !== NONE) {
          this.touches[touching] = 1;
          if (!liesOnLine(coords, a, b, touching === c ? d : c, this.rounding(edge))) continue;
          if (fractionAlong(coords, a, b, d) < fractionAlong(coords, a, b, c)) {
            return this.describeHangingNode(touching, edge);
          }
          return this.describeOverlap(edge, this.element(other), [coords[2 * touching], coords[2 * touching + 1]]);
        }
        if (segmentsCross(coords, a, b, c, d) && !this.holds(other, a) && !this.holds(other, b)) {
          return this.describeOverlap(edge, this.element(other), crossingPoint(coords, a, b, c, d));
        }
      }
    }
    return undefined;
  }

  /** Probes one edge of each stretch between touches. Call after `findBadContact`. */
  findDoubleCover(): string | undefined {
    const { ends } = this;
    const probed = new Uint8Array(this.halfEdges.length);
    for (const fromTouches of [true, false]) {
      for (let first = 0; first < probed.length; first++) {
        if (probed[first] || (fromTouches && !this.touches[ends[2 * first]])) continue;
        if (this.outerWinding(first) > 0) {
          const point = this.probe(first);
          return this.describeOverlap(first, this.coveringElement(point, this.element(first)), point);
        }
        for (let edge = first; !probed[edge]; edge = this.leaving[ends[2 * edge + 1]]) {
          probed[edge] = 1;
          if (this.touches[ends[2 * edge + 1]]) break;
        }
      }
    }
    return undefined;
  }

  /** Whether the thin loop of an edge and a vertex beside it is a sliver of the mesh, and not a gap in it. */
  private isCovered(edge: number, vertex: number): boolean {
    const { coords } = this.mesh;
    const from = this.ends[2 * edge];
    const to = this.ends[2 * edge + 1];
    return this.side(from, to, coords[2 * vertex], coords[2 * vertex + 1]) > 0;
  }

  /** The winding number just to the right of an edge, from the edges that a ray along an axis meets. */
  private outerWinding(edge: number): number {
    const { ends } = this;
    const { coords } = this.mesh;
    const [x, y] = this.probe(edge);
    const dx = coords[2 * ends[2 * edge + 1]] - coords[2 * ends[2 * edge]];
    const dy = coords[2 * ends[2 * edge + 1] + 1] - coords[2 * ends[2 * edge] + 1];
    const alongX = Math.abs(dy) >= Math.abs(dx);
    const axis = alongX ? 1 : 0;
    const level = alongX ? y : x;
    // A ray that starts towards the edge's inner side counts the edge's own triangle too.
    let winding = (alongX ? dy > 0 : dx < 0) ? 0 : -1;
    for (const other of this.index.search(x, y, alongX ? Infinity : x, alongX ? y : Infinity)) {
      const from = ends[2 * other];
      const to = ends[2 * other + 1];
      const rises = coords[2 * to + axis] > level;
      if (other === edge || rises === coords[2 * from + axis] > level) continue;
      const turn = rises === alongX ? 1 : -1;
      if (turn * this.side(from, to, x, y) > 0) winding += turn;
    }
    return winding;
  }

  private coveringElement([x, y]: readonly number[], except: number): number {
    const { triangles } = this.mesh;
    const inside = (halfEdge: number): boolean =>
      this.side(triangles[halfEdge], triangles[nextHalfEdge(halfEdge)], x, y) >= 0;
    for (let element = 0; element < elementCount(this.mesh); element++) {
      if (element !== except && inside(3 * element) && inside(3 * element + 1) && inside(3 * element + 2)) {
        return element;
      }
    }
    return NONE;
  }

  private side(from: number, to: number, x: number, y: number): number {
    const { coords } = this.mesh;
    return orientation(coords[2 * from], coords[2 * from + 1], coords[2 * to], coords[2 * to + 1], x, y);
  }

  private probe(edge: number): number[] {
    const { coords } = this.mesh;
    const from = 2 * this.ends[2 * edge];
    const to = 2 * this.ends[2 * edge + 1];
    return [0, 1].map(
      (axis: number): number => coords[from + axis] + PROBE_FRACTION * (coords[to + axis] - coords[from + axis]),
    );
  }

  private rounding(edge: number): number {
    const { coords } = this.mesh;
    return Math.max(roundingAt(coords, this.ends[2 * edge]), roundingAt(coords, this.ends[2 * edge + 1]));
  }

  private holds(edge: number, vertex: number): boolean {
    return liesWithin(this.mesh.coords, this.ends[2 * edge], this.ends[2 * edge + 1], vertex, this.rounding(edge));
  }

  private element(edge: number): number {
    return triangleOf(this.halfEdges[edge]);
  }

  private describeHangingNode(vertex: number, edge: number): string {
    const { mesh } = this;
    const halfEdge = this.halfEdges[edge];
    const from = vertexId(mesh, mesh.triangles[halfEdge]);
    const to = vertexId(mesh, mesh.triangles[nextHalfEdge(halfEdge)]);
    return (
      `node ${vertexId(mesh, vertex)} at ${describeVertex(mesh.coords, vertex)} is a hanging node: it lies inside ` +
      `the edge from node ${from} to node ${to} of triangle ${elementId(mesh, this.element(edge))}`
    );
  }

  private describeOverlap(edge: number, otherElement: number, [x, y]: readonly number[]): string {
    const id = elementId(this.mesh, this.element(edge));
    if (otherElement === NONE) return `triangle ${id} overlaps another at ${describePoint(x, y)}`;
    const otherId = elementId(this.mesh, otherElement);
    return `triangles ${Math.min(id, otherId)} and ${Math.max(id, otherId)} overlap at ${describePoint(x, y)}`;
  }
}

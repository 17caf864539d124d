import { append } from "../../base/collections.ts";
import { NONE } from "../../mesh/half-edges.ts";
import type { Position } from "../../mesh/mesh.ts";
import { SegmentIndex, weldVertices } from "../../mesh/search/proximity.ts";
import { fractionAlong, vertexDistance } from "../../mesh/vertices.ts";

/** A ring, a line or a point, as snapping sees it. */
export interface Strand {
  readonly coords: Float64Array;
  readonly closed: boolean;
  readonly isRing: boolean;
  /** For a ring of one of the polygons whose union is the domain, that polygon. */
  readonly part?: number;
  readonly name: string;
  /** Strands that have this are not joined to one another. */
  readonly isSettled?: boolean;
}

/** A node near an edge of another strand. */
export interface NodeNearEdge {
  readonly node: number;
  readonly edge: number;
  readonly distance: number;
}

/** A node may not go `limit` or further along the unit vector: that is half way across a thin layer or a slit. */
interface Barrier {
  readonly normal: Position;
  readonly limit: number;
}

/** Strands as edges between nodes. Equal points are one node, the first of them; a lone point is an edge of no length. */
export class Network {
  readonly strands: readonly Strand[];
  readonly tolerance: number;
  readonly coords: Float64Array;
  /** Two nodes an edge. */
  readonly ends: Int32Array;
  readonly strandOf: Int32Array;
  /** Strand s has the edges from `firstEdge[s]` to before `firstEdge[s + 1]`. */
  readonly firstEdge: number[] = [0];
  /** The edges that end at each node, in rising order. */
  readonly edgesAt: number[][];
  private readonly index: SegmentIndex;
  private readonly barriers = new Map<number, Barrier[]>();

  constructor(strands: readonly Strand[], tolerance: number) {
    this.strands = strands;
    this.tolerance = tolerance;
    this.coords = new Float64Array(strands.reduce((sum: number, { coords }: Strand): number => sum + coords.length, 0));
    const ends: number[] = [];
    const strandOf: number[] = [];
    let first = 0;
    strands.forEach(({ coords, closed }: Strand, strand: number): void => {
      this.coords.set(coords, 2 * first);
      const points = coords.length / 2;
      for (let edge = 0; edge < (closed ? points : points - 1); edge++) {
        ends.push(first + edge, first + ((edge + 1) % points));
        strandOf.push(strand);
      }
      this.firstEdge.push(strandOf.length);
      first += points;
    });
    this.ends = weldVertices(this.coords, Int32Array.from(ends), (): number => 0);
    this.strandOf = Int32Array.from(strandOf);
    this.edgesAt = Array.from({ length: first }, (): number[] => []);
    for (let end = 0; end < ends.length; end++) this.edgesAt[this.ends[end]].push(end >> 1);
    this.index = new SegmentIndex(this.coords, this.ends);
  }

  point(node: number): Position {
    return [this.coords[2 * node], this.coords[2 * node + 1]];
  }

  /** The first strand that has the node. */
  ownerOf(node: number): number {
    return this.strandOf[this.edgesAt[node][0]];
  }

  /** The first edge between the same two nodes. */
  originalOf(edge: number): number {
    const { ends } = this;
    const sum = ends[2 * edge] + ends[2 * edge + 1];
    return (
      this.edgesAt[ends[2 * edge]].find((other: number): boolean => ends[2 * other] + ends[2 * other + 1] === sum) ??
      edge
    );
  }

  lengthOf(edge: number): number {
    return vertexDistance(this.coords, this.ends[2 * edge], this.ends[2 * edge + 1]);
  }

  /** The point of an edge that is nearest to a node. */
  foot(node: number, edge: number): Position {
    return footOn(this.point(this.ends[2 * edge]), this.point(this.ends[2 * edge + 1]), this.point(node));
  }

  /** The contacts that may be joined. An edge looks as far as `searchOf` says, which `reachOf` may narrow. */
  contacts(searchOf: (edge: number) => number, reachOf: (node: number, edge: number) => number): NodeNearEdge[] {
    const found: NodeNearEdge[] = [];
    const farthest = new Map<number, number>();
    const seenBy = new Int32Array(this.edgesAt.length).fill(NONE);
    for (let edge = 0; edge < this.strandOf.length; edge++) {
      const search = searchOf(edge);
      for (const other of this.index.near(edge, search)) {
        if (this.strandOf[other] === this.strandOf[edge]) continue;
        for (let end = 2 * other; end < 2 * other + 2; end++) {
          const node = this.ends[end];
          if (seenBy[node] === edge) continue;
          seenBy[node] = edge;
          const distance = this.distance(node, edge);
          if (distance > search || distance > reachOf(node, edge) || !this.shareNoStrand(node, edge)) continue;
          found.push({ node, edge, distance });
          farthest.set(node, Math.max(farthest.get(node) ?? 0, reachOf(node, edge)));
        }
      }
    }
    for (const [node, reach] of farthest) this.barriers.set(node, this.findBarriers(node, 2 * reach));
    return found.filter(({ node, edge }: NodeNearEdge): boolean => this.mayReach(node, this.foot(node, edge)));
  }

  /** Whether a node that has a contact can be joined to a point without closing a thin layer or a slit. */
  mayReach(node: number, target: Position): boolean {
    const barriers = this.barriers.get(node) ?? [];
    return barriers.every(({ normal, limit }: Barrier): boolean => this.offsetAlong(normal, node, target) < limit);
  }

  private distance(node: number, edge: number): number {
    const { coords, ends } = this;
    const from = ends[2 * edge];
    const to = ends[2 * edge + 1];
    const along = from === to ? 0 : Math.min(1, Math.max(0, fractionAlong(coords, from, to, node)));
    const dx = coords[2 * from] - coords[2 * node] + along * (coords[2 * to] - coords[2 * from]);
    const dy = coords[2 * from + 1] - coords[2 * node + 1] + along * (coords[2 * to + 1] - coords[2 * from + 1]);
    return Math.sqrt(dx * dx + dy * dy);
  }

  /** Whether no strand has both, be it through a copy of the edge. */
  private shareNoStrand(node: number, edge: number): boolean {
    const { ends, edgesAt, strandOf, strands } = this;
    const [from, to] = [ends[2 * edge], ends[2 * edge + 1]];
    if (node === from || node === to) return false;
    if (strands[this.ownerOf(node)].isSettled && strands[strandOf[edge]].isSettled) return false;
    return !edgesAt[from].some(
      (copy: number): boolean =>
        ends[2 * copy] + ends[2 * copy + 1] === from + to &&
        edgesAt[node].some((own: number): boolean => strandOf[own] === strandOf[copy]),
    );
  }

  /** A strand is thin where it comes back the other way, beyond its edge that is nearest to the node. */
  private findBarriers(node: number, radius: number): Barrier[] {
    const [x, y] = this.point(node);
    const byStrand = new Map<number, NodeNearEdge[]>();
    for (const edge of this.index.search(x - radius, y - radius, x + radius, y + radius)) {
      const distance = this.distance(node, edge);
      if (distance <= radius && this.lengthOf(edge) > 0)
        append(byStrand, this.strandOf[edge], { node, edge, distance });
    }
    const barriers: Barrier[] = [];
    for (const near of byStrand.values()) {
      near.sort((first: NodeNearEdge, second: NodeNearEdge): number => first.distance - second.distance);
      const nearest = near.filter(
        ({ distance }: NodeNearEdge): boolean => distance <= near[0].distance + this.tolerance,
      );
      for (const { edge } of near.slice(nearest.length)) {
        if (!nearest.some((side: NodeNearEdge): boolean => this.faces(side, edge, radius))) continue;
        const [dx, dy] = this.directionOf(edge);
        const across = this.offsetAlong([-dy, dx], node, this.foot(node, edge));
        const normal: Position = across > 0 ? [-dy, dx] : [dy, -dx];
        const nearSide = Math.max(0, this.offsetAlong(normal, node, this.foot(node, near[0].edge)));
        if (Math.abs(across) > nearSide + this.tolerance)
          barriers.push({ normal, limit: (nearSide + Math.abs(across)) / 2 });
      }
    }
    return barriers;
  }

  /** The two sides of another strand's sharp corner do not count next to its tip, which the node may join. */
  private faces({ node, edge: side, distance }: NodeNearEdge, edge: number, radius: number): boolean {
    const { ends, coords } = this;
    const [one, other] = [this.directionOf(side), this.directionOf(edge)];
    if (one[0] * other[0] + one[1] * other[1] >= 0) return false;
    const isTip = (end: number): boolean =>
      (end === ends[2 * side] || end === ends[2 * side + 1]) && vertexDistance(coords, node, end) <= radius;
    return distance === 0 || !(isTip(ends[2 * edge]) || isTip(ends[2 * edge + 1]));
  }

  private directionOf(edge: number): Position {
    const [from, to] = [this.point(this.ends[2 * edge]), this.point(this.ends[2 * edge + 1])];
    const length = this.lengthOf(edge);
    return [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
  }

  private offsetAlong(direction: Position, node: number, [x, y]: Position): number {
    return direction[0] * (x - this.coords[2 * node]) + direction[1] * (y - this.coords[2 * node + 1]);
  }
}

export function separation(one: Position, other: Position): number {
  return Math.hypot(one[0] - other[0], one[1] - other[1]);
}

/** The position of a point's projection on a segment: 0 at `from`, 1 at `to`. */
export function fractionOn(from: Position, to: Position, [x, y]: Position): number {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  return ((x - from[0]) * dx + (y - from[1]) * dy) / (dx * dx + dy * dy) || 0;
}

/** The point of a segment that is nearest to `point`. */
export function footOn(from: Position, to: Position, point: Position): Position {
  const along = fractionOn(from, to, point);
  if (along <= 0) return from;
  return along >= 1 ? to : [from[0] + along * (to[0] - from[0]), from[1] + along * (to[1] - from[1])];
}

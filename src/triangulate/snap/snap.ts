import { append } from "../../base/collections.ts";
import type { Position } from "../../mesh/mesh.ts";
import { crossingPoint, segmentsCross } from "../../mesh/vertices.ts";
import { footOn, fractionOn, Network, type NodeNearEdge, type Strand, separation } from "./contacts.ts";

/** A place where two strands come, or came, close without meeting. */
export interface Gap {
  readonly at: Position;
  readonly width: number;
  readonly between: readonly [Strand, Strand];
}

export interface SnappedStrand extends Strand {
  /** For each of its edges, the edge of the given strand that it is a part of. */
  readonly edgeOf?: readonly number[];
}

export interface Snapped {
  readonly strands: readonly SnappedStrand[];
  readonly joins: readonly Gap[];
}

/** A straight part of an edge that has been snapped. */
interface Leg {
  readonly from: Position;
  readonly to: Position;
  readonly edge: number;
}

/**
 * Joins each strand to those before it, which stay as they are: its vertices move onto them, and its edges bend through
 * their vertices. Two strands are joined within the larger of their `reaches`. Distances up to `tolerance` count as 0.
 */
export function snapStrands(strands: readonly Strand[], reaches: readonly number[], tolerance: number): Snapped {
  const farthest = reaches.reduce((most: number, reach: number): number => Math.max(most, reach), 0);
  if (farthest <= tolerance) return { strands, joins: [] };
  const closed = strands.map((strand: Strand, at: number): Strand => closeUp(strand, reaches[at]));
  const closures = strands.flatMap((strand: Strand, at: number): Gap[] =>
    closed[at] === strand
      ? []
      : [{ at: endsOf(strand)[0], width: separation(...endsOf(strand)), between: [strand, strand] }],
  );
  if (strands.length < 2) return { strands: closed, joins: closures };
  const network = new Network(closed, tolerance);
  const reachOf = (node: number, edge: number): number =>
    Math.max(reaches[network.ownerOf(node)], reaches[network.strandOf[edge]]) + tolerance;
  const contacts = network.contacts((): number => farthest + tolerance, reachOf);
  if (contacts.every(({ distance }: NodeNearEdge): boolean => distance <= tolerance))
    return { strands: closed, joins: closures };
  const snapper = new Snapper(network, contacts, reachOf);
  const snapped = closed.map((_strand: Strand, strand: number): SnappedStrand => snapper.snap(strand));
  return { strands: snapped, joins: [...closures, ...snapper.joins] };
}

function endsOf({ coords }: Strand): [Position, Position] {
  return [
    [coords[0], coords[1]],
    [coords[coords.length - 2], coords[coords.length - 1]],
  ];
}

/** A line that leaves its start and all but returns there is made to. */
function closeUp(strand: Strand, reach: number): Strand {
  const [first, last] = endsOf(strand);
  const width = separation(first, last);
  if (strand.closed || strand.isSettled || strand.coords.length < 8 || width === 0 || width > reach) return strand;
  if (strand.coords.every((value: number, at: number): boolean => Math.abs(value - first[at % 2]) <= 2 * reach))
    return strand;
  const coords = strand.coords.slice();
  coords.set(first, coords.length - 2);
  return { ...strand, coords };
}

class Snapper {
  readonly joins: Gap[] = [];
  private readonly network: Network;
  private readonly reachOf: (node: number, edge: number) => number;
  /** A node's contacts with earlier strands, and a strand's with earlier nodes. */
  private readonly ofNode = new Map<number, NodeNearEdge[]>();
  private readonly ofStrand = new Map<number, NodeNearEdge[]>();
  private readonly ofEdge = new Map<number, NodeNearEdge[]>();
  private readonly places = new Map<number, Position>();
  /** The points of each edge that is done, with both its ends. */
  private readonly chains: Position[][] = [];

  constructor(network: Network, contacts: readonly NodeNearEdge[], reachOf: (node: number, edge: number) => number) {
    this.network = network;
    this.reachOf = reachOf;
    for (const contact of contacts) {
      const strand = network.strandOf[contact.edge];
      if (strand < network.ownerOf(contact.node)) append(this.ofNode, contact.node, contact);
      else append(this.ofStrand, strand, contact);
    }
  }

  /** Strands are to be taken in order. */
  snap(strand: number): SnappedStrand {
    const { firstEdge, ends, strands } = this.network;
    const [first, last] = [firstEdge[strand], firstEdge[strand + 1]];
    const own = new Set(
      Array.from(ends.subarray(2 * first, 2 * last), (node: number): string => `${this.place(node)}`),
    );
    // A vertex goes into the nearest edge alone, so that the strand does not come to touch itself.
    const contacts = this.ofStrand.get(strand) ?? [];
    for (const contact of contacts.sort(
      (one: NodeNearEdge, other: NodeNearEdge): number => one.distance - other.distance,
    )) {
      const key = `${this.place(contact.node)}`;
      if (!own.has(key)) append(this.ofEdge, contact.edge, contact);
      own.add(key);
    }
    const coords: number[] = [];
    const edgeOf: number[] = [];
    for (let edge = first; edge < last; edge++) {
      this.chains[edge] = this.copiedChain(edge) ?? this.bentChain(edge);
      for (const point of this.chains[edge].slice(0, -1)) {
        coords.push(...point);
        edgeOf.push(edge - first);
      }
    }
    if (!strands[strand].closed) coords.push(...this.place(ends[2 * last - 1]));
    return { ...strands[strand], coords: Float64Array.from(coords), edgeOf };
  }

  private place(node: number): Position {
    const place = this.places.get(node) ?? this.findPlace(node);
    this.places.set(node, place);
    return place;
  }

  /** On the first strand in reach: at a vertex if there is one, else where another crosses it, else at the nearest point. */
  private findPlace(node: number): Position {
    const { network } = this;
    const { strandOf, tolerance } = network;
    const point = network.point(node);
    const contacts = this.ofNode.get(node);
    if (contacts === undefined) return point;
    const legs = contacts.flatMap(({ edge }: NodeNearEdge): Leg[] =>
      this.chains[edge].slice(1).map((to: Position, at: number): Leg => ({ from: this.chains[edge][at], to, edge })),
    );
    // Contacts come in the order of their edges.
    const leading = legs.filter(({ edge }: Leg): boolean => strandOf[edge] === strandOf[legs[0].edge]);
    const distanceTo = ({ from, to }: Leg, other: Position): number => separation(footOn(from, to, other), other);
    const base = least(leading, (leg: Leg): number => distanceTo(leg, point));
    // Under half of its shortest edge, the node cannot meet or pass its neighbour.
    const room = network.edgesAt[node].reduce(
      (most: number, edge: number): number => Math.min(most, network.lengthOf(edge) / 2 || most),
      contacts.reduce((most: number, { edge }: NodeNearEdge): number => Math.max(most, this.reachOf(node, edge)), 0) +
        distanceTo(base, point),
    );
    const isOpen = (target: Position): boolean =>
      separation(point, target) < room &&
      network.mayReach(node, target) &&
      leading.some((leg: Leg): boolean => distanceTo(leg, target) <= tolerance);
    let targets = legs.flatMap(({ from, to }: Leg): Position[] => [from, to]).filter(isOpen);
    if (targets.length === 0) targets = legs.flatMap((leg: Leg): Position[] => crossingsOf(base, leg)).filter(isOpen);
    if (targets.length === 0) targets = [footOn(base.from, base.to, point)];
    const target = least(targets, (other: Position): number => separation(point, other));
    return this.record(node, base.edge, point, separation(point, target)) ? target : point;
  }

  /** An edge that several strands share stays shared. */
  private copiedChain(edge: number): Position[] | undefined {
    const { ends } = this.network;
    const original = this.network.originalOf(edge);
    if (original === edge) return undefined;
    return ends[2 * original] === ends[2 * edge] ? this.chains[original] : this.chains[original].toReversed();
  }

  private bentChain(edge: number): Position[] {
    const { ends, tolerance } = this.network;
    const [from, to] = [this.place(ends[2 * edge]), this.place(ends[2 * edge + 1])];
    const bends: Position[] = [];
    let isBent = false;
    for (const { node } of this.ofEdge.get(edge) ?? []) {
      const point = this.place(node);
      const foot = footOn(from, to, point);
      if (separation(foot, from) <= tolerance || separation(foot, to) <= tolerance) continue;
      if (this.isBesideEnd(node, edge)) continue;
      bends.push(point);
      if (this.record(node, edge, point, separation(point, foot))) isBent = true;
    }
    bends.sort((one: Position, other: Position): number => fractionOn(from, to, one) - fractionOn(from, to, other));
    return isBent ? [from, ...bends, to] : [from, to];
  }

  /** Whether the node's own strand leads to an end of the edge within reach: that is the end of a thin layer. */
  private isBesideEnd(node: number, edge: number): boolean {
    const { network } = this;
    return network.edgesAt[node].some((own: number): boolean => {
      const other = network.ends[2 * own] + network.ends[2 * own + 1] - node;
      const isEnd = other === network.ends[2 * edge] || other === network.ends[2 * edge + 1];
      return isEnd && network.lengthOf(own) <= this.reachOf(node, edge);
    });
  }

  /** Notes a join, and returns whether it is wide enough to be one. */
  private record(node: number, edge: number, at: Position, width: number): boolean {
    const { network } = this;
    if (width <= network.tolerance) return false;
    const between = [network.strands[network.ownerOf(node)], network.strands[network.strandOf[edge]]] as const;
    this.joins.push({ at, width, between });
    return true;
  }
}

function crossingsOf(one: Leg, other: Leg): Position[] {
  const coords = Float64Array.of(...one.from, ...one.to, ...other.from, ...other.to);
  return segmentsCross(coords, 0, 1, 2, 3) ? [crossingPoint(coords, 0, 1, 2, 3)] : [];
}

/** The first item with the least measure. There must be one. */
export function least<Item>(items: readonly Item[], measure: (item: Item) => number): Item {
  return items.reduce((best: Item, item: Item): Item => (measure(item) < measure(best) ? item : best));
}

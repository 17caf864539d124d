import { append } from "../../base/collections.ts";
import type { Position } from "../../mesh/mesh.ts";
import { footOn, Network, type NodeNearEdge, type Strand, separation } from "./contacts.ts";
import type { Gap } from "./snap.ts";

// The widest hairline gap, as a share of the domain's width. A gap between parts of the domain becomes a boundary and
// changes the solution most; the end of one line near another is common in a network of fractures.
const HAIRLINE_BETWEEN_PARTS = 1e-3;
const HAIRLINE = 1e-4;
const HAIRLINE_BETWEEN_LINES = 1e-5;
/** Two strands that have one hairline gap are taken to be meant as one wherever they are this close. */
const SLIVER = 1e-2;
/** A gap is also narrow beside the edge that it lies along: at most this share of its length. */
const GAP_ASPECT = 0.05;

/** Hairline gaps, slivers and overlaps that snapping could close. `at` is half way across. */
export function findGaps(strands: readonly Strand[], width: number, tolerance: number): Gap[] {
  if (strands.length < 2) return [];
  const network = new Network(strands, tolerance);
  const searchOf = (edge: number): number => Math.min(SLIVER * width, GAP_ASPECT * network.lengthOf(edge));
  const contacts = network.contacts(searchOf, (_node: number, edge: number): number => searchOf(edge));
  // Of a node's contacts with one strand only the nearest counts. That may be a true touch, which leaves no gap
  // unless one of the node's edges runs along another.
  const nearest = new Map<number, NodeNearEdge>();
  for (const contact of contacts) {
    const key = contact.node * strands.length + network.strandOf[contact.edge];
    if (contact.distance < (nearest.get(key)?.distance ?? Infinity)) nearest.set(key, contact);
  }
  for (const contact of contacts) {
    const key = contact.node * strands.length + network.strandOf[contact.edge];
    const isTouch = (nearest.get(key)?.distance ?? 0) <= tolerance;
    if (isTouch && contact.distance > tolerance && runsAlong(network, contact)) nearest.set(key, contact);
  }
  const byPair = new Map<string, Gap[]>();
  for (const { node, edge, distance } of nearest.values()) {
    if (distance <= tolerance || network.originalOf(edge) !== edge) continue;
    const [one, other] = [network.ownerOf(node), network.strandOf[edge]];
    const [[x, y], foot] = [network.point(node), network.foot(node, edge)];
    const gap: Gap = {
      at: [(x + foot[0]) / 2, (y + foot[1]) / 2],
      width: distance,
      between: [strands[one], strands[other]],
    };
    append(byPair, `${Math.min(one, other)} ${Math.max(one, other)}`, gap);
  }
  const isHairline = (gap: Gap): boolean => gap.width <= hairlineOf(gap) * width;
  return [...byPair.values()].flatMap((gaps: Gap[]): Gap[] => {
    if (!gaps.some(isHairline)) return [];
    return gaps[0].between.every(({ isRing }: Strand): boolean => isRing) ? gaps : gaps.filter(isHairline);
  });
}

/** Whether an edge from the node stays as close to the contact's edge, for much further than they are apart. */
function runsAlong(network: Network, { node, edge, distance }: NodeNearEdge): boolean {
  const [from, to] = [network.point(network.ends[2 * edge]), network.point(network.ends[2 * edge + 1])];
  const [x, y] = network.point(node);
  return network.edgesAt[node].some((own: number): boolean => {
    const [endX, endY] = network.point(network.ends[2 * own] + network.ends[2 * own + 1] - node);
    const share = distance / GAP_ASPECT / network.lengthOf(own);
    const ahead: Position = [x + share * (endX - x), y + share * (endY - y)];
    return share <= 1 && Math.abs(separation(footOn(from, to, ahead), ahead) - distance) < distance / 2;
  });
}

export function isBetweenParts({ between: [one, other] }: Gap): boolean {
  return one.part !== undefined && other.part !== undefined && one.part !== other.part;
}

function hairlineOf(gap: Gap): number {
  if (isBetweenParts(gap)) return HAIRLINE_BETWEEN_PARTS;
  return gap.between.some(({ isRing }: Strand): boolean => isRing) ? HAIRLINE : HAIRLINE_BETWEEN_LINES;
}

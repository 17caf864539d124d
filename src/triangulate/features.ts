import { areEqual } from "../base/collections.ts";
import { NONE, triangleOf } from "../mesh/half-edges.ts";
import type { Arrangement } from "./arrangement.ts";
import { DOMAIN, FIRST_REGION, OUTSIDE, type Segments } from "./segments.ts";

/** An edge that the mesh must keep: boundary, interface or fixed line. */
export interface ConstrainedEdge {
  readonly from: number;
  readonly to: number;
  /** The exclusive or of the zones on its two sides, which turns either into the other. */
  readonly zoneChange: number;
  /** An index into the segments' labels, or `NONE` for an interface that the mesh need not list. */
  readonly label: number;
  /** The segments that account for it, in rising order. It runs the way the first does. */
  readonly segments: readonly number[];
  /** Its piece of that first segment. */
  readonly piece: number;
}

export interface ConstrainedEdges {
  readonly edges: readonly ConstrainedEdge[];
  /** Whether the triangulation of the domain has a constraint or a vertex that they do not call for. */
  readonly leftTraces: boolean;
}

/** What is visible of the arrangement: not what lies outside the domain, under a later region, or inside a union. */
export function visibleFeatures(
  segments: Segments,
  arrangement: Arrangement,
  zones: Int32Array,
  fixedPoints: readonly number[],
): ConstrainedEdges {
  const { triangulation, edgeOfPiece, firstPiece } = arrangement;
  const edges: ConstrainedEdge[] = [];
  let hidden = false;
  edgeOfPiece.forEach((edge: number, piece: number): void => {
    if (edge === NONE || firstPiece[edge] !== piece) return;
    const halfEdge = triangulation.halfEdgeOf[edge];
    const left = zones[triangleOf(halfEdge)];
    const right = zones[triangleOf(triangulation.twins[halfEdge])];
    if (left === OUTSIDE && right === OUTSIDE) return;
    const feature = featureOn(segments, arrangement, piece, Math.min(left, right), Math.max(left, right));
    if (feature === undefined) hidden = true;
    else edges.push(feature);
  });
  edges.sort((first: ConstrainedEdge, second: ConstrainedEdge): number => first.piece - second.piece);
  const joined = joinStraightRuns(edges, arrangement.pieces.coords.length / 2, fixedPoints);
  return { edges: joined, leftTraces: hidden || joined.length < edges.length };
}

/** The feature that the pieces on one edge, from `first` on, make between a lower and a higher zone. */
function featureOn(
  { sources, sourceOf, labels, labelOf }: Segments,
  { pieces, nextPiece }: Arrangement,
  first: number,
  lower: number,
  higher: number,
): ConstrainedEdge | undefined {
  const segments: number[] = [];
  let label = NONE;
  let leading = NONE;
  for (let piece = first; piece !== NONE; piece = nextPiece[piece]) {
    const segment = pieces.segmentOf[piece];
    const { role, zone } = sources[sourceOf[segment]];
    const bordersRegion = zone >= FIRST_REGION && lower !== higher && (zone === lower || zone === higher);
    const listed =
      role === "line" ||
      (zone === DOMAIN && lower === OUTSIDE) ||
      (bordersRegion && labels.labels[labelOf[segment]].length > 0);
    if (listed) label = label === NONE ? labelOf[segment] : labels.union(label, labelOf[segment]);
    if (listed || (bordersRegion && lower !== OUTSIDE && zone === higher)) {
      if (leading === NONE) leading = piece;
      segments.push(segment);
    }
  }
  if (leading === NONE) return undefined;
  const from = pieces.ends[2 * leading];
  const to = pieces.ends[2 * leading + 1];
  return { from, to, zoneChange: lower ^ higher, label, segments, piece: leading };
}

/** Joins features across the vertices that only hidden paths put there: the same segments run on, and nothing else. */
function joinStraightRuns(
  edges: readonly ConstrainedEdge[],
  vertices: number,
  fixedPoints: readonly number[],
): ConstrainedEdge[] {
  const degree = new Int32Array(vertices);
  for (const { from, to } of edges) {
    degree[from]++;
    degree[to]++;
  }
  for (const vertex of fixedPoints) degree[vertex] = 0;
  // ConstrainedEdges come in the order of their pieces, so those of one run follow each other.
  const joined: ConstrainedEdge[] = [];
  for (const edge of edges) {
    const last = joined.at(-1);
    if (last?.to === edge.from && degree[edge.from] === 2 && areEqual(last.segments, edge.segments)) {
      joined[joined.length - 1] = { ...last, to: edge.to };
    } else joined.push(edge);
  }
  return joined;
}

import { append, countTo } from "../base/collections.ts";
import { dropUnusedVertices } from "../mesh/build/build.ts";
import { NONE } from "../mesh/half-edges.ts";
import { SegmentIndex, weldVertices } from "../mesh/search/proximity.ts";
import { crossingPoint, describeVertex, fractionAlong, liesWithin, segmentsCross } from "../mesh/vertices.ts";
import { refuseOutline } from "./segments.ts";

/** Splitting bends a segment slightly, which can bring it to others. A few rounds usually settle that. */
const ROUND_LIMIT = 12;
/** Where many paths nearly meet, they may not settle: then the tolerance grows by these factors until it spans the cluster. */
const WIDENINGS = [1, 4, 16, 64, 256, 1024];

/** Segments cut into pieces that meet only at their ends, or else coincide. */
export interface Pieces {
  readonly coords: Float64Array;
  /** Two vertices a piece, in its segment's direction. A segment that is a point gives one piece with equal ends. */
  readonly ends: Int32Array;
  /** Never falls: the pieces of a segment follow each other, from its start to its end. */
  readonly segmentOf: Int32Array;
}

/** For each piece that is to be cut, the vertices at which. */
type Cuts = Map<number, number[]>;

/** Cuts segments where they cross or touch. Afterwards no vertex is within `tolerance` of a piece that it does not end. */
export function nodeSegments(coords: Float64Array, ends: Int32Array, tolerance: number): Pieces {
  const usedEnds = ends.slice();
  const usedCoords = dropUnusedVertices(coords, usedEnds).coords;
  let cluster = "";
  for (const widening of WIDENINGS) {
    const { pieces, unsettled } = cutInRounds(usedCoords, usedEnds, widening * tolerance);
    if (unsettled === NONE) return { ...pieces, coords: dropUnusedVertices(pieces.coords, pieces.ends).coords };
    cluster = describeVertex(pieces.coords, unsettled);
  }
  return refuseOutline(`paths near ${cluster} are too close to one another to be told apart`);
}

/** `unsettled` is a vertex at which the last round still cut, or `NONE`. */
function cutInRounds(coords: Float64Array, ends: Int32Array, tolerance: number): { pieces: Pieces; unsettled: number } {
  const welded = weldAll(coords, tolerance);
  let pieces: Pieces = {
    coords,
    ends: ends.map((vertex: number): number => welded[vertex]),
    segmentOf: countTo(ends.length / 2),
  };
  let fresh: Uint8Array = new Uint8Array(ends.length / 2).fill(1);
  for (let round = 1; ; round++) {
    const found = findCuts(pieces, fresh, tolerance);
    const [firstCuts] = found.cuts.values();
    if (firstCuts === undefined) return { pieces, unsettled: NONE };
    ({ pieces, fresh } = applyCuts({ ...pieces, coords: found.coords }, found.cuts));
    if (round === ROUND_LIMIT) return { pieces, unsettled: firstCuts[0] };
  }
}

/** Welding reaches further than snapping, or vertices near a crossing would pull the same pieces to and fro. */
function weldAll(coords: Float64Array, tolerance: number): Int32Array {
  return weldVertices(coords, countTo(coords.length / 2), (): number => 2 * tolerance);
}

/** Tests the pairs of pieces of which at least one is fresh. The returned `coords` end with the new crossings. */
function findCuts(
  { coords, ends }: Pieces,
  fresh: Uint8Array,
  tolerance: number,
): { cuts: Cuts; coords: Float64Array } {
  const cuts: Cuts = new Map();
  const cutAtEndsOf = (piece: number, other: number): boolean => {
    let touched = false;
    for (let end = 2 * other; end < 2 * other + 2; end++) {
      if (!liesWithin(coords, ends[2 * piece], ends[2 * piece + 1], ends[end], tolerance)) continue;
      append(cuts, piece, ends[end]);
      touched = true;
    }
    return touched;
  };

  const index = new SegmentIndex(coords, ends);
  const crossings: number[] = [];
  const crossed: number[] = [];
  for (let piece = 0; piece < fresh.length; piece++) {
    if (!fresh[piece]) continue;
    const a = ends[2 * piece];
    const b = ends[2 * piece + 1];
    for (const other of index.near(piece, tolerance)) {
      if (fresh[other] && other <= piece) continue;
      const touches = cutAtEndsOf(other, piece);
      const isTouched = cutAtEndsOf(piece, other);
      if (touches || isTouched || !segmentsCross(coords, a, b, ends[2 * other], ends[2 * other + 1])) continue;
      crossings.push(...crossingPoint(coords, a, b, ends[2 * other], ends[2 * other + 1]));
      crossed.push(piece, other);
    }
  }
  if (crossings.length === 0) return { cuts, coords };

  const extended = new Float64Array(coords.length + crossings.length);
  extended.set(coords);
  extended.set(crossings, coords.length);
  const welded = weldAll(extended, tolerance);
  crossed.forEach((piece: number, entry: number): void => {
    append(cuts, piece, welded[coords.length / 2 + (entry >> 1)]);
  });
  return { cuts, coords: extended };
}

function applyCuts({ coords, ends, segmentOf }: Pieces, cuts: Cuts): { pieces: Pieces; fresh: Uint8Array } {
  const newEnds: number[] = [];
  const newSegmentOf: number[] = [];
  const fresh: number[] = [];
  const add = (from: number, to: number, piece: number): void => {
    newEnds.push(from, to);
    newSegmentOf.push(segmentOf[piece]);
    fresh.push(cuts.has(piece) ? 1 : 0);
  };
  for (let piece = 0; piece < segmentOf.length; piece++) {
    const from = ends[2 * piece];
    const to = ends[2 * piece + 1];
    let last = from;
    for (const vertex of inOrder(coords, from, to, cuts.get(piece) ?? [])) {
      if (vertex === last || vertex === from || vertex === to) continue;
      add(last, vertex, piece);
      last = vertex;
    }
    add(last, to, piece);
  }
  const pieces = { coords, ends: Int32Array.from(newEnds), segmentOf: Int32Array.from(newSegmentOf) };
  return { pieces, fresh: Uint8Array.from(fresh) };
}

/** Sorts vertices along a piece, in the same way for both of its directions, so that coincident pieces stay so. */
function inOrder(coords: Float64Array, from: number, to: number, vertices: number[]): number[] {
  if (vertices.length < 2) return vertices;
  if (from > to) return inOrder(coords, to, from, vertices).reverse();
  return vertices.sort(
    (first: number, second: number): number =>
      fractionAlong(coords, from, to, first) - fractionAlong(coords, from, to, second) || first - second,
  );
}

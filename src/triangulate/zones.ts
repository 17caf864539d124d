import { NONE, nextHalfEdge } from "../mesh/half-edges.ts";
import { describeVertex } from "../mesh/vertices.ts";
import type { Arrangement, ZoneTracker } from "./arrangement.ts";
import { DOMAIN, describeStart, OUTSIDE, type OutlinePath, refuseOutline, type Segments } from "./segments.ts";

/** The zone of each triangle. Refuses rings that cross themselves or enclose nothing. */
export function findZones(segments: Segments, arrangement: Arrangement): Int32Array {
  const windings = new Windings(segments, arrangement);
  const zones = arrangement.flood(windings);
  segments.sources.forEach((source: OutlinePath, index: number): void => {
    if (source.polygon !== NONE && windings.inner[index] === 0) {
      refuseOutline(`${source.name} has no area${describeStart(source)}`);
    }
  });
  return zones;
}

/** Tracks each ring's winding number. That of a ring which does not cross itself is 0 and either 1 or -1. */
class Windings implements ZoneTracker {
  /** For each source, the winding number inside it; 0 until the walk has been there. */
  readonly inner: Int8Array;
  private readonly segments: Segments;
  private readonly arrangement: Arrangement;
  private readonly winding: Int32Array;
  /** For each polygon, 0 exactly where it holds the walk: its holes that do, plus 1 if its shell does not. */
  private readonly exclusions: Int32Array;
  /** For each zone that holds the walk, the number of its polygons that do. */
  private readonly holding = new Map<number, number>();

  constructor(segments: Segments, arrangement: Arrangement) {
    this.segments = segments;
    this.arrangement = arrangement;
    this.inner = new Int8Array(segments.sources.length);
    this.winding = new Int32Array(segments.sources.length);
    this.exclusions = new Int32Array(segments.sources.length).fill(1);
  }

  enter(halfEdge: number): number {
    const { pieces, triangulation, firstPiece, nextPiece } = this.arrangement;
    const { sourceOf } = this.segments;
    const first = firstPiece[triangulation.edgeOf[halfEdge]];
    for (let piece = first; piece !== NONE; piece = nextPiece[piece]) {
      const entersOnTheLeft = pieces.ends[2 * piece] === triangulation.triangles[halfEdge];
      this.wind(sourceOf[pieces.segmentOf[piece]], entersOnTheLeft ? 1 : -1);
    }
    // Only now: a ring may run along this edge in both directions.
    for (let piece = first; piece !== NONE; piece = nextPiece[piece]) this.check(sourceOf[pieces.segmentOf[piece]]);

    if (!this.holding.has(DOMAIN)) return OUTSIDE;
    let latest = DOMAIN;
    for (const zone of this.holding.keys()) latest = Math.max(latest, zone);
    return latest;
  }

  private wind(source: number, turn: number): void {
    const { role, polygon, zone } = this.segments.sources[source];
    if (polygon === NONE) return;
    this.winding[source] += turn;
    const entered = this.winding[source] % 2 !== 0;
    const held = this.exclusions[polygon] === 0;
    this.exclusions[polygon] += entered === (role === "hole") ? 1 : -1;
    if (held === (this.exclusions[polygon] === 0)) return;
    const count = (this.holding.get(zone) ?? 0) + (held ? -1 : 1);
    if (count === 0) this.holding.delete(zone);
    else this.holding.set(zone, count);
  }

  private check(source: number): void {
    const winding = this.winding[source];
    if (winding === 0 || winding === this.inner[source]) return;
    if (Math.abs(winding) > 1 || this.inner[source] !== 0) {
      const place = describeVertex(this.arrangement.pieces.coords, this.findCrossing(source));
      refuseOutline(`${this.segments.sources[source].name} crosses itself at ${place}`);
    }
    this.inner[source] = winding;
  }

  /** Of the vertices that a ring passes twice, the first round which its winding number varies most. */
  private findCrossing(source: number): number {
    const { ends, segmentOf } = this.arrangement.pieces;
    const passed = new Set<number>();
    let crossing = NONE;
    let widest = -1;
    for (let piece = 0; piece < segmentOf.length && widest < 2; piece++) {
      const vertex = ends[2 * piece];
      if (this.segments.sourceOf[segmentOf[piece]] !== source || vertex === ends[2 * piece + 1]) continue;
      const range = passed.has(vertex) ? this.windingRange(source, vertex) : -1;
      if (range > widest) [crossing, widest] = [vertex, range];
      passed.add(vertex);
    }
    return crossing;
  }

  private windingRange(source: number, vertex: number): number {
    const { pieces, triangulation, firstPiece, nextPiece } = this.arrangement;
    const windings = new Set<number>();
    let winding = 0;
    let halfEdge = triangulation.leaving[vertex];
    do {
      for (let piece = firstPiece[triangulation.edgeOf[halfEdge]]; piece !== NONE; piece = nextPiece[piece]) {
        if (this.segments.sourceOf[pieces.segmentOf[piece]] !== source) continue;
        winding += pieces.ends[2 * piece] === vertex ? 1 : -1;
      }
      windings.add(winding);
      halfEdge = nextHalfEdge(triangulation.twins[halfEdge]);
    } while (halfEdge !== triangulation.leaving[vertex]);
    return Math.max(...windings) - Math.min(...windings);
  }
}

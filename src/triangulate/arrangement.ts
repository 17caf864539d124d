import { MonomeshError } from "../base/errors.ts";
import { COORDINATE_LIMIT } from "../base/limits.ts";
import { NONE, nextHalfEdge, triangleOf } from "../mesh/half-edges.ts";
import { framedDelaunay } from "./delaunay.ts";
import { nodeSegments, type Pieces } from "./noding.ts";
import { recoverEdge } from "./recover.ts";
import { OUTSIDE } from "./segments.ts";
import type { Triangulation } from "./triangulation.ts";

/** Follows a walk through the plane, which starts outside everything. */
export interface ZoneTracker {
  /** The walk enters a half-edge's triangle through that half-edge, on which pieces lie. Returns the zone there. */
  enter(halfEdge: number): number;
}

/** Segments, noded, as edges of a constrained Delaunay triangulation that reaches beyond them. */
export class Arrangement {
  readonly pieces: Pieces;
  readonly triangulation: Triangulation;
  /** The pieces on each edge, as linked lists that end in `NONE`. */
  readonly firstPiece: Int32Array;
  readonly nextPiece: Int32Array;
  /** The edge of each piece, or `NONE` if the piece is a point. */
  readonly edgeOfPiece: Int32Array;

  constructor(coords: Float64Array, segmentEnds: Int32Array, tolerance: number) {
    const huge = coords.find((value: number): boolean => Math.abs(value) > COORDINATE_LIMIT);
    if (huge !== undefined) {
      throw new MonomeshError("limit-exceeded", `the coordinate ${huge} is beyond the limit of ${COORDINATE_LIMIT}`);
    }
    this.pieces = nodeSegments(coords, segmentEnds, tolerance);
    const { ends, segmentOf } = this.pieces;
    this.triangulation = framedDelaunay(this.pieces.coords);
    this.firstPiece = new Int32Array(this.triangulation.halfEdgeOf.length).fill(NONE);
    this.nextPiece = new Int32Array(segmentOf.length).fill(NONE);
    this.edgeOfPiece = new Int32Array(segmentOf.length).fill(NONE);
    for (let piece = segmentOf.length - 1; piece >= 0; piece--) {
      if (ends[2 * piece] === ends[2 * piece + 1]) continue;
      const edge = recoverEdge(this.triangulation, ends[2 * piece], ends[2 * piece + 1]);
      this.edgeOfPiece[piece] = edge;
      this.nextPiece[piece] = this.firstPiece[edge];
      this.firstPiece[edge] = piece;
    }
  }

  /** The zone of each triangle. The walk is depth-first and retraces its steps, so that a tracker needs no copies. */
  flood(tracker: ZoneTracker): Int32Array {
    const { twins, edgeOf, fixed } = this.triangulation;
    const zones = new Int32Array(twins.length / 3).fill(NONE);
    // A half-edge on the stack is yet to be crossed; its complement stands for the way back.
    const start = twins.indexOf(NONE);
    const stack = [nextHalfEdge(start), nextHalfEdge(nextHalfEdge(start))];
    zones[triangleOf(start)] = OUTSIDE;
    for (let step = stack.pop(); step !== undefined; step = stack.pop()) {
      if (step < 0) {
        tracker.enter(~step);
        continue;
      }
      const entry = twins[step];
      if (entry === NONE || zones[triangleOf(entry)] !== NONE) continue;
      const crosses = fixed[edgeOf[entry]];
      zones[triangleOf(entry)] = crosses ? tracker.enter(entry) : zones[triangleOf(step)];
      if (crosses) stack.push(~step);
      stack.push(nextHalfEdge(entry), nextHalfEdge(nextHalfEdge(entry)));
    }
    return zones;
  }
}

// A rung joins two vertices across a channel, and is the base of a needle on either side:
//
//     ----+-----------+-----------+----     Both needles are acute if the rung lies between the normals of their
//          \  ''--..__ \  ''--..__ \        long edges. So it leans from the normal of the channel by less than
//     ------+-----------+-----------+--     width over length, and all rungs lean the same way.

import { IntList } from "../../base/lists.ts";
import { NONE, nextHalfEdge, previousHalfEdge, triangleOf } from "../../mesh/half-edges.ts";
import { legaliseRing } from "../adapt/delaunay.ts";
import { type EditableMesh, FIXED, PAIRED, POLE, RINGED } from "../editable/editable-mesh.ts";
import { collapse, move, projectOnSegment, splitEdge } from "../editable/edits.ts";
import type { Assessor } from "../quality/assessor.ts";
import { product, relativeHeight, taperAt } from "./channel.ts";

/** A channel is this narrow for the length of its edges. At the widest taper, the tip of a wedge just is. */
export const NARROW = 0.7;
/** Between two ladders no vertex can give way, so there rungs cross a wider channel too. */
const NARROW_BETWEEN_LADDERS = 1.4;
/** The first lean of a rung, in units of width over length. */
const LEAN = 0.25;
/** In widths: a rung ends in a fixed vertex that is this near to its foot. */
const SNAP = 0.5;
/** In sizes: a vertex this near to a rung's end makes way for it. */
const CROWDED = 0.6;

const spokes = new IntList();
const target = new Float64Array(2);

/** The segment along which a vertex could slide were it not paired; `NONE` at its ends and beside frozen triangles. */
export function trackOf(mesh: EditableMesh, vertex: number): number {
  if ((mesh.vertexFlags[vertex] & (POLE | RINGED)) !== 0) return NONE;
  let track = NONE;
  mesh.ring(vertex, spokes);
  for (const spoke of spokes.values()) {
    if (!mesh.isActive(triangleOf(spoke))) return NONE;
    track = Math.max(track, mesh.segmentOf[spoke]);
  }
  return track === NONE || mesh.segments[track].from === vertex || mesh.segments[track].to === vertex ? NONE : track;
}

/** Moves a vertex, paired or not, to the point of its track that is nearest to x, y. */
export function slide(mesh: EditableMesh, vertex: number, x: number, y: number): boolean {
  const track = trackOf(mesh, vertex);
  if (track === NONE) return false;
  const constraint = mesh.constraint[vertex];
  projectOnSegment(mesh, track, x, y, target);
  mesh.constraint[vertex] = track;
  mesh.ring(vertex, spokes);
  const hasMoved = move(mesh, spokes, target[0], target[1]);
  mesh.constraint[vertex] = constraint;
  return hasMoved;
}

/** Lets a paired vertex slide again, unless it is the end of a segment. */
export function release(mesh: EditableMesh, vertex: number): void {
  const track = trackOf(mesh, vertex);
  if (track === NONE) return;
  mesh.vertexFlags[vertex] &= ~PAIRED;
  mesh.constraint[vertex] = track;
}

/** Pairs vertices across channels. A paired vertex is fixed until it is released. */
export class Rungs {
  /** How many have been made. */
  count = 0;
  private readonly mesh: EditableMesh;
  private readonly assessor: Assessor;

  constructor(mesh: EditableMesh, assessor: Assessor) {
    this.mesh = mesh;
    this.assessor = assessor;
  }

  /** Gives a vertex a rung across each channel beside it, and their feet likewise, through a whole stack. */
  castFrom(seed: number): void {
    const heads = [seed];
    for (const head of heads) {
      // Each rung changes the ring, so it is read anew.
      for (let foot = this.castOne(head); foot !== NONE; foot = this.castOne(head)) heads.push(foot);
    }
    if (heads.length > 1) for (const vertex of heads) this.clearRound(vertex);
  }

  /** Puts a rung in the middle of a cell's side. */
  halve(base: number): void {
    const middle = splitEdge(this.mesh, base, 0.5);
    if (middle === NONE) return;
    this.legaliseRound(middle);
    this.castFrom(middle);
  }

  private pin(vertex: number): void {
    this.mesh.constraint[vertex] = FIXED;
    this.mesh.vertexFlags[vertex] |= PAIRED;
  }

  /** Returns the foot of a new rung, or `NONE`. */
  private castOne(head: number): number {
    const { mesh } = this;
    for (const spoke of mesh.spokesOf(head)) {
      const base = nextHalfEdge(spoke);
      if (mesh.segmentOf[base] === NONE || mesh.isRigid(base)) continue;
      this.assessor.measure(triangleOf(base));
      const foot = this.footOn(base, head);
      if (foot === NONE) continue;
      this.pin(head);
      this.pin(foot);
      this.count++;
      this.legaliseRound(foot);
      return foot;
    }
    return NONE;
  }

  /** Puts a vertex on `base` under its apex `head`, if that is across a channel and has none yet. */
  private footOn(base: number, head: number): number {
    const { mesh } = this;
    const height = relativeHeight(mesh, base);
    const behind = mesh.twins[base];
    const isBetweenLadders = (mesh.vertexFlags[head] & PAIRED) !== 0 && behind !== NONE && this.isInChannel(behind);
    if (!(height < (isBetweenLadders ? NARROW_BETWEEN_LADDERS : NARROW))) return NONE;
    const taper = taperAt(mesh, base, head);
    if (taper === Number.NEGATIVE_INFINITY) return NONE;
    const [from, to] = [mesh.triangles[base], mesh.destination(base)];
    const { coords } = mesh;
    const [x, y] = [coords[2 * from], coords[2 * from + 1]];
    const [dx, dy] = [coords[2 * to] - x, coords[2 * to + 1] - y];
    const below = product(mesh, triangleOf(base), dx, dy, coords[2 * head] - x, coords[2 * head + 1] - y);
    const fraction = below / mesh.length(base) ** 2 + height * (Math.max(0, taper) + LEAN * height);
    const nearest = fraction < 0.5 ? from : to;
    const isNear = Math.min(Math.abs(fraction), Math.abs(1 - fraction)) < SNAP * height;
    if (!isNear && !(fraction > 0 && fraction < 1)) return NONE;
    if (mesh.constraint[nearest] !== FIXED) {
      if (slide(mesh, nearest, x + fraction * dx, y + fraction * dy)) return nearest;
    } else if (isNear) {
      this.pin(head);
      this.pin(nearest);
      return NONE;
    }
    return isNear ? NONE : splitEdge(mesh, base, fraction);
  }

  private isInChannel(base: number): boolean {
    const { mesh } = this;
    return relativeHeight(mesh, base) < NARROW && Number.isFinite(taperAt(mesh, base, mesh.apex(base)));
  }

  /** Removes the sliding vertices that crowd one end of a rung. */
  private clearRound(vertex: number): void {
    const { mesh } = this;
    const absorbs = (edge: number, backward: boolean): boolean => {
      if (
        mesh.segmentOf[edge] === NONE ||
        mesh.isRigid(edge) ||
        mesh.length(edge) >= CROWDED * mesh.size[triangleOf(edge)]
      )
        return false;
      const ring = mesh.spokesOf(backward ? mesh.destination(edge) : mesh.triangles[edge]);
      const isActive = ring.every((spoke: number): boolean => mesh.isActive(triangleOf(spoke)));
      return isActive && collapse(mesh, edge, backward) !== NONE;
    };
    const clears = (spoke: number): boolean => absorbs(spoke, true) || absorbs(previousHalfEdge(spoke), false);
    while (mesh.spokesOf(vertex).some(clears)) this.legaliseRound(vertex);
  }

  private legaliseRound(vertex: number): void {
    this.mesh.rings(vertex, spokes);
    legaliseRing(this.mesh, spokes, true);
  }
}

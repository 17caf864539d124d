// Pairs the nodes of a remeshed plane mesh afresh, by their places. Nothing that a remesher says is trusted.

import { append } from "../../base/collections.ts";
import { NONE } from "../half-edges.ts";
import type { Mesh, PeriodicLink } from "../mesh.ts";
import { fractionAlong, roundingAt, vertexDistance } from "../vertices.ts";
import { type KeptGraph, keptGraph, offLine, type Pair, STRAIGHT, type Stretch, stretchesOf } from "./sides.ts";

/** New nodes lie between old ones, which may themselves be off the line by all that is allowed. */
const FARTHEST_OFF_LINE = 2;

function placeOf({ coords }: Mesh, vertex: number): string {
  return `${coords[2 * vertex]} ${coords[2 * vertex + 1]}`;
}

class Matcher {
  private readonly before: Mesh;
  private readonly after: Mesh;
  private readonly oldGraph: KeptGraph;
  private readonly newGraph: KeptGraph;
  /** The new vertices at the places of the old ones on kept edges or in pairs: several at the mouth of a crack. */
  private readonly byPlace: Map<string, number[]> = new Map();

  constructor(before: Mesh, after: Mesh) {
    this.before = before;
    this.after = after;
    this.oldGraph = keptGraph(before);
    this.newGraph = keptGraph(after);
    const paired = (before.periodic ?? []).flatMap(({ pairs }: PeriodicLink): number[] => [...pairs]);
    const abscissas = new Set(
      [...paired, ...this.oldGraph.keys()].map((vertex: number): number => before.coords[2 * vertex]),
    );
    for (let vertex = 0; 2 * vertex < after.coords.length; vertex++) {
      if (abscissas.has(after.coords[2 * vertex])) append(this.byPlace, placeOf(after, vertex), vertex);
    }
  }

  matchLink(link: PeriodicLink): PeriodicLink | undefined {
    const pairs = new Map<string, Pair>();
    for (const stretch of stretchesOf(this.before, link, this.oldGraph)) {
      const matched = this.matchStretch(stretch);
      if (matched === undefined) return undefined;
      for (const pair of matched) pairs.set(pair.join(), pair);
    }
    return { ...link, pairs: Int32Array.from([...pairs.values()].flat()) };
  }

  /** The new nodes must match about as well as the old ones did. */
  private matchStretch(stretch: Stretch): Stretch | undefined {
    const [first, last] = [stretch[0], stretch[stretch.length - 1]];
    const [copies, masters] = [this.walk(first[0], last[0]), this.walk(first[1], last[1])];
    if (copies === undefined || copies.length !== masters?.length) return undefined;
    const matched = copies.map((copy: number, at: number): Pair => [copy, masters[at]]);
    const { coords } = this.before;
    const rounding = Math.max(...[...first, ...last].map((end: number): number => roundingAt(coords, end)));
    const noise = STRAIGHT + (4 * rounding) / vertexDistance(coords, first[0], last[0]);
    return mismatchOf(this.after, matched) > noise + 2 * mismatchOf(this.before, stretch) ? undefined : matched;
  }

  /** The new vertices on the straight way between two old ones, in order. */
  private walk(oldFrom: number, oldTo: number): number[] | undefined {
    const [starts, ends] = [oldFrom, oldTo].map(
      (vertex: number): number[] => this.byPlace.get(placeOf(this.before, vertex)) ?? [],
    );
    for (const start of ends.length > 0 ? starts : []) {
      const path = [start];
      for (let at = start; at !== NONE; path.push(at)) {
        if (ends.includes(at)) return path;
        at = this.stepFrom(at, start, ends[0]);
      }
    }
    return undefined;
  }

  private stepFrom(vertex: number, from: number, to: number): number {
    const { coords } = this.after;
    const reached = fractionAlong(coords, from, to, vertex);
    let [best, least] = [NONE, FARTHEST_OFF_LINE];
    for (const next of this.newGraph.get(vertex) ?? []) {
      const distance = offLine(coords, from, to, next);
      if (distance < least && fractionAlong(coords, from, to, next) > reached) [best, least] = [next, distance];
    }
    return best;
  }
}

/** How far a copy is from its master at most, as a share of the stretch. */
function mismatchOf({ coords }: Mesh, stretch: Stretch): number {
  const along = (pair: Pair, side: number): number =>
    fractionAlong(coords, stretch[0][side], stretch[stretch.length - 1][side], pair[side]);
  return stretch
    .slice(1, -1)
    .reduce((worst: number, pair: Pair): number => Math.max(worst, Math.abs(along(pair, 0) - along(pair, 1))), 0);
}

/** Each link of `before` as it is on `after`; nothing for one whose sides no longer match, or that is between surfaces. */
export function rematchLinks(before: Mesh, after: Mesh): (PeriodicLink | undefined)[] {
  const matcher = new Matcher(before, after);
  return (before.periodic ?? []).map((link: PeriodicLink): PeriodicLink | undefined =>
    link.dimension < 2 ? matcher.matchLink(link) : undefined,
  );
}

/** `after` with those links between points and curves of `before` that hold on it. */
export function withPairsOf(before: Mesh, after: Mesh): Mesh {
  if (before.periodic === undefined || after === before) return after;
  return { ...after, periodic: rematchLinks(before, after).filter((link?: PeriodicLink) => link !== undefined) };
}

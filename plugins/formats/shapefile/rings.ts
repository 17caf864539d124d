import type { Warn } from "../../shared/text.ts";

interface Ring {
  readonly coords: Float64Array;
  /** Positive if it runs counter-clockwise. */
  readonly area: number;
  /** The least x and y, then the greatest. */
  readonly box: readonly number[];
}

/** A hole may touch its outer ring, so several of its edges vote on whether it is inside. */
const VOTES = 3;

/**
 * Sorts the rings of a record into polygons, each an outer ring and its holes. Outer rings should run clockwise, but
 * not all writers see to it: a hole is a ring that runs against the smallest ring round it, if that is an outer one.
 */
export function polygonsOf(parts: readonly Float64Array[], warn: Warn): Float64Array[][] {
  if (parts.length === 1) return [[parts[0]]];
  const rings = parts.map(ringOf);
  const bySize = rings.toSorted((one: Ring, other: Ring): number => Math.abs(other.area) - Math.abs(one.area));
  const shellOf = new Map<Ring, Ring>();
  let isAmbiguous = false;
  bySize.forEach((ring: Ring, rank: number): void => {
    let at = rank - 1;
    while (at >= 0 && !encloses(bySize[at], ring)) at--;
    if (at < 0 || shellOf.has(bySize[at])) return;
    if (bySize[at].area * ring.area <= 0) shellOf.set(ring, bySize[at]);
    else isAmbiguous = true;
  });
  if (isAmbiguous) warn("has a ring inside another that runs the same way, which is taken as filled, not as a hole");
  const polygons = new Map<Ring | undefined, Float64Array[]>();
  for (const ring of rings) if (!shellOf.has(ring)) polygons.set(ring, [ring.coords]);
  for (const ring of rings) polygons.get(shellOf.get(ring))?.push(ring.coords);
  return [...polygons.values()];
}

function ringOf(coords: Float64Array): Ring {
  const [x0, y0] = coords;
  const box = [x0, y0, x0, y0];
  let area = 0;
  for (let at = 2; at < coords.length; at += 2) {
    area += ((coords[at - 2] - x0) * (coords[at + 1] - y0) - (coords[at] - x0) * (coords[at - 1] - y0)) / 2;
    for (let axis = 0; axis < 2; axis++) {
      box[axis] = Math.min(box[axis], coords[at + axis]);
      box[axis + 2] = Math.max(box[axis + 2], coords[at + axis]);
    }
  }
  return { coords, area, box };
}

function encloses(outer: Ring, { coords, box }: Ring): boolean {
  if (box[0] < outer.box[0] || box[1] < outer.box[1] || box[2] > outer.box[2] || box[3] > outer.box[3]) return false;
  const edges = coords.length / 2 - 1;
  let inside = 0;
  for (let vote = 0; vote < VOTES; vote++) {
    const at = 2 * Math.floor((vote * edges) / VOTES);
    if (holds(outer.coords, (coords[at] + coords[at + 2]) / 2, (coords[at + 1] + coords[at + 3]) / 2)) inside++;
  }
  return 2 * inside > VOTES;
}

/** By the parity of the edges that a ray to the right crosses. */
function holds(ring: Float64Array, x: number, y: number): boolean {
  let isInside = false;
  for (let at = 0, before = ring.length - 2; at < ring.length; before = at, at += 2) {
    if (ring[at + 1] > y === ring[before + 1] > y) continue;
    const share = (y - ring[at + 1]) / (ring[before + 1] - ring[at + 1]);
    if (x < ring[at] + share * (ring[before] - ring[at])) isInside = !isInside;
  }
  return isInside;
}

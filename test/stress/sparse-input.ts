// Isotropic problems that ask for a single element, so that every vertex beyond the input's is the mesher's own cost.

import { type Problem, run } from "monomesh";
import { seededRandom } from "../support/random.ts";
import { domainOf } from "./random-problem.ts";
import { checkResult } from "./trial.ts";

type Point = [number, number];

const turn = (a: Point, b: Point, c: Point) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
const cross = (a: Point, b: Point, c: Point, d: Point) =>
  turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0;

/** A simple polygon through all the points: crossing edges are exchanged until there are none. */
function untangled(points: Point[]): Point[] {
  const tour = [...points];
  for (let isTangled = true; isTangled; ) {
    isTangled = false;
    for (let i = 0; i < tour.length; i++) {
      for (let j = i + 2; j < tour.length; j++) {
        if (!cross(tour[i], tour[i + 1], tour[j], tour[(j + 1) % tour.length])) continue;
        tour.splice(i + 1, j - i, ...tour.slice(i + 1, j + 1).reverse());
        isTangled = true;
      }
    }
  }
  return tour;
}

function convexHull(points: Point[]): Point[] {
  const sorted = points.toSorted((a, b) => a[0] - b[0]);
  return [sorted, sorted.toReversed()].flatMap((side) => {
    const chain: Point[] = [];
    for (const point of side) {
      while (chain.length > 1 && turn(chain[chain.length - 2], chain[chain.length - 1], point) <= 0) chain.pop();
      chain.push(point);
    }
    return chain.slice(0, -1);
  });
}

/** The convex hull with the other points inside it, and those of `chords` tries at a line that cross no earlier one. */
function pointSet(points: Point[], chords: number) {
  const polygon = convexHull(points);
  const inner = points.filter((point) => !polygon.includes(point));
  const lines: Point[][] = [];
  for (let at = 0; at < 2 * chords && at + 1 < inner.length; at += 2) {
    if (!lines.some(([a, b]) => cross(a, b, inner[at], inner[at + 1]))) lines.push([inner[at], inner[at + 1]]);
  }
  return { polygon, lines, points: inner.filter((point) => !lines.flat().includes(point)) };
}

export const SPARSE_KINDS = {
  polygon: (points: Point[]) => ({ polygon: untangled(points) }),
  points: (points: Point[]) => pointSet(points, 0),
  "points and lines": (points: Point[]) => pointSet(points, points.length / 4),
};

/** Meshes 10 to 100 uniformly random points of the unit square, and counts the vertices. */
export async function meshSparseInput(kind: keyof typeof SPARSE_KINDS, seed: number) {
  const random = seededRandom(seed);
  const points = Array.from({ length: 10 + Math.floor(91 * random()) }, (): Point => [random(), random()]);
  const problem: Problem = { domain: SPARSE_KINDS[kind](points), diffusion: 1, boundary: "x", elements: 1 };
  const result = await run(problem);
  const given = domainOf(problem).coords.length / 2;
  return { ending: checkResult(problem, result), given, added: result.mesh.coords.length / 2 - given };
}

const MOST_ADDED_PER_POINT = 2.5;

/** Prints the vertices added per input point for each kind, and returns whether all meshes pass within the target. */
export async function measureSparseInputs(first = 1, last = 10) {
  let isMet = true;
  for (const kind of Object.keys(SPARSE_KINDS) as (keyof typeof SPARSE_KINDS)[]) {
    let [given, added, worst, failed] = [0, 0, 0, 0];
    for (let seed = first; seed <= last; seed++) {
      const trial = await meshSparseInput(kind, seed);
      given += trial.given;
      added += trial.added;
      worst = Math.max(worst, trial.added / trial.given);
      if (trial.ending !== "zero") failed++;
    }
    console.log(
      `${kind}: ${(added / given).toFixed(2)} vertices added per input point, at worst ${worst.toFixed(2)}; ${failed} fail`,
    );
    isMet &&= failed === 0 && added <= MOST_ADDED_PER_POINT * given;
  }
  return isMet;
}

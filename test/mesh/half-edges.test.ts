import { expect, it } from "vitest";
import { HalfEdgeIndex, NONE, nextHalfEdge } from "../../src/mesh/half-edges.ts";
import { seededRandom } from "../support/random.ts";

it.each([5, 40, 400])("finds what a plain search finds among %i random triangles", (count) => {
  const random = seededRandom(count);
  const vertices = 12;
  const triangles = Int32Array.from({ length: 3 * count }, () => Math.floor(vertices * random()));
  const search = (from, to) =>
    triangles.findIndex((origin, at) => origin === from && triangles[nextHalfEdge(at)] === to);
  const whole = new HalfEdgeIndex(triangles, vertices);
  const part = new HalfEdgeIndex(triangles, vertices, Int32Array.of(3, 7));
  for (let from = 0; from < vertices; from++) {
    for (let to = 0; to < vertices; to++) {
      expect(whole.find(from, to)).toBe(search(from, to));
      expect(part.find(from, to)).toBe([from, to].every((end) => end === 3 || end === 7) ? search(from, to) : NONE);
    }
  }
  expect(whole.firstRepeat()).toBe(triangles.findIndex((from, at) => search(from, triangles[nextHalfEdge(at)]) < at));
});

import { expect, test } from "vitest";
import { dissect } from "../../../src/math/sparse/dissection.ts";
import { findComponents } from "../../../src/math/sparse/matrix.ts";
import { findStructure } from "../../../src/math/sparse/structure.ts";
import { copies, delaunayLinks, gridLinks, type Link, list, matrixOn, pick, polarLinks, shuffled } from "./graphs.ts";

/** The entries of the factor, without and with the zeros that fill up strips. */
function fillOf(size: number, links: Link[]): { needed: number; stored: number } {
  const matrix = matrixOn(size, links);
  const { order, blockStart, borderStart, childCount, entries } = findStructure(matrix, dissect(matrix));
  expect(order.toSorted().every((vertex, step) => vertex === step)).toBe(true);
  let needed = 0;
  for (let block = 0; block < childCount.length; block++) {
    const pivots = blockStart[block + 1] - blockStart[block];
    needed += (pivots * (pivots + 1)) / 2 + pivots * (borderStart[block + 1] - borderStart[block]);
  }
  return { needed, stored: entries };
}

const isOutsideHoles = (x: number, y: number) => x % 30 < 12 || y % 30 < 12;

// Nested dissection of a regular grid of width k fills 7.75 n log2 k entries (George); a band would fill n k.
test.each<[string, number, number, () => Link[]]>([
  ["a triangulation in random order", 30_000, Math.sqrt(30_000), () => delaunayLinks(30_000)],
  ["a shuffled grid", 22_500, 150, () => shuffled(22_500, gridLinks(150, 150))],
  ["a grid with holes", 22_500, 150, () => gridLinks(150, 150, isOutsideHoles)],
  ["a long strip", 20_000, 20, () => gridLinks(1000, 20)],
  ["rings around a hub", 20_001, 40, () => polarLinks(1000, 20)],
  ["shuffled islands", 20_000, 50, () => shuffled(20_000, copies(8, 2500, gridLinks(50, 50)))],
])("%s fills no more than a regular grid of its width", (_name, size, width, links) => {
  const { needed, stored } = fillOf(size, links());
  expect(needed).toBeLessThan(7.75 * size * Math.log2(width));
  expect(stored).toBeLessThan(1.25 * needed);
});

test.each<[string, (vertex: number) => number]>([
  ["a star", () => 0],
  ["a binary tree", (vertex) => (vertex - 1) >> 1],
  ["a random tree", pick],
])("%s, whose levels are far wider than its separators, fills no more than a square grid", (_name, parentOf) => {
  const size = 20_000;
  const links = list(size - 1, (at): Link => [parentOf(at + 1), at + 1]);
  expect(fillOf(size, links).stored).toBeLessThan(7.75 * size * Math.log2(Math.sqrt(size)));
});

test("components are those that spreading the lowest label finds", () => {
  for (let size = 1; size < 80; size++) {
    const links = list(pick(size), (): Link => [pick(size), pick(size)]);
    const lowest = list(size, (at) => at);
    for (let pass = 0; pass < size; pass++) {
      for (const [from, to] of links) lowest[from] = lowest[to] = Math.min(lowest[from], lowest[to]);
    }
    const firsts = [...new Set(lowest)];
    expect([...findComponents(matrixOn(size, links))]).toEqual(lowest.map((first) => firsts.indexOf(first)));
  }
});

import { expect } from "vitest";
import { buildMesh } from "../../src/mesh/build/build.ts";
import { edgeEnds, HalfEdgeIndex } from "../../src/mesh/half-edges.ts";
import type { Mesh } from "../../src/mesh/mesh.ts";

/** Turns by an angle round the origin, and then shifts. */
export function motion(angle: number, dx = 0, dy = 0): number[] {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [cos, -sin, 0, dx, sin, cos, 0, dy, 0, 0, 1, 0, 0, 0, 0, 1];
}

/** The pairs of boundary vertices that a motion takes to one another, found by trying all. */
function pairsUnder({ coords, triangles }: Mesh, affine: readonly number[]): number[][] {
  const boundary = [...new Set(edgeEnds(triangles, new HalfEdgeIndex(triangles, coords.length / 2).boundary()))];
  return boundary.flatMap((master) => {
    const [x, y] = [0, 4].map(
      (row) => affine[row] * coords[2 * master] + affine[row + 1] * coords[2 * master + 1] + affine[row + 3],
    );
    const copies = boundary.filter((copy) => Math.hypot(coords[2 * copy] - x, coords[2 * copy + 1] - y) < 1e-11);
    return copies.map((copy) => [copy, master]);
  });
}

/** The image of a grid on the unit square, with a link for each motion. */
export function periodicGrid(cells: number, map: (s: number, t: number) => number[], motions: number[][]): Mesh {
  const indexOf = new Map<string, number>();
  const coords: number[] = [];
  const at = (column: number, row: number) => {
    const place = map(column / cells, row / cells);
    if (!indexOf.has(place.join())) indexOf.set(place.join(), coords.push(...place) / 2 - 1);
    return indexOf.get(place.join());
  };
  const triangles = Array.from({ length: cells * cells }, (_, cell) => {
    const [i, j] = [cell % cells, Math.floor(cell / cells)];
    return [at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j), at(i + 1, j + 1), at(i, j + 1)];
  }).flat();
  const mesh = buildMesh({ coords, triangles });
  const linkOf = (affine: number[]) => ({
    dimension: 1,
    affine,
    pairs: Int32Array.from(pairsUnder(mesh, affine).flat()),
  });
  return { ...mesh, periodic: motions.map(linkOf) };
}

/** Each link has the pairs that its motion gives, and no boundary vertex on its sides is left out. */
export function expectMatchingSides(after: Mesh, before: Mesh): void {
  const curves = (mesh: Mesh) => mesh.periodic.filter(({ dimension }) => dimension === 1);
  expect(curves(after).map(({ affine }) => affine)).toEqual(curves(before).map(({ affine }) => affine));
  const lengthOf = ({ coords, triangles }: Mesh, pairs: Int32Array, side: number) => {
    const paired = new Set(pairs.filter((_, end) => end % 2 === side));
    const ends = edgeEnds(triangles, new HalfEdgeIndex(triangles, coords.length / 2).boundary());
    let length = 0;
    for (let end = 0; end < ends.length; end += 2) {
      const [a, b] = [ends[end], ends[end + 1]];
      if (paired.has(a) && paired.has(b))
        length += Math.hypot(coords[2 * a] - coords[2 * b], coords[2 * a + 1] - coords[2 * b + 1]);
    }
    return length;
  };
  curves(after).forEach(({ pairs, affine }, link) => {
    const listed = Array.from({ length: pairs.length / 2 }, (_, pair) => `${pairs[2 * pair]},${pairs[2 * pair + 1]}`);
    expect(listed.sort()).toEqual(pairsUnder(after, affine).map(String).sort());
    for (const side of [0, 1])
      expect(lengthOf(after, pairs, side)).toBeCloseTo(lengthOf(before, curves(before)[link].pairs, side), 9);
  });
}

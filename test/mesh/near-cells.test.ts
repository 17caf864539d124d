import { expect, test } from "vitest";
import { loadBox } from "../../src/mesh/check/volume/face-tree.ts";
import { cellsNear } from "../../src/mesh/check/volume/near-cells.ts";
import { seededRandom } from "../support/random.ts";
import { boxMesh } from "../support/volumes.ts";

test.each([1, 2, 3])("no cell near a face is left out, and most others are (seed %i)", (seed) => {
  const { coords, tetrahedra } = boxMesh({ cells: 9 });
  const random = seededRandom(seed);
  const cells = Array.from({ length: tetrahedra.length / 4 }, (_, cell) => cell);
  const faces = Int32Array.from(
    [0, 1, 2]
      .map(() => Math.floor(random() * cells.length))
      .flatMap((cell) => [...tetrahedra.subarray(4 * cell, 4 * cell + 3)]),
  );
  const reach = Float64Array.of(0, 0.01, 0.03);
  const [own, other] = [new Float64Array(6), new Float64Array(6)];
  const isNear = (cell) => {
    loadBox(coords, tetrahedra, 4 * cell, 4, own);
    return faces.some((_, first) => {
      if (first % 3 !== 0) return false;
      loadBox(coords, faces, first, 3, other);
      return reach.every((gap, axis) => own[axis] - gap <= other[3 + axis] && other[axis] <= own[3 + axis] + gap);
    });
  };
  const found = new Set(cellsNear(coords, tetrahedra, faces, reach, 0));
  const near = cells.filter(isNear);
  expect(near.length).toBeGreaterThan(0);
  expect(near.filter((cell) => !found.has(cell))).toEqual([]);
  expect(found.size).toBeLessThan(cells.length / 2);
});

import { analyze, repair } from "monomesh";
import { expect, test } from "vitest";
import { buildMesh } from "../../src/mesh/build/build.ts";
import { mapVertices } from "../../src/mesh/vertex-map.ts";
import { periodicGrid } from "../support/periodic.ts";
import { boxMesh } from "../support/volumes.ts";

const DENTED = {
  ...periodicGrid(8, (s, t) => [s - t / 2 + (s === 0.5 && t === 0.5 ? 0.08 : 0), 0.87 * t], []),
  periodic: undefined,
};

test.each([
  ["a local repair", 2, { mesh: DENTED }, false],
  ["a new meshing", 2, { mesh: DENTED, diffusion: { k1: 50, k2: 1, angle: 2 } }, true],
  ["a volume", 3, { mesh: boxMesh({ cells: 2, jitter: 0.3 }) }, undefined],
])("the map follows the vertices through %s", async (_, dimension, problem, readapted) => {
  const { mesh, original, vertexMap, repair: record } = await repair(problem);
  expect(record.readapted).toBe(readapted ?? record.readapted);
  expect(vertexMap).toHaveLength(original.mesh.coords.length / dimension);
  const placeOf = ({ coords }, vertex) => String(coords.slice(dimension * vertex, dimension * vertex + dimension));
  const kept = [...vertexMap.entries()].filter(([, vertex]) => vertex !== -1);
  const unmoved = kept.filter(([old, vertex]) => placeOf(original.mesh, old) === placeOf(mesh, vertex));
  expect(new Set(kept.map(([, vertex]) => vertex)).size).toBe(kept.length);
  expect([unmoved.length, kept.length - unmoved.length]).toEqual([
    record.unmovedVertices,
    readapted ? 0 : record.moves,
  ]);
  expect(readapted ? vertexMap.includes(-1) : record.moves > 0).toBe(true);
});

test("a mesh that passes maps to itself, and an analysis gives no map", async () => {
  const triangle = { coords: [0, 0, 1, 0, 0, 1], triangles: [0, 1, 2] };
  expect([...(await repair(triangle)).vertexMap]).toEqual([0, 1, 2]);
  expect((await analyze(triangle)).vertexMap).toBeUndefined();
});

test.each([
  [
    "triangles",
    [
      [0, 0],
      [1, 0],
      [0, 1],
      [1, 0],
      [0, 0],
      [0, -1],
    ],
  ],
  [
    "tetrahedra",
    [
      [0, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
      [0, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, -1],
    ],
  ],
])("each side of a crack between %s keeps its own vertices", (cells, rows) => {
  const order = [...rows.keys()];
  const [before, after] = [rows, rows.toReversed()].map((list) => buildMesh({ coords: list.flat(), [cells]: order }));
  expect([...mapVertices(before, after)]).toEqual(order.toReversed());
});

test("a vertex whose place another took is gone", () => {
  const before = buildMesh({ coords: [0, 0, 1, 0, 0, 1, 1, 1], triangles: [0, 1, 2, 1, 3, 2] });
  const after = buildMesh({ coords: [0, 1, -0, 0, 1, 1], triangles: [0, 1, 2] });
  expect([...mapVertices(before, after, { from: [1, 0], to: [1, 1] })]).toEqual([1, 2, 0, -1]);
});

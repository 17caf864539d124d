import Delaunator from "delaunator";
import { expect, it } from "vitest";
import { buildMesh } from "../../src/mesh/build/build.ts";
import { validateMesh } from "../../src/mesh/check/validate.ts";
import { meshMeasure } from "../../src/mesh/measure.ts";
import { elementCount, elementId, vertexId } from "../../src/mesh/mesh.ts";
import { areasByName, expectValidMesh, lengthsByName } from "../support/meshes.ts";
import { seededRandom } from "../support/random.ts";

const SQUARE = { coords: [0, 0, 1, 0, 1, 1, 0, 1], triangles: [0, 1, 2, 0, 2, 3] };
const labels = [[{ tag: 1, name: "a" }], [{ tag: 2, name: "b" }]];

it("takes a Delaunator instance and leaves it unchanged", () => {
  const delaunay = new Delaunator([...SQUARE.coords, ...Array.from({ length: 100 }, seededRandom(1))]);
  const before = delaunay.triangles.slice();
  const mesh = buildMesh(delaunay);
  expectValidMesh(mesh);
  expect(meshMeasure(mesh)).toBeCloseTo(1, 14);
  expect(delaunay.triangles).toEqual(before);
});

it("drops unused nodes and keeps the user's numbers", () => {
  const raw = { coords: [Number.NaN, 9, ...SQUARE.coords], triangles: [1, 3, 2, 1, 3, 4] };
  expectValidMesh(buildMesh(raw));
  expect(vertexId(buildMesh(raw), 0)).toBe(2);
  const mesh = buildMesh({ ...raw, vertexIds: [10, 20, 30, 40, 50], elementIds: [7, 8] });
  expect([vertexId(mesh, 0), elementId(mesh, 1)]).toEqual([20, 8]);
});

it("merges items that are listed once for each group", () => {
  const mesh = buildMesh({
    coords: SQUARE.coords,
    triangles: [0, 1, 2, 0, 2, 3, 2, 1, 0],
    regions: { labels, labelOf: [0, 0, 1] },
    lines: { vertices: [0, 1, 1, 0, 1, 2], labels, labelOf: [0, 1, 1] },
    points: { vertices: [3, 3], labels, labelOf: [0, 1] },
  });
  expectValidMesh(mesh);
  expect(areasByName(mesh)).toEqual({ "a+b": 0.5, a: 0.5 });
  expect(lengthsByName(mesh)).toEqual({ "a+b": 1, b: 1 });
  expect(mesh.points.labels[mesh.points.labelOf[0]]).toEqual(labels.flat());
});

it("warns of what it leaves out", () => {
  const warnings: string[] = [];
  const raw = {
    coords: [...SQUARE.coords, 5, 5],
    triangles: [...SQUARE.triangles, 1, 1, 2],
    lines: { vertices: [1, 3, 0, 4], labels, labelOf: [0, 0] },
    points: { vertices: [4], labels, labelOf: [0] },
  };
  expectValidMesh(buildMesh(raw, (warning) => warnings.push(warning)));
  expect(warnings).toEqual([
    "triangle 3, on node 2 at (1, 0), names a node twice and is left out",
    "the line from node 2 at (1, 0) to node 4 at (0, 1) is no edge of a triangle and is left out (2 like it in all)",
    "the labelled point on node 5 at (5, 5) belongs to no triangle and is left out",
  ]);
});

it.each([0, 1e-16, -1e-16])("makes flat triangles agree with their neighbours (off the line by %d)", (offset) => {
  for (const flats of [
    [0, 4, 2, 4, 5, 2],
    [0, 2, 4, 4, 5, 2],
    [0, 2, 4, 4, 2, 5],
  ]) {
    const coords = [...SQUARE.coords, 0.25, 0.25 + offset, 0.5, 0.5 - offset];
    const mesh = buildMesh({ coords, triangles: [...flats, 0, 1, 2, 0, 4, 3, 4, 5, 3, 5, 2, 3] });
    expect(elementCount(mesh)).toBe(6);
    expect(() => validateMesh(mesh)).not.toThrow();
  }
});

it.each([
  [{ triangles: [] }, "no triangles"],
  [{ triangles: [0, 1] }, "no multiple of 3"],
  [{ triangles: [0, 1, 4], elementIds: [17] }, "triangle 17 refers to vertex index 4"],
  [{ triangles: [0, 1, 1.5] }, "vertex index 1.5"],
  [{ triangles: [[0, 1, 2]] }, "flat array"],
  [{ coords: [0, 0, 1, 0, 1, Infinity, 0, 1] }, "node 3 has coordinates (1, Infinity)"],
  [{ coords: [0, 0, 1, 0, 2, 0, 3, 0] }, "no area"],
  [{ regions: { labels, labelOf: [0] } }, "1 entries where 2"],
  [{ regions: { labels, labelOf: [0, 2] } }, "there are 2 labels"],
  [{ lines: { vertices: [0, -1], labels, labelOf: [0] } }, "vertex index -1"],
])("refuses %j", (change, message) => {
  expect(() => buildMesh({ ...SQUARE, ...change })).toThrow(
    expect.objectContaining({ code: "invalid-mesh", message: expect.stringContaining(message) }),
  );
});

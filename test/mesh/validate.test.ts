import { describe, expect, it } from "vitest";
import { orientationOf } from "../../src/math/geometry/predicates.ts";
import { buildMesh } from "../../src/mesh/build/build.ts";
import { gridMesh } from "../../src/mesh/build/grids.ts";
import { validateMesh } from "../../src/mesh/check/validate.ts";
import { seededRandom } from "../support/random.ts";

const SQUARE = [0, 0, 4, 0, 4, 4, 0, 4];
const TWO_TRIANGLES = [0, 1, 2, 3, 4, 5];

describe.each([
  [1, 0, 0],
  [1e-6, 0.7, 0],
  [10, 2.1, 5e6],
])("at scale %d, turned by %d and moved by %d", (scale, angle, offset) => {
  const validate = (coords: number[], triangles: number[]) => {
    const placed = coords.map((value, index) => {
      const other = index % 2 === 0 ? -coords[index + 1] : coords[index - 1];
      return offset + scale * (Math.cos(angle) * value + Math.sin(angle) * other);
    });
    validateMesh(buildMesh({ coords: placed, triangles }));
  };

  it.each([
    ["a crack", [...SQUARE, 2, 2, 0, 0], [0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 5, 4]],
    ["a crack with rounding between its sides", [...SQUARE, 2, 2, 1e-12, 0], [0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 5, 4]],
    [
      "a crack whose sides pass each other by that much",
      [...SQUARE, 2, 2, 0, 1e-12],
      [3, 0, 4, 1, 2, 4, 2, 3, 4, 5, 1, 4],
    ],
    ["parts that share a vertex", [...SQUARE, 2, 2], [0, 1, 4, 2, 3, 4]],
    ["a tip that touches an edge", [0, 0, 4, 0, 0, 4, 1, 0, 0, -1, 2, -1], TWO_TRIANGLES],
    ["a flat triangle", [...SQUARE, 1, 1], [0, 1, 2, 0, 2, 4, 0, 4, 3, 4, 2, 3]],
    ["a flat triangle on the boundary", [0, 0, 4, 0, 0, 4, 1, 0], [0, 1, 3, 0, 3, 2, 3, 1, 2]],
    ["a flat ear", [0, 0, 4, 0, 0, 4, 1, 0], [0, 1, 2, 0, 3, 1]],
    ["a needle between coincident nodes", [...SQUARE, 4, 4], [0, 1, 2, 0, 2, 4, 0, 4, 3]],
  ])("accepts %s", (_, coords, triangles) => {
    expect(() => validate(coords, triangles)).not.toThrow();
  });

  it.each([
    ["a fold", [0, 0, 4, 0, 0, 4, 1, 1], [0, 1, 2, 1, 3, 2], /triangles 1 and 2 overlap: the mesh is folded/],
    ["a repeated triangle", SQUARE, [0, 1, 2, 1, 2, 0], /triangles 1 and 2 overlap/],
    ["three on an edge", [...SQUARE, 1, 2], [0, 1, 2, 0, 2, 3, 0, 2, 4], /non-manifold: 3 triangles .*1, 2, 3/],
    ["a hanging node", [...SQUARE, 1, 1], [0, 1, 2, 0, 4, 3, 4, 2, 3], /node 5 at .* is a hanging node.* triangle 1/],
    ["one with few digits", [...SQUARE, 1, 1.000001], [0, 1, 2, 0, 4, 3, 4, 2, 3], /node 5 at .* is a hanging node/],
    ["parts that do not match", [0, 0, 4, 0, 0, 4, 1, 0, 5, 0, 2, -1], TWO_TRIANGLES, /is a hanging node/],
    ["crossing parts", [0, 0, 4, 0, 0, 4, 1, 1, 5, 1, 1, 5], TWO_TRIANGLES, /triangles 1 and 2 overlap at/],
    ["a part inside another", [0, 0, 4, 0, 0, 4, 1, 1, 2, 1, 1, 2], TWO_TRIANGLES, /triangles 1 and 2 overlap at/],
    ["a part inside that shares a vertex", [0, 0, 4, 0, 0, 4, 2, 1, 1, 2], [0, 1, 2, 0, 3, 4], /1 and 2 overlap at/],
    ["a copy on its own nodes", [0, 0, 4, 0, 0, 4, 0, 0, 4, 0, 0, 4], TWO_TRIANGLES, /1 and 2 overlap at/],
  ])("names %s", (_, coords, triangles, message) => {
    expect(() => validate(coords, triangles)).toThrow(
      expect.objectContaining({ code: "invalid-mesh", message: expect.stringMatching(message) }),
    );
  });
});

it("gives the user's ids and the location", () => {
  const raw = { coords: [...SQUARE, 1, 1], triangles: [0, 1, 2, 0, 4, 3, 4, 2, 3] };
  expect(() => validateMesh(buildMesh({ ...raw, vertexIds: [10, 20, 30, 40, 50], elementIds: [7, 8, 9] }))).toThrow(
    "node 50 at (1, 1) is a hanging node: it lies inside the edge from node 30 to node 10 of triangle 7",
  );
});

it("refuses a clockwise triangle always, and a flat one when strict", () => {
  const grid = gridMesh("mesh90", 1, [0, 0, 1, 1]);
  const withCentreAt = (y: number) => ({ ...grid, coords: grid.coords.with(9, y) });
  expect(() => validateMesh(withCentreAt(-0.1))).toThrow("is folded over");
  expect(() => validateMesh(withCentreAt(0))).not.toThrow();
  expect(() => validateMesh(withCentreAt(0), { strict: true })).toThrow("triangle 1 at (0.5, 0) has no area");
});

it("refuses every overlap that a comparison of all pairs finds among lattice triangles, and no other", () => {
  const random = seededRandom(5);
  const verdicts = { valid: 0, overlapping: 0 };
  for (let trial = 0; trial < 1500; trial++) {
    const grid = gridMesh("mesh45", 3, [0, 0, 3, 3]);
    const corners = (element: number) => [...grid.triangles.subarray(3 * element, 3 * element + 3)];
    const extra = [0, 1, 2].map(() => Math.floor(16 * random()));
    if (orientationOf(grid.coords, ...extra) <= 0) continue;
    const others = Array.from({ length: 18 }, (_, element) => corners(element)).filter(() => random() < 0.3);
    const separates = (first: number[], second: number[]) =>
      first.some((from, corner) =>
        second.every((vertex) => orientationOf(grid.coords, from, first[(corner + 1) % 3], vertex) <= 0),
      );
    const overlaps = others.some((other) => !separates(extra, other) && !separates(other, extra));
    // Half of the trials give every triangle its own nodes.
    const shared = [...others.flat(), ...extra];
    const loose = { coords: shared.flatMap((vertex) => [vertex % 4, vertex >> 2]), triangles: [...shared.keys()] };
    let message = "";
    try {
      validateMesh(buildMesh(trial % 2 === 0 ? loose : { coords: grid.coords, triangles: shared }));
    } catch (error) {
      message = error.message;
    }
    expect(message, `trial ${trial}`).toMatch(overlaps ? /overlap|hanging/ : /^$|hanging/);
    verdicts[overlaps ? "overlapping" : "valid"]++;
  }
  expect(Math.min(verdicts.valid, verdicts.overlapping)).toBeGreaterThan(100);
});

it("takes a very thin hole as meant if its long side is a listed line", () => {
  const lines = { vertices: [0, 2], labels: [[]], labelOf: [0] };
  const mesh = buildMesh({ coords: [...SQUARE, 1, 1.000001], triangles: [0, 1, 2, 0, 4, 3, 4, 2, 3], lines });
  expect(() => validateMesh(mesh)).not.toThrow();
});

import { expect, it } from "vitest";
import { GRID_KINDS, gridMesh } from "../../src/mesh/build/grids.ts";
import { HalfEdgeIndex, NONE } from "../../src/mesh/half-edges.ts";
import { meshMeasure } from "../../src/mesh/measure.ts";
import { elementCount } from "../../src/mesh/mesh.ts";
import { meshPerimeter } from "../support/measure.ts";
import { expectValidMesh } from "../support/meshes.ts";

it.each(GRID_KINDS)("%s fills its rectangle and names the sides", (kind) => {
  const mesh = gridMesh(kind, 3, [1, 2, 7, 5]);
  expectValidMesh(mesh);
  expect([elementCount(mesh), meshMeasure(mesh), meshPerimeter(mesh)]).toEqual([kind === "mesh90" ? 36 : 18, 18, 18]);
  const sides = { left: [0, 1], right: [0, 7], bottom: [1, 2], top: [1, 5] };
  expect(mesh.lines.labelOf.length).toBe(12);
  mesh.lines.vertices.forEach((vertex, end) => {
    const [side, outer] = mesh.lines.labels[mesh.lines.labelOf[end >> 1]];
    const [axis, value] = sides[side.name];
    expect([mesh.coords[2 * vertex + axis], outer.name]).toEqual([value, "outer"]);
  });
});

it("has rising diagonals in mesh45 and falling ones in mesh135", () => {
  const rises = (kind) => new HalfEdgeIndex(gridMesh(kind, 1, [0, 0, 1, 1]).triangles, 4).findEdge(0, 3) !== NONE;
  expect([rises("mesh45"), rises("mesh135")]).toEqual([true, false]);
});

it("measures a small grid far from the origin to the last digits", () => {
  expect(meshMeasure(gridMesh("mesh90", 70, [5e5, 5e6, 5e5 + 1, 5e6 + 1]))).toBeCloseTo(1, 14);
});

it("refuses too many cells, no cells and an empty rectangle", () => {
  expect(() => gridMesh("mesh90", 1e6, [0, 0, 1, 1])).toThrow(expect.objectContaining({ code: "limit-exceeded" }));
  expect(() => gridMesh("mesh45", 0, [0, 0, 1, 1])).toThrow("at least 1");
  expect(() => gridMesh("mesh45", 2, [0, 0, 0, 1])).toThrow("no room");
});

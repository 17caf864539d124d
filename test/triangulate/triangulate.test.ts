import { describe, expect, it } from "vitest";
import { meshMeasure } from "../../src/mesh/measure.ts";
import { elementCount, vertexCount } from "../../src/mesh/mesh.ts";
import { triangulateOutline } from "../../src/triangulate/triangulate.ts";
import { meshPerimeter } from "../support/measure.ts";
import { areasByName, expectSameMeasures, expectValidMesh, lengthsByName } from "../support/meshes.ts";
import { box, pairs, type Sketch, sketchOutline } from "../support/outlines.ts";

const SQUARE = box(0, 0, 4, 4);

function meshOf(...parts: Parameters<typeof sketchOutline>) {
  const mesh = triangulateOutline(sketchOutline(...parts));
  expectValidMesh(mesh);
  return mesh;
}

describe("the domain", () => {
  it("may repeat points and run either way", () => {
    const mesh = meshOf({ shells: [pairs(0, 0, 0, 4, 0, 4, 4, 4, 4, 0, 0, 0)] });
    expect([vertexCount(mesh), elementCount(mesh), meshMeasure(mesh)]).toEqual([4, 2, 16]);
  });

  it("has holes, islands in them and separate parts", () => {
    const mesh = meshOf({ shells: [SQUARE, box(1.5, 1.5, 2.5, 2.5), box(5, 0, 6, 1)], holes: [box(1, 1, 3, 3)] });
    expect(meshMeasure(mesh)).toBe(14);
    expect(lengthsByName(mesh)).toEqual({ outer: 24, hole: 8 });
  });

  it("is a union that keeps no inner edge or corner", () => {
    const mesh = meshOf({ shells: [box(0, 0, 2, 2), box(1, 1, 3, 3)] });
    expect([vertexCount(mesh), meshMeasure(mesh), meshPerimeter(mesh)]).toEqual([8, 7, 12]);
  });

  it("may have a hole that cuts the outline or touches it at a point", () => {
    expect(lengthsByName(meshOf({ shells: [SQUARE], holes: [box(3, 1, 5, 2)] }))).toEqual({ outer: 15, hole: 3 });
    expect(meshMeasure(meshOf({ shells: [SQUARE], holes: [pairs(2, 0, 3, 1, 1, 1)] }))).toBe(15);
  });

  it("may be a ring that touches itself", () => {
    expect(meshMeasure(meshOf({ shells: [pairs(0, 0, 4, 0, 4, 4, 2, 0, 0, 4)] }))).toBe(8);
    const keyhole = pairs(0, 0, 4, 0, 4, 4, 0, 4, 0, 0, 1, 1, 1, 2, 2, 2, 2, 1, 1, 1);
    expect(meshPerimeter(meshOf({ shells: [keyhole] }))).toBe(20);
  });

  it("keeps a label for each edge", () => {
    const labels = ["a", "b", "c"].map((name, tag) => [{ tag, name }]);
    const shell = { coords: Float64Array.of(0, 0, 3, 0, 3, 4, 0, 0), closed: true, labels };
    const mesh = triangulateOutline({ ...sketchOutline({ shells: [] }), polygons: [{ shell, holes: [] }] });
    expect(lengthsByName(mesh)).toEqual({ a: 3, b: 4, c: 5 });
  });

  it("may have thousands of points on slanted sides, with a line between them", () => {
    const row = (y: number) => Array.from({ length: 1501 }, (_, step) => [step / 1500, y]);
    const sketch = { shells: [[...row(0), ...row(0.1).reverse()]], lines: [pairs(0, 0.03, 1, 0.07)] };
    const mesh = meshOf(sketch, ([x, y]) => [0.6 * x - 0.8 * y, 0.8 * x + 0.6 * y]);
    expect(vertexCount(mesh)).toBe(3004);
    expect(meshMeasure(mesh)).toBeCloseTo(0.1, 13);
  });

  it("may have edges of very different length", () => {
    const spiral = Array.from({ length: 30 }, (_, step) => [3 ** -step * Math.cos(step), 3 ** -step * Math.sin(step)]);
    const mesh = meshOf({ shells: [box(-2, -2, 2, 2)], lines: [spiral.slice(0, 22)] });
    expect(vertexCount(mesh)).toBe(26);
  });
});

describe("regions", () => {
  it("are clipped to the domain, and the later one wins", () => {
    const mesh = meshOf({ shells: [SQUARE], regions: { a: box(-1, -1, 3, 3), b: box(2, -1e9, 1e9, 1e9) } });
    expect(areasByName(mesh)).toEqual({ a: 6, b: 8, default: 2 });
    expect(mesh.regions.labels.map((label) => label[0]?.name)).toEqual(["a", "b", undefined]);
  });

  it("leave no vertex where they are hidden", () => {
    const mesh = meshOf({ shells: [SQUARE], regions: { a: pairs(1, 1, 3, 0, 3.5, 2, 1, 3), b: box(2, -1, 5, 5) } });
    // The square's corners, two ends of the interface, and four corners of what is visible of a.
    expect(vertexCount(mesh)).toBe(10);
    expect(mesh.lines.labelOf.length).toBe(6);
  });

  it.each([
    [0, 0],
    [512345.6, 5412345.7],
  ])("meet a slanted edge in a T without a sliver, with the origin at %d, %d", (east, north) => {
    const regions = { low: pairs(0, 0, 900, 0, 900, 400.1, 0, 99.8), wedge: pairs(600, 300, 900, 400.1, 900, 500) };
    const mesh = meshOf({ shells: [box(0, 0, 900, 500)], regions }, ([x, y]) => [x + east, y + north]);
    expect([vertexCount(mesh), elementCount(mesh)]).toEqual([7, 6]);
    expectSameMeasures(areasByName(mesh), { low: 224955, wedge: 14985, default: 210060 });
  });
});

describe("fixed lines and points", () => {
  it("are clipped, cross each other and share labels with the boundary", () => {
    const mesh = meshOf({ shells: [SQUARE], lines: [pairs(-1, 2, 5, 2), pairs(1, 9, 1, 0, 3, 0)] });
    expect(lengthsByName(mesh)).toEqual({ outer: 14, "outer+line": 2, line: 8 });
    expect(vertexCount(mesh)).toBe(10);
  });

  it("are listed without a name too", () => {
    const line = { coords: Float64Array.of(1, 1, 2, 1, 2, 2, 1, 2), closed: true, labels: [[]] };
    const mesh = triangulateOutline({ ...sketchOutline({ shells: [SQUARE] }), lines: [line] });
    expect(lengthsByName(mesh)).toEqual({ outer: 16, default: 4 });
  });

  it("lists each point once, inside or on an edge", () => {
    const mesh = meshOf({ shells: [SQUARE], points: pairs(1, 1, 2, 0, 1, 1), lines: [pairs(2, 0, 2, -1, 3, 0)] });
    const places = Array.from(mesh.points.vertices, (vertex) => [...mesh.coords.subarray(2 * vertex, 2 * vertex + 2)]);
    expect(places).toEqual(pairs(1, 1, 2, 0));
    expect(vertexCount(mesh)).toBe(6);
  });
});

it.each<[Sketch, string]>([
  [{ shells: [pairs(0, 0, 2, 2, 2, 0, 0, 2)] }, "the outline of the domain crosses itself at (1, 1)"],
  [{ shells: [pairs(0, 0, 1, 1, 2, 2, 2, 0, 1, 1, 0, 2)] }, "crosses itself at (1, 1)"],
  [{ shells: [pairs(0, 0, 8, 0, 8, 4, 2, 0, 0, 6, -2, 4, 0, 4, -2, 6)] }, "crosses itself at (-1, 5)"],
  [{ shells: [[...SQUARE, ...SQUARE]] }, "crosses itself at"],
  [{ shells: [SQUARE], holes: [pairs(1, 1, 3, 3, 3, 1, 1, 3)] }, "hole 1 of the domain crosses itself at (2, 2)"],
  [{ shells: [pairs(1, 2, 3, 4, 1, 2)] }, "fewer than three distinct points (it starts at (1, 2))"],
  [{ shells: [pairs(0, 0, 0.1, 0.3, 0.3, 0.9)] }, "has no area (it starts at (0, 0))"],
  [{ shells: [pairs(0, 0, 1, 0, Number.NaN, 1)] }, "point 3 of the outline of the domain is (NaN, 1)"],
  [{ shells: [] }, "the domain is empty"],
  [{ shells: [SQUARE], holes: [box(-1, -1, 5, 5)] }, "the domain is empty"],
  [{ shells: [SQUARE], regions: { far: box(5, 5, 6, 6) } }, 'region "far", which starts at (5, 5), has no area'],
  [{ shells: [SQUARE], regions: { under: box(1, 1, 2, 2), over: SQUARE } }, 'region "under"'],
  [{ shells: [SQUARE], holes: [box(1, 1, 3, 3)], points: pairs(2, 2) }, "fixed point 1 at (2, 2) is outside"],
  [{ shells: [SQUARE], lines: [pairs(1, 1, 1, 1)] }, "fixed line 1 has fewer than two distinct points"],
])("refuses bad outline %#", (sketch, message) => {
  expect(() => triangulateOutline(sketchOutline(sketch))).toThrow(
    expect.objectContaining({ code: "invalid-outline", message: expect.stringContaining(message) }),
  );
});

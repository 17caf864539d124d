import { expect } from "vitest";
import { checkRawMesh } from "../../src/mesh/build/raw.ts";
import { validateMesh } from "../../src/mesh/check/validate.ts";
import { HalfEdgeIndex, NONE } from "../../src/mesh/half-edges.ts";
import { meshMeasure } from "../../src/mesh/measure.ts";
import { elementCount, labelName, type Mesh, vertexCount } from "../../src/mesh/mesh.ts";
import { vertexDistance } from "../../src/mesh/vertices.ts";
import { meshPerimeter, regionAreas } from "./measure.ts";

/** Checks every promise of the Mesh record, and that the triangles have positive area and fit together. */
export function expectValidMesh(mesh: Mesh): void {
  checkRawMesh(mesh);
  validateMesh(mesh, { strict: true });
  expect(mesh.regions.labelOf.length).toBe(elementCount(mesh));
  expect(new Set(mesh.triangles).size, "vertices that belong to a triangle").toBe(vertexCount(mesh));
  expect(new Set(mesh.points.vertices).size, "distinct points").toBe(mesh.points.vertices.length);

  const index = new HalfEdgeIndex(mesh.triangles, vertexCount(mesh));
  const edges = new Set<number>();
  for (let line = 0; line < mesh.lines.labelOf.length; line++) {
    const [from, to] = mesh.lines.vertices.subarray(2 * line, 2 * line + 2);
    edges.add(index.findEdge(Math.min(from, to), Math.max(from, to)));
  }
  expect(edges.has(NONE), "a line that is no mesh edge").toBe(false);
  expect(edges.size, "distinct lines").toBe(mesh.lines.labelOf.length);
}

/** The area of each region that has any, by its printed name. */
export function areasByName(mesh: Mesh): Record<string, number> {
  const areas: Record<string, number> = {};
  regionAreas(mesh).forEach((area, region) => {
    const name = labelName(mesh.regions.labels[region]);
    if (area > 0) areas[name] = (areas[name] ?? 0) + area;
  });
  return areas;
}

/** The length of the lines that carry each label, by its printed name. */
export function lengthsByName({ coords, lines }: Mesh): Record<string, number> {
  const lengths: Record<string, number> = {};
  lines.labelOf.forEach((label, line) => {
    const name = labelName(lines.labels[label]);
    const length = vertexDistance(coords, lines.vertices[2 * line], lines.vertices[2 * line + 1]);
    lengths[name] = (lengths[name] ?? 0) + length;
  });
  return lengths;
}

/** Both have the same keys, and values that agree to a relative error. */
export function expectSameMeasures(
  actual: Record<string, number>,
  expected: Record<string, number>,
  relative = 1e-9,
): void {
  expect(Object.keys(actual).sort()).toEqual(Object.keys(expected).sort());
  for (const [name, value] of Object.entries(expected)) {
    const message = `${name} is ${actual[name]}, expected ${value}`;
    expect(Math.abs(actual[name] - value), message).toBeLessThanOrEqual(relative * Math.abs(value));
  }
}

/** Area, perimeter, each region's area and the length of each named line are unchanged. */
export function expectSameDomain(after: Mesh, before: Mesh, relative = 1e-9): void {
  const totals = (mesh: Mesh) => ({ area: meshMeasure(mesh), perimeter: meshPerimeter(mesh) });
  // Boundary edges without a name may be listed or not.
  const namedLengths = (mesh: Mesh) => ({ ...lengthsByName(mesh), default: 0 });
  for (const measure of [totals, areasByName, namedLengths]) {
    expectSameMeasures(measure(after), measure(before), relative);
  }
}

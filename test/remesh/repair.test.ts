import { repair } from "monomesh";
import { expect, test } from "vitest";
import { gridMesh } from "../../src/mesh/build/grids.ts";
import { triangleArea } from "../../src/mesh/measure.ts";
import { elementCount, labelName, type Mesh, vertexCount } from "../../src/mesh/mesh.ts";
import { Draft } from "../support/flawed-meshes.ts";
import { expectSameDomain, expectValidMesh } from "../support/meshes.ts";

const placeOf = ({ coords }: Mesh, vertex: number) => `${coords[2 * vertex]} ${coords[2 * vertex + 1]}`;
const placesOf = (mesh: Mesh) => Array.from({ length: vertexCount(mesh) }, (_, vertex) => placeOf(mesh, vertex));

function countShared(first: Mesh, second: Mesh): number {
  const places = new Set(placesOf(second));
  return placesOf(first).filter((place) => places.has(place)).length;
}

/** Each line with its name and the places of its ends. */
function linesOf(mesh: Mesh): string[] {
  const { vertices, labelOf, labels } = mesh.lines;
  const ends = (line: number) => [0, 1].map((end) => placeOf(mesh, vertices[2 * line + end]));
  return Array.from(labelOf, (label, line) => `${labelName(labels[label])} ${ends(line)}`).sort();
}

/** The number of elements in each quarter of the unit square's width. */
function gradingOf(mesh: Mesh): number[] {
  const counts = [0, 0, 0, 0];
  for (let element = 0; element < elementCount(mesh); element++) {
    const corners = mesh.triangles.subarray(3 * element, 3 * element + 3);
    counts[Math.floor((4 / 3) * corners.reduce((sum, vertex) => sum + mesh.coords[2 * vertex], 0))]++;
  }
  return counts;
}

/** Two layers with a named contact, a fault and a well, finer toward the left. */
function site(): Draft {
  const draft = new Draft(24, true);
  const row = (level: number, first: number, count: number) =>
    Array.from({ length: count }, (_, index) => draft.at(first + index, level));
  draft.addLine("contact", row(12, 0, 25));
  draft.addLine("fault", row(5, 8, 9));
  draft.points.push(draft.at(15, 18));
  for (let at = 0; at < draft.coords.length; at += 2) draft.coords[at] = (4 ** draft.coords[at] - 1) / 3;
  return draft;
}

function dentedSite(): Mesh {
  const draft = site();
  for (const vertex of [draft.at(4, 11), draft.at(12, 6), draft.at(16, 18), draft.at(20, 1)]) {
    draft.coords[2 * vertex + 1] += 0.015;
  }
  return draft.build();
}

test.each(["mesh45", "mesh90"] as const)("the right triangles of %s come back as they are", async (kind) => {
  const input = gridMesh(kind, 7, [0, 0, 1, 1]);
  const { mesh, repair: record } = await repair(input);
  expect([mesh.coords, mesh.triangles, mesh.lines]).toEqual([input.coords, input.triangles, input.lines]);
  expect(record).toMatchObject({ flips: 0, splits: 0, collapses: 0, moves: 0, unmovedVertices: vertexCount(input) });
});

test.each([
  ["local repair", 1, false],
  ["a rebuild", 10, true],
])("regions, lines, points, names and grading survive %s, and the counts are true", async (_, k1, readapted) => {
  const input = dentedSite();
  const { mesh, verdict, repair: record } = await repair({ mesh: input, diffusion: { k1, k2: 1, angle: 2.3 } });
  expect([verdict, record?.readapted]).toEqual(["pass", readapted]);
  expectValidMesh(mesh);
  expectSameDomain(mesh, input);
  expect(placeOf(mesh, mesh.points.vertices[0])).toBe(placeOf(input, input.points.vertices[0]));
  expect(labelName(mesh.points.labels[mesh.points.labelOf[0]])).toBe("well");
  const grading = gradingOf(input);
  for (const [quarter, count] of gradingOf(mesh).entries()) {
    expect(Math.abs(count / grading[quarter] - 1)).toBeLessThan(readapted ? 0.3 : 0.1);
  }
  const { flips = 0, splits = 0, collapses = 0, moves = 0 } = record ?? {};
  expect(record?.unmovedVertices).toBe(countShared(input, mesh));
  expect(flips + splits + collapses + moves).toBeGreaterThan(0);
  expect(splits).toBeLessThan(0.1 * elementCount(mesh));
  if (!readapted) expect(vertexCount(mesh) - vertexCount(input)).toBe(splits - collapses);
});

test("one defect in a large grid of right triangles is mended where it is", async () => {
  const draft = new Draft(60);
  draft.coords[2 * draft.at(30, 30)] += 0.005;
  const input = draft.build();
  const { mesh, verdict, repair: record } = await repair(input);
  expect([verdict, record?.readapted]).toEqual(["pass", false]);
  expect(countShared(input, mesh)).toBeGreaterThan(0.95 * vertexCount(input));
  expect(triangleArea(mesh, 0)).toBe(triangleArea(input, 0));
});

test.each([
  [1, false],
  [3, true],
])("a ratio of %i is cured without moving or splitting locked edges", async (k1, readapted) => {
  const input = dentedSite();
  const problem = { mesh: input, diffusion: { k1, k2: 1, angle: 2.3 } };
  const { mesh, analysis, repair: record } = await repair(problem, { lockBoundary: true });
  expectValidMesh(mesh);
  expect(linesOf(mesh)).toEqual(linesOf(input));
  expect(record?.before.violations).toBeGreaterThan(0);
  expect([analysis.violations, record?.readapted]).toEqual([0, readapted]);
});

test.each([
  [
    "overlapping triangles",
    [0, 0, 4, 0, 0, 4, 1, 1, 5, 1, 1, 5],
    [0, 1, 2, 3, 4, 5],
    /triangles 1 and 2 overlap at \(/,
  ],
  ["a non-manifold edge", [0, 0, 4, 0, 0, 4, 0, -4, 1, 1], [0, 1, 2, 1, 0, 3, 0, 1, 4], /at \(4, 0\) is non-manifold/],
  ["a hanging node", [0, 0, 4, 0, 0, 4, 0, -4, 1, 0], [0, 1, 2, 0, 3, 4, 4, 3, 1], /5 at \(1, 0\) is a hanging node/],
])("a mesh with %s is refused, with the place", async (_, coords, triangles, message) => {
  await expect(repair({ coords, triangles })).rejects.toThrow(message);
});

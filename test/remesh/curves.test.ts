import { analyze, generate, type Mesh, repair } from "monomesh";
import { expect, test } from "vitest";
import { elementCount, labelName } from "../../src/mesh/mesh.ts";
import { subdivide } from "../../src/remesh/adapt/subdivide.ts";
import { bendToCurves } from "../../src/remesh/curves/bend.ts";
import { fitCurves } from "../../src/remesh/curves/fit.ts";
import { domainOf } from "../stress/random-problem.ts";
import { expectSameDomain, expectValidMesh } from "../support/meshes.ts";

const TILTED = { k1: 100, k2: 1, angle: Math.PI / 6 };

const arc = (radius: number, sides: number, from = 0, to = 2 * Math.PI) =>
  Array.from({ length: sides + 1 }, (_, side) => {
    const angle = from + ((to - from) * side) / sides;
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
const ring = (radius: number, sides: number) => arc(radius, sides).slice(1);

/** The ends and the middles of the lines with a name. */
function pointsOn({ coords, lines }: Mesh, name: string) {
  const [ends, middles] = [[], []];
  lines.labelOf.forEach((label, line) => {
    if (labelName(lines.labels[label]) !== name) return;
    const [a, b] = [0, 1].map((end) => 2 * lines.vertices[2 * line + end]);
    ends.push([coords[a], coords[a + 1]], [coords[b], coords[b + 1]]);
    middles.push([(coords[a] + coords[b]) / 2, (coords[a + 1] + coords[b + 1]) / 2]);
  });
  expect(ends.length).toBeGreaterThan(0);
  return { ends, middles };
}

const offCircle = (points: number[][], [cx, cy, radius]: number[]) =>
  Math.max(...points.map(([x, y]) => Math.abs(Math.hypot(x - cx, y - cy) - radius)));

test("under a smoothing angle a repaired ring lies on its circles, and the result says how far it moved", async () => {
  const { mesh } = await generate(
    { domain: { polygon: ring(1, 63), holes: [ring(0.3, 19)] }, elements: 700 },
    { lockBoundary: true },
  );
  const result = await repair({ mesh, diffusion: TILTED, scheme: "p1" }, { smoothAngle: 30 });
  expect(result).toMatchObject({ verdict: "pass", warnings: [] });
  expectValidMesh(result.mesh);
  for (const [name, radius] of [
    ["outer", 1],
    ["hole-1", 0.3],
  ] as const) {
    const { ends, middles } = pointsOn(result.mesh, name);
    expect(offCircle(ends, [0, 0, radius])).toBeLessThan(1e-12);
    expect(offCircle(middles, [0, 0, radius])).toBeLessThan(4e-4);
  }
  const { measureChange, largestDistance } = result.repair.smoothing;
  expect(measureChange).toBeCloseTo(result.mesh.area / mesh.area - 1, 12);
  // The sagitta of the hole's polygon.
  expect(largestDistance / (0.3 * (1 - Math.cos(Math.PI / 19)))).toBeCloseTo(1, 1);
});

test("new vertices lie nearer to an ellipse than its polygon does", async () => {
  const polygon = ring(1, 48).map(([x, y]) => [2 * x, y]);
  const { mesh } = await generate({ domain: { polygon }, elements: 400 }, { smoothAngle: 30 });
  const squeezed = pointsOn(mesh, "outer").ends.map(([x, y]) => [x / 2, y]);
  expect(offCircle(squeezed, [0, 0, 1])).toBeLessThan((1 - Math.cos(Math.PI / 48)) / 10);
});

test("corners, straight sides and lines stay", async () => {
  const stadium = [
    ...arc(1, 12, -Math.PI / 2, Math.PI / 2).map(([x, y]) => [x + 3, y]),
    ...arc(1, 12, Math.PI / 2, 1.5 * Math.PI),
  ];
  const problem = {
    domain: {
      polygon: stadium,
      holes: [ring(0.4, 12)],
      lines: [
        [
          [1, 0],
          [1.5, 0.05],
          [2, 0],
        ],
      ],
    },
    elements: 200,
  };
  const { mesh } = await generate(problem, { smoothAngle: 30 });
  for (const [x, y] of pointsOn(mesh, "outer").ends) {
    expect(Math.hypot(x - Math.min(3, Math.max(0, x)), y)).toBeCloseTo(1, 12);
  }
  const apothem = 0.4 * Math.cos(Math.PI / 12);
  const normals = arc(1, 12, Math.PI / 12, (25 * Math.PI) / 12);
  for (const [x, y] of pointsOn(mesh, "hole-1").middles) {
    expect(Math.max(...normals.map(([nx, ny]) => nx * x + ny * y))).toBeCloseTo(apothem, 12);
  }
  for (const [x, y] of pointsOn(mesh, "line-1").middles) expect(y).toBeCloseTo(0.05 - 0.1 * Math.abs(x - 1.5), 12);
});

test("a domain's circles hold their vertices, also where they cross each other and lines", async () => {
  const [outer, hole] = [
    [0, 0, 1],
    [0.9, 0.1, 0.3],
  ];
  const domain = {
    circle: outer,
    holes: [{ circle: hole }],
    regions: { lens: { circle: [-0.8, 0.3, 0.5] } },
    lines: [
      [
        [0.1, -2],
        [0.1, -0.4],
      ],
    ],
  };
  const result = await generate({ domain, elements: 100, diffusion: { ...TILTED, k1: 10 } });
  expect(result).toMatchObject({ verdict: "pass", warnings: [] });
  expectValidMesh(result.mesh);
  expect(offCircle(pointsOn(result.mesh, "outer").ends, outer)).toBeLessThan(1e-12);
  expect(offCircle(pointsOn(result.mesh, "hole-1").ends, hole)).toBeLessThan(1e-12);
});

test("subdivision puts its vertices on the curves", async () => {
  const { mesh } = await generate({ domain: { polygon: ring(1, 24) }, elements: 60 }, { lockBoundary: true });
  const pieces = fitCurves(mesh, { smoothAngle: 30 } as never);
  const fine = bendToCurves(mesh, subdivide(mesh, 5), 5, { pieces, tolerance: 1 });
  expectValidMesh(fine);
  expect(elementCount(fine)).toBe(25 * mesh.elements);
  expect(offCircle(pointsOn(fine, "outer").ends, [0, 0, 1])).toBeLessThan(1e-12);
});

test("a slit whose curved sides would cross keeps its polygons", async () => {
  const domain = { rectangle: [-2, -2, 2, 2], holes: [[...arc(1, 20, 0, 3), ...arc(1.0001, 20, 3, 0)]] };
  const problem = { domain, diffusion: { k1: 30, k2: 1, angle: 0.3 }, elements: 100 };
  const { mesh, notes } = await generate(problem, { smoothAngle: 30 });
  expect(notes).toContainEqual(expect.stringContaining("kept as polygons"));
  expectSameDomain(mesh, domainOf(problem));
});

test.each([
  [{ circle: [0, 0, 0] }, /domain.circle must be \[x, y, radius\]/],
  [{ circle: [0, 0, 1], holes: [{ circle: [0, 0] }] }, /holes\[0\].circle must be/],
  [{ circle: [0, 0, 1], holes: [{ circel: [0, 0, 1] }] }, /Did you mean "circle"/i],
  [{ circle: [0, 0, 1], holes: [[[0, 0], [1], [1, 1]]] }, /holes\[0\]\[1\] must be a point/],
])("the domain %j is refused", async (domain, message) => {
  await expect(analyze({ domain } as never)).rejects.toThrow(message);
});

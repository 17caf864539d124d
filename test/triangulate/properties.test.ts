import { incircle } from "robust-predicates";
import { describe, expect, it } from "vitest";
import { MonomeshError } from "../../src/base/errors.ts";
import { HalfEdgeIndex, NONE, previousHalfEdge, triangleOf } from "../../src/mesh/half-edges.ts";
import { type Mesh, vertexCount } from "../../src/mesh/mesh.ts";
import { triangulateOutline } from "../../src/triangulate/triangulate.ts";
import { meshPerimeter } from "../support/measure.ts";
import { areasByName, expectSameMeasures, expectValidMesh, lengthsByName } from "../support/meshes.ts";
import { box, type Points, type Sketch, sketchOutline } from "../support/outlines.ts";
import { seededRandom } from "../support/random.ts";

const CASES = 80;

/** Star-shaped rings and polylines in a square of side 8; on the lattice they touch and overlap all the time. */
function randomSketch(random: () => number, onLattice: boolean): Sketch {
  const whole = (below: number) => Math.floor(random() * below);
  const coordinate = (below: number) => (onLattice ? whole(below + 1) : random() * below);
  const point = () => [coordinate(8), coordinate(8)];
  const ring = (size: number): Points => {
    const [x0, y0] = [coordinate(8 - size), coordinate(8 - size)];
    const [cx, cy] = [x0 + size / 2 + 0.013, y0 + size / 2 + 0.029];
    const angle = ([x, y]: number[]) => Math.atan2(y - cy, x - cx);
    for (;;) {
      const points = Array.from({ length: 3 + whole(6) }, () => [x0 + coordinate(size), y0 + coordinate(size)]);
      points.sort((first, second) => angle(first) - angle(second));
      const angles = [...points.map(angle), angle(points[0]) + 2 * Math.PI];
      if (points.some((_, index) => angles[index + 1] - angles[index] >= Math.PI)) continue;
      return random() < 0.5 ? points : [...points, points[0]].reverse();
    }
  };
  const line = (): Points => {
    const points = [point(), point(), point()];
    return String(points[0]) === String(points[1]) ? line() : points;
  };
  const several = <Item>(most: number, make: () => Item) => Array.from({ length: whole(most + 1) }, make);
  return {
    shells: [ring(8), ...several(2, () => ring(4))],
    holes: several(2, () => ring(2)),
    regions: Object.fromEntries(several(3, () => ring(6)).map((points, index) => [`r${index}`, points])),
    lines: several(2, line),
  };
}

function edgesOf(ring: Points) {
  return ring.map((from, index) => [...from, ...ring[(index + 1) % ring.length]]);
}

function heightsAt(edges: number[][], x: number): number[] {
  return edges
    .filter(([ax, , bx]) => ax < x !== bx < x)
    .map(([ax, ay, bx, by]) => ay + ((x - ax) * (by - ay)) / (bx - ax));
}

function regionAt({ shells, holes = [], regions = {} }: Sketch, x: number, y: number): string | undefined {
  const holds = (ring: Points) => heightsAt(edgesOf(ring), x).filter((height) => height < y).length % 2 === 1;
  if (!(holds(shells[0]) && !holes.some(holds)) && !shells.slice(1).some(holds)) return undefined;
  return Object.keys(regions).findLast((name) => holds(regions[name])) ?? "default";
}

/** Areas without a triangulation: between the abscissas of vertices and crossings, every face is a trapezoid. */
function trapezoidAreas(sketch: Sketch): Record<string, number> {
  const edges = [...sketch.shells, ...(sketch.holes ?? []), ...Object.values(sketch.regions ?? {})].flatMap(edgesOf);
  const cuts = new Set(edges.map(([x]) => x));
  for (const [ax, ay, bx, by] of edges) {
    for (const [cx, cy, dx, dy] of edges) {
      const along = ((cx - ax) * (dy - cy) - (cy - ay) * (dx - cx)) / ((bx - ax) * (dy - cy) - (by - ay) * (dx - cx));
      if (along > 0 && along < 1) cuts.add(ax + along * (bx - ax));
    }
  }
  const gaps = (values: Iterable<number>) =>
    [...values]
      .sort((first, second) => first - second)
      .map((value, index, sorted) => [(value + sorted[index + 1]) / 2, sorted[index + 1] - value])
      .filter(([, width]) => width > 1e-13);
  const areas: Record<string, number> = {};
  for (const [x, width] of gaps(cuts)) {
    for (const [y, height] of gaps(heightsAt(edges, x))) {
      const name = regionAt(sketch, x, y);
      if (name !== undefined) areas[name] = (areas[name] ?? 0) + width * height;
    }
  }
  return areas;
}

/** The sketch of a seed without the regions that have no area, which must be refused. */
function meshableSketch(seed: number, onLattice: boolean) {
  const sketch = randomSketch(seededRandom(seed), onLattice);
  const areas = trapezoidAreas(sketch);
  const regions = Object.entries(sketch.regions ?? {});
  const visible = regions.filter(([name]) => name in areas);
  if (visible.length < regions.length) expect(() => triangulateOutline(sketchOutline(sketch))).toThrow(MonomeshError);
  return { sketch: { ...sketch, regions: Object.fromEntries(visible) }, areas };
}

function expectConstrainedDelaunay({ coords, triangles, lines, regions }: Mesh): void {
  const index = new HalfEdgeIndex(triangles, coords.length / 2);
  const listed = new Set<number>();
  for (let end = 0; end < lines.vertices.length; end++)
    listed.add(index.find(lines.vertices[end], lines.vertices[end ^ 1]));
  const faults = index.twins().filter((twin, halfEdge) => {
    if (listed.has(halfEdge)) return false;
    if (twin === NONE) return true;
    if (regions.labelOf[triangleOf(halfEdge)] !== regions.labelOf[triangleOf(twin)]) return false;
    const corners = [halfEdge, twin, previousHalfEdge(halfEdge), previousHalfEdge(twin)];
    return (
      incircle(...corners.flatMap((corner) => [coords[2 * triangles[corner]], coords[2 * triangles[corner] + 1]])) > 0
    );
  });
  expect(faults.length, "unlisted boundary edges and free edges that are not Delaunay").toBe(0);
}

function scaled(measures: Record<string, number>, factor: number): Record<string, number> {
  return Object.fromEntries(Object.entries(measures).map(([name, value]) => [name, value * factor]));
}

describe.each([
  ["on an integer lattice", true],
  ["in general position", false],
])("random outlines %s", (_, onLattice) => {
  it("give constrained Delaunay meshes with the areas of a trapezoid decomposition", () => {
    for (let seed = 1; seed <= CASES; seed++) {
      const { sketch, areas } = meshableSketch(seed, onLattice);
      if (Object.keys(areas).length === 0) continue;
      const mesh = triangulateOutline(sketchOutline(sketch));
      expectValidMesh(mesh);
      expectConstrainedDelaunay(mesh);
      expectSameMeasures(areasByName(mesh), areas, 1e-8);
    }
  });

  it("keep their vertices and measures when turned, scaled and moved far away", () => {
    for (let seed = 1; seed <= CASES; seed++) {
      const { sketch, areas } = meshableSketch(seed, onLattice);
      if (Object.keys(areas).length === 0) continue;
      const plain = triangulateOutline(sketchOutline(sketch));
      const [cos, sin] = [Math.cos(seed), Math.sin(seed)];
      const scale = 10 ** ((seed % 13) - 6);
      const offset = [0, 1e3, 1e6][seed % 3];
      const moved = triangulateOutline(
        sketchOutline(sketch, ([x, y]) => [scale * (cos * x - sin * y + offset), scale * (sin * x + cos * y - offset)]),
      );
      expectValidMesh(moved);
      expectConstrainedDelaunay(moved);
      expect(vertexCount(moved), `seed ${seed}`).toBe(vertexCount(plain));
      const relative = 1e-9 * (1 + offset / 1e3);
      expectSameMeasures(scaled(areasByName(moved), scale ** -2), areas, 10 * relative);
      expectSameMeasures(
        scaled({ ...lengthsByName(moved), perimeter: meshPerimeter(moved) }, 1 / scale),
        { ...lengthsByName(plain), perimeter: meshPerimeter(plain) },
        relative,
      );
    }
  });
});

it("stays valid when paths miss each other by about the snapping distance", () => {
  for (let seed = 1; seed <= CASES; seed++) {
    const { sketch, areas } = meshableSketch(seed, true);
    if (Object.keys(areas).length === 0) continue;
    const random = seededRandom(-seed);
    const noise = 10 ** (-13 + 4 * random());
    // Repeated points of a ring move together, or it would cross itself.
    const distinct = (ring: Points) => [...new Map(ring.map((point) => [String(point), point])).values()];
    const regions = Object.fromEntries(Object.entries(sketch.regions).map(([name, ring]) => [name, distinct(ring)]));
    const cleaned = { ...sketch, shells: sketch.shells.map(distinct), holes: sketch.holes?.map(distinct), regions };
    const mesh = triangulateOutline(sketchOutline(cleaned, (point) => point.map((value) => value + noise * random())));
    expectValidMesh(mesh);
    const found = areasByName(mesh);
    for (const name of Object.keys({ ...areas, ...found })) expect(found[name] ?? 0).toBeCloseTo(areas[name] ?? 0, 6);
  }
});

it("settles knots where many lines nearly meet", () => {
  for (let seed = 1; seed <= CASES; seed++) {
    const random = seededRandom(seed);
    const miss = 10 ** (-12 + 2 * random());
    const lines = Array.from({ length: 12 }, () => {
      const angle = Math.PI * random();
      return [2, -2].map((radius) => [radius * Math.cos(angle) + miss * random(), radius * Math.sin(angle)]);
    });
    const mesh = triangulateOutline(sketchOutline({ shells: [box(-1, -1, 1, 1)], lines }));
    expectValidMesh(mesh);
    expectSameMeasures(areasByName(mesh), { default: 4 });
  }
});

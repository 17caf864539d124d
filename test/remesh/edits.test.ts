import { describe, expect, test } from "vitest";
import { IntList } from "../../src/base/lists.ts";
import { NONE } from "../../src/mesh/half-edges.ts";
import { compact } from "../../src/remesh/editable/compact.ts";
import { toEditable, toMesh } from "../../src/remesh/editable/convert.ts";
import { type EditableMesh, FREE } from "../../src/remesh/editable/editable-mesh.ts";
import { collapse, flip, move, projectOnSegment, splitEdge, splitTriangle } from "../../src/remesh/editable/edits.ts";
import { centroidCoordinate } from "../../src/remesh/quality/metric.ts";
import { triangulateOutline } from "../../src/triangulate/triangulate.ts";
import { expectSameDomain, expectValidMesh } from "../support/meshes.ts";
import { box, pairs, sketchOutline } from "../support/outlines.ts";
import { seededRandom } from "../support/random.ts";

/** A hole, a region, a line, a point, and a second part that touches the first in one vertex. */
const INPUT = triangulateOutline(
  sketchOutline({
    shells: [pairs(0, 0, 10, 1, 9, 8, 1, 7), box(9, 8, 12, 11)],
    holes: [box(2, 2, 3, 3)],
    regions: { lens: pairs(5, -1, 12, 3, 6, 5) },
    lines: [pairs(2, 5, 4, 6, 7, 6.5)],
    points: pairs(4, 4),
  }),
);

function moveAtRandom(mesh: EditableMesh, halfEdge: number, random: () => number): boolean {
  const vertex = mesh.triangles[halfEdge];
  const share = random();
  const target = Float64Array.from([0, 1], (axis) => {
    return (1 - share) * mesh.coords[2 * vertex + axis] + share * centroidCoordinate(mesh, (halfEdge / 3) | 0, axis);
  });
  if (mesh.constraint[vertex] > FREE) projectOnSegment(mesh, mesh.constraint[vertex], target[0], target[1], target);
  const spokes = new IntList();
  mesh.ring(vertex, spokes);
  return move(mesh, spokes, target[0], target[1]);
}

const EDITS: Record<string, (mesh: EditableMesh, halfEdge: number, random: () => number) => boolean> = {
  flip: (mesh, halfEdge) => flip(mesh, halfEdge),
  splitEdge: (mesh, halfEdge, random) => splitEdge(mesh, halfEdge, 0.3 + 0.4 * random()) !== NONE,
  splitTriangle: (mesh, halfEdge) => {
    const triangle = (halfEdge / 3) | 0;
    return (
      splitTriangle(mesh, triangle, centroidCoordinate(mesh, triangle, 0), centroidCoordinate(mesh, triangle, 1)) !==
      NONE
    );
  },
  collapse: (mesh, halfEdge) => collapse(mesh, halfEdge, false) !== NONE,
  collapseBackward: (mesh, halfEdge) => collapse(mesh, halfEdge, true) !== NONE,
  move: moveAtRandom,
};

/** Returns the name of the edit if it was made. Edits that leave a sliver are taken back. */
function editAtRandom(mesh: EditableMesh, random: () => number): string | undefined {
  const halfEdge = Math.floor(random() * 3 * mesh.triangleSlots);
  if (!mesh.isAlive((halfEdge / 3) | 0)) return undefined;
  const [name, edit] = Object.entries(EDITS)[Math.floor(random() * 6)];
  const mark = mesh.journal.mark();
  if (!edit(mesh, halfEdge, random)) return undefined;
  for (let triangle = 0; triangle < mesh.triangleSlots; triangle++) {
    if (!mesh.isAlive(triangle) || mesh.area(triangle) > 1e-6) continue;
    mesh.journal.undo(mark);
    return undefined;
  }
  return name;
}

function expectLinked(mesh: EditableMesh): void {
  const faults: string[] = [];
  for (let halfEdge = 0; halfEdge < 3 * mesh.triangleSlots; halfEdge++) {
    if (!mesh.isAlive((halfEdge / 3) | 0)) continue;
    const vertex = mesh.triangles[halfEdge];
    const twin = mesh.twins[halfEdge];
    const leaving = mesh.leaving[vertex];
    if (mesh.triangles[leaving] !== vertex || !mesh.isAlive((leaving / 3) | 0)) faults.push(`leaving ${vertex}`);
    const isPaired =
      twin === NONE
        ? mesh.segmentOf[halfEdge] !== NONE
        : mesh.twins[twin] === halfEdge &&
          mesh.destination(twin) === vertex &&
          mesh.segmentOf[twin] === mesh.segmentOf[halfEdge];
    if (!isPaired) faults.push(`twin ${halfEdge}`);
  }
  expect(faults).toEqual([]);
}

describe.each([1, 2, 3])("random edits, seed %i", (seed) => {
  test("each leaves a valid mesh of the same domain", () => {
    const random = seededRandom(seed);
    const mesh = toEditable(INPUT, false);
    const made = new Set<string>();
    for (let step = 1; step <= 400; step++) {
      const name = editAtRandom(mesh, random);
      if (step % 100 === 0) {
        mesh.journal.commit();
        compact(mesh);
      } else if (name === undefined) continue;
      if (name !== undefined) made.add(name);
      expectLinked(mesh);
      const current = toMesh(mesh, INPUT);
      expectValidMesh(current);
      expectSameDomain(current, INPUT, 1e-12);
      expect([...current.coords.subarray(2 * current.points.vertices[0]).subarray(0, 2)]).toEqual([4, 4]);
    }
    expect([...made].sort()).toEqual(Object.keys(EDITS).sort());
  });

  test("undo brings back the same mesh, bit for bit", () => {
    const random = seededRandom(seed);
    const mesh = toEditable(INPUT, false);
    for (let step = 0; step < 200; step++) editAtRandom(mesh, random);
    const before = toMesh(mesh, INPUT);
    const mark = mesh.journal.mark();
    for (let step = 0; step < 300; step++) editAtRandom(mesh, random);
    expect(toMesh(mesh, INPUT)).not.toEqual(before);
    mesh.journal.undo(mark);
    expect(toMesh(mesh, INPUT)).toEqual(before);
    expectLinked(mesh);
  });

  test("locked segments keep their edges", () => {
    const random = seededRandom(seed);
    const mesh = toEditable(INPUT, true);
    for (let step = 0; step < 500; step++) editAtRandom(mesh, random);
    const { coords, lines } = toMesh(mesh, INPUT);
    expect(lines.labelOf.length).toBe(INPUT.lines.labelOf.length);
    expect(coords.length).toBeGreaterThan(INPUT.coords.length);
    expect(coords.subarray(0, INPUT.coords.length)).toEqual(INPUT.coords);
  });
});

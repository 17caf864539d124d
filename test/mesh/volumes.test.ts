import { describe, expect, test } from "vitest";
import { buildMesh } from "../../src/mesh/build/build.ts";
import { copyOf, isAlike } from "../../src/mesh/build/copy.ts";
import { keepPlacement } from "../../src/mesh/build/placement.ts";
import { mergeNodes } from "../../src/mesh/check/merge-nodes.ts";
import { Seams } from "../../src/mesh/check/seams.ts";
import { checkedBoundary, validateMesh } from "../../src/mesh/check/validate.ts";
import { FaceNeighbours, faceVertices } from "../../src/mesh/half-faces.ts";
import { meshMeasure } from "../../src/mesh/measure.ts";
import type { VolumeMesh } from "../../src/mesh/mesh.ts";
import { seededRandom } from "../support/random.ts";
import { type BoxOptions, boxMesh } from "../support/volumes.ts";

type Placing = NonNullable<BoxOptions["map"]>;

function oblique([sx, sy, sz]: number[], offset = 0): Placing {
  return (x, y, z) => {
    const [u, v, w] = [sx * x, sy * y, sz * z];
    return [(2 * u - v + 2 * w) / 3 + offset, (2 * u + 2 * v - w) / 3 - offset, (2 * v - u + 2 * w) / 3 + 2 * offset];
  };
}

const PLACINGS: [string, Placing][] = [
  ["as it is", (x, y, z) => [x, y, z]],
  ["mirrored", (x, y, z) => [-x, y, z]],
  ["tiny", oblique([1e-30, 1e-30, 1e-30])],
  ["huge", oblique([1e40, 1e40, 1e40])],
  ["far away", oblique([1, 1, 1], 1e9)],
  ["as a sheet", oblique([1, 1, 1e-8])],
  ["as a needle", oblique([1, 1e-6, 1e-6], 3)],
];

function placed(mesh: { coords: ArrayLike<number>; tetrahedra: ArrayLike<number> }, map: Placing): VolumeMesh {
  const given = Array.from(mesh.coords);
  const coords = given.flatMap((x, at) => (at % 3 === 0 ? map(x, given[at + 1], given[at + 2]) : []));
  return buildMesh({ coords, tetrahedra: mesh.tetrahedra });
}

function together(first: VolumeMesh, second: VolumeMesh): VolumeMesh {
  const shifted = second.tetrahedra.map((vertex) => vertex + first.coords.length / 3);
  return buildMesh({ coords: [...first.coords, ...second.coords], tetrahedra: [...first.tetrahedra, ...shifted] });
}

const grid = (cells: number, map?: Placing) => boxMesh({ cells, jitter: 0, map });
const stacked = (gap: number, cells = 2) =>
  together(
    grid(2),
    grid(cells, (x, y, z) => [x, y, z + 1 + gap]),
  );

test("faces are paired with their reverses, and the rest is the surface", () => {
  const { tetrahedra, coords, faces } = boxMesh({ cells: 4 });
  const neighbours = new FaceNeighbours(tetrahedra, coords.length / 3);
  expect(neighbours.boundary()).toHaveLength(12 * 16);
  expect(new Set(faces.labelOf)).toEqual(new Set([0, 1, 2, 3, 4, 5]));
  neighbours.twins.forEach((twin, halfFace) => {
    if (twin < 0) return;
    const reverse = [...faceVertices(tetrahedra, [twin])].reverse();
    expect(`,${reverse},${reverse},`).toContain(`,${faceVertices(tetrahedra, [halfFace]).join()},`);
  });
});

test("repeated faces are merged, and a triangle that is no face is left out", () => {
  const { coords, tetrahedra } = grid(1);
  const warnings: string[] = [];
  const faces = { vertices: [0, 1, 3, 3, 1, 0, 0, 1, 2], labels: [[{ tag: 1 }], [{ tag: 2 }]], labelOf: [0, 1, 0] };
  const mesh = buildMesh({ coords, tetrahedra, faces }, (message) => warnings.push(message));
  expect([...mesh.faces.vertices]).toEqual([0, 1, 3]);
  expect(mesh.faces.labels[mesh.faces.labelOf[0]]).toEqual([{ tag: 1 }, { tag: 2 }]);
  expect(warnings).toEqual([expect.stringMatching(/node 3 at \(0, 1, 0\) is no face of a tetrahedron/)]);
  expect(meshMeasure(mesh)).toBeCloseTo(1, 14);
});

describe.each(PLACINGS)("a mesh placed %s", (_, map) => {
  const check = (mesh: Parameters<typeof placed>[0]) => () => validateMesh(placed(mesh, map));

  test("is valid when whole, cracked, graded or with any of its cells taken out", () => {
    const box = boxMesh({ cells: 4, layers: 2 });
    const random = seededRandom(3);
    const holed = (mesh: VolumeMesh) => {
      const stays = Array.from(mesh.regions.labelOf, () => random() < 0.6);
      return { ...mesh, tetrahedra: mesh.tetrahedra.filter((_, at) => stays[at >> 2]) };
    };
    const graded = grid(4, (x, y, z) => [x ** 6, y, z]);
    for (const mesh of [box, holed(box), holed(grid(4)), stacked(0), graded]) expect(check(mesh)).not.toThrow();
  });

  test("shows overlaps, also where only edges and nodes cross", () => {
    const shifts: Placing[] = [
      (x, y, z) => [x + 0.93, y + 0.87, z + 0.9],
      (x, y, z) => [x + 0.5, y + 0.5, z + 0.5],
      (x, y, z) => [x, y, z],
      (x, y, z) => [0.3 + x / 50, 0.35 + y / 50, 0.4 + z / 50],
    ];
    for (const shift of shifts)
      expect(check(together(grid(2), grid(2, shift)))).toThrow(/tetrahedra \d+ and \d+ overlap at/);
  });

  test("shows hanging nodes and faces that do not match", () => {
    expect(check(stacked(0, 4))).toThrow(/is a hanging node/);
    expect(
      check(
        together(
          grid(2),
          grid(2, (x, y, z) => [1 - x, y, z + 1]),
        ),
      ),
    ).toThrow(/do not conform at/);
  });

  test("shows a flat cell", () => {
    const coords = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 1];
    expect(check({ coords, tetrahedra: [0, 1, 2, 4, 0, 1, 2, 3] })).toThrow(/tetrahedron 2 at .* is flat/);
  });
});

test("a very thin layer among thick ones is valid", () => {
  const levels = [0, 1e-11, 0.5, 1 - 1e-10, 1];
  const mesh = grid(4, (x, y, z) => oblique([1, 1, 1])(x, y, levels[4 * z]));
  expect(() => validateMesh(mesh)).not.toThrow();
});

test("an inverted cell is named, and so is one that is listed twice", () => {
  const corners = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1];
  const tetrahedra = [4, 1, 2, 3, 0, 4, 2, 3, 0, 1, 4, 3, 0, 1, 2, 4];
  expect(() => validateMesh(buildMesh({ coords: [...corners, 0.2, 0.2, 0.2], tetrahedra }))).not.toThrow();
  expect(() => validateMesh(buildMesh({ coords: [...corners, 0.2, 0.2, -0.2], tetrahedra }))).toThrow(
    "tetrahedron 4 at (0.3, 0.3, -0.05) is inverted",
  );
  const twice = buildMesh({ coords: corners, tetrahedra: [0, 1, 2, 3, 1, 0, 2, 3] });
  expect(() => validateMesh(twice)).toThrow("tetrahedra 1 and 2 overlap: they have the same four nodes");
});

test("a node on an edge hangs, even if few digits set it a little apart", () => {
  const coords = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, -1, 0.5, 0.5, -1e-6];
  const mesh = buildMesh({ coords, tetrahedra: [0, 1, 2, 3, 0, 1, 5, 4, 0, 5, 2, 4] });
  expect(() => validateMesh(mesh)).toThrow("node 6 at (0.5, 0.5, -0.000001) is a hanging node");
});

test("touching parts are found and joined, and a hairline between unlike ones is found", () => {
  const seamsOf = (mesh: VolumeMesh) => new Seams(mesh, checkedBoundary(mesh));
  const parts = stacked(1e-6);
  const { duplicates } = seamsOf(parts);
  expect(duplicates).toHaveLength(9);
  expect(checkedBoundary(mergeNodes(parts, duplicates, () => {}))).toHaveLength(10 * 8);
  expect(seamsOf(stacked(1e-5, 3)).findUnmatchedGap()?.width).toBeCloseTo(1e-5, 10);
  expect(seamsOf(stacked(0.1, 3)).findUnmatchedGap()).toBeUndefined();
});

test("periodic pairs last only while their faces do", () => {
  const before = { ...grid(1), periodic: [{ dimension: 2, pairs: Int32Array.of(4, 0, 5, 1, 6, 2, 7, 3) }] };
  const copy = copyOf(before);
  expect(isAlike(copy, before) && copy.tetrahedra !== before.tetrahedra).toBe(true);
  expect(keepPlacement(before, copy, () => {}).periodic).toEqual(before.periodic);
  expect(keepPlacement<VolumeMesh>(before, grid(2), () => {}).periodic).toBeUndefined();
});

test("two lattice tetrahedra overlap exactly if no plane separates them", () => {
  const random = seededRandom(5);
  const minus = (p, q) => p.map((value, axis) => value - q[axis]);
  const cross = (p, q) => [0, 1, 2].map((i) => p[(i + 1) % 3] * q[(i + 2) % 3] - p[(i + 2) % 3] * q[(i + 1) % 3]);
  const dot = (p, q) => p[0] * q[0] + p[1] * q[1] + p[2] * q[2];
  const edgesOf = (corners) => corners.flatMap((p, i) => corners.slice(0, i).map((q) => minus(p, q)));
  const draw = () => {
    const corners = [0, 1, 2, 3].map(() => [0, 1, 2].map(() => Math.floor(3 * random())));
    const [u, v, , w] = edgesOf(corners);
    return dot(cross(u, v), w) === 0 ? draw() : corners;
  };
  for (let trial = 0; trial < 300; trial++) {
    const [first, second] = [draw(), draw()];
    const edges = [...edgesOf(first), ...edgesOf(second)];
    const separates = (normal) =>
      dot(normal, normal) > 0 && first.every((p) => second.every((q) => dot(normal, p) <= dot(normal, q)));
    const areApart = edges.some((p) => edges.some((q) => separates(cross(p, q))));
    const pair = { coords: [...first, ...second].flat(), tetrahedra: [0, 1, 2, 3, 4, 5, 6, 7] };
    const check = () => validateMesh(placed(pair, PLACINGS[trial % PLACINGS.length][1]));
    if (areApart) expect(check).not.toThrow(/overlap/);
    else expect(check).toThrow(/overlap/);
  }
});

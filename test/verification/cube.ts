import { TETRAHEDRON_EDGES, TETRAHEDRON_FACES } from "../../src/mesh/mesh.ts";
import { seededRandom } from "../support/random.ts";

/** The orders in which a Kuhn tetrahedron's edges follow the axes. Every second one is a mirror image. */
const PATHS = [
  [0, 1, 2],
  [0, 2, 1],
  [1, 2, 0],
  [1, 0, 2],
  [2, 0, 1],
  [2, 1, 0],
];

/** The unit cube as a Kuhn grid, with its inner vertices moved by up to `jitter` cells. */
export function cubeMesh(cells: number, jitter = 0) {
  const random = seededRandom(3);
  const strides = [1, cells + 1, (cells + 1) ** 2];
  const coords = new Float64Array(3 * (cells + 1) ** 3);
  const tetrahedra = new Int32Array(24 * cells ** 3);
  for (let vertex = 0, tail = 0; vertex < coords.length / 3; vertex++) {
    const steps = strides.map((stride) => Math.floor(vertex / stride) % (cells + 1));
    const reach = steps.every((step) => step % cells > 0) ? jitter : 0;
    coords.set(
      steps.map((step) => (step + reach * (2 * random() - 1)) / cells),
      3 * vertex,
    );
    if (steps.includes(cells)) continue;
    PATHS.forEach(([first, second, third], index) => {
      const [b, c] = [vertex + strides[first], vertex + strides[first] + strides[second]];
      tetrahedra.set(index % 2 ? [b, vertex, c, c + strides[third]] : [vertex, b, c, c + strides[third]], tail);
      tail += 4;
    });
  }
  return { coords, tetrahedra };
}

/**
 * Linear elements, with unknowns at the nodes or (Crouzeix-Raviart) on the faces, and data on the whole boundary.
 * The tensor is `strength` times the identity plus `ratio` - 1 along (1, -2, 2) / 3.
 */
export function cubeSystem(
  { coords, tetrahedra },
  { onFaces = false, ratio = 1, strength = (_at) => 1, data = (_at) => 0 },
) {
  const point = (vertex) => Array.from(coords.subarray(3 * vertex, 3 * vertex + 3));
  const mean = (vertices) =>
    [0, 1, 2].map((axis) => vertices.reduce((sum, v) => sum + coords[3 * v + axis], 0) / vertices.length);
  const along = ([x, y, z]) => (x - 2 * y + 2 * z) / 3;
  const couplings = new Float64Array(1.5 * tetrahedra.length);
  const unknownsOf = tetrahedra.slice();
  const faces = new Map();
  const centres = [];
  for (let cell = 0; cell < tetrahedra.length / 4; cell++) {
    const vertices = Array.from(tetrahedra.subarray(4 * cell, 4 * cell + 4));
    const sides = [0, 3, 6, 9].map((at) =>
      Array.from(TETRAHEDRON_FACES.subarray(at, at + 3), (corner) => vertices[corner]),
    );
    const normals = sides.map((side) => side.map(point)).map(([a, b, c]) => cross(minus(b, a), minus(c, a)));
    const scale = strength(mean(vertices)) / (6 * dot(normals[0], minus(point(vertices[1]), point(vertices[0]))));
    for (let pair = 0; pair < 6; pair++) {
      const [one, other] = [normals[TETRAHEDRON_EDGES[2 * pair]], normals[TETRAHEDRON_EDGES[2 * pair + 1]]];
      couplings[6 * cell + pair] =
        (onFaces ? 9 : 1) * scale * (dot(one, other) + (ratio - 1) * along(one) * along(other));
    }
    for (const [corner, side] of onFaces ? sides.entries() : []) {
      const key = side.sort((a, b) => a - b).reduce((sum, vertex) => sum * (coords.length / 3) + vertex);
      if (!faces.has(key)) faces.set(key, centres.push(...mean(side)) / 3 - 1);
      unknownsOf[4 * cell + corner] = faces.get(key);
    }
  }
  const positions = onFaces ? Float64Array.from(centres) : coords;
  const locate = (unknown) => Array.from(positions.subarray(3 * unknown, 3 * unknown + 3));
  const loads = new Float64Array(positions.length / 3);
  return {
    dimension: 3,
    unknownsOf,
    positions,
    couplings,
    loads,
    isFixed: Uint8Array.from(loads, (_, unknown) => Number(locate(unknown).some((x) => x === 0 || x === 1))),
    fixedValues: loads.map((_, unknown) => data(locate(unknown))),
    forcing: { positive: false, negative: false },
    recover: (values) => [{ name: onFaces ? "faces" : "nodes", values, locate }],
  };
}

const minus = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

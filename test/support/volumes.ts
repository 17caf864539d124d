import { buildMesh } from "../../src/mesh/build/build.ts";
import { FaceNeighbours, faceVertices } from "../../src/mesh/half-faces.ts";
import type { VolumeMesh } from "../../src/mesh/mesh.ts";
import { seededRandom } from "./random.ts";

export const BOX_FACES = ["left", "right", "front", "back", "bottom", "top"];

export interface BoxOptions {
  /** Cubes along each axis; each is cut into six tetrahedra. */
  cells?: number;
  /** How far a vertex may move along each axis, as a share of a cube. Up to 0.15, no tetrahedron can fold. */
  jitter?: number;
  /** Regions "layer-1", ... from the bottom up, with flat interfaces. At most `cells`. */
  layers?: number;
  seed?: number;
  /** Takes each point of the unit cube to its place. */
  map?: (x: number, y: number, z: number) => number[];
}

/** The unit cube, with faces named as in `BOX_FACES`: x = 0, x = 1, y = 0, ... Without jitter no angle is obtuse. */
export function boxMesh({ cells = 3, jitter = 0.15, layers = 1, seed = 1, map }: BoxOptions = {}): VolumeMesh {
  const random = seededRandom(seed);
  const strides = [1, cells + 1, (cells + 1) ** 2];
  const stepsOf = (vertex: number) => strides.map((stride) => Math.floor(vertex / stride) % (cells + 1));
  const layerOf = (level: number) => Math.floor((level * layers) / cells);
  const coords: number[] = [];
  const tetrahedra: number[] = [];
  const labelOf: number[] = [];
  for (let vertex = 0; vertex < (cells + 1) ** 3; vertex++) {
    const steps = stepsOf(vertex);
    const [x, y, z] = steps.map((step, axis) => {
      const isHeld = step % cells === 0 || (axis === 2 && layerOf(step) !== layerOf(step - 1));
      return (step + (isHeld ? 0 : jitter * (2 * random() - 1))) / cells;
    });
    coords.push(...(map?.(x, y, z) ?? [x, y, z]));
    if (steps.includes(cells)) continue;
    for (const first of strides) {
      for (const second of strides.filter((stride) => stride !== first)) {
        tetrahedra.push(vertex, vertex + first, vertex + first + second, vertex + 1 + strides[1] + strides[2]);
        labelOf.push(layerOf(steps[2]));
      }
    }
  }
  const named = (names: string[]) => names.map((name, index) => [{ tag: index + 1, name }]);
  const labels = named(Array.from({ length: layers }, (_, layer) => `layer-${layer + 1}`));
  const mesh = buildMesh({ coords, tetrahedra, regions: { labels, labelOf } });
  const boundary = new FaceNeighbours(mesh.tetrahedra, coords.length / 3).boundary();
  const vertices = faceVertices(mesh.tetrahedra, boundary);
  const sides = Int32Array.from(boundary, (_, face) => {
    const corners = Array.from(vertices.subarray(3 * face, 3 * face + 3), stepsOf);
    return BOX_FACES.findIndex((_, side) => corners.every((steps) => steps[side >> 1] === (side & 1) * cells));
  });
  return { ...mesh, faces: { vertices, labelOf: sides, labels: named(BOX_FACES) } };
}

import { buildMesh } from "../../src/mesh/build/build.ts";
import { seededRandom } from "../support/random.ts";
import { boxMesh } from "../support/volumes.ts";

const dot = (u, v) => u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
const cross = (u, v) => [0, 1, 2].map((i) => u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3]);
const unit = (v) => v.map((part) => part / Math.hypot(...v));
const AXES = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** A box of the grid, as planes `normal . steps = level` and a test of a point. */
function block(low, high) {
  const planes = AXES.flatMap((normal, axis) => [low[axis], high[axis]].map((level) => ({ normal, level })));
  return { planes, holds: (point) => point.every((step, axis) => step > low[axis] && step < high[axis]) };
}

/** One side of a plane that the grid's tetrahedra follow. */
function halfSpace(normal, level) {
  return { planes: [{ normal, level }], holds: (point) => dot(normal, point) > level };
}

function randomShapes(random, cells) {
  const between = (low, high) => low + Math.floor(random() * (high - low + 1));
  const some = (chance, make) => (random() < chance ? [make()] : []);
  const corner = () => AXES.map(() => between(2, cells - 4));
  const inclusion = (low) =>
    block(
      low,
      low.map((step) => step + between(2, cells - 1 - step)),
    );
  return {
    cuts: [
      ...some(0.3, () => halfSpace([1, -1, 0], between(2, cells - 3))),
      ...some(0.3, () => block([-1, between(3, cells - 2), between(-1, cells - 2)], [between(2, cells - 3), 99, 99])),
    ],
    regions: [
      ...some(0.6, () => halfSpace([0, 0, 1], between(2, cells - 2))),
      ...some(0.25, () => halfSpace([0, -1, 1], between(1, cells - 3))),
      ...some(0.4, () => inclusion(corner())),
    ],
  };
}

/** Keeps planes flat, and little else: a shear, a perspective, a turn, a scale and an offset. */
function randomPlacement(random) {
  const signed = () => 2 * random() - 1;
  const first = unit(AXES.map(signed));
  const second = unit(cross(first, AXES.map(signed)));
  const turn = random() < 0.3 ? AXES : [first, second, cross(first, second)];
  const shear = AXES.map((row) => row.map((entry) => entry + 0.2 * signed()));
  const taper = AXES.map(() => 0.2 * signed());
  const scale = 10 ** (6 * signed());
  const offset = AXES.map(() => scale * signed() * 10 ** (4 * random()));
  const place = (point) => {
    const skewed = shear.map((row) => dot(row, point) / (1 + dot(taper, point)));
    return turn.map((row, axis) => offset[axis] + scale * dot(row, skewed));
  };
  return { place, scale, offset };
}

/** Fibres or bedding at a ratio of 1 to 100, in any direction; one in five turns along z. */
function randomTensor(random, { scale, offset }) {
  const [ratio, strength] = [100 ** random(), 100 ** random()];
  const [k1, k2] = random() < 0.5 ? [ratio * strength, strength] : [strength, ratio * strength];
  const direction = AXES.map(() => 2 * random() - 1);
  const angle = `${6 * random()} + ${random()} * (z - (${offset[2]})) / ${scale}`;
  return { k1, k2, direction: random() < 0.2 ? [`cos(${angle})`, `sin(${angle})`, direction[2]] : direction };
}

/**
 * A polyhedron with notches and bevels, level and slanted layers and an inclusion, cut from a shaken grid. Each region
 * has a tensor of its own. No boundary data is declared, so every edge counts.
 */
export function randomVolume(seed: number, cells = 6 + (seed % 4)) {
  const random = seededRandom(seed);
  const { cuts, regions } = randomShapes(random, cells);
  const grid = boxMesh({ cells, jitter: 0 });
  const stepsOf = (vertex) =>
    Array.from(grid.coords.subarray(3 * vertex, 3 * vertex + 3), (x) => Math.round(x * cells));
  const tetrahedra: number[] = [];
  const labelOf: number[] = [];
  for (let first = 0; first < grid.tetrahedra.length; first += 4) {
    const corners = Array.from(grid.tetrahedra.subarray(first, first + 4));
    const centroid = AXES.map((_, axis) => corners.reduce((sum, vertex) => sum + stepsOf(vertex)[axis] / 4, 0));
    if (cuts.some(({ holds }) => holds(centroid))) continue;
    tetrahedra.push(...corners);
    labelOf.push(regions.findLastIndex(({ holds }) => holds(centroid)) + 1);
  }
  const planes = [block([0, 0, 0], [cells, cells, cells]), ...cuts, ...regions].flatMap((shape) => shape.planes);
  const placement = randomPlacement(random);
  const coords = Array.from({ length: grid.coords.length / 3 }, (_, vertex) => {
    const steps = stepsOf(vertex);
    let shift = AXES.map(() => 0.15 * (2 * random() - 1));
    const [first, ...others] = planes
      .filter(({ normal, level }) => dot(normal, steps) === level)
      .map(({ normal }) => unit(normal));
    const line = others.map((other) => cross(first, other)).find((tangent) => dot(tangent, tangent) > 0.1);
    if (line && others.some((other) => Math.abs(dot(other, line)) > 0.1)) shift = [0, 0, 0];
    else if (line) shift = line.map((part) => part * dot(shift, line));
    else if (first) shift = shift.map((part, axis) => part - first[axis] * dot(shift, first));
    return placement.place(steps.map((step, axis) => (step + shift[axis]) / cells));
  }).flat();
  const labels = Array.from({ length: regions.length + 1 }, (_, index) => [{ tag: index + 1, name: `part-${index}` }]);
  const mesh = buildMesh({ coords, tetrahedra, regions: { labels, labelOf } });
  const tensors = labels.map(([{ name }]) => [name, randomTensor(random, placement)]);
  return { mesh, diffusion: { regions: Object.fromEntries(tensors) } };
}

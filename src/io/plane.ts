import { MonomeshError } from "../base/errors.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { type Plane, positionsOf, type Vector, XY_PLANE } from "../mesh/plane.ts";
import { singleStep } from "../mesh/precision.ts";

const AXES = ["x", "y", "z"];
const UNITS: readonly Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
/** A mesh is flat if its thickness is below this share of its width. */
const FLATNESS = 1e-9;
/** Rounding makes a plane one step thick, and up to twice that across a plane that is fitted to the rounded nodes. */
const ROUNDED_THICKNESS = 2;
/** However coarse the digits, a mesh that is thicker than this share of its width has no plane to speak of. */
const THICKEST = 0.05;

interface Range {
  readonly low: number;
  readonly high: number;
}

/**
 * The plane of the triangles, and each node's two coordinates in it. Nodes that no triangle uses may lie anywhere.
 * `steps` are those to which the file has rounded x, y and z.
 */
export async function flatten(
  positions: Float64Array,
  triangles: Int32Array,
  steps: readonly number[],
  warn: (message: string) => void,
): Promise<{ coords: Float64Array; plane: Plane; isRough: boolean }> {
  if (hasZeroZ(positions)) return { coords: withoutZ(positions), plane: XY_PLANE, isRough: false };
  const ranges = UNITS.map((unit: Vector): Range => rangeAlong(unit, positions, triangles));
  const extents = ranges.map(({ low, high }: Range): number => high - low);
  const width = Math.max(...extents);
  const isThin = ({ low, high }: Range, size: number): boolean =>
    high - low <= FLATNESS * width + 4 * Number.EPSILON * Math.abs(size);
  const across = extents.lastIndexOf(Math.min(...extents));
  let plane: Plane;
  let isRough = !isThin(ranges[across], ranges[across].high);
  const isRounding = ({ low, high }: Range, step: number): boolean => high - low <= Math.min(step, THICKEST * width);
  // Equal numbers are printed alike, so only arithmetic in single precision sets them apart.
  const noise = Math.min(steps[across], singleStep(ranges[across].high));
  if (!isRough || isRounding(ranges[across], ROUNDED_THICKNESS * noise)) {
    const level = ranges[across].high;
    const [first, second] = [across === 0 ? 1 : 0, across === 2 ? 1 : 2];
    const origin = vector((axis: number): number => (axis === across ? level : 0));
    plane = { origin, u: UNITS[first], v: UNITS[second] };
    const renaming = `its ${AXES[first]} and ${AXES[second]} are x and y in formulas and reports`;
    if (across !== 2) warn(`the mesh lies in the plane ${AXES[across]} = ${level}; ${renaming}`);
  } else {
    const normal = await fitNormal(positions, triangles, width);
    const range = rangeAlong(normal, positions, triangles);
    const size = ranges.reduce((sum: number, { high }: Range): number => sum + Math.abs(high), 0);
    const step = steps.reduce(
      (sum: number, next: number, axis: number): number => sum + next * Math.abs(normal[axis]),
      0,
    );
    const thickness = (range.high - range.low).toPrecision(3);
    isRough = !isThin(range, size);
    if (isRough && !isRounding(range, ROUNDED_THICKNESS * step)) {
      const bulge = `it is ${thickness} thick across its best plane`;
      throw new MonomeshError("unsupported", `the mesh is a curved surface (${bulge}); only planar meshes can be read`);
    }
    plane = tiltedPlane(normal, (range.low + range.high) / 2, Math.max(FLATNESS, (range.high - range.low) / width));
    const axes = `along ${describe(plane.u)} and ${describe(plane.v)}`;
    const within = isRough ? `, to within the ${thickness} that its digits can account for` : "";
    warn(`the mesh lies in a tilted plane${within}; x and y in formulas and reports run ${axes}`);
  }
  return { coords: coordsIn(plane, positions), plane, isRough };
}

/** Whether every z is 0, and none -0: the usual case, which needs no search for the plane and no record of it. */
function hasZeroZ(positions: Float64Array): boolean {
  for (let at = 2; at < positions.length; at += 3) if (!Object.is(positions[at], 0)) return false;
  return true;
}

function withoutZ(positions: Float64Array): Float64Array {
  const coords = new Float64Array((2 * positions.length) / 3);
  for (let node = 0; 2 * node < coords.length; node++) {
    coords[2 * node] = positions[3 * node];
    coords[2 * node + 1] = positions[3 * node + 1];
  }
  return coords;
}

function coordsIn({ u, v }: Plane, positions: Float64Array): Float64Array {
  const coords = new Float64Array((2 * positions.length) / 3);
  for (let node = 0; 2 * node < coords.length; node++) {
    coords[2 * node] = along(u, positions, node);
    coords[2 * node + 1] = along(v, positions, node);
  }
  return coords;
}

/** The mesh with its plane, unless that is just z = 0. `nodes` are the positions of all that the file listed. */
export function placeInPlane(mesh: Mesh, plane: Plane, nodes: Float64Array, isRough: boolean): Mesh {
  if (plane === XY_PLANE) return mesh;
  const { coords, listing } = mesh;
  const positions = positionsOf({ coords, plane });
  let isExact = true;
  for (let vertex = 0; 2 * vertex < coords.length; vertex++) {
    const node = listing?.vertices.kept[vertex] ?? vertex;
    for (let axis = 0; axis < 3; axis++) {
      if (!Object.is(positions[3 * vertex + axis], nodes[3 * node + axis])) isExact = false;
      positions[3 * vertex + axis] = nodes[3 * node + axis];
    }
  }
  if (!isExact) return { ...mesh, plane: { ...plane, given: { coords, positions, ...(isRough && { isRough }) } } };
  return plane.u[0] === 1 && plane.v[1] === 1 && plane.origin[2] === 0 ? mesh : { ...mesh, plane };
}

/** The direction of least scatter about the mean of the corners. */
async function fitNormal(positions: Float64Array, triangles: Int32Array, width: number): Promise<Vector> {
  const scatter = new Float64Array(9);
  const offset = new Float64Array(3);
  const mean = new Float64Array(3);
  for (let corner = 0; corner < triangles.length; corner++) {
    for (let axis = 0; axis < 3; axis++) {
      offset[axis] = (positions[3 * triangles[corner] + axis] - positions[3 * triangles[0] + axis]) / width;
      mean[axis] += offset[axis] / triangles.length;
    }
    for (let entry = 0; entry < 9; entry++) scatter[entry] += offset[(entry / 3) | 0] * offset[entry % 3];
  }
  for (let entry = 0; entry < 9; entry++) scatter[entry] -= triangles.length * mean[(entry / 3) | 0] * mean[entry % 3];
  // Few meshes are tilted, and the library is slow to load.
  const { EigenvalueDecomposition, Matrix } = await import("ml-matrix");
  const matrix = Matrix.from1DArray(3, 3, Array.from(scatter));
  // Symmetric eigenvalues come in rising order.
  const [x, y, z] = new EigenvalueDecomposition(matrix, { assumeSymmetric: true }).eigenvectorMatrix.getColumn(0);
  return [x, y, z];
}

/** u follows the x axis, or the y axis in a plane that nearly faces x. v rises in z, or in y if that rise is within `tolerance`. */
function tiltedPlane(normal: Vector, level: number, tolerance: number): Plane {
  const lead = Math.abs(normal[0]) > 0.9 ? 1 : 0;
  const length = Math.sqrt(1 - normal[lead] ** 2);
  const u = vector((axis: number): number => (UNITS[lead][axis] - normal[lead] * normal[axis]) / length);
  const cross = vector((axis: number): number => {
    const [next, last] = [(axis + 1) % 3, (axis + 2) % 3];
    return normal[next] * u[last] - normal[last] * u[next];
  });
  const sign = Math.sign(Math.abs(cross[2]) > tolerance ? cross[2] : cross[1]) || 1;
  const origin = vector((axis: number): number => level * normal[axis]);
  return { origin, u, v: vector((axis: number): number => sign * cross[axis]) };
}

function vector(component: (axis: number) => number): Vector {
  return [component(0), component(1), component(2)];
}

function describe(direction: Vector): string {
  return `(${direction.map((value: number): number => Number(value.toFixed(6))).join(", ")})`;
}

/** Along an axis this is the coordinate itself, with the sign of a zero. */
function along(direction: Vector, positions: Float64Array, node: number): number {
  let sum = -0;
  for (let axis = 0; axis < 3; axis++) if (direction[axis] !== 0) sum += direction[axis] * positions[3 * node + axis];
  return sum;
}

function rangeAlong(direction: Vector, positions: Float64Array, nodes: Int32Array): Range {
  let low = Number.POSITIVE_INFINITY;
  let high = Number.NEGATIVE_INFINITY;
  for (let index = 0; index < nodes.length; index++) {
    const value = along(direction, positions, nodes[index]);
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return { low, high };
}

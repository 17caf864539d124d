import { elementCount, TETRAHEDRON_EDGES, type VolumeMesh } from "../../mesh.ts";
import { ROUNDING } from "./cell-frame.ts";

/** So many cells, spread over the list, give the usual shape. */
const SAMPLES = 500;
/** Added to the diagonal of the scatter, as a share of it, so that rounding cannot make it indefinite. */
const RIDGE = 1e-13;

export interface EvenAxes {
  readonly coords: Float64Array;
  /** How far rounding may have moved a vertex along each new axis. */
  readonly rounding: Float64Array;
}

/**
 * The vertices under the linear map that makes the usual cell round. Overlap does not depend on the axes, but boxes
 * fit thin oblique cells badly. The map is the inverse Cholesky factor of the scatter of the edges.
 */
export function evenAxes(mesh: VolumeMesh): EvenAxes {
  const [xx, , , xy, yy, , xz, yz, zz] = edgeScatter(mesh);
  const [yOnX, zOnX] = [xy / xx, xz / xx];
  const yLeft = yy - yOnX * xy;
  const zOnY = (yz - zOnX * xy) / yLeft;
  const scales = [xx, yLeft, zz - zOnX * xz - zOnY * zOnY * yLeft].map((square: number): number => square ** -0.5);
  const given = mesh.coords;
  const coords = new Float64Array(given.length);
  const sizes = [0, 0, 0];
  for (let at = 0; at < coords.length; at += 3) {
    const x = given[at] - given[0];
    const y = given[at + 1] - given[1] - yOnX * x;
    coords[at] = scales[0] * x;
    coords[at + 1] = scales[1] * y;
    coords[at + 2] = scales[2] * (given[at + 2] - given[2] - zOnX * x - zOnY * y);
    for (let axis = 0; axis < 3; axis++) sizes[axis] = Math.max(sizes[axis], Math.abs(given[at + axis]));
  }
  sizes[1] += Math.abs(yOnX) * sizes[0];
  sizes[2] += Math.abs(zOnX) * sizes[0] + Math.abs(zOnY) * sizes[1];
  // Once as they were given, and once here.
  const rounding = Float64Array.from(sizes, (size: number, axis: number): number => 2 * ROUNDING * size * scales[axis]);
  return { coords, rounding };
}

/** The sum of e e' over edges e, row by row, in which each cell counts alike. */
function edgeScatter(mesh: VolumeMesh): Float64Array {
  const { coords, tetrahedra } = mesh;
  const count = elementCount(mesh);
  const scatter = new Float64Array(9);
  const own = new Float64Array(9);
  for (let cell = 0; cell < count; cell += Math.ceil(count / SAMPLES)) {
    own.fill(0);
    for (let end = 0; end < TETRAHEDRON_EDGES.length; end += 2) {
      const from = 3 * tetrahedra[4 * cell + TETRAHEDRON_EDGES[end]];
      const to = 3 * tetrahedra[4 * cell + TETRAHEDRON_EDGES[end + 1]];
      for (let entry = 0; entry < 9; entry++) {
        const [row, column] = [(entry / 3) | 0, entry % 3];
        own[entry] += (coords[to + row] - coords[from + row]) * (coords[to + column] - coords[from + column]);
      }
    }
    for (let entry = 0; entry < 9; entry++) scatter[entry] += own[entry] / (own[0] + own[4] + own[8]);
  }
  for (const diagonal of [0, 4, 8]) scatter[diagonal] *= 1 + RIDGE;
  return scatter;
}

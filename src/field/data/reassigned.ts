import { cellMeasure, loadCorners } from "../../mesh/measure.ts";
import { type AnyMesh, dimensionOf, elementCount, type MeshField } from "../../mesh/mesh.ts";
import type { Background } from "./data-tensor.ts";

/** About this many points in all give the share to within a percent. */
const PROBES = 40_000;
/** Each element gets at least this many. */
const FEWEST_PROBES = 4;
/** The steps of sequences that cover the unit square and cube evenly: the powers of 1/p, where p^(d+1) = p + 1. */
const STEPS = {
  2: [0.7548776662466927, 0.5698402909980532],
  3: [0.8191725133961645, 0.6710436067037893, 0.5497004779019703],
};

/**
 * An estimate of the share of the domain on which a mesh's cell field differs from the one that it was taken from.
 * `backgrounds` has that one for each region that counts.
 */
export function reassignedShare(
  mesh: AnyMesh,
  stored: MeshField,
  backgrounds: readonly (Background | undefined)[],
): number {
  const dimension = dimensionOf(mesh);
  const probes = Math.max(FEWEST_PROBES, Math.ceil(PROBES / elementCount(mesh)));
  const former = new Float64Array(stored.components);
  const corners = new Float64Array(dimension * (dimension + 1));
  const [inCube, shares, place] = [new Float64Array(dimension), new Float64Array(dimension), new Float64Array(3)];
  let [reassigned, whole] = [0, 0];
  for (let element = 0; element < elementCount(mesh); element++) {
    const size = cellMeasure(mesh, element);
    whole += size;
    const background = backgrounds[mesh.regions.labelOf[element]];
    if (background === undefined) continue;
    loadCorners(mesh, element, corners);
    for (let probe = 0; probe < probes; probe++) {
      for (let axis = 0; axis < dimension; axis++) inCube[axis] = (inCube[axis] + STEPS[dimension][axis]) % 1;
      foldOntoSimplex(inCube, shares);
      for (let axis = 0; axis < dimension; axis++) {
        place[axis] = corners[axis];
        for (let corner = 1; corner <= dimension; corner++) {
          place[axis] += shares[corner - 1] * (corners[dimension * corner + axis] - corners[axis]);
        }
      }
      background.sampler.seekPoint(place[0], place[1], place[2], background.region);
      background.sampler.read(background.field, former, 0);
      // Only a direction can have a valid opposite, and that gives the same tensor.
      if (holds(stored, element, former, 1) || holds(stored, element, former, -1)) continue;
      reassigned += size / probes;
    }
  }
  return reassigned / whole;
}

/** Keeps points evenly spread: the square's far half is turned over, and the cube's coordinates give their gaps. */
function foldOntoSimplex(point: Float64Array, shares: Float64Array): void {
  if (point.length === 2) {
    for (let axis = 0; axis < 2; axis++) shares[axis] = point[0] + point[1] > 1 ? 1 - point[axis] : point[axis];
    return;
  }
  shares.set(point);
  shares.sort();
  shares[2] -= shares[1];
  shares[1] -= shares[0];
}

/** Components that are missing do not count. */
function holds({ components, values }: MeshField, element: number, wanted: Float64Array, sign: number): boolean {
  for (let part = 0; part < components; part++) {
    if (Math.abs(values[components * element + part] - sign * wanted[part]) > 0) return false;
  }
  return true;
}

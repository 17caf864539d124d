import type { RegionTensor, TensorField } from "../../field/fields.ts";
import { elementCount, type Mesh } from "../../mesh/mesh.ts";
import { centroidCoordinate, type Triangles } from "./metric.ts";

/** A change of the tensor by this share of its trace, across a length near rounding, is a jump. */
const SMALLEST_JUMP = 1e-3;
const BISECTIONS = 40;
/** A jump runs along a curve, so it crosses many elements, and a sample of them finds it. */
const MOST_SAMPLED = 5000;
const GOLDEN_FRACTION = (Math.sqrt(5) - 1) / 2;
/** Bisection starts this far in from a corner, as a jump along an edge of the mesh does no harm. */
const CORNER_INSET = 1e-3;

export type Point = readonly [number, number];

/** The difference between samples `first` and `second` of `values`, relative to their traces. */
function difference(values: Float64Array, first: number, second: number): number {
  let sum = 0;
  for (let entry = 0; entry < 3; entry++) sum += Math.abs(values[3 * first + entry] - values[3 * second + entry]);
  return sum / (values[3 * first] + values[3 * first + 2] + values[3 * second] + values[3 * second + 2]);
}

/** A point of a triangle at which the tensor jumps, found by bisection from the centroid toward each corner. */
export function findJump(tensor: RegionTensor, mesh: Triangles, triangle: number): Point | undefined {
  if (tensor.kind !== "varying") return undefined;
  // The two ends of an interval, then its middle.
  const points = new Float64Array(6);
  const values = new Float64Array(9);
  for (let corner = 0; corner < 3; corner++) {
    for (let axis = 0; axis < 2; axis++) {
      const tip = mesh.coords[2 * mesh.triangles[3 * triangle + corner] + axis];
      points[axis] = centroidCoordinate(mesh, triangle, axis);
      points[2 + axis] = tip + CORNER_INSET * (points[axis] - tip);
    }
    for (let step = 0; step < BISECTIONS; step++) {
      for (let axis = 0; axis < 2; axis++) points[4 + axis] = (points[axis] + points[2 + axis]) / 2;
      tensor.sample(points, 3, values);
      if (difference(values, 0, 1) <= SMALLEST_JUMP) break;
      points.copyWithin(difference(values, 0, 2) > difference(values, 1, 2) ? 2 : 0, 4, 6);
    }
    if (difference(values, 0, 1) > SMALLEST_JUMP) return [points[4], points[5]];
  }
  return undefined;
}

/** A point inside an element at which the tensor jumps. Large meshes are sampled, out of step with any grid's rows. */
export function findJumpIn(mesh: Mesh, field: TensorField): Point | undefined {
  const elements = elementCount(mesh);
  for (let sample = 0; sample < Math.min(elements, MOST_SAMPLED); sample++) {
    const element = elements <= MOST_SAMPLED ? sample : Math.floor(((sample * GOLDEN_FRACTION) % 1) * elements);
    const jump = findJump(field[mesh.regions.labelOf[element]], mesh, element);
    if (jump !== undefined) return jump;
  }
  return undefined;
}

import { MonomeshError } from "../../base/errors.ts";
import type { RegionTensor } from "../../field/fields.ts";

const point = new Float64Array(2);
const value = new Float64Array(3);

/** The angle of a tensor's strong axis, up to a multiple of pi. */
export function axisOf(tensor: Float64Array): number {
  return Math.atan2(2 * tensor[1], tensor[0] - tensor[2]) / 2;
}

/** The least turn from one axis to another. */
export function turnBetween(from: number, to: number): number {
  return to - from - Math.PI * Math.round((to - from) / Math.PI);
}

/** The tensor at a point. A formula need not be valid outside its region or at a pole, and then gives no numbers. */
export function tensorAt(tensor: RegionTensor, x: number, y: number): Float64Array {
  point[0] = x;
  point[1] = y;
  try {
    tensor.sample(point, 1, value);
  } catch (error) {
    if (!(error instanceof MonomeshError)) throw error;
    value.fill(Number.NaN);
  }
  return value;
}

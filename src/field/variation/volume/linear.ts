import { faceNormals } from "../../../math/geometry/tetrahedron.ts";
import { smallestVolumeEigenvalue } from "../../../math/geometry/volume-tensor.ts";
import type { Variation } from "../../fields.ts";
import { sharpGradientNorm } from "./gradient-norm.ts";

const normals = new Float64Array(12);
const gradient = new Float64Array(18);

/** As `linearVariation`, for a tetrahedron with six values at each of its four corners. */
export function linearVolumeVariation(corners: Float64Array, values: Float64Array, out: Variation): void {
  linearGradient(normals, faceNormals(corners, normals), values, gradient);
  out.lipschitz = sharpGradientNorm(gradient);
  out.smallestEigenvalue = smallestVolumeEigenvalue(values, 0);
  if (out.lipschitz === 0) return;
  for (let at = 6; at < 24; at += 6)
    out.smallestEigenvalue = Math.min(out.smallestEigenvalue, smallestVolumeEigenvalue(values, at));
}

/** The gradient of the linear tensor with these values at the corners. That of corner i's own function is -|f_i| n_i / 3 |K|. */
export function linearGradient(normals: Float64Array, volume: number, values: Float64Array, out: Float64Array): void {
  for (let axis = 0; axis < 3; axis++) {
    for (let entry = 0; entry < 6; entry++) {
      let sum = 0;
      for (let corner = 1; corner < 4; corner++)
        sum += (values[entry] - values[6 * corner + entry]) * normals[3 * corner + axis];
      out[6 * axis + entry] = sum === 0 ? 0 : sum / (3 * volume);
    }
  }
}

import { smallestEigenvalue } from "../../math/geometry/tensor.ts";
import type { Variation } from "../fields.ts";
import { gradientNorm } from "./gradient-norm.ts";

const gradient = new Float64Array(6);

/** L and lambda_min of the linear tensor with these values at the corners. lambda_min is concave, so least at one. */
export function linearVariation(corners: Float64Array, values: Float64Array, out: Variation): void {
  const ux = corners[2] - corners[0];
  const uy = corners[3] - corners[1];
  const vx = corners[4] - corners[0];
  const vy = corners[5] - corners[1];
  const doubleArea = ux * vy - uy * vx;
  for (let entry = 0; entry < 3; entry++) {
    const alongU = values[3 + entry] - values[entry];
    const alongV = values[6 + entry] - values[entry];
    const isConstant = alongU === 0 && alongV === 0;
    gradient[entry] = isConstant ? 0 : (alongU * vy - alongV * uy) / doubleArea;
    gradient[3 + entry] = isConstant ? 0 : (alongV * ux - alongU * vx) / doubleArea;
  }
  out.lipschitz = gradientNorm(gradient);
  out.smallestEigenvalue = Infinity;
  for (let at = 0; at < 9; at += 3) {
    const trace = values[at] + values[at + 2];
    const least = trace * smallestEigenvalue(values[at] / trace, values[at + 1] / trace, values[at + 2] / trace);
    out.smallestEigenvalue = Math.min(out.smallestEigenvalue, least);
  }
}

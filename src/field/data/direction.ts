import { hypot } from "../../math/formula/operations.ts";
import type { MeshField } from "../../mesh/mesh.ts";
import { type Plane, type Vector, XY_PLANE } from "../../mesh/plane.ts";
import type { Decoder } from "./data-tensor.ts";

/** A principal value at a point. */
export type PrincipalValue = (place: Float64Array) => number;

/**
 * A = k2 I + (k1 - k2) d d' for the unit vector d, restricted to the plane. Two components are in the plane's own
 * axes, and three in space.
 */
export function directionDecoder(
  components: number,
  plane: Plane | undefined,
  along: PrincipalValue,
  across: PrincipalValue,
): Decoder {
  const { u, v } = (components === 3 && plane) || XY_PLANE;
  const normal = normalOf({ u, v });
  return (values: Float64Array, from: number, place: Float64Array, out: Float64Array, to: number): void => {
    const dx = values[from];
    const dy = values[from + 1];
    const dz = components === 3 ? values[from + 2] : 0;
    const length = hypot(hypot(dx, dy), dz);
    const du = (dx * u[0] + dy * u[1] + dz * u[2]) / length;
    const dv = (dx * v[0] + dy * v[1] + dz * v[2]) / length;
    const dn = (dx * normal[0] + dy * normal[1] + dz * normal[2]) / length;
    const k1 = along(place);
    const k2 = across(place);
    // The diagonal is a sum of positive terms, so nothing cancels.
    out[to] = k1 * du * du + k2 * (dv * dv + dn * dn);
    out[to + 1] = (k1 - k2) * du * dv;
    out[to + 2] = k1 * dv * dv + k2 * (du * du + dn * dn);
  };
}

/** The same tensor in a volume. */
export function volumeDirectionDecoder(along: PrincipalValue, across: PrincipalValue): Decoder {
  return (values: Float64Array, from: number, place: Float64Array, out: Float64Array, to: number): void => {
    const length = hypot(hypot(values[from], values[from + 1]), values[from + 2]);
    const dx = values[from] / length;
    const dy = values[from + 1] / length;
    const dz = values[from + 2] / length;
    const k1 = along(place);
    const k2 = across(place);
    out[to] = k1 * dx * dx + k2 * (dy * dy + dz * dz);
    out[to + 1] = k1 * dy * dy + k2 * (dx * dx + dz * dz);
    out[to + 2] = k1 * dz * dz + k2 * (dx * dx + dy * dy);
    out[to + 3] = (k1 - k2) * dx * dy;
    out[to + 4] = (k1 - k2) * dy * dz;
    out[to + 5] = (k1 - k2) * dx * dz;
  };
}

/** The largest angle, in radians, between the plane and a vector of the field. */
export function steepestTilt({ components, values }: MeshField, plane: Plane = XY_PLANE): number {
  const [nx, ny, nz] = normalOf(plane);
  let largestSine = 0;
  for (let at = 0; components === 3 && at < values.length; at += 3) {
    const height = nx * values[at] + ny * values[at + 1] + nz * values[at + 2];
    const sine = Math.abs(height) / hypot(hypot(values[at], values[at + 1]), values[at + 2]);
    if (sine > largestSine) largestSine = sine;
  }
  return Math.asin(Math.min(1, largestSine));
}

function normalOf({ u, v }: Pick<Plane, "u" | "v">): Vector {
  return [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
}

import type { MeshField } from "./mesh.ts";
import { type Plane, XY_PLANE } from "./plane.ts";

/** Where the entries of a 3x3 tensor, row by row, stand among xx, yy, zz, xy, yz, xz. */
const SYMMETRIC_ENTRIES = [0, 3, 5, 3, 1, 4, 5, 4, 2];

/**
 * The field as a scalar, or as a vector of 3 or a tensor of 9 in space, for formats that know no others. Two components
 * are taken as a vector and six or a symmetric four as a tensor; those in the plane get zeros across it.
 * None for others.
 */
export function spatialField(field: MeshField, plane: Plane = XY_PLANE): MeshField | undefined {
  const { components, isTensor } = field;
  if (components === 1 || components === 9 || (components === 3 && !isTensor)) return field;
  if (components > 4 && components !== 6) return undefined;
  if (components === 4 && !isTensor && !isSymmetric(field.values)) return undefined;
  const weights = weightsOf(components, plane);
  const count = field.values.length / components;
  const values = new Float64Array(weights.length * count);
  for (let item = 0; item < count; item++) {
    for (let entry = 0; entry < weights.length; entry++) {
      for (let part = 0; part < components; part++) {
        const weight = weights[entry][part];
        if (weight !== 0) values[weights.length * item + entry] += weight * field.values[components * item + part];
      }
    }
  }
  return { ...field, components: weights.length, isTensor: components > 2, values };
}

/** Four numbers may also be xx, yy, zz, xy, as stresses often are. Those must not be taken row by row. */
function isSymmetric(values: Float64Array): boolean {
  return values.every(
    (value: number, at: number): boolean =>
      at % 4 !== 1 || !(Math.abs(value - values[at + 1]) > 1e-6 * Math.abs(value)),
  );
}

/** For each component in space, the share that each given one has in it. */
function weightsOf(components: number, { u, v }: Plane): number[][] {
  if (components === 2) return u.map((along: number, axis: number): number[] => [along, v[axis]]);
  return SYMMETRIC_ENTRIES.map((source: number, entry: number): number[] => {
    if (components === 6)
      return Array.from({ length: 6 }, (_: unknown, part: number): number => Number(part === source));
    const [row, column] = [Math.floor(entry / 3), entry % 3];
    const [xx, xy, yx, yy] = [u[row] * u[column], u[row] * v[column], v[row] * u[column], v[row] * v[column]];
    return components === 4 ? [xx, xy, yx, yy] : [xx, xy + yx, yy];
  });
}

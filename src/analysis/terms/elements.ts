import { type Element, ElementProbe } from "../../field/element.ts";
import { type VolumeElement, VolumeProbe } from "../../field/volume-element.ts";
import { type AnyMesh, isVolume } from "../../mesh/mesh.ts";
import type { Model } from "../../problem/model.ts";

/** Loads the elements of either kind of mesh. */
export function elementLoader(mesh: AnyMesh, { diffusion }: Model): (index: number) => Element | VolumeElement {
  if (isVolume(mesh)) {
    const probe = new VolumeProbe(diffusion);
    return (index: number): VolumeElement => probe.load(mesh, index);
  }
  const probe = new ElementProbe(diffusion);
  return (index: number): Element => probe.load(mesh, index);
}

/** The largest |e' A^-1 v| over the element's edges e, where v is `vector`, or else the edge itself. */
export function largestMetricProduct({ corners, mean }: Element | VolumeElement, vector?: Float64Array): number {
  const dimension = mean.length === 3 ? 2 : 3;
  // Scaled, so that the determinant stays within range. The plane gets a third axis of its own.
  const scale = mean[0];
  const entries = dimension === 3 ? Array.from(mean) : [mean[0], mean[2], scale, mean[1], 0, 0];
  const [xx, yy, zz, xy, yz, xz] = entries.map((entry: number): number => entry / scale);
  const adjugate = [
    [yy * zz - yz * yz, xz * yz - xy * zz, xy * yz - xz * yy],
    [xz * yz - xy * zz, xx * zz - xz * xz, xy * xz - xx * yz],
    [xy * yz - xz * yy, xy * xz - xx * yz, xx * yy - xy * xy],
  ];
  let largest = 0;
  for (let from = dimension; from < corners.length; from += dimension) {
    for (let to = 0; to < from; to += dimension) {
      let product = 0;
      for (let row = 0; row < dimension; row++) {
        for (let column = 0; column < dimension; column++) {
          const part = vector ? vector[column] : corners[to + column] - corners[from + column];
          product += (corners[to + row] - corners[from + row]) * adjugate[row][column] * part;
        }
      }
      largest = Math.max(largest, Math.abs(product));
    }
  }
  return largest / (scale * (xx * adjugate[0][0] + xy * adjugate[0][1] + xz * adjugate[0][2]));
}

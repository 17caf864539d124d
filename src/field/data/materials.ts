import { elementCount, type Label, type Mesh } from "../../mesh/mesh.ts";
import type { RegionTensor, TensorField } from "../fields.ts";
import { ConstantTensor } from "../region-tensors.ts";
import { DataTensor } from "./data-tensor.ts";

/** Cell data with up to this many different tensors in a region stands for materials. */
export const MOST_MATERIALS = 32;

/** A mesh in which each material is a region, so that remeshing keeps the interfaces. */
export interface Materials {
  readonly mesh: Mesh;
  readonly field: TensorField;
  /** By region of `mesh`: the user's region that it is part of. */
  readonly regionOf: readonly number[];
}

/** Nothing if no region has materials. */
export function splitMaterials(mesh: Mesh, field: TensorField): Materials | undefined {
  const { labels, labelOf } = mesh.regions;
  // By region: xx, xy and yy of each material so far, or nothing once there are too many.
  const found = field.map((tensor: RegionTensor): number[] | undefined =>
    tensor instanceof DataTensor && tensor.inheritsCells ? [] : undefined,
  );
  if (!found.some(Array.isArray)) return undefined;
  const materialOf = new Int32Array(elementCount(mesh));
  const value = new Float64Array(9);
  labelOf.forEach((region: number, element: number): void => {
    const tensor = field[region];
    const known = found[region];
    if (known === undefined || tensor.kind !== "cell") return;
    tensor.storedOn(mesh, element, value);
    let at = 0;
    while (at < known.length && (known[at] !== value[0] || known[at + 1] !== value[1] || known[at + 2] !== value[2])) {
      at += 3;
    }
    if (at === 3 * MOST_MATERIALS) found[region] = undefined;
    else if (at === known.length) known.push(value[0], value[1], value[2]);
    materialOf[element] = at / 3;
  });

  const tensors = [...field];
  const regionOf = labels.map((_: Label, region: number): number => region);
  const firstOf = found.map((known: number[] | undefined, region: number): number => {
    if (known === undefined) return region;
    const first = tensors.length;
    for (let at = 0; at < known.length; at += 3) {
      tensors.push(new ConstantTensor(known[at], known[at + 1], known[at + 2]));
      regionOf.push(region);
    }
    return first;
  });
  if (tensors.length === field.length) return undefined;
  const regions = {
    labels: regionOf.map((region: number): Label => labels[region]),
    labelOf: labelOf.map(
      (region: number, at: number): number => firstOf[region] + (found[region] ? materialOf[at] : 0),
    ),
  };
  return { mesh: { ...mesh, regions }, field: tensors, regionOf };
}

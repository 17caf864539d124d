import { type AnyMesh, elementCount, isVolume, type Label, type Mesh } from "../../mesh/mesh.ts";
import type { RegionTensor, TensorField } from "../fields.ts";
import { ConstantTensor, ConstantVolumeTensor } from "../region-tensors.ts";
import { DataTensor } from "./data-tensor.ts";

/** Cell data with up to this many different tensors in a region stands for materials. */
export const MOST_MATERIALS = 32;

/** A mesh in which each material is a region, so that remeshing keeps the interfaces. */
export interface Materials<Kind extends AnyMesh = Mesh> {
  readonly mesh: Kind;
  readonly field: TensorField;
  /** By region of `mesh`: the user's region that it is part of. */
  readonly regionOf: readonly number[];
}

/** Nothing if no region has materials. */
export function splitMaterials<Kind extends AnyMesh>(mesh: Kind, field: TensorField): Materials<Kind> | undefined {
  const { labels, labelOf } = mesh.regions;
  // By region: the tensor of each material so far, or nothing once there are too many.
  const found = field.map((tensor: RegionTensor): Float64Array[] | undefined =>
    tensor instanceof DataTensor && tensor.inheritsCells ? [] : undefined,
  );
  if (!found.some(Array.isArray)) return undefined;
  const materialOf = new Int32Array(elementCount(mesh));
  const atCorners = new Float64Array(24);
  const value = atCorners.subarray(0, isVolume(mesh) ? 6 : 3);
  const isEqual = (entry: number, at: number): boolean => entry === value[at];
  const isSame = (material: Float64Array): boolean => material.every(isEqual);
  labelOf.forEach((region: number, element: number): void => {
    const tensor = field[region];
    const known = found[region];
    if (known === undefined || tensor.kind !== "cell") return;
    tensor.storedOn(mesh, element, atCorners);
    const material = known.findIndex(isSame);
    materialOf[element] = material >= 0 ? material : known.push(value.slice()) - 1;
    if (known.length > MOST_MATERIALS) found[region] = undefined;
  });

  const tensors = [...field];
  const regionOf = labels.map((_: Label, region: number): number => region);
  const firstOf = found.map((known: Float64Array[] | undefined, region: number): number => {
    if (known === undefined) return region;
    const first = tensors.length;
    for (const material of known) {
      tensors.push(
        isVolume(mesh) ? new ConstantVolumeTensor(material) : new ConstantTensor(material[0], material[1], material[2]),
      );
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

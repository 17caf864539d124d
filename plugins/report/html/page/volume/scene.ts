import type { Extent } from "../../../volume/camera.ts";
import { centroidsOf, type Solid, solidOf } from "../../../volume/solid.ts";
import type { PackedVolume, PageData } from "../../data.ts";
import { type Cells, unpack, unpackCells } from "../scene.ts";

/** One volume, unpacked. What `Cells` has for each element, it has for each item of the solid. */
export interface VolumeScene extends Cells {
  readonly box: Extent;
  readonly solid: Solid;
  readonly centroids: Float64Array;
}

export async function unpackVolume(mesh: PackedVolume, data: PageData): Promise<VolumeScene> {
  const solid = solidOf(
    new Float64Array(await unpack(mesh.coords)),
    new Int32Array(await unpack(mesh.tetrahedra)),
    new Int32Array(await unpack(mesh.skin)),
  );
  return {
    ...(await unpackCells(mesh, data)),
    elements: solid.tetrahedra.length / 4,
    box: mesh.box,
    solid,
    centroids: centroidsOf(solid),
  };
}

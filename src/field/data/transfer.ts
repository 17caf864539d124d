import { centroidAlong, loadCorners } from "../../mesh/measure.ts";
import { elementCount, type Mesh, type MeshField, vertexCount } from "../../mesh/mesh.ts";
import type { FieldSampler } from "./sampler.ts";

/** A place counts as outside the background if it is farther from it than this share of its element's size. */
const NOTABLY_OUTSIDE = 1e-3;

export interface Transfer {
  readonly fields: MeshField[];
  /** By region of the new mesh: a place that lay outside the background, and so took the nearest value. */
  readonly outside: ReadonlyMap<number, readonly [number, number]>;
}

/**
 * The background's fields on another mesh: linear for nodes, by the containing element for cells. `backgroundRegion`
 * gives, for each region of `mesh`, the one in which to look, or `NONE` for any.
 */
export function transferFields(
  sampler: FieldSampler,
  given: readonly MeshField[],
  mesh: Mesh,
  backgroundRegion: readonly number[],
): Transfer {
  const { triangles } = mesh;
  const fields = given.map((field: MeshField): MeshField => {
    const items = field.on === "vertices" ? vertexCount(mesh) : elementCount(mesh);
    return { ...field, values: new Float64Array(field.components * items) };
  });
  const outside = new Map<number, readonly [number, number]>();
  const corners = new Float64Array(6);
  const readAll = (on: MeshField["on"], item: number): void => {
    for (let index = 0; index < given.length; index++) {
      if (given[index].on === on) sampler.read(given[index], fields[index].values, given[index].components * item);
    }
  };
  const noteOutside = (region: number, x: number, y: number): void => {
    const size = Math.abs(corners[2] - corners[0]) + Math.abs(corners[3] - corners[1]);
    if (sampler.distance > NOTABLY_OUTSIDE * size && !outside.has(region)) outside.set(region, [x, y]);
  };
  const hasCells = given.some(({ on }: MeshField): boolean => on === "elements");
  const hasNodes = given.some(({ on }: MeshField): boolean => on === "vertices");
  const isDone = new Uint8Array(vertexCount(mesh));
  for (let element = 0; element < elementCount(mesh); element++) {
    const region = mesh.regions.labelOf[element];
    loadCorners(mesh, element, corners);
    if (hasCells) {
      sampler.seekCell(corners, backgroundRegion[region]);
      readAll("elements", element);
      noteOutside(region, centroidAlong(corners, 0), centroidAlong(corners, 1));
    }
    for (let corner = 0; hasNodes && corner < 3; corner++) {
      const vertex = triangles[3 * element + corner];
      if (isDone[vertex] === 1) continue;
      isDone[vertex] = 1;
      sampler.seekCorner(corners, corner, backgroundRegion[region]);
      readAll("vertices", vertex);
      noteOutside(region, corners[2 * corner], corners[2 * corner + 1]);
    }
  }
  return { fields, outside };
}

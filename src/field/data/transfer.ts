import { loadCorners } from "../../mesh/measure.ts";
import { type AnyMesh, cellsOf, dimensionOf, elementCount, type MeshField, vertexCount } from "../../mesh/mesh.ts";
import type { FieldSampler } from "./sampler.ts";
import { centroidInto, pointInto } from "./simplex.ts";

/** A place counts as outside the background if it is farther from it than this share of its element's size. */
const NOTABLY_OUTSIDE = 1e-3;

export interface Transfer {
  readonly fields: MeshField[];
  /** By region of the new mesh: a place that lay outside the background, and so took the nearest value. */
  readonly outside: ReadonlyMap<number, readonly number[]>;
}

/**
 * The background's fields on another mesh: linear for nodes, by the containing element for cells. `backgroundRegion`
 * gives, for each region of `mesh`, the one in which to look, or `NONE` for any.
 */
export function transferFields(
  sampler: FieldSampler,
  given: readonly MeshField[],
  mesh: AnyMesh,
  backgroundRegion: readonly number[],
): Transfer {
  const cells = cellsOf(mesh);
  const dimension = dimensionOf(mesh);
  const fields = given.map((field: MeshField): MeshField => {
    const items = field.on === "vertices" ? vertexCount(mesh) : elementCount(mesh);
    return { ...field, values: new Float64Array(field.components * items) };
  });
  const outside = new Map<number, readonly number[]>();
  const corners = new Float64Array(dimension * (dimension + 1));
  const place = new Float64Array(dimension);
  const readAll = (on: MeshField["on"], item: number): void => {
    for (let index = 0; index < given.length; index++) {
      if (given[index].on === on) sampler.read(given[index], fields[index].values, given[index].components * item);
    }
  };
  const noteOutside = (region: number): void => {
    let size = 0;
    for (let axis = 0; axis < dimension; axis++) size += Math.abs(corners[dimension + axis] - corners[axis]);
    if (sampler.distance > NOTABLY_OUTSIDE * size && !outside.has(region)) outside.set(region, [...place]);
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
      centroidInto(corners, dimension, place);
      noteOutside(region);
    }
    for (let corner = 0; hasNodes && corner <= dimension; corner++) {
      const vertex = cells[(dimension + 1) * element + corner];
      if (isDone[vertex] === 1) continue;
      isDone[vertex] = 1;
      sampler.seekCorner(corners, corner, backgroundRegion[region]);
      readAll("vertices", vertex);
      pointInto(corners, corner, dimension, place);
      noteOutside(region);
    }
  }
  return { fields, outside };
}

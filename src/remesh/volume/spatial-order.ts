import { countTo, selectRows } from "../../base/collections.ts";
import { BoxTree } from "../../field/data/box-tree.ts";
import { elementCount, type Markers, type PeriodicLink, type VolumeMesh, vertexCount } from "../../mesh/mesh.ts";

/**
 * The same mesh, without fields and ids, numbered so that what is near in space is near in memory. A mesher's own order
 * makes nearly every cell that an edit touches a cache miss.
 */
export function inSpatialOrder(mesh: VolumeMesh): VolumeMesh {
  const { order } = new BoxTree(mesh.coords, countTo(vertexCount(mesh)), 1);
  const newIndex = new Int32Array(order.length);
  for (let rank = 0; rank < order.length; rank++) newIndex[order[rank]] = rank;
  const renamed = (vertices: Int32Array): Int32Array => vertices.map((vertex: number): number => newIndex[vertex]);
  const moved = (markers: Markers): Markers => ({ ...markers, vertices: renamed(markers.vertices) });
  const corners = renamed(mesh.tetrahedra);
  const cells = countTo(elementCount(mesh));
  const lowest = cells.map((cell: number): number =>
    Math.min(corners[4 * cell], corners[4 * cell + 1], corners[4 * cell + 2], corners[4 * cell + 3]),
  );
  cells.sort((first: number, second: number): number => lowest[first] - lowest[second] || first - second);
  return {
    coords: selectRows(mesh.coords, 3, order),
    tetrahedra: Int32Array.from(selectRows(corners, 4, cells)),
    regions: { ...mesh.regions, labelOf: cells.map((cell: number): number => mesh.regions.labelOf[cell]) },
    faces: moved(mesh.faces),
    lines: moved(mesh.lines),
    points: moved(mesh.points),
    periodic: mesh.periodic?.map((link: PeriodicLink): PeriodicLink => ({ ...link, pairs: renamed(link.pairs) })),
  };
}

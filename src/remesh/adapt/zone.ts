import { IntSet } from "../../base/lists.ts";
import { type EditableMesh, FROZEN, RINGED } from "../editable/editable-mesh.ts";

/**
 * Freezes all but the triangles within `rings` edges of the given ones, and makes the sizes there smaller:
 * by `shrink` in the middle, and not at all at the border.
 */
export function openZone(mesh: EditableMesh, seeds: readonly number[], rings: number, shrink: number): void {
  const zone = new IntSet();
  for (const triangle of seeds)
    for (let corner = 0; corner < 3; corner++) zone.add(mesh.triangles[3 * triangle + corner]);
  for (let ring = 0, index = 0; ring < rings; ring++) {
    const factor = shrink ** Math.min(1, (rings - 1 - ring) / (rings - 2));
    for (const end = zone.length; index < end; index++) {
      mesh.shrink[zone.items[index]] *= factor;
      mesh.addNeighbours(zone.items[index], zone);
    }
  }
  const { triangles, triangleFlags, vertexFlags } = mesh;
  for (let triangle = 0; triangle < mesh.triangleSlots; triangle++) {
    const first = 3 * triangle;
    const isInside = zone.has(triangles[first]) && zone.has(triangles[first + 1]) && zone.has(triangles[first + 2]);
    const isInRings =
      (vertexFlags[triangles[first]] &
        vertexFlags[triangles[first + 1]] &
        vertexFlags[triangles[first + 2]] &
        RINGED) !==
      0;
    triangleFlags[triangle] =
      isInside && !isInRings ? triangleFlags[triangle] & ~FROZEN : triangleFlags[triangle] | FROZEN;
  }
}

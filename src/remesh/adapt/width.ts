import { IntSet } from "../../base/lists.ts";
import { NONE, triangleOf } from "../../mesh/half-edges.ts";
import { type EditableMesh, FAN_TIP, FIXED } from "../editable/editable-mesh.ts";
import { runsAlong, taperAt } from "../ladders/channel.ts";
import { nearestFraction } from "../quality/metric.ts";

/** A wider place does not bear on an edge: it is short enough already. */
const REACH_IN_EDGES = 3;
/** Bounds the walk from each edge, so that sizing takes linear time. */
const MOST_TRIANGLES = 64;

const visited = new IntSet();

/** The width of a wedge goes to zero at its tip, so an end of the segment counts only where a fan stops the refinement. */
function isEndWithoutFan(mesh: EditableMesh, segment: number, vertex: number): boolean {
  const { from, to } = mesh.segments[segment];
  return (vertex === from || vertex === to) && (mesh.vertexFlags[vertex] & FAN_TIP) === 0;
}

/**
 * The metric distance from the middle of a half-edge on a segment to whatever faces it; infinite from `limit` on.
 * With `hasLadders`, the other side of a channel does not count.
 */
export function widthAt(mesh: EditableMesh, halfEdge: number, limit: number, hasLadders: boolean): number {
  const { coords } = mesh;
  const triangle = triangleOf(halfEdge);
  const segment = mesh.segmentOf[halfEdge];
  const start = 2 * mesh.triangles[halfEdge];
  const end = 2 * mesh.destination(halfEdge);
  const length = mesh.length(halfEdge);
  const middleX = (coords[start] + coords[end]) / 2;
  const middleY = (coords[start + 1] + coords[end + 1]) / 2;
  const tangentX = (coords[end] - coords[start]) / length;
  const tangentY = (coords[end + 1] - coords[start + 1]) / length;
  const reach = Math.min(limit, REACH_IN_EDGES * length);
  let width = reach;

  /** Whether the piece between two vertices is within `width`. If it `bounds` and faces the edge, it sets the width. */
  const probe = (from: number, to: number, bounds: boolean): boolean => {
    const along = nearestFraction(coords, mesh.metric, 3 * triangle, from, to, middleX, middleY);
    const dx = coords[2 * from] - middleX + along * (coords[2 * to] - coords[2 * from]);
    const dy = coords[2 * from + 1] - middleY + along * (coords[2 * to + 1] - coords[2 * from + 1]);
    const distance = Math.sqrt(mesh.squaredNorm(triangle, dx, dy));
    if (!(distance < width)) return false;
    // Facing is within 45 degrees of the normal. With det M = 1, the plain cross product is the metric one.
    if (bounds && tangentX * dy - tangentY * dx > Math.SQRT1_2 * distance) width = distance;
    return true;
  };

  visited.clear();
  visited.add(triangle);
  for (let index = 0; index < visited.length && index < MOST_TRIANGLES; index++) {
    const first = 3 * visited.items[index];
    for (let side = first; side < first + 3; side++) {
      const corner = mesh.triangles[side];
      if (mesh.constraint[corner] === FIXED && !(hasLadders && Number.isFinite(taperAt(mesh, halfEdge, corner)))) {
        probe(corner, corner, !isEndWithoutFan(mesh, segment, corner));
      }
      const other = mesh.segmentOf[side];
      if (other === NONE) {
        if (probe(corner, mesh.destination(side), false)) visited.add(triangleOf(mesh.twins[side]));
      } else if (other !== segment && !(hasLadders && runsAlong(mesh, halfEdge, other))) {
        const { from, to } = mesh.segments[other];
        const formsWedge = isEndWithoutFan(mesh, segment, from) || isEndWithoutFan(mesh, segment, to);
        probe(corner, mesh.destination(side), !formsWedge);
      }
    }
  }
  return width < reach ? width : Number.POSITIVE_INFINITY;
}

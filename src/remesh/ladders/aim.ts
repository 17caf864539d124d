import { append } from "../../base/lists.ts";
import { NONE, nextHalfEdge, previousHalfEdge, triangleOf } from "../../mesh/half-edges.ts";
import type { EditableMesh } from "../editable/editable-mesh.ts";
import type { Workspace } from "../workspace.ts";
import { product } from "./channel.ts";
import { slide, trackOf } from "./rungs.ts";

/** In widths. The angles are linearised, which holds for no more. */
const LONGEST_SHIFT = 0.3;

/** For each vertex those across its rungs, without the widest rung of any cycle. All that cannot slide count as one. */
function forestOf(mesh: EditableMesh, rungs: readonly number[]): Map<number, number[]> {
  const across = new Map<number, number[]>();
  const parents = new Map<number, number>();
  const rootOf = (vertex: number): number => {
    let root = trackOf(mesh, vertex) === NONE ? NONE : vertex;
    for (let up = parents.get(root); up !== undefined; up = parents.get(root)) root = up;
    return root;
  };
  for (const rung of rungs.toSorted(
    (first: number, second: number): number => mesh.length(first) - mesh.length(second),
  )) {
    const [from, to] = [mesh.triangles[rung], mesh.destination(rung)];
    const [first, second] = [rootOf(from), rootOf(to)];
    if (first === second) continue;
    parents.set(Math.max(first, second), Math.min(first, second));
    append(across, from, to);
    append(across, to, from);
  }
  return across;
}

/** Slides `foot` to the middle of the range in which the needles on its rung to `head` are acute. */
function aimFoot({ mesh, assessor }: Workspace, head: number, foot: number): void {
  const segment = trackOf(mesh, foot);
  const rung = mesh.spokesOf(foot).find((spoke: number): boolean => mesh.destination(spoke) === head);
  if (rung === undefined || mesh.twins[rung] === NONE) return;
  const { coords } = mesh;
  const { from, to } = mesh.segments[segment];
  const [dx, dy] = [coords[2 * to] - coords[2 * from], coords[2 * to + 1] - coords[2 * from + 1]];
  const [x, y] = [coords[2 * foot], coords[2 * foot + 1]];
  const [upX, upY] = [coords[2 * head] - x, coords[2 * head + 1] - y];
  const reach = (LONGEST_SHIFT * mesh.length(rung)) / Math.sqrt(mesh.squaredNorm(triangleOf(rung), dx, dy));
  let [low, high] = [-reach, reach];
  const keepPositive = (value: number, slope: number): void => {
    if (slope > 0) low = Math.max(low, Math.min(reach, -value / slope));
    else if (slope < 0) high = Math.min(high, Math.max(-reach, -value / slope));
  };
  for (const side of [rung, mesh.twins[rung]]) {
    if (mesh.segmentOf[nextHalfEdge(side)] === NONE && mesh.segmentOf[previousHalfEdge(side)] === NONE) continue;
    const triangle = triangleOf(side);
    assessor.measure(triangle);
    const [outX, outY] = [coords[2 * mesh.apex(side)] - x, coords[2 * mesh.apex(side) + 1] - y];
    const times = (ux: number, uy: number, vx: number, vy: number): number => product(mesh, triangle, ux, uy, vx, vy);
    // The cosines at the foot and at the head, and their slopes as the foot slides.
    keepPositive(times(upX, upY, outX, outY), -times(dx, dy, upX + outX, upY + outY));
    keepPositive(times(upX, upY, upX - outX, upY - outY), times(dx, dy, outX - upX, outY - upY));
  }
  const shift = (low + high) / 2;
  slide(mesh, foot, x + shift * dx, y + shift * dy);
}

/** Gives these half-edges their lean. Through a stack of layers it works outward from a corner, if there is one. */
export function aimRungs(workspace: Workspace, rungs: readonly number[]): void {
  const { mesh } = workspace;
  const { coords } = mesh;
  const across = forestOf(mesh, rungs);
  const placed = new Set<number>();
  const placeBeyond = (head: number, movedX: number, movedY: number): void => {
    placed.add(head);
    for (const foot of across.get(head) ?? []) {
      if (placed.has(foot)) continue;
      const [x, y] = [coords[2 * foot], coords[2 * foot + 1]];
      // The head may have moved by many times the width of this channel.
      slide(mesh, foot, x + movedX, y + movedY);
      aimFoot(workspace, head, foot);
      placeBeyond(foot, coords[2 * foot] - x, coords[2 * foot + 1] - y);
    }
  };
  for (const vertex of across.keys()) if (trackOf(mesh, vertex) === NONE) placeBeyond(vertex, 0, 0);
  for (const vertex of across.keys()) if (!placed.has(vertex)) placeBeyond(vertex, 0, 0);
}

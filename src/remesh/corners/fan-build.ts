import { orientation, orientationOf } from "../../math/geometry/predicates.ts";
import { NONE, nextHalfEdge, previousHalfEdge, triangleOf } from "../../mesh/half-edges.ts";
import type { EditableMesh } from "../editable/editable-mesh.ts";
import { flip, isLeftOf, splitEdge, splitTriangle } from "../editable/edits.ts";
import type { Spoke } from "./fan-plan.ts";

/** Splits the edge from the tip to `along` at the end of `vector`. */
function insertOnEdge(mesh: EditableMesh, tip: number, { vector, along }: Spoke): number {
  const { coords } = mesh;
  const whole = Math.hypot(coords[2 * along] - coords[2 * tip], coords[2 * along + 1] - coords[2 * tip + 1]);
  const fraction = Math.hypot(...vector) / whole;
  for (const spoke of mesh.spokesOf(tip)) {
    if (mesh.destination(spoke) === along) return splitEdge(mesh, spoke, fraction);
    if (mesh.apex(spoke) === along) return splitEdge(mesh, previousHalfEdge(spoke), 1 - fraction);
  }
  return NONE;
}

/** Walks from the tip along `vector`, and puts a vertex at its end. */
function insertInWedge(mesh: EditableMesh, tip: number, vector: Spoke["vector"]): number {
  const [tipX, tipY] = mesh.coords.subarray(2 * tip, 2 * tip + 2);
  const [x, y] = [tipX + vector[0], tipY + vector[1]];
  const sideOf = (vertex: number): number =>
    orientation(tipX, tipY, x, y, mesh.coords[2 * vertex], mesh.coords[2 * vertex + 1]);
  const start = mesh
    .spokesOf(tip)
    .find((spoke: number): boolean => sideOf(mesh.destination(spoke)) <= 0 && sideOf(mesh.apex(spoke)) > 0);
  if (start === undefined) return NONE;
  const along = mesh.destination(start);
  if (sideOf(along) === 0) return insertOnEdge(mesh, tip, { vector, along });
  let exit = nextHalfEdge(start);
  while (!isLeftOf(mesh, exit, x, y)) {
    if (mesh.segmentOf[exit] !== NONE) return NONE;
    const entry = mesh.twins[exit];
    exit = sideOf(mesh.apex(entry)) > 0 ? nextHalfEdge(entry) : previousHalfEdge(entry);
  }
  return splitTriangle(mesh, triangleOf(exit), x, y);
}

/** Flips the edges that hide the tip from a vertex. */
function connect(mesh: EditableMesh, tip: number, vertex: number): boolean {
  for (;;) {
    const spokes = mesh.spokesOf(vertex);
    if (spokes.some((spoke: number): boolean => mesh.destination(spoke) === tip || mesh.apex(spoke) === tip))
      return true;
    const facing = spokes.find(
      (spoke: number): boolean =>
        orientationOf(mesh.coords, vertex, mesh.destination(spoke), tip) > 0 &&
        orientationOf(mesh.coords, vertex, mesh.apex(spoke), tip) < 0,
    );
    if (facing === undefined || !flip(mesh, nextHalfEdge(facing))) return false;
  }
}

/** Makes `spokes` the only edges at the tip. If it returns false the mesh is valid, but the work half done. */
export function buildFan(mesh: EditableMesh, tip: number, spokes: readonly Spoke[]): boolean {
  const firstOnRim = mesh.vertexSlots;
  for (const spoke of spokes) {
    if (spoke.along !== NONE && insertOnEdge(mesh, tip, spoke) === NONE) return false;
  }
  for (const spoke of spokes) {
    if (spoke.along !== NONE) continue;
    const vertex = insertInWedge(mesh, tip, spoke.vector);
    if (vertex === NONE || !connect(mesh, tip, vertex)) return false;
  }
  for (;;) {
    const strays = mesh.spokesOf(tip).filter((spoke: number): boolean => mesh.destination(spoke) < firstOnRim);
    if (strays.length === 0) return mesh.spokesOf(tip).length >= spokes.length - 1;
    if (!strays.some((stray: number): boolean => flip(mesh, stray))) return false;
  }
}

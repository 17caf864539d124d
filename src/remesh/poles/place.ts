import type { ScalarField } from "../../field/fields.ts";
import { NONE, triangleOf } from "../../mesh/half-edges.ts";
import { legaliseTriangle } from "../adapt/delaunay.ts";
import { type EditableMesh, FIXED, POLE } from "../editable/editable-mesh.ts";
import { isLeftOf, splitEdge, splitTriangle } from "../editable/edits.ts";
import { nearestFraction } from "../quality/metric.ts";
import type { Workspace } from "../workspace.ts";
import type { Pole } from "./find.ts";
import { buildRings } from "./rings.ts";

const PLAIN_METRIC = Float64Array.of(1, 0, 1);
/** As shares of the requested size: a pole this near to a vertex or an edge is on it, and one this near to a segment has no room. */
const COINCIDENT = 1e-6;
const CROWDED = 0.05;

function distanceTo({ coords }: EditableMesh, vertex: number, { x, y }: Pole): number {
  return Math.hypot(coords[2 * vertex] - x, coords[2 * vertex + 1] - y);
}

/** How far along a half-edge its nearest point to the pole is, and how far from the pole. */
function footOn(mesh: EditableMesh, halfEdge: number, { x, y }: Pole): [fraction: number, distance: number] {
  const { coords } = mesh;
  const [from, to] = [mesh.triangles[halfEdge], mesh.destination(halfEdge)];
  const fraction = nearestFraction(coords, PLAIN_METRIC, 0, from, to, x, y);
  const along = (axis: number): number => (1 - fraction) * coords[2 * from + axis] + fraction * coords[2 * to + axis];
  return [fraction, Math.hypot(along(0) - x, along(1) - y)];
}

/** The distance to the nearest segment, frozen triangle or vertex that is farther than `least`. */
function roomRound(mesh: EditableMesh, pole: Pole, least: number): number {
  let room = Number.POSITIVE_INFINITY;
  for (let halfEdge = 0; halfEdge < 3 * mesh.triangleSlots; halfEdge++) {
    if (!mesh.isAlive(triangleOf(halfEdge))) continue;
    const isWall = mesh.segmentOf[halfEdge] !== NONE || mesh.isRigid(halfEdge);
    const distance = isWall ? footOn(mesh, halfEdge, pole)[1] : distanceTo(mesh, mesh.triangles[halfEdge], pole);
    if (distance > least) room = Math.min(room, distance);
  }
  return room;
}

/** The vertex at the pole, which is added if there is none and the pole is not crowded. */
function vertexAt(mesh: EditableMesh, pole: Pole, size: number): number {
  const near = COINCIDENT * size;
  for (let vertex = 0; vertex < mesh.vertexSlots; vertex++) {
    if (mesh.leaving[vertex] !== NONE && distanceTo(mesh, vertex, pole) <= near) return vertex;
  }
  if (roomRound(mesh, pole, near) < CROWDED * size) return NONE;
  let holder = NONE;
  for (let triangle = 0; triangle < mesh.triangleSlots; triangle++) {
    let isInside = mesh.isActive(triangle);
    for (let side = 3 * triangle; side < 3 * triangle + 3 && mesh.isActive(triangle); side++) {
      const [fraction, distance] = footOn(mesh, side, pole);
      if (distance <= near) return splitEdge(mesh, side, fraction);
      isInside &&= isLeftOf(mesh, side, pole.x, pole.y);
    }
    if (isInside) holder = triangle;
  }
  return holder === NONE ? NONE : splitTriangle(mesh, holder, pole.x, pole.y);
}

/** Fixes a vertex at each pole, as no quadrature rule can average across one, and builds rings round the O-points. */
export function placePoles(workspace: Workspace, request: ScalarField): void {
  const { mesh, assessor, poles, settings } = workspace;
  const sizeAt = ({ x, y, region }: Pole): number => request(x, y, region);
  const tips = poles.map((pole: Pole): number => {
    const tip = mesh.elements + 2 > settings.maxElements ? NONE : vertexAt(mesh, pole, sizeAt(pole));
    if (tip === NONE) return NONE;
    mesh.vertexFlags[tip] |= POLE;
    // A vertex on a segment stays free to slide, as the segment would otherwise have to be cut there.
    if (mesh.constraint[tip] < 0) mesh.constraint[tip] = FIXED;
    for (const triangle of mesh.spokesOf(tip).map(triangleOf)) legaliseTriangle(mesh, triangle);
    return tip;
  });
  // The long elements of rings know nothing of the sizes that flow or the condition may call for.
  if (assessor.hasTerms || assessor.sizeParts.length > 0) return;
  poles.forEach((pole: Pole, index: number): void => {
    const isFree = (spoke: number): boolean => mesh.segmentOf[spoke] === NONE && mesh.isActive(triangleOf(spoke));
    if (!pole.isOPoint || tips[index] === NONE || !mesh.spokesOf(tips[index]).every(isFree)) return;
    buildRings(workspace, pole, tips[index], roomRound(mesh, pole, COINCIDENT * sizeAt(pole)), request);
  });
}

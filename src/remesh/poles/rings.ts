// Round an O-point the field turns equally fast at every scale, so refining never ends. What passes there is a fan at
// the centre, and rings whose vertices lie on field lines, each vertex midway between two of the next ring:
//
//     --+-------+-------+--    a field line
//      / \     / \     / \
//     ----+---+---+---+----    Each triangle has its base along the field and is isosceles, so it may be a needle.

import type { ScalarField } from "../../field/fields.ts";
import { NONE, nextHalfEdge, triangleOf } from "../../mesh/half-edges.ts";
import { legaliseTriangle } from "../adapt/delaunay.ts";
import { TURN_PER_ELEMENT } from "../adapt/field-bounds.ts";
import { buildFan } from "../corners/fan-build.ts";
import type { Spoke } from "../corners/fan-plan.ts";
import { type EditableMesh, FROZEN, RINGED } from "../editable/editable-mesh.ts";
import { flip, splitTriangle } from "../editable/edits.ts";
import { THIN } from "../quality/assessor.ts";
import { Shape, UNIT_AREA } from "../quality/shape.ts";
import type { Workspace } from "../workspace.ts";
import { FieldLine } from "./field-line.ts";
import type { Pole } from "./find.ts";
import { settle } from "./settle.ts";

const FEWEST_SECTORS = 8;
const MOST_SECTORS = 64;
/** The rim cannot be refined, so its edges are this much shorter than the field alone would allow. */
const RIM_FINENESS = 1.5;
/** The share of the distance to the nearest segment or fixed vertex that the rings may take. */
const SHARE_OF_ROOM = 0.7;
/** Rings that do not pass are tried again at this share of their radius, so many times. */
const SHRINK = 0.7;
const MOST_SHRINKS = 6;
const MOST_EXTRA_RINGS = 5;
/** Rings are at least this many times as far apart as a chord is from its field line. */
const LEAST_SPACING = 4;

/** An O-point that has a vertex, and the area wanted for an element near it. */
interface Centre {
  readonly pole: Pole;
  readonly tip: number;
  readonly elementArea: number;
}

function offsetOf({ coords }: EditableMesh, vertex: number, { x, y }: Pole): [number, number] {
  return [coords[2 * vertex] - x, coords[2 * vertex + 1] - y];
}

/** Puts a ring inside the fan, on the field line at `share` of its radius. That leaves a smaller fan. */
function addRing(workspace: Workspace, { pole, tip }: Centre, share: number): boolean {
  const { mesh, settings } = workspace;
  if (mesh.elements + 2 * mesh.spokesOf(tip).length > settings.maxElements) return false;
  const [dx, dy] = offsetOf(mesh, mesh.destination(mesh.spokesOf(tip)[0]), pole);
  const line = FieldLine.through(workspace.assessor.field[pole.region], pole.x, pole.y, share * dx, share * dy);
  if (line === undefined) return false;
  const firstNew = mesh.vertexSlots;
  const rims = mesh
    .spokesOf(tip)
    .map((spoke: number): number[] => [triangleOf(spoke), mesh.destination(spoke), mesh.apex(spoke)]);
  for (const [triangle, from, to] of rims) {
    const [first, second] = [offsetOf(mesh, from, pole), offsetOf(mesh, to, pole)];
    const angle = Math.atan2(first[1] + second[1], first[0] + second[0]);
    const radius = line.radiusAt(angle);
    if (splitTriangle(mesh, triangle, pole.x + radius * Math.cos(angle), pole.y + radius * Math.sin(angle)) === NONE)
      return false;
  }
  for (;;) {
    const long = mesh.spokesOf(tip).find((spoke: number): boolean => mesh.destination(spoke) < firstNew);
    if (long === undefined) return true;
    if (!flip(mesh, long)) return false;
  }
}

/** Fills the fan with rings, as far apart as the request asks. Returns all its triangles if they pass, or else none. */
function fillFan(workspace: Workspace, centre: Centre): number[] {
  const { mesh } = workspace;
  const { tip, elementArea } = centre;
  const fan = (): number[] => mesh.spokesOf(tip).map(triangleOf);
  const triangles = fan();
  const sectors = triangles.length;
  const grow = (share: number): boolean => {
    const firstNew = mesh.triangleSlots;
    if (!addRing(workspace, centre, share)) return false;
    for (let triangle = firstNew; triangle < mesh.triangleSlots; triangle++) triangles.push(triangle);
    return true;
  };
  const largestShare = 1 - LEAST_SPACING * (1 - Math.cos(Math.PI / Math.max(sectors, FEWEST_SECTORS)));
  for (;;) {
    const area = fan().reduce((sum: number, triangle: number): number => sum + mesh.area(triangle), 0);
    // k evenly spaced rings have 2 k - 1 triangles to a sector.
    const rings = Math.round((area / (sectors * elementArea) + 1) / 2);
    if (rings <= 1) break;
    if (!grow(Math.min(largestShare, 1 - 1 / rings))) return [];
  }
  const countFaults = (): number =>
    triangles.filter((triangle: number): boolean => !passes(workspace, triangle)).length;
  if (countFaults() === 0) return triangles;
  // Quadrature errs most in the fan, and less the smaller that is.
  for (let extra = 0, most = sectors; extra <= MOST_EXTRA_RINGS && !workspace.watch.isOverdue(); extra++) {
    if (extra > 0 && !grow(1 / 2)) break;
    settle(workspace, triangles);
    const faults = countFaults();
    if (faults === 0) return triangles;
    if (faults > most) break;
    most = faults - 1;
  }
  return [];
}

/** An edge condition needs the neighbours too, which are yet to be made, so there it is enough to be acute. */
function passes({ mesh, assessor }: Workspace, triangle: number): boolean {
  if (assessor.edges === undefined) return assessor.statusOf(triangle) <= THIN;
  assessor.measure(triangle);
  return new Shape().loadTriangle(mesh, triangle).largestProduct() <= 1;
}

/** Rings out to the segments that enclose the pole, which pass if those follow a field line. */
function ringsToOutline(workspace: Workspace, centre: Centre, reach: number): number[] {
  const { mesh } = workspace;
  const isOpen = (spoke: number): boolean => mesh.segmentOf[nextHalfEdge(spoke)] === NONE;
  const widen = (spoke: number): boolean => flip(mesh, nextHalfEdge(spoke));
  const isNear = (spoke: number): boolean =>
    Math.hypot(...offsetOf(mesh, mesh.destination(spoke), centre.pole)) <= reach;
  for (let spokes = mesh.spokesOf(centre.tip); spokes.some(isNear); spokes = mesh.spokesOf(centre.tip)) {
    if (!spokes.some(isOpen)) return fillFan(workspace, centre);
    if (!spokes.some(widen)) break;
  }
  return [];
}

/** Rings out to the field line that comes no farther than `radius` from the pole. */
function ringsWithin(workspace: Workspace, centre: Centre, radius: number, sectors: number): number[] {
  const { pole, tip } = centre;
  const lineThrough = (dx: number): FieldLine | undefined =>
    FieldLine.through(workspace.assessor.field[pole.region], pole.x, pole.y, dx, 0);
  const guess = lineThrough(radius * SHRINK ** 2);
  const line = guess && lineThrough((radius * guess.radiusAt(0)) / guess.largestRadius());
  if (line === undefined || SHARE_OF_ROOM * line.largestRadius() > radius) return [];
  const spokes = line.divide(sectors).map((angle: number): Spoke => {
    const length = line.radiusAt(angle);
    return { vector: [length * Math.cos(angle), length * Math.sin(angle)], along: NONE };
  });
  return buildFan(workspace.mesh, tip, spokes) ? fillFan(workspace, centre) : [];
}

function freeze({ mesh, assessor }: Workspace, rings: readonly number[]): void {
  for (const triangle of rings) {
    assessor.measure(triangle);
    mesh.triangleFlags[triangle] |= FROZEN;
    for (let corner = 0; corner < 3; corner++) mesh.vertexFlags[mesh.triangles[3 * triangle + corner]] |= RINGED;
    mesh.size[triangle] = Math.max(mesh.length(3 * triangle), mesh.length(3 * triangle + 1));
  }
  for (let triangle = 0; triangle < mesh.triangleSlots; triangle++) {
    if (mesh.isActive(triangle)) legaliseTriangle(mesh, triangle);
  }
}

/** Builds the largest rings that pass round the vertex `tip`, which has free `room` about it, and freezes them. */
export function buildRings(workspace: Workspace, pole: Pole, tip: number, room: number, request: ScalarField): void {
  const { mesh } = workspace;
  const size = request(pole.x, pole.y, pole.region);
  const centre = { pole, tip, elementArea: UNIT_AREA * size * size };
  const stretch = Math.sqrt(pole.ratio);
  const sectors = Math.min(
    MOST_SECTORS,
    Math.max(FEWEST_SECTORS, Math.ceil((RIM_FINENESS * 2 * Math.PI * stretch) / TURN_PER_ELEMENT)),
  );
  // Beyond this radius, elements of the requested size follow circles without help.
  const reach = size * Math.max(1, stretch ** 1.5 / TURN_PER_ELEMENT);
  const radius = Math.min(reach, SHARE_OF_ROOM * room);
  const builders = [(): number[] => ringsToOutline(workspace, centre, reach)];
  for (let shrinks = 0; shrinks <= MOST_SHRINKS; shrinks++) {
    builders.push((): number[] => ringsWithin(workspace, centre, radius * SHRINK ** shrinks, sectors));
  }
  const mark = mesh.journal.mark();
  for (const build of builders) {
    const rings = build();
    if (rings.length > 0) {
      freeze(workspace, rings);
      break;
    }
    mesh.journal.undo(mark);
  }
  mesh.journal.commit();
}

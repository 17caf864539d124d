import { isEdgeCondition } from "../../contract/condition.ts";
import type { ScalarField } from "../../field/fields.ts";
import { NONE, triangleOf } from "../../mesh/half-edges.ts";
import { legaliseTriangle } from "../adapt/delaunay.ts";
import { isOnCurve } from "../curves/chords.ts";
import { FAN_TIP, FIXED, FROZEN, INFEASIBLE } from "../editable/editable-mesh.ts";
import { hasLadders, WIDEST_TAPER } from "../ladders/channel.ts";
import { THIN } from "../quality/assessor.ts";
import type { Workspace } from "../workspace.ts";
import { buildFan } from "./fan-build.ts";
import { planFan } from "./fan-plan.ts";
import { type Corner, cornerAt, isInfeasible, mismatchOf, type Wedge } from "./wedges.ts";

/** A corner gets a fan if a wedge is sharper than this, or if sizes that go round it come back this different. */
const SHARP = (48 * Math.PI) / 180;
const LARGEST_MISMATCH = Math.log(1.5);
/** A fan that fails at so small a share of its size is not failing for its size. */
const MOST_HALVINGS = 16;
/**
 * What rounding may turn a rung by, as a share of the angle at the tip. The condition excuses more, but the worst data
 * would then overshoot by more than the solve's noise.
 */
const LARGEST_TIP_ERROR = 1e-8;

/** Builds the largest fan whose triangles pass, or else the largest that can be built. */
function fitFan(workspace: Workspace, corner: Corner, request: ScalarField): boolean {
  const { mesh, assessor, settings } = workspace;
  const { tip } = corner;
  const size = (region: number): number =>
    mesh.shrink[tip] * request(mesh.coords[2 * tip], mesh.coords[2 * tip + 1], region);
  const passes = (triangle: number): boolean => assessor.statusOf(triangle) <= THIN;
  const mark = mesh.journal.mark();
  for (const mustPass of [true, false]) {
    for (let halvings = 0; halvings <= MOST_HALVINGS; halvings++) {
      const { spokes, load } = planFan(workspace, corner, size, 2 ** -halvings);
      if (mesh.elements + 2 * spokes.length > settings.maxElements) return false;
      if (buildFan(mesh, tip, spokes) && (!mustPass || load >= 1 || mesh.spokesOf(tip).map(triangleOf).every(passes))) {
        return true;
      }
      mesh.journal.undo(mark);
    }
  }
  return false;
}

/** Whether a ladder can run into the tip of a wedge. Its last rung must be normal to one side, all but exactly. */
function isLaddered(workspace: Workspace, tip: number, wedge: Wedge, request: ScalarField): boolean {
  const { mesh, assessor } = workspace;
  if (!hasLadders(workspace) || wedge.angle >= WIDEST_TAPER) return false;
  if (isOnCurve(mesh, tip)) return false;
  if (assessor.edges !== undefined) return true;
  const [x, y] = mesh.coords.subarray(2 * tip, 2 * tip + 2);
  const leg = Math.min(wedge.room, request(x, y, wedge.region));
  const rounding = Number.EPSILON * (Math.abs(x) + Math.abs(y) + leg) * Math.sqrt(wedge.metric[0] + wedge.metric[2]);
  return assessor.field[wedge.region].kind !== "varying" && rounding < LARGEST_TIP_ERROR * leg * wedge.angle ** 2;
}

/** Flags the junctions at which no mesh can pass. */
export function flagInfeasibleJunctions(workspace: Workspace): void {
  const { mesh, assessor } = workspace;
  // The proof is about acute triangles, which an edge condition does not ask for. At the apex of a sector it bounds
  // the angles opposite the two sides all the same, unless their rows can be exempt.
  const { condition } = workspace.settings;
  const mayExempt = isEdgeCondition(condition) && condition.unexempted !== undefined;
  if (assessor.edges !== undefined && (mayExempt || workspace.input.periodic === undefined)) return;
  for (let vertex = 0; vertex < mesh.vertexSlots; vertex++) {
    if (mesh.constraint[vertex] !== FIXED) continue;
    const corner = cornerAt(workspace, vertex);
    if ((assessor.edges === undefined || corner.wedges.length === 1) && isInfeasible(corner))
      mesh.vertexFlags[vertex] |= INFEASIBLE;
  }
}

/** Builds a frozen fan at each sharp corner among the active triangles. */
export function buildCornerFans(workspace: Workspace, request: ScalarField): void {
  const { mesh, assessor } = workspace;
  if (mesh.segmentsLocked) return;
  const oldVertices = mesh.vertexSlots;
  for (let tip = 0; tip < oldVertices; tip++) {
    if (mesh.constraint[tip] !== FIXED || mesh.leaving[tip] === NONE) continue;
    const star = mesh.spokesOf(tip).map(triangleOf);
    if (!star.every((triangle: number): boolean => mesh.isActive(triangle))) {
      // Refinement by width would run right into the tip of a fan that is partly active.
      if ((mesh.vertexFlags[tip] & FAN_TIP) !== 0) for (const triangle of star) mesh.triangleFlags[triangle] |= FROZEN;
      continue;
    }
    mesh.vertexFlags[tip] &= ~FAN_TIP;
    const corner = cornerAt(workspace, tip);
    const isSharp = corner.wedges.some(
      (wedge: Wedge): boolean => wedge.angle < SHARP && !isLaddered(workspace, tip, wedge, request),
    );
    if (!isSharp && !(Math.abs(mismatchOf(corner)) > LARGEST_MISMATCH)) continue;
    const firstNew = mesh.triangleSlots;
    const isBuilt = fitFan(workspace, corner, request);
    mesh.journal.commit();
    if (!isBuilt) continue;
    mesh.vertexFlags[tip] |= FAN_TIP;
    for (const triangle of mesh.spokesOf(tip).map(triangleOf)) {
      assessor.measure(triangle);
      mesh.triangleFlags[triangle] |= FROZEN;
      mesh.size[triangle] = Math.max(mesh.length(3 * triangle), mesh.length(3 * triangle + 1));
    }
    for (let triangle = firstNew; triangle < mesh.triangleSlots; triangle++) star.push(triangle);
    for (const triangle of star) legaliseTriangle(mesh, triangle);
  }
}

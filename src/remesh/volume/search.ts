import { IntList, IntSet } from "../../base/lists.ts";
import { NONE } from "../../mesh/half-edges.ts";
import type { VolumeMesh, VolumePosition } from "../../mesh/mesh.ts";
import { type Moves, movesOf } from "../../mesh/vertex-map.ts";
import type { RepairRecord } from "../../result/repair.ts";
import type { Finding } from "../obstacles.ts";
import type { EditableVolume } from "./editable/editable-volume.ts";
import { evenOut, refineAround } from "./even-out.ts";
import { Mender } from "./mender.ts";
import { findCauses } from "./obstacles.ts";
import { BRISK, PATIENT, type Pace } from "./pace.ts";
import { shortenEdges } from "./shorten.ts";
import { toVolumeMesh, type VolumeWorkspace } from "./workspace.ts";

const HEAVIEST = 1e4;
const SWEEPS = 4;
/** So few violations get this many more rounds, as they cost little. */
const FEW = 50;
const PATIENCE_WITH_FEW = 15;
/** With more violating cells than this share, the fault is not a local one. */
const WIDESPREAD_SHARE = 0.02;
/** A search that is stuck starts afresh this often: more often if it has come close, and less if faces are locked. */
const RESTARTS = { locked: 1, far: 3, close: 8 } as const;
/** The watch is asked after this many vertices or edges. */
const SLICE = 256;

/** The best mesh of a search. */
export interface Found {
  readonly mesh: VolumeMesh;
  /** The number of its cells with a positive entry on an edge, and that at the start of each round. */
  readonly violations: number;
  readonly rounds: readonly number[];
  readonly isRefined: boolean;
  readonly edits: Pick<RepairRecord, "flips" | "splits" | "collapses" | "moves" | "unmovedVertices">;
  readonly moves: Moves;
  /** The farthest that its curved patches lie from the input's. */
  readonly departure: number;
  readonly findings: readonly Finding<VolumePosition>[];
}

/**
 * Weighted local search. Each round raises the weight of every violating edge, moves the vertices near it, and then
 * mends those that are left. The rising weights let a fault move on to where it can be cured.
 */
export async function search(workspace: VolumeWorkspace, mayRefine: boolean): Promise<Found> {
  const { mesh, watch } = workspace;
  const mender = new Mender(workspace);
  const violating = new IntList();
  const rounds: number[] = [];
  let best: Found | undefined;
  let toHalve = Number.POSITIVE_INFINITY;
  let pace = BRISK;
  let isRefined = false;
  shortenEdges(workspace);
  for (let idle = 0, restarts = 0; ; idle++) {
    const violations = survey(mesh, pace, violating);
    const isWidespread = violations > WIDESPREAD_SHARE * mesh.elements;
    if (!mayRefine && !isWidespread && rounds.length === 0) mesh.edges.holdPassing();
    if (violations <= toHalve / 2) [toHalve, idle] = [violations, 0];
    const isStuck = idle >= pace.patience + (toHalve < FEW ? PATIENCE_WITH_FEW : 0);
    const isOver =
      violations === 0 || watch.stopped !== undefined || (isStuck && (!mayRefine || restarts >= restartsFor(best)));
    // While every round gains, the last mesh is the best, and none need be kept.
    const isWorthKeeping = isOver || isStuck || best !== undefined || violations >= rounds[rounds.length - 1];
    if (isWorthKeeping && (best === undefined || violations < best.violations)) {
      const findings = findCauses(workspace, violating.values());
      best = {
        mesh: toVolumeMesh(workspace),
        violations,
        ...editsOf(workspace),
        departure: departureOf(workspace),
        findings,
        rounds,
        isRefined,
      };
    }
    if (isOver && best !== undefined) return best;
    rounds.push(violations);
    if (!isStuck) {
      await improve(workspace, mender, pace, violating, { round: idle, violations });
      continue;
    }
    // Finer cells cure a corner, but an interface is as hard at any size. Which of them it is shows only by trying.
    isRefined = !isWidespread || restarts % 3 === 2;
    await (isRefined ? refineAround(workspace, violating.values()) : evenOut(workspace));
    shortenEdges(workspace);
    if (isWidespread || restarts > 0) pace = PATIENT;
    [restarts, toHalve] = [restarts + 1, Number.POSITIVE_INFINITY];
  }
}

function restartsFor(best: Found | undefined): number {
  if (best === undefined) return RESTARTS.far;
  if (best.findings.some(({ cause }: Finding<VolumePosition>): boolean => cause === "locked-edge"))
    return RESTARTS.locked;
  return best.violations < 2 * FEW ? RESTARTS.close : RESTARTS.far;
}

/** Brings the matrix up to date, lists the violating edges, and returns the number of their cells. */
function survey(mesh: EditableVolume, pace: Pace, violating: IntList): number {
  const { edges } = mesh;
  edges.reserve = pace.reserve;
  mesh.shapeWeight = pace.shapeWeight;
  mesh.largestDistortion = pace.largestDistortion;
  for (let cell = 0; cell < mesh.cellSlots; cell++) if (mesh.isAlive[cell]) mesh.settleCell(cell);
  edges.prune();
  mesh.reassemble();
  violating.clear();
  const isViolating = new Uint8Array(edges.slots);
  for (let edge = 0; edge < edges.slots; edge++) {
    if (!edges.violates(edge)) continue;
    violating.push(edge);
    isViolating[edge] = 1;
  }
  let violations = 0;
  for (let cell = 0; cell < mesh.cellSlots; cell++) {
    let any = 0;
    for (let at = 6 * cell; at < 6 * cell + 6; at++) any |= isViolating[mesh.edgesOf[at]];
    violations += any & mesh.isAlive[cell];
  }
  return violations;
}

async function improve(
  workspace: VolumeWorkspace,
  mender: Mender,
  pace: Pace,
  violating: IntList,
  { round, violations }: { round: number; violations: number },
): Promise<void> {
  const { mesh, cavity, mover, watch } = workspace;
  const { edges } = mesh;
  const proceed = (): Promise<boolean> => watch.proceed({ phase: "repair", elements: mesh.elements, violations });
  const near = new IntSet();
  for (const edge of violating.values())
    edges.setWeight(edge, Math.min(HEAVIEST, pace.weightFactor * edges.weight[edge]));
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    near.clear();
    for (const edge of violating.values()) {
      if (!edges.violates(edge)) continue;
      cavity.open(edges.ends[2 * edge], edges.ends[2 * edge + 1]);
      for (let index = 0; index < cavity.vertices.length; index++) near.add(cavity.vertices.items[index]);
    }
    for (let index = 0; index < near.length; index++) {
      if (index % SLICE === 0 && !(await proceed())) return;
      if (mover.move(near.items[index])) mesh.commit();
    }
  }
  for (let index = 0; index < violating.length; index++) {
    if (index % SLICE === 0 && !(await proceed())) return;
    const edge = violating.items[index];
    if ((edge + round) % pace.mendingPeriod === 0 && edges.violates(edge)) mender.mend(edge, pace);
  }
}

function editsOf({ input, mesh, edits }: VolumeWorkspace): Pick<Found, "edits" | "moves"> {
  const moved: number[] = [];
  let unmovedVertices = 0;
  for (let at = 0; at < input.coords.length; at += 3) {
    if (mesh.firstCorner[at / 3] === NONE) continue;
    const isUnmoved = (axis: number): boolean => mesh.coords[at + axis] === input.coords[at + axis];
    if (isUnmoved(0) && isUnmoved(1) && isUnmoved(2)) unmovedVertices++;
    else moved.push(at / 3);
  }
  return {
    edits: { ...edits, moves: moved.length, unmovedVertices },
    moves: movesOf(input, moved, mesh.coords, moved),
  };
}

/** Measured at the corners and the centroids of the facets. */
function departureOf({ mesh, features }: VolumeWorkspace): number {
  const point = new Float64Array(3);
  let farthest = 0;
  for (let corner = 0; corner < 4 * mesh.cellSlots; corner++) {
    const interpolant = mesh.patchOf[corner] === NONE ? undefined : features[mesh.patchOf[corner]].interpolant;
    if (interpolant === undefined || !mesh.isAlive[corner >> 2]) continue;
    const facet = [1, 2, 3].map((turn: number): number => mesh.corners[(corner & ~3) + ((corner + turn) & 3)]);
    for (const vertices of [facet, [facet[0]], [facet[1]], [facet[2]]]) {
      point.fill(0);
      for (const vertex of vertices)
        for (let axis = 0; axis < 3; axis++) point[axis] += mesh.coords[3 * vertex + axis] / vertices.length;
      interpolant.project(point, mesh.anchor[vertices[0]]);
      farthest = Math.max(farthest, interpolant.distance);
    }
  }
  return farthest;
}

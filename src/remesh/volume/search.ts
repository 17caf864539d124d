import { IntList, IntSet } from "../../base/lists.ts";
import { NONE } from "../../mesh/half-edges.ts";
import type { VolumeMesh, VolumePosition } from "../../mesh/mesh.ts";
import { type Moves, movesOf } from "../../mesh/vertex-map.ts";
import type { RepairRecord } from "../../result/repair.ts";
import type { Finding } from "../obstacles.ts";
import { type EditableVolume, FAIR_LIMIT } from "./editable/editable-volume.ts";
import { refineAround } from "./even-out.ts";
import { Mender } from "./mender.ts";
import { findCauses } from "./obstacles.ts";
import { shortenEdges } from "./shorten.ts";
import { toVolumeMesh, type VolumeWorkspace } from "./workspace.ts";

/** Entries are pushed this far below 0, as a share of the diagonal. That of a regular mesh is about 0.07. */
const RESERVE = 0.01;
/**
 * Shape only keeps the cells sound. Where two metrics meet, the cells on one side may have to be very flat, so each
 * time that the search is stuck it allows more, and waits longer. It is stuck when `patience` rounds have not halved
 * the violations.
 */
const STAGES = [
  { shapeWeight: 2e-5, largestDistortion: FAIR_LIMIT, patience: 14 },
  { shapeWeight: 1e-5, largestDistortion: FAIR_LIMIT, patience: 16 },
  { shapeWeight: 1e-6, largestDistortion: 1e4, patience: 30 },
  { shapeWeight: 1e-6, largestDistortion: 1e4, patience: 50 },
] as const;
const WEIGHT_FACTOR = 1.5;
const HEAVIEST = 1e4;
const SWEEPS = 4;
/** So few violations get this many more rounds, as they cost little. */
const FEW = 50;
const PATIENCE_WITH_FEW = 15;
const MOST_REFINEMENTS = 8;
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
  shortenEdges(workspace);
  for (let idle = 0, refined = 0; ; idle++) {
    const { shapeWeight, largestDistortion, patience } = STAGES[Math.min(refined, STAGES.length - 1)];
    mesh.shapeWeight = shapeWeight;
    mesh.largestDistortion = largestDistortion;
    const violations = survey(mesh, violating);
    if (violations <= toHalve / 2) [toHalve, idle] = [violations, 0];
    const isStuck = idle >= patience + (toHalve < FEW ? PATIENCE_WITH_FEW : 0);
    const isOver =
      violations === 0 ||
      watch.stopped !== undefined ||
      (isStuck && (!mayRefine || refined >= (toHalve < 2 * FEW ? MOST_REFINEMENTS : STAGES.length - 1)));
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
        isRefined: refined > 0,
      };
    }
    if (isOver && best !== undefined) return best;
    rounds.push(violations);
    if (isStuck) {
      await refineAround(workspace, violating.values());
      shortenEdges(workspace);
      [refined, toHalve] = [refined + 1, Number.POSITIVE_INFINITY];
    } else await improve(workspace, mender, violating, violations);
  }
}

/** Brings the matrix up to date, lists the violating edges, and returns the number of their cells. */
function survey(mesh: EditableVolume, violating: IntList): number {
  const { edges } = mesh;
  edges.reserve = RESERVE;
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
  violating: IntList,
  violations: number,
): Promise<void> {
  const { mesh, cavity, mover, watch } = workspace;
  const { edges } = mesh;
  const proceed = (): Promise<boolean> => watch.proceed({ phase: "repair", elements: mesh.elements, violations });
  const near = new IntSet();
  for (const edge of violating.values()) edges.setWeight(edge, Math.min(HEAVIEST, WEIGHT_FACTOR * edges.weight[edge]));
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
    if (edges.violates(violating.items[index])) mender.mend(violating.items[index]);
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

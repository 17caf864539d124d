import { NONE } from "../../mesh/half-edges.ts";
import type { VolumePosition } from "../../mesh/mesh.ts";
import { GENTLE_DEGREES, type Obstacle, type ObstacleCause } from "../../result/repair.ts";
import { type Explanation, type Finding, listPlaces } from "../obstacles.ts";
import type { Feature } from "./features/feature.ts";
import type { VolumeWorkspace } from "./workspace.ts";

/** The mesh's violating edges, each with the number of its cells that no earlier edge has claimed. */
export function findCauses(workspace: VolumeWorkspace, violating: Int32Array): Finding<VolumePosition>[] {
  const { mesh, cavity } = workspace;
  const { ends } = mesh.edges;
  const claimed = new Set<number>();
  /** By vertex, the finding that it is part of. Violating edges that share a vertex are one place. */
  const findingAt = new Map<number, { cause: ObstacleCause; at: VolumePosition; elements: number }>();
  for (const edge of violating) {
    const [from, to] = ends.subarray(2 * edge, 2 * edge + 2);
    const middle = (axis: number): number => (mesh.coords[3 * from + axis] + mesh.coords[3 * to + axis]) / 2;
    cavity.open(from, to);
    const finding = findingAt.get(from) ??
      findingAt.get(to) ?? { cause: causeNear(workspace), at: [middle(0), middle(1), middle(2)], elements: 0 };
    findingAt.set(from, findingAt.get(from) ?? finding).set(to, findingAt.get(to) ?? finding);
    const known = claimed.size;
    for (const cell of cavity.cells.values()) claimed.add(cell);
    finding.elements += claimed.size - known;
  }
  return [...new Set(findingAt.values())].filter(({ elements }: Finding<VolumePosition>): boolean => elements > 0);
}

/** By the features of the cells that touch the open cavity. */
function causeNear({ mesh, cavity, features }: VolumeWorkspace): ObstacleCause {
  const near = new Set<number>();
  for (const vertex of cavity.vertices.values()) {
    for (let corner = mesh.firstCorner[vertex]; corner !== NONE; corner = mesh.nextCorner[corner]) {
      const cell = corner >> 2;
      for (const patch of mesh.patchOf.subarray(4 * cell, 4 * cell + 4)) near.add(patch);
      for (const edge of mesh.edgesOf.subarray(6 * cell, 6 * cell + 6)) near.add(mesh.edges.ridge[edge]);
    }
  }
  near.delete(NONE);
  const found = [...near].map((feature: number): Feature => features[feature]);
  if (found.some(({ isLocked }: Feature): boolean => isLocked)) return "locked-edge";
  return found.some(({ isGentle }: Feature): boolean => isGentle === true) ? "curved-surface" : "stalled";
}

export function obstaclesOf(
  { input, settings }: VolumeWorkspace,
  findings: readonly Finding<VolumePosition>[],
): Obstacle<VolumePosition>[] {
  const declare = 'declare the Dirichlet data under "boundary", which exempts its rows';
  return listPlaces(findings, (cause: ObstacleCause, where: string): Explanation => {
    if (cause === "curved-surface") {
      return {
        message: `A curved surface ${where} is kept exactly, facet for facet, which leaves the cells on it too little freedom.`,
        advice: `If it stands for a smooth one, let its vertices slide with --smooth-angle ${GENTLE_DEGREES}; or ${declare}.`,
      };
    }
    if (cause !== "locked-edge") {
      return {
        message: `The search found no cure ${where}.`,
        advice: `Give a mesh that is finer there, blunt a corner that is sharp in the metric, or ${declare}.`,
      };
    }
    const message = `Locked faces ${where} do not suit the cells on them.`;
    if (settings.lockBoundary) return { message, advice: `Leave out --lock-boundary, or ${declare}.` };
    if (input.periodic) {
      return {
        message: `${message} Periodic faces are held as they are, so that they go on matching.`,
        advice: "Mesh them to suit the tensor, or give a mesh without periodic pairs if the sides need not match.",
      };
    }
    return {
      message: `${message} They are the two sides of a crack.`,
      advice: "If no crack is meant, use --merge-nodes.",
    };
  });
}

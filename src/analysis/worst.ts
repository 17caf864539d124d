import { type AnyMesh, type AnyPosition, cellsOf, dimensionOf, elementId, isVolume, labelName } from "../mesh/mesh.ts";
import type { WorstElement } from "../result/analysis.ts";

const LISTED = 20;

/** The elements with the smallest margins, worst first. One without a margin is worst; ties go by position. */
export function findWorstElements(mesh: AnyMesh, margins: Float64Array): WorstElement<AnyPosition>[] {
  return smallestMargins(margins).map(
    (element: number): WorstElement<AnyPosition> => ({
      id: elementId(mesh, element),
      at: centroidOf(mesh, element),
      region: labelName(mesh.regions.labels[mesh.regions.labelOf[element]]),
      margin: margins[element] + 0,
    }),
  );
}

export function centroidOf(mesh: AnyMesh, element: number): AnyPosition {
  const dimension = dimensionOf(mesh);
  const corners = cellsOf(mesh).subarray((dimension + 1) * element, (dimension + 1) * (element + 1));
  const along = (axis: number): number =>
    corners.reduce((sum: number, vertex: number): number => sum + mesh.coords[dimension * vertex + axis], 0) /
    corners.length;
  return isVolume(mesh) ? [along(0), along(1), along(2)] : [along(0), along(1)];
}

function smallestMargins(margins: Float64Array): number[] {
  const rankOf = (element: number): number =>
    Number.isNaN(margins[element]) ? Number.NEGATIVE_INFINITY : margins[element];
  const worst: number[] = [];
  // No margin from this up gets on the list.
  let bar = Number.NaN;
  for (let element = 0; element < margins.length; element++) {
    if (margins[element] >= bar) continue;
    const rank = rankOf(element);
    let slot = worst.length;
    while (slot > 0 && rank < rankOf(worst[slot - 1])) slot--;
    worst.splice(slot, 0, element);
    if (worst.length > LISTED) worst.pop();
    if (worst.length === LISTED) bar = rankOf(worst[LISTED - 1]);
  }
  return worst;
}

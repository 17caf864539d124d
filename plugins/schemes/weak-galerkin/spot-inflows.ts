import {
  type Element,
  elementCount,
  findSpots,
  labelName,
  type Model,
  MonomeshError,
  type VolumeElement,
} from "monomesh/core";
import type { PlanePoint, Simplices, SpacePoint } from "../simplices.ts";

/**
 * By element, the inflow from points and from the lines of a volume. The scheme has no unknown on these, so each
 * becomes an even source of the same total in the elements round it.
 */
export function spotInflows<Cell extends Element | VolumeElement>(
  { mesh, load, measureOf }: Simplices<Cell, PlanePoint | SpacePoint>,
  model: Model,
): Float64Array | undefined {
  const spots = findSpots(mesh, model);
  if (spots.length === 0) return undefined;
  const inflows = new Float64Array(elementCount(mesh));
  for (const { kind, label, vertices, elements, values } of spots) {
    if (kind === "dirichlet") {
      const [noun, { labels }] = vertices.length === 1 ? ["point", mesh.points] : ["line", mesh.lines];
      const reason = `weak Galerkin has no unknown on the ${noun} "${labelName(labels[label])}", so it cannot fix u there`;
      throw new MonomeshError("unsupported", `${reason}. Use the scheme p1, or give an inflow.`);
    }
    const measures = elements.map((element: number): number => measureOf(load(element)));
    const density = sumOf(values) / sumOf(measures);
    for (const [at, element] of elements.entries()) inflows[element] += density * measures[at];
  }
  return inflows;
}

function sumOf(terms: readonly number[]): number {
  return terms.reduce((sum: number, term: number): number => sum + term, 0);
}

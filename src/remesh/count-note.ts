// Tells the user by how much, why and where a new mesh has more elements than were asked for.

import { describePoint } from "../base/errors.ts";
import type { ScalarField } from "../field/fields.ts";
import { triangleArea } from "../mesh/measure.ts";
import { elementCount, type Mesh } from "../mesh/mesh.ts";
import { testedTerms } from "./adapt/term-bound.ts";
import { roughly } from "./obstacles.ts";
import { centroidCoordinate } from "./quality/metric.ts";
import { UNIT_AREA } from "./quality/shape.ts";
import type { Rebuilt } from "./rebuild.ts";
import { leadingTerm } from "./term-advice.ts";

/** A count this far above the request is lowered, and what remains of it explained. */
export const NOTABLE_EXCESS = 1.25;
/** A cause or a place with less than this share of the excess is not worth naming. */
const NOTABLE_SHARE = 0.1;
/** Places are cells of a grid over the mesh, with so many a side. */
const CELLS = 8;
const MOST_PLACES = 3;

interface Crowd {
  excess: number;
  /** The element that is smallest against the request, and its share of the requested area. */
  smallest: number;
  share: number;
}

/** The grid's cell along one axis, for each element. */
function cellsAlong(mesh: Mesh, axis: number): Float64Array {
  const centres = Float64Array.from({ length: elementCount(mesh) }, (_: unknown, element: number): number =>
    centroidCoordinate(mesh, element, axis),
  );
  const low = centres.reduce((a: number, b: number): number => Math.min(a, b));
  const high = centres.reduce((a: number, b: number): number => Math.max(a, b));
  return centres.map((centre: number): number =>
    Math.min(CELLS - 1, Math.floor((CELLS * (centre - low)) / (high - low)) || 0),
  );
}

function describeCrowds(mesh: Mesh, request: ScalarField, excess: number): string {
  const [columns, rows] = [cellsAlong(mesh, 0), cellsAlong(mesh, 1)];
  const crowds = Array.from({ length: CELLS * CELLS }, (): Crowd => ({ excess: 0, smallest: 0, share: Infinity }));
  for (let element = 0; element < elementCount(mesh); element++) {
    const size = request(
      centroidCoordinate(mesh, element, 0),
      centroidCoordinate(mesh, element, 1),
      mesh.regions.labelOf[element],
    );
    const share = triangleArea(mesh, element) / (UNIT_AREA * size * size);
    const crowd = crowds[CELLS * rows[element] + columns[element]];
    crowd.excess += 1 - share;
    if (share < crowd.share) [crowd.smallest, crowd.share] = [element, share];
  }
  const placeOf = ({ smallest }: Crowd): string =>
    describePoint(centroidCoordinate(mesh, smallest, 0), centroidCoordinate(mesh, smallest, 1));
  const [first, ...others] = crowds.sort((a: Crowd, b: Crowd): number => b.excess - a.excess);
  const isNotable = (crowd: Crowd): boolean => crowd.excess >= Math.max(2, NOTABLE_SHARE * excess);
  if (!isNotable(first)) return `They are spread widely, and densest near ${placeOf(first)}.`;
  const places = [first, ...others.filter(isNotable)]
    .slice(0, MOST_PLACES)
    .map((crowd: Crowd): string => `${roughly(Math.round(crowd.excess))} near ${placeOf(crowd)}`);
  return `Of these, about ${places.join(", ")}.`;
}

function reasonsFor({ estimate, workspace }: Rebuilt, excess: number): string[] {
  const { input, settings, assessor } = workspace;
  const transport = testedTerms(settings);
  const byTerms = Math.min(excess, estimate.withTerms - estimate.requested);
  // Coarsening is taken to have thinned out the field's elements and the geometry's alike.
  const foreseen = estimate.needed - estimate.withTerms;
  const rest = excess - byTerms;
  const byField =
    foreseen > 0 ? (rest * foreseen) / Math.max(rest, foreseen, elementCount(input) - estimate.withTerms) : 0;
  const causes: [number, string][] = [
    [byTerms, transport ? `where ${leadingTerm(input, settings, transport)} limits the size` : ""],
    [
      byField,
      `where ${assessor.sizeParts.length > 0 ? "the condition or the tensor limits the size" : "the tensor varies quickly"}`,
    ],
    [rest - byField, "at sharp corners, narrow places, short edges and interfaces"],
  ];
  return causes
    .filter(([count]: [number, string]): boolean => count > NOTABLE_SHARE * excess)
    .map(([count, where]: [number, string]): string => `about ${roughly(Math.round(count))} more ${where}`);
}

/** A note if `mesh`, which came of `rebuilt`, is far from the `requested` count. `source` says whose count that is. */
export function countNotes(rebuilt: Rebuilt, mesh: Mesh, requested: number, source: string): string[] {
  const elements = elementCount(mesh);
  const isStopped = rebuilt.workspace.watch.stopped !== undefined;
  if (isStopped && NOTABLE_EXCESS * elements < requested) {
    return [`Meshing was stopped short of the ${roughly(requested)} elements ${source}.`];
  }
  if (elements <= NOTABLE_EXCESS * requested) return [];
  const excess = elements - requested;
  const opening = `There are more elements than the ${roughly(requested)} ${source}, ${roughly(elements / requested)} times as many`;
  const why = isStopped
    ? "the work was stopped before it could remove all that can go"
    : `it takes ${reasonsFor(rebuilt, excess).join(", and ")}`;
  return [`${opening}: ${why}. ${describeCrowds(mesh, rebuilt.goal.request, excess)}`];
}

// Which of a large mesh's faults go into the page.

import { type AnyMesh, type AssessedMesh, cellsOf, dimensionOf } from "monomesh/core";
import { centroid } from "../../shared/arrays.ts";
import { violationsOf } from "../violations.ts";

/** Boxes along each axis, by dimension: 4,096 in all. */
const BOXES = { 2: 64, 3: 16 };
/** More than there are boxes. */
export const FAULT_LIMIT = 6000;

/**
 * Of items that come worst first, the places of at most `FAULT_LIMIT`. The worst in each box of a grid over them is
 * kept before any other, so that a mild fault is not hidden by many bad ones elsewhere.
 */
export function spreadWorst(
  count: number,
  dimension: 2 | 3,
  coordinateOf: (place: number, axis: number) => number,
): number[] {
  const boxOf = new Int32Array(count);
  const along = new Float64Array(count);
  const boxes = BOXES[dimension];
  for (let axis = 0; axis < dimension; axis++) {
    let [low, high] = [Infinity, -Infinity];
    for (let place = 0; place < count; place++) {
      along[place] = coordinateOf(place, axis);
      low = Math.min(low, along[place]);
      high = Math.max(high, along[place]);
    }
    for (let place = 0; place < count; place++) {
      const step = Math.min(Math.floor((boxes * (along[place] - low)) / (high - low)) || 0, boxes - 1);
      boxOf[place] = boxes * boxOf[place] + step;
    }
  }
  let spare = FAULT_LIMIT - new Set(boxOf).size;
  const isMet = new Uint8Array(boxes ** dimension);
  const kept: number[] = [];
  for (let place = 0; place < count; place++) {
    if (!isMet[boxOf[place]] || spare-- > 0) kept.push(place);
    isMet[boxOf[place]] = 1;
  }
  return kept;
}

/** Violations from every place that has any, and the elements that the page lists even if they pass. */
export function worstOf({ mesh, analysis, margins }: AssessedMesh<AnyMesh>): Int32Array {
  const own = margins[analysis.condition];
  const listed = analysis.worstElements.length;
  if (analysis.violations < listed) return smallestOf(own, listed);
  const [violating, cells, dimension] = [violationsOf(own, analysis.tolerance), cellsOf(mesh), dimensionOf(mesh)];
  const coordinateOf = (place: number, axis: number): number =>
    centroid(mesh.coords, cells, violating[place], axis, dimension);
  const places = spreadWorst(violating.length, dimension, coordinateOf);
  return Int32Array.from(places, (place: number): number => violating[place]);
}

function smallestOf(margins: Float64Array, count: number): Int32Array {
  const ranks = margins.map((margin: number): number => (Number.isNaN(margin) ? -Infinity : margin));
  const last = ranks.toSorted()[count - 1];
  const chosen: number[] = [];
  for (let element = 0; element < ranks.length; element++) if (ranks[element] < last) chosen.push(element);
  for (let element = 0; chosen.length < count; element++) if (ranks[element] === last) chosen.push(element);
  return Int32Array.from(chosen);
}

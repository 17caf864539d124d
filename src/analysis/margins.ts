import {
  type Condition,
  checkedMargin,
  type ElementCondition,
  isEdgeCondition,
  partsOf,
} from "../contract/condition.ts";
import { ElementProbe } from "../field/element.ts";
import type { TensorField } from "../field/fields.ts";
import { measureAreas } from "../mesh/measure.ts";
import { elementCount, type Mesh } from "../mesh/mesh.ts";
import type { AngleHistogram, Margins } from "../result/analysis.ts";
import { AngleCounter } from "./angles.ts";
import { edgeConditionMargins } from "./edge-margins.ts";

/** All that one pass over the elements yields. */
export interface Measurements {
  readonly margins: Margins;
  readonly areas: Float64Array;
  readonly tensors: Float64Array;
  readonly angles: AngleHistogram;
}

/** Areas are measured this many ahead, which brings their vertices into the cache for the slower work that follows. */
const BATCH = 256;

/** Loads each element once, and tests each part once however many conditions share it. */
export function measureElements(mesh: Mesh, field: TensorField, conditions: readonly Condition[]): Measurements {
  const count = elementCount(mesh);
  const parts = [...new Set(conditions.flatMap(partsOf))];
  const partMargins = parts.map((): Float64Array => new Float64Array(count));
  const areas = new Float64Array(count);
  const tensors = new Float64Array(3 * count);
  const angles = new AngleCounter();
  measureEach(mesh, new ElementProbe(field), parts, partMargins, areas, tensors, angles);

  const marginsOf = (part: ElementCondition): Float64Array => partMargins[parts.indexOf(part)];
  const margins = Object.fromEntries(
    conditions.map((condition: Condition): [string, Float64Array] => [
      condition.id,
      isEdgeCondition(condition)
        ? edgeConditionMargins(mesh, field, condition)
        : partsOf(condition).map(marginsOf).reduce(smallerOf),
    ]),
  );
  return { margins, areas, tensors, angles: angles.histogram() };
}

/** Fills `margins`, one array for each part, and `areas`, `tensors` and `angles`. */
function measureEach(
  mesh: Mesh,
  probe: ElementProbe,
  parts: readonly ElementCondition[],
  margins: readonly Float64Array[],
  areas: Float64Array,
  tensors: Float64Array,
  angles: AngleCounter,
): void {
  // Bound once, which spares a look-up in objects of many shapes for every element.
  const tests = parts.map((part: ElementCondition): ElementCondition["margin"] => part.margin.bind(part));
  for (let index = 0; index < areas.length; index++) {
    if (index % BATCH === 0) measureAreas(mesh, index, areas.subarray(index, index + BATCH));
    const element = probe.load(mesh, index);
    angles.add(element);
    for (let entry = 0; entry < 3; entry++) tensors[3 * index + entry] = element.mean[entry];
    if (element.area > 0) {
      for (let test = 0; test < tests.length; test++) {
        margins[test][index] = checkedMargin(tests[test](element), parts[test], element);
      }
    } else {
      areas[index] = 0;
      // No scheme is defined on a triangle without area, whatever a condition would make of it.
      for (const ofTest of margins) ofTest[index] = Number.NaN;
    }
  }
}

/** Math.min keeps a NaN, so a part without a margin leaves the whole without one. */
function smallerOf(first: Float64Array, second: Float64Array): Float64Array {
  const smaller = new Float64Array(first.length);
  for (let index = 0; index < smaller.length; index++) smaller[index] = Math.min(first[index], second[index]);
  return smaller;
}

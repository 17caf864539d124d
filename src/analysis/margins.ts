import {
  boundTo,
  type Condition,
  checkedMargin,
  type EdgeCondition,
  type ElementCondition,
  isEdgeCondition,
  partsOf,
} from "../contract/condition.ts";
import { type Element, ElementProbe } from "../field/element.ts";
import { type VolumeElement, VolumeProbe } from "../field/volume-element.ts";
import { measureCells } from "../mesh/measure.ts";
import { type AnyMesh, elementCount, isVolume, type Mesh, type VolumeMesh } from "../mesh/mesh.ts";
import type { Model } from "../problem/model.ts";
import type { AngleHistogram, Margins } from "../result/analysis.ts";
import { AngleCounter } from "./angles.ts";
import { type EdgeSums, TriangleEdgeSums } from "./edge-margins.ts";
import { exemptVertices } from "./exemptions.ts";
import { TetrahedronEdgeSums } from "./volume-edges.ts";

/** All that one pass over the elements yields. */
export interface Measurements {
  readonly margins: Margins;
  /** For each condition with exemptions, the margins without them. */
  readonly unexempted: ReadonlyMap<string, Float64Array>;
  /** Areas or volumes. */
  readonly measures: Float64Array;
  readonly tensors: Float64Array;
  readonly angles: AngleHistogram;
}

/** What the pass needs to know of triangles or of tetrahedra. */
interface Cells<Cell> {
  readonly tensorEntries: number;
  /** Also writes the element's area or volume, which is 0 unless it is positive. */
  load(index: number, measures: Float64Array): Cell;
  /** Bound once, which spares a look-up in objects of many shapes for every element. */
  testOf(part: ElementCondition): (element: Cell) => unknown;
  sumsOf(condition: EdgeCondition): EdgeSums<Cell>;
}

/** Cells are measured this many ahead, which brings their vertices into the cache for the slower work that follows. */
const BATCH = 256;

function trianglesOf(mesh: Mesh, { diffusion }: Model): Cells<Element> {
  const probe = new ElementProbe(diffusion);
  return {
    tensorEntries: 3,
    load(index: number, areas: Float64Array): Element {
      if (index % BATCH === 0) measureCells(mesh, index, areas.subarray(index, index + BATCH));
      const element = probe.load(mesh, index);
      if (!(element.area > 0)) areas[index] = 0;
      return element;
    },
    testOf: (part: ElementCondition): ElementCondition["margin"] => part.margin.bind(part),
    sumsOf: (condition: EdgeCondition): EdgeSums<Element> => new TriangleEdgeSums(mesh, condition),
  };
}

function tetrahedraOf(mesh: VolumeMesh, { diffusion }: Model): Cells<VolumeElement> {
  const probe = new VolumeProbe(diffusion);
  return {
    tensorEntries: 6,
    load(index: number, volumes: Float64Array): VolumeElement {
      if (index % BATCH === 0) measureCells(mesh, index, volumes.subarray(index, index + BATCH));
      const element = probe.load(mesh, index);
      volumes[index] = Math.max(0, element.volume) || 0;
      return element;
    },
    testOf: (part: ElementCondition): ((element: VolumeElement) => unknown) =>
      part.volumeMargin?.bind(part) ?? ((): undefined => undefined),
    sumsOf: (condition: EdgeCondition): EdgeSums<VolumeElement> => new TetrahedronEdgeSums(mesh, condition),
  };
}

/** Loads each element once, and tests each part once however many conditions share it. */
export function measureElements(mesh: AnyMesh, model: Model, given: readonly Condition[]): Measurements {
  const conditions = given.map((condition: Condition): Condition => boundTo(condition, model));
  return isVolume(mesh)
    ? measureAll(tetrahedraOf(mesh, model), mesh, model, conditions)
    : measureAll(trianglesOf(mesh, model), mesh, model, conditions);
}

function measureAll<Cell extends Element | VolumeElement>(
  cells: Cells<Cell>,
  mesh: AnyMesh,
  model: Model,
  conditions: readonly Condition[],
): Measurements {
  const count = elementCount(mesh);
  const parts = [...new Set(conditions.flatMap(partsOf))];
  const partMargins = parts.map((): Float64Array => new Float64Array(count));
  const edgeTests = [...new Set(conditions.filter(isEdgeCondition).map(withoutExemptions))];
  const sums = edgeTests.map(cells.sumsOf);
  const measures = new Float64Array(count);
  const tensors = new Float64Array(cells.tensorEntries * count);
  const angles = measureEach(cells, parts, partMargins, sums, measures, tensors);

  const edgeMargins = sums.map((ofTest: EdgeSums<Cell>): Float64Array => ofTest.margins());
  const unexempted = new Map<string, Float64Array>();
  const byEdges = (condition: EdgeCondition): Float64Array => {
    const test = edgeTests.indexOf(withoutExemptions(condition));
    const strict = edgeMargins[test];
    if (condition.unexempted === undefined) return strict;
    unexempted.set(condition.id, strict);
    const exempt = hasNegative(strict) ? exemptVertices(mesh, model) : undefined;
    return exempt === undefined ? strict : sums[test].margins(exempt);
  };
  const combined = new Map<readonly ElementCondition[], Float64Array>();
  const marginsOf = (part: ElementCondition): Float64Array => partMargins[parts.indexOf(part)];
  const byParts = (allOf: readonly ElementCondition[]): Float64Array => {
    const smallest = combined.get(allOf) ?? allOf.map(marginsOf).reduce(smallerOf);
    combined.set(allOf, smallest);
    return smallest;
  };
  const margins = Object.fromEntries(
    conditions.map((condition: Condition): [string, Float64Array] => [
      condition.id,
      isEdgeCondition(condition) ? byEdges(condition) : byParts(partsOf(condition)),
    ]),
  );
  return { margins, unexempted, measures, tensors, angles };
}

/** Fills `margins`, one array for each part, and `sums`, `measures` and `tensors`. */
function measureEach<Cell extends Element | VolumeElement>(
  cells: Cells<Cell>,
  parts: readonly ElementCondition[],
  margins: readonly Float64Array[],
  sums: readonly EdgeSums<Cell>[],
  measures: Float64Array,
  tensors: Float64Array,
): AngleHistogram {
  const { tensorEntries, load } = cells;
  const tests = parts.map(cells.testOf);
  const angles = new AngleCounter();
  for (let index = 0; index < measures.length; index++) {
    const element = load(index, measures);
    angles.add(element.cosines());
    for (let entry = 0; entry < tensorEntries; entry++) tensors[tensorEntries * index + entry] = element.mean[entry];
    // No scheme is defined on a flat element, whatever a condition would make of it.
    const isFlat = measures[index] === 0;
    for (let test = 0; test < tests.length; test++) {
      margins[test][index] = isFlat ? Number.NaN : checkedMargin(tests[test](element), parts[test], element);
    }
    for (let test = 0; test < sums.length; test++) sums[test].add(index, element);
  }
  return angles.histogram();
}

function withoutExemptions(condition: EdgeCondition): EdgeCondition {
  return condition.unexempted ?? condition;
}

function hasNegative(margins: Float64Array): boolean {
  for (let index = 0; index < margins.length; index++) if (margins[index] < 0) return true;
  return false;
}

/** Math.min keeps a NaN, so a part without a margin leaves the whole without one. */
function smallerOf(first: Float64Array, second: Float64Array): Float64Array {
  const smaller = new Float64Array(first.length);
  for (let index = 0; index < smaller.length; index++) smaller[index] = Math.min(first[index], second[index]);
  return smaller;
}

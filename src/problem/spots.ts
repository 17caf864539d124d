// Data on what is too thin to be a side of an element: points, and the lines of a volume.

import { append, markUsed, selectRows } from "../base/collections.ts";
import { segmentAverage } from "../field/averages.ts";
import { type AnyMesh, cellsOf, dimensionOf, type Markers, vertexCount } from "../mesh/mesh.ts";
import type { BoundaryCondition, ByLabel, Model } from "./model.ts";

/** A point, or an edge of a volume, that has data. */
export interface Spot {
  readonly kind: BoundaryCondition["kind"];
  /** An index into the labels of the mesh's `points` if there is one vertex, and of its `lines` if there are two. */
  readonly label: number;
  readonly vertices: readonly number[];
  /** The elements that have all of its vertices. */
  readonly elements: readonly number[];
  /** By vertex: the fixed value, or the inflow against the linear function that is 1 there. */
  readonly values: readonly number[];
}

/** The lines first, then the points. */
export function findSpots(mesh: AnyMesh, { inner }: Model): Spot[] {
  if (inner === undefined) return [];
  return [...spotsOn(mesh, mesh.lines, 2, inner.lines), ...spotsOn(mesh, mesh.points, 1, inner.points)];
}

function spotsOn(mesh: AnyMesh, markers: Markers, width: 1 | 2, conditions: ByLabel): Spot[] {
  if (!conditions.some(Boolean)) return [];
  const elementsAt = elementsRound(mesh, markers.vertices);
  const spots: Spot[] = [];
  markers.labelOf.forEach((label: number, item: number): void => {
    const condition = conditions[label];
    if (condition === undefined) return;
    const vertices = Array.from(markers.vertices.subarray(width * item, width * (item + 1)));
    const atLast = new Set(elementsAt.get(vertices[width - 1]));
    const elements = (elementsAt.get(vertices[0]) ?? []).filter((element: number): boolean => atLast.has(element));
    const values = valuesAt(mesh, vertices, condition, mesh.regions.labelOf[elements[0]]);
    spots.push({ kind: condition.kind, label, vertices, elements, values });
  });
  return spots;
}

function elementsRound(mesh: AnyMesh, vertices: Int32Array): Map<number, number[]> {
  const cells = cellsOf(mesh);
  const corners = dimensionOf(mesh) + 1;
  const isWanted = markUsed(vertices, vertexCount(mesh));
  const elementsAt = new Map<number, number[]>();
  for (let at = 0; at < cells.length; at++) {
    if (isWanted[cells[at]]) append(elementsAt, cells[at], Math.floor(at / corners));
  }
  return elementsAt;
}

function valuesAt(mesh: AnyMesh, vertices: number[], { kind, value }: BoundaryCondition, region: number): number[] {
  const dimension = dimensionOf(mesh);
  if (kind === "flux" && vertices.length === 2) {
    const ends = selectRows(mesh.coords, 3, vertices);
    const length = Math.hypot(ends[3] - ends[0], ends[4] - ends[1], ends[5] - ends[2]);
    const byEnd = new Float64Array(2);
    segmentAverage(value, ends, region, byEnd);
    return [length * byEnd[0], length * byEnd[1]];
  }
  return vertices.map((vertex: number): number => {
    const [x, y, z] = selectRows(mesh.coords, dimension, [vertex]);
    return value(x, y, region, z);
  });
}

// Places where a mesh looks whole but is not: nodes that coincide, and hairline gaps between its parts.

import { countTo, selectRows } from "../../base/collections.ts";
import { orientationOf } from "../../math/geometry/predicates.ts";
import { findRoot } from "../../math/sparse/matrix.ts";
import { markedItems } from "../build/listing.ts";
import { nextHalfEdge } from "../half-edges.ts";
import { triangleArea } from "../measure.ts";
import { type Mesh, vertexCount } from "../mesh.ts";
import { boundsOf } from "../outline.ts";
import { precisionOf } from "../precision.ts";
import { SegmentIndex, weldVertices } from "../proximity.ts";
import { liesWithin, roundingAt, vertexDistance } from "../vertices.ts";
import { CRACK_MISMATCH } from "./crack-sides.ts";

/** However coarse a file's digits, a node moves by no more than this share of its triangles' heights, so none folds. */
const LARGEST_MOVE = 0.1;
/** A gap between parts is a hairline, which no picture shows, below these shares of the triangles and of the mesh. */
const HAIRLINE_OF_HEIGHT = 1e-2;
const HAIRLINE_OF_WIDTH = 2e-4;

/** A vertex, and how far it is from what it nearly touches. */
export interface Contact {
  readonly vertex: number;
  readonly width: number;
}

/** A vertex that coincides with another, which can stand for it. */
export interface Duplicate extends Contact {
  readonly original: number;
}

/** Looks at boundary vertices only. The parts of the mesh are found only once two things are near each other. */
export class Seams {
  readonly duplicates: readonly Duplicate[];
  private readonly mesh: Mesh;
  /** Two vertices a boundary edge. */
  private readonly ends: Int32Array;
  /** For each boundary vertex, the least height of its triangles. */
  private readonly heights: Float64Array;
  private readonly widestHairline: number;
  private parts: Int32Array | undefined;

  constructor(mesh: Mesh, boundary: readonly number[]) {
    const { coords, triangles, plane } = mesh;
    this.mesh = mesh;
    this.ends = new Int32Array(2 * boundary.length);
    const isOnBoundary = new Uint8Array(vertexCount(mesh));
    boundary.forEach((halfEdge: number, edge: number): void => {
      this.ends[2 * edge] = triangles[halfEdge];
      this.ends[2 * edge + 1] = triangles[nextHalfEdge(halfEdge)];
      isOnBoundary[triangles[halfEdge]] = 1;
    });
    const vertices = markedItems(isOnBoundary);
    this.heights = leastHeights(mesh, isOnBoundary);
    const [left, bottom, right, top] = boundsOf([selectRows(coords, 2, vertices)]);
    this.widestHairline = HAIRLINE_OF_WIDTH * Math.max(right - left, top - bottom);
    const { steps } = precisionOf(plane?.given?.positions ?? coords, plane?.given ? 3 : 2, triangles);
    this.duplicates = this.findDuplicates(vertices, Math.hypot(...steps));
  }

  /** Whether no chain of triangles leads from one vertex to the other. */
  areApart(first: number, second: number): boolean {
    this.parts ??= partsOf(this.mesh);
    return this.parts[first] !== this.parts[second];
  }

  /** A vertex that lies a hairline from an edge of another part, and so has no node to be joined to. */
  findUnmatchedGap(): Contact | undefined {
    const { ends } = this;
    const { coords } = this.mesh;
    const isMatched = new Uint8Array(this.heights.length);
    for (const { vertex, original } of this.duplicates) isMatched[vertex] = isMatched[original] = 1;
    let index: SegmentIndex | undefined;
    for (let end = 0; end < ends.length; end += 2) {
      const vertex = ends[end];
      if (isMatched[vertex]) continue;
      const [x, y, reach] = [coords[2 * vertex], coords[2 * vertex + 1], this.hairlineAt(vertex)];
      index ??= new SegmentIndex(coords, ends);
      for (const edge of index.search(x - reach, y - reach, x + reach, y + reach)) {
        const [from, to] = [ends[2 * edge], ends[2 * edge + 1]];
        if (!liesWithin(coords, from, to, vertex, reach) || !this.areApart(vertex, from)) continue;
        return { vertex, width: Math.abs(orientationOf(coords, from, to, vertex)) / vertexDistance(coords, from, to) };
      }
    }
    return undefined;
  }

  private hairlineAt(vertex: number): number {
    return Math.min(HAIRLINE_OF_HEIGHT * this.heights[vertex], this.widestHairline);
  }

  /** `step` is the distance by which the file's digits may set two copies of a node apart. */
  private findDuplicates(vertices: Int32Array, step: number): Duplicate[] {
    const { heights } = this;
    const { coords } = this.mesh;
    const rounding = (vertex: number): number =>
      roundingAt(coords, vertex) + CRACK_MISMATCH * heights[vertex] + Math.min(step, LARGEST_MOVE * heights[vertex]);
    const reach = (vertex: number): number => rounding(vertex) + this.hairlineAt(vertex);
    // The first vertex of a cluster gathers the others, so it must be the one with the least room.
    const sorted = vertices.toSorted((first: number, second: number): number => heights[first] - heights[second]);
    const welded = weldVertices(coords, sorted, reach);
    const duplicates: Duplicate[] = [];
    sorted.forEach((vertex: number, entry: number): void => {
      const original = welded[entry];
      if (original === vertex) return;
      const width = vertexDistance(coords, vertex, original);
      // A slit within one part is meant, however thin.
      if (width <= rounding(original) || this.areApart(vertex, original)) duplicates.push({ vertex, original, width });
    });
    return duplicates.sort((first: Duplicate, second: Duplicate): number => first.vertex - second.vertex);
  }
}

function leastHeights(mesh: Mesh, isWanted: Uint8Array): Float64Array {
  const { coords, triangles } = mesh;
  const heights = new Float64Array(isWanted.length).fill(Infinity);
  for (let first = 0; first < triangles.length; first += 3) {
    const a = triangles[first];
    const b = triangles[first + 1];
    const c = triangles[first + 2];
    if ((isWanted[a] | isWanted[b] | isWanted[c]) === 0) continue;
    const longest = Math.max(vertexDistance(coords, a, b), vertexDistance(coords, b, c), vertexDistance(coords, c, a));
    const height = (2 * Math.abs(triangleArea(mesh, first / 3))) / longest || 0;
    for (let corner = first; corner < first + 3; corner++) {
      heights[triangles[corner]] = Math.min(heights[triangles[corner]], height);
    }
  }
  return heights;
}

/** For each vertex, one that stands for all to which triangles join it. */
function partsOf(mesh: Mesh): Int32Array {
  const { triangles } = mesh;
  const parent = countTo(vertexCount(mesh));
  const rootOf = (vertex: number): number => findRoot(parent, vertex);
  for (let corner = 0; corner < triangles.length; corner++) {
    if (corner % 3 !== 0) parent[rootOf(triangles[corner])] = rootOf(triangles[corner - 1]);
  }
  return parent.map(rootOf);
}

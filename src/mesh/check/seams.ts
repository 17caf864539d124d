// Places where a mesh looks whole but is not: nodes that coincide, and hairline gaps between its parts.

import { countTo, markUsed } from "../../base/collections.ts";
import { orientationOf } from "../../math/geometry/predicates.ts";
import { findRoot } from "../../math/sparse/matrix.ts";
import { markedItems } from "../build/listing.ts";
import { edgeEnds } from "../half-edges.ts";
import { faceVertices } from "../half-faces.ts";
import { triangleArea } from "../measure.ts";
import { type AnyMesh, cellsOf, dimensionOf, isVolume, type Mesh, type VolumeMesh, vertexCount } from "../mesh.ts";
import { precisionOf } from "../precision.ts";
import { SegmentIndex, weldVertices } from "../search/proximity.ts";
import { liesWithin, roundingAt, vertexDistance } from "../vertices.ts";
import { CRACK_MISMATCH } from "./crack-sides.ts";
import { CellFrame } from "./volume/cell-frame.ts";
import { FaceTree } from "./volume/face-tree.ts";
import { distanceFromFace, leastVolumeHeights } from "./volume/nearness.ts";

/** However coarse a file's digits, a node moves by no more than this share of its cells' heights, so none folds. */
const LARGEST_MOVE = 0.1;
/** A gap between parts is a hairline, which no picture shows, below these shares of the cells and of the mesh. */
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

/** The distance from a vertex to a side of another part, if one is within reach. */
type GapFinder = (vertex: number, reach: number) => number | undefined;

/** Looks at boundary vertices only. The parts of the mesh are found only once two things are near each other. */
export class Seams {
  readonly duplicates: readonly Duplicate[];
  private readonly mesh: AnyMesh;
  private readonly boundary: readonly number[];
  /** Two vertices a boundary edge, or three a boundary face. */
  private readonly corners: Int32Array;
  /** For each boundary vertex, the least height of its cells. */
  private readonly heights: Float64Array;
  private readonly widestHairline: number;
  private parts: Int32Array | undefined;

  /** `boundary` lists half-edges or half-faces. */
  constructor(mesh: AnyMesh, boundary: readonly number[]) {
    const { coords } = mesh;
    const dimension = dimensionOf(mesh);
    this.mesh = mesh;
    this.boundary = boundary;
    this.corners = isVolume(mesh) ? faceVertices(mesh.tetrahedra, boundary) : edgeEnds(mesh.triangles, boundary);
    const isOnBoundary = markUsed(this.corners, vertexCount(mesh));
    const vertices = markedItems(isOnBoundary);
    this.heights = isVolume(mesh) ? leastVolumeHeights(mesh, isOnBoundary) : leastHeights(mesh, isOnBoundary);
    this.widestHairline = HAIRLINE_OF_WIDTH * widthOf(coords, dimension, vertices);
    const given = isVolume(mesh) ? undefined : mesh.plane?.given;
    const { steps } = precisionOf(given?.positions ?? coords, given ? 3 : dimension, cellsOf(mesh));
    this.duplicates = this.findDuplicates(vertices, Math.hypot(...steps));
  }

  /** Whether no chain of cells leads from one vertex to the other. */
  areApart(first: number, second: number): boolean {
    this.parts ??= partsOf(this.mesh);
    return this.parts[first] !== this.parts[second];
  }

  /** A vertex that lies a hairline from an edge or face of another part, and so has no node to be joined to. */
  findUnmatchedGap(): Contact | undefined {
    const { corners, mesh } = this;
    if (isVolume(mesh) && !corners.some((vertex: number): boolean => this.areApart(vertex, corners[0])))
      return undefined;
    const isSettled = new Uint8Array(this.heights.length);
    for (const { vertex, original } of this.duplicates) isSettled[vertex] = isSettled[original] = 1;
    let gapAt: GapFinder | undefined;
    for (const vertex of corners) {
      if (isSettled[vertex]) continue;
      isSettled[vertex] = 1;
      gapAt ??= isVolume(mesh) ? this.gapsToFaces(mesh) : this.gapsToEdges(mesh);
      const width = gapAt(vertex, this.hairlineAt(vertex));
      if (width !== undefined) return { vertex, width };
    }
    return undefined;
  }

  private gapsToEdges({ coords }: Mesh): GapFinder {
    const { corners } = this;
    const index = new SegmentIndex(coords, corners);
    return (vertex: number, reach: number): number | undefined => {
      const [x, y] = [coords[2 * vertex], coords[2 * vertex + 1]];
      for (const edge of index.search(x - reach, y - reach, x + reach, y + reach)) {
        const [from, to] = [corners[2 * edge], corners[2 * edge + 1]];
        if (!liesWithin(coords, from, to, vertex, reach) || !this.areApart(vertex, from)) continue;
        return Math.abs(orientationOf(coords, from, to, vertex)) / vertexDistance(coords, from, to);
      }
      return undefined;
    };
  }

  private gapsToFaces({ coords, tetrahedra }: VolumeMesh): GapFinder {
    const tree = new FaceTree(coords, this.corners);
    const frame = new CellFrame(coords, tetrahedra);
    const box = new Float64Array(6);
    return (vertex: number, reach: number): number | undefined => {
      for (let at = 0; at < 6; at++) box[at] = coords[3 * vertex + (at % 3)] + (at < 3 ? -reach : reach);
      for (const face of tree.found.subarray(0, tree.search(box))) {
        if (!this.areApart(vertex, this.corners[3 * face])) continue;
        const width = distanceFromFace(frame, this.boundary[face], vertex, reach);
        if (width <= reach) return width;
      }
      return undefined;
    };
  }

  private hairlineAt(vertex: number): number {
    return Math.min(HAIRLINE_OF_HEIGHT * this.heights[vertex], this.widestHairline);
  }

  /** `step` is the distance by which the file's digits may set two copies of a node apart. */
  private findDuplicates(vertices: Int32Array, step: number): Duplicate[] {
    const { heights } = this;
    const { coords } = this.mesh;
    const dimension = dimensionOf(this.mesh);
    const rounding = (vertex: number): number =>
      roundingAt(coords, vertex, dimension) +
      CRACK_MISMATCH * heights[vertex] +
      Math.min(step, LARGEST_MOVE * heights[vertex]);
    const reach = (vertex: number): number => rounding(vertex) + this.hairlineAt(vertex);
    // The first vertex of a cluster gathers the others, so it must be the one with the least room.
    const sorted = vertices.toSorted((first: number, second: number): number => heights[first] - heights[second]);
    const welded = weldVertices(coords, sorted, reach, dimension);
    const duplicates: Duplicate[] = [];
    sorted.forEach((vertex: number, entry: number): void => {
      const original = welded[entry];
      if (original === vertex) return;
      const width = vertexDistance(coords, vertex, original, dimension);
      // A slit within one part is meant, however thin.
      if (width <= rounding(original) || this.areApart(vertex, original)) duplicates.push({ vertex, original, width });
    });
    return duplicates.sort((first: Duplicate, second: Duplicate): number => first.vertex - second.vertex);
  }
}

/** The longest side of the box round some vertices. */
function widthOf(coords: Float64Array, dimension: number, vertices: Int32Array): number {
  let width = 0;
  for (let axis = 0; axis < dimension; axis++) {
    let [low, high] = [Infinity, -Infinity];
    for (const vertex of vertices) {
      low = Math.min(low, coords[dimension * vertex + axis]);
      high = Math.max(high, coords[dimension * vertex + axis]);
    }
    width = Math.max(width, high - low);
  }
  return width;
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

/** For each vertex, one that stands for all to which cells join it. */
function partsOf(mesh: AnyMesh): Int32Array {
  const cells = cellsOf(mesh);
  const corners = dimensionOf(mesh) + 1;
  const parent = countTo(vertexCount(mesh));
  const rootOf = (vertex: number): number => findRoot(parent, vertex);
  for (let corner = 0; corner < cells.length; corner++) {
    if (corner % corners !== 0) parent[rootOf(cells[corner])] = rootOf(cells[corner - 1]);
  }
  return parent.map(rootOf);
}

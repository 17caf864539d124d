import { spectralNorm } from "../../math/geometry/volume-tensor.ts";
import { NONE } from "../../mesh/half-edges.ts";
import { type EditableVolume, FREE } from "./editable/editable-volume.ts";
import { TENSOR_SIZE } from "./editable/stiffness.ts";

/** Evening out leaves few edges that reach farther than this many sizes along any one direction. */
const LONGEST_IN_SIZES = 1.5;

/** Keeps the input's grading in its place while vertices come, go and move: each takes the size of the nearest old one. */
export class InputSizes {
  /** About as many cells as these sizes give: the input's, and more where flow, reaction, a time step or `maxEdge` needs them. */
  readonly elements: number;
  /** The factor on all sizes. */
  scale = 1;
  private readonly mesh: EditableVolume;
  private readonly maxEdge: number | undefined;
  private readonly coords: Float64Array;
  private readonly sizes: Float64Array;
  /** The input's edges, from each of their ends. */
  private readonly start: Int32Array;
  private readonly neighbours: Int32Array;

  /** The mesh must still be as it was given. */
  constructor(mesh: EditableVolume, maxEdge?: number) {
    const ends = mesh.edges.ends.subarray(0, 2 * mesh.edges.slots);
    this.mesh = mesh;
    this.coords = mesh.coords.slice();
    this.sizes = mesh.size.slice();
    this.maxEdge = maxEdge;
    this.elements = mesh.terms || maxEdge ? this.estimate() : mesh.elements;
    this.start = new Int32Array(mesh.vertexSlots + 1);
    for (const vertex of ends) this.start[vertex]++;
    for (let vertex = 0; vertex < mesh.vertexSlots; vertex++) this.start[vertex + 1] += this.start[vertex];
    this.neighbours = new Int32Array(ends.length);
    for (let at = 0; at < ends.length; at++) this.neighbours[--this.start[ends[at]]] = ends[at ^ 1];
  }

  renew(): void {
    const { mesh } = this;
    for (let vertex = 0; vertex < mesh.vertexSlots; vertex++) {
      if (mesh.firstCorner[vertex] === NONE) continue;
      const nearest = this.nearestTo(vertex);
      mesh.size[vertex] = this.scale * this.sizeAt(vertex, nearest);
      // The anchor of a vertex on a feature must stay on that feature.
      if (mesh.featureOf[vertex] === FREE) mesh.anchor[vertex] = nearest;
    }
  }

  private sizeAt(vertex: number, nearest: number): number {
    const byTerms = this.mesh.terms?.largestSize(this.mesh, vertex) ?? Number.POSITIVE_INFINITY;
    return Math.min(this.sizes[nearest], byTerms, this.sizeWithinMaxEdge(vertex));
  }

  /** At determinant 1, an edge of one size is sqrt(lambda_max) sizes long along the fast direction. */
  private sizeWithinMaxEdge(vertex: number): number {
    const { mesh, maxEdge } = this;
    if (maxEdge === undefined) return Number.POSITIVE_INFINITY;
    const at = TENSOR_SIZE * (mesh.firstCorner[vertex] >> 2);
    return maxEdge / (LONGEST_IN_SIZES * Math.sqrt(spectralNorm(mesh.tensors.subarray(at, at + 6))));
  }

  private estimate(): number {
    const { mesh, sizes } = this;
    const growth = sizes
      .subarray(0, mesh.vertexSlots)
      .map((size: number, vertex: number): number => (size / this.sizeAt(vertex, vertex)) ** 3);
    return Math.round(
      mesh.corners
        .subarray(0, 4 * mesh.cellSlots)
        .reduce((sum: number, vertex: number): number => sum + growth[vertex] / 4, 0),
    );
  }

  private nearestTo(vertex: number): number {
    const { coords } = this.mesh;
    let nearest = this.mesh.anchor[vertex];
    let least = this.squaredDistance(coords, vertex, nearest);
    for (let from = NONE; from !== nearest; ) {
      from = nearest;
      for (let at = this.start[from]; at < this.start[from + 1]; at++) {
        const squared = this.squaredDistance(coords, vertex, this.neighbours[at]);
        if (squared >= least) continue;
        least = squared;
        nearest = this.neighbours[at];
      }
    }
    return nearest;
  }

  private squaredDistance(coords: Float64Array, vertex: number, old: number): number {
    let squared = 0;
    for (let axis = 0; axis < 3; axis++) squared += (coords[3 * vertex + axis] - this.coords[3 * old + axis]) ** 2;
    return squared;
  }
}

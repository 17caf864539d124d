import { NONE } from "../../mesh/half-edges.ts";
import { type EditableVolume, FREE } from "./editable/editable-volume.ts";

/** Each refinement takes the sizes down by this factor, which then fades by the second along each edge of the input. */
const SHRINKING = 0.72;
const FADING = 1.07;

/** Keeps the input's grading in its place while vertices come, go and move: each takes the size of the nearest old one. */
export class InputSizes {
  /** About as many cells as these sizes give: the input's, and more where flow, reaction or a time step needs them. */
  readonly elements: number;
  /** The factor on all sizes. */
  scale = 1;
  private readonly mesh: EditableVolume;
  private readonly coords: Float64Array;
  private readonly sizes: Float64Array;
  /** By vertex of the input, the product of the factors of all refinements. */
  private readonly factors: Float64Array;
  /** By vertex of the input, the factor of the latest refinement. Before any, the whole mesh is adapted. */
  private shrunk?: Float64Array;
  /** The input's edges, from each of their ends. */
  private readonly start: Int32Array;
  private readonly neighbours: Int32Array;

  /** The mesh must still be as it was given. */
  constructor(mesh: EditableVolume) {
    const ends = mesh.edges.ends.subarray(0, 2 * mesh.edges.slots);
    this.mesh = mesh;
    this.coords = mesh.coords.slice();
    this.sizes = mesh.size.slice();
    this.factors = new Float64Array(this.sizes.length).fill(1);
    this.elements = mesh.terms ? this.estimate() : mesh.elements;
    this.start = new Int32Array(mesh.vertexSlots + 1);
    for (const vertex of ends) this.start[vertex]++;
    for (let vertex = 0; vertex < mesh.vertexSlots; vertex++) this.start[vertex + 1] += this.start[vertex];
    this.neighbours = new Int32Array(ends.length);
    for (let at = 0; at < ends.length; at++) this.neighbours[--this.start[ends[at]]] = ends[at ^ 1];
  }

  /** Asks for smaller cells round these vertices, and for no change elsewhere. */
  shrinkAt(vertices: Int32Array): void {
    const { start, neighbours, sizes } = this;
    const shrunk = new Float64Array(sizes.length).fill(1);
    const queue = [...new Set(vertices.map((vertex: number): number => this.nearestTo(vertex)))];
    for (const vertex of queue) shrunk[vertex] = SHRINKING;
    for (const vertex of queue) {
      this.factors[vertex] *= shrunk[vertex];
      for (const neighbour of neighbours.subarray(start[vertex], start[vertex + 1])) {
        if (shrunk[neighbour] < 1 || FADING * shrunk[vertex] >= 1) continue;
        shrunk[neighbour] = FADING * shrunk[vertex];
        queue.push(neighbour);
      }
    }
    this.shrunk = shrunk;
  }

  renew(): void {
    const { mesh } = this;
    for (let vertex = 0; vertex < mesh.vertexSlots; vertex++) {
      if (mesh.firstCorner[vertex] === NONE) continue;
      const nearest = this.nearestTo(vertex);
      mesh.size[vertex] = this.scale * this.factors[nearest] * this.sizeAt(vertex, nearest);
      mesh.isAdapted[vertex] = Number(this.shrunk === undefined || this.shrunk[nearest] < 1);
      // The anchor of a vertex on a feature must stay on that feature.
      if (mesh.featureOf[vertex] === FREE) mesh.anchor[vertex] = nearest;
    }
  }

  private sizeAt(vertex: number, nearest: number): number {
    return Math.min(this.sizes[nearest], this.mesh.terms?.largestSize(this.mesh, vertex) ?? Number.POSITIVE_INFINITY);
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

import { append, resized } from "../../base/lists.ts";
import { buildMesh } from "../../mesh/build/build.ts";
import { CRACK_MISMATCH, matchCrackSides } from "../../mesh/check/crack-sides.ts";
import { HalfEdgeIndex, NONE, triangleOf } from "../../mesh/half-edges.ts";
import { type Mesh, vertexCount } from "../../mesh/mesh.ts";

export type Corners = readonly [number, number, number];

interface Line {
  readonly from: number;
  readonly to: number;
  readonly label: number;
}

/** Triangles and lines that can be added and removed one by one. Unlike `EditableMesh`, it asks nothing of their areas. */
export class LooseMesh {
  /** Replaced as it grows. */
  coords: Float64Array;
  readonly region: number[];
  private readonly input: Mesh;
  private readonly triangles: number[];
  private readonly points: Int32Array;
  private readonly lines = new Set<Line>();
  private readonly linesByVertex = new Map<number, Line[]>();
  /** The corners of the input at each vertex, as linked lists. */
  private readonly firstCorner: Int32Array;
  private readonly nextCorner: Int32Array;
  private readonly addedByVertex = new Map<number, number[]>();
  /** For a vertex on the boundary, all that coincide with it. They share one list. */
  private readonly copies = new Map<number, number[]>();
  private vertices: number;

  constructor(input: Mesh) {
    this.input = input;
    this.coords = input.coords.slice();
    this.triangles = Array.from(input.triangles);
    this.region = Array.from(input.regions.labelOf);
    this.points = input.points.vertices.slice();
    this.firstCorner = new Int32Array(vertexCount(input)).fill(NONE);
    this.nextCorner = new Int32Array(input.triangles.length);
    input.triangles.forEach((vertex: number, corner: number): void => {
      this.nextCorner[corner] = this.firstCorner[vertex];
      this.firstCorner[vertex] = corner;
    });
    this.vertices = vertexCount(input);
    const boundary = new HalfEdgeIndex(input.triangles, this.vertices).boundary();
    const { welded } = matchCrackSides(input, boundary, CRACK_MISMATCH);
    boundary.forEach((halfEdge: number, edge: number): void => {
      this.addCopy(welded[2 * edge], input.triangles[halfEdge]);
    });
    const { vertices, labelOf } = input.lines;
    labelOf.forEach((label: number, line: number): void => {
      this.addLine(vertices[2 * line], vertices[2 * line + 1], label);
    });
  }

  isAlive(triangle: number): boolean {
    return this.region[triangle] !== NONE;
  }

  /** Counter-clockwise, from the vertex `first` if that is given. */
  corners(triangle: number, first?: number): Corners {
    const [a, b, c] = this.triangles.slice(3 * triangle, 3 * triangle + 3);
    if (first === b) return [b, c, a];
    return first === c ? [c, a, b] : [a, b, c];
  }

  star(vertex: number): number[] {
    const star = [...(this.addedByVertex.get(vertex) ?? [])];
    for (let at = this.firstCorner[vertex] ?? NONE; at !== NONE; at = this.nextCorner[at]) star.push(triangleOf(at));
    return star.filter((triangle: number): boolean => this.isAlive(triangle));
  }

  /** The triangle to the left of an edge. */
  leftOf(from: number, to: number): number | undefined {
    return this.star(from).find((triangle: number): boolean => this.corners(triangle, from)[1] === to);
  }

  /** The ends, as it runs, of the edge that faces this one: the same vertices, or their copies across a crack. */
  facing(from: number, to: number): readonly [number, number] | undefined {
    if (this.leftOf(to, from) !== undefined) return [to, from];
    for (const start of this.copies.get(to) ?? []) {
      for (const end of this.copies.get(from) ?? []) {
        if (this.leftOf(start, end) !== undefined && this.leftOf(end, start) === undefined) return [start, end];
      }
    }
    return undefined;
  }

  /** A new vertex at the place of another, for the other side of a crack. */
  duplicate(vertex: number): number {
    const copy = this.vertices++;
    if (this.coords.length < 2 * this.vertices) this.coords = resized(this.coords, 4 * this.vertices);
    this.coords.copyWithin(2 * copy, 2 * vertex, 2 * vertex + 2);
    this.addCopy(vertex, copy);
    return copy;
  }

  /** Whether an edge is on the boundary, an interface or a line. */
  isKept(from: number, to: number): boolean {
    const [left, right] = [this.leftOf(from, to), this.leftOf(to, from)];
    if (left === undefined || right === undefined || this.region[left] !== this.region[right]) return true;
    return this.linesAt(from).some((line: Line): boolean => line.from === to || line.to === to);
  }

  /** Whether a vertex is neither a required point nor on a kept edge. */
  isFree(vertex: number): boolean {
    const isOnKept = (triangle: number): boolean => this.isKept(vertex, this.corners(triangle, vertex)[1]);
    return !this.points.includes(vertex) && !this.star(vertex).some(isOnKept);
  }

  /** Returns the new triangle. One that lies back to back with another cancels it instead, and `NONE` is returned. */
  add([a, b, c]: Corners, region: number): number {
    const reverse = this.leftOf(b, a);
    if (reverse !== undefined && this.corners(reverse, b)[2] === c) {
      this.remove(reverse);
      return NONE;
    }
    const triangle = this.region.push(region) - 1;
    this.triangles.push(a, b, c);
    for (const vertex of [a, b, c]) append(this.addedByVertex, vertex, triangle);
    return triangle;
  }

  remove(triangle: number): void {
    this.region[triangle] = NONE;
  }

  /** Leads the lines between two vertices through a third. */
  divideLines(first: number, second: number, middle: number): void {
    for (const line of this.linesAt(first)) {
      if (line.from !== second && line.to !== second) continue;
      this.lines.delete(line);
      this.addLine(line.from, middle, line.label);
      this.addLine(middle, line.to, line.label);
    }
  }

  /** Gives the lines and points at one vertex to another. */
  handOver(removed: number, kept: number): void {
    const renamed = (vertex: number): number => (vertex === removed ? kept : vertex);
    for (const line of this.linesAt(removed)) {
      this.lines.delete(line);
      this.addLine(renamed(line.from), renamed(line.to), line.label);
    }
    this.points.set(this.points.map(renamed));
    if (this.copies.has(removed)) this.addCopy(removed, kept);
  }

  /** Regions keep their label indices; lines and points that have come to coincide carry the groups of both. */
  toMesh(): Mesh {
    const { input, region } = this;
    const lines = [...this.lines];
    return buildMesh({
      coords: this.coords,
      triangles: this.triangles.filter((_: number, corner: number): boolean => this.isAlive(triangleOf(corner))),
      regions: { labels: input.regions.labels, labelOf: region.filter((label: number): boolean => label !== NONE) },
      lines: {
        labels: input.lines.labels,
        vertices: lines.flatMap(({ from, to }: Line): number[] => [from, to]),
        labelOf: lines.map(({ label }: Line): number => label),
      },
      points: { ...input.points, vertices: this.points },
    });
  }

  private addCopy(vertex: number, copy: number): void {
    const all = [...new Set([vertex, copy].flatMap((one: number): number[] => this.copies.get(one) ?? [one]))];
    for (const one of all) this.copies.set(one, all);
  }

  private linesAt(vertex: number): Line[] {
    return (this.linesByVertex.get(vertex) ?? []).filter((line: Line): boolean => this.lines.has(line));
  }

  private addLine(from: number, to: number, label: number): void {
    if (from === to) return;
    const line = { from, to, label };
    this.lines.add(line);
    append(this.linesByVertex, from, line);
    append(this.linesByVertex, to, line);
  }
}

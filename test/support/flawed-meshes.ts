import { buildMesh } from "../../src/mesh/build/build.ts";
import { gridMesh } from "../../src/mesh/build/grids.ts";
import { elementCount, type Mesh } from "../../src/mesh/mesh.ts";

const named = (...names: string[]) => names.map((name, index) => [{ tag: 11 + index, name }]);

/** A grid of right triangles on the unit square, in arrays that a test can damage. Column and row count from 0. */
export class Draft {
  readonly cells: number;
  readonly coords: number[];
  readonly triangles: number[][] = [];
  readonly regionOf: number[] = [];
  readonly lines: number[];
  readonly lineLabelOf: number[];
  readonly lineLabels: Mesh["lines"]["labels"][number][];
  readonly points: number[] = [];

  /** With `isLayered`, the upper half is a region of its own. */
  constructor(cells: number, isLayered = false) {
    const grid = gridMesh("mesh45", cells, [0, 0, 1, 1]);
    this.cells = cells;
    this.coords = [...grid.coords];
    for (let element = 0; element < elementCount(grid); element++) {
      this.triangles.push([...grid.triangles.subarray(3 * element, 3 * element + 3)]);
      this.regionOf.push(isLayered && element >= cells * cells ? 1 : 0);
    }
    this.lines = [...grid.lines.vertices];
    this.lineLabelOf = [...grid.lines.labelOf];
    this.lineLabels = [...grid.lines.labels];
  }

  at(column: number, row: number): number {
    return row * (this.cells + 1) + column;
  }

  addLine(name: string, path: number[]): void {
    const label = this.lineLabels.push([{ tag: 20 + this.lineLabels.length, name }]) - 1;
    for (let index = 1; index < path.length; index++) {
      this.lines.push(path[index - 1], path[index]);
      this.lineLabelOf.push(label);
    }
  }

  /** Divides the triangle left of an edge at a new vertex, so far along the edge and so high above it. */
  addCap(from: number, to: number, fraction: number, height = 0): number {
    const triangle = this.triangles.findIndex(
      (corners) => corners[(corners.indexOf(from) + 1) % 3] === to && corners.includes(from),
    );
    const far = this.triangles[triangle].find((vertex) => vertex !== from && vertex !== to) ?? 0;
    const [x, y] = this.coords.slice(2 * from);
    const [dx, dy] = [this.coords[2 * to] - x, this.coords[2 * to + 1] - y];
    const apex = this.coords.push(x + fraction * dx - height * dy, y + fraction * dy + height * dx) / 2 - 1;
    this.triangles[triangle] = [from, to, apex];
    this.triangles.push([to, far, apex], [far, from, apex]);
    this.regionOf.push(this.regionOf[triangle], this.regionOf[triangle]);
    return apex;
  }

  /** Opens a crack along the middle row, with sides "below" and "above". Returns the vertices of the upper one. */
  addCrack(first: number, last: number, sharesEnds: boolean): number[] {
    const row = this.cells / 2;
    const lower = Array.from({ length: last - first + 1 }, (_, index) => this.at(first + index, row));
    const upper = lower.map((vertex, index) => {
      const isEnd = index === 0 || index === last - first;
      if (isEnd && (sharesEnds || (first + index) % this.cells !== 0)) return vertex;
      return this.coords.push(this.coords[2 * vertex], this.coords[2 * vertex + 1]) / 2 - 1;
    });
    const above = (vertex: number) => upper[lower.indexOf(vertex)] ?? vertex;
    for (let triangle = this.cells ** 2; triangle < 2 * this.cells ** 2; triangle++) {
      this.triangles[triangle] = this.triangles[triangle].map(above);
    }
    this.lines.forEach((vertex, end) => {
      if (this.coords[2 * this.lines[end ^ 1] + 1] > 0.5) this.lines[end] = above(vertex);
    });
    this.addLine("below", lower);
    this.addLine("above", upper);
    return upper;
  }

  /** The mesh, turned about the origin and then shifted along both axes. */
  build(angle = 0, shift = 0): Mesh {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const turned = (value: number, at: number) =>
      shift + cos * value + (at % 2 === 0 ? -sin : sin) * this.coords[at ^ 1];
    return buildMesh({
      coords: this.coords.map(turned),
      triangles: this.triangles.flat(),
      regions: { labels: named("sand", "clay"), labelOf: this.regionOf },
      lines: { labels: this.lineLabels, vertices: this.lines, labelOf: this.lineLabelOf },
      points: { labels: named("well"), vertices: this.points, labelOf: this.points.map(() => 0) },
    });
  }
}

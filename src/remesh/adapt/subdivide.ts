import { HalfEdgeIndex, NONE, nextHalfEdge } from "../../mesh/half-edges.ts";
import { elementCount, type Markers, type Mesh, vertexCount } from "../../mesh/mesh.ts";

/** Cuts each triangle into `divisions`^2 similar ones. The old vertices keep their indices. */
class Subdivision {
  private readonly mesh: Mesh;
  private readonly divisions: number;
  private readonly index: HalfEdgeIndex;
  private readonly twins: Int32Array;
  /** For the lower half-edge of each edge, the first of the new vertices along it. */
  private readonly firstOnEdge: Int32Array;
  private readonly coords: Float64Array;
  private vertices: number;

  constructor(mesh: Mesh, divisions: number) {
    this.mesh = mesh;
    this.divisions = divisions;
    this.vertices = vertexCount(mesh);
    this.index = new HalfEdgeIndex(mesh.triangles, this.vertices);
    this.twins = this.index.twins();
    this.firstOnEdge = new Int32Array(this.twins.length).fill(NONE);
    const edges = this.twins.filter(
      (twin: number, halfEdge: number): boolean => twin === NONE || halfEdge < twin,
    ).length;
    const inner = (elementCount(mesh) * (divisions - 1) * (divisions - 2)) / 2;
    this.coords = new Float64Array(2 * (this.vertices + edges * (divisions - 1) + inner));
    this.coords.set(mesh.coords);
  }

  build(): Mesh {
    const { mesh, divisions } = this;
    const pieces = divisions * divisions;
    const triangles = new Int32Array(pieces * mesh.triangles.length);
    const labelOf = new Int32Array(pieces * elementCount(mesh));
    const lattice = new Int32Array((divisions + 1) ** 2);
    for (let element = 0; element < elementCount(mesh); element++) {
      this.fillLattice(3 * element, lattice);
      this.connect(lattice, triangles, 3 * pieces * element);
      labelOf.fill(mesh.regions.labelOf[element], pieces * element, pieces * (element + 1));
    }
    const regions = { labels: mesh.regions.labels, labelOf };
    return { coords: this.coords, triangles, regions, lines: this.lines(), points: mesh.points };
  }

  /** A new vertex, so many divisions from `origin` toward `first` and toward `second`. */
  private addVertex(origin: number, first: number, towardFirst: number, second: number, towardSecond: number): number {
    const { coords } = this;
    for (let axis = 0; axis < 2; axis++) {
      const start = coords[2 * origin + axis];
      const offset =
        towardFirst * (coords[2 * first + axis] - start) + towardSecond * (coords[2 * second + axis] - start);
      coords[2 * this.vertices + axis] = start + offset / this.divisions;
    }
    return this.vertices++;
  }

  /** The vertex `step` divisions along a half-edge. */
  private onEdge(halfEdge: number, step: number): number {
    const { divisions, firstOnEdge } = this;
    const twin = this.twins[halfEdge];
    if (twin !== NONE && twin < halfEdge) return this.onEdge(twin, divisions - step);
    const from = this.mesh.triangles[halfEdge];
    const to = this.mesh.triangles[nextHalfEdge(halfEdge)];
    if (step === 0 || step === divisions) return step === 0 ? from : to;
    if (firstOnEdge[halfEdge] === NONE) {
      firstOnEdge[halfEdge] = this.vertices;
      for (let along = 1; along < divisions; along++) this.addVertex(from, to, along, to, 0);
    }
    return firstOnEdge[halfEdge] + step - 1;
  }

  /** Entry (row, column) is the vertex `column` divisions toward the second corner and `row` toward the third. */
  private fillLattice(first: number, lattice: Int32Array): void {
    const { divisions } = this;
    const { triangles } = this.mesh;
    const width = divisions + 1;
    for (let row = 0; row <= divisions; row++) {
      lattice[row] = this.onEdge(first, row);
      lattice[row * width] = this.onEdge(first + 2, divisions - row);
      lattice[row * width + divisions - row] = this.onEdge(first + 1, row);
      for (let column = 1; row > 0 && row + column < divisions; column++) {
        lattice[row * width + column] = this.addVertex(
          triangles[first],
          triangles[first + 1],
          column,
          triangles[first + 2],
          row,
        );
      }
    }
  }

  private connect(lattice: Int32Array, triangles: Int32Array, start: number): void {
    const { divisions } = this;
    const width = divisions + 1;
    let at = start;
    for (let row = 0; row < divisions; row++) {
      for (let column = 0; row + column < divisions; column++) {
        const here = row * width + column;
        triangles[at++] = lattice[here];
        triangles[at++] = lattice[here + 1];
        triangles[at++] = lattice[here + width];
        if (row + column === divisions - 1) continue;
        triangles[at++] = lattice[here + 1];
        triangles[at++] = lattice[here + width + 1];
        triangles[at++] = lattice[here + width];
      }
    }
  }

  private lines(): Markers {
    const { divisions } = this;
    const { lines, triangles } = this.mesh;
    const vertices = new Int32Array(divisions * lines.vertices.length);
    const labelOf = new Int32Array(divisions * lines.labelOf.length);
    lines.labelOf.forEach((label: number, line: number): void => {
      const halfEdge = this.index.findEdge(lines.vertices[2 * line], lines.vertices[2 * line + 1]);
      const isForward = triangles[halfEdge] === lines.vertices[2 * line];
      for (let step = 0; step < divisions; step++) {
        const piece = divisions * line + step;
        vertices[2 * piece] = this.onEdge(halfEdge, isForward ? step : divisions - step);
        vertices[2 * piece + 1] = this.onEdge(halfEdge, isForward ? step + 1 : divisions - step - 1);
        labelOf[piece] = label;
      }
    });
    return { vertices, labelOf, labels: lines.labels };
  }
}

/** Cuts each triangle into `divisions`^2 similar ones, which keeps its angles. Element e becomes a block of them. */
export function subdivide(mesh: Mesh, divisions: number): Mesh {
  return new Subdivision(mesh, divisions).build();
}

import { HalfEdgeIndex, NONE, nextHalfEdge } from "../../mesh/half-edges.ts";
import { elementCount, type Markers, type Mesh, vertexCount } from "../../mesh/mesh.ts";
import { withPairsOf } from "../../mesh/periodic/rematch.ts";

/** Cuts each triangle into `divisions`^2 similar ones. Old vertices keep their indices; element e becomes a block. */
export function subdivide(mesh: Mesh, divisions: number): Mesh {
  const { triangles, regions, lines, points } = mesh;
  let nextVertex = vertexCount(mesh);
  const index = new HalfEdgeIndex(triangles, nextVertex);
  const twins = index.twins();
  // For the lower half-edge of each edge, the first of the new vertices along it.
  const firstOnEdge = new Int32Array(twins.length).fill(NONE);
  const edges = twins.filter((twin: number, halfEdge: number): boolean => twin === NONE || halfEdge < twin).length;
  const inner = (elementCount(mesh) * (divisions - 1) * (divisions - 2)) / 2;
  const coords = new Float64Array(2 * (nextVertex + edges * (divisions - 1) + inner));
  coords.set(mesh.coords);
  const pieces = divisions * divisions;
  const pieceCorners = new Int32Array(pieces * triangles.length);
  const width = divisions + 1;
  const lattice = new Int32Array(width * width);

  /** A new vertex, so many divisions from `origin` toward `first` and toward `second`. */
  function addVertex(origin: number, first: number, towardFirst: number, second: number, towardSecond: number): number {
    for (let axis = 0; axis < 2; axis++) {
      const start = coords[2 * origin + axis];
      const offset =
        towardFirst * (coords[2 * first + axis] - start) + towardSecond * (coords[2 * second + axis] - start);
      coords[2 * nextVertex + axis] = start + offset / divisions;
    }
    return nextVertex++;
  }

  /** The vertex `step` divisions along a half-edge. */
  function onEdge(halfEdge: number, step: number): number {
    const twin = twins[halfEdge];
    if (twin !== NONE && twin < halfEdge) return onEdge(twin, divisions - step);
    const from = triangles[halfEdge];
    const to = triangles[nextHalfEdge(halfEdge)];
    if (step === 0 || step === divisions) return step === 0 ? from : to;
    if (firstOnEdge[halfEdge] === NONE) {
      firstOnEdge[halfEdge] = nextVertex;
      for (let along = 1; along < divisions; along++) addVertex(from, to, along, to, 0);
    }
    return firstOnEdge[halfEdge] + step - 1;
  }

  /** Entry (row, column) is the vertex `column` divisions toward the second corner and `row` toward the third. */
  function fillLattice(first: number): void {
    const [a, b, c] = [triangles[first], triangles[first + 1], triangles[first + 2]];
    for (let row = 0; row <= divisions; row++) {
      lattice[row] = onEdge(first, row);
      lattice[row * width] = onEdge(first + 2, divisions - row);
      lattice[row * width + divisions - row] = onEdge(first + 1, row);
      for (let column = 1; row > 0 && row + column < divisions; column++) {
        lattice[row * width + column] = addVertex(a, b, column, c, row);
      }
    }
  }

  function connect(start: number): void {
    let at = start;
    for (let row = 0; row < divisions; row++) {
      for (let column = 0; row + column < divisions; column++) {
        const here = row * width + column;
        pieceCorners[at++] = lattice[here];
        pieceCorners[at++] = lattice[here + 1];
        pieceCorners[at++] = lattice[here + width];
        if (row + column === divisions - 1) continue;
        pieceCorners[at++] = lattice[here + 1];
        pieceCorners[at++] = lattice[here + width + 1];
        pieceCorners[at++] = lattice[here + width];
      }
    }
  }

  function dividedLines(): Markers {
    const vertices = new Int32Array(divisions * lines.vertices.length);
    const labelOf = new Int32Array(divisions * lines.labelOf.length);
    lines.labelOf.forEach((label: number, line: number): void => {
      const halfEdge = index.findEdge(lines.vertices[2 * line], lines.vertices[2 * line + 1]);
      const isForward = triangles[halfEdge] === lines.vertices[2 * line];
      for (let step = 0; step < divisions; step++) {
        const piece = divisions * line + step;
        vertices[2 * piece] = onEdge(halfEdge, isForward ? step : divisions - step);
        vertices[2 * piece + 1] = onEdge(halfEdge, isForward ? step + 1 : divisions - step - 1);
        labelOf[piece] = label;
      }
    });
    return { vertices, labelOf, labels: lines.labels };
  }

  const labelOf = new Int32Array(pieces * elementCount(mesh));
  for (let element = 0; element < elementCount(mesh); element++) {
    fillLattice(3 * element);
    connect(3 * pieces * element);
    labelOf.fill(regions.labelOf[element], pieces * element, pieces * (element + 1));
  }
  return withPairsOf(mesh, {
    coords,
    triangles: pieceCorners,
    regions: { labels: regions.labels, labelOf },
    lines: dividedLines(),
    points,
  });
}

// What TetGen's markers can and cannot tell, for the reader and the writer alike.

/** Edges or faces, with a marker each. */
export interface Sides {
  readonly dimension: 1 | 2;
  readonly vertices: Int32Array;
  readonly markers: Int32Array;
}

/** TetGen gives it to the vertices of facets that have none. */
const DEFAULT_MARKER = 1;

/**
 * Whether so many edges or faces may be all that a mesh has, as `tetgen -e` and `-f` list them. Only a marker then sets
 * the fixed ones apart. A mesh has more edges than tetrahedra, and more than twice as many faces.
 */
export function isComplete(dimension: 1 | 2, sides: number, tetrahedra: number): boolean {
  return sides > dimension * tetrahedra;
}

/** For each vertex, whether its marker only tells that it lies on one of the sides, so that it is no fixed point. */
export function repeatedMarkers(vertexMarkers: Int32Array, listed: readonly Sides[]): Uint8Array {
  const isRepeated = new Uint8Array(vertexMarkers.length);
  for (const { dimension, vertices, markers } of listed) {
    vertices.forEach((vertex: number, at: number): void => {
      const marker = vertexMarkers[vertex];
      if (marker === DEFAULT_MARKER || marker === markers[Math.floor(at / (dimension + 1))]) isRepeated[vertex] = 1;
    });
  }
  return isRepeated;
}

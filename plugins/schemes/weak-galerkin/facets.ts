import { type Mesh, NONE, nextHalfEdge, type VolumeMesh } from "monomesh/core";

/** The edges or faces of a mesh, each once. */
export interface Facets {
  /** Those of each element, facet i opposite corner i. */
  readonly facetsOf: Int32Array;
  readonly centres: Float64Array;
}

/** Numbers the edges in the order in which the triangles first reach them. */
export function numberEdges({ coords, triangles }: Mesh, twins: Int32Array): Facets {
  const facetsOf = new Int32Array(triangles.length);
  const centres = new Float64Array(2 * countFacets(twins));
  for (let halfEdge = 0, edge = 0; halfEdge < triangles.length; halfEdge++) {
    const twin = twins[halfEdge];
    if (twin !== NONE && twin < halfEdge) continue;
    const from = triangles[halfEdge];
    const to = triangles[nextHalfEdge(halfEdge)];
    centres[2 * edge] = (coords[2 * from] + coords[2 * to]) / 2;
    centres[2 * edge + 1] = (coords[2 * from + 1] + coords[2 * to + 1]) / 2;
    facetsOf[oppositeCorner(halfEdge)] = edge;
    if (twin !== NONE) facetsOf[oppositeCorner(twin)] = edge;
    edge++;
  }
  return { facetsOf, centres };
}

/** Numbers the faces in the order in which the tetrahedra first reach them. */
export function numberFaces({ coords, tetrahedra }: VolumeMesh, twins: Int32Array): Facets {
  const facetsOf = new Int32Array(tetrahedra.length);
  const centres = new Float64Array(3 * countFacets(twins));
  for (let halfFace = 0, face = 0; halfFace < tetrahedra.length; halfFace++) {
    const twin = twins[halfFace];
    if (twin !== NONE && twin < halfFace) continue;
    // The other three corners of the same tetrahedron differ in the last two bits.
    const first = 3 * tetrahedra[halfFace ^ 1];
    const second = 3 * tetrahedra[halfFace ^ 2];
    const third = 3 * tetrahedra[halfFace ^ 3];
    for (let axis = 0; axis < 3; axis++) {
      centres[3 * face + axis] = (coords[first + axis] + coords[second + axis] + coords[third + axis]) / 3;
    }
    facetsOf[halfFace] = face;
    if (twin !== NONE) facetsOf[twin] = face;
    face++;
  }
  return { facetsOf, centres };
}

function countFacets(twins: Int32Array): number {
  let boundary = 0;
  for (let side = 0; side < twins.length; side++) if (twins[side] === NONE) boundary++;
  return (twins.length + boundary) / 2;
}

function oppositeCorner(halfEdge: number): number {
  return nextHalfEdge(nextHalfEdge(halfEdge));
}

import { FaceNeighbours, faceVertices, type Markers, NONE, type VolumeMesh, vertexCount } from "monomesh/core";

/** The corners of the faces on the boundary and on interfaces. */
export function outlineFaces(mesh: VolumeMesh): Int32Array {
  const { tetrahedra, regions } = mesh;
  const halfFaces: number[] = [];
  new FaceNeighbours(tetrahedra, vertexCount(mesh)).twins.forEach((twin: number, halfFace: number): void => {
    if (twin === NONE || regions.labelOf[halfFace >> 2] < regions.labelOf[twin >> 2]) halfFaces.push(halfFace);
  });
  return faceVertices(tetrahedra, halfFaces);
}

/** The mesh's faces, and then the rest of its boundary and interfaces in no group. Those on the boundary face outwards. */
export function surfaceFaces(mesh: VolumeMesh): Markers {
  const { faces } = mesh;
  const found = outlineFaces(mesh);
  const vertices = new Int32Array(faces.vertices.length + found.length);
  vertices.set(faces.vertices);
  const listedAt = new Map<string, number>();
  for (let at = 0; at < faces.vertices.length; at += 3) listedAt.set(faceKey(vertices.subarray(at, at + 3)), at);
  let end = faces.vertices.length;
  for (let at = 0; at < found.length; at += 3) {
    const corners = found.subarray(at, at + 3);
    const listed = listedAt.get(faceKey(corners));
    vertices.set(corners, listed ?? end);
    if (listed === undefined) end += 3;
  }
  const labelOf = new Int32Array(end / 3).fill(faces.labels.length);
  labelOf.set(faces.labelOf);
  return { vertices: vertices.subarray(0, end), labelOf, labels: [...faces.labels, []] };
}

export function faceKey(corners: Int32Array): string {
  return corners.slice().sort().join();
}

import { HalfEdgeIndex, type Markers, type Mesh, NONE, nextHalfEdge } from "monomesh/core";

/** The mesh's lines, and then the rest of its boundary and interfaces in no group. */
export function outlineEdges({ coords, triangles, regions, lines }: Mesh): Markers {
  const index = new HalfEdgeIndex(triangles, coords.length / 2);
  const halfEdges: number[] = [];
  const isListed = new Uint8Array(triangles.length);
  for (let end = 0; end < lines.vertices.length; end += 2) {
    // On the boundary, the one half-edge has the domain on its left, which makes FreeFEM's normal point outwards.
    const halfEdge = index.findEdge(lines.vertices[end], lines.vertices[end + 1]);
    isListed[halfEdge] = 1;
    halfEdges.push(halfEdge);
  }
  const regionOf = (halfEdge: number): number => regions.labelOf[Math.floor(halfEdge / 3)];
  index.twins().forEach((twin: number, halfEdge: number): void => {
    if (isListed[halfEdge]) return;
    if (twin === NONE || (!isListed[twin] && regionOf(halfEdge) < regionOf(twin))) halfEdges.push(halfEdge);
  });
  const labelOf = new Int32Array(halfEdges.length).fill(lines.labels.length);
  labelOf.set(lines.labelOf);
  const ends = halfEdges.flatMap((halfEdge: number): number[] => [
    triangles[halfEdge],
    triangles[nextHalfEdge(halfEdge)],
  ]);
  return { vertices: Int32Array.from(ends), labelOf, labels: [...lines.labels, []] };
}

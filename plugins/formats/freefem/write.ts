import {
  ChunkWriter,
  HalfEdgeIndex,
  type Labelling,
  labelNumbers,
  type Mesh,
  NONE,
  nextHalfEdge,
  type OutputFile,
  type WriteContext,
  type Writer,
} from "monomesh/core";

export const freefemWriter: Writer = {
  id: "freefem",
  description: "FreeFEM mesh",
  endings: [".msh"],
  lacks: ["points", "fields", "plane", "periodicity"],

  write(mesh: Mesh, { name, warn }: WriteContext): OutputFile[] {
    const edges = edgesOf(mesh);
    const regionNumbers = labelNumbers(mesh.regions, "regions", warn);
    const edgeNumbers = labelNumbers(edges, "edges", warn);
    return [{ name, chunks: chunksOf(mesh, edges.halfEdges, regionNumbers, edgeNumbers) }];
  },
};

/**
 * The mesh's lines, and the rest of its boundary and interfaces. FreeFEM would add those itself with labels of its
 * choice, so that a boundary condition could land on an interface.
 */
function edgesOf({ coords, triangles, regions, lines }: Mesh): Labelling & { readonly halfEdges: readonly number[] } {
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
  return { halfEdges, labelOf, labels: [...lines.labels, []] };
}

function* chunksOf(
  { coords, triangles }: Mesh,
  halfEdges: readonly number[],
  regionNumbers: Int32Array,
  edgeNumbers: Int32Array,
): Generator<Uint8Array> {
  const vertexNumbers = new Int32Array(coords.length / 2);
  halfEdges.forEach((halfEdge: number, edge: number): void => {
    vertexNumbers[triangles[halfEdge]] ||= edgeNumbers[edge];
    vertexNumbers[triangles[nextHalfEdge(halfEdge)]] ||= edgeNumbers[edge];
  });
  const out = new ChunkWriter();
  out.number(vertexNumbers.length).number(regionNumbers.length).number(edgeNumbers.length).endLine();
  yield* out.each(vertexNumbers.length, (vertex: number): void => {
    out.number(coords[2 * vertex]).number(coords[2 * vertex + 1]);
    out.number(vertexNumbers[vertex]).endLine();
  });
  yield* out.each(regionNumbers.length, (triangle: number): void => {
    for (let corner = 0; corner < 3; corner++) out.number(triangles[3 * triangle + corner] + 1);
    out.number(regionNumbers[triangle]).endLine();
  });
  yield* out.each(edgeNumbers.length, (edge: number): void => {
    out.number(triangles[halfEdges[edge]] + 1).number(triangles[nextHalfEdge(halfEdges[edge])] + 1);
    out.number(edgeNumbers[edge]).endLine();
  });
  yield out.take();
}

import {
  ChunkWriter,
  type Group,
  HalfEdgeIndex,
  type Label,
  type Labelling,
  labelName,
  type Mesh,
  NONE,
  nextHalfEdge,
  type OutputFile,
  type WriteContext,
  type Writer,
} from "monomesh/core";

type Warn = WriteContext["warn"];

/** The most labels that one warning lists. */
const LISTED_LABELS = 20;

export const freefemWriter: Writer = {
  id: "freefem",
  description: "FreeFEM mesh",
  endings: [".msh"],

  write(mesh: Mesh, { name, warn }: WriteContext): OutputFile[] {
    const edges = edgesOf(mesh);
    const regionNumbers = numbersOf(mesh.regions, "regions", warn);
    const edgeNumbers = numbersOf(edges, "edges", warn);
    if (mesh.points.vertices.length > 0) {
      warn(`the format has no fixed points: these (${mesh.points.vertices.length}) are written as plain vertices`);
    }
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

/** One integer an item: its group's tag, 0 for no group, and a free number for each combination of groups. */
function numbersOf({ labels, labelOf }: Labelling, items: string, warn: Warn): Int32Array {
  const used = [...new Set(labelOf)].sort((first: number, second: number): number => first - second);
  const tags = new Set(labels.flat().map(({ tag }: Group): number => tag));
  const numberByKey = new Map<string, number>();
  const given = new Set<number>();
  const numbers = new Int32Array(labels.length);
  const changes: string[] = [];
  let free = 0;
  for (const index of used) {
    const label = labels[index];
    const key = JSON.stringify(label);
    let number = numberByKey.get(key);
    if (number === undefined) {
      number = ownNumber(label, tags);
      if (number === undefined || given.has(number)) {
        do free++;
        while (tags.has(free));
        number = free;
      }
      numberByKey.set(key, number);
      given.add(number);
      const name = labelName(label);
      if (name !== String(number) && (label.length > 0 || number !== 0))
        changes.push(`${JSON.stringify(name)} is ${number}`);
    }
    numbers[index] = number;
  }
  if (changes.length > 0) {
    const more = changes.length > LISTED_LABELS ? `, and ${changes.length - LISTED_LABELS} more` : "";
    warn(
      `the format labels ${items} by one number, without names: ${changes.slice(0, LISTED_LABELS).join(", ")}${more}`,
    );
  }
  return labelOf.map((label: number): number => numbers[label]);
}

function ownNumber(label: Label, tags: ReadonlySet<number>): number | undefined {
  if (label.length === 0) return tags.has(0) ? undefined : 0;
  const { tag } = label[0];
  return label.length === 1 && tag === (tag | 0) ? tag : undefined;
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

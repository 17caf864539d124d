import {
  decodeText,
  ELEMENT_LIMIT,
  type FieldShape,
  type FileContent,
  fieldsOfColumns,
  type InputFile,
  type Label,
  MeshCollector,
  type MeshField,
  MonomeshError,
  type ReadContext,
  type Reader,
} from "monomesh/core";
import { Records, readSegments, readVertices, type Segments, type Vertices } from "./records.ts";

/** The numbers of triangles, of their nodes and of attributes, and then a triangle's number and corners. */
const ELEMENT_START = /^\s*\d+[ \t]+(3|4|6|10)([ \t]+\d+)?[ \t]*[\r\n]\s*\d+([ \t]+\d+){3}(\s|$)/;
/** A `.poly` file starts in the same way, so its reader hands over a `.node` file that has another name. */
const NODE_START = /^\s*\d+[ \t]+[23]([ \t]+\d+){0,2}[ \t]*[\r\n]/;

export const meshReader: Reader = {
  id: "triangle",
  description: "Triangle .node and .ele",
  endings: [".node", ".ele"],
  recognises(head: string, file: InputFile): boolean {
    const text = head.replace(/#.*/g, "");
    return (isNodeFile(file) ? NODE_START : ELEMENT_START).test(text);
  },

  async read(file: InputFile, context: ReadContext): Promise<FileContent> {
    if (isNodeFile(file)) return readFromNodes(file, context);
    const nodes = await context.companion(".node");
    if (nodes === undefined)
      throw new Records(file).scanner.error("these triangles need a .node file, but none is beside it");
    return readMesh(nodes, file, context);
  },
};

function isNodeFile({ name }: InputFile): boolean {
  return /\.node$/i.test(name);
}

export async function readFromNodes(nodes: InputFile, context: ReadContext): Promise<FileContent> {
  const elements = await context.companion(".ele");
  if (elements !== undefined) return readMesh(nodes, elements, context);
  throw new Records(nodes).scanner.error(
    "there are only vertices: this is a .node file with no .ele file beside it, or a .poly file that is cut short",
  );
}

async function readMesh(nodeFile: InputFile, elementFile: InputFile, context: ReadContext): Promise<FileContent> {
  const [nodes, elements] = [new Records(nodeFile), new Records(elementFile)];
  // The collector finds faults only in elements, as `readVertices` and `readSegments` check the rest.
  const collector = new MeshCollector(elements.scanner);
  const count = elements.scanner.count("triangles", 8, ELEMENT_LIMIT);
  const vertices = readVertices(nodes, true);
  const ids = Float64Array.from(vertices.indexOf.keys());
  collector.reserveNodes(ids.length);
  ids.forEach((id: number, vertex: number): void => {
    collector.addNode(id, vertices.coords[2 * vertex], vertices.coords[2 * vertex + 1]);
  });
  const nodeShapes = attributeShapes("node-attribute", 0, vertices.attributes.length / ids.length);
  const nodeFields = fieldsOfColumns(vertices.attributes, "vertices", nodeShapes, finish(nodes, "vertices"));
  const middles = new Set<number>();
  for (const field of [...nodeFields, ...readTriangles(elements, count, collector, middles)]) collector.addField(field);

  const segments = await readMarkedEdges(vertices, context);
  if (segments !== undefined) addMarkers(collector, ids, vertices, segments, middles);
  else if (vertices.labels.some((label: Label): boolean => label.length > 0 && label[0].tag !== 1)) {
    context.warn("the markers of the vertices are not kept: boundaries need the .edge or .poly file beside the mesh");
  }
  return { kind: "mesh", mesh: await collector.finish(context.warn) };
}

/**
 * Adds the triangles, notes the `middles` of their sides, and returns their fields. A first attribute that is always a
 * whole number is the region.
 */
function readTriangles(records: Records, count: number, collector: MeshCollector, middles: Set<number>): MeshField[] {
  const { scanner } = records;
  const nodes = records.optionalInteger("the number of nodes a triangle", 3);
  if (nodes !== 3 && nodes !== 6) {
    throw scanner.error(`the elements have ${nodes} nodes: only triangles of 3 or 6 can be read`, "unsupported");
  }
  const width = records.attributeCount(count);
  scanner.skipLine();

  // The attributes are read first, because the label of each triangle depends on all of them.
  const start = scanner.position;
  const ids = new Float64Array(nodes);
  const readNodes = (): number => {
    const id = scanner.integer("a triangle's number");
    for (let node = 0; node < nodes; node++) ids[node] = records.integer("a node of a triangle");
    return id;
  };
  const table = new Float64Array(count * width);
  for (let row = 0; row < table.length; row += width) {
    readNodes();
    for (let column = 0; column < width; column++) table[row + column] = records.float("an attribute");
    scanner.skipLine();
  }
  const tags = columnsOf(table, width, 0, Math.min(1, width));
  const hasRegions = width > 0 && tags.every((tag: number): boolean => tag === (tag | 0));
  const isLabelled = hasRegions && tags.some((tag: number): boolean => tag !== 0);

  scanner.position = start;
  collector.reserveTriangles(count);
  const unlabelled = collector.label(2, []);
  for (let triangle = 0; triangle < count; triangle++) {
    const label = isLabelled ? collector.tagLabel(2, tags[triangle] | 0) : unlabelled;
    collector.addElement(2, readNodes(), label, ids, nodes);
    for (let node = 3; node < nodes; node++) middles.add(ids[node]);
    scanner.skipLine();
  }
  const columns = hasRegions ? columnsOf(table, width, 1, width) : table;
  const shapes = attributeShapes("attribute", Number(hasRegions), width);
  return fieldsOfColumns(columns, "elements", shapes, finish(records, "triangles"));
}

/** The columns from `first` up to `end` of a table that is given row by row. */
function columnsOf(table: Float64Array, width: number, first: number, end: number): Float64Array {
  const values = new Float64Array(width === 0 ? 0 : (table.length / width) * (end - first));
  for (let row = 0, to = 0; row < table.length; row += width) {
    for (let column = first; column < end; column++) values[to++] = table[row + column];
  }
  return values;
}

function attributeShapes(stem: string, skipped: number, width: number): FieldShape[] {
  return Array.from(
    { length: width - skipped },
    (_: unknown, index: number): FieldShape => ({ name: `${stem}-${skipped + index + 1}`, components: 1 }),
  );
}

/** Checks that only comments follow, and returns them. */
function finish({ scanner }: Records, items: string): string {
  const { position } = scanner;
  if (!scanner.atEnd()) throw scanner.unexpected(`the end of the file after the ${items} that it announced`);
  return decodeText(scanner.bytes.subarray(position));
}

/** The marked edges of the `.edge` file, and the segments of the `.poly` file that Triangle writes with a mesh. */
async function readMarkedEdges(vertices: Vertices, { companion, warn }: ReadContext): Promise<Segments | undefined> {
  const [edgeFile, polyFile] = [await companion(".edge"), await companion(".poly")];
  if (edgeFile === undefined) return polyFile && readPolySegments(polyFile, vertices);
  const records = new Records(edgeFile);
  const edges = readSegments(records, vertices, "edge");
  finish(records, "edges");
  let kept = edges.segmentLabels.map((label: Label): Label | undefined => (label.length > 0 ? label : undefined));
  try {
    const segments = polyFile && readPolySegments(polyFile, vertices);
    if (segments !== undefined) kept = withSegments(edges, kept, segments, vertices.labels.length);
  } catch (error) {
    if (!(error instanceof MonomeshError)) throw error;
    warn(`the segments of the .poly file beside it are left out: ${error.message}`);
  }
  return {
    segments: edges.segments.filter((_vertex: number, end: number): boolean => kept[end >> 1] !== undefined),
    segmentLabels: kept.filter((label: Label | undefined): label is Label => label !== undefined),
  };
}

function readPolySegments(file: InputFile, vertices: Vertices): Segments | undefined {
  const records = new Records(file);
  // One with vertices of its own is an outline, whose numbers are not the mesh's.
  return readVertices(records).labels.length === 0 ? readSegments(records, vertices, "segment") : undefined;
}

/** Adds the segments to the edges that are `kept`. Without a marker, the `.edge` file cannot tell them from others. */
function withSegments(
  edges: Segments,
  kept: readonly (Label | undefined)[],
  poly: Segments,
  vertices: number,
): (Label | undefined)[] {
  const keyOf = ({ segments }: Segments, item: number): number =>
    vertices * Math.min(segments[2 * item], segments[2 * item + 1]) +
    Math.max(segments[2 * item], segments[2 * item + 1]);
  const unmatched = new Map(
    poly.segmentLabels.map((label: Label, item: number): [number, Label] => [keyOf(poly, item), label]),
  );
  const labels = kept.map((label: Label | undefined, edge: number): Label | undefined => {
    const ofSegment = unmatched.get(keyOf(edges, edge));
    unmatched.delete(keyOf(edges, edge));
    return label ?? ofSegment;
  });
  if (unmatched.size === 0) return labels;
  throw new MonomeshError("invalid-file", "not all of them are in the .edge file, so they seem to be of another mesh");
}

/** A node on a marked edge only repeats that marker. Any other corner that has one is a fixed point. */
function addMarkers(
  collector: MeshCollector,
  ids: Float64Array,
  { labels }: Vertices,
  edges: Segments,
  middles: ReadonlySet<number>,
): void {
  const labelOf = (dimension: 0 | 1, label: Label): number =>
    label.length === 0 ? collector.label(dimension, []) : collector.tagLabel(dimension, label[0].tag);
  const isOnEdge = new Uint8Array(ids.length);
  const ends = new Float64Array(2);
  edges.segmentLabels.forEach((label: Label, edge: number): void => {
    for (let end = 0; end < 2; end++) {
      const vertex = edges.segments[2 * edge + end];
      isOnEdge[vertex] = 1;
      ends[end] = ids[vertex];
    }
    collector.addElement(1, edge + 1, labelOf(1, label), ends);
  });
  labels.forEach((label: Label, vertex: number): void => {
    if (label.length === 0 || isOnEdge[vertex] || middles.has(ids[vertex])) return;
    collector.addElement(0, ids[vertex], labelOf(0, label), ids.subarray(vertex));
  });
}

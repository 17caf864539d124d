import {
  CELL_WORDS,
  ELEMENT_LIMIT,
  type FieldShape,
  type FileContent,
  fieldsOfColumns,
  type InputFile,
  type Label,
  MeshCollector,
  type MeshField,
  type ReadContext,
  type Reader,
} from "monomesh/core";
import { addPlaneMarkers, addVolumeMarkers } from "./read-markers.ts";
import { Records, readVertices } from "./records.ts";

/** The numbers of elements, of their nodes and of attributes, and then an element's number and corners. */
const ELEMENT_START = /^\s*\d+[ \t]+(3|4|6|10)([ \t]+\d+)?[ \t]*[\r\n]\s*\d+([ \t]+\d+){3}(\s|$)/;
/** A `.poly` file starts in the same way, so its reader hands over a `.node` file that has another name. */
const NODE_START = /^\s*\d+[ \t]+[23]([ \t]+\d+){0,2}[ \t]*[\r\n]/;

/** By dimension, how many nodes an element has in first and in second order. */
const NODE_COUNTS = { 2: [3, 6], 3: [4, 10] };

export const meshReader: Reader = {
  id: "triangle",
  description: "Triangle or TetGen .node and .ele",
  endings: [".node", ".ele"],
  meshEndings: [".ele"],
  recognises(head: string, file: InputFile): boolean {
    const text = head.replace(/#.*/g, "");
    return (isNodeFile(file) ? NODE_START : ELEMENT_START).test(text);
  },

  async read(file: InputFile, context: ReadContext): Promise<FileContent> {
    if (isNodeFile(file)) return readFromNodes(file, context);
    const nodes = await context.companion(".node");
    if (nodes === undefined)
      throw new Records(file).scanner.error("these elements need a .node file, but none is beside it");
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
  const count = elements.scanner.count(CELL_WORDS[dimensionAhead(nodes)].cells, 8, ELEMENT_LIMIT);
  const vertices = readVertices(nodes, true);
  const { dimension, coords } = vertices;
  const ids = Float64Array.from(vertices.indexOf.keys());
  collector.reserveNodes(ids.length);
  ids.forEach((id: number, vertex: number): void => {
    const at = dimension * vertex;
    collector.addNode(id, coords[at], coords[at + 1], dimension === 3 ? coords[at + 2] : 0);
  });
  const nodeShapes = attributeShapes("node-attribute", 0, vertices.attributes.length / ids.length);
  const nodeFields = fieldsOfColumns(vertices.attributes, "vertices", nodeShapes, nodes.finish("vertices"));
  const middles = new Set<number>();
  const elementFields = readElements(elements, dimension, count, collector, middles);
  for (const field of [...nodeFields, ...elementFields]) collector.addField(field);

  const addMarkers = dimension === 3 ? addVolumeMarkers : addPlaneMarkers;
  const hasSides = await addMarkers(collector, ids, vertices, middles, context);
  if (!hasSides && vertices.labels.some((label: Label): boolean => label.length > 0 && label[0].tag !== 1)) {
    const needed = dimension === 3 ? ".face" : ".edge or .poly";
    context.warn(`the markers of the vertices are not kept: boundaries need the ${needed} file beside the mesh`);
  }
  return collector.content(context.warn);
}

/** From the head of a `.node` file, so that too many elements are refused before any vertex is read. */
function dimensionAhead(records: Records): 2 | 3 {
  records.scanner.integer("the number of vertices");
  const dimension = records.optionalInteger("the dimension", 2);
  records.scanner.position = 0;
  return dimension === 3 ? 3 : 2;
}

/**
 * Adds the elements, notes the `middles` of their edges, and returns their fields. A first attribute that is always a
 * whole number is the region.
 */
function readElements(
  records: Records,
  dimension: 2 | 3,
  count: number,
  collector: MeshCollector,
  middles: Set<number>,
): MeshField[] {
  const { scanner } = records;
  const { cell, cells } = CELL_WORDS[dimension];
  const orders = NODE_COUNTS[dimension];
  const nodes = records.optionalInteger(`the number of nodes a ${cell}`, dimension + 1);
  if (!orders.includes(nodes)) {
    const readable = `only ${cells} of ${orders.join(" or ")} can be read with ${dimension} coordinates a vertex`;
    throw scanner.error(`the elements have ${nodes} nodes: ${readable}`, "unsupported");
  }
  const width = records.attributeCount(count);
  scanner.skipLine();

  // The attributes are read first, because the label of each element depends on all of them.
  const start = scanner.position;
  const ids = new Float64Array(nodes);
  const [number, corner] = [`a ${cell}'s number`, `a node of a ${cell}`];
  const readNodes = (): number => {
    const id = scanner.integer(number);
    for (let node = 0; node < nodes; node++) ids[node] = records.integer(corner);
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
  if (dimension === 3) collector.reserveTetrahedra(count);
  else collector.reserveTriangles(count);
  const unlabelled = collector.label(dimension, []);
  for (let element = 0; element < count; element++) {
    const label = isLabelled ? collector.tagLabel(dimension, tags[element] | 0) : unlabelled;
    collector.addElement(dimension, readNodes(), label, ids, nodes);
    for (let node = dimension + 1; node < nodes; node++) middles.add(ids[node]);
    scanner.skipLine();
  }
  const columns = hasRegions ? columnsOf(table, width, 1, width) : table;
  const shapes = attributeShapes("attribute", Number(hasRegions), width);
  return fieldsOfColumns(columns, "elements", shapes, records.finish(cells));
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

import {
  ELEMENT_LIMIT,
  ENTRY_LIMIT,
  type FileContent,
  type InputFile,
  MeshCollector,
  type ReadContext,
  type Reader,
  Scanner,
  withoutLoneZero,
} from "monomesh/core";

/** Three counts on a line of their own, then a vertex: x, y and a label, or x, y, z and a label in a 3D mesh. */
const START = /^\s*\d+[ \t]+\d+[ \t]+\d+[ \t]*[\r\n]\s*([-+.\d]\S*[ \t]+){2,3}[-+]?\d+[ \t]*([\r\n]|$)/;
/** Triangle's `.ele` files start much the same: a count, 3 corners, no attributes, and then element 0 or 1. */
const ELEMENT_FILE_START = /^\s*\d+\s+3\s+0\s+[01]([ \t]+\d+){3}\s/;

export const freefemReader: Reader = {
  id: "freefem",
  description: "FreeFEM mesh",
  endings: [".msh"],
  recognises: (head: string): boolean => START.test(head) && !ELEMENT_FILE_START.test(head),
  dialect: (): string => "freefem",

  async read(file: InputFile, { warn }: ReadContext): Promise<FileContent> {
    const scanner = new Scanner(file);
    const collector = new MeshCollector(scanner);
    const vertices = scanner.count("vertices", 6, ENTRY_LIMIT);
    const triangles = scanner.count("triangles", 8, ELEMENT_LIMIT);
    const edges = scanner.count("edges", 6, ENTRY_LIMIT);
    const hasVertexLabels = readVertices(scanner, collector, vertices);
    collector.reserveTriangles(triangles);
    readElements(scanner, collector, 2, triangles);
    readElements(scanner, collector, 1, edges);
    if (!scanner.atEnd()) throw scanner.unexpected(`the end of the file after ${edges} edges`);
    if (hasVertexLabels && edges === 0) warn("the file lists no edges, and the labels of its vertices are not kept");
    const mesh = await collector.finish(warn);
    return {
      kind: "mesh",
      mesh: { ...mesh, regions: withoutLoneZero(mesh.regions), lines: withoutLoneZero(mesh.lines) },
    };
  },
};

/** Says whether any has a label. Those labels only repeat the edges', which are what boundary conditions go by. */
function readVertices(scanner: Scanner, collector: MeshCollector, count: number): boolean {
  let hasLabels = false;
  collector.reserveNodes(count);
  for (let id = 1; id <= count; id++) {
    collector.addNode(id, scanner.float("an x coordinate"), scanner.float("a y coordinate"));
    if (scanner.float("a vertex's label") !== 0) hasLabels = true;
    if (scanner.atLineEnd()) continue;
    if (id > 1) throw scanner.unexpected(`the end of the line after x, y and the label of vertex ${id} of ${count}`);
    throw scanner.error("the vertices have three coordinates: only planar FreeFEM meshes can be read", "unsupported");
  }
  return hasLabels;
}

function readElements(scanner: Scanner, collector: MeshCollector, dimension: 1 | 2, count: number): void {
  const shape = dimension === 2 ? "a triangle" : "an edge";
  const [vertex, label] = [`a vertex of ${shape}`, `the label of ${shape}`];
  const corners = new Float64Array(3);
  for (let id = 1; id <= count; id++) {
    for (let corner = 0; corner <= dimension; corner++) corners[corner] = scanner.integer(vertex);
    collector.addElement(dimension, id, collector.tagLabel(dimension, scanner.integer(label)), corners);
    if (!scanner.atLineEnd()) throw scanner.unexpected(`the end of the line after ${label}`);
  }
}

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

/** By dimension. */
const SHAPES = [
  { one: "a vertex", many: "vertices" },
  { one: "an edge", many: "edges" },
  { one: "a triangle", many: "triangles" },
  { one: "a tetrahedron", many: "tetrahedra" },
];

export const freefemReader: Reader = {
  id: "freefem",
  description: "FreeFEM mesh",
  endings: [".msh"],
  meshEndings: [".msh"],
  recognises: (head: string): boolean => START.test(head) && !ELEMENT_FILE_START.test(head),
  dialect: (): string => "freefem",

  async read(file: InputFile, { warn }: ReadContext): Promise<FileContent> {
    const scanner = new Scanner(file);
    const collector = new MeshCollector(scanner);
    const dimension = dimensionAhead(scanner);
    const sideDimension = dimension === 3 ? 2 : 1;
    const sideName = SHAPES[sideDimension].many;
    const vertices = scanner.count("vertices", 6, ENTRY_LIMIT);
    const elements = scanner.count(SHAPES[dimension].many, 8, ELEMENT_LIMIT);
    const sides = scanner.count(sideName, 6, ENTRY_LIMIT);
    const hasVertexLabels = readVertices(scanner, collector, dimension, vertices);
    if (dimension === 3) collector.reserveTetrahedra(elements);
    else collector.reserveTriangles(elements);
    readElements(scanner, collector, dimension, elements);
    readElements(scanner, collector, sideDimension, sides);
    if (!scanner.atEnd()) throw scanner.unexpected(`the end of the file after ${sides} ${sideName}`);
    if (hasVertexLabels && sides === 0)
      warn(`the file lists no ${sideName}, and the labels of its vertices are not kept`);
    const content = await collector.content(warn);
    if (content.kind === "volume") {
      const { mesh } = content;
      return {
        ...content,
        mesh: { ...mesh, regions: withoutLoneZero(mesh.regions), faces: withoutLoneZero(mesh.faces) },
      };
    }
    const { mesh } = content;
    return {
      ...content,
      mesh: { ...mesh, regions: withoutLoneZero(mesh.regions), lines: withoutLoneZero(mesh.lines) },
    };
  },
};

/** Only the length of the first vertex's line tells. It follows the three counts. */
function dimensionAhead(scanner: Scanner): 2 | 3 {
  for (let word = 0; word < 6; word++) scanner.word("a number");
  const dimension = scanner.atLineEnd() ? 2 : 3;
  scanner.position = 0;
  return dimension;
}

/** Says whether any has a label. Those labels only repeat the sides', which are what boundary conditions go by. */
function readVertices(scanner: Scanner, collector: MeshCollector, dimension: 2 | 3, count: number): boolean {
  let hasLabels = false;
  collector.reserveNodes(count);
  for (let id = 1; id <= count; id++) {
    const x = scanner.float("an x coordinate");
    const y = scanner.float("a y coordinate");
    collector.addNode(id, x, y, dimension === 3 ? scanner.float("a z coordinate") : 0);
    if (scanner.float("a vertex's label") !== 0) hasLabels = true;
    if (scanner.atLineEnd()) continue;
    const axes = dimension === 3 ? "x, y, z" : "x, y";
    throw scanner.unexpected(`the end of the line after ${axes} and the label of vertex ${id} of ${count}`);
  }
  return hasLabels;
}

function readElements(scanner: Scanner, collector: MeshCollector, dimension: 1 | 2 | 3, count: number): void {
  const shape = SHAPES[dimension].one;
  const [vertex, label] = [`a vertex of ${shape}`, `the label of ${shape}`];
  const corners = new Float64Array(4);
  for (let id = 1; id <= count; id++) {
    for (let corner = 0; corner <= dimension; corner++) corners[corner] = scanner.integer(vertex);
    if (dimension === 3 && id === 1 && scanner.atLineEnd()) {
      throw scanner.error(
        "these are triangles in space: only planar and volume FreeFEM meshes can be read",
        "unsupported",
      );
    }
    collector.addElement(dimension, id, collector.tagLabel(dimension, scanner.integer(label)), corners);
    if (!scanner.atLineEnd()) throw scanner.unexpected(`the end of the line after ${label}`);
  }
}

import { BinaryScanner, type Dimension, type MeshCollector, type MonomeshError, type Scanner } from "monomesh/core";
import {
  MOST_NODES,
  OTHER_SHAPES,
  type OtherShape,
  QUADRILATERAL_NODES,
  SIMPLICES,
  type Simplex,
} from "./element-types.ts";

/** An MSH file being read: its header, its values in ASCII or binary, and the mesh so far. */
export class MshSource {
  readonly scanner: Scanner;
  readonly collector: MeshCollector;
  readonly version: number;
  readonly binary: BinaryScanner | undefined;
  /** The line that `readRow` read. */
  readonly row = new Int32Array(2 * MOST_NODES);
  /** Of a binary count or tag. */
  readonly sizeBytes: number;
  /** The refusal of the first quadrilateral. It waits for the end of the elements, in case it is the face of a cell. */
  refusal: MonomeshError | undefined;
  private readonly nodeIds = new Float64Array(MOST_NODES);
  /** The label without a group, by dimension. */
  private readonly ungrouped: (number | undefined)[] = [];

  /** Reads the section $MeshFormat, from just past its heading. */
  constructor(scanner: Scanner, collector: MeshCollector) {
    this.scanner = scanner;
    this.collector = collector;
    const version = scanner.float("the format's version");
    const isBinary = scanner.integer("0 for ASCII or 1 for binary") !== 0;
    const dataSize = scanner.integer("the size of a number in bytes");
    if (!((version >= 2 && version <= 2.2) || version === 4.1 || (version === 4 && !isBinary))) {
      const format = `${isBinary ? "binary " : ""}format ${version}`;
      throw scanner.error(`Gmsh's ${format} cannot be read; save the mesh in format 4.1 or 2.2`, "unsupported");
    }
    if (isBinary && dataSize !== 8 && !(dataSize === 4 && version === 4.1)) {
      throw scanner.error(`binary numbers of ${dataSize} bytes cannot be read`, "unsupported");
    }
    this.version = version;
    this.sizeBytes = version === 4.1 ? dataSize : 4;
    this.binary = isBinary ? new BinaryScanner(scanner, true) : undefined;
    this.startData();
    this.binary?.detectByteOrder();
    scanner.expect("$EndMeshFormat");
  }

  /** Binary data starts right after the line that announces it. */
  startData(): void {
    if (this.binary !== undefined) this.scanner.skipLine();
  }

  int(what: string): number {
    return this.binary === undefined ? this.scanner.integer(what) : this.binary.int32(what);
  }

  /** A count, or the tag of a node or element: `size_t` in format 4.1, and `int` before it. */
  size(what: string): number {
    return this.binary !== undefined && this.sizeBytes === 8 ? this.binary.int64(what) : this.int(what);
  }

  double(what: string): number {
    return this.binary === undefined ? this.scanner.float(what) : this.binary.float64(what);
  }

  /** A value of a view, which need not be finite. */
  datum(): number {
    return this.binary === undefined ? this.scanner.datum("a value") : this.binary.float64("a value");
  }

  /** How many `items` follow, each of at least `values` numbers. A number takes two bytes or more. */
  count(items: string, values: number, limit?: number): number {
    return this.scanner.checkCount(this.size(`the number of ${items}`), items, 2 * values, limit);
  }

  /** Reads a node's coordinates, and passes over its parametric ones. */
  readNode(id: number, parameters: number): void {
    const x = this.double("a node's x");
    const y = this.double("a node's y");
    this.collector.addNode(id, x, y, this.double("a node's z"));
    for (let index = 0; index < parameters; index++) this.double("a parametric coordinate");
  }

  /** Refuses element `id` unless it is a simplex. */
  simplex(type: number, id: number): Simplex {
    const simplex = SIMPLICES[type];
    if (simplex !== undefined) return simplex;
    const nodes = QUADRILATERAL_NODES[type];
    if (nodes !== undefined) {
      this.refusal ??= this.collector.unsupportedElement(id, "quadrilateral", 2);
      return { dimension: 2, nodes };
    }
    const shape = OTHER_SHAPES.find(({ types }: OtherShape): boolean => types.includes(type));
    if (shape !== undefined) throw this.collector.unsupportedElement(id, shape.name, shape.dimension);
    throw this.scanner.error(
      `element ${id} has type ${type}, which is no point, line, triangle or tetrahedron`,
      "unsupported",
    );
  }

  /** Reads the nodes of an element. In ASCII they end its line, so that one too few cannot shift all that follows. */
  readElement({ dimension, nodes }: Simplex, id: number, label: number): void {
    const { scanner, nodeIds } = this;
    const isText = this.binary === undefined;
    for (let index = 0; index < nodes; index++) {
      if (isText && scanner.atLineEnd()) throw scanner.error(`element ${id} has only ${index} of its ${nodes} nodes`);
      nodeIds[index] = this.size("a node of an element");
    }
    if (isText && !scanner.atLineEnd()) throw scanner.unexpected(`the line to end after the nodes of element ${id}`);
    this.collector.addElement(dimension, id, label, nodeIds, nodes);
  }

  /** Reads a line of plain integers into `row`, and returns their number: 0 for any other line, or in a binary file. */
  readRow(): number {
    return this.binary === undefined ? this.scanner.integerLine(this.row) : 0;
  }

  /** Adds the element in `row`, which starts with its tag, and has its nodes from `firstNode` on. */
  addRow({ dimension, nodes }: Simplex, firstNode: number, label: number): void {
    const { row, nodeIds } = this;
    for (let index = 0; index < nodes; index++) nodeIds[index] = row[firstNode + index];
    this.collector.addElement(dimension, row[0], label, nodeIds, nodes);
  }

  /** A physical tag's sign only gives an orientation, and 0 is no group. */
  label(dimension: Dimension, physicalTags: readonly number[]): number {
    return this.collector.label(
      dimension,
      physicalTags.map(Math.abs).filter((tag: number): boolean => tag !== 0),
    );
  }

  /** The same for one tag. */
  tagLabel(dimension: Dimension, physicalTag: number): number {
    if (physicalTag !== 0) return this.collector.tagLabel(dimension, Math.abs(physicalTag));
    this.ungrouped[dimension] ??= this.collector.label(dimension, []);
    return this.ungrouped[dimension];
  }
}

import { decodeText, ELEMENT_LIMIT, ENTRY_LIMIT, type Graph, type InputFile, type Label, Scanner } from "monomesh/core";

/** Each attribute becomes a field, so a damaged count must not make millions of them. */
const ATTRIBUTE_LIMIT = 1000;

const COORDINATES = ["an x coordinate", "a y coordinate", "a z coordinate"];

/** Triangle's and TetGen's files have a record on each line. Its last fields may be missing, and what follows them is ignored. */
export class Records {
  readonly scanner: Scanner;
  private readonly labels = new Map<number, Label>([[0, []]]);

  constructor(file: InputFile) {
    this.scanner = new Scanner(file, { comment: "#" });
  }

  integer(what: string): number {
    this.require(what);
    return this.scanner.integer(what);
  }

  float(what: string): number {
    this.require(what);
    return this.scanner.float(what);
  }

  optionalInteger(what: string, otherwise: number): number {
    return this.scanner.atLineEnd() ? otherwise : this.scanner.integer(what);
  }

  /** How many attributes each of `count` records has, checked so that a table of them is safe to allocate. */
  attributeCount(count: number): number {
    const { scanner } = this;
    const width = scanner.checkCount(
      this.optionalInteger("the number of attributes", 0),
      "attributes",
      0,
      ATTRIBUTE_LIMIT,
    );
    scanner.checkCount(count * width, "attributes", 2);
    return width;
  }

  /** A boundary marker, of which 0 means none. */
  marker(): Label {
    const tag = this.optionalInteger("a boundary marker", 0);
    const label = this.labels.get(tag) ?? [{ tag }];
    this.labels.set(tag, label);
    return label;
  }

  /** The marker that follows so many nodes. Programs other than TetGen leave those out, and end the line with it. */
  markerAfter(nodes: number): Label {
    const first = this.marker();
    if (nodes === 0 || this.scanner.atLineEnd()) return first;
    for (let node = 1; node < nodes; node++) this.integer("a node in the middle of a side");
    return this.marker();
  }

  /** Checks that only comments follow the `items`, and returns them. */
  finish(items: string): string {
    const { scanner } = this;
    const { position } = scanner;
    if (!scanner.atEnd()) throw scanner.unexpected(`the end of the file after the ${items} that it announced`);
    return decodeText(scanner.bytes.subarray(position));
  }

  private require(what: string): void {
    if (this.scanner.atLineEnd()) throw this.scanner.error(`expected ${what}, but the line ends here`);
  }
}

export interface Vertices {
  readonly dimension: 2 | 3;
  readonly coords: Float64Array;
  readonly labels: readonly Label[];
  /** A row a vertex, for a mesh. */
  readonly attributes: Float64Array;
  /** By the file's numbers, which may therefore start from 0 or 1. */
  readonly indexOf: ReadonlyMap<number, number>;
}

/** A `.node` file, or the first section of a `.poly` file. */
export function readVertices(records: Records, isMesh = false): Vertices {
  const { scanner } = records;
  const count = scanner.count("vertices", 6, isMesh ? ENTRY_LIMIT : ELEMENT_LIMIT);
  const dimension = records.optionalInteger("the dimension", 2);
  if (dimension !== 2 && !(isMesh && dimension === 3)) {
    throw scanner.error(`the dimension is ${dimension}: only ${isMesh ? "2 and 3" : "2"} can be read`, "unsupported");
  }
  const width = records.attributeCount(isMesh ? count : 0);
  const hasMarkers = records.optionalInteger("the number of boundary markers", 0) !== 0;
  scanner.skipLine();

  const coords = new Float64Array(dimension * count);
  const labels = new Array<Label>(count).fill([]);
  const attributes = new Float64Array(isMesh ? count * width : 0);
  const indexOf = new Map<number, number>();
  for (let vertex = 0; vertex < count; vertex++) {
    const id = scanner.integer("a vertex's number");
    if (indexOf.has(id)) throw scanner.error(`vertex ${id} is listed twice`);
    indexOf.set(id, vertex);
    for (let axis = 0; axis < dimension; axis++) coords[dimension * vertex + axis] = records.float(COORDINATES[axis]);
    for (let column = 0; column < width; column++) {
      if (isMesh) attributes[width * vertex + column] = records.float("an attribute");
      else if (!scanner.atLineEnd()) scanner.word("an attribute");
    }
    if (hasMarkers) labels[vertex] = records.marker();
    scanner.skipLine();
  }
  return { dimension, coords, labels, attributes, indexOf };
}

export type Segments = Pick<Graph, "segments" | "segmentLabels">;

/**
 * An `.edge` file, the second section of a `.poly` file, or a `.face` file, whose "segments" have three vertices. In a
 * mesh of second order, TetGen puts the `middles` of the sides before the marker.
 */
export function readSegments(
  records: Records,
  { indexOf }: Vertices,
  kind: "segment" | "edge" | "face",
  middles = 0,
): Segments {
  const corners = kind === "face" ? 3 : 2;
  const { scanner } = records;
  const count = scanner.count(`${kind}s`, 6, kind === "segment" ? ELEMENT_LIMIT : ENTRY_LIMIT);
  const hasMarkers = records.optionalInteger("the number of boundary markers", 0) !== 0;
  scanner.skipLine();
  const segments = new Int32Array(corners * count);
  const segmentLabels = new Array<Label>(count).fill([]);
  const [number, ending] = [`the ${kind}'s number`, `${kind === "face" ? "a corner" : "an end"} of the ${kind}`];
  for (let segment = 0; segment < count; segment++) {
    const id = scanner.integer(number);
    for (let end = 0; end < corners; end++) {
      const vertex = records.integer(ending);
      const index = indexOf.get(vertex);
      if (index === undefined) throw scanner.error(`${kind} ${id} uses vertex ${vertex}, which is not listed`);
      segments[corners * segment + end] = index;
    }
    if (hasMarkers) segmentLabels[segment] = records.markerAfter(middles);
    scanner.skipLine();
  }
  return { segments, segmentLabels };
}

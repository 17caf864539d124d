import { ELEMENT_LIMIT, ENTRY_LIMIT, type Graph, type InputFile, type Label, Scanner } from "monomesh/core";

/** Each attribute becomes a field, so a damaged count must not make millions of them. */
const ATTRIBUTE_LIMIT = 1000;

/** Triangle's files have a record on each line. Its last fields may be missing, and what follows them is ignored. */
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

  private require(what: string): void {
    if (this.scanner.atLineEnd()) throw this.scanner.error(`expected ${what}, but the line ends here`);
  }
}

export interface Vertices {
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
  if (dimension !== 2) throw scanner.error(`the dimension is ${dimension}: only 2 can be read`, "unsupported");
  const width = records.attributeCount(isMesh ? count : 0);
  const hasMarkers = records.optionalInteger("the number of boundary markers", 0) !== 0;
  scanner.skipLine();

  const coords = new Float64Array(2 * count);
  const labels = new Array<Label>(count).fill([]);
  const attributes = new Float64Array(isMesh ? count * width : 0);
  const indexOf = new Map<number, number>();
  for (let vertex = 0; vertex < count; vertex++) {
    const id = scanner.integer("a vertex's number");
    if (indexOf.has(id)) throw scanner.error(`vertex ${id} is listed twice`);
    indexOf.set(id, vertex);
    coords[2 * vertex] = records.float("an x coordinate");
    coords[2 * vertex + 1] = records.float("a y coordinate");
    for (let column = 0; column < width; column++) {
      if (isMesh) attributes[width * vertex + column] = records.float("an attribute");
      else if (!scanner.atLineEnd()) scanner.word("an attribute");
    }
    if (hasMarkers) labels[vertex] = records.marker();
    scanner.skipLine();
  }
  return { coords, labels, attributes, indexOf };
}

export type Segments = Pick<Graph, "segments" | "segmentLabels">;

/** An `.edge` file, or the second section of a `.poly` file. */
export function readSegments(records: Records, { indexOf }: Vertices, kind: "segment" | "edge"): Segments {
  const { scanner } = records;
  const count = scanner.count(`${kind}s`, 6, kind === "edge" ? ENTRY_LIMIT : ELEMENT_LIMIT);
  const hasMarkers = records.optionalInteger("the number of boundary markers", 0) !== 0;
  scanner.skipLine();
  const segments = new Int32Array(2 * count);
  const segmentLabels = new Array<Label>(count).fill([]);
  const [number, ending] = [`the ${kind}'s number`, `an end of the ${kind}`];
  for (let segment = 0; segment < count; segment++) {
    const id = scanner.integer(number);
    for (let end = 0; end < 2; end++) {
      const vertex = records.integer(ending);
      const index = indexOf.get(vertex);
      if (index === undefined) throw scanner.error(`${kind} ${id} uses vertex ${vertex}, which is not listed`);
      segments[2 * segment + end] = index;
    }
    if (hasMarkers) segmentLabels[segment] = records.marker();
    scanner.skipLine();
  }
  return { segments, segmentLabels };
}

import { ELEMENT_LIMIT, type InputFile, type Label, Scanner } from "monomesh/core";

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
  /** By the file's numbers, which may therefore start from 0 or 1. */
  readonly indexOf: ReadonlyMap<number, number>;
}

/** A `.node` file, or the first section of a `.poly` file. */
export function readVertices(records: Records): Vertices {
  const { scanner } = records;
  const count = scanner.count("vertices", 6, ELEMENT_LIMIT);
  const dimension = records.optionalInteger("the dimension", 2);
  if (dimension !== 2) throw scanner.error(`the dimension is ${dimension}: only 2 can be read`, "unsupported");
  const attributes = records.optionalInteger("the number of attributes", 0);
  const hasMarkers = records.optionalInteger("the number of boundary markers", 0) !== 0;
  scanner.skipLine();

  const coords = new Float64Array(2 * count);
  const labels = new Array<Label>(count).fill([]);
  const indexOf = new Map<number, number>();
  for (let vertex = 0; vertex < count; vertex++) {
    const id = scanner.integer("a vertex's number");
    if (indexOf.has(id)) throw scanner.error(`vertex ${id} is listed twice`);
    indexOf.set(id, vertex);
    coords[2 * vertex] = records.float("an x coordinate");
    coords[2 * vertex + 1] = records.float("a y coordinate");
    for (let skipped = 0; skipped < attributes && !scanner.atLineEnd(); skipped++) scanner.word("an attribute");
    if (hasMarkers) labels[vertex] = records.marker();
    scanner.skipLine();
  }
  return { coords, labels, indexOf };
}

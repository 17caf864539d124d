import { BinaryScanner, decodeText, type Scanner } from "monomesh/core";
import { decodeValues, NUMBER_TYPES, type NumberType, scanValue, ValueBudget } from "../values.ts";

/** Other types are the XML name, with or without "vtktype" before it. Ids are saved in 32 bits on any machine. */
const XML_NAMES: ReadonlyMap<string, string> = new Map([
  ["char", "int8"],
  ["signed_char", "int8"],
  ["unsigned_char", "uint8"],
  ["short", "int16"],
  ["unsigned_short", "uint16"],
  ["int", "int32"],
  ["unsigned_int", "uint32"],
  ["long", "int64"],
  ["unsigned_long", "uint64"],
  ["vtkidtype", "int32"],
  ["float", "float32"],
  ["double", "float64"],
]);

/** The arrays of a legacy file, in text or big-endian binary. */
export class LegacySource {
  readonly scanner: Scanner;
  readonly binary: BinaryScanner | undefined;
  private readonly budget: ValueBudget;

  readonly countsOnly: boolean;

  /** With `countsOnly`, the values of arrays are counted, and given as empty. */
  constructor(scanner: Scanner, isBinary: boolean, countsOnly = false) {
    this.countsOnly = countsOnly;
    this.scanner = scanner;
    this.binary = isBinary ? new BinaryScanner(scanner, false) : undefined;
    this.budget = new ValueBudget(scanner);
  }

  name(): string {
    return unescaped(this.scanner.word("the name of an array"));
  }

  type(): string {
    return this.scanner.word("a data type").toLowerCase();
  }

  /** Reads the values that follow the heading, all of which has been read. */
  values(typeName: string, count: number, owner: string): Float64Array {
    const { scanner, binary } = this;
    const type = numberTypeNamed(typeName);
    if (type === undefined && typeName !== "bit") {
      throw scanner.error(
        `${owner} has the data type ${JSON.stringify(typeName)}, which cannot be read`,
        "unsupported",
      );
    }
    this.budget.spend(count);
    const what = `a value of ${owner}`;
    if (binary === undefined && this.countsOnly) {
      for (let index = 0; index < count; index++) scanner.datum(what);
      return new Float64Array(0);
    }
    if (binary === undefined) {
      const values = new Float64Array(scanner.checkCount(count, `values of ${owner}`, 2));
      for (let index = 0; index < count; index++) values[index] = scanValue(scanner, type, what);
      return values;
    }
    scanner.skipLine();
    const start = binary.skip(type === undefined ? Math.ceil(count / 8) : count * type.bytes, what);
    if (this.countsOnly) return new Float64Array(0);
    const bytes = scanner.bytes.subarray(start, scanner.position);
    if (type !== undefined) return decodeValues(bytes, type, binary.littleEndian);
    return new Float64Array(count).map((_: number, bit: number): number => (bytes[bit >> 3] >> (7 - (bit & 7))) & 1);
  }

  /** In text, a string is a line. In binary, the top two bits of its length tell how many bytes the length takes. */
  skipStrings(count: number): void {
    const { scanner, binary } = this;
    scanner.checkCount(count, "strings", 1);
    scanner.skipLine();
    for (let index = 0; index < count; index++) {
      if (binary === undefined) {
        scanner.skipLine();
        continue;
      }
      const first = scanner.bytes[binary.skip(1, "a string")];
      let length = first & 63;
      for (let left = 8 >> (first >> 6); left > 1; left--) {
        length = 256 * length + scanner.bytes[binary.skip(1, "a string")];
      }
      binary.skip(length, "a string");
    }
  }

  /** Reads the block that may follow an array, up to an empty line, and returns the names of the components. */
  metadata(components: number): string[] {
    const { scanner } = this;
    const names: string[] = [];
    if (!scanner.accept("METADATA")) return names;
    scanner.skipLine();
    for (let line = scanner.restOfLine(); line !== ""; line = scanner.restOfLine()) {
      if (line.toUpperCase() !== "COMPONENT_NAMES") continue;
      scanner.checkCount(components, "names of components", 1);
      while (names.length < components) names.push(unescaped(scanner.restOfLine()));
    }
    return names;
  }
}

export function numberTypeNamed(name: string): NumberType | undefined {
  return NUMBER_TYPES.get(XML_NAMES.get(name) ?? name.replace(/^vtktype/, ""));
}

/** Spaces and the bytes of other characters are written as in a URL. */
function unescaped(name: string): string {
  return name.replace(/(?:%[0-9a-f]{2})+/gi, (run: string): string =>
    decodeText(Uint8Array.from(run.slice(1).split("%"), (pair: string): number => Number.parseInt(pair, 16))),
  );
}

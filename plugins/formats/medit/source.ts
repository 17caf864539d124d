import { BinaryScanner, decodeText, ENTRY_LIMIT, type InputFile, Scanner } from "monomesh/core";
import { KEYWORD_OF_CODE } from "./keywords.ts";

const QUOTE = 34;
const LINE_FEED = 10;
const RETURN = 13;

/** The sections of a text or binary file, and their values. */
export interface MeditSource {
  readonly scanner: Scanner;
  readonly version: number;
  /** The next keyword, in lower case, or nothing where the file ends. */
  keyword(): string | undefined;
  /** Passes over the values of the section whose keyword was just read. Binary files go by offsets instead. */
  skipSection?(): void;
  /** How many records of at least `values` numbers follow. */
  count(items: string, values: number): number;
  /** An integer of a section's head, which has four bytes in every version. */
  setting(what: string): number;
  integer(what: string): number;
  real(what: string): number;
  /** Passes over the one more number that old BAMG files have on the line of each edge. */
  endEdge?(): void;
  /** The comments after the last keyword. */
  notes(): string;
}

/** A binary file starts with the integer 1 and a version, in its own byte order. */
export function isBinary({ bytes }: InputFile): boolean {
  if (bytes.length < 12) return false;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const littleEndian = bytes[0] === 1;
  return view.getInt32(0, littleEndian) === 1 && view.getUint32(4, littleEndian) < 10;
}

export function openSource(file: InputFile): MeditSource {
  return isBinary(file) ? new BinarySource(file) : new TextSource(file);
}

class TextSource implements MeditSource {
  readonly scanner: Scanner;
  readonly version: number;

  constructor(file: InputFile) {
    this.scanner = new Scanner(file, { comment: "#" });
    this.version = this.scanner.accept("MeshVersionFormatted") ? this.scanner.integer("the format's version") : 0;
  }

  keyword(): string | undefined {
    const { scanner } = this;
    if (scanner.atEnd()) return undefined;
    if (!this.atLetter()) throw scanner.unexpected("a keyword, as the section has all the entries that it announced");
    return scanner.word("a keyword").toLowerCase();
  }

  skipSection(): void {
    const { scanner } = this;
    while (!scanner.atEnd() && !this.atLetter()) {
      if (scanner.bytes[scanner.position] === QUOTE) this.skipString();
      else scanner.word("a value");
    }
  }

  count(items: string, values: number): number {
    return this.scanner.count(items, 2 * values, ENTRY_LIMIT);
  }

  setting(what: string): number {
    return this.scanner.integer(what);
  }

  integer(what: string): number {
    return this.scanner.integer(what);
  }

  real(what: string): number {
    return this.scanner.float(what);
  }

  endEdge(): void {
    const { scanner } = this;
    if (scanner.atLineEnd() || this.atLetter()) return;
    const { position } = scanner;
    scanner.word("a value");
    if (!scanner.atLineEnd()) scanner.position = position;
  }

  notes(): string {
    return decodeText(this.scanner.bytes.subarray(this.scanner.position));
  }

  private atLetter(): boolean {
    const lowerCase = this.scanner.bytes[this.scanner.position] | 32;
    return lowerCase >= 97 && lowerCase <= 122;
  }

  /** A string may hold spaces, keywords and the comment sign. */
  private skipString(): void {
    const { scanner } = this;
    const { bytes } = scanner;
    let at = scanner.position + 1;
    while (at < bytes.length && bytes[at] !== QUOTE && bytes[at] !== LINE_FEED && bytes[at] !== RETURN) at++;
    scanner.position = Math.min(at + 1, bytes.length);
  }
}

/** Reals have eight bytes from version 2, offsets from version 3, and counts and indices from version 4. */
class BinarySource implements MeditSource {
  readonly scanner: Scanner;
  readonly version: number;
  private readonly binary: BinaryScanner;
  /** Where the next keyword starts, as the last one said; 0 if there is none. */
  private next = 8;

  constructor(file: InputFile) {
    this.scanner = new Scanner(file);
    this.binary = new BinaryScanner(this.scanner, true);
    this.binary.detectByteOrder();
    this.version = this.binary.int32("the format's version");
    if (this.version < 1 || this.version > 4) {
      throw this.scanner.error(`the version is ${this.version}: only 1 to 4 can be read`, "unsupported");
    }
  }

  keyword(): string | undefined {
    const { scanner, binary } = this;
    if (this.next === 0) return "end";
    if (this.next < scanner.position) {
      throw scanner.error(`the next section is said to start at byte ${this.next}, before this one has ended`);
    }
    binary.skip(this.next - scanner.position, "the rest of a section");
    if (scanner.position === scanner.bytes.length) return undefined;
    const code = binary.int32("a keyword's code");
    const keyword = KEYWORD_OF_CODE.get(code) ?? String(code);
    if (keyword === "end") return keyword;
    const what = "the offset of the next section";
    this.next = this.version < 3 ? binary.int32(what) : binary.int64(what);
    return keyword;
  }

  count(items: string, values: number): number {
    return this.scanner.checkCount(this.integer(`the number of ${items}`), items, 4 * values, ENTRY_LIMIT);
  }

  setting(what: string): number {
    return this.binary.int32(what);
  }

  integer(what: string): number {
    return this.version < 4 ? this.binary.int32(what) : this.binary.int64(what);
  }

  real(what: string): number {
    return this.version < 2 ? this.binary.float32(what) : this.binary.float64(what);
  }

  notes(): string {
    return "";
  }
}

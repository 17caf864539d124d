import { BinaryScanner, joinChunks, type Scanner } from "monomesh/core";
import { Base64Stream } from "../../../shared/base64.ts";
import { decodeValues, NUMBER_TYPES, type NumberType, scanValue, ValueBudget } from "../values.ts";
import { DECOMPRESSORS } from "./compression.ts";
import { childNamed, countAttribute, type XmlElement } from "./xml.ts";

const SPACE = 32;
const OPEN = 60;
const UNDERSCORE = 95;

interface ByteStream {
  take(length: number, owner: string): Uint8Array;
}

/** The arrays of an XML file, in whichever way each is encoded. */
export class XmlSource {
  readonly scanner: Scanner;
  /** For the caller to spend, before it reads any array. */
  readonly budget: ValueBudget;
  private readonly littleEndian: boolean;
  private readonly headerType: NumberType;
  private readonly compressor: string;
  private readonly appended: XmlElement | undefined;
  private readonly raw: ByteStream | undefined;

  constructor(scanner: Scanner, root: XmlElement) {
    this.scanner = scanner;
    this.budget = new ValueBudget(scanner);
    scanner.valueStart = root.place;
    const order = root.attributes.get("byte_order")?.toLowerCase() ?? "littleendian";
    this.littleEndian = order === "littleendian";
    if (!this.littleEndian && order !== "bigendian") throw scanner.error("byte_order is not LittleEndian or BigEndian");
    const headerName = root.attributes.get("header_type")?.toLowerCase() ?? "uint32";
    const headerType = NUMBER_TYPES.get(headerName);
    if (headerType === undefined || !/^uint(32|64)$/.test(headerName)) {
      throw scanner.error("header_type is not UInt32 or UInt64");
    }
    this.headerType = headerType;
    this.compressor = root.attributes.get("compressor") ?? "";
    this.appended = childNamed(root, "AppendedData");
    if (this.appended?.attributes.get("encoding")?.toLowerCase() === "raw") this.raw = rawStream(scanner);
  }

  /** Reads an array that must have `count` values. */
  async values(array: XmlElement, count: number): Promise<Float64Array> {
    const { scanner } = this;
    const owner = describeArray(array);
    scanner.valueStart = array.place;
    const type = numberTypeOf(array);
    if (type === undefined) throw scanner.error(`${owner} has no numeric type, such as Float64`);
    const format = array.attributes.get("format")?.toLowerCase() ?? "ascii";
    if (count === 0) return new Float64Array(0);
    if (format === "ascii") return this.textValues(array, type, count, owner);
    const stream = this.open(array, format, owner);
    const size = count * type.bytes;
    if (this.compressor !== "") return decodeValues(await this.inflate(stream, size, owner), type, this.littleEndian);
    this.checkSize(this.header(stream, 1, owner)[0], size, owner);
    return decodeValues(stream.take(size, owner), type, this.littleEndian);
  }

  private textValues(array: XmlElement, type: NumberType, count: number, owner: string): Float64Array {
    const { scanner } = this;
    scanner.position = array.text ?? array.place;
    const values = new Float64Array(scanner.checkCount(count, `values of ${owner}`, 2));
    const what = `a value of ${owner}`;
    for (let index = 0; index < count; index++) {
      if (this.atTextEnd()) throw scanner.error(`${owner} has ${index} values where ${count} are needed`);
      values[index] = scanValue(scanner, type, what);
    }
    if (!this.atTextEnd()) throw scanner.error(`${owner} has more than the ${count} values that are needed`);
    return values;
  }

  private atTextEnd(): boolean {
    const { scanner } = this;
    while (scanner.bytes[scanner.position] <= SPACE) scanner.position++;
    return scanner.bytes[scanner.position] === OPEN;
  }

  private open(array: XmlElement, format: string, owner: string): ByteStream {
    const { scanner } = this;
    if (format === "binary") {
      scanner.position = array.text ?? array.place;
      return new Base64Stream(scanner);
    }
    if (format !== "appended") throw scanner.error(`the format of ${owner} is not ascii, binary or appended`);
    const mark = this.appended?.text;
    if (mark === undefined || scanner.bytes[mark] !== UNDERSCORE) {
      throw scanner.error(`${owner} is appended, but there is no AppendedData that starts with "_"`);
    }
    scanner.position = mark + 1 + countAttribute(scanner, array, "offset");
    if (scanner.position >= scanner.bytes.length) {
      throw scanner.error(`${owner} starts past the end of the file, which may be cut short`);
    }
    return this.raw ?? new Base64Stream(scanner);
  }

  private header(stream: ByteStream, count: number, owner: string): Float64Array {
    return decodeValues(stream.take(count * this.headerType.bytes, owner), this.headerType, this.littleEndian);
  }

  private checkSize(declared: number, size: number, owner: string): void {
    if (declared !== size) throw this.scanner.error(`${owner} announces ${declared} bytes where ${size} are needed`);
  }

  /** The header is the number of blocks, their size, that of the last (0 if it is full) and each compressed size. */
  private async inflate(stream: ByteStream, size: number, owner: string): Promise<Uint8Array> {
    const { scanner, compressor } = this;
    const load = DECOMPRESSORS.get(compressor.toLowerCase());
    if (load === undefined) {
      const reason = `the compression ${JSON.stringify(compressor)} cannot be read; zlib, LZ4 and LZMA can`;
      throw scanner.error(reason, "unsupported");
    }
    const [blocks, blockSize, partialSize] = this.header(stream, 3, owner);
    const lastSize = partialSize === 0 ? blockSize : partialSize;
    this.checkSize(blocks === 0 ? 0 : (blocks - 1) * blockSize + lastSize, size, owner);
    const lengths = this.header(stream, blocks, owner);
    const decompress = await load();
    // The whole is allocated last, so that memory follows what the blocks hold and not what they announce.
    const parts: Uint8Array[] = [];
    for (const [index, length] of lengths.entries()) {
      const block = stream.take(length, owner);
      try {
        for (const part of await decompress(block, index === blocks - 1 ? lastSize : blockSize)) parts.push(part);
      } catch (error) {
        const cause = error instanceof Error ? error.message : String(error);
        throw scanner.error(`compressed block ${index + 1} of ${owner} is damaged: ${cause}`);
      }
    }
    return joinChunks(parts);
  }
}

export function numberTypeOf(array: XmlElement): NumberType | undefined {
  return NUMBER_TYPES.get(array.attributes.get("type")?.toLowerCase() ?? "");
}

export function describeArray(array: XmlElement): string {
  const name = array.attributes.get("name");
  return name === undefined ? "an array without a name" : `the array ${JSON.stringify(name)}`;
}

function rawStream(scanner: Scanner): ByteStream {
  const binary = new BinaryScanner(scanner, true);
  return {
    take(length: number, owner: string): Uint8Array {
      const start = binary.skip(length, `${length} bytes of ${owner}`);
      return scanner.bytes.subarray(start, start + length);
    },
  };
}

import type { Scanner } from "./scanner.ts";

/** Reads binary values at a scanner's position, so that text and binary data can alternate in one file. */
export class BinaryScanner {
  littleEndian: boolean;
  private readonly scanner: Scanner;
  private readonly view: DataView;

  /** From now on, the scanner's errors give byte offsets. */
  constructor(scanner: Scanner, littleEndian: boolean) {
    this.scanner = scanner;
    this.littleEndian = littleEndian;
    this.view = new DataView(scanner.bytes.buffer, scanner.bytes.byteOffset, scanner.bytes.length);
    scanner.byOffset = true;
  }

  /** Reads the four-byte 1 by which a file shows its byte order, and takes that order. */
  detectByteOrder(): void {
    const at = this.skip(4, "the mark of the byte order");
    this.littleEndian = this.view.getInt32(at, true) === 1;
    if (this.view.getInt32(at, this.littleEndian) !== 1) {
      throw this.scanner.error("the mark of the byte order is not 1 in either order");
    }
  }

  int32(what: string): number {
    return this.view.getInt32(this.skip(4, what), this.littleEndian);
  }

  /** Refuses a value that a double cannot hold exactly. */
  int64(what: string): number {
    const { view, littleEndian } = this;
    const at = this.skip(8, what);
    const high = view.getInt32(littleEndian ? at + 4 : at, littleEndian);
    const value = high * 2 ** 32 + view.getUint32(littleEndian ? at : at + 4, littleEndian);
    if (!Number.isSafeInteger(value)) throw this.scanner.error(`expected ${what}, but found ${value}`);
    return value;
  }

  /** May be NaN or infinite. */
  float32(what: string): number {
    return this.view.getFloat32(this.skip(4, what), this.littleEndian);
  }

  /** May be NaN or infinite. */
  float64(what: string): number {
    return this.view.getFloat64(this.skip(8, what), this.littleEndian);
  }

  /** Moves past `length` bytes, and returns where they start. */
  skip(length: number, what: string): number {
    const { scanner } = this;
    const start = scanner.position;
    scanner.valueStart = start;
    if (length < 0 || start + length > scanner.bytes.length) {
      throw scanner.error(`expected ${what}, but the file ends here: it may be cut short`);
    }
    scanner.position = start + length;
    return start;
  }
}

/** The parts of a block of `size` bytes. Throws if it is damaged, and stops soon after it proves larger. */
type Decompress = (block: Uint8Array, size: number) => Uint8Array[] | Promise<Uint8Array[]>;

/** Deflate expands about a thousandfold at most, so this much input gives no more than some 16 MB. */
const ZLIB_STEP = 1 << 14;
/** The most bytes that one byte of LZ4 can stand for. */
const LZ4_EXPANSION = 255;
const ADLER_MODULUS = 65_521;
/** The sums of so many bytes stay small integers. */
const ADLER_STEP = 2048;

/** By the names in the attribute `compressor`, in lower case. A library is loaded when a file first needs it. */
export const DECOMPRESSORS: ReadonlyMap<string, () => Promise<Decompress>> = new Map([
  ["vtkzlibdatacompressor", loadZlib],
  ["vtklz4datacompressor", loadLz4],
  ["vtklzmadatacompressor", loadXz],
]);

class Output {
  readonly parts: Uint8Array[] = [];
  private missing: number;

  constructor(size: number) {
    this.missing = size;
  }

  add(part: Uint8Array): void {
    this.missing -= part.length;
    if (this.missing < 0) throw new Error("it holds more than its header says");
    this.parts.push(part);
  }

  finish(): Uint8Array[] {
    if (this.missing > 0) throw new Error("it holds less than its header says");
    return this.parts;
  }
}

async function loadZlib(): Promise<Decompress> {
  const { Unzlib } = await import("fflate");
  return (block: Uint8Array, size: number): Uint8Array[] => {
    const output = new Output(size);
    const stream = new Unzlib((part: Uint8Array): void => output.add(part));
    for (let at = 0; at < block.length; at += ZLIB_STEP) {
      stream.push(block.subarray(at, at + ZLIB_STEP), at + ZLIB_STEP >= block.length);
    }
    const parts = output.finish();
    // The library does not check the sum, and damage could pass for other coordinates.
    const stored = new DataView(block.buffer, block.byteOffset, block.length).getInt32(block.length - 4);
    if (adler32(parts) !== stored) throw new Error("its checksum is wrong");
    return parts;
  };
}

function adler32(parts: readonly Uint8Array[]): number {
  let low = 1;
  let high = 0;
  for (const part of parts) {
    for (let at = 0; at < part.length; ) {
      for (const end = Math.min(at + ADLER_STEP, part.length); at < end; at++) {
        low += part[at];
        high += low;
      }
      low %= ADLER_MODULUS;
      high %= ADLER_MODULUS;
    }
  }
  return (high << 16) | low;
}

async function loadLz4(): Promise<Decompress> {
  const { decompressBlock } = await import("lz4js");
  return (block: Uint8Array, size: number): Uint8Array[] => {
    const whole = new Uint8Array(Math.min(size, LZ4_EXPANSION * block.length));
    if (decompressBlock(block, whole, 0, block.length, 0) !== size || whole.length !== size) {
      throw new Error("it does not hold what its header says");
    }
    return [whole];
  };
}

async function loadXz(): Promise<Decompress> {
  const library = await import("xz-decompress");
  // Node gives this CommonJS module as the default export, and bundlers give its members.
  const { XzReadableStream } = library.default ?? library;
  return async (block: Uint8Array, size: number): Promise<Uint8Array[]> => {
    const input = new ReadableStream<Uint8Array>({
      start(controller: ReadableStreamDefaultController<Uint8Array>): void {
        controller.enqueue(block);
        controller.close();
      },
    });
    const reader = new XzReadableStream(input).getReader();
    const output = new Output(size);
    try {
      for (let next = await reader.read(); !next.done; next = await reader.read()) output.add(next.value);
    } catch (error) {
      // The library decodes one stream at a time, so an unfinished one would block all later ones.
      await reader.cancel().catch((): void => undefined);
      throw error;
    }
    return output.finish();
  };
}

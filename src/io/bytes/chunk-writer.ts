import { writeDigits, writeShortest } from "./shortest-decimal.ts";
import { encodeText } from "./text.ts";

const CHUNK_BYTES = 1 << 18;
/** More than the longest number takes, with its separator. */
const NUMBER_BYTES = 32;
const LINE_FEED = 10;
const SPACE = 32;
const MINUS = 45;

/**
 * Collects text and numbers as UTF-8. A generator fills it and gives a chunk away whenever it is `full`, so that a
 * file of any size takes little memory. A number is set off by a space from what is before it on its line.
 */
export class ChunkWriter {
  private buffer = new Uint8Array(2 * CHUNK_BYTES);
  private length = 0;
  private needsSpace = false;

  get full(): boolean {
    return this.length >= CHUNK_BYTES;
  }

  /** Hands over all that was written since the last call. */
  take(): Uint8Array {
    const chunk = this.buffer.slice(0, this.length);
    this.length = 0;
    return chunk;
  }

  /** Writes the text as it is. */
  text(text: string): this {
    if (text === "") return this;
    const bytes = encodeText(text);
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
    this.needsSpace = bytes[bytes.length - 1] > SPACE;
    return this;
  }

  /** Writes the shortest decimal that reads back as the same double, the sign of zero included. */
  number(value: number): this {
    this.reserve(NUMBER_BYTES);
    if (this.needsSpace) this.buffer[this.length++] = SPACE;
    this.needsSpace = true;
    if (value < 0 || Object.is(value, -0)) this.buffer[this.length++] = MINUS;
    const size = Math.abs(value);
    if ((size | 0) === size) this.whole(size | 0);
    else this.decimal(size);
    return this;
  }

  endLine(): this {
    this.reserve(1);
    this.buffer[this.length++] = LINE_FEED;
    this.needsSpace = false;
    return this;
  }

  /** Calls `write` for each index below `count`, and yields the chunks that fill meanwhile. */
  *each(count: number, write: (index: number) => void): Generator<Uint8Array> {
    for (let next = 0; next < count; ) {
      next = this.fill(next, count, write);
      if (this.full) yield this.take();
    }
  }

  /** Returns the index at which the chunk became full. The loop is kept out of the generator, where it runs slower. */
  private fill(first: number, count: number, write: (index: number) => void): number {
    let index = first;
    do write(index++);
    while (index < count && !this.full);
    return index;
  }

  private whole(value: number): void {
    let count = 1;
    for (let rest = value; rest >= 10; rest = (rest / 10) | 0) count++;
    this.length += count;
    writeDigits(value, count, this.buffer, this.length);
  }

  private decimal(value: number): void {
    const end = writeShortest(value, this.buffer, this.length);
    if (end > this.length) this.length = end;
    else this.ascii(String(value));
  }

  private ascii(text: string): void {
    const { buffer, length } = this;
    for (let index = 0; index < text.length; index++) buffer[length + index] = text.charCodeAt(index);
    this.length += text.length;
  }

  private reserve(bytes: number): void {
    if (this.length + bytes <= this.buffer.length) return;
    const larger = new Uint8Array(2 * (this.length + bytes));
    larger.set(this.buffer);
    this.buffer = larger;
  }
}

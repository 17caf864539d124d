import { type ErrorCode, MonomeshError } from "../../base/errors.ts";
import type { InputFile } from "../../contract/format.ts";
import { parseDecimal } from "./decimal.ts";
import { asciiCompatible, decodeNarrow } from "./text.ts";

const LINE_FEED = 10;
const RETURN = 13;
/** This and every control character separate words. */
const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const ZERO = 48;
const NINE = 57;
const LOWER_CASE_BIT = 32;
const NO_COMMENTS = -1;

/** The most bytes in a word or line that is read as text. */
const TEXT_LIMIT = 1 << 20;
const QUOTED_BYTES = 40;

export interface ScannerOptions {
  /** The character that starts a comment, which runs to the end of its line. */
  readonly comment?: string;
}

/**
 * Reads words and numbers from the bytes of a file, in any common encoding and with any line ending. Each `what`
 * completes the sentence "expected ...", as in "a node tag".
 */
export class Scanner {
  readonly bytes: Uint8Array;
  /** The next byte to be read. */
  position = 0;
  /** Where the value that was read last starts: the place that `error` names. */
  valueStart = 0;
  /** Whether errors give a byte offset instead of a line, as they must once there is binary data. */
  byOffset = false;
  private readonly file: string;
  private readonly comment: number;

  constructor(file: InputFile, options: ScannerOptions = {}) {
    this.bytes = asciiCompatible(file.bytes);
    this.file = file.name;
    this.comment = options.comment?.charCodeAt(0) ?? NO_COMMENTS;
  }

  /** Moves to the next word, and says whether there is none. */
  atEnd(): boolean {
    return this.skipSpace() === this.bytes.length;
  }

  /** Moves to the next word on this line, and says whether there is none. */
  atLineEnd(): boolean {
    const { bytes } = this;
    let at = this.position;
    while (at < bytes.length && bytes[at] <= SPACE && !isLineBreak(bytes[at])) at++;
    this.position = at;
    return at === bytes.length || isLineBreak(bytes[at]) || bytes[at] === this.comment;
  }

  word(what: string): string {
    if (this.atEnd()) throw this.unexpected(what);
    this.valueStart = this.position;
    this.position = this.wordEnd(this.position);
    return this.text(this.valueStart, this.position);
  }

  /** Reads the next word if it is `keyword`, in any letter case. */
  accept(keyword: string): boolean {
    if (!this.matches(keyword, this.skipSpace())) return false;
    this.valueStart = this.position;
    this.position += keyword.length;
    return true;
  }

  expect(keyword: string): void {
    if (!this.accept(keyword)) throw this.unexpected(keyword);
  }

  /** A whole number. Other spellings of one, such as 3.0 or 1e2, are taken too. */
  integer(what: string): number {
    const { bytes } = this;
    const start = this.skipSpace();
    const sign = start < bytes.length ? bytes[start] : 0;
    const digitsStart = sign === MINUS || sign === PLUS ? start + 1 : start;
    let at = digitsStart;
    let value = 0;
    for (; at < bytes.length; at++) {
      const digit = bytes[at] - ZERO;
      if (digit < 0 || digit > 9) break;
      value = value * 10 + digit;
    }
    if (at === digitsStart || at - digitsStart > 15 || !this.endsWord(at)) return this.unusualInteger(what);
    this.valueStart = start;
    this.position = at;
    return sign === MINUS ? 0 - value : value;
  }

  /**
   * The quick way through long tables: reads the next line into `out` if it holds only unsigned integers of at most nine
   * digits, and returns how many. For any other line it returns 0, and leaves the line to `integer`.
   */
  integerLine(out: Int32Array): number {
    const { bytes } = this;
    const start = this.skipSpace();
    const room = out.length;
    // `| 0` spares the checks for overflow. Past the end of the file, `byte` fails every comparison.
    for (let at = start | 0, count = 0; count < room; at = (at + 1) | 0) {
      const first = at;
      let value = 0;
      let byte = bytes[at];
      while (byte >= ZERO && byte <= NINE) {
        value = (Math.imul(value, 10) + byte - ZERO) | 0;
        at = (at + 1) | 0;
        byte = bytes[at];
      }
      if (!(byte <= SPACE) || at - first > 9) break;
      if (at > first) out[count++] = value;
      if (byte !== LINE_FEED && byte !== RETURN) continue;
      this.valueStart = start;
      this.position = at;
      return count;
    }
    return 0;
  }

  /** A finite number, correctly rounded. The exponent may be written with Fortran's D. */
  float(what: string): number {
    this.valueStart = this.skipSpace();
    const value = parseDecimal(this);
    if (Number.isFinite(value) && this.endsWord(this.position)) return value;
    this.position = this.valueStart;
    throw this.unexpected(what);
  }

  /** A value of a field: a number, or "nan" or "inf" as programs print them. */
  datum(what: string): number {
    this.valueStart = this.skipSpace();
    const value = parseDecimal(this);
    if (!Number.isNaN(value) && this.endsWord(this.position)) return value;
    this.position = this.valueStart;
    const word = this.word(what);
    if (/^[+-]?nan(\(\w*\))?$/i.test(word)) return Number.NaN;
    if (/^[+-]?inf(inity)?$/i.test(word)) return word[0] === "-" ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
    this.position = this.valueStart;
    throw this.unexpected(what);
  }

  /** Reads how many `items` follow, and checks it as `checkCount` does. */
  count(items: string, leastBytesEach: number, limit?: number): number {
    return this.checkCount(this.integer(`the number of ${items}`), items, leastBytesEach, limit);
  }

  /** Returns a count that is safe to allocate for: within the limit, and no more than the rest of the file can hold. */
  checkCount(count: number, items: string, leastBytesEach: number, limit = Number.POSITIVE_INFINITY): number {
    if (count < 0) throw this.error(`the number of ${items} is negative: ${count}`);
    if (count > limit) throw this.error(`${count} ${items} are over the limit of ${limit}`, "limit-exceeded");
    const left = this.bytes.length - this.position;
    if (count * leastBytesEach > left) {
      throw this.error(`${count} ${items} are announced, but only ${left} bytes follow: the file may be cut short`);
    }
    return count;
  }

  /** What is left of this line, trimmed. Moves to the start of the next. */
  restOfLine(): string {
    this.valueStart = this.position;
    this.skipLine();
    return this.text(this.valueStart, this.position).trim();
  }

  /** Moves past one line ending and no further, so that binary data may follow. */
  skipLine(): void {
    const { bytes } = this;
    const end = this.lineEnd(this.position);
    this.position = Math.min(bytes.length, bytes[end] === RETURN && bytes[end + 1] === LINE_FEED ? end + 2 : end + 1);
  }

  /** Moves past the next `keyword` that starts a line, in any letter case, and says whether there is one. */
  skipPast(keyword: string): boolean {
    const { bytes } = this;
    const from = this.lineEnd(this.position);
    let found = bytes.length;
    // The engine's search for the first letter is several times as quick as a loop over the lines.
    for (const letter of new Set([keyword[0].toUpperCase(), keyword[0].toLowerCase()])) {
      const searched = bytes.subarray(0, found);
      let at = searched.indexOf(letter.charCodeAt(0), from);
      while (at >= 0 && !(this.matches(keyword, at) && this.startsLine(at))) at = searched.indexOf(bytes[at], at + 1);
      if (at >= 0) found = at;
    }
    this.position = found;
    return this.accept(keyword);
  }

  /** What `inspect` finds just past the next `keyword` that starts a line, if there is one. The scanner comes back. */
  lookAhead<Found>(keyword: string, inspect: () => Found): Found | undefined {
    const { position, valueStart } = this;
    const found = this.skipPast(keyword) ? inspect() : undefined;
    this.position = position;
    this.valueStart = valueStart;
    return found;
  }

  /** An error at the value that was read last. */
  error(reason: string, code: ErrorCode = "invalid-file"): MonomeshError {
    const { file, valueStart } = this;
    return new MonomeshError(code, reason, this.byOffset ? { file, offset: valueStart } : { file, line: this.line() });
  }

  /** An error that says what stands next instead of `what`. */
  unexpected(what: string): MonomeshError {
    if (this.atEnd()) return this.error(`expected ${what}, but the file ends here: it may be cut short`);
    const start = this.position;
    this.valueStart = start;
    const found = this.text(start, Math.min(this.wordEnd(start), start + QUOTED_BYTES)).replace(/\p{Cc}/gu, "?");
    const hint = /^[+-]?\d+,\d+(e[+-]?\d+)?$/i.test(found) ? " (decimals need a point, not a comma)" : "";
    return this.error(`expected ${what}, but found "${found}"${hint}`);
  }

  private unusualInteger(what: string): number {
    const value = this.float(what);
    if (Number.isSafeInteger(value)) return value + 0;
    this.position = this.valueStart;
    throw this.unexpected(what);
  }

  private skipSpace(): number {
    const { bytes, comment } = this;
    let at = this.position;
    while (at < bytes.length) {
      const byte = bytes[at];
      if (byte <= SPACE) at++;
      else if (byte === comment) at = this.lineEnd(at);
      else break;
    }
    this.position = at;
    return at;
  }

  private startsLine(start: number): boolean {
    let at = start - 1;
    while (this.bytes[at] <= SPACE && !isLineBreak(this.bytes[at])) at--;
    return isLineBreak(this.bytes[at]);
  }

  private endsWord(at: number): boolean {
    return at >= this.bytes.length || this.bytes[at] <= SPACE || this.bytes[at] === this.comment;
  }

  private wordEnd(start: number): number {
    let at = start;
    while (!this.endsWord(at)) at++;
    return at;
  }

  private lineEnd(start: number): number {
    const { bytes } = this;
    const end = bytes.length;
    let at = start;
    while (at < end && (bytes[at] > RETURN || !isLineBreak(bytes[at]))) at++;
    return at;
  }

  private matches(keyword: string, start: number): boolean {
    if (start + keyword.length > this.bytes.length) return false;
    for (let index = 0; index < keyword.length; index++) {
      if ((this.bytes[start + index] | LOWER_CASE_BIT) !== (keyword.charCodeAt(index) | LOWER_CASE_BIT)) return false;
    }
    return this.endsWord(start + keyword.length);
  }

  private text(start: number, end: number): string {
    if (end - start > TEXT_LIMIT) throw this.error(`a word or name is longer than ${TEXT_LIMIT} bytes`);
    return decodeNarrow(this.bytes.subarray(start, end));
  }

  /** Lines are counted only for an error, so that reading does not pay for it. */
  private line(): number {
    const { bytes } = this;
    let line = 1;
    for (let at = 0; at < this.valueStart; at++) {
      if (bytes[at] === LINE_FEED || (bytes[at] === RETURN && bytes[at + 1] !== LINE_FEED)) line++;
    }
    return line;
  }
}

function isLineBreak(byte: number): boolean {
  return byte === LINE_FEED || byte === RETURN;
}

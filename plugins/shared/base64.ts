import { encodeText, type Scanner } from "monomesh/core";

const ALPHABET = encodeText("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");
const DIGITS = new Int8Array(256).fill(-1);
for (const [digit, character] of ALPHABET.entries()) DIGITS[character] = digit;
const SPACE = 32;
const PADDING = 61;

export function encodeBase64(bytes: Uint8Array): Uint8Array {
  const text = new Uint8Array(4 * Math.ceil(bytes.length / 3));
  for (let from = 0, to = 0; from < bytes.length; from += 3) {
    const triple = (bytes[from] << 16) | ((bytes[from + 1] ?? 0) << 8) | (bytes[from + 2] ?? 0);
    for (let shift = 18; shift >= 0; shift -= 6) text[to++] = ALPHABET[(triple >> shift) & 63];
  }
  return text.fill(PADDING, Math.ceil((4 * bytes.length) / 3));
}

export function base64(bytes: Uint8Array): string {
  return new TextDecoder().decode(encodeBase64(bytes));
}

/** Decodes at a scanner's position. Padding may stand in the middle: a header is often encoded apart from its data. */
export class Base64Stream {
  private readonly scanner: Scanner;
  private bits = 0;
  private bitCount = 0;

  constructor(scanner: Scanner) {
    this.scanner = scanner;
  }

  take(length: number, owner: string): Uint8Array {
    const { scanner } = this;
    const { bytes } = scanner;
    const decoded = new Uint8Array(scanner.checkCount(length, `bytes of ${owner}`, 1));
    let { bits, bitCount } = this;
    let at = scanner.position;
    for (let to = 0; to < length; at++) {
      const byte = bytes[at];
      const digit = at < bytes.length ? DIGITS[byte] : -1;
      if (digit >= 0) {
        bits = (bits << 6) | digit;
        bitCount += 6;
        if (bitCount < 8) continue;
        bitCount -= 8;
        decoded[to++] = bits >> bitCount;
      } else if (byte === PADDING) {
        bitCount = 0;
      } else if (at >= bytes.length || byte > SPACE) {
        scanner.valueStart = at;
        throw scanner.error(`the base64 text of ${owner} breaks off: the file may be damaged or cut short`);
      }
    }
    scanner.position = at;
    this.bits = bits;
    this.bitCount = bitCount;
    return decoded;
  }
}

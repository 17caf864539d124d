import { MonomeshError } from "../../base/errors.ts";

/** Longer text is refused: engines hold about 2^29 characters in a string. Mesh readers work on bytes instead. */
const TEXT_LIMIT = 500_000_000;
const SNIFFED_BYTES = 512;
const TRANSCODED_BYTES = 1 << 24;

type Utf16 = "utf-16le" | "utf-16be";

/** Text in UTF-8 or UTF-16, with a byte-order mark or without. Bytes that are neither are taken as Latin-1. */
export function decodeText(bytes: Uint8Array): string {
  if (bytes.length > TEXT_LIMIT) {
    throw new MonomeshError("limit-exceeded", `text of ${bytes.length} bytes is over the limit of ${TEXT_LIMIT}`);
  }
  const utf16 = detectUtf16(bytes);
  return utf16 === undefined ? decodeNarrow(withoutUtf8Mark(bytes)) : new TextDecoder(utf16).decode(bytes);
}

/** UTF-8 if the bytes are valid as such, and otherwise Latin-1. */
export function decodeNarrow(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("latin1").decode(bytes);
  }
}

/** Bytes in which ASCII stands for itself: UTF-16 becomes UTF-8, and a byte-order mark goes. Others are not copied. */
export function asciiCompatible(bytes: Uint8Array): Uint8Array {
  const utf16 = detectUtf16(bytes);
  if (utf16 === undefined) return withoutUtf8Mark(bytes);
  const decoder = new TextDecoder(utf16);
  const parts: Uint8Array[] = [];
  for (let start = 0; start < bytes.length; start += TRANSCODED_BYTES) {
    const end = start + TRANSCODED_BYTES;
    parts.push(encodeText(decoder.decode(bytes.subarray(start, end), { stream: end < bytes.length })));
  }
  return joinChunks(parts);
}

/** UTF-8, without a byte-order mark. */
export function encodeText(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

/** The chunks of an output file as one array. */
export function joinChunks(chunks: Iterable<Uint8Array>): Uint8Array {
  const parts = [...chunks];
  const whole = new Uint8Array(parts.reduce((sum: number, part: Uint8Array): number => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

function withoutUtf8Mark(bytes: Uint8Array): Uint8Array {
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
}

/**
 * Without a mark, UTF-16 shows in that many of its units are ASCII characters. Binary files of small integers have
 * zeros in the same places, but also units that are control characters, which text has not.
 */
function detectUtf16(bytes: Uint8Array): Utf16 | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  if (looksLikeUtf16(bytes, 0)) return "utf-16le";
  return looksLikeUtf16(bytes, 1) ? "utf-16be" : undefined;
}

function looksLikeUtf16(bytes: Uint8Array, lowByte: 0 | 1): boolean {
  const units = Math.min(bytes.length, SNIFFED_BYTES) >> 1;
  let ascii = 0;
  for (let unit = 0; unit < units; unit++) {
    if (bytes[2 * unit + 1 - lowByte] !== 0) continue;
    const code = bytes[2 * unit + lowByte];
    if (code < 9 || (code > 13 && code < 32)) return false;
    ascii++;
  }
  return 8 * ascii > units;
}

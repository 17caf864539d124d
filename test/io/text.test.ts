import { expect, test } from "vitest";
import { asciiCompatible, decodeText } from "../../src/io/bytes/text.ts";

const TEXT = "région: 1\n";

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
  ["UTF-16LE", Buffer.from(TEXT, "utf16le")],
  ["UTF-16LE with a mark", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
  ["UTF-16BE", Buffer.from(TEXT, "utf16le").swap16()],
  ["UTF-16BE with a mark", Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16()],
  ["Latin-1", Buffer.from(TEXT, "latin1")],
])("%s", (_, bytes) => {
  expect(decodeText(bytes)).toBe(TEXT);
  expect(decodeText(asciiCompatible(bytes))).toBe(TEXT);
});

test("binary integers are not taken for UTF-16", () => {
  const bytes = new Uint8Array(Int32Array.of(1, 2, 65, 66, 67, 68).buffer);
  expect(asciiCompatible(bytes)).toBe(bytes);
});

import { expect, test } from "vitest";
import { BinaryScanner } from "../../src/io/bytes/binary-scanner.ts";
import { ChunkWriter } from "../../src/io/bytes/chunk-writer.ts";
import { Scanner } from "../../src/io/bytes/scanner.ts";
import { decodeText, encodeText, joinChunks } from "../../src/io/bytes/text.ts";
import { IdIndex } from "../../src/mesh/build/id-index.ts";
import { seededRandom } from "../support/random.ts";

const scan = (text, options) => new Scanner({ name: "f", bytes: encodeText(text) }, options);

function misread(words) {
  const scanner = scan(words.join(" "));
  return words.filter((word) => !Object.is(scanner.float("a number"), Number(word)));
}

test("decimals of any length round as the engine's parser rounds them", () => {
  const random = seededRandom(3);
  const below = (bound) => Math.floor(random() * bound);
  const words = Array.from({ length: 100_000 }, () => {
    const digits = Array.from({ length: 1 + below(25) }, () => below(10)).join("");
    const point = below(digits.length + 1);
    const exponent = ["", `e${below(60) - 30}`, `E${below(600) - 330}`][below(3)];
    return `${["", "-", "+"][below(3)]}${digits.slice(0, point)}.${digits.slice(point)}${exponent}`;
  });
  expect(misread(words)).toEqual([]);
});

test("ties and near ties between two doubles round correctly", () => {
  const random = seededRandom(4);
  const words = ["-0", "1e23", "5e-324", "2.2250738585072011e-308", "1.7976931348623157e308", "0e999999", "1e-999"];
  for (let trial = 0; trial < 5000; trial++) {
    const odd = 2n ** 53n + 2n * BigInt(Math.floor(random() * 2 ** 32) * 2 ** 20 + trial) + 1n;
    const places = trial % 8;
    for (const step of [-1n, 0n, 1n]) words.push(`${odd * 5n ** BigInt(places) + step}e-${places}`);
  }
  expect(misread(words)).toEqual([]);
});

test("what the writer writes reads back bit for bit", () => {
  const random = seededRandom(5);
  const bits = Uint32Array.from({ length: 60_000 }, () => random() * 2 ** 32);
  const values = [
    0,
    -0,
    9,
    10,
    1e9,
    2 ** 31 - 1,
    2 ** 31,
    -7,
    ...new Float64Array(bits.buffer).filter(Number.isFinite),
  ];
  const out = new ChunkWriter();
  const chunks = [...out.each(values.length, (index) => out.number(values[index])), out.take()];
  expect(chunks.length).toBeGreaterThan(2);
  const scanner = new Scanner({ name: "f", bytes: joinChunks(chunks) });
  expect(values.filter((value) => !Object.is(scanner.float("a number"), value))).toEqual([]);
  expect(scanner.atEnd()).toBe(true);
});

test("the writer prints numbers as the engine does", () => {
  const random = seededRandom(7);
  const values = [0, 1, 0.5, 1e-5, 1e15, 2 ** 31, 2 ** 53, 1e21, 5e-324, Number.NaN, -Infinity];
  for (let power = -7; power < 17; power++) {
    for (let digits = 1; digits <= 17; digits++) {
      for (let trial = 0; trial < 50; trial++) {
        values.push(Number(((random() - 0.5 + random() * 2 ** -32) * 10 ** power).toPrecision(digits)));
      }
    }
    for (let ulps = -4; ulps <= 4; ulps++) {
      for (const base of [10 ** power, 8 ** power]) values.push(base * (1 + ulps * 2 ** -53));
    }
  }
  const printed = (value) => decodeText(out.number(value).endLine().take()).trim();
  const out = new ChunkWriter();
  expect(values.filter((value) => printed(value) !== String(value))).toEqual([]);
});

test("the writer sets numbers apart, and takes text longer than a chunk", () => {
  const long = "é".repeat(400_000);
  const out = new ChunkWriter().text("a").number(1).number(0.5).endLine().number(2).text(`\n${long}\n`).number(3);
  expect(decodeText(out.take())).toBe(`a 1 0.5\n2\n${long}\n3`);
});

test.each(["1e", "1e+", ".", "-", "1.2.3", "1x", "nan", "inf", "1e999", "0x10", "1-2"])("%s is no float", (word) => {
  expect(() => scan(`\r\n\r\n ${word} 1`).float("x")).toThrow(`f, line 3: expected x, but found "${word}"`);
});

test("integers may be spelled as floats, but must be whole and exact", () => {
  const scanner = scan("-12 +3 4.0 1D2 9007199254740991");
  expect(Array.from({ length: 5 }, () => scanner.integer("n"))).toEqual([-12, 3, 4, 100, 2 ** 53 - 1]);
  for (const word of ["1.5", "9007199254740993", "-"]) expect(() => scan(word).integer("n")).toThrow(word);
});

test("comments, keywords and lines", () => {
  const scanner = scan("# head\rVERTICES 2# two\r  a name \r\nrest\nnot End\n end", { comment: "#" });
  expect(scanner.accept("Vert")).toBe(false);
  scanner.expect("Vertices");
  expect(scanner.integer("n")).toBe(2);
  expect(scanner.atLineEnd()).toBe(true);
  scanner.skipLine();
  expect(scanner.restOfLine()).toBe("a name");
  expect(scanner.word("w")).toBe("rest");
  expect(scanner.skipPast("End")).toBe(true);
  expect(scanner.error("here").place.line).toBe(6);
  expect(scanner.skipPast("End")).toBe(false);
});

test("counts are checked against the limit and the rest of the file", () => {
  expect(scan("2 1 1").count("items", 2, 2)).toBe(2);
  expect(() => scan("3 1 1").count("items", 2)).toThrow(/only 4 bytes follow/);
  expect(() => scan("2 1 1").count("items", 2, 1)).toThrow(/over the limit/);
  expect(() => scan("-1").count("items", 2)).toThrow(/negative/);
});

test.each([true, false])("binary values, little-endian: %s", (little) => {
  const view = new DataView(new ArrayBuffer(32));
  view.setInt32(0, 1, little);
  view.setBigInt64(4, -(2n ** 40n) - 5n, little);
  view.setFloat32(12, 1.5, little);
  view.setFloat64(16, 0.1, little);
  view.setBigInt64(24, 2n ** 60n, little);
  const binary = new BinaryScanner(new Scanner({ name: "f", bytes: new Uint8Array(view.buffer) }), !little);
  binary.detectByteOrder();
  expect([binary.int64("a"), binary.float32("b"), binary.float64("c")]).toEqual([-(2 ** 40) - 5, 1.5, 0.1]);
  expect(() => binary.int64("d")).toThrow("f, byte 24: expected d");
  expect(() => binary.int32("e")).toThrow("f, byte 32: expected e, but the file ends");
});

test("ids are found in any order and of any size", () => {
  const ids = [5000, -3, 2 ** 50, ...Array.from({ length: 4000 }, (_, index) => 3 * index)];
  const index = new IdIndex();
  expect(ids.every((id) => index.add(id))).toBe(true);
  expect(ids.map((id) => index.indexOf(id))).toEqual([...ids.keys()]);
  expect([index.add(5000), index.indexOf(1)]).toEqual([false, -1]);
});

test("a line of plain integers is read at once, and any other is left", () => {
  const row = new Int32Array(4);
  const scanner = scan("\r\n 7\t 0012 999999999 \r\n5\n");
  expect(row.subarray(0, scanner.integerLine(row))).toEqual(Int32Array.of(7, 12, 999_999_999));
  expect(scanner.integer("n")).toBe(5);
  for (const line of ["1 -2\n", "1 2.0\n", "1 2147483648\n", "1 2 3 4 5\n", "1 2"]) {
    const other = scan(line);
    expect([other.integerLine(row), other.integer("n")], line).toEqual([0, 1]);
  }
});

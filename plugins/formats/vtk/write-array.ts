import { encodeText } from "monomesh/core";
import { encodeBase64 } from "../../shared/base64.ts";
import { escapeMarkup } from "../../shared/text.ts";

/** A multiple of 3, so that base64 pads only at the end, and of the size of every type. */
const CHUNK_BYTES = 3 << 16;
const HEADER_BYTES = 8;

const TYPES = {
  UInt8: { bytes: 1, write: (view: DataView, at: number, value: number): void => view.setUint8(at, value) },
  Int32: { bytes: 4, write: (view: DataView, at: number, value: number): void => view.setInt32(at, value, true) },
  Float64: { bytes: 8, write: (view: DataView, at: number, value: number): void => view.setFloat64(at, value, true) },
};

export type Attributes = Readonly<Record<string, string | number>>;

/** A DataArray element in base64, with a 64-bit header, little-endian. */
export function* arrayChunks(
  type: keyof typeof TYPES,
  attributes: Attributes,
  count: number,
  valueAt: (index: number) => number,
): Generator<Uint8Array> {
  const { bytes, write } = TYPES[type];
  yield openingTag("DataArray", { type, ...attributes, format: "binary" });
  const buffer = new Uint8Array(CHUNK_BYTES);
  const view = new DataView(buffer.buffer);
  view.setBigUint64(0, BigInt(count * bytes), true);
  let length = HEADER_BYTES;
  for (let index = 0; index < count; index++) {
    if (length === CHUNK_BYTES) {
      yield encodeBase64(buffer);
      length = 0;
    }
    write(view, length, valueAt(index));
    length += bytes;
  }
  yield encodeBase64(buffer.subarray(0, length));
  yield encodeText("\n</DataArray>\n");
}

export function openingTag(name: string, attributes: Attributes = {}): Uint8Array {
  const pairs = Object.entries(attributes).map(
    ([key, value]: [string, string | number]): string => ` ${key}="${escapeMarkup(String(value))}"`,
  );
  return encodeText(`<${name}${pairs.join("")}>\n`);
}

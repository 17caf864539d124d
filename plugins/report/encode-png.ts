import { zlibSync } from "fflate";
import { encodeText, joinChunks } from "monomesh/core";
import type { Raster } from "./raster.ts";

const SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);
/** 8 bits a channel, RGB, deflate, the standard filters, no interlacing. */
const PIXEL_FORMAT = Uint8Array.of(8, 2, 0, 0, 0);
/** 300 dots an inch, which tells a typesetter the size in print. */
const PIXELS_PER_METRE = 11_811;
const UNIT_METRE = Uint8Array.of(1);

const CRC_TABLE = Int32Array.from({ length: 256 }, (_: unknown, byte: number): number => {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = remainder & 1 ? 0xedb88320 ^ (remainder >>> 1) : remainder >>> 1;
  return remainder;
});

function crc32(bytes: Uint8Array): number {
  let remainder = -1;
  for (let index = 0; index < bytes.length; index++) {
    remainder = CRC_TABLE[(remainder ^ bytes[index]) & 255] ^ (remainder >>> 8);
  }
  return ~remainder;
}

function bigEndian(value: number): Uint8Array {
  return Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);
}

function chunk(type: string, ...data: Uint8Array[]): Uint8Array[] {
  const body = joinChunks([encodeText(type), ...data]);
  return [bigEndian(body.length - type.length), body, bigEndian(crc32(body))];
}

/** Each row starts with a 0, for no filter: areas of flat colour pack best without one. */
function scanlines({ width, height, pixels }: Raster): Uint8Array {
  const bytes = new Uint8Array(height * (1 + 3 * width));
  let end = 0;
  for (let pixel = 0; pixel < pixels.length; pixel++) {
    if (pixel % width === 0) end++;
    bytes[end++] = pixels[pixel] >> 16;
    bytes[end++] = pixels[pixel] >> 8;
    bytes[end++] = pixels[pixel];
  }
  return bytes;
}

export function encodePng(raster: Raster): Uint8Array {
  return joinChunks([
    SIGNATURE,
    ...chunk("IHDR", bigEndian(raster.width), bigEndian(raster.height), PIXEL_FORMAT),
    ...chunk("pHYs", bigEndian(PIXELS_PER_METRE), bigEndian(PIXELS_PER_METRE), UNIT_METRE),
    ...chunk("IDAT", zlibSync(scanlines(raster), { level: 6 })),
    ...chunk("IEND"),
  ]);
}

import { encode } from "fast-png";
import { joinChunks } from "monomesh/core";
import type { Raster } from "./raster.ts";

/** The signature and the chunk IHDR, which must come first. */
const HEADER_BYTES = 33;
/** The chunk pHYs, which the library does not write: 11,811 pixels a metre (300 an inch) give the size in print. */
const RESOLUTION = Uint8Array.of(0, 0, 0, 9, 112, 72, 89, 115, 0, 0, 46, 35, 0, 0, 46, 35, 1, 120, 165, 63, 118);

export function encodePng({ width, height, pixels }: Raster): Uint8Array {
  const data = new Uint8Array(3 * pixels.length);
  for (let at = 0; at < data.length; at++) data[at] = pixels[(at / 3) | 0] >> (16 - 8 * (at % 3));
  const png = encode({ width, height, data, channels: 3 }, { zlib: { level: 6 } });
  return joinChunks([png.subarray(0, HEADER_BYTES), RESOLUTION, png.subarray(HEADER_BYTES)]);
}

// A unit square of two triangles in the regions 7 and 8, with its lower side labelled 3, in VTK's encodings.

import { deflateSync } from "node:zlib";
import { compressBlock } from "lz4js";

const POINTS = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0];
const CONNECTIVITY = [0, 1, 0, 1, 2, 0, 3, 2];
const TYPES = [3, 5, 5];
const LABELS = [3, 7, 8];
export const HEAD = [0.5, 1.5, -2, 4];
/** Six components on the line, and then on each triangle. */
export const TENSORS = [0, 0, 0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12];

const SETTERS = { UInt8: "Uint8", Int32: "Int32", UInt32: "Uint32", Int64: "BigInt64", UInt64: "BigUint64" };

function pack(type, values, littleEndian) {
  const size = Number(/\d+/.exec(type)[0]) / 8;
  const view = new DataView(new ArrayBuffer(size * values.length));
  const setter = `set${SETTERS[type] ?? type}`;
  for (const [index, value] of values.entries()) {
    view[setter](size * index, setter.includes("Big") ? BigInt(value) : value, littleEndian);
  }
  return Buffer.from(view.buffer);
}

const joined = (parts) => Buffer.concat(parts.flat().map((part) => Buffer.from(part)));

export function legacySample({ version = "4.2", binary = false } = {}) {
  const data = (type, values) => [binary ? pack(type, values, false) : values.join(" "), "\n"];
  const cells =
    version === "5.1"
      ? [
          "CELLS 4 8\nOFFSETS vtktypeint64\n",
          ...data("Int64", [0, 2, 5, 8]),
          "CONNECTIVITY vtktypeint64\n",
          ...data("Int64", CONNECTIVITY),
        ]
      : ["CELLS 3 11\n", ...data("Int32", [2, 0, 1, 3, 0, 1, 2, 3, 0, 3, 2])];
  return joined([
    `# vtk DataFile Version ${version}\n\n${binary ? "BINARY" : "ASCII"}\nDATASET UNSTRUCTURED_GRID\n`,
    ["POINTS 4 double\n", ...data("Float64", POINTS)],
    "METADATA\nINFORMATION 1\nNAME L2_NORM_RANGE LOCATION vtkDataArray\nDATA 2 0 1.4\n\n",
    cells,
    ["CELL_TYPES 3\n", ...data("Int32", TYPES)],
    ["CELL_DATA 3\nSCALARS MaterialIDs int\nLOOKUP_TABLE default\n", ...data("Int32", LABELS)],
    ["TENSORS6 K double\n", ...data("Float64", TENSORS)],
    ["POINT_DATA 4\nFIELD FieldData 1\nhead%20%C3%A9 1 4 float\n", ...data("Float32", HEAD)],
  ]);
}

function lz4(block) {
  const out = new Uint8Array(2 * block.length + 16);
  const length = compressBlock(block, out, 0, block.length, new Uint32Array(1 << 16));
  if (length > 0) return out.subarray(0, length);
  // A block without matches is one run of literals.
  return joined([block.length < 15 ? Buffer.of(block.length << 4) : Buffer.of(0xf0, block.length - 15), block]);
}

const COMPRESSORS = { ZLib: (block) => deflateSync(block), LZ4: lz4 };
const BLOCK_BYTES = 48;

/** `format` is ascii, binary, raw or base64, of which the last two are appended. */
export function xmlSample({
  format = "ascii",
  compressor = "",
  compress = COMPRESSORS[compressor],
  littleEndian = true,
  header = "UInt32",
} = {}) {
  const appended = [];
  const encoded = (bytes) => {
    if (!compressor) return [joined([pack(header, [bytes.length], littleEndian), bytes])];
    const blocks = [];
    for (let at = 0; at < bytes.length; at += BLOCK_BYTES) blocks.push(compress(bytes.subarray(at, at + BLOCK_BYTES)));
    const sizes = [blocks.length, BLOCK_BYTES, bytes.length % BLOCK_BYTES, ...blocks.map((block) => block.length)];
    return [pack(header, sizes, littleEndian), joined(blocks)];
  };
  const array = (type, name, components, values) => {
    const start = `<DataArray type="${type}" Name="${name}" NumberOfComponents="${components}"`;
    if (format === "ascii") return `${start} format="ascii">${values.join(" ")}</DataArray>`;
    const parts = encoded(pack(type, values, littleEndian));
    const text = parts.map((part) => part.toString("base64")).join("");
    if (format === "binary") return `${start} format="binary">\n${text}\n</DataArray>`;
    const offset = joined(appended).length;
    appended.push(format === "raw" ? joined(parts) : text);
    return `${start} format="appended" offset="${offset}"/>`;
  };
  const order = littleEndian ? "LittleEndian" : "BigEndian";
  const compression = compressor && ` compressor="vtk${compressor}DataCompressor"`;
  const xml = `<?xml version="1.0"?>
<!-- a <square> -->
<VTKFile type="UnstructuredGrid" version="1.0" byte_order="${order}" header_type="${header}"${compression}>
<UnstructuredGrid>
<Piece NumberOfPoints="4" NumberOfCells="3">
<PointData>${array("Float32", "head &#xe9;", 1, HEAD)}</PointData>
<CellData Tensors="K">${array("Int32", "MaterialIDs", 1, LABELS)}
${array("Float64", "K", 6, TENSORS)}</CellData>
<Points>${array("Float64", "Points", 3, POINTS)}</Points>
<Cells>${array("Int64", "connectivity", 1, CONNECTIVITY)}
${array("Int32", "offsets", 1, [2, 5, 8])}
${array("UInt8", "types", 1, TYPES)}</Cells>
</Piece>
</UnstructuredGrid>
`;
  const tail =
    appended.length > 0 ? [`<AppendedData encoding="${format}">\n_`, ...appended, "\n</AppendedData>\n"] : [];
  return joined([xml, tail, "</VTKFile>\n"]);
}

function crc32(bytes) {
  let sum = -1;
  for (const byte of bytes) {
    sum ^= byte;
    for (let bit = 0; bit < 8; bit++) sum = (sum >>> 1) ^ (sum & 1 ? 0xedb88320 : 0);
  }
  return pack("Int32", [~sum], true);
}

/** An xz stream that stores fewer than 100 bytes as they are. The peer tests read truly compressed ones. */
export function storedXz(bytes) {
  const summed = (...values) => joined([Buffer.of(...values), crc32(values)]);
  const block = joined([summed(2, 0, 0x21, 1, 0, 0, 0, 0), Buffer.of(1, 0, bytes.length - 1), bytes, Buffer.of(0)]);
  const footer = Buffer.of(1, 0, 0, 0, 0, 1);
  return joined([
    [Buffer.of(0xfd), "7zXZ\0", summed(0, 1)],
    [block, Buffer.alloc(-block.length & 3), crc32(bytes)],
    [summed(0, 1, block.length + 4, bytes.length), crc32(footer), footer, "YZ"],
  ]);
}

export const SAMPLES: Record<string, Record<string, Uint8Array | string>> = {
  "legacy ASCII": { "a.vtk": legacySample() },
  "legacy binary": { "a.vtk": legacySample({ binary: true }) },
  "legacy 5.1 ASCII": { "a.vtk": legacySample({ version: "5.1" }) },
  "legacy 5.1 binary": { "a.vtk": legacySample({ version: "5.1", binary: true }) },
  "XML ASCII": { "a.vtu": xmlSample() },
  "XML raw": { "a.vtu": xmlSample({ format: "raw", littleEndian: false, header: "UInt64" }) },
  "XML zlib in base64": { "a.vtu": xmlSample({ format: "base64", compressor: "ZLib" }) },
  "XML zlib": { "a.vtu": xmlSample({ format: "raw", compressor: "ZLib" }) },
  "XML LZ4": { "a.vtu": xmlSample({ format: "raw", compressor: "LZ4" }) },
  "XML LZMA": { "a.vtu": xmlSample({ format: "raw", compressor: "LZMA", compress: storedXz }) },
};

// The .shp file, after ESRI's Shapefile Technical Description (1998). Its framing is big-endian, its data little-endian.

import { MonomeshError, type Shapes } from "monomesh/core";
import type { Warn } from "../../shared/text.ts";
import { polygonsOf } from "./rings.ts";

const FILE_CODE = 9994;
const HEADER_BYTES = 100;
const RECORD_HEADER_BYTES = 8;
const INDEX_ENTRY_BYTES = 8;
/** In a record, the type and the bounding box come before the counts. */
const COUNTS_AT = 36;
// 10 more is the same shape with Z, and 20 more with M. Both follow x and y, and are passed over.
const [NULL, POINT, POLYLINE, POLYGON, MULTIPOINT] = [0, 1, 3, 5, 8];
const MULTIPATCH = 31;

export function viewOf({ buffer, byteOffset, length }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, length);
}

/** One entry a record. `index` is the .shx file: after editing, records may be out of order and have gaps. */
export function readShapes(bytes: Uint8Array, index: Uint8Array | undefined, warn: Warn): Shapes[] {
  const view = viewOf(bytes);
  if (bytes.length < HEADER_BYTES || view.getInt32(0) !== FILE_CODE) {
    throw new MonomeshError("invalid-file", "the header of the shapefile is cut short or damaged", { offset: 0 });
  }
  const offsets = index === undefined ? offsetsInOrder(view) : offsetsInIndex(viewOf(index));
  const advice =
    index === undefined ? "the file may be cut short" : "the file may be cut short, or not go with its .shx file";
  let budget = bytes.length;
  return offsets.map((offset: number, at: number): Shapes => {
    const reject = (fault: string): never => {
      throw new MonomeshError("invalid-file", `feature ${at + 1} ${fault}`, { offset });
    };
    const start = offset + RECORD_HEADER_BYTES;
    const length = offset >= HEADER_BYTES && start <= bytes.length ? 2 * view.getUint32(offset + 4) : Infinity;
    budget -= length;
    if (length < 4 || start + length > bytes.length || budget < 0) reject(`does not fit in the file: ${advice}`);
    const record = viewOf(bytes.subarray(start, start + length));
    return shapesOf(record, reject, (message: string): void => warn(`feature ${at + 1} ${message}`));
  });
}

function offsetsInOrder(view: DataView): number[] {
  const offsets: number[] = [];
  const end = 2 * view.getUint32(24);
  for (let at = HEADER_BYTES; at < end; at += RECORD_HEADER_BYTES + 2 * view.getUint32(at + 4)) {
    offsets.push(at);
    if (at + RECORD_HEADER_BYTES > view.byteLength) break;
  }
  return offsets;
}

function offsetsInIndex(view: DataView): number[] {
  const end = view.byteLength < HEADER_BYTES ? 0 : 2 * view.getUint32(24);
  if (end < HEADER_BYTES || end > view.byteLength) {
    throw new MonomeshError("invalid-file", "its .shx file is cut short or damaged: it can be read without that file");
  }
  const length = Math.floor((end - HEADER_BYTES) / INDEX_ENTRY_BYTES);
  return Array.from(
    { length },
    (_: unknown, at: number): number => 2 * view.getUint32(HEADER_BYTES + INDEX_ENTRY_BYTES * at),
  );
}

function shapesOf(record: DataView, reject: (fault: string) => never, warn: Warn): Shapes {
  const require = (end: number): void => {
    if (end > record.byteLength) reject("is shorter than its counts say");
  };
  const countAt = (at: number): number => {
    require(at + 4);
    return record.getUint32(at, true);
  };
  const pointsAt = (at: number, count: number): Float64Array => {
    require(at + 16 * count);
    const coords = new Float64Array(2 * count);
    for (let part = 0; part < coords.length; part++) coords[part] = record.getFloat64(at + 8 * part, true);
    return coords.every(Number.isFinite) ? coords : reject("has a coordinate that is not finite");
  };
  const none: Shapes = { polygons: [], lines: [], points: [] };
  const type = countAt(0);
  if (type === NULL) return none;
  if (type === MULTIPATCH) reject("is a multipatch, a surface in space: export its footprint as polygons");
  const kind = type < 30 ? type % 10 : NULL;
  if (kind === POINT) return { ...none, points: [pointsAt(4, 1)] };
  if (kind === MULTIPOINT) {
    const coords = pointsAt(COUNTS_AT + 4, countAt(COUNTS_AT));
    const pointAt = (_: unknown, at: number): Float64Array => coords.subarray(2 * at, 2 * at + 2);
    return { ...none, points: Array.from({ length: coords.length / 2 }, pointAt) };
  }
  if (kind !== POLYLINE && kind !== POLYGON) reject(`has the unknown shape type ${type}`);
  const [partCount, pointCount, startsAt] = [countAt(COUNTS_AT), countAt(COUNTS_AT + 4), COUNTS_AT + 8];
  const coords = pointsAt(startsAt + 4 * partCount, pointCount);
  const fewest = kind === POLYGON ? 3 : 2;
  const parts = Array.from({ length: partCount }, (_: unknown, part: number): Float64Array => {
    const start = countAt(startsAt + 4 * part);
    const end = part + 1 < partCount ? countAt(startsAt + 4 * part + 4) : pointCount;
    if (end > pointCount || end - start < fewest) reject(`has fewer than ${fewest} points in part ${part + 1}`);
    return coords.subarray(2 * start, 2 * end);
  });
  return kind === POLYGON ? { ...none, polygons: polygonsOf(parts, warn) } : { ...none, lines: parts };
}

import type { Scanner } from "monomesh/core";

/** The most numbers in all arrays of a file, which take 2 GiB as doubles. */
export const VALUE_LIMIT = 2 ** 28;

export interface NumberType {
  readonly bytes: number;
  read(view: DataView, at: number, littleEndian: boolean): number;
}

function numberType(bytes: number, read: NumberType["read"]): NumberType {
  return { bytes, read };
}

/** By their names in XML files, in lower case. Integers beyond 2^53 are rounded. */
export const NUMBER_TYPES: ReadonlyMap<string, NumberType> = new Map([
  ["int8", numberType(1, (view: DataView, at: number): number => view.getInt8(at))],
  ["uint8", numberType(1, (view: DataView, at: number): number => view.getUint8(at))],
  ["int16", numberType(2, (view: DataView, at: number, little: boolean): number => view.getInt16(at, little))],
  ["uint16", numberType(2, (view: DataView, at: number, little: boolean): number => view.getUint16(at, little))],
  ["int32", numberType(4, (view: DataView, at: number, little: boolean): number => view.getInt32(at, little))],
  ["uint32", numberType(4, (view: DataView, at: number, little: boolean): number => view.getUint32(at, little))],
  ["int64", numberType(8, readInt64)],
  ["uint64", numberType(8, readUint64)],
  ["float32", numberType(4, (view: DataView, at: number, little: boolean): number => view.getFloat32(at, little))],
  ["float64", numberType(8, (view: DataView, at: number, little: boolean): number => view.getFloat64(at, little))],
]);

export const FLOAT32 = NUMBER_TYPES.get("float32");

function readInt64(view: DataView, at: number, little: boolean): number {
  return view.getInt32(little ? at + 4 : at, little) * 2 ** 32 + view.getUint32(little ? at : at + 4, little);
}

function readUint64(view: DataView, at: number, little: boolean): number {
  return view.getUint32(little ? at + 4 : at, little) * 2 ** 32 + view.getUint32(little ? at : at + 4, little);
}

export function decodeValues(bytes: Uint8Array, type: NumberType, littleEndian: boolean): Float64Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const values = new Float64Array(bytes.length / type.bytes);
  for (let index = 0; index < values.length; index++) values[index] = type.read(view, index * type.bytes, littleEndian);
  return values;
}

/** A number in text, which may be NaN or infinite. Single precision is rounded, to give the mesh that VTK sees. */
export function scanValue(scanner: Scanner, type: NumberType | undefined, what: string): number {
  const value = scanner.datum(what);
  return type === FLOAT32 ? Math.fround(value) : value;
}

/** Counts the numbers of a file before they are read, since a small compressed file can announce any amount. */
export class ValueBudget {
  private readonly scanner: Scanner;
  private used = 0;

  constructor(scanner: Scanner) {
    this.scanner = scanner;
  }

  spend(count: number): void {
    this.used += count;
    if (this.used <= VALUE_LIMIT) return;
    throw this.scanner.error(`${this.used} numbers in arrays are over the limit of ${VALUE_LIMIT}`, "limit-exceeded");
  }
}

// The attribute table of a shapefile: dBASE III, with rows of fixed width in a code page.

import { type InputFile, MonomeshError } from "monomesh/core";
import type { Warn } from "../../shared/text.ts";
import { viewOf } from "./shapes.ts";

type Row = Record<string, string | number | null>;
type Decode = (bytes: Uint8Array) => string;

interface Column {
  readonly name: string;
  readonly type: string;
  readonly start: number;
  readonly width: number;
}

const BLOCK_BYTES = 32;
const NAME_BYTES = 11;
const END_OF_COLUMNS = 0x0d;
const DELETED = 0x2a;
const DRIVER_AT = 29;
/** Characters, numbers, floats, dates and truth values. Other types are binary, or point into another file. */
const TEXT_TYPES = "CNFDL";

/** The code page of each language driver that names one that can be decoded. */
const DRIVERS: Readonly<Record<number, string>> = {
  3: "1252",
  19: "932",
  38: "866",
  77: "936",
  78: "949",
  79: "950",
  80: "874",
  88: "1252",
  89: "1252",
  101: "866",
  120: "950",
  121: "949",
  122: "936",
  123: "932",
  124: "874",
  200: "1250",
  201: "1251",
  202: "1254",
  203: "1253",
  204: "1257",
};
const CODE_PAGES: Readonly<Record<string, string>> = {
  866: "ibm866",
  932: "shift_jis",
  936: "gbk",
  949: "euc-kr",
  950: "big5",
  65001: "utf-8",
};

/** One entry a row, `undefined` for one that is marked as deleted. `codePage` is the text of the .cpg file. */
export function readTable({ name, bytes }: InputFile, codePage: string | undefined, warn: Warn): (Row | undefined)[] {
  const reject = (reason: string, offset = bytes.length): never => {
    throw new MonomeshError("invalid-file", `the attribute table ${reason}`, { file: name, offset });
  };
  if (bytes.length < BLOCK_BYTES) reject("is cut short");
  const view = viewOf(bytes);
  const [count, headerBytes, rowBytes] = [view.getUint32(4, true), view.getUint16(8, true), view.getUint16(10, true)];
  if (rowBytes === 0 || headerBytes + count * rowBytes > bytes.length) reject("is cut short, or no dBASE file");
  const decode = decoderFor(codePage ?? DRIVERS[bytes[DRIVER_AT]], warn);
  const textAt = (start: number, width: number): string => {
    const field = bytes.subarray(start, start + width);
    const end = field.indexOf(0);
    return decode(end < 0 ? field : field.subarray(0, end)).trim();
  };
  const columns: Column[] = [];
  let start = 1;
  for (let at = BLOCK_BYTES; at + BLOCK_BYTES <= headerBytes && bytes[at] !== END_OF_COLUMNS; at += BLOCK_BYTES) {
    const width = bytes[at + 16];
    columns.push({ name: textAt(at, NAME_BYTES), type: String.fromCharCode(bytes[at + NAME_BYTES]), start, width });
    start += width;
  }
  if (start > rowBytes) reject("has columns that are wider than its rows", BLOCK_BYTES);
  return Array.from({ length: count }, (_: unknown, row: number): Row | undefined => {
    const first = headerBytes + row * rowBytes;
    if (bytes[first] === DELETED) return undefined;
    const cell = (column: Column): [string, Row[string]] => [
      column.name,
      TEXT_TYPES.includes(column.type) ? cellValue(textAt(first + column.start, column.width), column.type) : null,
    ];
    return Object.fromEntries(columns.map(cell));
  });
}

/** An empty number is blank or all stars. One that is malformed, or too long to be exact, stays text. */
function cellValue(text: string, type: string): Row[string] {
  if (type !== "N" && type !== "F") return text;
  if (/^\**$/.test(text)) return null;
  return Number.isFinite(Number(text)) && !/^\d{16,}$/.test(text) ? Number(text) : text;
}

/** From the ways in which .cpg files name a code page: "UTF-8", "1252", "ANSI 1251", "88591", "ISO 8859-2", "GBK". */
function labelOf(codePage: string): string {
  const part = /8859[-_ ]?(\d+)$/.exec(codePage)?.[1];
  if (part !== undefined) return `iso-8859-${part}`;
  const number = /^(?:ansi|oem|cp|windows)?[-_ ]?(\d+)$/i.exec(codePage)?.[1];
  return number === undefined ? codePage.replace(/^utf[_ ]/i, "utf-") : (CODE_PAGES[number] ?? `windows-${number}`);
}

function strictDecoder(codePage: string): InstanceType<typeof TextDecoder> | undefined {
  try {
    return new TextDecoder(labelOf(codePage), { fatal: true });
  } catch {
    return undefined;
  }
}

/** Text that is not in the stated encoding, or without one in UTF-8, is read as Latin-1 with a warning. */
function decoderFor(codePage: string | undefined, warn: Warn): Decode {
  const stated = codePage === undefined ? undefined : strictDecoder(codePage);
  const strict = stated ?? new TextDecoder("utf-8", { fatal: true });
  const latin = new TextDecoder("latin1");
  const cause = codePage === undefined ? "states no encoding" : `cannot be decoded as ${codePage}`;
  let hasWarned = false;
  return (bytes: Uint8Array): string => {
    try {
      return strict.decode(bytes);
    } catch {
      const text = latin.decode(bytes);
      const advice = `if ${JSON.stringify(text.trim())} is wrong, name the encoding in a .cpg file`;
      if (!hasWarned) warn(`its table ${cause}, and is read as Latin-1: ${advice}`);
      hasWarned = true;
      return text;
    }
  };
}

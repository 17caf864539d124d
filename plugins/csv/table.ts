// From text to rows of numbers, as spreadsheets save them.

import { dsvFormat } from "d3-dsv";
import { MonomeshError } from "monomesh/core";

const DELIMITERS = [",", ";", "\t"];
/** The header is sought in this many lines, below any titles and comments. */
const HEADER_LINES = 50;
const LINE_BREAK = /\r\n|\r|\n/g;
const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)([ed][+-]?\d+)?$/i;
/** A number in which the mark may also part thousands. */
const GROUPED = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const MISSING = /^(|nan?|n\/a|#n\/a|null|-)$/i;

export interface Column {
  /** Without its unit. */
  readonly name: string;
  /** The name in lower case, without spaces and underscores. */
  readonly key: string;
  /** What stands in brackets after the name, in lower case. */
  readonly unit: string;
  readonly index: number;
}

export interface Header {
  readonly delimiter: string;
  readonly line: number;
  /** Where the text after the header starts. */
  readonly end: number;
  readonly columns: readonly Column[];
}

export interface Table {
  readonly rows: readonly string[][];
  readonly lines: Int32Array;
  /** The decimal mark, if any number shows it beyond doubt. */
  readonly mark?: string;
  readonly delimiter: string;
}

export function refuse(reason: string, line: number): never {
  throw new MonomeshError("invalid-file", reason, { line });
}

function columnOf(title: string, index: number): Column {
  const bracket = title.search(/[([]/);
  const name = (bracket < 0 ? title : title.slice(0, bracket)).replace(/^[#%\s]+/, "").trim();
  const unit = bracket < 0 ? "" : title.slice(bracket).replace(/[()[\]\s]/g, "");
  return { name, key: name.toLowerCase().replace(/[\s_]/g, ""), unit: unit.toLowerCase(), index };
}

/** The first line with columns named x and y. */
export function findHeader(text: string): Header | undefined {
  const breaks = new RegExp(LINE_BREAK);
  for (let line = 1, start = 0; line <= HEADER_LINES && start < text.length; line++) {
    const found = breaks.exec(text);
    const content = text.slice(start, found?.index);
    start = found === null ? text.length : breaks.lastIndex;
    // The parser takes whatever follows a closing quotation mark for the delimiter.
    const unquoted = content.replace(/"[^"]*"/g, "");
    for (const delimiter of DELIMITERS.filter((mark: string): boolean => unquoted.includes(mark))) {
      const columns = (dsvFormat(delimiter).parseRows(content)[0] ?? []).map(columnOf);
      const keys = columns.map(({ key }: Column): string => key);
      if (keys.includes("x") && keys.includes("y")) return { delimiter, line, end: start, columns };
    }
  }
  return undefined;
}

/** The rows below the header, without empty ones and comments. */
export function readTable(text: string, { delimiter, line: headerLine, end, columns }: Header): Table {
  const lines: number[] = [];
  const marks = new Map<string, number>();
  let next = headerLine + 1;
  const rows = dsvFormat(delimiter).parseRows(text.slice(end), (raw: string[]): string[] | undefined => {
    const line = next++;
    for (const cell of raw) next += cell.match(LINE_BREAK)?.length ?? 0;
    if (next > line + 1 && raw.length !== columns.length) refuse("a quotation mark is not closed", line);
    const cells = raw.map((cell: string): string => cell.trim().replaceAll("\u2212", "-"));
    if (cells.every((cell: string): boolean => cell === "") || /^#(?![a-z/0]+[!?]?$)/i.test(cells[0])) return undefined;
    if (cells.slice(columns.length).some((cell: string): boolean => cell !== "")) {
      const hint = delimiter === "," ? "; with decimal commas, part the columns by semicolons" : "";
      refuse(`the row has ${cells.length} values, but the header has ${columns.length}${hint}`, line);
    }
    for (const cell of cells) {
      const mark = NUMBER.test(cell) && !GROUPED.test(cell) ? /[.,]/.exec(cell)?.[0] : undefined;
      if (mark !== undefined && !marks.has(mark)) marks.set(mark, line);
    }
    lines.push(line);
    return cells;
  });
  if (marks.size > 1) {
    refuse(
      `there is a decimal comma here, but a decimal point on line ${marks.get(".")}`,
      marks.get(",") ?? headerLine,
    );
  }
  return { rows, lines: Int32Array.from(lines), mark: [...marks.keys()][0], delimiter };
}

export function hasNumbers({ rows }: Table, { index }: Column): boolean {
  return rows.some((cells: string[]): boolean => NUMBER.test(cells[index] ?? ""));
}

/** Not a number where a cell is empty. */
export function numbersOf({ rows, lines, mark, delimiter }: Table, { name, index }: Column): Float64Array {
  const decimal = mark ?? (delimiter === "," ? "." : undefined);
  return Float64Array.from(rows, (cells: string[], row: number): number => {
    const cell = cells[index] ?? "";
    if (MISSING.test(cell)) return Number.NaN;
    if (!NUMBER.test(cell)) refuse(`"${cell.slice(0, 40)}" in the column "${name}" is not a number`, lines[row]);
    if (GROUPED.test(cell) && (decimal === undefined || !cell.includes(decimal))) {
      const readings = `${Number(cell.replace(",", "."))} or ${cell.replace(/[.,]/, "")}`;
      refuse(
        `"${cell}" in the column "${name}" may be ${readings}; write it with another number of decimals, or with no mark`,
        lines[row],
      );
    }
    return Number(cell.replace(",", ".").replace(/d/i, "e"));
  });
}

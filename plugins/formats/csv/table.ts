// From text to rows of numbers, as spreadsheets save them.

import { dsvFormat } from "d3-dsv";
import { type MeshField, MonomeshError } from "monomesh/core";
import { type Column, columnOf, findAxes, unitOf } from "./titles.ts";

const DELIMITERS = [",", ";", "\t"];
/** The header is sought in this many lines, below any titles and comments. */
const HEADER_LINES = 50;
const LINE_BREAK = /\r\n|\r|\n/g;
const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)([ed][+-]?\d+)?$/i;
/** A number in which the mark may also part thousands. */
const GROUPED = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const MISSING = /^(|nan?|n\/a|#n\/a|null|-)$/i;
/** What is meant as a number, such as "1,200.5", "<0.1" or "3 m/d". A date or a time is not. */
const NUMBER_LIKE = /^(?!\d{1,4}([-/.])\w{1,3}\1\d{2,4}\b|\d+:\d)[<>~≤≥]?\s*[+-]?[.,]?\d/;

/** A field with its columns' and the coordinates' titles, and why it cannot be read, for the host to tell the user. */
export interface SampleField extends MeshField {
  readonly columns?: readonly string[];
  readonly axes?: readonly string[];
  readonly fault?: MonomeshError;
}

interface Header {
  readonly delimiter: string;
  readonly line: number;
  /** Where the text after the header starts. */
  readonly end: number;
  readonly columns: readonly Column[];
  /** The indices of the two coordinates. */
  readonly axes: readonly number[];
}

export interface Table {
  /** Those of the header, with the units of a row below it. */
  readonly columns: readonly Column[];
  readonly rows: readonly string[][];
  readonly lines: Int32Array;
  /** The decimal mark, if any number shows it beyond doubt. */
  readonly mark?: string;
  readonly delimiter: string;
}

export function refuse(reason: string, line: number): never {
  throw new MonomeshError("invalid-file", reason, { line });
}

export function attempt<Value>(read: () => Value): Value | MonomeshError {
  try {
    return read();
  } catch (fault) {
    if (fault instanceof MonomeshError) return fault;
    throw fault;
  }
}

/** A field that cannot be read does no harm unless it is wanted, so its fault is kept for then. */
export function withFault(shape: Omit<SampleField, "values">, { rows }: Table, read: () => Float64Array): SampleField {
  const values = attempt(read);
  if (!(values instanceof MonomeshError)) return { ...shape, values };
  return { ...shape, values: new Float64Array(shape.components * rows.length).fill(Number.NaN), fault: values };
}

/** The first line that names two coordinates. */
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
      const axes = findAxes(columns);
      if (axes) return { delimiter, line, end: start, columns, axes: [axes[0].index, axes[1].index] };
    }
  }
  return undefined;
}

/** The rows below the header, without empty ones, comments and a row of units. */
export function readTable(text: string, { delimiter, line: headerLine, end, columns, axes }: Header): Table {
  const lines: number[] = [];
  const marks = new Map<string, number>();
  let units: string[] | undefined;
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
    if (lines.length === 0 && units === undefined && isRowOfUnits(cells, axes)) {
      units = cells.map(unitOf);
      return undefined;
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
  const withUnit = (column: Column): Column => ({
    ...column,
    unit: column.unit || (units?.[column.index] ?? "").replace(/^[-1]$/, ""),
  });
  return { columns: columns.map(withUnit), rows, lines: Int32Array.from(lines), mark: [...marks.keys()][0], delimiter };
}

/** Such a row has words where the coordinates belong, and no number but the unit "1". */
function isRowOfUnits(cells: readonly string[], axes: readonly number[]): boolean {
  const hasPlace = axes.some((index: number): boolean => NUMBER_LIKE.test(cells[index] ?? ""));
  return !hasPlace && cells.every((cell: string): boolean => cell === "1" || !NUMBER.test(cell));
}

export function hasNumbers({ rows }: Table, { index }: Column): boolean {
  return rows.some((cells: string[]): boolean => NUMBER_LIKE.test(cells[index] ?? ""));
}

/** Nothing is converted, so columns that belong together must be in one unit. */
export function requireOneUnit(columns: readonly Column[], line: number): void {
  const [first, ...rest] = columns.filter(({ unit }: Column): boolean => unit !== "");
  const other = rest.find(({ unit }: Column): boolean => unit !== first.unit);
  if (other)
    refuse(`"${first.name}" is in ${first.unit}, but "${other.name}" in ${other.unit}; give both in one unit`, line);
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

import {
  decodeText,
  type FileContent,
  type InputFile,
  type MeshField,
  MonomeshError,
  type ReadContext,
  type Reader,
} from "monomesh/core";
import { type Column, findHeader, hasNumbers, numbersOf, readTable, refuse, type Table } from "./table.ts";
import { tensorFields } from "./tensors.ts";

export const csvReader: Reader = {
  id: "csv",
  description: "CSV samples",
  endings: [".csv", ".tsv"],
  recognises: (head: string, { name }: InputFile): boolean => /\.[ct]sv$/i.test(name) || startsTable(head),
  read,
};

/** Under another ending, a row of numbers must follow the header: a problem file too may have "x, y" in a line. */
function startsTable(head: string): boolean {
  const header = findHeader(head);
  return header !== undefined && /^[\s",;]*[+-]?[.,]?\d[^:[\]{}\r\n]*[\r\n]/.test(head.slice(header.end));
}

function read(file: InputFile, { warn }: ReadContext): FileContent {
  const text = decodeText(file.bytes);
  const header = findHeader(text);
  if (header === undefined) {
    const reason = 'no line near the top names the columns "x" and "y", parted by commas, semicolons or tabs';
    refuse(text.trim() === "" ? "the file is empty" : reason, 1);
  }
  const columns = new Map<string, Column>();
  for (const column of header.columns) {
    if (columns.has(column.key)) refuse(`two columns are named "${column.name}"`, header.line);
    if (column.key !== "") columns.set(column.key, column);
  }
  const table = readTable(text, header);
  if (table.rows.length === 0) refuse("there are no samples below the header", header.line);
  const coords = new Float64Array(2 * table.rows.length);
  for (const column of header.columns.filter(({ key }: Column): boolean => key === "x" || key === "y")) {
    columns.delete(column.key);
    numbersOf(table, column).forEach((value: number, row: number): void => {
      if (!Number.isFinite(value)) refuse(`${column.name} is missing or not finite`, table.lines[row]);
      coords[2 * row + (column.key === "x" ? 0 : 1)] = value;
    });
  }
  const fields = tensorFields(table, columns, header.line);
  for (const column of columns.values()) {
    if (!hasNumbers(table, column)) continue;
    try {
      fields.push({ name: column.name, on: "vertices", components: 1, values: numbersOf(table, column) });
    } catch (error) {
      // Such a column may be one of labels, which does no harm beside a usable one.
      if (!(error instanceof MonomeshError) || (columns.size === 1 && fields.length === 0)) throw error;
      warn(`${error.message}; the column is left out`);
    }
  }
  if (fields.length === 0) refuse("there is no column of numbers besides x and y", header.line);
  return { kind: "samples", ...distinctSamples(table, coords, fields) };
}

/** A repeated row counts once. Two values at one place have no interpolant. */
function distinctSamples(
  { lines }: Table,
  coords: Float64Array,
  fields: readonly MeshField[],
): { coords: Float64Array; fields: MeshField[]; lines: Int32Array } {
  const rowAt = new Map<string, number>();
  const kept: number[] = [];
  lines.forEach((line: number, row: number): void => {
    const place = `${coords[2 * row]}, ${coords[2 * row + 1]}`;
    const earlier = rowAt.get(place);
    if (earlier === undefined) {
      rowAt.set(place, row);
      kept.push(row);
      return;
    }
    for (const { name, components, values } of fields) {
      for (let part = 0; part < components; part++) {
        if (Object.is(values[components * row + part], values[components * earlier + part])) continue;
        refuse(`the point (${place}) is also on line ${lines[earlier]}, with another value of "${name}"`, line);
      }
    }
  });
  const select = (values: Float64Array, width: number): Float64Array =>
    new Float64Array(width * kept.length).map(
      (_: number, at: number): number => values[width * kept[Math.floor(at / width)] + (at % width)],
    );
  return {
    coords: select(coords, 2),
    fields: fields.map((field: MeshField): MeshField => ({ ...field, values: select(field.values, field.components) })),
    lines: Int32Array.from(kept, (row: number): number => lines[row]),
  };
}

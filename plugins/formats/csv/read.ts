import {
  decodeText,
  type FileContent,
  type InputFile,
  type MeshField,
  MonomeshError,
  type ReadContext,
  type Reader,
} from "monomesh/core";
import { gather } from "../../shared/arrays.ts";
import {
  findHeader,
  hasNumbers,
  numbersOf,
  readTable,
  refuse,
  requireOneUnit,
  type SampleField,
  type Table,
} from "./table.ts";
import { tensorFields } from "./tensors.ts";
import { type Column, isVertical } from "./titles.ts";

const LENGTH_UNIT = /^([kcm]?m|ft)$/;

export const csvReader: Reader = {
  id: "csv",
  description: "CSV samples",
  endings: [".csv", ".tsv"],
  recognises: (head: string, { name }: InputFile): boolean => /\.[ct]sv$/i.test(name) || startsTable(head),
  read,
};

/** Under another ending, a row of numbers must follow the header or its units: a problem file too may have "x, y" in a line. */
function startsTable(head: string): boolean {
  const header = findHeader(head);
  return (
    header !== undefined && /^([^:{}\r\n]*[\r\n])?[\s",;]*[+-]?[.,]?\d[^:[\]{}\r\n]*[\r\n]/.test(head.slice(header.end))
  );
}

function read(file: InputFile, { warn }: ReadContext): FileContent {
  const text = decodeText(file.bytes);
  const header = findHeader(text);
  if (header === undefined) {
    const reason =
      'no line near the top names the columns "x" and "y" (or "x" and "z", or "Easting" and "Northing"), parted by commas, semicolons or tabs';
    refuse(text.trim() === "" ? "the file is empty" : reason, 1);
  }
  const keys = new Set<string>();
  for (const { key, name } of header.columns) {
    if (keys.has(key)) refuse(`two columns are named "${name}"`, header.line);
    if (key !== "") keys.add(key);
  }
  const table = readTable(text, header);
  if (table.rows.length === 0) refuse("there are no samples below the header", header.line);
  const axes = header.axes.map((index: number): Column => table.columns[index]);
  requireOneUnit(
    axes.filter(({ unit }: Column): boolean => LENGTH_UNIT.test(unit)),
    header.line,
  );
  const coords = new Float64Array(2 * table.rows.length);
  axes.forEach((column: Column, axis: number): void => {
    numbersOf(table, column).forEach((value: number, row: number): void => {
      if (!Number.isFinite(value)) refuse(`${column.name} is missing or not finite`, table.lines[row]);
      coords[2 * row + axis] = value;
    });
  });
  const others = table.columns.filter((column: Column): boolean => !axes.includes(column));
  const columns = others.filter(({ key }: Column): boolean => key !== "");
  for (const column of others) {
    // A first column without a title numbers the rows, as pandas and R write them.
    if (column.key !== "" || column.index === 0 || !hasNumbers(table, column)) continue;
    warn(`column ${column.index + 1} has no title, and is left out`);
  }
  const tensors = tensorFields({ table, columns, headerLine: header.line, isSection: isVertical(axes[1]), warn });
  const scalars = columns.filter(({ key }: Column): boolean => !tensors.taken.has(key));
  const titles = axes.map(({ name }: Column): string => name);
  const fields = [...tensors.fields, ...scalars.map((column: Column): SampleField => scalarField(table, column))].map(
    (field: SampleField): SampleField => ({ ...field, axes: titles }),
  );
  if (!fields.some(({ values }: SampleField): boolean => values.some(Number.isFinite))) {
    const fault = fields.find((field: SampleField): boolean => field.fault !== undefined)?.fault;
    throw fault ?? refuse(`there is no column of numbers besides ${titles.join(" and ")}`, header.line);
  }
  return { kind: "samples", ...distinctSamples(table, coords, fields) };
}

/** A column that cannot be read does no harm unless it is wanted, so its fault is kept for then. */
function scalarField(table: Table, column: Column): SampleField {
  const values = new Float64Array(table.rows.length).fill(Number.NaN);
  const blank: SampleField = { name: column.name, on: "vertices", components: 1, values };
  try {
    return hasNumbers(table, column) ? { ...blank, values: numbersOf(table, column) } : blank;
  } catch (fault) {
    if (!(fault instanceof MonomeshError)) throw fault;
    return { ...blank, fault };
  }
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

  const select = (field: MeshField): MeshField => ({ ...field, values: gather(field.values, kept, field.components) });
  return {
    coords: gather(coords, kept, 2),
    fields: fields.map(select),
    lines: Int32Array.from(kept, (row: number): number => lines[row]),
  };
}

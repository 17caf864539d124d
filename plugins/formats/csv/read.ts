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
  attempt,
  findHeader,
  hasNumbers,
  numbersOf,
  readTable,
  refuse,
  requireOneUnit,
  type SampleField,
  type Table,
  withFault,
} from "./table.ts";
import { tensorFields } from "./tensors.ts";
import { type Column, findThirdAxis, isVertical } from "./titles.ts";
import { volumeTensorFields } from "./volume-tensors.ts";

type Samples = Extract<FileContent, { kind: "samples" }>;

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
  const third = findThirdAxis(table.columns, axes[1]);
  for (const column of table.columns) {
    // A first column without a title numbers the rows, as pandas and R write them.
    if (column.key !== "" || column.index === 0 || !hasNumbers(table, column)) continue;
    warn(`column ${column.index + 1} has no title, and is left out`);
  }
  const inPlane = (tell: ReadContext["warn"]): Samples => samplesAt(table, axes, header.line, tell);
  if (third === undefined) return inPlane(warn);
  const inVolume = attempt((): Samples => samplesAt(table, [...axes, third], header.line, warn));
  if (!(inVolume instanceof MonomeshError)) return { ...inVolume, dimension: 3, inPlane };
  // To a plane, z is one more column, which may have gaps or hold the values.
  const flat = attempt((): Samples => inPlane(warn));
  if (!(flat instanceof MonomeshError)) return { ...flat, volumeFault: inVolume };
  if (flat.message === inVolume.message) throw flat;
  throw new MonomeshError("invalid-file", `for a plane, ${flat.message}; for a volume, ${inVolume.message}`);
}

/** The table with two or three of its columns as the coordinates. */
function samplesAt(table: Table, axes: readonly Column[], headerLine: number, warn: ReadContext["warn"]): Samples {
  requireOneUnit(
    axes.filter(({ unit }: Column): boolean => LENGTH_UNIT.test(unit)),
    headerLine,
  );
  const coords = new Float64Array(axes.length * table.rows.length);
  axes.forEach((column: Column, axis: number): void => {
    numbersOf(table, column).forEach((value: number, row: number): void => {
      if (!Number.isFinite(value)) refuse(`${column.name} is missing or not finite`, table.lines[row]);
      coords[axes.length * row + axis] = value;
    });
  });
  const columns = table.columns.filter((column: Column): boolean => column.key !== "" && !axes.includes(column));
  const tensors =
    axes.length === 3
      ? volumeTensorFields(table, columns, headerLine)
      : tensorFields({ table, columns, headerLine, isSection: isVertical(axes[1]), warn });
  const scalars = columns.filter(({ key }: Column): boolean => !tensors.taken.has(key));
  const titles = axes.map(({ name }: Column): string => name);
  const fields = [...tensors.fields, ...scalars.map((column: Column): SampleField => scalarField(table, column))].map(
    (field: SampleField): SampleField => ({ ...field, axes: titles }),
  );
  if (!fields.some(({ values }: SampleField): boolean => values.some(Number.isFinite))) {
    const fault = fields.find((field: SampleField): boolean => field.fault !== undefined)?.fault;
    throw fault ?? refuse(`there is no column of numbers besides ${titles.join(" and ")}`, headerLine);
  }
  return { kind: "samples", ...distinctSamples(table, coords, fields) };
}

function scalarField(table: Table, column: Column): SampleField {
  return withFault(
    { name: column.name, on: "vertices", components: 1 },
    table,
    (): Float64Array =>
      hasNumbers(table, column) ? numbersOf(table, column) : new Float64Array(table.rows.length).fill(Number.NaN),
  );
}

/** A repeated row counts once. Two values at one place have no interpolant. */
function distinctSamples(
  { lines }: Table,
  coords: Float64Array,
  fields: readonly MeshField[],
): { coords: Float64Array; fields: MeshField[]; lines: Int32Array } {
  const rowAt = new Map<string, number>();
  const kept: number[] = [];
  const dimension = coords.length / lines.length;
  lines.forEach((line: number, row: number): void => {
    const place = coords.subarray(dimension * row, dimension * (row + 1)).join(", ");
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
    coords: gather(coords, kept, dimension),
    fields: fields.map(select),
    lines: Int32Array.from(kept, (row: number): number => lines[row]),
  };
}

// Columns that together make a tensor.

import type { MeshField } from "monomesh/core";
import { type Column, numbersOf, refuse, type Table } from "./table.ts";

const DEGREES = /^(deg(rees?)?|°)$/;
const RADIANS = /^rad(ians?)?$/;
/** A full turn, as it is when rounded up for printing. */
const FULL_TURN = 6.3;

/** The tensors of NAMExx, NAMExy, NAMEyy and of NAME1, NAME2, angle. Their columns are taken out of `columns`. */
export function tensorFields(table: Table, columns: Map<string, Column>, headerLine: number): MeshField[] {
  const take = (key: string): Float64Array | undefined => {
    const column = columns.get(key);
    columns.delete(key);
    return column && numbersOf(table, column);
  };
  const fields: MeshField[] = [];
  const add = (stem: string, parts: readonly Float64Array[]): void => {
    const isTaken = columns.has(stem.toLowerCase()) || fields.some(({ name }: MeshField): boolean => name === stem);
    const components = parts.length;
    const values = new Float64Array(components * table.rows.length).map(
      (_: number, at: number): number => parts[at % components][Math.floor(at / components)],
    );
    fields.push({ name: isTaken ? `${stem}_tensor` : stem, on: "vertices", components, isTensor: true, values });
  };
  for (const { key, name } of [...columns.values()]) {
    if (!key.endsWith("xx")) continue;
    const stem = key.slice(0, -2);
    const [xx, xy, yx, yy] = ["xx", "xy", "yx", "yy"].map((part: string): Float64Array | undefined =>
      take(stem + part),
    );
    if (xx === undefined || yy === undefined) refuse(`there is a column "${name}", but no "${stem}yy"`, headerLine);
    add(stem || "k", xy && yx ? [xx, xy, yx, yy] : [xx, xy ?? yx ?? new Float64Array(xx.length), yy]);
  }
  const angles = [...columns.values()].filter(({ key }: Column): boolean =>
    /^angle(deg(rees?)?|rad(ians?)?)?$/.test(key),
  );
  if (!columns.has("k1") || !columns.has("k2")) return fields;
  if (angles.length !== 1)
    refuse('"k1" and "k2" need one column "angle"; without a turn, name them "kxx" and "kyy"', headerLine);
  columns.delete(angles[0].key);
  const [along, across] = [take("k1"), take("k2")];
  if (along && across) add("k", rotated(along, across, radiansOf(table, angles[0], headerLine)));
  return fields;
}

function radiansOf(table: Table, column: Column, headerLine: number): Float64Array {
  const unit = column.unit || column.key.slice("angle".length);
  const angles = numbersOf(table, column);
  if (DEGREES.test(unit)) return angles.map((angle: number): number => angle * (Math.PI / 180));
  if (RADIANS.test(unit)) return angles;
  const advice = 'name the column "angle (deg)" or "angle (rad)"';
  if (unit !== "") refuse(`the unit "${unit}" is unknown; ${advice}`, headerLine);
  const row = angles.findIndex((angle: number): boolean => Math.abs(angle) > FULL_TURN);
  if (row >= 0)
    refuse(
      `the angle ${angles[row]} is over a full turn in radians, and may be in degrees; ${advice}`,
      table.lines[row],
    );
  return angles;
}

/** xx, xy and yy of R diag(along, across) R'. */
function rotated(along: Float64Array, across: Float64Array, angles: Float64Array): Float64Array[] {
  const [cos, sin] = [angles.map(Math.cos), angles.map(Math.sin)];
  return [
    along.map((k1: number, row: number): number => k1 * cos[row] ** 2 + across[row] * sin[row] ** 2),
    along.map((k1: number, row: number): number => (k1 - across[row]) * cos[row] * sin[row]),
    along.map((k1: number, row: number): number => k1 * sin[row] ** 2 + across[row] * cos[row] ** 2),
  ];
}

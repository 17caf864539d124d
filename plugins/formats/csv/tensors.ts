// Columns that together make a tensor.

import { numbersOf, refuse, requireOneUnit, type SampleField, type Table } from "./table.ts";
import type { Column } from "./titles.ts";

const DEGREES = /^(deg(rees?)?|°)$/;
const RADIANS = /^rad(ians?)?$/;
/** A full turn, as it is when rounded up for printing. */
const FULL_TURN = 6.3;

/** Only after these do short endings mean a tensor: vx and vy are a vector. */
const COEFFICIENT =
  /^(k|ks|ksat|hk|d|t|kappa|sigma|lambda|perm(eability)?|(hydraulic|thermal)?cond(uctivity)?|diff(usivity|usion)?|trans(missivity)?)$/;
const ANGLE = /^(angle1?|rotation|orientation|azimuth|bearing)(deg(?:rees?)?|rad(?:ians?)?)?$/;
/** These may also be a water content or a porosity. */
const PERHAPS_ANGLE = /^(theta|phi|alpha|direction|θ|φ|α)(deg(?:rees?)?|rad(?:ians?)?)?$/;
const FROM_NORTH = /^(azimuth|bearing)/;

/** The endings of the titles that make one tensor. */
interface Spelling {
  readonly diagonal: readonly [string, string];
  readonly mixed?: readonly [string, string];
  /** They are no components, and mean nothing without an angle. */
  readonly isPrincipal?: boolean;
  /** The second is the vertical one. */
  readonly isVertical?: boolean;
}

const SPELLINGS: readonly Spelling[] = [
  { diagonal: ["xx", "yy"], mixed: ["xy", "yx"] },
  { diagonal: ["xx", "zz"], mixed: ["xz", "zx"], isVertical: true },
  { diagonal: ["1", "2"], isPrincipal: true },
  { diagonal: ["11", "22"], mixed: ["12", "21"] },
  { diagonal: ["11", "33"], mixed: ["13", "31"], isVertical: true },
  { diagonal: ["x", "y"], mixed: ["xy", "yx"] },
  { diagonal: ["x", "z"], mixed: ["xz", "zx"], isVertical: true },
  { diagonal: ["h", "v"], isVertical: true },
  { diagonal: ["max", "min"], isPrincipal: true },
  { diagonal: ["major", "minor"], isPrincipal: true },
  { diagonal: ["l", "t"], isPrincipal: true },
];

interface Sheet {
  readonly table: Table;
  /** All that have a title, but the coordinates. */
  readonly columns: readonly Column[];
  readonly headerLine: number;
  /** Whether the second coordinate is the vertical one. */
  readonly isSection: boolean;
  warn(message: string): void;
}

/** The columns of one tensor. */
interface Group {
  readonly stem: string;
  readonly spelling: Spelling;
  readonly diagonal: readonly Column[];
  readonly mixed: readonly Column[];
}

/** The tensors, and the keys of the columns that can be nothing but part of one. Others, such as kx, are scalars too. */
export function tensorFields(sheet: Sheet): { fields: SampleField[]; taken: Set<string> } {
  const { table, columns, headerLine } = sheet;
  const fields: SampleField[] = [];
  const taken = new Set<string>();
  for (const group of findGroups(sheet)) {
    const { stem, spelling, diagonal, mixed } = group;
    const angle = angleOf(sheet, group);
    if (spelling.isPrincipal && angle === undefined) {
      if (diagonal[0].key !== "k1") continue;
      refuse('"k1" and "k2" need one column "angle"; without a turn, name them "kxx" and "kyy"', headerLine);
    }
    const own = [diagonal[0], ...mixed, diagonal[1]];
    requireOneUnit(own, headerLine);
    if (spelling.isVertical && !sheet.isSection) {
      sheet.warn(`"${diagonal[1].name}" is taken to be along the second coordinate, as in a vertical section`);
    }
    let parts = own.map((column: Column): Float64Array => numbersOf(table, column));
    if (angle !== undefined) parts = rotated(parts[0], parts[1], directionsOf(sheet, angle));
    else if (mixed.length === 0) parts.splice(1, 0, new Float64Array(table.rows.length));
    if (/xx$|^k1$/.test(diagonal[0].key)) for (const { key } of own) taken.add(key);
    const components = parts.length;
    const values = new Float64Array(components * table.rows.length).map(
      (_: number, at: number): number => parts[at % components][Math.floor(at / components)],
    );
    const titles = (angle ? [...own, angle] : own).map(({ name }: Column): string => name);
    fields.push({
      name: tensorName(stem, columns, fields),
      on: "vertices",
      components,
      isTensor: true,
      values,
      columns: titles,
    });
  }
  return { fields, taken };
}

export function tensorName(stem: string, columns: readonly Column[], fields: readonly SampleField[]): string {
  const wanted = stem || "k";
  const isTaken =
    columns.some(({ key }: Column): boolean => key === wanted) ||
    fields.some(({ name }: SampleField): boolean => name === wanted);
  return isTaken ? `${wanted}_tensor` : wanted;
}

/** Beside a conductivity, dx and dy are the sides of a cell, and t1 and t2 are times. */
export function isTensorStem(stem: string, columns: readonly Column[]): boolean {
  const isOther = /^[dt]$/.test(stem) && columns.some(({ key }: Column): boolean => key.startsWith("k"));
  return !isOther && COEFFICIENT.test(stem);
}

export function turnsAxes({ quantity }: Column): boolean {
  return ANGLE.test(quantity);
}

/** Each column is in one group at most. In a section, z goes before y. */
function findGroups({ columns, isSection, headerLine }: Sheet): Group[] {
  const free = new Map(columns.map((column: Column): [string, Column] => [column.quantity, column]));
  const isPreferred = ({ isVertical = false }: Spelling): boolean => isVertical === isSection;
  const groups: Group[] = [];
  for (const spelling of [...SPELLINGS].sort(
    (one: Spelling, other: Spelling): number => Number(isPreferred(other)) - Number(isPreferred(one)),
  )) {
    const [first] = spelling.diagonal;
    for (const quantity of [...free.keys()].filter((title: string): boolean => title.endsWith(first))) {
      const stem = quantity.slice(0, -first.length);
      if (first !== "xx" && !isTensorStem(stem, columns)) continue;
      const find = (endings: readonly string[] = []): Column[] =>
        endings.flatMap((ending: string): Column | [] => free.get(stem + ending) ?? []);
      const [diagonal, mixed] = [find(spelling.diagonal), find(spelling.mixed)];
      if (diagonal.length < 2) continue;
      for (const column of [...diagonal, ...mixed]) free.delete(column.quantity);
      groups.push({ stem, spelling, diagonal, mixed });
    }
  }
  for (const { quantity, name } of free.values()) {
    if (quantity.endsWith("xx")) refuse(`there is a column "${name}", but no "${quantity.slice(0, -2)}yy"`, headerLine);
  }
  // Where a file has the components, its principal values or its diagonal only say the same again.
  const isRepeat = (group: Group): boolean =>
    !group.spelling.isPrincipal &&
    group.mixed.length === 0 &&
    group.spelling.diagonal[0] !== "xx" &&
    groups.some(({ stem, spelling }: Group): boolean => stem === group.stem && spelling.diagonal[0] === "xx");
  return groups.filter((group: Group): boolean => !isRepeat(group));
}

/** The column by which a diagonal is turned. Components with a mixed one are turned already. */
function angleOf({ columns, headerLine, warn }: Sheet, { spelling, diagonal, mixed }: Group): Column | undefined {
  if (mixed.length > 0) return undefined;
  const hasAngleUnit = ({ unit }: Column): boolean => DEGREES.test(unit) || RADIANS.test(unit);
  const perhaps = columns.filter(({ quantity }: Column): boolean => PERHAPS_ANGLE.test(quantity));
  const plain = columns.filter(turnsAxes);
  const angles =
    plain.length > 0
      ? plain
      : perhaps.filter((column: Column): boolean => spelling.isPrincipal || hasAngleUnit(column));
  const pair = `"${diagonal[0].name}" and "${diagonal[1].name}"`;
  if (angles.length > 1)
    refuse(`both "${angles[0].name}" and "${angles[1].name}" could turn ${pair}; rename one`, headerLine);
  if (spelling.isPrincipal) return angles[0];
  if (angles.length === 1) {
    warn(
      `${pair} are taken as principal values, the first along "${angles[0].name}"; if they are components, remove that column`,
    );
    return angles[0];
  }
  const doubtful = columns.find(({ quantity }: Column): boolean =>
    /angle|^(dip|strike|theta|direction)$/.test(quantity),
  );
  if (doubtful)
    warn(`"${doubtful.name}" does not turn ${pair}; an angle from the x axis is named "angle (deg)" or "angle (rad)"`);
  return undefined;
}

/** Counter-clockwise from the x axis. An azimuth runs clockwise from the y axis. */
function directionsOf({ table, headerLine }: Sheet, column: Column): Float64Array {
  const angles = radiansOf(table, column, headerLine);
  return FROM_NORTH.test(column.key) ? angles.map((angle: number): number => Math.PI / 2 - angle) : angles;
}

function radiansOf(table: Table, column: Column, headerLine: number): Float64Array {
  const unit = column.unit || ((ANGLE.exec(column.key) ?? PERHAPS_ANGLE.exec(column.key))?.[2] ?? "");
  const angles = numbersOf(table, column);
  if (DEGREES.test(unit)) return angles.map((angle: number): number => angle * (Math.PI / 180));
  if (RADIANS.test(unit)) return angles;
  const advice = `name the column "${column.name} (deg)" or "${column.name} (rad)"`;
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
